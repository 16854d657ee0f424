//! The edits that fit at one site, in one flavour.

use mplc_harness::build;
use mplc_spec::Flavour;
use mplc_syntax::surface::{Argument, Decl, Expr, Pattern, PatternKind, Rhs};
use mplc_syntax::types::Specificity;
use mplc_syntax::{Name, Span, Type};

use super::Similarity;
use super::local_type::{local_type, marker};
use super::site::{Place, Site, each_place};
use super::slice::Slice;
use crate::lab::Lab;
use crate::scope::{Space, Supply, Tree};
use crate::similarity::{self as edit, defines, equation, has_signature, signs};
use crate::substitute::Substitution;
use crate::trial::at_instance;
use crate::types::{Parameter, Telescope, free_variables, instance, numargs, other_signatures};
use crate::written::Writer;

pub(super) struct Edit {
    pub similarity: Similarity,
    pub span: Span,
    /// The part that changes, before and after.
    pub parts: [Part; 2],
    /// The whole program, before and after.
    pub programs: [Vec<Decl>; 2],
    /// The top-level variables to compare.
    pub judged: Vec<Name>,
}

#[derive(Clone)]
pub(super) enum Part {
    Expr(Expr),
    Decls(Vec<Decl>),
}

pub(super) struct Editor<'a> {
    pub lab: Lab<'a>,
    pub slice: &'a Slice,
    pub writer: &'a Writer,
}

impl Editor<'_> {
    pub fn edits(&self, site: Site) -> Vec<Edit> {
        match site {
            Site::Binding(name) => self.of_binding(name),
            Site::Use(name, span) => Vec::from_iter(self.inline_top_level(name, span)),
            Site::Local { place, name } => self.of_local(place, name),
            Site::Prefix { place, arguments } => {
                Vec::from_iter(self.of_expr(place, Similarity::ExtractLet, |expr| {
                    let x = Supply::default().avoiding(expr).fresh(Space::Term);
                    edit::extract_let(expr, arguments, x, self.lab.substitution)
                }))
            }
            Site::Expr { place } => {
                let expanded = self
                    .is_function(place)
                    .then(|| {
                        self.of_expr(place, Similarity::EtaExpand, |expr| {
                            Some(edit::eta_expand(expr, 1))
                        })
                    })
                    .flatten();
                expanded
                    .into_iter()
                    .chain(self.of_expr(place, Similarity::EtaReduce, edit::eta_reduce))
                    .collect()
            }
        }
    }

    fn edit(&self, similarity: Similarity, span: Span, parts: [Part; 2], own: &[Decl]) -> Edit {
        let programs = [self.slice.with(&self.slice.own), self.slice.with(own)];
        Edit { similarity, span, parts, programs, judged: self.slice.names.clone() }
    }

    fn of_expr(
        &self,
        place: usize,
        similarity: Similarity,
        change: impl Fn(&Expr) -> Option<Expr>,
    ) -> Option<Edit> {
        let mut own = self.slice.own.clone();
        let mut found = None;
        each_place(&mut own, |index, here| {
            if index == place
                && let Place::Expr(expr) = here
                && let Some(new) = change(expr)
            {
                found = Some((expr.span, [Part::Expr(expr.clone()), Part::Expr(new.clone())]));
                *expr = new;
            }
        });
        found.map(|(span, parts)| self.edit(similarity, span, parts, &own))
    }

    fn is_function(&self, place: usize) -> bool {
        let named = |expr: &Expr| {
            let head = build::head(expr.clone());
            edit::extract_let(&head, 0, marker(), Substitution::Head)
        };
        self.of_expr(place, Similarity::ExtractLet, named)
            .and_then(|edit| local_type(&self.lab, &edit.programs[1], self.slice.names[0]))
            .is_some_and(|ty| numargs(&ty) > 0)
    }

    fn inline_top_level(&self, x: Name, span: Span) -> Option<Edit> {
        let e1 = edit::definition(&self.slice.with(&self.slice.own), x)?;
        let own = self.lab.substitution.apply(&e1, x, self.slice.own.clone())?;
        Some(self.edit(Similarity::InlineLet, span, changed(&self.slice.own, &own), &own))
    }

    fn of_binding(&self, f: Name) -> Vec<Edit> {
        let own = &self.slice.own;
        let ty = self.lab.type_of(&self.slice.with(own), f).ok();
        let mut edits = self.uses_of(f).unwrap_or_default();
        for Redeclared { similarity, span, decls, signature } in self.redeclare(own, f, ty) {
            let mut edit = self.edit(similarity, span, changed(own, &decls), &decls);
            if let Some(sigma2) = signature {
                // The two have different types, so they are compared at an instance of both.
                let (rho, used) = (instance(&sigma2, self.lab.flavour.depth), self.unused_name());
                edit.programs =
                    edit.programs.map(|each| at_instance(&each, f, &rho, used, self.writer));
                edit.judged = vec![used];
            }
            edits.push(edit);
        }
        edits
    }

    fn of_local(&self, place: usize, f: Name) -> Vec<Edit> {
        let mut found = None;
        each_place(&mut self.slice.own.clone(), |index, here| {
            if index == place
                && let Place::Block { block, has_scope } = here
            {
                found = Some((block.clone(), has_scope));
            }
        });
        let Some((block, has_scope)) = found else { return Vec::new() };
        let with = |new: Rhs| {
            let mut own = self.slice.own.clone();
            each_place(&mut own, |index, here| {
                if index == place
                    && let Place::Block { block, .. } = here
                {
                    *block = new.clone();
                }
            });
            own
        };

        let mut edits = Vec::new();
        let mut ty = None;
        if has_scope {
            if let Some(inlined) = edit::inline_binding(&block, f, self.lab.substitution) {
                let own = with(inlined);
                let span = span_of(&block.wheres, |decl| defines(decl, f));
                edits.push(self.edit(
                    Similarity::InlineLet,
                    span,
                    changed(&self.slice.own, &own),
                    &own,
                ));
            }
            let mut marked = block.clone();
            marked.body.rename(f, marker());
            marked.wheres.rename(f, marker());
            // A signature has no way to name the type variables of the binding around it.
            ty = local_type(&self.lab, &self.slice.with(&with(marked)), self.slice.names[0])
                .filter(|ty| free_variables(ty).is_empty());
        }
        for Redeclared { similarity, span, decls, .. } in self.redeclare(&block.wheres, f, ty) {
            let parts = changed(&block.wheres, &decls);
            edits.push(self.edit(
                similarity,
                span,
                parts,
                &with(Rhs { body: block.body.clone(), wheres: decls }),
            ));
        }
        edits
    }

    /// The similarities that change only the declarations of `f`, which has this type.
    fn redeclare(&self, decls: &[Decl], f: Name, ty: Option<Type>) -> Vec<Redeclared> {
        let span = span_of(decls, |decl| defines(decl, f));
        let mut edited = vec![
            (Similarity::InlinePatterns, edit::inline_patterns(decls, f)),
            (Similarity::ExtractPatterns, edit::extract_patterns(decls, f)),
            (Similarity::DuplicateEquation, edit::duplicate_equation(decls, f)),
            (Similarity::MergeEquations, edit::merge_equations(decls, f)),
        ];
        let mut others = Vec::new();
        match ty {
            Some(ty) if has_signature(decls, f) => others = other_signatures(&ty),
            Some(ty) => {
                edited.push((Similarity::AddSignature, edit::sign(decls, f, &ty, self.writer)))
            }
            None => {}
        }
        let resigned = others.into_iter().filter_map(|ty| {
            Some(Redeclared {
                similarity: Similarity::ChangeSignature,
                span: span_of(decls, |decl| signs(decl, f)),
                decls: edit::sign(decls, f, &ty, self.writer)?,
                signature: Some(ty),
            })
        });
        (edited.into_iter())
            .filter_map(|(similarity, decls)| {
                Some(Redeclared { similarity, span, decls: decls?, signature: None })
            })
            .chain(resigned)
            .collect()
    }

    /// A file is a `let` whose body is yet to be written, so `f x = e` is already an extraction.
    /// This writes the bodies that could tell `f x` from `e`: those with a type argument.
    fn uses_of(&self, f: Name) -> Option<Vec<Edit>> {
        let (own, program) = (&self.slice.own, self.slice.with(&self.slice.own));
        let (index, patterns, rhs) = edit::only_equation(own, f)?;
        if has_signature(own, f) || edit::is_recursive(&program, f) {
            return None;
        }
        let parameter = |pattern: &Pattern| match pattern.node {
            PatternKind::Var(x) if x != f => Some(build::var(x)),
            _ => None,
        };
        let call = build::call(
            build::var(f),
            patterns.iter().map(parameter).collect::<Option<Vec<Expr>>>()?,
        );
        let heads = [edit::as_expr(rhs)?, call];
        // This flavour instantiates least, so its type shows every place for a type argument.
        let ty = Lab { flavour: Flavour::LAZY_SHALLOW, ..self.lab }.type_of(&program, f).ok()?;

        let used = self.unused_name();
        let mut edits = Vec::new();
        for terms in
            places_for_a_type(&ty).into_iter().filter_map(|terms| terms.checked_sub(patterns.len()))
        {
            let mut spine = vec![Argument::Term(build::undefined()); terms];
            spine.push(build::type_argument(build::unit_type()));
            let uses = heads.clone().map(|head| build::apply(head, spine.clone()));
            edits.push(Edit {
                similarity: Similarity::UseName,
                span: own[index].span,
                programs: uses.clone().map(|body| {
                    [&program[..], &[equation(used, patterns.to_vec(), body)]].concat()
                }),
                parts: uses.map(Part::Expr),
                judged: vec![used],
            });
        }
        Some(edits)
    }

    fn unused_name(&self) -> Name {
        Supply::default().avoiding(&self.slice.with(&self.slice.own)).fresh(Space::Term)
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

fn span_of(decls: &[Decl], test: impl Fn(&Decl) -> bool) -> Span {
    decls.iter().find(|decl| test(decl)).map_or(Span::NOWHERE, |decl| decl.span)
}

/// The declarations between the common start and the common end of two lists.
fn changed(before: &[Decl], after: &[Decl]) -> [Part; 2] {
    let start = before.iter().zip(after).take_while(|(old, new)| old == new).count();
    let rests = [&before[start..], &after[start..]];
    let pairs = rests[0].iter().rev().zip(rests[1].iter().rev());
    let end = pairs.take_while(|(old, new)| old == new).count();
    rests.map(|rest| Part::Decls(rest[..rest.len() - end].to_vec()))
}
