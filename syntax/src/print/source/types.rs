//! Types as written.

use super::{Doc, INDENT, Printer, parenthesised_if};
use crate::surface::{Ident, Type, TypeKind};
use crate::types::Specificity;

/// Each takes fewer forms without parentheses than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum TypePosition {
    Anywhere,
    Operand,
    Argument,
}

impl<'a> Printer<'a> {
    pub(super) fn ty(&self, ty: &Type, position: TypePosition) -> Doc<'a> {
        self.deeper(|| match &ty.node {
            TypeKind::Var(name) => self.spelling(*name),
            TypeKind::Wildcard => self.text("_"),
            TypeKind::Con(name, arguments) if arguments.is_empty() => self.spelling(name.node),
            TypeKind::Con(name, arguments) => parenthesised_if(
                position == TypePosition::Argument,
                self.applied_to_types(self.spelling(name.node), arguments),
            ),
            TypeKind::Arrow(..) | TypeKind::Forall(..) if position == TypePosition::Anywhere => {
                self.arrows(ty)
            }
            TypeKind::Arrow(..) | TypeKind::Forall(..) => self.arrows(ty).nest(INDENT).parens(),
            TypeKind::Tuple(items) if items.is_empty() => self.text("()"),
            TypeKind::Tuple(items) => self
                .bracketed(("(", ")"), items.iter().map(|ty| self.ty(ty, TypePosition::Anywhere))),
            TypeKind::List(item) => self.ty(item, TypePosition::Anywhere).nest(INDENT).brackets(),
        })
    }

    pub(super) fn applied_to_types(&self, head: Doc<'a>, arguments: &[Type]) -> Doc<'a> {
        self.applied(head, arguments.iter().map(|ty| self.ty(ty, TypePosition::Argument)))
    }

    pub(super) fn type_argument(&self, ty: &Type) -> Doc<'a> {
        self.text("@").append(self.ty(ty, TypePosition::Argument))
    }

    /// `subject :: ty`.
    pub(super) fn annotated(&self, subject: Doc<'a>, ty: &Type) -> Doc<'a> {
        let ty = self.ty(ty, TypePosition::Anywhere);
        subject.append(" ::").append(self.line().append(ty).nest(INDENT).group())
    }

    /// The quantifiers and arrows down the right of a type, one a line if need be.
    fn arrows(&self, mut ty: &Type) -> Doc<'a> {
        let mut doc = self.text("");
        loop {
            let (part, rest) = match &ty.node {
                TypeKind::Arrow(argument, result) => {
                    (self.ty(argument, TypePosition::Operand).append(" ->"), result)
                }
                TypeKind::Forall(binders, body) => (self.quantifier(binders), body),
                _ => return doc.append(self.ty(ty, TypePosition::Operand)).group(),
            };
            doc = doc.append(part).append(self.line());
            ty = rest;
        }
    }

    fn quantifier(&self, binders: &[(Specificity, Ident)]) -> Doc<'a> {
        let binders = binders.iter().map(|(specificity, name)| match specificity {
            Specificity::Specified => self.spelling(name.node),
            Specificity::Inferred => self.spelling(name.node).braces(),
        });
        self.applied(self.text("forall"), binders).append(".")
    }
}
