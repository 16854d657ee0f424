//! Rewrites that change how a term looks, and neither its type nor its behaviour.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Binding, Branch, Case, Decl, Descriptor, Pattern, Program, Term};
use crate::Var;
use crate::data::Con;

/// The same program with each one-equation `case` over variables turned into λs and Λs, and the
/// leading type descriptors of any other into Λs. A `_` that can only match `False` becomes that.
pub fn readable(program: &Program) -> Program {
    Rewrite::Readable.program(program)
}

/// The same program with no [`Term::At`].
pub fn without_places(program: &Program) -> Program {
    Rewrite::WithoutPlaces.program(program)
}

/// As [`readable`], for a term.
pub(super) fn readable_term(term: &Term) -> Term {
    Rewriter::new(Rewrite::Readable).term(term)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Rewrite {
    Readable,
    WithoutPlaces,
}

impl Rewrite {
    fn program(self, program: &Program) -> Program {
        let binding = |binding: &Binding| Rewriter::new(self).binding(binding);
        let declarations = program.declarations.iter().map(|declaration| match declaration {
            Decl::Let(only) => Decl::Let(binding(only)),
            Decl::LetRec(bindings) => Decl::LetRec(bindings.iter().map(binding).collect()),
        });
        Program { data: Arc::clone(&program.data), declarations: declarations.collect() }
    }
}

struct Rewriter {
    rewrite: Rewrite,
    /// What became of each shared subterm, by address.
    shared: FxHashMap<usize, Option<Term>>,
    /// How often a shared subterm has been skipped.
    skipped: usize,
    /// How often each nameless variable has been met.
    uses: FxHashMap<Var, usize>,
}

impl Rewriter {
    fn new(rewrite: Rewrite) -> Rewriter {
        Rewriter { rewrite, shared: FxHashMap::default(), skipped: 0, uses: FxHashMap::default() }
    }

    fn binding(&mut self, Binding { var, ty, term }: &Binding) -> Binding {
        Binding { var: *var, ty: ty.clone(), term: self.term(term) }
    }

    #[inline(always)]
    fn once<T>(
        &mut self,
        node: &Arc<T>,
        rewrite: fn(&mut Rewriter, &T) -> Option<Term>,
    ) -> Option<Term> {
        if Arc::strong_count(node) == 1 { rewrite(self, node) } else { self.shared(node, rewrite) }
    }

    #[cold]
    fn shared<T>(
        &mut self,
        node: &Arc<T>,
        rewrite: fn(&mut Rewriter, &T) -> Option<Term>,
    ) -> Option<Term> {
        let address = Arc::as_ptr(node).addr();
        if let Some(known) = self.shared.get(&address) {
            self.skipped += 1;
            return known.clone();
        }
        let rewritten = rewrite(self, node);
        self.shared.insert(address, rewritten.clone());
        rewritten
    }

    #[inline(always)]
    fn child(&mut self, term: &Arc<Term>) -> Option<Arc<Term>> {
        match **term {
            Term::Var(Var { name: None, .. }) => self.changed(term),
            Term::Var(_) | Term::Con(_) | Term::Primitive(_) | Term::Literal(_) => None,
            _ => self.once(term, Rewriter::changed),
        }
        .map(Arc::new)
    }

    fn term(&mut self, term: &Term) -> Term {
        self.changed(term).unwrap_or_else(|| term.clone())
    }

    /// The rewritten term, or `None` if it can stay.
    fn changed(&mut self, term: &Term) -> Option<Term> {
        Some(match term {
            Term::Var(var @ Var { name: None, .. }) => {
                *self.uses.entry(*var).or_default() += 1;
                return None;
            }
            Term::Var(_) | Term::Con(_) | Term::Primitive(_) | Term::Literal(_) => return None,
            Term::App(head, argument) => match (self.child(head), self.child(argument)) {
                (None, None) => return None,
                (new_head, new_argument) => Term::App(
                    new_head.unwrap_or_else(|| Arc::clone(head)),
                    new_argument.unwrap_or_else(|| Arc::clone(argument)),
                ),
            },
            Term::TyApp(head, argument) => Term::TyApp(self.child(head)?, Arc::clone(argument)),
            Term::Abs(var, ty, body) => {
                let body = self.child(body)?;
                Term::Abs(*var, Arc::clone(ty), body)
            }
            Term::TyAbs(var, body) => Term::TyAbs(*var, self.child(body)?),
            Term::Case(case) => self.once(case, |this, case| Some(this.case(case)))?,
            Term::LetRec(bindings, body) => Term::LetRec(
                bindings.iter().map(|binding| self.binding(binding)).collect(),
                self.child(body).unwrap_or_else(|| Arc::clone(body)),
            ),
            Term::Unwrap(con, inner) => Term::Unwrap(*con, self.child(inner)?),
            Term::At(_, inner) if self.rewrite == Rewrite::WithoutPlaces => {
                self.once(inner, Rewriter::changed).unwrap_or_else(|| Term::clone(inner))
            }
            Term::At(span, inner) => Term::At(*span, self.child(inner)?),
        })
    }

    fn case(&mut self, case: &Case) -> Term {
        let count = if self.rewrite == Rewrite::Readable { plain_binders(case) } else { 0 };
        let (binders, descriptors) = case.descriptors.split_at(count);
        let body = match &case.branches[..] {
            [Branch { fallthrough: None, body, patterns }]
                if self.rewrite == Rewrite::Readable
                    && descriptors.is_empty()
                    && patterns.len() == count =>
            {
                self.term(body)
            }
            branches => {
                let wildcard =
                    stand_in_for_false(case).filter(|_| self.rewrite == Rewrite::Readable);
                let branches = branches.iter().enumerate().map(|(index, branch)| {
                    self.branch(branch, count, wildcard.filter(|_| index == 1))
                });
                Term::case(descriptors.to_vec(), branches.collect())
            }
        };
        binders.iter().enumerate().rfold(body, |body, (index, binder)| match binder {
            Descriptor::Type(var) => Term::ty_abs(*var, body),
            Descriptor::Term(ty) => match case.branches[0].patterns[index] {
                Pattern::Var(var, _) => Term::abs(var, ty.clone(), body),
                _ => unreachable!("a plain binder is a variable"),
            },
        })
    }

    /// A branch without its first `dropped` patterns. If its pattern is `wildcard`, and the body
    /// does not use that, it matches `False` instead.
    fn branch(&mut self, branch: &Branch, dropped: usize, wildcard: Option<Var>) -> Branch {
        let evidence =
            |this: &Rewriter| wildcard.map(|var| (this.uses.get(&var).copied(), this.skipped));
        let before = evidence(self);
        let body = self.term(&branch.body);
        let patterns = if before.is_some() && before == evidence(self) {
            vec![Pattern::Con { scrutinee_types: vec![], con: Con::bool(false), fields: vec![] }]
        } else {
            branch.patterns[dropped..].to_vec()
        };
        Branch { patterns, fallthrough: branch.fallthrough.clone(), body }
    }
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
