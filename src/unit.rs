//! One file on its way through the pipeline. All of it runs inside [`Limits::with_stack`].

use std::sync::Arc;

use mplc_spec::Flavour;
use mplc_spec::engine::{Elaboration, EvalError, Typing, Verdict};
use mplc_syntax::error::{FrontError, FrontErrorKind};
use mplc_syntax::print::{print_type, print_value};
use mplc_syntax::system_f::{self, Term};
use mplc_syntax::value::Outcome as Forced;
use mplc_syntax::{Limit, Limits, Name, Spanned, Type, Var, parse, resolve, scoped};

use crate::diagnostics::{self, Diagnostics};
use crate::engine::Engine;
use crate::error::Error;
use crate::source::Source;

/// A source file, read as far as it could be.
pub struct Unit {
    pub source: Arc<Source>,
    pub program: scoped::Program,
    /// The errors found before typing, in source order.
    pub errors: Vec<FrontError>,
    pub limits: Limits,
}

/// A well-typed System F program, and the file that it came from.
pub struct Core {
    pub source: Arc<Source>,
    pub program: system_f::Program,
    pub limits: Limits,
}

/// What running a program gives. It prints as `mplc run` does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The value, fully forced, as Haskell's `show` would give it.
    Value(String),
    /// Evaluation reached `undefined`.
    Diverges,
    /// No equation fitted an argument.
    MatchFailure,
}

impl std::fmt::Display for Outcome {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Outcome::Value(text) => text,
            Outcome::Diverges => "diverges",
            Outcome::MatchFailure => "match failure",
        })
    }
}

pub fn decode(
    name: String,
    bytes: Vec<u8>,
    limits: &Limits,
) -> Result<(Source, Vec<FrontError>), Limit> {
    // Places are 32-bit offsets, and decoding may triple a text.
    if bytes.len() > limits.file_size.min(u32::MAX as usize / 3) {
        return Err(Limit::FileSize);
    }
    let (text, errors) = parse::decode(bytes);
    Ok((Source::new(name, text), errors))
}

fn first_limit(errors: &[FrontError]) -> Result<(), Limit> {
    errors.iter().try_for_each(|error| match error.kind {
        FrontErrorKind::Limit(limit) => Err(limit),
        _ => Ok(()),
    })
}

fn verdicts<'a>(
    top_level: &'a [Spanned<Var>],
    typing: &'a Typing,
) -> impl Iterator<Item = (Spanned<Name>, &'a Verdict)> {
    // The ids of a file's top level are consecutive, so a table of them is small.
    let ids = || typing.verdicts.iter().map(|(var, _)| var.id as usize);
    let first = ids().min().unwrap_or(0);
    let mut by_id = vec![None; ids().max().unwrap_or(0) - first + 1];
    for (var, verdict) in &typing.verdicts {
        by_id[var.id as usize - first] = Some(verdict);
    }
    top_level.iter().filter_map(move |&Spanned { span, node: var }| {
        let verdict = (*by_id.get((var.id as usize).checked_sub(first)?)?)?;
        Some((Spanned::new(span, var.name?), verdict))
    })
}

/// Those of the variables that have a name and a type.
pub fn types<'a>(
    top_level: &'a [Spanned<Var>],
    typing: &'a Typing,
) -> impl Iterator<Item = (Name, &'a Type)> {
    verdicts(top_level, typing).filter_map(|(name, verdict)| match verdict {
        Verdict::Accepted(ty) => Some((name.node, ty)),
        Verdict::Rejected(_) | Verdict::Blocked => None,
    })
}

impl Unit {
    pub fn read(name: String, bytes: Vec<u8>, limits: &Limits) -> Result<Unit, Limit> {
        let (source, errors) = decode(name, bytes, limits)?;
        Unit::of(source, errors, limits)
    }

    /// `errors` are those of decoding.
    pub fn of(source: Source, mut errors: Vec<FrontError>, limits: &Limits) -> Result<Unit, Limit> {
        let (module, syntax_errors) = parse::parse_module(&source.text, limits);
        first_limit(&syntax_errors)?;
        let (program, scope_errors) = resolve::resolve(module, limits);
        first_limit(&scope_errors)?;
        errors.extend(syntax_errors.into_iter().chain(scope_errors));
        // Bytes that did not decode also fail to lex; the first error at a place names the cause.
        errors.sort_by_key(|error| error.span.start);
        errors.dedup_by_key(|error| error.span.start);
        Ok(Unit { source: Arc::new(source), program, errors, limits: *limits })
    }

    pub fn check(&self, engine: Engine, flavour: Flavour) -> Result<Typing, Limit> {
        engine.implementation().check(&self.program, flavour, &self.limits)
    }

    pub fn is_accepted(&self, typing: &Typing) -> bool {
        self.errors.is_empty() && typing.is_accepted()
    }

    /// Translates the program, and holds the result against the System F checker.
    pub fn elaborate(&self, engine: Engine, flavour: Flavour) -> Result<Core, Error> {
        let Elaboration { typing, core } =
            engine.implementation().elaborate(&self.program, flavour, &self.limits)?;
        let Some(program) = core.filter(|_| self.errors.is_empty()) else {
            return Err(Error::Rejected(diagnostics::of_unit(self, &typing, flavour)));
        };
        match engine.implementation().check_core(&program, &self.limits)? {
            Ok(()) => Ok(Core { source: Arc::clone(&self.source), program, limits: self.limits }),
            Err(error) => Err(Error::Internal(format!(
                "the elaborated program breaks rule {}: {}",
                error.rule,
                diagnostics::of_core_error(&error).message
            ))),
        }
    }

    /// The bindings that the user wrote, in source order.
    pub fn bindings<'a>(
        &'a self,
        typing: &'a Typing,
    ) -> impl Iterator<Item = (Spanned<Name>, &'a Verdict)> {
        verdicts(&self.program.top_level, typing)
    }

    /// Those of them that have a type.
    pub fn types<'a>(&'a self, typing: &'a Typing) -> impl Iterator<Item = (Name, &'a Type)> {
        types(&self.program.top_level, typing)
    }

    pub fn top_level(&self, name: &str) -> Option<Var> {
        let name = Name::new(name);
        self.program.top_level.iter().map(|binder| binder.node).find(|var| var.name == Some(name))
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

    /// Forces the top-level variable of that name.
    pub fn run(&self, engine: Engine, name: &str) -> Result<Outcome, Error> {
        let wanted = Some(Name::new(name));
        let Some(binding) = self.bindings().filter(|binding| binding.var.name == wanted).last()
        else {
            return Err(Error::Rejected(Diagnostics::new(
                &self.source,
                [diagnostics::nothing_to_run(name)],
            )));
        };
        match engine.implementation().evaluate(&self.program, &Term::Var(binding.var), &self.limits)
        {
            Ok(Forced::Value(value)) => Ok(Outcome::Value(print_value(
                &value,
                &binding.ty,
                &self.program.data,
                &self.limits,
            )?)),
            Ok(Forced::Diverges) => Ok(Outcome::Diverges),
            Ok(Forced::MatchFailure) => Ok(Outcome::MatchFailure),
            Err(EvalError::Limit(limit)) => Err(Error::Limit(limit)),
            Err(EvalError::Stuck) => Err(Error::Internal(format!(
                "`{name}` has the type {}, yet its evaluation is stuck",
                print_type(&binding.ty, diagnostics::TYPE_BYTES).text
            ))),
        }
    }
}

/// A variable as it stands before `::`: an operator takes parentheses.
pub fn prefix_form(name: Name) -> std::borrow::Cow<'static, str> {
    let spelling = name.as_str();
    if spelling.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        spelling.into()
    } else {
        format!("({spelling})").into()
    }
}
