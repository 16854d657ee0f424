//! Proposals to give the polytype that inference would not guess.

use mplc_spec::error::{TypeError, TypeErrorDetail, TypeErrorKind};
use mplc_spec::print::{Printed, print_type};
use mplc_spec::{Span, Type};

use super::{Edit, Repair, Site};
use crate::diagnostics::TYPE_BYTES;
use crate::diagnostics::outline::Shape;

/// How many heads around the error, and how many of each one's type variables, are tried.
const MOST_PLACES: usize = 3;

pub(super) fn proposals(site: Site, error: &TypeError) -> Vec<Repair> {
    let (
        TypeErrorDetail::Unequal { clash: (Type::Unknown(_), needed) | (needed, _), .. },
        TypeErrorKind::Impredicative,
    ) = (&error.detail, error.kind)
    else {
        return Vec::new();
    };
    let Printed { text, is_cut: false } = print_type(needed, TYPE_BYTES) else { return Vec::new() };
    let heads =
        site.outline.expressions_around(site.at).filter_map(|expression| match &expression.node {
            Shape::Name(_) => Some(expression.span),
            Shape::Application { head, .. } => Some(head.span),
            Shape::Composition(_) | Shape::Other => None,
        });
    let mut repairs: Vec<Repair> = Vec::new();
    for head in
        site.outline.constructor_of_pattern(site.at).into_iter().chain(heads).take(MOST_PLACES)
    {
        for skipped in 0..MOST_PLACES {
            let applied: String = format!(
                "{} {}@({})",
                site.source.slice(head),
                "@_ ".repeat(skipped),
                without_unknowns(&text)
            );
            // A name that is itself an argument needs parentheses.
            let is_argument = |span: Span| span == head && site.with_parentheses(head) == head;
            let needs_parentheses: bool = site.outline.expressions_around(head).take(2).any(|outer| {
                matches!(&outer.node, Shape::Application { arguments, .. } if arguments.iter().copied().any(is_argument))
            });
            let text: String = if needs_parentheses { format!("({applied})") } else { applied };
            repairs.push(Repair::new("give this type argument", [Edit { span: head, text }]));
        }
    }
    repairs
}

/// Writes `_` for each unknown, which prints as `_1`.
fn without_unknowns(ty: &str) -> String {
    let is_word = |character: char| character.is_alphanumeric() || matches!(character, '_' | '\'');
    let blank = |piece: &str| {
        let word: &str = piece.trim_end_matches(|character| !is_word(character));
        let is_unknown: bool =
            word.strip_prefix('_').is_some_and(|number| number.parse::<u32>().is_ok());
        if is_unknown { piece.replacen(word, "_", 1) } else { piece.to_owned() }
    };
    ty.split_inclusive(|character| !is_word(character)).map(blank).collect()
}
