//! Reading a type from the left, one quantifier or arrow at a time.
//!
//! Substitution is put off until a part is taken out. So any number of quantifiers costs one pass,
//! and the arrows that an application consumes are never copied.

use mplc_syntax::types::Specificity;
use mplc_syntax::{Limit, TyVar};

use super::{Kind, Label, SCRATCH, Ty, Types, Tys};

pub(crate) struct Cursor {
    rest: Ty,
    /// What the quantifiers passed so far stand for.
    opened: Tys,
}

/// An earlier position of a [`Cursor`], kept in case an error must show the type from there.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    rest: Ty,
    opened: usize,
}

impl Cursor {
    pub(crate) fn new(ty: Ty) -> Cursor {
        Cursor { rest: ty, opened: Tys::new() }
    }

    #[inline(always)]
    fn front(&mut self, types: &mut Types) -> Kind {
        loop {
            self.rest = match types.node(self.rest).kind {
                Kind::Bound(index) => self.opened[self.opened.len() - 1 - index as usize],
                Kind::Solved(_) => types.resolve(self.rest),
                kind => return kind,
            };
        }
    }

    /// The specificity of the quantifier in front, if there is one.
    #[inline(always)]
    pub(crate) fn quantifier(&mut self, types: &mut Types) -> Option<Specificity> {
        match self.front(types) {
            Kind::Forall(specificity, ..) => Some(specificity),
            _ => None,
        }
    }

    /// The variable of the quantifier just found.
    pub(crate) fn binder(&self, types: &Types) -> TyVar {
        let Kind::Forall(_, binder, _) = types.node(self.rest).kind else {
            unreachable!("a quantifier is in front")
        };
        types.variable(binder)
    }

    /// Passes the quantifier just found.
    #[inline(always)]
    pub(crate) fn open(&mut self, types: &Types, argument: Ty) {
        let Kind::Forall(_, _, body) = types.node(self.rest).kind else {
            unreachable!("a quantifier is in front")
        };
        self.opened.push(argument);
        self.rest = body;
    }

    /// Passes the arrow in front, if there is one or an unknown can become one, and gives its left.
    #[inline(always)]
    pub(crate) fn parameter(&mut self, types: &mut Types) -> Result<Option<Ty>, Limit> {
        let (from, to) = match self.front(types) {
            Kind::Fork(Label::ARROW, from, to) => (from, to),
            Kind::Unknown => split(types, self.rest),
            _ => return Ok(None),
        };
        self.rest = to;
        types.substitute(from, &self.opened).map(Some)
    }

    /// Whether a `forall` is left, not counting any in what was given to [`Cursor::open`].
    pub(crate) fn has_forall(&self, types: &Types) -> bool {
        types.has_forall(self.rest)
    }

    #[inline]
    pub(crate) fn rest(&self, types: &mut Types) -> Result<Ty, Limit> {
        types.substitute(self.rest, &self.opened)
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { rest: self.rest, opened: self.opened.len() }
    }

    pub(crate) fn rest_at(&self, types: &mut Types, earlier: Checkpoint) -> Result<Ty, Limit> {
        types.substitute(earlier.rest, &self.opened[..earlier.opened])
    }
}

/// Solves an unknown with an arrow between two new ones of the same scope.
#[inline(never)]
fn split(types: &mut Types, unknown: Ty) -> (Ty, Ty) {
    let rank = types.node(unknown).rank;
    let from = types.push(SCRATCH, Kind::Unknown, rank);
    let to = types.push(SCRATCH, Kind::Unknown, rank);
    types.node_mut(unknown).kind = Kind::Solved(types.arrow(from, to));
    (from, to)
}
