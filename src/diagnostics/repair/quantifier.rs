//! Proposals to bind a type variable, or to bind it elsewhere.

use mplc_spec::error::{TypeError, TypeErrorDetail};
use mplc_syntax::surface::visit::{Visit, walk_type};
use mplc_syntax::surface::{self, TypeKind};
use mplc_syntax::{Name, Span, TyVar, Type};

use super::{Edit, Repair, Site};
use crate::diagnostics::outline::Equation;

/// How many enclosing definitions, and how many argument positions in each, are tried.
const MOST_PLACES: usize = 6;

/// For a type variable that is not in scope.
pub(super) fn bring_into_scope(site: Site, name: Name) -> Vec<Repair> {
    let mut repairs = outer_foralls(site, name);
    for definition in site.outline.definitions_around(site.at).into_iter().take(MOST_PLACES) {
        for position in 0..MOST_PLACES {
            let bind = |equation: &Equation| {
                let previous = position
                    .checked_sub(1)
                    .map_or(Some(equation.name), |index| equation.patterns.get(index).copied())?;
                Some(Edit::insert(site.with_parentheses(previous).end, format!(" @{name}")))
            };
            let edits: Option<Vec<Edit>> = definition.equations.iter().map(bind).collect();
            repairs.extend(
                edits.map(|edits| Repair::new(format!("bind the variable with `@{name}`"), edits)),
            );
        }
    }
    let parameter = |last: Span| {
        Repair::new("make it a parameter of the type", [Edit::insert(last.end, format!(" {name}"))])
    };
    repairs.extend(site.outline.data_parameters_around(site.at).map(parameter));
    repairs
}

/// For a type variable that clashes: it may be a stranger of the same name, or bound too far out.
pub(super) fn rescope(site: Site, error: &TypeError) -> Vec<Repair> {
    let TypeErrorDetail::Unequal { clash, escapee, .. } = &error.detail else { return Vec::new() };
    let rigid = [&clash.0, &clash.1].into_iter().filter_map(|part| match part {
        Type::Var(var) => Some(*var),
        _ => None,
    });
    let mut names: Vec<Name> = rigid.chain(*escapee).filter_map(|var: TyVar| var.name).collect();
    names.dedup();
    names
        .into_iter()
        .flat_map(|name| outer_foralls(site, name).into_iter().chain(inner_foralls(site, name)))
        .collect()
}

fn signatures_around<'a>(site: Site<'a>) -> impl Iterator<Item = &'a surface::Type> {
    let around = site.outline.definitions_around(site.at);
    around.into_iter().take(MOST_PLACES).filter_map(|definition| definition.signature)
}

/// Outermost first, so that the variable reaches as far as it can.
fn outer_foralls(site: Site, name: Name) -> Vec<Repair> {
    let propose = |signature: &surface::Type| {
        let free = free_variables(signature);
        let binders: String = free.iter().map(|name| format!(" {name}")).collect();
        match &signature.node {
            _ if !free.contains(&name) => None,
            TypeKind::Forall(written, _) => {
                let dot = site.source.slice(written.last()?.1.span.to(signature.span)).find('.')?;
                Some(Repair::new(
                    "add it to the `forall`",
                    [Edit::insert(written.last()?.1.span.start + dot as u32, binders)],
                ))
            }
            _ => Some(Repair::new(
                "write the outer `forall`",
                [Edit::insert(signature.span.start, format!("forall{binders}. "))],
            )),
        }
    };
    let mut repairs: Vec<Repair> = signatures_around(site).filter_map(propose).collect();
    repairs.reverse();
    repairs
}

/// Quantifies the variable in the one argument that mentions it.
fn inner_foralls(site: Site, name: Name) -> Vec<Repair> {
    let propose = |mut rest: &surface::Type| {
        while let TypeKind::Arrow(from, to) = &rest.node {
            if free_variables(from).contains(&name) {
                let text = format!("(forall {name}. {})", site.source.slice(from.span));
                let is_alone =
                    !free_variables(to).contains(&name) && matches!(from.node, TypeKind::Arrow(..));
                let title =
                    format!("let the function choose `{name}`, with a `forall` on its argument");
                return is_alone.then(|| {
                    Repair::new(title, [Edit { span: site.with_parentheses(from.span), text }])
                });
            }
            rest = to;
        }
        None
    };
    signatures_around(site).filter_map(propose).collect()
}

/// In order of first occurrence.
fn free_variables(ty: &surface::Type) -> Vec<Name> {
    #[derive(Default)]
    struct Collector {
        bound: Vec<Name>,
        free: Vec<Name>,
    }

    impl Visit<'_> for Collector {
        fn visit_type(&mut self, ty: &surface::Type) {
            let outer = self.bound.len();
            match &ty.node {
                TypeKind::Forall(binders, _) => {
                    self.bound.extend(binders.iter().map(|(_, binder)| binder.node))
                }
                TypeKind::Var(name) if !self.bound.contains(name) && !self.free.contains(name) => {
                    self.free.push(*name)
                }
                _ => {}
            }
            walk_type(self, ty);
            self.bound.truncate(outer);
        }
    }

    let mut collector = Collector::default();
    collector.visit_type(ty);
    collector.free
}
