//! The grammar of values.

use mplc_syntax::Limit;
use mplc_syntax::primitive::Literal;
use mplc_syntax::system_f::{Case, Descriptor, Term};

use super::Evaluator;
use crate::operations::arity;
use crate::types::is_newtype;

impl Evaluator<'_> {
    /// Whether `t` is a `v`.
    pub(super) fn is_value(&self, t: &Term) -> Result<bool, Limit> {
        let _level = self.supply.descend(1)?;
        match t.bare() {
            Term::Abs(..) | Term::Literal(Literal::Int(_) | Literal::Char(_)) => Ok(true),
            Term::TyAbs(_, body) => self.is_value(body),
            Term::Case(case) => self.waits_for_a_term(case),
            _ => match self.spine(t)? {
                Spine { head: Term::Con(k), last: Some(field), .. }
                    if is_newtype(self.data, *k) =>
                {
                    self.is_value(field)
                }
                Spine { head: Term::Con(_), .. } => Ok(true),
                Spine { head: Term::Primitive(p), terms, .. } => Ok(terms < arity(*p)),
                _ => Ok(false),
            },
        }
    }

    fn waits_for_a_term(&self, case: &Case) -> Result<bool, Limit> {
        let is_term = |psi: &Descriptor| matches!(psi, Descriptor::Term(_)).then_some(());
        Ok(self.supply.search(&case.descriptors, is_term)?.is_some())
    }

    pub(super) fn spine<'t>(&self, t: &'t Term) -> Result<Spine<'t>, Limit> {
        let mut spine = Spine { head: t, terms: 0, last: None };
        loop {
            self.supply.spend(1)?;
            spine.head = match spine.head {
                Term::App(function, argument) => {
                    spine.terms += 1;
                    spine.last.get_or_insert(argument);
                    function
                }
                Term::TyApp(function, _) | Term::At(_, function) => function,
                _ => return Ok(spine),
            };
        }
    }
}

/// A term seen as a head and its arguments.
pub(super) struct Spine<'t> {
    pub(super) head: &'t Term,
    /// How many of the arguments are terms.
    pub(super) terms: usize,
    /// The last of those.
    pub(super) last: Option<&'t Term>,
}

/// The term arguments of an application, in order.
pub(super) fn term_arguments(mut t: &Term) -> Vec<&Term> {
    let mut arguments: Vec<&Term> = Vec::new();
    loop {
        t = match t {
            Term::App(function, argument) => {
                arguments.push(argument);
                function
            }
            Term::TyApp(function, _) | Term::At(_, function) => function,
            _ => break,
        };
    }
    arguments.reverse();
    arguments
}
