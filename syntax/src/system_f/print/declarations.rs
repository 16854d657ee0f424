//! Top-level definitions and data declarations. Outside a group, `line` always starts a new one.

use super::Printer;
use super::names::Position;
use crate::Type;
use crate::data::{Constructor, DataType};
use crate::print::document::{Writer, Written};
use crate::print::types::TypePlace;
use crate::surface::{Associativity, Fixity};
use crate::system_f::Term;

impl Printer<'_, '_> {
    /// `rec f, g`, unless there are no names.
    pub(super) fn recursive_heading(&mut self, names: &[&'static str]) {
        let Some((first, rest)) = names.split_first() else { return };
        self.out.text("rec ");
        self.name(false, first, Position::Prefix);
        for name in rest {
            self.out.text(",");
            self.soft_line(4);
            self.name(false, name, Position::Prefix);
        }
        self.out.line();
    }

    pub(super) fn definition(&mut self, name: &'static str, ty: &Type, term: &Term) -> Written {
        self.variables.avoid(name);
        self.name(false, name, Position::Prefix);
        self.annotation(ty, 2)?;
        self.out.line();
        self.group(2, |this| {
            this.name(false, name, Position::Prefix);
            this.out.text(" =");
            this.hanging(term)
        })
    }

    pub(super) fn data_declaration(&mut self, declared: &DataType) -> Written {
        let data = self.file.data;
        let constructors = || declared.constructors.iter().map(|con| data.constructor(*con));
        let is_newtype = constructors().any(|constructor| constructor.is_newtype);
        self.group(2, |this| {
            this.out.text(if is_newtype { "newtype " } else { "data " });
            this.ty(&Type::con(declared.con, []), TypePlace::Anywhere)?;
            for parameter in &declared.parameters {
                this.soft_line(2);
                this.bind_type_variable(parameter);
            }
            this.types.variables.keep_distinct(0);
            constructors().enumerate().try_for_each(|(index, constructor)| {
                this.out.line();
                this.out.text(if index == 0 { "= " } else { "| " });
                this.group(4, |this| this.constructor_declaration(&constructor))
            })
        })?;
        for constructor in constructors() {
            if let Some(fixity) = constructor.infix.filter(|fixity| *fixity != Fixity::DEFAULT) {
                self.out.line();
                self.out.text(match fixity.associativity {
                    Associativity::Left => "infixl",
                    Associativity::Right => "infixr",
                    Associativity::Neither => "infix",
                });
                self.out.text(&format!(" {} ", fixity.precedence));
                self.constructor(constructor.con, Position::Infix);
            }
        }
        Ok(())
    }

    fn constructor_declaration(&mut self, constructor: &Constructor) -> Written {
        if let (Some(_), [left, right]) = (constructor.infix, &constructor.fields[..]) {
            self.ty(left, TypePlace::Operand)?;
            self.out.line();
            self.constructor(constructor.con, Position::Infix);
            self.out.text(" ");
            return self.ty(right, TypePlace::Operand);
        }
        self.constructor(constructor.con, Position::Prefix);
        constructor.fields.iter().try_for_each(|field| {
            self.out.line();
            self.ty(field, TypePlace::Argument)
        })
    }
}
