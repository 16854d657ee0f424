//! From the generator's types to source syntax, with the names in scope.

use std::rc::Rc;

use mplc_syntax::Name;
use mplc_syntax::surface::visit::{self, Visit};
use mplc_syntax::surface::{Ident, Type, TypeKind};
use mplc_syntax::types::Specificity;

use super::Dialect;
use super::scope::TYPE_BINDERS;
use super::state::Generator;
use super::ty::{Former, Matcher, Ty};
use crate::build::node;

/// What to do at a variable that has no name.
#[derive(Clone, Copy, PartialEq)]
pub enum Nameless {
    Fail,
    Wildcard,
}

/// A written signature or annotation.
pub struct Signature {
    pub written: Type,
    /// The names of its written outer `forall`, which scope over the body.
    pub binders: Vec<Name>,
}

impl Generator {
    pub fn write(&mut self, ty: &Ty, nameless: Nameless) -> Option<Type> {
        self.detail(|this| this.write_part(ty, nameless))
    }

    fn write_part(&mut self, ty: &Ty, nameless: Nameless) -> Option<Type> {
        if let Some(name) = self.scope.name_of(ty)
            && (matches!(ty, Ty::Var(_)) || self.choices.percent(70))
        {
            return Some(node(TypeKind::Var(name)));
        }
        if let Some(written) = self.write_as_synonym(ty, nameless) {
            return Some(written);
        }
        Some(node(match ty {
            Ty::Var(_) if nameless == Nameless::Wildcard => TypeKind::Wildcard,
            Ty::Var(_) => return None,
            Ty::Con(former, arguments) => {
                let arguments =
                    arguments.iter().map(|argument| self.write_part(argument, nameless));
                let mut arguments: Vec<Type> = arguments.collect::<Option<_>>()?;
                match former {
                    Former::Int => TypeKind::Con(node(Name::new("Int")), Box::new([])),
                    Former::Char => TypeKind::Con(node(Name::new("Char")), Box::new([])),
                    Former::List => TypeKind::List(Box::new(arguments.pop()?)),
                    Former::Tuple => TypeKind::Tuple(arguments.into()),
                    Former::Declared(name) => TypeKind::Con(node(*name), arguments.into()),
                }
            }
            Ty::Arrow(from, to) => {
                let from = self.write_part(from, nameless)?;
                TypeKind::Arrow(Box::new(from), Box::new(self.write_part(to, nameless)?))
            }
            Ty::Forall(..) => self.scoped(|this| this.write_quantifiers(ty, nameless))?,
        }))
    }

    /// For a type that was drawn over the names in scope.
    pub fn write_named(&mut self, ty: &Ty) -> Type {
        self.write(ty, Nameless::Fail).expect("its variables have names")
    }

    fn write_quantifiers(&mut self, mut ty: &Ty, nameless: Nameless) -> Option<TypeKind> {
        let mut binders: Vec<(Specificity, Ident)> = Vec::new();
        while let Ty::Forall(specificity, binder, body) = ty {
            let captures = |name: Name| match self.scope.meaning_of(name) {
                Some(Ty::Var(variable)) => body.mentions(*variable),
                _ => false,
            };
            let name: Name = TYPE_BINDERS.draw(&mut self.choices, |name| {
                captures(name) || binders.iter().any(|(_, other)| other.node == name)
            });
            self.scope.name_type(name, Ty::Var(*binder));
            binders.push((*specificity, node(name)));
            ty = body;
            // Sometimes `forall a. forall b.`. GHC refuses a brace in the second.
            if self.beyond_ghc(10) {
                break;
            }
        }
        Some(TypeKind::Forall(binders.into(), Box::new(self.write_part(ty, nameless)?)))
    }

    fn write_as_synonym(&mut self, ty: &Ty, nameless: Nameless) -> Option<Type> {
        if self.synonyms.is_empty() {
            return None;
        }
        let synonym = Rc::clone(self.choices.pick(&self.synonyms)?);
        let mut matcher = Matcher::new(synonym.parameters.iter().copied());
        if !matcher.matches(&synonym.body, ty) || self.choices.percent(25) {
            return None;
        }
        let arguments = synonym.parameters.iter().map(|&parameter| {
            let argument = matcher.solution(parameter).filter(|it| it.is_mono() && *it != ty)?;
            self.write_part(argument, nameless)
        });
        Some(node(TypeKind::Con(node(synonym.name), arguments.collect::<Option<_>>()?)))
    }

    /// Leaves out the outer `forall` at times, where implicit quantification gives the same type.
    pub fn write_signature(&mut self, ty: &Ty) -> Option<Signature> {
        let written = self.write(ty, Nameless::Fail)?;
        let TypeKind::Forall(binders, body) = &written.node else {
            return Some(Signature { written, binders: Vec::new() });
        };
        let names: Vec<Name> = binders.iter().map(|(_, binder)| binder.node).collect();
        let may_omit = self.unbound_names(body) == names
            && binders.iter().all(|(specificity, _)| *specificity == Specificity::Specified)
            && !matches!(body.node, TypeKind::Forall(..));
        Some(if may_omit && self.choices.percent(40) {
            Signature { written: (**body).clone(), binders: Vec::new() }
        } else if self.choices.percent(4) && self.dialect == Dialect::Haskell {
            // In parentheses it is not the outer one.
            Signature { written: node(TypeKind::Tuple(Box::new([written]))), binders: Vec::new() }
        } else {
            Signature { written, binders: names }
        })
    }

    /// The variables that are not in scope, in order of first occurrence.
    pub fn unbound_names(&self, ty: &Type) -> Vec<Name> {
        let mut free = FreeNames::default();
        free.visit_type(ty);
        free.found.retain(|&name| !self.scope.has_type_name(name));
        free.found
    }
}

#[derive(Default)]
struct FreeNames {
    bound: Vec<Name>,
    found: Vec<Name>,
}

impl Visit<'_> for FreeNames {
    fn visit_type(&mut self, ty: &Type) {
        let outer = self.bound.len();
        match &ty.node {
            TypeKind::Var(name) if !self.bound.contains(name) && !self.found.contains(name) => {
                self.found.push(*name)
            }
            TypeKind::Forall(binders, _) => {
                self.bound.extend(binders.iter().map(|(_, it)| it.node))
            }
            _ => {}
        }
        visit::walk_type(self, ty);
        self.bound.truncate(outer);
    }
}
