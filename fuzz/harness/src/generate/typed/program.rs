//! The top level: some bindings, and calls that put them to use.

use mplc_syntax::Name;
use mplc_syntax::surface::{Associativity, Decl, DeclKind, Expr, Fixity, Pattern, PatternKind};

use super::bindings::Item;
use crate::build::{self, node};
use crate::generate::Dialect;
use crate::generate::features::Feature;
use crate::generate::scope::{GLOBALS, OPERATORS};
use crate::generate::state::Generator;
use crate::generate::tape::Part;
use crate::generate::ty::Ty;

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
        for index in (0..self.count(Feature::ManyBranches, [0, 1, 1, 1, 2, 2])).rev() {
            let name =
                if index == 0 { Name::new("main") } else { Name::new(&format!("main{index}")) };
            let Some(call) =
                self.sized(Part::Call, size / 4, |this, size| this.call(&declarations, size))
            else {
                break;
            };
            declarations.push(build::equation(name, Vec::new(), build::plain(call)));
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

    /// A call of one of the bindings, mostly with arguments that reach one of its equations. Each
    /// call is a binding of its own, so that one that diverges hides no other.
    fn call(&mut self, declarations: &[Decl], size: usize) -> Option<Expr> {
        let bindings: Vec<(Name, &Ty)> = self.scope.terms().map(|(it, ty)| (it.name, ty)).collect();
        let &(callee, ty) = self.choices.pick_recent(&bindings)?;
        let ty = ty.clone();
        let equations: Vec<&[Pattern]> = declarations
            .iter()
            .filter_map(|decl| match &decl.node {
                DeclKind::Equation { name, patterns, .. } if name.node == callee => {
                    Some(&patterns[..])
                }
                _ => None,
            })
            .collect();
        let patterns = self.choices.pick(&equations).copied().unwrap_or_default();
        let is_term = |pattern: &&Pattern| !matches!(pattern.node, PatternKind::TypeBinder(_));
        let aims: Vec<&Pattern> = patterns.iter().filter(is_term).collect();
        let aims = if self.choices.percent(75) { &aims[..] } else { &[] };
        // Some stop short, to show whether the function diverges before it has all its arguments.
        let percent = self.choices.one_of([100, 100, 100, 70]);
        Some(self.spine_towards(build::var(callee), ty, aims, percent, size).0)
    }
}
