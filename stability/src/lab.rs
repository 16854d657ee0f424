//! One engine in one flavour, asked about lists of declarations.

use std::mem::discriminant;

use mplc_reference::Reference;
use mplc_spec::engine::{Elaboration, EvalError, Typing, Verdict};
use mplc_spec::{Engine, Flavour, Rule};
use mplc_syntax::error::FrontErrorKind;
use mplc_syntax::print::{Printed, print_type};
use mplc_syntax::resolve::resolve;
use mplc_syntax::surface::{Decl, Import, Module};
use mplc_syntax::value::Outcome;
use mplc_syntax::{Limit, Limits, Matching, Name, Type, Var, scoped, system_f};

use crate::substitute::Substitution;

/// A type that prints longer than this counts as reaching a limit, so that walks over the others
/// need not mind sharing.
const MAX_TYPE_BYTES: usize = 4096;

/// An attempt that gave no evidence for or against.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NoTrial {
    /// A premise does not hold, or the edit does not fit.
    Premise,
    Inconclusive,
    Fault(Fault),
}

/// A broken internal check.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("the evaluation of a term in a context is stuck")]
    Stuck,
    #[error("a term in a distinguishing context is not a well-typed `Bool`")]
    IllTyped,
    #[error("the reference engine does not confirm a difference that the optimized engine found")]
    Unconfirmed,
}

impl From<Limit> for NoTrial {
    fn from(_: Limit) -> NoTrial {
        NoTrial::Inconclusive
    }
}

impl From<EvalError> for NoTrial {
    fn from(error: EvalError) -> NoTrial {
        match error {
            EvalError::Limit(_) => NoTrial::Inconclusive,
            EvalError::Stuck => NoTrial::Fault(Fault::Stuck),
        }
    }
}

pub fn premise(holds: bool) -> Result<(), NoTrial> {
    if holds { Ok(()) } else { Err(NoTrial::Premise) }
}

pub fn fits<T>(edited: Option<T>) -> Result<T, NoTrial> {
    edited.ok_or(NoTrial::Premise)
}

/// What an edit changed about one binding. Each pair is before, then after.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    /// It is accepted on one side only.
    Acceptance([Judgement; 2]),
    Type([String; 2]),
    /// `context` is a System F term of type `Bool`, with `hole` for the binding.
    Behaviour {
        context: String,
        outcomes: [String; 2],
    },
}

impl Change {
    /// Two engines may name variables differently, or meet a limit in different contexts.
    pub(crate) fn is_same_kind(&self, other: &Change) -> bool {
        discriminant(self) == discriminant(other)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Judgement {
    Accepted(String),
    /// With the rule that failed, unless the error is in a binding that this one needs.
    Rejected(Option<Rule>),
}

#[derive(Clone, Copy)]
pub struct Lab<'a> {
    pub engine: &'a dyn Engine,
    pub flavour: Flavour,
    pub matching: Matching,
    pub substitution: Substitution,
    pub limits: Limits,
    /// How many paths of each length the search for a context follows: at least 2.
    pub breadth: usize,
    /// Those of the file that the declarations come from.
    pub imports: &'a [Import],
}

/// A binding of an accepted program, in System F.
pub struct Elaborated {
    pub program: system_f::Program,
    pub var: Var,
    pub ty: Type,
    /// Above the id of every top-level variable and every written type variable.
    pub unused_id: u32,
}

impl Lab<'_> {
    /// The same with the reference engine, whose steps are smaller.
    pub fn with_reference(mut self) -> Self {
        self.limits.steps = self.limits.steps.saturating_mul(20);
        Lab { engine: &Reference, ..self }
    }

    pub fn resolve(&self, decls: &[Decl]) -> Result<scoped::Program, NoTrial> {
        let module =
            Module { header: None, imports: self.imports.to_vec(), declarations: decls.to_vec() };
        let (program, errors) = resolve(module, &self.limits);
        if errors.iter().any(|error| matches!(error.kind, FrontErrorKind::Limit(_))) {
            return Err(NoTrial::Inconclusive);
        }
        premise(errors.is_empty())?;
        Ok(program)
    }

    pub fn accepts(&self, decls: &[Decl]) -> Result<bool, NoTrial> {
        Ok(self.engine.check(&self.resolve(decls)?, self.flavour, &self.limits)?.is_accepted())
    }

    fn verdict(&self, decls: &[Decl], name: Name) -> Result<Verdict, NoTrial> {
        let program = self.resolve(decls)?;
        let typing = self.engine.check(&program, self.flavour, &self.limits)?;
        Ok(verdict_of(&program, &typing, name)?.1)
    }

    /// It is a premise that the binding is accepted.
    pub fn type_of(&self, decls: &[Decl], name: Name) -> Result<Type, NoTrial> {
        match self.verdict(decls, name)? {
            Verdict::Accepted(ty) => show(&ty).map(|_| ty),
            _ => Err(NoTrial::Premise),
        }
    }

    /// It is a premise that the whole program is accepted.
    pub fn elaborate(&self, decls: &[Decl], name: Name) -> Result<Elaborated, NoTrial> {
        let program = self.resolve(decls)?;
        let Elaboration { typing, core } =
            self.engine.elaborate(&program, self.flavour, &self.limits)?;
        let (Some(mut core), (var, Verdict::Accepted(ty))) =
            (core, verdict_of(&program, &typing, name)?)
        else {
            return Err(NoTrial::Premise);
        };
        show(&ty)?;
        core.matching = self.matching;
        let unused_id = program.variable_count.max(program.type_variable_count);
        Ok(Elaborated { program: core, var, ty, unused_id })
    }

    /// What `mplc run` would find.
    pub fn run(&self, decls: &[Decl]) -> Result<Outcome, NoTrial> {
        let main = self.elaborate(decls, Name::new("main"))?;
        Ok(self.engine.evaluate(&main.program, &system_f::Term::Var(main.var), &self.limits)?)
    }

    pub fn same_type(&self, left: &Type, right: &Type) -> Result<bool, NoTrial> {
        Ok(system_f::same_type(left, right, &self.limits)?)
    }

    /// How the binding's acceptance or type differs between two programs.
    pub fn typing_change(
        &self,
        programs: [&[Decl]; 2],
        name: Name,
    ) -> Result<Option<Change>, NoTrial> {
        let judge = |verdict: &Verdict| match verdict {
            Verdict::Accepted(ty) => show(ty).map(Judgement::Accepted),
            Verdict::Rejected(error) => Ok(Judgement::Rejected(Some(error.rule))),
            Verdict::Blocked => Ok(Judgement::Rejected(None)),
        };
        Ok(match (self.verdict(programs[0], name)?, self.verdict(programs[1], name)?) {
            (Verdict::Accepted(before), Verdict::Accepted(after)) => {
                if self.same_type(&before, &after)? {
                    return Ok(None);
                }
                Some(Change::Type([show(&before)?, show(&after)?]))
            }
            (before @ Verdict::Accepted(_), after) | (before, after @ Verdict::Accepted(_)) => {
                Some(Change::Acceptance([judge(&before)?, judge(&after)?]))
            }
            _ => None,
        })
    }
}

fn verdict_of(
    program: &scoped::Program,
    typing: &Typing,
    name: Name,
) -> Result<(Var, Verdict), NoTrial> {
    let var = fits(program.top_level.iter().find(|var| var.node.name == Some(name)))?.node;
    fits(typing.verdicts.iter().find(|(each, _)| *each == var).cloned())
}

pub fn show(ty: &Type) -> Result<String, NoTrial> {
    match print_type(ty, MAX_TYPE_BYTES) {
        Printed { is_cut: true, .. } => Err(NoTrial::Inconclusive),
        Printed { text, .. } => Ok(text),
    }
}
