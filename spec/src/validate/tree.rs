//! Phrases of the grammar as uniform trees, stored once each.

use mplc_syntax::data::{Con, TyCon};
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::{Limit, Limits};
use rustc_hash::FxHashMap;

use crate::ott::Op;

/// Two phrases are the same, names of bound variables included, exactly when their ids are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Id(u32);

/// What an Ott `metavar` stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Atom {
    Variable(Level, Origin),
    TyCon(TyCon),
    Con(Con),
    Literal(Literal),
    Primitive(Primitive),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Level {
    Term,
    Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    Derivation(u32),
    /// Made by the validator, to avoid capture.
    Fresh(usize),
}

/// The parts of a phrase. No production has more than four.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Parts {
    ids: [Id; 4],
    count: u8,
}

impl Parts {
    pub(super) fn of(parts: &[Id]) -> Parts {
        let mut ids: [Id; 4] = Default::default();
        ids[..parts.len()].copy_from_slice(parts);
        Parts { ids, count: parts.len() as u8 }
    }
}

impl std::ops::Deref for Parts {
    type Target = [Id];

    fn deref(&self) -> &[Id] {
        &self.ids[..usize::from(self.count)]
    }
}

impl std::ops::DerefMut for Parts {
    fn deref_mut(&mut self) -> &mut [Id] {
        &mut self.ids[..usize::from(self.count)]
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Node {
    Atom(Atom),
    Phrase(Op, Parts),
}

struct Stored {
    node: Node,
    mentions: Mentions,
    depth: usize,
}

/// A superset of some variables, one bit for each class of ids.
pub(super) type Mentions = u64;

/// How much walking the validator may do for each phrase that it may build.
const STEPS_A_PHRASE: usize = 16;

pub(super) struct Trees {
    stored: Vec<Stored>,
    atoms: FxHashMap<Atom, Id>,
    phrases: FxHashMap<(Op, Parts), Id>,
    limits: Limits,
    steps_left: usize,
    /// Building never fails. It notes the limit here, and the next [`Trees::spend`] reports it.
    reached: Option<Limit>,
}

impl Trees {
    pub(super) fn new(limits: &Limits) -> Trees {
        const TYPICAL: usize = 1024;
        Trees {
            stored: Vec::with_capacity(TYPICAL),
            atoms: FxHashMap::default(),
            phrases: FxHashMap::with_capacity_and_hasher(TYPICAL, Default::default()),
            limits: *limits,
            steps_left: limits.type_size.saturating_mul(STEPS_A_PHRASE),
            reached: None,
        }
    }

    /// Pays for one step of a walk.
    pub(super) fn spend(&mut self) -> Result<(), Limit> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Limit::TypeSize)?;
        self.reached.map_or(Ok(()), Err)
    }

    pub(super) fn atom(&mut self, atom: Atom) -> Id {
        let next = Id(self.stored.len() as u32);
        let id = *self.atoms.entry(atom).or_insert(next);
        if id == next {
            let bit = self.atoms.len() as u32 % Mentions::BITS;
            let mentions = Mentions::from(matches!(atom, Atom::Variable(..))) << bit;
            self.stored.push(Stored { node: Node::Atom(atom), mentions, depth: 0 });
        }
        id
    }

    pub(super) fn fresh(&mut self, level: Level) -> Id {
        self.atom(Atom::Variable(level, Origin::Fresh(self.stored.len())))
    }

    pub(super) fn make(&mut self, op: Op, parts: &[Id]) -> Id {
        let next = Id(self.stored.len() as u32);
        let parts = Parts::of(parts);
        let id = *self.phrases.entry((op, parts)).or_insert(next);
        if id == next {
            let below = parts.iter().map(|part| &self.stored[part.index()]);
            let (mentions, depth) = below
                .fold((0, 0), |(all, most), part| (all | part.mentions, most.max(part.depth + 1)));
            if depth > self.limits.nesting {
                self.reached = Some(Limit::Nesting);
            } else if self.stored.len() > self.limits.type_size {
                self.reached = Some(Limit::TypeSize);
            }
            self.stored.push(Stored { node: Node::Phrase(op, parts), mentions, depth });
        }
        id
    }

    pub(super) fn node(&self, id: Id) -> Node {
        self.stored[id.index()].node
    }

    /// The parts of a phrase that this operator built.
    pub(super) fn parts<const N: usize>(&self, op: Op, id: Id) -> Option<[Id; N]> {
        match self.node(id) {
            Node::Phrase(own, parts) if own == op => (*parts).try_into().ok(),
            _ => None,
        }
    }

    /// Covers every variable in the phrase, free or bound.
    pub(super) fn mentions(&self, id: Id) -> Mentions {
        self.stored[id.index()].mentions
    }

    pub(super) fn level(&self, variable: Id) -> Option<Level> {
        match self.node(variable) {
            Node::Atom(Atom::Variable(level, _)) => Some(level),
            _ => None,
        }
    }

    pub(super) fn list(&mut self, items: &[Id]) -> Id {
        let nil = self.make(Op::Nil, &[]);
        self.wrap(Op::Cons, items, nil)
    }

    /// `op(item₁, op(item₂, … last))`.
    pub(super) fn wrap(&mut self, op: Op, items: &[Id], last: Id) -> Id {
        items.iter().rfold(last, |rest, &item| self.make(op, &[item, rest]))
    }

    /// `op(op(first, item₁), item₂) …`.
    pub(super) fn apply(&mut self, op: Op, first: Id, items: &[Id]) -> Id {
        items.iter().fold(first, |before, &item| self.make(op, &[before, item]))
    }

    pub(super) fn iter(&self, mut list: Id) -> impl Iterator<Item = Id> {
        std::iter::from_fn(move || {
            let item: Id;
            [item, list] = self.parts(Op::Cons, list)?;
            Some(item)
        })
    }

    pub(super) fn items(&mut self, list: Id) -> Result<Vec<Id>, Limit> {
        let items: Vec<Id> = self.iter(list).collect();
        items.iter().try_for_each(|_| self.spend())?;
        Ok(items)
    }
}

impl Id {
    fn index(self) -> usize {
        self.0 as usize
    }
}
