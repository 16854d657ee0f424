//! One name for each variable and unknown, all through a derivation.

use std::hash::Hash;

use mplc_syntax::types::Unknown;
use mplc_syntax::{Name, TyVar, Type, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::derivation::{Context, Derivation, Entry, Root, Solution};

pub(super) struct Names {
    /// For the variables that enter Γ. Two differ if one is in the scope of the other.
    types: FxHashMap<TyVar, String>,
    /// The names that `@` binders give to skolems.
    written: FxHashMap<TyVar, Name>,
    /// For the variables that have no name.
    pub(super) variables: Numbering<Var>,
    pub(super) unknowns: Numbering<Unknown>,
}

/// Numbers things from 1 in the order in which they are shown.
pub(super) struct Numbering<T> {
    prefix: char,
    order: Vec<T>,
    numbers: FxHashMap<T, usize>,
}

impl<T: Copy + Eq + Hash> Numbering<T> {
    fn new(prefix: char) -> Self {
        Numbering { prefix, order: Vec::new(), numbers: FxHashMap::default() }
    }

    pub(super) fn name(&mut self, thing: T) -> Name {
        let number = self.numbers.entry(thing).or_insert_with(|| {
            self.order.push(thing);
            self.order.len()
        });
        Name::new(&format!("{}{number}", self.prefix))
    }

    fn forget_unseen(&mut self, kept: usize, text: &str) {
        while self.order.len() > kept
            && !text.contains(&format!("{}{}", self.prefix, self.order.len()))
            && let Some(thing) = self.order.pop()
        {
            self.numbers.remove(&thing);
        }
    }
}

/// The variable's own name, or else the first like it that is free.
pub(super) fn unused(own: Option<Name>, is_taken: impl Fn(&str) -> bool) -> String {
    let candidate = |attempt: usize| {
        let (stem, number) = match own {
            Some(name) => (name.to_string(), attempt),
            None => (char::from(b'a' + (attempt % 26) as u8).to_string(), attempt / 26),
        };
        if number == 0 { stem } else { format!("{stem}{number}") }
    };
    (0..).map(candidate).find(|name| !is_taken(name)).unwrap_or_default()
}

impl Names {
    pub(super) fn of(root: &Root, solution: &Solution) -> Names {
        let mut names = Names {
            types: FxHashMap::default(),
            written: FxHashMap::default(),
            variables: Numbering::new('_'),
            unknowns: Numbering::new('?'),
        };
        let mut binders: Vec<(&TyVar, &Type)> = solution.written.iter().collect();
        binders.sort_by_key(|(a, _)| std::cmp::Reverse(a.id));
        for (binder, meaning) in binders {
            if let (Some(name), Type::Var(skolem)) = (binder.name, meaning) {
                names.written.insert(*skolem, name);
            }
        }
        let top = root.derivation.conclusion.context().cloned().unwrap_or_default();
        let mut entering = Vec::new();
        collect(&root.derivation, &top, &mut entering);
        // An invented name must not take one that the source needs further in.
        let spoken_for: FxHashSet<String> =
            entering.iter().filter_map(|&a| Some(names.own(a)?.to_string())).collect();
        names.choose(&root.derivation, &top, &mut FxHashSet::default(), &spoken_for);
        names
    }

    fn own(&self, a: TyVar) -> Option<Name> {
        self.written.get(&a).copied().or(a.name)
    }

    fn choose(
        &mut self,
        node: &Derivation,
        outer: &Context,
        in_scope: &mut FxHashSet<String>,
        spoken_for: &FxHashSet<String>,
    ) {
        let context = node.conclusion.context().unwrap_or(outer);
        let mut entered = Vec::new();
        for a in type_variables(context, outer) {
            let own = self.own(a);
            let is_taken =
                |name: &str| in_scope.contains(name) || own.is_none() && spoken_for.contains(name);
            let name = self.types.entry(a).or_insert_with(|| unused(own, is_taken));
            entered.extend(in_scope.insert(name.clone()).then(|| name.clone()));
        }
        node.premises
            .iter()
            .for_each(|premise| self.choose(premise, context, in_scope, spoken_for));
        for name in &entered {
            in_scope.remove(name);
        }
    }

    /// The name that it has in Γ, or else the one that it was written with.
    pub(super) fn of_type_variable(&self, a: TyVar) -> Option<Name> {
        self.types.get(&a).map(|name| Name::new(name)).or(self.own(a))
    }

    /// How many variables and unknowns have numbers.
    pub(super) fn numbered(&self) -> [usize; 2] {
        [self.variables.order.len(), self.unknowns.order.len()]
    }

    /// Takes back the numbers given since [`Names::numbered`] that were cut from `text`.
    pub(super) fn forget_unseen(&mut self, [variables, unknowns]: [usize; 2], text: &str) {
        self.variables.forget_unseen(variables, text);
        self.unknowns.forget_unseen(unknowns, text);
    }
}

fn type_variables(context: &Context, outer: &Context) -> Vec<TyVar> {
    let variable = |entry: &Entry| if let Entry::Type(a) = entry { Some(*a) } else { None };
    context.beyond(outer).into_iter().filter_map(variable).collect()
}

fn collect(node: &Derivation, outer: &Context, entering: &mut Vec<TyVar>) {
    let context = node.conclusion.context().unwrap_or(outer);
    entering.extend(type_variables(context, outer));
    node.premises.iter().for_each(|premise| collect(premise, context, entering));
}
