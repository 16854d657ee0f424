//! Which parts of a rejected file use which, and how each has fared.

use mplc_spec::engine::{Typing, Verdict};
use mplc_syntax::error::FrontErrorKind;
use mplc_syntax::scoped::{Binding, Decl, Group, Program};
use mplc_syntax::surface::DeclKind;
use mplc_syntax::{Name, Span, Type};
use rustc_hash::FxHashMap;

use crate::diagnostics::declarations::{Declarations, Positions};
use crate::diagnostics::type_errors;
use crate::unit::Unit;

/// How a top-level variable has fared.
pub struct Variable {
    /// What its users see: its signature, or else the type that was inferred.
    pub ty: Option<Type>,
    pub is_accepted: bool,
    /// Its place in the order of typing.
    order: usize,
}

pub type Variables = FxHashMap<Name, Variable>;

pub fn variables(program: &Program, typing: &Typing) -> Variables {
    let mut variables = Variables::default();
    variables.reserve(typing.verdicts.len());
    for (order, (var, verdict)) in typing.verdicts.iter().enumerate() {
        let ty = if let Verdict::Accepted(ty) = verdict { Some(ty.clone()) } else { None };
        variables
            .extend(var.name.map(|it| (it, Variable { is_accepted: ty.is_some(), ty, order })));
    }
    let mut sign = |name: Option<Name>, signature: &Type| {
        if let Some(variable) = name.and_then(|name| variables.get_mut(&name)) {
            variable.ty.get_or_insert_with(|| signature.clone());
        }
    };
    for declaration in &program.declarations {
        if let Decl::Broken(var, Some(signature)) = declaration {
            sign(var.name, signature);
        }
        for Binding { var, signature, .. } in declaration.bindings() {
            signature.iter().for_each(|signature| sign(var.name, &signature.ty));
        }
    }
    variables
}

fn recursive_groups(program: &Program) -> impl Iterator<Item = &Group> {
    program.declarations.iter().flat_map(|declaration| match declaration {
        Decl::Recursive(groups) => groups.as_slice(),
        _ => &[],
    })
}

/// Declarations that cannot be checked apart: they share a name, or their types are inferred together.
#[derive(Clone, Default)]
pub struct Item {
    pub declarations: Positions,
    /// The other items that it mentions. A local name counts as the top-level one that it hides.
    pub uses: Positions,
    pub users: Positions,
    pub declares_type: bool,
    /// One of its variables has no type, which blocks its users.
    pub lacks_type: bool,
    /// Its place in the order of typing.
    pub order: usize,
}

/// An item is numbered like one of its declarations. The other numbers have empty items.
pub struct Graph<'a> {
    pub file: &'a Declarations,
    pub variables: Variables,
    items: Vec<Item>,
    /// For each declaration.
    owners: Vec<u32>,
    /// How many scope and type errors each declaration has.
    errors: Vec<usize>,
}

impl<'a> Graph<'a> {
    pub fn new(file: &'a Declarations, unit: &Unit, typing: &Typing) -> Graph<'a> {
        let count = file.module.declarations.len();
        let alone = |at| Item { declarations: [at].into_iter().collect(), ..Item::default() };
        let mut graph = Graph {
            file,
            variables: variables(&unit.program, typing),
            items: (0..count as u32).map(alone).collect(),
            owners: (0..count as u32).collect(),
            errors: vec![0; count],
        };
        graph.gather_items(&unit.program);
        (0..count as u32).for_each(|item| graph.describe(item));
        graph.count_errors(unit, typing);
        graph
    }

    pub fn item(&self, item: u32) -> &Item {
        &self.items[item as usize]
    }

    pub fn owner(&self, declaration: u32) -> u32 {
        self.owners[declaration as usize]
    }

    pub fn item_named(&self, name: Name) -> Option<u32> {
        self.file.declaring(name).first().map(|&declaration| self.owner(declaration))
    }

    pub fn errors_in(&self, declarations: &[u32]) -> usize {
        declarations.iter().map(|&at| self.errors[at as usize]).sum()
    }

    /// Each once.
    pub fn variables_of(&self, item: u32) -> impl Iterator<Item = (Name, &Variable)> {
        self.item(item).declarations.iter().flat_map(move |&at| {
            (self.file.get(at).declared_names().into_iter())
                .filter(move |&name| self.file.declaring(name)[0] == at)
                .filter_map(|name| Some((name, self.variables.get(&name)?)))
        })
    }

    /// For each item, whether `root` is it or depends on it.
    pub fn dependencies(&self, root: u32) -> Vec<bool> {
        let mut is_reached = vec![false; self.items.len()];
        let mut pending = vec![root];
        while let Some(item) = pending.pop() {
            if !std::mem::replace(&mut is_reached[item as usize], true) {
                pending.extend(&self.item(item).uses);
            }
        }
        is_reached
    }

    fn gather_items(&mut self, program: &Program) {
        let file = self.file;
        for (at, decl) in (0..).zip(&file.module.declarations) {
            decl.declared_names().into_iter().for_each(|it| self.join(at, file.declaring(it)[0]));
        }
        for group in recursive_groups(program) {
            let Group::Mutual(bindings) = group else { continue };
            let mut members = bindings.iter().filter_map(|it| file.declaring(it.var.name?).first());
            if let Some(&first) = members.next() {
                members.for_each(|&other| self.join(first, other));
            }
        }
    }

    /// Makes one item of two declarations' items.
    fn join(&mut self, one: u32, other: u32) {
        let mut pair = [self.owner(one), self.owner(other)];
        if pair[0] != pair[1] {
            pair.sort_by_key(|&item| self.item(item).declarations.len());
            let [smaller, larger] = pair;
            for at in std::mem::take(&mut self.items[smaller as usize].declarations) {
                self.owners[at as usize] = larger;
                self.items[larger as usize].declarations.push(at);
            }
        }
    }

    fn describe(&mut self, item: u32) {
        let (mut uses, mut declares_type) = (Positions::new(), false);
        for decl in self.item(item).declarations.iter().map(|&at| self.file.get(at)) {
            declares_type |= matches!(decl.node, DeclKind::Data(_) | DeclKind::Synonym(_));
            decl.for_each_mention(|name| {
                uses.extend(self.item_named(name).filter(|&used| used != item));
            });
        }
        uses.sort_unstable();
        uses.dedup();
        uses.iter().for_each(|&used| self.items[used as usize].users.push(item));
        let (mut lacks_type, mut order) = (false, 0);
        for (_, variable) in self.variables_of(item) {
            lacks_type |= variable.ty.is_none();
            order = order.max(variable.order);
        }
        let item = &mut self.items[item as usize];
        *item = Item { uses, declares_type, lacks_type, order, ..std::mem::take(item) };
    }

    fn count_errors(&mut self, unit: &Unit, typing: &Typing) {
        let scope_errors = unit.errors.iter().filter(|error| {
            !matches!(error.kind, FrontErrorKind::Encoding(_))
                && self.file.syntax_errors.binary_search(&error.span.start).is_err()
        });
        let type_errors = type_errors(typing).into_iter().map(|(_, error)| error.span);
        for Span { start, .. } in scope_errors.map(|error| error.span).chain(type_errors) {
            if let Some(at) = self.file.around(Span { start, end: start }) {
                self.errors[at as usize] += 1;
            }
        }
    }
}
