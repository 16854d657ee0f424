//! Patterns.

use pretty::DocAllocator;

use super::{Doc, INDENT, Printer, parenthesised_if};
use crate::primitive::Literal;
use crate::surface::{Pattern, PatternKind};

/// Each takes fewer forms without parentheses than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum PatternPosition {
    /// In a tuple or a list.
    Item,
    /// Before `=`, `->` or `<-`.
    Whole,
    Operand,
    Argument,
}

impl<'a> Printer<'a> {
    pub(super) fn pattern(&self, pattern: &Pattern, position: PatternPosition) -> Doc<'a> {
        self.deeper(|| match &pattern.node {
            PatternKind::Var(name) => self.prefix_name(*name),
            PatternKind::Wildcard => self.text("_"),
            PatternKind::TypeBinder(Some(name)) => self.text("@").append(self.spelling(*name)),
            PatternKind::TypeBinder(None) => self.text("@_"),
            PatternKind::Constructor { name, type_arguments, fields } => {
                let is_applied = !(type_arguments.is_empty() && fields.is_empty());
                let types = type_arguments.iter().map(|ty| self.type_argument(ty));
                let doc =
                    self.applied(self.prefix_name(name.node), types.chain(self.parameters(fields)));
                parenthesised_if(is_applied && position == PatternPosition::Argument, doc)
            }
            PatternKind::Literal(Literal::Int(value))
                if position <= PatternPosition::Whole && !self.is_phrase =>
            {
                self.arena.as_string(value)
            }
            PatternKind::Literal(literal) => self.literal(*literal),
            PatternKind::Tuple(items) => self.pattern_items(items).parens(),
            PatternKind::List(items) => self.pattern_items(items).brackets(),
            PatternKind::As(name, inner) => {
                let inner = self.pattern(inner, PatternPosition::Argument);
                self.prefix_name(name.node).append("@").append(inner)
            }
            PatternKind::Annotated(inner, ty) => parenthesised_if(
                position > PatternPosition::Item,
                self.annotated(self.pattern(inner, PatternPosition::Whole), ty),
            ),
            PatternKind::Infix(chain) => {
                let operand = |pattern: &Pattern| self.pattern(pattern, PatternPosition::Operand);
                let rest = chain.rest.iter().map(|(operator, pattern)| {
                    self.operator(operator).append(" ").append(operand(pattern))
                });
                let doc = self.applied(operand(&chain.first), rest);
                parenthesised_if(position > PatternPosition::Whole, doc)
            }
        })
    }

    pub(super) fn parameters(&self, patterns: &[Pattern]) -> impl Iterator<Item = Doc<'a>> {
        patterns.iter().map(|pattern| self.pattern(pattern, PatternPosition::Argument))
    }

    /// A pattern may start an item of a block, so its commas cannot go under its bracket.
    fn pattern_items(&self, items: &[Pattern]) -> Doc<'a> {
        let items = items.iter().map(|item| self.pattern(item, PatternPosition::Item));
        self.comma_separated(items)
    }

    pub(super) fn comma_separated(&self, items: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
        self.joined(items, self.text(",").append(self.line())).nest(INDENT).group()
    }
}
