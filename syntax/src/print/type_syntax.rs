//! How a type is written on a [`Page`].

use super::page::{Full, Page, Written};
use super::spelling::Family;
use crate::data::TyCon;
use crate::types::{Forall, Specificity};
use crate::{TyVar, Type};

const TYPE_VARIABLES: Family = Family::Letters("abcdefghijklmnopqrstuvwxyz");

/// Where a type stands, from the place that takes any to the one that takes only an atom.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum TypePlace {
    Anywhere,
    BeforeArrow,
    Argument,
}

impl Page {
    #[inline]
    pub fn ty(&mut self, ty: &Type, place: TypePlace) -> Written {
        self.check_room()?;
        let Type::Var(var) = ty else { return self.compound_type(ty, place) };
        self.mention_type_variable(var);
        Ok(())
    }

    fn mention_type_variable(&mut self, &TyVar { id, name, .. }: &TyVar) {
        let names = &mut self.type_variables;
        let slot = names.find(id).unwrap_or_else(|| names.declare_free(id, name, TYPE_VARIABLES));
        names.mention(slot);
        self.type_variable(slot);
    }

    fn compound_type(&mut self, ty: &Type, place: TypePlace) -> Written {
        match ty {
            Type::Unknown(unknown) => {
                let slot = self.type_variables.unknown(unknown.0);
                self.type_variable(slot);
            }
            Type::Con(TyCon::List, element) => self.bracketed_types("[", element, "]")?,
            Type::Con(TyCon::Tuple(_), components) => self.bracketed_types("(", components, ")")?,
            Type::Con(con, arguments) if arguments.is_empty() => self.type_constructor(*con),
            Type::Con(con, arguments) if place < TypePlace::Argument => {
                self.open(2);
                self.type_constructor(*con);
                for argument in arguments.iter() {
                    self.line();
                    self.ty(argument, TypePlace::Argument)?;
                }
                self.close(2);
            }
            Type::Arrow(_) | Type::Forall(_) if place == TypePlace::Anywhere => self.spine(ty)?,
            _ => self.bracketed_types("(", std::slice::from_ref(ty), ")")?,
        }
        Ok(())
    }

    /// Writes a binder and brings it into scope.
    pub fn bind_type_variable(&mut self, var: TyVar) {
        let slot = self.type_variables.declare(var.id, var.name, TYPE_VARIABLES);
        self.type_variables.enter(slot);
        self.type_variable(slot);
    }

    #[inline(always)]
    fn bracketed_types(
        &mut self,
        left: &'static str,
        types: &[Type],
        right: &'static str,
    ) -> Written {
        self.text(left);
        self.open(1);
        for (index, ty) in types.iter().enumerate() {
            if index > 0 {
                self.text(",");
                self.line();
            }
            self.ty(ty, TypePlace::Anywhere)?;
        }
        self.close(1);
        self.text(right);
        Ok(())
    }

    /// Quantifiers and arrows, which break before each arrow. The outermost quantifier takes a line
    /// of its own first, in case the rest then fits.
    fn spine(&mut self, mut ty: &Type) -> Written {
        let depth = self.type_variables.depth();
        self.open(0);
        if let Type::Forall(forall) = ty {
            ty = self.quantifier(forall)?;
            self.line();
        }
        self.open(0);
        let mut hang = 0;
        loop {
            self.indent(hang);
            let rest = match ty {
                Type::Forall(forall) => Some(self.quantifier(forall)?),
                Type::Arrow(arrow) => {
                    self.ty(&arrow.from, TypePlace::BeforeArrow)?;
                    Some(&arrow.to)
                }
                _ => {
                    self.ty(ty, TypePlace::Anywhere)?;
                    None
                }
            };
            let Some(rest) = rest else { break };
            if let Type::Arrow(_) = ty {
                self.dedent(hang);
                self.line();
                self.symbol("→ ", "-> ");
                hang = if self.is_unicode { 2 } else { 3 };
            } else {
                self.line();
                self.dedent(hang);
            }
            ty = rest;
        }
        self.close(hang);
        self.close(0);
        self.type_variables.leave_to(depth);
        Ok(())
    }

    /// Writes adjacent quantifiers as one, and gives what is under them.
    fn quantifier<'t>(&mut self, mut forall: &'t Forall) -> Result<&'t Type, Full> {
        let depth = self.type_variables.depth();
        self.symbol("∀", "forall ");
        loop {
            if forall.specificity == Specificity::Inferred {
                self.text("{");
                self.bind_type_variable(forall.binder);
                self.text("}");
            } else {
                self.bind_type_variable(forall.binder);
            }
            let Type::Forall(inner) = &forall.body else { break };
            self.check_room()?;
            self.soft_line(2);
            forall = inner;
        }
        // One written `forall` may not bind a name twice.
        self.type_variables.keep_distinct(depth);
        self.text(".");
        Ok(&forall.body)
    }

    /// A space, or a new line if what follows it does not fit.
    #[inline]
    pub fn soft_line(&mut self, indent: usize) {
        self.open(indent);
        self.line();
        self.close(indent);
    }
}
