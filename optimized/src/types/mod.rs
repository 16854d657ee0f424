//! The arena in which types live, named by 32-bit ids.
//!
//! - Bound variables are de Bruijn indices, and a closed type is hash-consed, so equal types have
//!   equal ids. A `forall` also remembers the binder that the user wrote; a type with one inside
//!   carries the id of its nameless twin (the same type without binder names), and that id is the
//!   one compared.
//! - A type with the unknowns or skolems of inference is nearly always new, and soon dead, so it is
//!   not hashed. It goes in a scratch area that each top-level declaration reuses, which keeps
//!   inference within the processor's cache however long the file is.
//! - Each node caches facts about everything under it, so that walks stop early.

mod binders;
mod cursor;
mod export;
mod import;
mod label;
mod rank;
mod unify;

use mplc_syntax::data::{DataTypes, TyCon};
use mplc_syntax::types::Specificity;
use mplc_syntax::{Limit, Limits, TyVar};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) use binders::{Descriptor, Descriptors};
pub(crate) use cursor::{Checkpoint, Cursor};
pub(crate) use export::Exporter;
pub(crate) use import::{ImportError, Importer};
use label::Label;
pub(crate) use rank::Level;
use rank::Rank;
pub(crate) use unify::UnifyError;

/// A type. The low bit says whether it is in the scratch area.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Ty(u32);

pub(crate) type Tys = SmallVec<[Ty; 8]>;

impl Ty {
    /// Fills the places of a [`Shape::Fork`] that a constructor does not use.
    const ABSENT: Ty = Ty(0);

    fn area(self) -> usize {
        (self.0 & 1) as usize
    }

    fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    fn is_scratch(self) -> bool {
        self.area() == SCRATCH
    }
}

const PERMANENT: usize = 0;
const SCRATCH: usize = 1;

/// A type variable's name and site, in [`Types::binders`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Binder(u32);

impl Binder {
    const NAMELESS: Binder = Binder(0);
}

/// The outermost form of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shape {
    Absent,
    Bound(u32),
    /// A type variable of the context: a skolem.
    Rigid(Binder),
    Unknown,
    /// A link of the union-find structure.
    Solved(Ty),
    Forall(Specificity, Binder, Ty),
    /// An arrow or a constructor. Two places fit nearly all of them into one node of fixed size.
    Fork(Label, Ty, Ty),
}

/// A compound node in two words, which are quick to hash and to compare.
type Key = (u32, u64);

impl Shape {
    fn key(self) -> Key {
        let (head, left, right) = match self {
            Shape::Fork(label, left, right) => (label.code(), left.0, right.0),
            Shape::Forall(specificity, binder, body) => {
                (u32::MAX - specificity as u32, binder.0, body.0)
            }
            _ => unreachable!("a leaf is not hashed"),
        };
        (head, u64::from(left) << u32::BITS | u64::from(right))
    }
}

#[derive(Clone, Copy, Debug)]
struct Node {
    shape: Shape,
    /// Exact, since no solution has a `forall`.
    has_forall: bool,
    /// One more than its greatest free de Bruijn index, or 0 if it has none.
    loose: u32,
    /// At least that of each open unknown and rigid variable inside.
    rank: Rank,
    /// A type known to be equal: the nameless twin, or one that this has been unified with.
    equal: Ty,
    /// What the last walk did here. Keeping it in the node spares each walk a hash table.
    memo: Memo,
}

impl Node {
    const VACANT: Node = Node {
        shape: Shape::Absent,
        has_forall: false,
        loose: 0,
        rank: Rank::GROUND,
        equal: Ty::ABSENT,
        memo: Memo { walk: 0, position: 0, image: Ty::ABSENT },
    };
}

#[derive(Clone, Copy, Debug)]
struct Memo {
    walk: u32,
    /// How many binders the walk had passed or, in a variable being bound, its place among those.
    position: u32,
    image: Ty,
}

pub(crate) struct Types<'p> {
    pub(crate) data: &'p DataTypes,
    nodes: Vec<Node>,
    /// The slots of `nodes` that belong to the scratch area; the first `scratch_used` are in use.
    /// One array for both areas makes finding a node a single step.
    scratch: Vec<Ty>,
    scratch_used: usize,
    interned: FxHashMap<Key, Ty>,
    /// The one node for each de Bruijn index.
    indices: Vec<Ty>,
    binders: Vec<TyVar>,
    next_variable: u32,
    /// The number of the current walk, which tells its [`Memo`]s from stale ones.
    walk: u32,
    /// How many unknowns have been solved.
    solutions: u32,
    /// Nodes asked for, new or not, and nodes visited, so that the limit bounds time as well as memory.
    work: usize,
    max_nodes: usize,
    max_depth: usize,
}

impl<'p> Types<'p> {
    /// The type variables that it invents have ids from `next_variable` up.
    pub(crate) fn new(data: &'p DataTypes, next_variable: u32, limits: &Limits) -> Types<'p> {
        const MAX_IDS: usize = 1 << 30;
        const INITIAL_CAPACITY: usize = 64;
        let mut types = Types {
            data,
            nodes: Vec::with_capacity(2 * INITIAL_CAPACITY),
            scratch: Vec::with_capacity(INITIAL_CAPACITY),
            scratch_used: 0,
            interned: FxHashMap::with_capacity_and_hasher(INITIAL_CAPACITY, Default::default()),
            indices: Vec::new(),
            binders: vec![TyVar::anonymous(0)],
            next_variable,
            walk: 0,
            solutions: 0,
            work: 0,
            max_nodes: limits.type_size.min(MAX_IDS),
            max_depth: limits.nesting,
        };
        types.push(PERMANENT, Shape::Absent, Rank::GROUND);
        types
    }

    /// Forgets every type that has unknowns or skolems.
    pub(crate) fn clear_scratch(&mut self) {
        self.scratch_used = 0;
    }

    pub(crate) fn unknown(&mut self, level: Level) -> Ty {
        self.push(SCRATCH, Shape::Unknown, level.fresh_rank())
    }

    /// A new variable that is printed as `like`, and lasts until the scratch area is cleared.
    pub(crate) fn rigid(&mut self, like: TyVar, level: Level) -> Ty {
        self.rigid_in(SCRATCH, like, level)
    }

    /// The types that mention this one are hash-consed.
    pub(crate) fn permanent_rigid(&mut self, like: TyVar, level: Level) -> Ty {
        self.rigid_in(PERMANENT, like, level)
    }

    fn rigid_in(&mut self, area: usize, like: TyVar, level: Level) -> Ty {
        let variable = self.renamed(like);
        let binder = self.binder(variable);
        self.push(area, Shape::Rigid(binder), level.rank())
    }

    pub(crate) fn arrow(&mut self, from: Ty, to: Ty) -> Ty {
        self.fork(Label::ARROW, from, to)
    }

    fn constructed(&mut self, con: TyCon, arguments: &[Ty]) -> Ty {
        let (first, second) = match *arguments {
            [] => (Ty::ABSENT, Ty::ABSENT),
            [only] => (only, Ty::ABSENT),
            [first, ref middle @ .., last] => {
                let rest = |rest, &argument| self.fork(Label::REST, argument, rest);
                (first, middle.iter().rfold(last, rest))
            }
        };
        self.fork(Label::of(con), first, second)
    }

    /// The constructor and its arguments, if `ty` is `T σ̄`.
    pub(crate) fn as_constructed(&mut self, ty: Ty) -> Option<(TyCon, Tys)> {
        let Shape::Fork(label, first, mut rest) = self.node(ty).shape else { return None };
        let con = label.con(self.data)?;
        let mut arguments = Tys::from_slice(&[first]);
        // The rest of the arguments is a node like any other, which a walk may have linked elsewhere.
        rest = self.resolve(rest);
        while let Shape::Fork(Label::REST, argument, more) = self.node(rest).shape {
            arguments.push(argument);
            rest = self.resolve(more);
        }
        arguments.push(rest);
        arguments.retain(|argument| *argument != Ty::ABSENT);
        Some((con, arguments))
    }

    pub(crate) fn has_forall(&self, ty: Ty) -> bool {
        self.node(ty).has_forall
    }

    /// Equality of types outside the scratch area, in constant time.
    pub(crate) fn same(&self, left: Ty, right: Ty) -> bool {
        self.node(left).equal == self.node(right).equal
    }

    /// Follows solutions, and shortens the path for the next time.
    #[inline]
    fn resolve(&mut self, mut ty: Ty) -> Ty {
        while let Shape::Solved(parent) = self.node(ty).shape {
            let Shape::Solved(grandparent) = self.node(parent).shape else { return parent };
            self.node_mut(ty).shape = Shape::Solved(grandparent);
            ty = grandparent;
        }
        ty
    }

    #[inline]
    fn node(&self, ty: Ty) -> &Node {
        &self.nodes[ty.index()]
    }

    #[inline]
    fn node_mut(&mut self, ty: Ty) -> &mut Node {
        &mut self.nodes[ty.index()]
    }

    /// Every walk passes here at each node, so that neither time nor the stack can run away.
    #[inline]
    pub(crate) fn descend(&self, depth: usize) -> Result<usize, Limit> {
        if self.work > self.max_nodes {
            Err(Limit::TypeSize)
        } else if depth > self.max_depth {
            Err(Limit::Nesting)
        } else {
            Ok(depth + 1)
        }
    }

    fn renamed(&mut self, like: TyVar) -> TyVar {
        self.next_variable += 1;
        TyVar { id: self.next_variable, ..like }
    }

    fn binder(&mut self, variable: TyVar) -> Binder {
        self.binders.push(variable);
        Binder(self.binders.len() as u32 - 1)
    }

    fn variable(&self, binder: Binder) -> TyVar {
        self.binders[binder.0 as usize]
    }

    fn bound(&mut self, index: u32) -> Ty {
        self.indices.get(index as usize).copied().unwrap_or_else(|| self.new_bound(index))
    }

    #[cold]
    fn new_bound(&mut self, index: u32) -> Ty {
        while self.indices.len() <= index as usize {
            let next = self.push(PERMANENT, Shape::Bound(self.indices.len() as u32), Rank::GROUND);
            self.indices.push(next);
        }
        self.indices[index as usize]
    }

    #[inline(always)] // It runs for every node that a substitution copies.
    fn fork(&mut self, label: Label, left: Ty, right: Ty) -> Ty {
        self.build(Shape::Fork(label, left, right), left.is_scratch() || right.is_scratch())
    }

    fn forall(&mut self, specificity: Specificity, binder: Binder, body: Ty) -> Ty {
        self.build(Shape::Forall(specificity, binder, body), body.is_scratch())
    }

    #[inline(always)] // Passes the caller's known shape on to `push`.
    fn build(&mut self, shape: Shape, is_scratch: bool) -> Ty {
        if is_scratch { self.push(SCRATCH, shape, Rank::GROUND) } else { self.intern(shape) }
    }

    fn intern(&mut self, shape: Shape) -> Ty {
        self.work += 1;
        self.interned.get(&shape.key()).copied().unwrap_or_else(|| self.intern_new(shape))
    }

    #[inline(never)]
    fn intern_new(&mut self, shape: Shape) -> Ty {
        let ty = self.push(PERMANENT, shape, Rank::GROUND);
        self.interned.insert(shape.key(), ty);
        let twin = |part| self.node(part).equal;
        let nameless = match shape {
            Shape::Forall(specificity, _, body) => {
                Shape::Forall(specificity, Binder::NAMELESS, twin(body))
            }
            Shape::Fork(label, left, right) => Shape::Fork(label, twin(left), twin(right)),
            _ => shape,
        };
        if nameless != shape {
            self.node_mut(ty).equal = self.intern(nameless);
        }
        ty
    }

    /// `rank` is that of a leaf; any other node takes its facts from its parts.
    #[inline(always)] // Each caller knows the shape and the area.
    fn push(&mut self, area: usize, shape: Shape, rank: Rank) -> Ty {
        let (has_forall, loose, rank) = match shape {
            Shape::Bound(index) => (false, index + 1, rank),
            Shape::Forall(_, _, body) => {
                (true, self.node(body).loose.saturating_sub(1), self.node(body).rank)
            }
            Shape::Fork(_, left, right) => {
                let (left, right) = (self.node(left), self.node(right));
                let has_forall = left.has_forall || right.has_forall;
                (has_forall, left.loose.max(right.loose), left.rank.max(right.rank))
            }
            _ => (false, 0, rank),
        };
        self.work += 1;
        let ty = match self.scratch.get(self.scratch_used) {
            Some(&free) if area == SCRATCH => free,
            _ => self.new_slot(area),
        };
        if area == SCRATCH {
            self.scratch_used += 1;
        }
        let memo = Memo { walk: 0, position: 0, image: ty };
        *self.node_mut(ty) = Node { shape, has_forall, loose, rank, equal: ty, memo };
        ty
    }

    #[inline(never)]
    fn new_slot(&mut self, area: usize) -> Ty {
        let ty = Ty((self.nodes.len() * 2 + area) as u32);
        self.nodes.push(Node::VACANT);
        if area == SCRATCH {
            self.scratch.push(ty);
        }
        ty
    }
}
