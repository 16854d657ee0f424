//! Top-level definitions and declarations of types. Outside a group, `line` always starts a new one.

use super::names::Position;
use super::synonyms::Origin;
use super::{DEFINED, Printer, TYPE};
use crate::data::{Constructor, DataType, Owner, Synonym, TyCon};
use crate::print::document::{Writer, Written};
use crate::print::spelling::constructor_name;
use crate::print::types::TypePlace;
use crate::surface::{Associativity, Fixity};
use crate::system_f::{Binding, Term};
use crate::{Name, TyVar, Type};

impl Printer<'_, '_> {
    /// `rec f, g`, unless there are no names.
    pub(super) fn recursive_heading(&mut self, names: &[&'static str]) {
        let Some((first, rest)) = names.split_first() else { return };
        self.keyword("rec ");
        self.name(false, first, Position::Prefix);
        for name in rest {
            self.out.text(",");
            self.soft_line(4);
            self.name(false, name, Position::Prefix);
        }
        self.out.line();
    }

    pub(super) fn definition(
        &mut self,
        name: &'static str,
        binding: &Binding,
        term: &Term,
    ) -> Written {
        let own = Some(Name::new(name));
        self.inside = binding.var.name;
        self.variables.avoid(name);
        if let Some(fixity) = self.file.fixity(name).filter(|_| !self.is_raw) {
            self.fixity(fixity, name);
            self.out.line();
        }
        let write_name = |this: &mut Self| {
            this.coloured(DEFINED, |this| this.name(false, name, Position::Prefix))
        };
        write_name(self);
        self.annotation(binding.var.name.map(Owner::TopLevel), &binding.ty)?;
        let equations = self.as_equations(own, &binding.ty, term);
        self.equations(&equations, |this| {
            this.out.line();
            write_name(this);
        })
    }

    fn fixity(&mut self, fixity: Fixity, name: &str) {
        self.keyword(match fixity.associativity {
            Associativity::Left => "infixl",
            Associativity::Right => "infixr",
            Associativity::Neither => "infix",
        });
        self.out.text(&format!(" {} ", fixity.precedence));
        self.name(false, name, Position::Infix);
    }

    /// `keyword T ā`.
    fn type_heading(&mut self, keyword: &str, con: TyCon, parameters: &[TyVar]) -> Written {
        self.keyword(keyword);
        self.ty(&Type::con(con, []), TypePlace::Anywhere)?;
        for parameter in parameters {
            self.soft_line(2);
            self.coloured(TYPE, |this| this.bind_type_variable(parameter));
        }
        self.types.variables.keep_distinct(0);
        Ok(())
    }

    pub(super) fn synonym_declaration(
        &mut self,
        con: TyCon,
        synonym: &Synonym,
        position: usize,
    ) -> Written {
        self.group(2, |this| {
            this.type_heading("type ", con, &synonym.parameters)?;
            this.out.text(" =");
            this.out.line();
            let origin = Origin { uses: Some(&synonym.uses), declared: position };
            this.type_from(&synonym.body, origin, TypePlace::Anywhere)
        })
    }

    pub(super) fn data_declaration(&mut self, declared: &DataType) -> Written {
        let data = self.file.data;
        let constructors = || declared.constructors.iter().map(|con| data.constructor(*con));
        let is_newtype = constructors().any(|constructor| constructor.is_newtype);
        self.group(2, |this| {
            let keyword = if is_newtype { "newtype " } else { "data " };
            this.type_heading(keyword, declared.con, &declared.parameters)?;
            constructors().enumerate().try_for_each(|(index, constructor)| {
                this.out.line();
                this.out.text(if index == 0 { "= " } else { "| " });
                this.group(4, |this| this.constructor_declaration(&constructor))
            })
        })?;
        for constructor in constructors() {
            let name = constructor_name(constructor.con);
            let shown = constructor.infix.filter(|fixity| *fixity != Fixity::DEFAULT);
            if let Some(fixity) = if self.is_raw { shown } else { self.file.fixity(name) } {
                self.out.line();
                self.fixity(fixity, name);
            }
        }
        Ok(())
    }

    fn constructor_declaration(&mut self, constructor: &Constructor) -> Written {
        let name = Name::new(constructor_name(constructor.con));
        let owner = |position: usize| Some(Owner::Field(name, position));
        if let (Some(_), [left, right]) = (constructor.infix, &constructor.fields[..]) {
            self.type_of(owner(0), left, TypePlace::Operand)?;
            self.out.line();
            self.constructor(constructor.con, Position::Infix);
            self.out.text(" ");
            return self.type_of(owner(1), right, TypePlace::Operand);
        }
        self.constructor(constructor.con, Position::Prefix);
        constructor.fields.iter().enumerate().try_for_each(|(position, field)| {
            self.out.line();
            self.type_of(owner(position), field, TypePlace::Argument)
        })
    }
}
