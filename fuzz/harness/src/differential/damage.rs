//! One random edit to a System F program. Elaboration gives only well-typed terms, so without this
//! a checker that accepts everything would never be caught.

use std::sync::Arc;

use mplc_spec::Flavour;
use mplc_syntax::data::Con;
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::system_f::visit::{self, Visit};
use mplc_syntax::system_f::visit_mut::{self, VisitMut};
use mplc_syntax::system_f::{Binding, Branch, Decl, Descriptor, Pattern, Program, Term};
use mplc_syntax::types::{self, Specificity, Unknown};
use mplc_syntax::{Matching, TyVar, Type, Var};
use serde::{Deserialize, Serialize};

/// Far from the ids in use, and from the end: a checker takes fresh ones above it.
const UNUSED: Var = Var { id: u32::MAX / 2, name: None };

/// A saved file ends with its finding in a comment, which begins so.
const FINDING_COMMENT: &str = "\n\n-- Under ";

pub fn is_saved_finding(source: &str) -> bool {
    let mut comments = source.split(FINDING_COMMENT).skip(1);
    comments.any(|rest| Flavour::ALL.iter().any(|flavour| rest.starts_with(flavour.name())))
}

/// Which damaged copies of each System F program to try. Each includes those before it.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Damages {
    None,
    /// One, drawn from the source.
    One,
    /// Enough to meet a finding again after a step of shrinking.
    Many,
    /// Enough to meet one that an earlier version saved, whose edits were others.
    Most,
}

impl Damages {
    pub(super) fn seeds(self, source: &str, flavour: Flavour) -> impl Iterator<Item = u64> + use<> {
        // What saving a finding adds to a program must not change the seed.
        let program = source.split(FINDING_COMMENT).next().unwrap_or(source);
        let program = program.trim_start_matches(&Matching::Haskell.pragma()).trim();
        let bytes = program.bytes().chain(flavour.name().bytes());
        let drawn = bytes.fold(0_u64, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
        let count = match self {
            Damages::None => 0,
            Damages::One => 1,
            Damages::Many => 100,
            Damages::Most => 1000,
        };
        [drawn].into_iter().chain(0..).take(count)
    }
}

/// The program up to its damaged declaration. Some edits leave it well typed.
pub fn damage(program: &Program, seed: u64) -> Option<Program> {
    let mut random = SplitMix(seed);
    let last = random.index(&program.declarations)?;
    let mut declarations = program.declarations[..=last].to_vec();
    let bindings = match &mut declarations[last] {
        Decl::Let(binding) => std::slice::from_mut(binding),
        Decl::LetRec(bindings) => bindings,
    };
    let binding = &mut bindings[random.index(bindings)?];
    let mut sites = SiteCount(0);
    sites.visit_binding(binding);
    let all = program.declarations.iter().flat_map(Decl::bindings);
    let mut editor = Editor {
        sites_before: Some(random.below(sites.0)),
        random,
        variables: all.map(|binding| binding.var).collect(),
        type_variables: Vec::new(),
    };
    editor.visit_binding(binding);
    Some(Program { data: Arc::clone(&program.data), declarations, matching: program.matching })
}

/// The SplitMix64 generator, written out so that no other crate decides what a seed means.
struct SplitMix(u64);

impl SplitMix {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    fn index<T>(&mut self, items: &[T]) -> Option<usize> {
        (!items.is_empty()).then(|| self.below(items.len()))
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        self.index(items).map(|index| items[index])
    }
}

/// Each term, pattern and whole type is a site for an edit.
struct SiteCount(usize);

impl Visit<'_> for SiteCount {
    fn visit_term(&mut self, term: &Term) {
        self.0 += 1;
        visit::walk_term(self, term);
    }

    fn visit_pattern(&mut self, pattern: &Pattern) {
        self.0 += 1;
        visit::walk_pattern(self, pattern);
    }

    fn visit_type(&mut self, _: &Type) {
        self.0 += 1;
    }
}

/// Goes to the chosen site, keeping track of what is in scope, and edits it.
struct Editor {
    random: SplitMix,
    /// `None` once the edit is made.
    sites_before: Option<usize>,
    variables: Vec<Var>,
    type_variables: Vec<TyVar>,
}

impl VisitMut for Editor {
    fn visit_term(&mut self, term: &mut Term) {
        if self.is_at_site() {
            return self.edit_term(term);
        } else if self.sites_before.is_none() {
            return;
        }
        let outer = (self.variables.len(), self.type_variables.len());
        match term {
            Term::Abs(var, ..) => self.variables.push(*var),
            Term::TyAbs(var, _) => self.type_variables.push(*var),
            Term::LetRec(bindings, _) => self.variables.extend(bindings.iter().map(|it| it.var)),
            Term::Case(case) => {
                self.type_variables.extend(case.descriptors.iter().filter_map(|it| match it {
                    Descriptor::Type(var) => Some(*var),
                    Descriptor::Term(_) => None,
                }));
            }
            _ => {}
        }
        visit_mut::walk_term(self, term);
        self.variables.truncate(outer.0);
        self.type_variables.truncate(outer.1);
    }

    /// Its variables stay until the end of the `case`, so that an edit may use one out of scope.
    fn visit_pattern(&mut self, pattern: &mut Pattern) {
        if self.is_at_site() {
            return self.edit_pattern(pattern);
        }
        if let Pattern::Var(var, _) | Pattern::As(var, ..) = pattern {
            self.variables.push(*var);
        }
        visit_mut::walk_pattern(self, pattern);
    }

    fn visit_type(&mut self, ty: &mut Type) {
        if self.is_at_site() {
            let mut editor = TypeEditor { editor: self, is_done: false };
            types::visit_mut::VisitMut::visit_type(&mut editor, ty);
            if !editor.is_done {
                editor.edit(ty);
            }
        }
    }
}

impl Editor {
    fn is_at_site(&mut self) -> bool {
        let before = self.sites_before;
        self.sites_before = before.and_then(|count| count.checked_sub(1));
        before == Some(0)
    }

    fn edit_term(&mut self, term: &mut Term) {
        match (self.random.below(4), &mut *term) {
            (0, Term::Case(case)) => Arc::make_mut(case).branches.clear(),
            (1, Term::Case(case)) if let Some(index) = self.random.index(&case.branches) => {
                let Branch { patterns, .. } = &mut Arc::make_mut(case).branches[index];
                patterns.pop();
            }
            _ => *term = self.replacement(term),
        }
    }

    fn replacement(&mut self, term: &Term) -> Term {
        match (self.random.below(11), term) {
            (
                0..3,
                Term::App(inner, _)
                | Term::TyApp(inner, _)
                | Term::Abs(_, _, inner)
                | Term::TyAbs(_, inner),
            ) => Term::clone(inner),
            // A binder with the id of an outer one must not capture it in the types of Γ.
            (3, _) if !self.type_variables.is_empty() => {
                let var = self.type_variables[self.random.below(self.type_variables.len())];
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
            _ => {
                self.random.pick(&self.variables).map_or(Term::Primitive(Primitive::Seq), Term::Var)
            }
        }
    }

    /// `Λa. λx:σ. Λb. λy:σ. …` at `∀a. σ → ∀b. σ → σ`, where every `σ` is one node in memory. It
    /// mentions `a`, and `b` may have the same id, so the node does not always mean the same.
    fn sharing_binding(&mut self) -> Binding {
        let [a, b] = [0, self.random.below(2) as u32].map(TyVar::anonymous);
        let [x, y] = [1, 2].map(|below| Var { id: UNUSED.id - below, name: None });
        let shared = Type::arrow(Type::Var(a), Type::unit());
        let quantify = |binder: TyVar, result: Type| {
            Type::forall(Specificity::Specified, binder, Type::arrow(shared.clone(), result))
        };
        let abstract_over = |binder: TyVar, var: Var, body: Term| {
            Term::ty_abs(binder, Term::abs(var, shared.clone(), body))
        };
        let body = Term::Var(if self.random.below(2) == 0 { x } else { y });
        Binding {
            var: UNUSED,
            ty: quantify(a, quantify(b, shared.clone())),
            term: abstract_over(a, x, abstract_over(b, y, body)),
        }
    }

    fn edit_pattern(&mut self, pattern: &mut Pattern) {
        let scrutinee_types = Vec::new();
        match (self.random.below(6), &mut *pattern) {
            (0, _) => *pattern = Pattern::Literal { scrutinee_types, literal: Literal::Char('x') },
            (1, _) => *pattern = Pattern::Type,
            (
                2 | 3,
                Pattern::Con { scrutinee_types, .. } | Pattern::Literal { scrutinee_types, .. },
            ) => {
                if scrutinee_types.pop().is_none() {
                    scrutinee_types.push(Type::unit());
                }
            }
            (4, Pattern::Con { fields, .. }) if !fields.is_empty() => drop(fields.pop()),
            _ => *pattern = Pattern::Con { scrutinee_types, con: Con::Nil, fields: Vec::new() },
        }
    }
}

/// Edits one node of a type. It stops at each with a fixed chance, since a type may be too large to
/// count, and at the root if it has stopped nowhere else.
struct TypeEditor<'a> {
    editor: &'a mut Editor,
    is_done: bool,
}

impl types::visit_mut::VisitMut for TypeEditor<'_> {
    fn visit_type(&mut self, ty: &mut Type) {
        if self.is_done {
            return;
        }
        if self.editor.random.below(4) > 0 {
            if let Type::Forall(forall) = ty {
                self.editor.type_variables.push(forall.binder);
            }
            return types::visit_mut::walk_type(self, ty);
        }
        self.edit(ty);
    }
}

impl TypeEditor<'_> {
    fn edit(&mut self, ty: &mut Type) {
        let Editor { random, type_variables, .. } = self.editor;
        *ty = match (random.below(8), &*ty) {
            (0..3, Type::Forall(forall)) => {
                Type::forall(Specificity::Inferred, forall.binder, forall.body.clone())
            }
            (3, Type::Forall(forall)) => forall.body.clone(),
            (4, _) => Type::Unknown(Unknown(0)),
            (5, _) => Type::unit(),
            _ => Type::Var(random.pick(type_variables).unwrap_or(TyVar::anonymous(0))),
        };
        self.is_done = true;
    }
}
