//! One random edit to a System F program. Elaboration gives only well-typed terms, so without this
//! a checker that accepts everything would never be caught.

use std::hash::BuildHasher;
use std::sync::Arc;

use fastrand::Rng;
use mplc_spec::Flavour;
use mplc_syntax::data::Con;
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::system_f::{Binding, Case, Decl, Descriptor, Pattern, Program, Term};
use mplc_syntax::types::{Specificity, Unknown};
use mplc_syntax::{TyVar, Type, Var};
use rustc_hash::FxBuildHasher;

/// Far from the ids in use, and from the end: a checker takes fresh ones above it.
const UNUSED: Var = Var { id: u32::MAX / 2, name: None };

/// Which damaged copies of each System F program to try.
#[derive(Clone, Copy)]
pub enum Damages {
    /// One, drawn from the source.
    One,
    /// Enough to meet a finding again after the source has changed, in shrinking or in saving.
    Many,
}

impl Damages {
    pub fn seeds(self, source: &str, flavour: Flavour) -> impl Iterator<Item = u64> {
        let fixed = match self {
            Damages::One => 0,
            Damages::Many => 100,
        };
        (0..fixed).chain([FxBuildHasher.hash_one((source, flavour))])
    }
}

/// Walks down one path, remembering the binders that it passes, and edits where it stops.
struct Vandal {
    rng: Rng,
    variables: Vec<Var>,
    type_variables: Vec<TyVar>,
}

/// The program up to its damaged declaration. Some edits leave it well typed.
pub fn damage(program: &Program, seed: u64) -> Option<Program> {
    let mut rng = Rng::with_seed(seed);
    let last = rng.choice(0..program.declarations.len())?;
    let mut declarations = program.declarations[..=last].to_vec();
    let variables: Vec<Var> =
        program.declarations.iter().flat_map(Decl::bindings).map(|binding| binding.var).collect();
    let mut vandal = Vandal { rng, variables, type_variables: Vec::new() };
    match &mut declarations[last] {
        Decl::Let(binding) => vandal.bindings(std::slice::from_mut(binding)),
        Decl::LetRec(bindings) => vandal.bindings(bindings),
    }
    Some(Program { data: Arc::clone(&program.data), declarations })
}

impl Vandal {
    fn one_in(&mut self, chances: u32) -> bool {
        self.rng.u32(..chances) == 0
    }

    fn any_of<'a, T>(&mut self, items: &'a mut [T]) -> Option<&'a mut T> {
        self.rng.choice(items.iter_mut())
    }

    fn bindings(&mut self, bindings: &mut [Binding]) {
        self.variables.extend(bindings.iter().map(|binding| binding.var));
        match self.any_of(bindings) {
            Some(binding) if self.one_in(10) => self.ty(&mut binding.ty),
            Some(binding) => self.term(&mut binding.term),
            None => {}
        }
    }

    fn term(&mut self, term: &mut Term) {
        if self.one_in(8) {
            *term = self.replacement(term);
            return;
        }
        match term {
            Term::App(function, argument) => {
                let side = if self.rng.bool() { function } else { argument };
                self.term(Arc::make_mut(side));
            }
            Term::Abs(_, ty, _) | Term::TyApp(_, ty) if self.one_in(4) => {
                self.ty(Arc::make_mut(ty))
            }
            Term::Abs(var, _, body) => {
                self.variables.push(*var);
                self.term(Arc::make_mut(body));
            }
            Term::TyAbs(var, body) => {
                self.type_variables.push(*var);
                self.term(Arc::make_mut(body));
            }
            Term::Case(case) => self.case(Arc::make_mut(case)),
            Term::LetRec(bindings, _) if self.rng.bool() => self.bindings(Arc::make_mut(bindings)),
            Term::TyApp(inner, _)
            | Term::LetRec(_, inner)
            | Term::Unwrap(_, inner)
            | Term::At(_, inner) => {
                self.term(Arc::make_mut(inner));
            }
            Term::Var(_) | Term::Con(_) | Term::Primitive(_) | Term::Literal(_) => {
                *term = self.replacement(term)
            }
        }
    }

    fn replacement(&mut self, term: &Term) -> Term {
        match (self.rng.u32(..11), term) {
            (
                0..3,
                Term::App(inner, _)
                | Term::TyApp(inner, _)
                | Term::Abs(_, _, inner)
                | Term::TyAbs(_, inner),
            ) => Term::clone(inner),
            // A binder with the id of an outer one must not capture it in the types of Γ.
            (3, _) if !self.type_variables.is_empty() => {
                let var = self.type_variables[self.rng.usize(..self.type_variables.len())];
                Term::ty_app(Term::ty_abs(var, term.clone()), Type::Var(var))
            }
            // Nor may a binder with the id of an outer one outlast its scope.
            (7 | 8, _) if let Some(&outer) = self.variables.last() => {
                let unused = Binding {
                    var: UNUSED,
                    ty: Type::arrow(Type::unit(), Type::unit()),
                    term: Term::abs(outer, Type::unit(), Term::Var(outer)),
                };
                Term::LetRec(Arc::new([unused]), Arc::new(term.clone()))
            }
            (9, _) => Term::LetRec(Arc::new([self.sharing_binding()]), Arc::new(term.clone())),
            (4, _) => Term::ty_app(term.clone(), Type::unit()),
            (5, _) => Term::app(term.clone(), Term::Con(Con::Tuple(0))),
            (6, _) => Term::Unwrap(Con::bool(true), Arc::new(term.clone())),
            _ => self
                .rng
                .choice(&self.variables)
                .map_or(Term::Primitive(Primitive::Seq), |var| Term::Var(*var)),
        }
    }

    /// `Λa. λx:σ. Λb. λy:σ. …` at `∀a. σ → ∀b. σ → σ`, where every `σ` is one node in memory. It
    /// mentions `a`, and `b` may have the same id, so the node does not always mean the same.
    fn sharing_binding(&mut self) -> Binding {
        let [a, b] = [0, self.rng.u32(..2)].map(TyVar::anonymous);
        let [x, y] = [1, 2].map(|below| Var { id: UNUSED.id - below, name: None });
        let shared = Type::arrow(Type::Var(a), Type::unit());
        let quantify = |binder: TyVar, result: Type| {
            Type::forall(Specificity::Specified, binder, Type::arrow(shared.clone(), result))
        };
        let abstract_over = |binder: TyVar, var: Var, body: Term| {
            Term::ty_abs(binder, Term::abs(var, shared.clone(), body))
        };
        let body = Term::Var(if self.rng.bool() { x } else { y });
        Binding {
            var: UNUSED,
            ty: quantify(a, quantify(b, shared.clone())),
            term: abstract_over(a, x, abstract_over(b, y, body)),
        }
    }

    fn case(&mut self, Case { descriptors, branches }: &mut Case) {
        for descriptor in descriptors.iter() {
            if let Descriptor::Type(var) = descriptor {
                self.type_variables.push(*var);
            }
        }
        let choice = self.rng.u32(..24);
        match (choice, self.any_of(descriptors), self.any_of(branches)) {
            (0, _, _) => branches.clear(),
            (1, Some(Descriptor::Term(ty)), _) => self.ty(ty),
            (2, _, Some(branch)) => drop(branch.patterns.pop()),
            (3..9, _, Some(branch)) if !branch.patterns.is_empty() => {
                self.patterns(&mut branch.patterns)
            }
            (_, _, Some(branch)) => match &mut branch.fallthrough {
                Some((_, ty)) if self.one_in(3) => self.ty(ty),
                _ => {
                    self.variables.extend(branch.patterns.iter().filter_map(
                        |pattern| match pattern {
                            Pattern::Var(var, _) | Pattern::As(var, ..) => Some(*var),
                            _ => None,
                        },
                    ));
                    self.term(&mut branch.body);
                }
            },
            (_, _, None) => {}
        }
    }

    fn patterns(&mut self, patterns: &mut [Pattern]) {
        let Some(pattern) = self.any_of(patterns) else { return };
        match (self.rng.u32(..6), &mut *pattern) {
            (0, _) => {
                *pattern =
                    Pattern::Literal { scrutinee_types: Vec::new(), literal: Literal::Char('x') }
            }
            (1, _) => *pattern = Pattern::Type,
            (
                2,
                Pattern::Con { scrutinee_types, .. } | Pattern::Literal { scrutinee_types, .. },
            ) => {
                if scrutinee_types.pop().is_none() {
                    scrutinee_types.push(Type::unit());
                }
            }
            (3, Pattern::Con { fields, .. }) if !fields.is_empty() => drop(fields.pop()),
            (_, Pattern::Con { fields, .. }) if !fields.is_empty() => self.patterns(fields),
            (2 | 3, Pattern::As(_, _, inner)) => self.patterns(std::slice::from_mut(inner)),
            (_, Pattern::Var(_, ty) | Pattern::As(_, ty, _)) => self.ty(ty),
            _ => {
                *pattern =
                    Pattern::Con { scrutinee_types: Vec::new(), con: Con::Nil, fields: Vec::new() }
            }
        }
    }

    fn ty(&mut self, ty: &mut Type) {
        let edited = |vandal: &mut Vandal, part: &Type| {
            let mut part = part.clone();
            vandal.ty(&mut part);
            part
        };
        *ty = match (self.rng.u32(..12), &*ty) {
            (0..4, Type::Arrow(arrow)) => Type::arrow(edited(self, &arrow.from), arrow.to.clone()),
            (4..8, Type::Arrow(arrow)) => Type::arrow(arrow.from.clone(), edited(self, &arrow.to)),
            (0..8, Type::Con(con, arguments)) if !arguments.is_empty() => {
                let mut arguments = arguments.to_vec();
                let index = self.rng.usize(..arguments.len());
                self.ty(&mut arguments[index]);
                Type::con(*con, arguments)
            }
            (0..6, Type::Forall(forall)) => {
                self.type_variables.push(forall.binder);
                Type::forall(forall.specificity, forall.binder, edited(self, &forall.body))
            }
            (6..8, Type::Forall(forall)) => {
                Type::forall(Specificity::Inferred, forall.binder, forall.body.clone())
            }
            (8, Type::Forall(forall)) => forall.body.clone(),
            (9, _) => Type::Unknown(Unknown(0)),
            (10, _) => Type::unit(),
            _ => Type::Var(
                self.rng.choice(&self.type_variables).copied().unwrap_or(TyVar::anonymous(0)),
            ),
        };
    }
}
