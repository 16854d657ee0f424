//! Module headers and imports, in the forms that change no name's meaning.

use mplc_syntax::Name;
use mplc_syntax::surface::{Decl, DeclKind, Entity, Header, Ident, Import, Module};

use super::Dialect;
use super::state::Generator;
use crate::build::node;
use crate::walk::owner;

fn ident(spelling: &str) -> Ident {
    node(Name::new(spelling))
}

impl Generator {
    /// A program for GHC gets neither: its judge supplies them.
    pub fn module(&mut self, declarations: Vec<Decl>) -> Module {
        let mut module = Module { declarations, ..Module::default() };
        if self.beyond_ghc(4) {
            let exports = self.sugar(50).then(|| self.exports(&module));
            module.header = Some(Header { name: ident("M"), exports });
        }
        if self.choices.percent(3) && self.dialect == Dialect::Haskell {
            let unused =
                vec![Entity::Value(ident("lookup")), Entity::TypeWithAll(ident("Ordering"))];
            module.imports = match self.choices.within(0..=2) {
                0 => vec![Import::Hiding(unused)],
                1 => vec![Import::Only(unused), Import::Everything],
                _ => vec![Import::Everything, Import::Qualified],
            };
        }
        module
    }

    fn exports(&mut self, module: &Module) -> Vec<Entity> {
        let export = |decl: &Decl| match &decl.node {
            DeclKind::Data(data) if self.choices.percent(50) => {
                Some(Entity::TypeWithAll(data.name))
            }
            DeclKind::Data(data) => Some(Entity::Type(data.name, vec![data.constructors[0].name])),
            DeclKind::Signature(..) => owner(decl).map(|name| Entity::Value(node(name))),
            _ => None,
        };
        module.declarations.iter().filter_map(export).chain([Entity::Module(ident("M"))]).collect()
    }
}
