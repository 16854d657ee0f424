//! The top level: some bindings, and a `main` that puts them to use.

use mplc_syntax::Name;
use mplc_syntax::surface::{Associativity, Decl, DeclKind, Expr, ExprKind, Fixity};

use super::bindings::Item;
use crate::build::{self, node};
use crate::generate::Dialect;
use crate::generate::scope::{GLOBALS, OPERATORS, Term};
use crate::generate::state::Generator;
use crate::generate::ty::Ty;

impl Generator {
    pub fn typed_bindings(&mut self, size: usize) -> Vec<Decl> {
        let count = self.choices.within(2..=2 + size / 3);
        let mut taken = Vec::new();
        let mut declarations = Vec::new();
        let mut plan = |this: &mut Self| {
            let item = this.item();
            let name = |_: usize| this.global_name(item, &mut taken, &mut declarations);
            (item, (0..item.names()).map(name).collect())
        };
        let items: Vec<(Item, Vec<Name>)> = (0..count).map(|_| plan(self)).collect();
        declarations.extend(self.block(&items, size));
        if self.choices.percent(75) {
            let body = self.subtree(|this| this.observations(size / 4));
            declarations.push(build::equation(Name::new("main"), Vec::new(), build::plain(body)));
        }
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

    /// Calls of the bindings, in a tuple. Some stop short, to show whether the function diverges.
    fn observations(&mut self, size: usize) -> Expr {
        let mut bindings: Vec<(Name, Ty)> =
            self.scope.terms().map(|(term, ty): (&Term, &Ty)| (term.name, ty.clone())).collect();
        let mut calls = Vec::new();
        for _ in 0..bindings.len().min(self.choices.one_of([1, 2, 2, 3])) {
            let (name, ty) = bindings.remove(self.choices.recent_index(bindings.len()));
            let (call, left) = self.subtree(|this| this.spine_from(build::var(name), ty, 90, size));
            if self.instantiate(&left, self.flavour.depth).is_mono() {
                calls.push(call);
            } else if calls.is_empty() {
                return call;
            }
        }
        match <[Expr; 1]>::try_from(calls) {
            Ok([call]) => call,
            Err(calls) => node(ExprKind::Tuple(calls.into())),
        }
    }
}
