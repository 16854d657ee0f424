//! The top level: some bindings, and calls that put them to use.

use mplc_syntax::Name;
use mplc_syntax::surface::{Associativity, Decl, DeclKind, Fixity};

use super::bindings::Item;
use crate::build::node;
use crate::generate::Dialect;
use crate::generate::features::Feature;
use crate::generate::scope::{GLOBALS, OPERATORS};
use crate::generate::state::Generator;

impl Generator {
    pub fn typed_bindings(&mut self, size: usize) -> Vec<Decl> {
        let count =
            self.count(Feature::ManyBindings, [1, 1, 2]) + self.choices.within(0..=size / 3);
        let mut taken = Vec::new();
        let mut declarations = Vec::new();
        let mut plan = |this: &mut Self| {
            let item = this.item();
            let name = |_: usize| this.global_name(item, &mut taken, &mut declarations);
            (item, (0..item.names()).map(name).collect())
        };
        let items: Vec<(Item, Vec<Name>)> = (0..count).map(|_| self.detail(&mut plan)).collect();
        declarations.extend(self.detail(|this| this.block(&items, size)));
        let observations = self.detail(|this| this.observations(&declarations, size / 4));
        declarations.extend(observations);
        declarations
    }

    /// A letter, an operator with perhaps a fixity, or a name that hides the prelude's.
    fn global_name(&mut self, item: Item, taken: &mut Vec<Name>, fixities: &mut Vec<Decl>) -> Name {
        let hiding = Name::new(self.choices.one_of(["id", "not", "fst"]));
        if self.beyond_ghc(2) && !taken.contains(&hiding) {
            taken.push(hiding);
            return hiding;
        }
        let is_plain = matches!(item, Item::Inferred | Item::Checked);
        if !(self.choices.percent(5) && is_plain && self.dialect == Dialect::Haskell) {
            return self.distinct_name(&GLOBALS, taken);
        }
        let name = self.distinct_name(&OPERATORS, taken);
        if self.choices.percent(50) {
            let associativity = self.choices.one_of([
                Associativity::Left,
                Associativity::Right,
                Associativity::Neither,
            ]);
            let fixity = Fixity { associativity, precedence: self.choices.one_of([0, 5, 9]) };
            fixities.push(node(DeclKind::Fixity(fixity, vec![node(name)])));
        }
        name
    }
}
