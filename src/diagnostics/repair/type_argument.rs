//! Proposals to give the polytype that inference would not guess.

use mplc_syntax::{Name, Span, Spanned};

use super::{Edit, Repair, Site};
use crate::diagnostics::outline::Shape;
use crate::unit::prefix_form;

/// How many heads around the error, and how many of each one's type variables, are tried.
const MOST_PLACES: usize = 3;

pub(super) fn proposals(site: Site, polytype: &str) -> Vec<Repair> {
    let mut repairs = Vec::new();
    for skipped in 0..MOST_PLACES {
        let types = format!(" {}@({polytype})", "@_ ".repeat(skipped));
        let in_pattern = site
            .outline
            .constructor_of_pattern(site.at)
            .map(|constructor| Edit::insert(constructor.end, &types));
        let in_terms = site
            .outline
            .expressions_around(site.at)
            .filter_map(|expression| apply(site, expression, &types));
        let edits = in_pattern.into_iter().chain(in_terms).take(MOST_PLACES);
        repairs.extend(edits.map(|edit| Repair::new("give this type argument", [edit])));
    }
    repairs
}

fn apply(site: Site, expression: &Spanned<Shape>, types: &str) -> Option<Edit> {
    let span = expression.span;
    match &expression.node {
        Shape::Application { head: Spanned { span: operator, node: Some(name) }, arguments }
            if arguments[0].start < operator.start =>
        {
            Some(Edit { span, text: in_prefix_form(site, *name, types, arguments) })
        }
        Shape::Application { head, .. } => Some(Edit::insert(head.span.end, types)),
        Shape::Name(_) if is_bare_argument(site, span) => {
            Some(Edit { span, text: format!("({}{types})", site.source.slice(span)) })
        }
        Shape::Name(_) => Some(Edit::insert(span.end, types)),
        Shape::Composition(_) | Shape::Other => None,
    }
}

/// An operator takes a type argument only in front of its operands.
fn in_prefix_form(site: Site, operator: Name, types: &str, operands: &[Span]) -> String {
    let operand = |span: &Span| match site.source.slice(*span) {
        atom if !atom.contains(char::is_whitespace) => format!(" {atom}"),
        text => format!(" ({text})"),
    };
    format!("{}{types}{}", prefix_form(operator), operands.iter().map(operand).collect::<String>())
}

fn is_bare_argument(site: Site, span: Span) -> bool {
    let takes_it = |outer: &Spanned<Shape>| matches!(&outer.node, Shape::Application { arguments, .. } if arguments.contains(&span));
    site.with_parentheses(span) == span
        && site.outline.expressions_around(span).take(2).any(takes_it)
}
