//! Top-level definitions and data declarations. Outside a group, `line` always starts a new one.

use super::Printer;
use crate::Type;
use crate::data::{Constructor, DataType};
use crate::print::page::Written;
use crate::print::spelling::Position;
use crate::print::type_syntax::TypePlace;
use crate::print::vocabulary::Word;
use crate::surface::{Associativity, Fixity};
use crate::system_f::Term;

impl Printer<'_> {
    /// `rec f, g`, unless there are no names.
    pub(super) fn recursive_heading(&mut self, names: &[Word]) {
        let Some((first, rest)) = names.split_first() else { return };
        self.page.text("rec ");
        self.name(false, *first, Position::Prefix);
        for name in rest {
            self.page.text(",");
            self.page.soft_line(4);
            self.name(false, *name, Position::Prefix);
        }
        self.page.line();
    }

    pub(super) fn definition(&mut self, name: Word, ty: &Type, term: &Term) -> Written {
        self.page.variables.avoid(name);
        self.name(false, name, Position::Prefix);
        self.annotation(ty, 2)?;
        self.page.line();
        self.group(2, |this| {
            this.name(false, name, Position::Prefix);
            this.page.text(" =");
            this.hanging(term)
        })
    }

    pub(super) fn data_declaration(&mut self, declared: &DataType) -> Written {
        let data = self.data;
        let constructors = || declared.constructors.iter().map(|con| data.constructor(*con));
        let is_newtype = constructors().any(|constructor| constructor.is_newtype);
        self.group(2, |this| {
            this.page.text(if is_newtype { "newtype " } else { "data " });
            this.page.type_constructor(declared.con);
            for parameter in &declared.parameters {
                this.page.soft_line(2);
                this.page.bind_type_variable(*parameter);
            }
            this.page.type_variables.keep_distinct(0);
            constructors().enumerate().try_for_each(|(index, constructor)| {
                this.page.line();
                this.page.text(if index == 0 { "= " } else { "| " });
                this.group(4, |this| this.constructor_declaration(&constructor))
            })
        })?;
        for constructor in constructors() {
            if let Some(fixity) = constructor.infix.filter(|fixity| *fixity != Fixity::DEFAULT) {
                self.page.line();
                self.page.text(match fixity.associativity {
                    Associativity::Left => "infixl",
                    Associativity::Right => "infixr",
                    Associativity::Neither => "infix",
                });
                self.page.literal(&format!(" {} ", fixity.precedence));
                self.constructor(constructor.con, Position::Infix);
            }
        }
        Ok(())
    }

    fn constructor_declaration(&mut self, constructor: &Constructor) -> Written {
        if let (Some(_), [left, right]) = (constructor.infix, &constructor.fields[..]) {
            self.page.ty(left, TypePlace::BeforeArrow)?;
            self.page.line();
            self.constructor(constructor.con, Position::Infix);
            self.page.text(" ");
            return self.page.ty(right, TypePlace::BeforeArrow);
        }
        self.constructor(constructor.con, Position::Prefix);
        constructor.fields.iter().try_for_each(|field| {
            self.page.line();
            self.page.ty(field, TypePlace::Argument)
        })
    }
}
