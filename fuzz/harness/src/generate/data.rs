//! Declarations of data types, newtypes and synonyms.

use std::rc::Rc;

use mplc_syntax::Name;
use mplc_syntax::surface::{self, Decl, DeclKind, Ident, Type};

use super::features::Feature;
use super::library::{self, Constructor, DataType, Synonym};
use super::scope::TYPE_BINDERS;
use super::state::Generator;
use super::tape::Part;
use super::ty::{Former, Ty, Variable};
use super::types::Rank;
use crate::build::node;

/// Each type's name, its first constructors' names, and the symbol for an infix one.
type Names = (&'static str, [&'static str; 3], &'static str);

const DATA_NAMES: [Names; 4] = [
    ("T", ["A", "B", "C"], ":*"),
    ("U", ["K", "L", "M"], ":+:"),
    ("V", ["D", "E", "F"], ":&"),
    ("W", ["G", "H", "I"], ":^"),
];

impl Generator {
    pub fn type_declarations(&mut self) -> Vec<Decl> {
        if self.chance(Feature::WideTuples, 3) {
            let width = self.choices.one_of([4, 4, 5, 6, 9]);
            self.data.push(Rc::new(library::tuple(width)));
        }
        let mut declarations = Vec::new();
        for name in ["S", "R"] {
            if !self.chance(Feature::Synonym, 10) {
                break;
            }
            declarations.push(self.declaration(|this| this.synonym(Name::new(name))));
        }
        for (names, percent) in DATA_NAMES.iter().zip([32, 12, 8, 8]) {
            if !self.chance(Feature::DataTypes, percent) {
                break;
            }
            declarations.push(self.declaration(|this| this.data_type(names)));
        }
        declarations
    }

    fn declaration(&mut self, build: impl FnOnce(&mut Self) -> Decl) -> Decl {
        self.scoped(|this| this.part(Part::Declaration, build))
    }

    fn parameters(&mut self) -> (Vec<Variable>, Vec<Ident>) {
        let count = self.count(Feature::ManyFields, [0, 0, 1, 1, 1, 2, 2, 3]);
        let parameter = |_: usize| {
            let (variable, name) = (self.skolem(), self.unused_type_name(&TYPE_BINDERS));
            self.scope.name_type(name, Ty::Var(variable));
            (variable, node(name))
        };
        (0..count).map(parameter).unzip()
    }

    fn synonym(&mut self, name: Name) -> Decl {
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

    fn data_type(&mut self, (stem, constructors, symbol): &Names) -> Decl {
        let name = Name::new(stem);
        let (parameters, written) = self.parameters();
        let is_newtype = self.chance(Feature::Newtype, 30);
        let mut data = DataType {
            former: Former::Declared(name),
            is_newtype,
            parameters,
            constructors: Vec::new(),
        };
        let mut declaration = surface::Data {
            is_newtype,
            name: node(name),
            parameters: written,
            constructors: vec![],
        };
        let count = if is_newtype { 1 } else { self.count(Feature::ManyFields, [1, 1, 2, 2, 3]) };
        for index in 0..count {
            let arity = if is_newtype {
                1
            } else {
                self.count(Feature::ManyFields, [0, 0, 1, 1, 1, 2, 2, 3])
            };
            let fields: Vec<Ty> = (0..arity).map(|_| self.field(&data, index > 0)).collect();
            let is_infix = arity == 2 && index + 1 == count && self.sugar(40);
            let name = match constructors.get(index) {
                _ if is_infix => Name::new(symbol),
                Some(spelling) => Name::new(spelling),
                None => Name::new(&format!("{stem}{index}")),
            };
            let written: Vec<Type> = fields.iter().map(|field| self.write_named(field)).collect();
            let constructor = surface::Constructor { name: node(name), fields: written, is_infix };
            declaration.constructors.push(constructor);
            data.constructors.push(Constructor { name, fields });
        }
        self.data.push(Rc::new(data));
        node(DeclKind::Data(Box::new(declaration)))
    }

    fn field(&mut self, data: &DataType, may_recurse: bool) -> Ty {
        if may_recurse && self.choices.percent(20) {
            let arguments = data.parameters.iter().map(|_| self.writable_type(Rank::Mono, 0));
            return Ty::con(data.former, arguments);
        }
        let size = self.choices.one_of([0, 0, 0, 0, 1, 1, 2, 3]);
        self.writable_type(Rank::Poly, size)
    }
}
