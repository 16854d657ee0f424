//! Declarations of data types, newtypes and synonyms.

use std::rc::Rc;

use mplc_syntax::Name;
use mplc_syntax::surface::{self, Decl, DeclKind, Ident, Type};

use super::library::{Constructor, DataType};
use super::scope::TYPE_BINDERS;
use super::state::Generator;
use super::ty::{Former, Ty, Variable};
use super::types::Rank;
use crate::build::node;

pub struct Synonym {
    pub name: Name,
    pub parameters: Vec<Variable>,
    pub body: Ty,
}

/// Each type's name, its constructors' names, and the symbol for an infix one.
const DATA_NAMES: [(&str, [&str; 3], &str); 2] =
    [("T", ["A", "B", "C"], ":*"), ("U", ["K", "L", "M"], ":+:")];

impl Generator {
    pub fn type_declarations(&mut self) -> Vec<Decl> {
        let mut declarations = Vec::new();
        if self.sugar(15) {
            declarations.push(self.subtree(|this| this.scoped(Self::synonym)));
        }
        for names in &DATA_NAMES[..self.choices.weighted(&[(65, 0), (29, 1), (6, 2)])] {
            declarations.push(self.subtree(|this| this.scoped(|this| this.data_type(names))));
        }
        declarations
    }

    fn parameters(&mut self) -> (Vec<Variable>, Vec<Ident>) {
        let count = self.choices.one_of([0, 1, 1, 2]);
        let parameter = |_: usize| {
            let (variable, name) = (self.skolem(), self.unused_type_name(&TYPE_BINDERS));
            self.scope.name_type(name, Ty::Var(variable));
            (variable, node(name))
        };
        (0..count).map(parameter).unzip()
    }

    fn synonym(&mut self) -> Decl {
        let name = Name::new("S");
        let (parameters, written) = self.parameters();
        let size = self.choices.within(1..=3);
        let body = self.writable_type(Rank::Poly, size);
        let declaration = surface::Synonym {
            name: node(name),
            parameters: written,
            body: self.write_named(&body),
        };
        self.synonyms.push(Rc::new(Synonym { name, parameters, body }));
        node(DeclKind::Synonym(Box::new(declaration)))
    }

    fn data_type(&mut self, (name, constructors, symbol): &(&str, [&str; 3], &str)) -> Decl {
        let name = Name::new(name);
        let (parameters, written) = self.parameters();
        let is_newtype = self.sugar(30);
        let mut data =
            DataType { former: Former::Declared(name), parameters, constructors: Vec::new() };
        let mut declaration = surface::Data {
            is_newtype,
            name: node(name),
            parameters: written,
            constructors: vec![],
        };
        let count = if is_newtype { 1 } else { self.choices.one_of([1, 1, 2, 2, 3]) };
        for (index, spelling) in constructors[..count].iter().enumerate() {
            let arity: usize = if is_newtype { 1 } else { self.choices.one_of([0, 1, 1, 1, 2, 2]) };
            let fields: Vec<Ty> = (0..arity).map(|_| self.field(&data, index > 0)).collect();
            let is_infix = arity == 2 && index + 1 == count && self.sugar(40);
            let name = Name::new(if is_infix { symbol } else { spelling });
            let written: Vec<Type> = fields.iter().map(|field| self.write_named(field)).collect();
            let constructor = surface::Constructor { name: node(name), fields: written, is_infix };
            declaration.constructors.push(constructor);
            data.constructors.push(Constructor { name, fields });
        }
        self.data.push(Rc::new(data));
        node(DeclKind::Data(Box::new(declaration)))
    }

    fn field(&mut self, data: &DataType, may_recurse: bool) -> Ty {
        if may_recurse && self.choices.percent(25) {
            let arguments = data.parameters.iter().map(|_| self.writable_type(Rank::Mono, 0));
            return Ty::con(data.former, arguments);
        }
        let size = self.choices.one_of([0, 0, 1, 1, 2, 3]);
        self.writable_type(Rank::Poly, size)
    }
}
