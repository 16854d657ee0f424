//! Rewrites that change how a term looks, and neither its type nor its behaviour.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::visit_mut::{VisitMut, walk_term};
use super::{Branch, Case, Decl, Descriptor, Pattern, Program, Term};
use crate::Var;
use crate::data::Con;

/// The same program with each one-equation `case` over variables turned into λs and Λs, and the
/// leading type descriptors of any other into Λs. A `_` that can only match `False` becomes that.
pub fn readable(program: &Program) -> Program {
    let mut rewritten = program.clone();
    for binding in rewritten.declarations.iter_mut().flat_map(Decl::bindings_mut) {
        Rewriter::default().visit_term(&mut binding.term);
    }
    rewritten
}

/// As [`readable`], for a term.
pub(super) fn readable_term(term: &Term) -> Term {
    let mut rewritten = term.clone();
    Rewriter::default().visit_term(&mut rewritten);
    rewritten
}

#[derive(Default)]
struct Rewriter {
    /// What became of each term that branches, by the addresses of its parts in the original.
    known: FxHashMap<[usize; 2], Term>,
    /// How often a shared subterm has been skipped.
    skipped: usize,
    /// How often each nameless variable has been met.
    uses: FxHashMap<Var, usize>,
}

impl VisitMut for Rewriter {
    fn visit_term(&mut self, term: &mut Term) {
        let key = match term {
            Term::Var(var @ Var { name: None, .. }) => {
                return *self.uses.entry(*var).or_default() += 1;
            }
            Term::App(_, argument)
                if matches!(argument.bare(), Term::Var(_) | Term::Literal(_)) =>
            {
                None
            }
            Term::App(function, argument) => Some([address(function), address(argument)]),
            Term::LetRec(bindings, body) => Some([address(bindings), address(body)]),
            Term::Case(case) => Some([address(case), 0]),
            _ => None,
        };
        if let Some(known) = key.and_then(|key| self.known.get(&key)) {
            self.skipped += 1;
            return *term = known.clone();
        }
        match term {
            Term::Case(case) => *term = self.case(Case::clone(case)),
            _ => walk_term(self, term),
        }
        self.known.extend(key.map(|key| (key, term.clone())));
    }
}

fn address<T: ?Sized>(node: &Arc<T>) -> usize {
    Arc::as_ptr(node).addr()
}

impl Rewriter {
    fn case(&mut self, mut case: Case) -> Term {
        let wildcard = stand_in_for_false(&case);
        for (index, branch) in case.branches.iter_mut().enumerate() {
            self.branch(branch, wildcard.filter(|_| index == 1));
        }
        lift_binders(case)
    }

    /// If the branch's pattern is `wildcard`, and the body does not use that, it matches `False`.
    fn branch(&mut self, branch: &mut Branch, wildcard: Option<Var>) {
        let evidence =
            |this: &Rewriter| wildcard.map(|var| (this.uses.get(&var).copied(), this.skipped));
        let before = evidence(self);
        self.visit_term(&mut branch.body);
        if before.is_some() && before == evidence(self) {
            let con = Con::bool(false);
            branch.patterns = vec![Pattern::Con { scrutinee_types: vec![], con, fields: vec![] }];
        }
    }
}

/// A `case` without the leading arguments that a λ or Λ can take instead, under those.
pub(super) fn lift_binders(mut case: Case) -> Term {
    let count = plain_binders(&case);
    let binders: Vec<Descriptor> = case.descriptors.drain(..count).collect();
    let mut patterns = Vec::new();
    for branch in &mut case.branches {
        patterns = branch.patterns.drain(..count).collect();
    }
    let body = match &case.branches[..] {
        [Branch { fallthrough: None, body, patterns }]
            if case.descriptors.is_empty() && patterns.is_empty() =>
        {
            body.clone()
        }
        _ => Term::Case(Arc::new(case)),
    };
    binders.into_iter().zip(patterns).rfold(body, |body, binder| match binder {
        (Descriptor::Type(var), _) => Term::ty_abs(var, body),
        (Descriptor::Term(ty), Pattern::Var(var, _)) => Term::abs(var, ty, body),
        _ => unreachable!("a plain binder is a variable"),
    })
}

/// The nameless `x` of `case { True → t; x → u }`.
fn stand_in_for_false(case: &Case) -> Option<Var> {
    let [yes, no] = &case.branches[..] else { return None };
    match (&yes.patterns[..], &no.patterns[..]) {
        (
            [Pattern::Con { scrutinee_types, con, .. }],
            [Pattern::Var(var @ Var { name: None, .. }, _)],
        ) if scrutinee_types.is_empty() && *con == Con::bool(true) => Some(*var),
        _ => None,
    }
}

/// How many leading arguments of a `case` a λ or Λ can take instead.
fn plain_binders(case: &Case) -> usize {
    if let [Branch { patterns, fallthrough: None, .. }] = &case.branches[..]
        && patterns.len() == case.descriptors.len()
        && case.descriptors.iter().zip(patterns).all(|pair| {
            matches!(
                pair,
                (Descriptor::Type(_), Pattern::Type) | (Descriptor::Term(_), Pattern::Var(..))
            )
        })
    {
        return patterns.len();
    }
    let is_type = |&(index, descriptor): &(usize, &Descriptor)| {
        let binds = |branch: &Branch| matches!(branch.patterns.get(index), Some(Pattern::Type));
        matches!(descriptor, Descriptor::Type(_)) && case.branches.iter().all(binds)
    };
    case.descriptors.iter().enumerate().take_while(is_type).count()
}
