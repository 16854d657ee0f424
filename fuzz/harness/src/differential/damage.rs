//! One random edit to a System F program. Elaboration gives only well-typed terms, so without this
//! a checker that accepts everything would never be caught.

use std::sync::Arc;

use mplc_spec::Flavour;
use mplc_syntax::data::{Con, DataTypes, TyCon};
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::system_f::visit::{self, Visit};
use mplc_syntax::system_f::visit_mut::{self, VisitMut};
use mplc_syntax::system_f::{Binding, Branch, Decl, Descriptor, Pattern, Program, Term};
use mplc_syntax::types::{self, Specificity, Unknown};
use mplc_syntax::{Matching, TyVar, Type, Var};
use serde::{Deserialize, Serialize};

use crate::generate::Choices;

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
    let mut random = Choices::from_seed(seed, 0);
    let last = random.within(0..=program.declarations.len().checked_sub(1)?);
    let mut declarations = program.declarations[..=last].to_vec();
    let bindings = match &mut declarations[last] {
        Decl::Let(binding) => std::slice::from_mut(binding),
        Decl::LetRec(bindings) => bindings,
    };
    let binding = &mut bindings[random.within(0..=bindings.len().checked_sub(1)?)];
    let mut sites = SiteCount::default();
    sites.visit_binding(binding);
    let count = |site: Site| sites.0[site as usize];
    // Still, a kind with many sites deserves more edits.
    let site = random.weighted(&Site::ALL.map(|site| (count(site).min(6), site)));
    let all = program.declarations.iter().flat_map(Decl::bindings);
    let mut editor = Editor {
        sites_before: Some(random.within(0..=count(site) - 1)),
        site,
        random,
        data: &program.data,
        variables: all.map(|binding| binding.var).collect(),
        type_variables: Vec::new(),
    };
    editor.visit_binding(binding);
    Some(Program { data: Arc::clone(&program.data), declarations, matching: program.matching })
}

/// What an edit applies to. It is chosen first, or the rare kinds would seldom be hit.
#[derive(Clone, Copy, PartialEq)]
enum Site {
    Term,
    Branch,
    Pattern,
    Type,
}

impl Site {
    const ALL: [Site; 4] = [Site::Term, Site::Branch, Site::Pattern, Site::Type];
}

/// By kind of site.
#[derive(Default)]
struct SiteCount([usize; Site::ALL.len()]);

impl Visit<'_> for SiteCount {
    fn visit_term(&mut self, term: &Term) {
        self.0[Site::Term as usize] += 1;
        visit::walk_term(self, term);
    }

    fn visit_branch(&mut self, branch: &Branch) {
        self.0[Site::Branch as usize] += 1;
        visit::walk_branch(self, branch);
    }

    fn visit_pattern(&mut self, pattern: &Pattern) {
        self.0[Site::Pattern as usize] += 1;
        visit::walk_pattern(self, pattern);
    }

    fn visit_type(&mut self, _: &Type) {
        self.0[Site::Type as usize] += 1;
    }
}

/// Goes to the chosen site, keeping track of what is in scope, and edits it.
struct Editor<'a> {
    random: Choices,
    data: &'a DataTypes,
    site: Site,
    /// Of that kind. `None` once the edit is made.
    sites_before: Option<usize>,
    variables: Vec<Var>,
    type_variables: Vec<TyVar>,
}

impl VisitMut for Editor<'_> {
    fn visit_term(&mut self, term: &mut Term) {
        if self.is_at(Site::Term) {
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

    fn visit_branch(&mut self, branch: &mut Branch) {
        if self.is_at(Site::Branch) {
            return self.edit_branch(branch);
        }
        visit_mut::walk_branch(self, branch);
    }

    /// Its variables stay until the end of the `case`, so that an edit may use one out of scope.
    fn visit_pattern(&mut self, pattern: &mut Pattern) {
        if self.is_at(Site::Pattern) {
            return self.edit_pattern(pattern);
        }
        if let Pattern::Var(var, _) | Pattern::As(var, ..) = pattern {
            self.variables.push(*var);
        }
        visit_mut::walk_pattern(self, pattern);
    }

    fn visit_type(&mut self, ty: &mut Type) {
        if self.is_at(Site::Type) {
            let mut editor = TypeEditor { editor: self, is_done: false };
            types::visit_mut::VisitMut::visit_type(&mut editor, ty);
            if !editor.is_done {
                editor.edit(ty);
            }
        }
    }
}

impl Editor<'_> {
    fn is_at(&mut self, site: Site) -> bool {
        if site != self.site {
            return false;
        }
        let before = self.sites_before;
        self.sites_before = before.and_then(|count| count.checked_sub(1));
        before == Some(0)
    }

    fn edit_term(&mut self, term: &mut Term) {
        match (self.random.within(0..=5), &mut *term) {
            (0, Term::Case(case)) => Arc::make_mut(case).branches.clear(),
            (1, Term::Case(case)) => self.random.shuffle(&mut Arc::make_mut(case).branches),
            (2, Term::Case(case)) => self.random.shuffle(&mut Arc::make_mut(case).descriptors),
            _ => *term = self.replacement(term),
        }
    }

    fn edit_branch(&mut self, branch: &mut Branch) {
        match self.random.within(0..=4) {
            0 => drop(branch.patterns.pop()),
            1 => self.random.shuffle(&mut branch.patterns),
            2 => {
                branch.fallthrough =
                    branch.fallthrough.is_none().then(|| (UNUSED, self.small_type()))
            }
            3 => branch.body = Term::Con(self.constructor()),
            _ => branch.body = self.replacement(&branch.body),
        }
    }

    fn constructor(&mut self) -> Con {
        let declared = self.random.pick(&self.data.constructors).map(|it| it.con);
        let others = [Con::Nil, Con::Cons, Con::Tuple(0), Con::Tuple(2), Con::bool(true)];
        declared.filter(|_| self.random.percent(30)).unwrap_or_else(|| self.random.one_of(others))
    }

    fn small_type(&mut self) -> Type {
        Type::con(self.random.one_of([TyCon::Tuple(0), TyCon::Int, TyCon::Char, TyCon::bool()]), [])
    }

    fn replacement(&mut self, term: &Term) -> Term {
        match (self.random.within(0..=10), term) {
            (
                0..3,
                Term::App(inner, _)
                | Term::TyApp(inner, _)
                | Term::Abs(_, _, inner)
                | Term::TyAbs(_, inner),
            ) => Term::clone(inner),
            // A binder with the id of an outer one must not capture it in the types of Γ.
            (3, _) if let Some(&var) = self.random.pick(&self.type_variables) => {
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
                .random
                .pick(&self.variables)
                .copied()
                .map_or(Term::Primitive(Primitive::Seq), Term::Var),
        }
    }

    /// `Λa. λx:σ. Λb. λy:σ. …` at `∀a. σ → ∀b. σ → σ`, where every `σ` is one node in memory. It
    /// mentions `a`, and `b` may have the same id, so the node does not always mean the same.
    fn sharing_binding(&mut self) -> Binding {
        let [a, b] = [0, self.random.one_of([0, 1])].map(TyVar::anonymous);
        let [x, y] = [1, 2].map(|below| Var { id: UNUSED.id - below, name: None });
        let shared = Type::arrow(Type::Var(a), Type::unit());
        let quantify = |binder: TyVar, result: Type| {
            Type::forall(Specificity::Specified, binder, Type::arrow(shared.clone(), result))
        };
        let abstract_over = |binder: TyVar, var: Var, body: Term| {
            Term::ty_abs(binder, Term::abs(var, shared.clone(), body))
        };
        let body = Term::Var(self.random.one_of([x, y]));
        Binding {
            var: UNUSED,
            ty: quantify(a, quantify(b, shared.clone())),
            term: abstract_over(a, x, abstract_over(b, y, body)),
        }
    }

    fn edit_pattern(&mut self, pattern: &mut Pattern) {
        let scrutinee_types = Vec::new();
        match (self.random.within(0..=7), &mut *pattern) {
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
            // Another constructor over the same fields, or as many as it takes.
            (_, Pattern::Con { con, fields, .. }) => {
                *con = self.constructor();
                fields.truncate(self.data.constructor(*con).fields.len());
            }
            _ => {
                *pattern =
                    Pattern::Con { scrutinee_types, con: self.constructor(), fields: Vec::new() }
            }
        }
    }
}

/// Edits one node of a type. It stops at each with a fixed chance, since a type may be too large to
/// count, and at the root if it has stopped nowhere else.
struct TypeEditor<'e, 'a> {
    editor: &'e mut Editor<'a>,
    is_done: bool,
}

impl types::visit_mut::VisitMut for TypeEditor<'_, '_> {
    fn visit_type(&mut self, ty: &mut Type) {
        if self.is_done {
            return;
        }
        if self.editor.random.within(0..=3) > 0 {
            if let Type::Forall(forall) = ty {
                self.editor.type_variables.push(forall.binder);
            }
            return types::visit_mut::walk_type(self, ty);
        }
        self.edit(ty);
    }
}

impl TypeEditor<'_, '_> {
    fn edit(&mut self, ty: &mut Type) {
        let small = self.editor.small_type();
        let Editor { random, type_variables, .. } = self.editor;
        *ty = match (random.within(0..=7), &*ty) {
            (0..3, Type::Forall(forall)) => {
                Type::forall(Specificity::Inferred, forall.binder, forall.body.clone())
            }
            (3, Type::Forall(forall)) => forall.body.clone(),
            (4, _) => Type::Unknown(Unknown(0)),
            (5, _) => small,
            (6, Type::Arrow(arrow)) => Type::arrow(arrow.to.clone(), arrow.from.clone()),
            _ => Type::Var(random.pick(type_variables).copied().unwrap_or(TyVar::anonymous(0))),
        };
        self.is_done = true;
    }
}
