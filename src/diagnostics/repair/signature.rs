//! Proposals to write a type down.

use mplc_spec::error::{TypeError, TypeErrorDetail, TypeErrorKind};
use mplc_syntax::print::{Printed, print_type};
use mplc_syntax::surface::Ident;
use mplc_syntax::{Span, Type};

use super::{Edit, Repair, Site};
use crate::diagnostics::TYPE_BYTES;
use crate::diagnostics::flavours::OtherFlavours;
use crate::diagnostics::outline::{Binder, Definition, Outline};
use crate::unit::prefix_form;

/// How many definitions near the error are tried with another flavour's type.
const MOST_DEFINITIONS: usize = 6;

/// A signature for a definition that has none, with the type's variables made specified.
pub(super) fn add(site: Site, definition: &Definition, ty: &Type) -> Option<Repair> {
    let first = definition.equations.first().filter(|_| definition.signature.is_none())?.span;
    let Printed { text, is_cut: false } = print_type(ty, TYPE_BYTES) else { return None };
    let before =
        site.source.slice(Span { start: site.source.lines_around(first).start, end: first.start });
    let indent: String =
        before.chars().map(|character| if character == '\t' { '\t' } else { ' ' }).collect();
    let separator = if before.trim_end().ends_with(['{', ';']) {
        "; ".to_owned()
    } else {
        format!("\n{indent}")
    };
    let signature =
        format!("{} :: {}{separator}", prefix_form(definition.name), text.replace(['{', '}'], ""));
    Some(Repair::new("add this signature", [Edit::insert(first.start, signature)]))
}

/// For a refused type argument: make the head's variables specified.
pub(super) fn specify_head(site: Site, error: &TypeError) -> Option<Repair> {
    let inferred = match (&error.detail, error.kind) {
        (TypeErrorDetail::Argument { remaining, .. }, TypeErrorKind::UnexpectedTypeArgument) => {
            remaining
        }
        (TypeErrorDetail::Binder { expected }, TypeErrorKind::UnexpectedTypeBinder) => expected,
        _ => return None,
    };
    if let Type::Forall(forall) = inferred
        && let Some(written) = site.outline.forall_at(forall.binder.site)
        && let Some((binders, _)) = site.source.slice(written).split_once('.')
    {
        let span = Span { start: written.start, end: written.start + binders.len() as u32 };
        return Some(Repair::new(
            "drop the braces",
            [Edit { span, text: binders.replace(['{', '}'], "") }],
        ));
    }
    let (TypeErrorDetail::Argument { head, .. }, Ident { node, span }) =
        (&error.detail, site.outline.head_at(site.at)?)
    else {
        return None;
    };
    let Binder::Definition(definition) = site.outline.binder(node, span)? else { return None };
    add(site, definition, head)
}

/// The definitions that a signature might help: those without one that are used near an error, and
/// the binding at fault.
pub fn candidates<'a>(outline: &'a Outline, at: Span) -> Vec<&'a Definition<'a>> {
    let Some(&outermost) = outline.definitions_around(at).last() else { return Vec::new() };
    let areas = [at].into_iter().chain(outermost.equations.iter().map(|equation| equation.span));
    let mut names = Vec::new();
    for used in areas.flat_map(|area| outline.names_within(area)).take(8 * MOST_DEFINITIONS) {
        if !names.contains(&used.node) {
            names.push(used.node);
        }
    }
    let used = names.into_iter().filter_map(|name| match outline.binder(name, at)? {
        Binder::Definition(definition) if definition.signature.is_none() => Some(definition),
        _ => None,
    });
    used.take(MOST_DEFINITIONS).chain([outermost]).collect()
}

/// Gives the [`candidates`] the types that other flavours infer for them.
pub(super) fn borrow_from_flavours(site: Site, others: &OtherFlavours) -> Vec<Repair> {
    let mut repairs = Vec::new();
    for definition in candidates(site.outline, site.at) {
        repairs.extend(others.types(definition.name).filter_map(|ty| add(site, definition, ty)));
    }
    repairs
}

/// For a parameter that is used where a polymorphic value is needed: give it that written type.
pub(super) fn annotate_parameter(site: Site, error: &TypeError) -> Option<Repair> {
    let TypeErrorDetail::Unequal { escapee: Some(escapee), .. } = error.detail else { return None };
    let written = site.source.slice(site.outline.forall_at(escapee.site)?);
    let Ident { node: name, span } = site.outline.head_at(site.at)?;
    let Binder::Parameter(binder) = site.outline.binder(name, span)? else { return None };
    let text =
        format!("({name} :: {})", written.split_whitespace().collect::<Vec<&str>>().join(" "));
    Some(Repair::new(format!("say that `{name}` is polymorphic"), [Edit { span: binder, text }]))
}
