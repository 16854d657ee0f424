//! Into System F and onwards: the steps of the pipeline that may end in an [`Error`].

use std::sync::Arc;

use mplc_spec::Flavour;
use mplc_spec::engine::Elaboration;
use mplc_syntax::error::FrontError;
use mplc_syntax::print::{print_type, print_value};
use mplc_syntax::system_f::{self, Term};
use mplc_syntax::value::{End, Failure, Forced, Value};
use mplc_syntax::{Limit, Limits, Name};

use crate::diagnostics::{self, Diagnostics};
use crate::engine::Engine;
use crate::error::Error;
use crate::unit::{Core, Outcome, Unit, decode, first_limit};

impl Unit {
    /// Translates the program, and holds the result against the System F checker.
    pub fn elaborate(&self, engine: Engine, flavour: Flavour) -> Result<Core, Error> {
        let Elaboration { typing, core } =
            engine.implementation().elaborate(&self.program, flavour, &self.limits)?;
        let Some(mut program) = core.filter(|_| self.errors.is_empty()) else {
            return Err(Error::Rejected(diagnostics::of_unit(self, &typing, flavour)));
        };
        program.matching = self.matching;
        match engine.implementation().check_core(&program, &self.limits)? {
            Ok(()) => Ok(Core { source: Arc::clone(&self.source), program, limits: self.limits }),
            Err(error) => Err(Error::Internal(format!(
                "the elaborated program breaks rule {}: {}",
                error.rule,
                diagnostics::of_core_error(&error).message
            ))),
        }
    }
}

impl Core {
    /// Reads and checks a System F file.
    pub fn read(
        name: String,
        bytes: Vec<u8>,
        engine: Engine,
        limits: &Limits,
    ) -> Result<Core, Error> {
        let (source, errors) = decode(name, bytes, limits)?;
        let source = Arc::new(source);
        let reject = |errors: &[FrontError]| match first_limit(errors) {
            Ok(()) => Error::Rejected(Diagnostics::new(
                &source,
                errors.iter().map(diagnostics::of_front_error),
            )),
            Err(limit) => Error::Limit(limit),
        };
        if !errors.is_empty() {
            return Err(reject(&errors));
        }
        let program = system_f::parse(&source.text, limits).map_err(|error| reject(&[error]))?;
        match engine.implementation().check_core(&program, limits)? {
            Ok(()) => Ok(Core { source, program, limits: *limits }),
            Err(mut error) => {
                let mut bindings = program.declarations.iter().flat_map(system_f::Decl::bindings);
                error.span =
                    error.span.or_else(|| bindings.find(|it| it.var == error.binding)?.place());
                Err(Error::Rejected(Diagnostics::new(
                    &source,
                    [diagnostics::of_core_error(&error)],
                )))
            }
        }
    }

    pub fn bindings(&self) -> impl Iterator<Item = &system_f::Binding> {
        self.program.declarations.iter().flat_map(system_f::Decl::bindings)
    }

    pub fn print(&self, notation: system_f::Notation) -> Result<String, Limit> {
        system_f::print_program(&self.program, notation, &self.limits)
    }

    /// The last top-level binding of that name.
    pub fn entry(&self, name: &str) -> Result<&system_f::Binding, Error> {
        let wanted = Some(Name::new(name));
        self.bindings().filter(|binding| binding.var.name == wanted).last().ok_or_else(|| {
            Error::Rejected(Diagnostics::new(&self.source, [diagnostics::nothing_to_run(name)]))
        })
    }

    /// Forces the top-level variable of that name.
    pub fn run(&self, engine: Engine, name: &str) -> Result<Outcome, Error> {
        Ok(self.force(engine, name)?.unwrap_or_else(|failure| Outcome::of_failure(&failure)))
    }

    /// As [`Core::run`], with the cause and the place of a failure.
    pub fn force(&self, engine: Engine, name: &str) -> Result<Result<Outcome, Failure>, Error> {
        let (binding, limits) = (self.entry(name)?, &self.limits);
        let Forced { nodes, end } = engine.implementation().force(
            &self.program,
            &Term::Var(binding.var),
            usize::MAX,
            limits,
        );
        match end {
            End::Whole => {
                let value = Value::of(&nodes, limits)?;
                Ok(Ok(Outcome::Value(print_value(
                    &value,
                    &binding.ty,
                    &self.program.data,
                    limits,
                )?)))
            }
            End::Failed(failure) => Ok(Err(failure)),
            End::Limit(limit) => Err(limit.into()),
            End::Prefix | End::Stuck => Err(Error::Internal(format!(
                "`{name}` has the type {}, yet its evaluation is stuck",
                print_type(&binding.ty, diagnostics::TYPE_BYTES).text
            ))),
        }
    }
}
