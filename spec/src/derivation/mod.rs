//! Derivations: trees of rule names and judgements, as the reference engine records them.
//!
//! A node's children are the premises of its rule that are judgements, in the order in which
//! its Ott file lists them. Lookups, equations and other side conditions have no
//! node. A premise over all equations gives one child for each, top to bottom, before the next
//! premise gives any. A premise that the flavour lacks gives none.
//!
//! Judgements hold types, terms and contexts as the engine had them at the time, unknowns and all.
//! The [`Solution`] beside the trees says what each unknown came to, and every reader looks through
//! it. Types and terms are compared up to the names of bound variables.

mod context;
mod judgement;
mod show;

use mplc_syntax::types::Unknown;
use mplc_syntax::{Matching, TyVar, Type, Var, system_f};
use rustc_hash::FxHashMap;

pub use context::{Context, Entry, Pending};
pub use judgement::{
    Arguments, CoreArg, Declaration, Declared, Judgement, Patterns, Skolemised, Typed, Wrapper,
};
pub use show::{Shown, show};

use crate::Rule;
use crate::error::TypeError;

/// One use of a rule. `'p` is the life of the source program.
///
/// A node has *failed* if its judgement's `output` is `None`. Its premises are then those that were
/// tried, of which the last has failed too unless the fault lies in this node. The innermost failed
/// node bears the rule of the [`TypeError`].
#[derive(Clone, Debug)]
pub struct Derivation<'p> {
    pub rule: Rule,
    pub conclusion: Judgement<'p>,
    pub premises: Vec<Derivation<'p>>,
}

impl<'p> Derivation<'p> {
    /// This node and all above it, each before its premises.
    pub fn nodes(&self) -> impl Iterator<Item = &Derivation<'p>> {
        let mut later = vec![self];
        std::iter::from_fn(move || {
            later.pop().inspect(|node| later.extend(node.premises.iter().rev()))
        })
    }
}

/// The typing of a whole program.
#[derive(Clone, Debug, Default)]
pub struct Derivations<'p> {
    /// One for each top-level binding, projection and group of a recursive declaration, in the order
    /// of typing. What is broken or blocked has none.
    pub roots: Vec<Root<'p>>,
    pub solution: Solution,
}

/// The derivation of one top-level [`Declaration`].
#[derive(Clone, Debug)]
pub struct Root<'p> {
    /// The variables that it defines.
    pub variables: Vec<Var>,
    /// Its Γ holds the program's top-level variables that have a type so far.
    pub derivation: Derivation<'p>,
    /// Present exactly when the derivation has failed.
    pub error: Option<TypeError>,
}

/// What the guesses of a program came to.
#[derive(Clone, Debug, Default)]
pub struct Solution {
    /// A solution may mention other unknowns. A generalised unknown is solved by its variable. One
    /// that is absent is `()`, except in a failed derivation, where it stays unknown.
    pub unknowns: FxHashMap<Unknown, Type>,
    /// What the type variables of the source text stand for; one that is absent stands for itself.
    /// A variable bound by `@a`, a Λ or a scoped signature stands for its skolem, a [`Type::Var`],
    /// which is how two equations come to name one variable. One that is
    /// [`guessed`](mplc_syntax::scoped::WrittenType::guessed) stands for its unknown. This applies to the
    /// source syntax in a judgement and to nothing else.
    pub written: FxHashMap<TyVar, Type>,
}

/// The first steps of an evaluation.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    pub matching: Matching,
    /// What Ext-EvalGlobal may unfold: the top-level bindings of the prelude and of the program.
    pub definitions: Vec<system_f::Binding>,
    /// Each concludes a [`Judgement::Step`]. They need not follow on from each other, since forcing
    /// a value goes on into its fields. A step that is cut short is left out, but if `undefined` or
    /// a match failure cut it short, the node that did so comes last.
    pub steps: Vec<Derivation<'static>>,
}
