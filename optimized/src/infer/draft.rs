//! System F terms while their types still have unknowns.
//!
//! Checking and elaboration are one piece of code. When only types are wanted the draft drops what
//! it is offered without building it, so `check` pays one predictable branch for each term.

use mplc_syntax::data::Con;
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::{Span, Var};
use rustc_hash::FxHashMap;

use super::Goal;
use crate::types::{Descriptor, Ty, Tys};

#[derive(Clone, Copy)]
pub(super) struct TermId(u32);

#[derive(Clone, Copy)]
pub(super) struct PatternId(u32);

pub(super) enum Term {
    Var(Var),
    Con(Con),
    Primitive(Primitive),
    Literal(Literal),
    App(TermId, TermId),
    Abs(Var, Ty, TermId),
    TyApp(TermId, Ty),
    /// Binds a rigid variable or a generalised unknown.
    TyAbs(Ty, TermId),
    Case(Box<[Descriptor]>, Box<[Branch]>),
    LetRec(Box<[Definition]>, TermId),
    /// A binding of a mutual group, whose unknowns mean something else in the other bindings.
    Member(TermId),
    At(Span, TermId),
}

pub(super) struct Branch {
    pub(super) patterns: Box<[PatternId]>,
    pub(super) fallthrough: Option<(Var, Ty)>,
    pub(super) body: TermId,
}

pub(super) enum Pattern {
    Var(Var, Ty),
    Type,
    Con { scrutinee_types: Box<[Ty]>, con: Con, fields: Box<[PatternId]> },
    Literal { scrutinee_types: Box<[Ty]>, literal: Literal },
    As(Var, Ty, PatternId),
}

/// `x : σ = t`.
#[derive(Clone, Copy)]
pub(super) struct Definition {
    pub(super) var: Var,
    pub(super) ty: Ty,
    pub(super) term: TermId,
}

pub(super) struct Draft {
    goal: Goal,
    terms: Vec<Term>,
    patterns: Vec<Pattern>,
}

impl Draft {
    pub(super) fn new(goal: Goal) -> Draft {
        Draft { goal, terms: Vec::new(), patterns: Vec::new() }
    }

    pub(super) fn builds_terms(&self) -> bool {
        self.goal == Goal::Terms
    }

    pub(super) fn clear(&mut self) {
        self.terms.clear();
        self.patterns.clear();
    }

    /// The id that the next term will have.
    pub(super) fn next(&self) -> TermId {
        TermId(self.terms.len() as u32)
    }

    pub(super) fn term(&mut self, term: impl FnOnce() -> Term) -> TermId {
        let id = self.next();
        if self.builds_terms() {
            self.terms.push(term());
        }
        id
    }

    pub(super) fn pattern(&mut self, pattern: impl FnOnce() -> Pattern) -> PatternId {
        let id = PatternId(self.patterns.len() as u32);
        if self.builds_terms() {
            self.patterns.push(pattern());
        }
        id
    }

    pub(super) fn term_at(&self, id: TermId) -> &Term {
        &self.terms[id.0 as usize]
    }

    pub(super) fn pattern_at(&self, id: PatternId) -> &Pattern {
        &self.patterns[id.0 as usize]
    }

    /// `Λā. body`.
    pub(super) fn type_abstractions(&mut self, variables: &[Ty], body: TermId) -> TermId {
        variables.iter().rfold(body, |body, &variable| self.term(|| Term::TyAbs(variable, body)))
    }

    /// Gives these variables their type arguments, wherever a term from `start` on uses one.
    pub(super) fn apply_uses(&mut self, start: TermId, arguments: &FxHashMap<Var, Tys>) {
        for position in start.0 as usize..self.terms.len() {
            if let Term::Var(var) = self.terms[position]
                && let Some(arguments) = arguments.get(&var)
            {
                let mut applied = Term::Var(var);
                for &argument in arguments {
                    applied = Term::TyApp(self.term(|| applied), argument);
                }
                self.terms[position] = applied;
            }
        }
    }
}
