//! Phrases of the grammar as uniform trees, stored once each.

use mplc_syntax::data::{Con, TyCon};
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::{Limit, Limits};
use rustc_hash::FxHashMap;
use tinyvec::ArrayVec;

use crate::ott::Op;

/// Two phrases are the same, names of bound variables included, exactly when their ids are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Id(u32);

/// What an Ott `metavar` stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Variable(Level, Origin),
    TyCon(TyCon),
    Con(Con),
    Literal(Literal),
    Primitive(Primitive),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Level {
    Term,
    Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Derivation(u32),
    /// Made by the validator, to avoid capture.
    Fresh(usize),
}

/// The parts of a phrase. No production has more than four.
pub type Parts = ArrayVec<[Id; 4]>;

#[derive(Clone, Copy, Debug)]
pub enum Node {
    Atom(Atom),
    Phrase(Op, Parts),
}

struct Stored {
    node: Node,
    mentions: VariableMask,
    depth: usize,
}

/// A one-word Bloom filter of variables: a clear bit means that none of its variables occurs.
pub type VariableMask = u64;

/// How much walking the validator may do for each phrase that it may build.
const STEPS_PER_PHRASE: usize = 16;

pub struct Trees {
    stored: Vec<Stored>,
    atoms: FxHashMap<Atom, Id>,
    phrases: FxHashMap<(Op, Parts), Id>,
    limits: Limits,
    steps_left: usize,
    /// Building never fails. It notes the limit here, and the next [`Trees::count_step`] reports it.
    reached: Option<Limit>,
}

impl Trees {
    pub fn new(limits: &Limits) -> Trees {
        Trees {
            stored: Vec::new(),
            atoms: FxHashMap::default(),
            phrases: FxHashMap::default(),
            limits: *limits,
            steps_left: limits.type_size.saturating_mul(STEPS_PER_PHRASE),
            reached: None,
        }
    }

    /// Counts one step of a walk against the limits.
    pub fn count_step(&mut self) -> Result<(), Limit> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Limit::TypeSize)?;
        self.reached.map_or(Ok(()), Err)
    }

    pub fn atom(&mut self, atom: Atom) -> Id {
        let next = Id(self.stored.len() as u32);
        let id = *self.atoms.entry(atom).or_insert(next);
        if id == next {
            let bit = self.atoms.len() as u32 % VariableMask::BITS;
            let mentions = VariableMask::from(matches!(atom, Atom::Variable(..))) << bit;
            self.stored.push(Stored { node: Node::Atom(atom), mentions, depth: 0 });
        }
        id
    }

    pub fn fresh(&mut self, level: Level) -> Id {
        self.atom(Atom::Variable(level, Origin::Fresh(self.stored.len())))
    }

    pub fn make(&mut self, op: Op, parts: &[Id]) -> Id {
        let next = Id(self.stored.len() as u32);
        let parts = parts.iter().copied().collect::<Parts>();
        let id = *self.phrases.entry((op, parts)).or_insert(next);
        if id == next {
            let below = parts.iter().map(|part| &self.stored[part.0 as usize]);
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

    pub fn node(&self, id: Id) -> Node {
        self.stored[id.0 as usize].node
    }

    /// The parts of a phrase that this operator built.
    pub fn parts<const N: usize>(&self, op: Op, id: Id) -> Option<[Id; N]> {
        match self.node(id) {
            Node::Phrase(own, parts) if own == op => (*parts).try_into().ok(),
            _ => None,
        }
    }

    /// Covers every variable in the phrase, free or bound.
    pub fn mentions(&self, id: Id) -> VariableMask {
        self.stored[id.0 as usize].mentions
    }

    pub fn level(&self, variable: Id) -> Option<Level> {
        match self.node(variable) {
            Node::Atom(Atom::Variable(level, _)) => Some(level),
            _ => None,
        }
    }

    pub fn list(&mut self, items: &[Id]) -> Id {
        let nil = self.make(Op::Nil, &[]);
        self.wrap(Op::Cons, items, nil)
    }

    /// `op(item₁, op(item₂, … last))`.
    pub fn wrap(&mut self, op: Op, items: &[Id], last: Id) -> Id {
        items.iter().rfold(last, |rest, &item| self.make(op, &[item, rest]))
    }

    /// `op(op(first, item₁), item₂) …`.
    pub fn apply(&mut self, op: Op, first: Id, items: &[Id]) -> Id {
        items.iter().fold(first, |before, &item| self.make(op, &[before, item]))
    }

    pub fn iter(&self, mut list: Id) -> impl Iterator<Item = Id> {
        std::iter::from_fn(move || {
            let item;
            [item, list] = self.parts(Op::Cons, list)?;
            Some(item)
        })
    }

    pub fn items(&mut self, list: Id) -> Result<Vec<Id>, Limit> {
        let items: Vec<_> = self.iter(list).collect();
        items.iter().try_for_each(|_| self.count_step())?;
        Ok(items)
    }
}
