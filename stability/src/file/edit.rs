//! The edits that fit at one site, in one flavour.

use mplc_harness::build;
use mplc_spec::Flavour;
use mplc_syntax::surface::{Argument, Decl, Expr, Pattern, PatternKind, Rhs};
use mplc_syntax::types::Specificity;
use mplc_syntax::{Name, Span, Type};

use super::Similarity;
use super::local_type::{local_type, marker};
use super::site::{Place, Site, at_place};
use super::slice::Slice;
use crate::lab::Lab;
use crate::scope::{Occurrence, Role, Space, Supply, Tree};
use crate::similarity::{self as edit, defines, equation, has_signature, is_signature_of};
use crate::substitute::{Substitution, rename};
use crate::trial::at_instance;
use crate::types::{Parameter, Telescope, free_variables, instance, numargs, other_signatures};
use crate::written::TypeWriter;

pub struct Edit {
    pub similarity: Similarity,
    pub span: Span,
    /// The part that changes, before and after.
    pub parts: [Part; 2],
    /// The whole program, before and after.
    pub programs: [Vec<Decl>; 2],
    /// The top-level variables to compare.
    pub judged: Vec<Name>,
}

pub enum Part {
    Expr(Expr),
    Decls(Vec<Decl>),
}

pub struct Editor<'a> {
    pub lab: Lab<'a>,
    pub slice: &'a Slice,
    pub writer: &'a TypeWriter,
}

impl Editor<'_> {
    pub fn edits(&self, site: Site) -> Vec<Edit> {
        match site {
            Site::Binding(name) => self.of_binding(name),
            Site::Use(name, span) => Vec::from_iter(self.inline_top_level(name, span)),
            Site::Local { place, name } => self.of_local(place, name).unwrap_or_default(),
            Site::Prefix { place, arguments } => {
                Vec::from_iter(self.of_expr(place, Similarity::ExtractLet, |expr| {
                    let x = Supply::avoiding(&expr.occurrences()).fresh(Space::Term);
                    edit::extract_let(expr, arguments, x, self.lab.substitution)
                }))
            }
            Site::Expr { place } => {
                let expand =
                    |expr: &Expr| self.is_function(place).then(|| edit::eta_expand(expr, 1));
                let expanded = self.of_expr(place, Similarity::EtaExpand, expand);
                let reduced = self.of_expr(place, Similarity::EtaReduce, edit::eta_reduce);
                expanded.into_iter().chain(reduced).collect()
            }
        }
    }

    fn edit(&self, similarity: Similarity, span: Span, parts: [Part; 2], own: &[Decl]) -> Edit {
        let programs = [self.slice.program(), self.slice.with(own)];
        Edit { similarity, span, parts, programs, judged: self.slice.names.clone() }
    }

    fn inlining(&self, span: Span, own: &[Decl]) -> Edit {
        self.edit(Similarity::InlineLet, span, changed(&self.slice.own, own), own)
    }

    fn of_expr(
        &self,
        place: usize,
        similarity: Similarity,
        change: impl Fn(&Expr) -> Option<Expr>,
    ) -> Option<Edit> {
        let mut own = self.slice.own.clone();
        let [old, new] = at_place(&mut own, place, |here| {
            let Place::Expr(expr) = here else { return None };
            let new = change(expr)?;
            Some([std::mem::replace(expr, new.clone()), new])
        })?;
        Some(self.edit(similarity, old.span, [old, new].map(Part::Expr), &own))
    }

    fn is_function(&self, place: usize) -> bool {
        let named = |expr: &Expr| {
            edit::extract_let(&build::head(expr.clone()), 0, marker(), Substitution::Head)
        };
        self.of_expr(place, Similarity::ExtractLet, named)
            .and_then(|edit| local_type(&self.lab, &edit.programs[1], self.slice.names[0]))
            .is_some_and(|ty| numargs(&ty) > 0)
    }

    fn inline_top_level(&self, x: Name, span: Span) -> Option<Edit> {
        let e1 = edit::definition(&self.slice.program(), x)?;
        let mut own = self.slice.own.clone();
        self.lab.substitution.apply(&e1, x, &mut own[..])?;
        Some(self.inlining(span, &own))
    }

    fn of_binding(&self, f: Name) -> Vec<Edit> {
        let own = &self.slice.own;
        let ty = self.lab.type_of(&self.slice.program(), f).ok();
        let mut edits = self.uses_of(f).unwrap_or_default();
        for Redeclared { similarity, span, decls, signature } in self.redeclare(own, f, ty) {
            let mut edit = self.edit(similarity, span, changed(own, &decls), &decls);
            if let Some(sigma2) = signature {
                // The two have different types, so they are compared at an instance of both.
                let (rho, used) = (instance(&sigma2, self.lab.flavour.depth), self.unused_name());
                edit.programs =
                    edit.programs.map(|it| at_instance(&it, f, &rho, used, self.writer));
                edit.judged = vec![used];
            }
            edits.push(edit);
        }
        edits
    }

    fn of_local(&self, place: usize, f: Name) -> Option<Vec<Edit>> {
        let mut own = self.slice.own.clone();
        let (block, has_scope) = at_place(&mut own, place, |here| match here {
            Place::Block { block, has_scope } => Some((block.clone(), has_scope)),
            Place::Expr(_) => None,
        })?;
        let mut with = |new: Rhs| {
            at_place(&mut own, place, |here| match here {
                Place::Block { block, .. } => Some(std::mem::replace(block, new.clone())),
                Place::Expr(_) => None,
            });
            own.clone()
        };

        let mut edits = Vec::new();
        let mut ty = None;
        if has_scope {
            if let Some(inlined) = edit::inline_binding(&block, f, self.lab.substitution) {
                edits.push(self.inlining(span_of(&block.wheres, f, defines), &with(inlined)));
            }
            // A signature has no way to name the type variables of the binding around it.
            ty = local_type(
                &self.lab,
                &self.slice.with(&with(mark(&block, f))),
                self.slice.names[0],
            )
            .filter(|ty| free_variables(ty).is_empty());
        }
        for Redeclared { similarity, span, decls, .. } in self.redeclare(&block.wheres, f, ty) {
            let parts = changed(&block.wheres, &decls);
            let own = with(Rhs { body: block.body.clone(), wheres: decls });
            edits.push(self.edit(similarity, span, parts, &own));
        }
        Some(edits)
    }

    /// The similarities that change only the declarations of `f`, which has this type.
    fn redeclare(&self, decls: &[Decl], f: Name, ty: Option<Type>) -> Vec<Redeclared> {
        let mut found = Vec::new();
        let mut add = |similarity, edited: Option<Vec<Decl>>, signature: Option<Type>| {
            let span =
                span_of(decls, f, if signature.is_some() { is_signature_of } else { defines });
            found.extend(edited.map(|decls| Redeclared { similarity, span, decls, signature }));
        };
        add(Similarity::InlinePatterns, edit::inline_patterns(decls, f), None);
        add(Similarity::ExtractPatterns, edit::extract_patterns(decls, f), None);
        add(Similarity::DuplicateEquation, edit::duplicate_equation(decls, f), None);
        add(Similarity::MergeEquations, edit::merge_equations(decls, f), None);
        let sign = |ty: &Type| edit::sign(decls, f, ty, self.writer);
        match ty {
            Some(ty) if has_signature(decls, f) => {
                for other in other_signatures(&ty) {
                    add(Similarity::ChangeSignature, sign(&other), Some(other));
                }
            }
            Some(ty) => add(Similarity::AddSignature, sign(&ty), None),
            None => {}
        }
        found
    }

    /// A file is a `let` whose body is yet to be written, so `f x = e` is already an extraction.
    /// This writes the bodies that could tell `f x` from `e`: those with a type argument.
    fn uses_of(&self, f: Name) -> Option<Vec<Edit>> {
        let (own, program) = (&self.slice.own, self.slice.program());
        let (index, patterns, rhs) = edit::only_equation(own, f)?;
        if has_signature(own, f) || edit::is_recursive(&program, f) {
            return None;
        }
        let parameter = |pattern: &Pattern| match pattern.node {
            PatternKind::Var(x) if x != f => Some(build::var(x)),
            _ => None,
        };
        let parameters: Option<Vec<_>> = patterns.iter().map(parameter).collect();
        let heads = [edit::as_expr(rhs)?, build::call(build::var(f), parameters?)];
        // This flavour instantiates least, so its type shows every place for a type argument.
        let ty = Lab { flavour: Flavour::LAZY_SHALLOW, ..self.lab }.type_of(&program, f).ok()?;

        let used = self.unused_name();
        let mut edits = Vec::new();
        let using = |body| [&program[..], &[equation(used, patterns.to_vec(), body)]].concat();
        for terms in places_for_a_type(&ty).iter().filter_map(|it| it.checked_sub(patterns.len())) {
            let mut spine = vec![Argument::Term(build::undefined()); terms];
            spine.push(build::type_argument(build::unit_type()));
            let uses = heads.clone().map(|head| build::apply(head, spine.clone()));
            edits.push(Edit {
                similarity: Similarity::UseName,
                span: own[index].span,
                programs: uses.clone().map(using),
                parts: uses.map(Part::Expr),
                judged: vec![used],
            });
        }
        Some(edits)
    }

    fn unused_name(&self) -> Name {
        Supply::avoiding(&self.slice.program().occurrences()).fresh(Space::Term)
    }
}

struct Redeclared {
    similarity: Similarity,
    span: Span,
    decls: Vec<Decl>,
    /// The one that replaces another.
    signature: Option<Type>,
}

/// The numbers of term arguments after which a specified quantifier comes next.
fn places_for_a_type(ty: &Type) -> Vec<usize> {
    let mut terms = 0;
    let mut places = Vec::new();
    for parameter in Telescope::of(ty, |binder| binder).parameters {
        match parameter {
            Parameter::Term(_) => terms += 1,
            Parameter::Type(Specificity::Specified, _) => places.push(terms),
            Parameter::Type(Specificity::Inferred, _) => {}
        }
    }
    places.dedup();
    places
}

/// The block with its variable `f` renamed to the [`marker`].
fn mark(block: &Rhs, f: Name) -> Rhs {
    let (mut scope, mut wheres) = edit::split_block(block);
    let choose = |it: Occurrence| {
        ((*it.name, it.space) == (f, Space::Term) && it.role != Role::Bound).then(marker)
    };
    rename(&mut scope, choose);
    rename(&mut wheres[..], choose);
    Rhs { wheres, ..scope }
}

/// The span of the first declaration that passes the test for `f`.
fn span_of(decls: &[Decl], f: Name, test: fn(&Decl, Name) -> bool) -> Span {
    decls.iter().find(|decl| test(decl, f)).map_or(Span::NOWHERE, |decl| decl.span)
}

/// The declarations between the common start and the common end of two lists.
fn changed(before: &[Decl], after: &[Decl]) -> [Part; 2] {
    let start = before.iter().zip(after).take_while(|(old, new)| old == new).count();
    let rests = [&before[start..], &after[start..]];
    let pairs = rests[0].iter().rev().zip(rests[1].iter().rev());
    let end = pairs.take_while(|(old, new)| old == new).count();
    rests.map(|rest| Part::Decls(rest[..rest.len() - end].to_vec()))
}
