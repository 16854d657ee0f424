//! Blocks of declarations: the top level, a `let` or a `where`.

use mplc_syntax::Name;
use mplc_syntax::surface::{Decl, DeclKind};

use super::Goal;
use super::patterns::{Binders, Reach};
use crate::build::{self, node};
use crate::generate::features::Feature;
use crate::generate::scope::{LOCALS, Term};
use crate::generate::state::Generator;
use crate::generate::tape::Part;
use crate::generate::ty::Ty;
use crate::generate::write::{Nameless, Signature};

#[derive(Clone, Copy)]
pub enum Item {
    Inferred,
    Checked,
    /// `f, g :: σ`.
    SharedSignature,
    /// A pattern binding of at most so many names.
    Pattern(usize),
    Recursive(usize),
}

impl Item {
    pub fn names(self) -> usize {
        match self {
            Item::Inferred | Item::Checked => 1,
            Item::SharedSignature => 2,
            Item::Pattern(count) | Item::Recursive(count) => count,
        }
    }
}

impl Generator {
    pub(super) fn item(&mut self) -> Item {
        let members = self.count(Feature::ManyBindings, [1, 1, 2, 2, 3, 3, 4]);
        self.choices.weighted(&[
            (60, Item::Inferred),
            (self.weight(Feature::Signature, 32), Item::Checked),
            (self.if_sugar(1), Item::SharedSignature),
            (self.weight(Feature::PatternBinding, 6), Item::Pattern(members + 1)),
            (self.weight(Feature::Recursion, 9), Item::Recursive(members)),
        ])
    }

    pub(super) fn local_block(&mut self, size: usize) -> Vec<Decl> {
        let count = if size > 1 && self.sugar(20) {
            self.count(Feature::ManyBindings, [2, 2, 3])
        } else {
            1
        };
        let mut taken = Vec::new();
        let mut plan = |this: &mut Self| {
            let item = this.item();
            (item, (0..item.names()).map(|_| this.distinct_name(&LOCALS, &mut taken)).collect())
        };
        let items: Vec<(Item, Vec<Name>)> = (0..count).map(|_| self.detail(&mut plan)).collect();
        self.block(&items, size)
    }

    /// Each item uses only those before it, though they may be written in another order. Its names
    /// hide outer ones from the start, since every block is recursive. They stay in scope.
    pub(super) fn block(&mut self, items: &[(Item, Vec<Name>)], size: usize) -> Vec<Decl> {
        items.iter().flat_map(|(_, names)| names).for_each(|&name| self.scope.hide(name));
        let sizes = self.choices.divide(size, items.len());
        let define = |((item, names), size): (&(Item, Vec<Name>), usize)| {
            self.sized(Part::Binding, size, |this, size| this.define(*item, names, size))
        };
        let mut groups: Vec<Vec<Decl>> = items.iter().zip(sizes).map(define).collect();
        if self.sugar(20) {
            self.choices.shuffle(&mut groups);
        }
        groups.into_iter().flatten().collect()
    }

    fn define(&mut self, item: Item, names: &[Name], size: usize) -> Vec<Decl> {
        match item {
            Item::Inferred => {
                let (equations, ty) = self.scoped(|this| this.inferred_binding(names[0], size));
                self.scope.bind(names[0], ty);
                equations
            }
            Item::Checked | Item::SharedSignature => self.checked_bindings(names, size),
            Item::Pattern(_) => self.pattern_binding(names, size),
            Item::Recursive(_) => self.recursive_group(names, size),
        }
    }

    fn checked_bindings(&mut self, names: &[Name], size: usize) -> Vec<Decl> {
        let type_size = self.choices.one_of([1, 1, 2, 2, 3, 3, 4, 5]);
        let ty = self.signature_type(type_size);
        let Signature { written, binders } = self.write_signature(&ty).expect("it can be written");
        let mut declarations =
            vec![node(DeclKind::Signature(names.iter().copied().map(node).collect(), written))];
        for &name in names {
            declarations.extend(self.checked_equations(
                name,
                (&ty, &binders),
                None,
                size / names.len(),
            ));
            self.scope.bind(name, ty.clone());
        }
        declarations
    }

    /// Ext-DeclProjection.
    fn pattern_binding(&mut self, names: &[Name], size: usize) -> Vec<Decl> {
        let mut bound = Vec::new();
        let declaration = self.scoped(|this| {
            let own = this.own_variables();
            let ty = this.guess_data();
            let written =
                this.choices.percent(25).then(|| this.write(&ty, Nameless::Fail)).flatten();
            let mut goal = if written.is_some() {
                Goal::Check(ty.clone())
            } else {
                Goal::Instance(ty.clone())
            };
            let rhs = this.scoped(|this| this.rhs(&mut goal, size));
            let mut binders =
                Binders { supply: Some(names.to_vec()), ..Binders::reaching(Reach::Anything) };
            let pattern = this.destructuring(&ty, &mut binders, 2).expect("it is data");
            let pattern = written.into_iter().fold(pattern, build::annotated_pattern);
            let ours = this.scope.terms().filter(|(term, _)| names.contains(&term.name));
            bound.extend(
                ours.map(|(term, ty): (&Term, &Ty)| (term.name, ty.clone().generalise(&own))),
            );
            node(DeclKind::PatternBinding(Box::new(pattern), rhs))
        });
        bound.into_iter().for_each(|(name, ty)| self.scope.bind(name, ty));
        vec![declaration]
    }
}
