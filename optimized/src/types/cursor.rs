//! Reading a type from the left, one quantifier or arrow at a time.
//!
//! Substitution is put off until a part is taken out. So any number of quantifiers costs one pass,
//! and the arrows that an application consumes are never copied.

use mplc_syntax::types::Specificity;
use mplc_syntax::{Limit, TyVar};

use super::{Label, SCRATCH, Shape, Ty, Types, Tys};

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

    #[inline(always)] // Each caller tests for one shape.
    fn front(&mut self, types: &mut Types) -> Shape {
        loop {
            self.rest = match types.node(self.rest).shape {
                Shape::Bound(index) => self.opened[self.opened.len() - 1 - index as usize],
                Shape::Solved(_) => types.resolve(self.rest),
                shape => return shape,
            };
        }
    }

    /// The specificity of the quantifier in front, if there is one.
    #[inline(always)] // It is asked several times for each argument.
    pub(crate) fn quantifier(&mut self, types: &mut Types) -> Option<Specificity> {
        match self.front(types) {
            Shape::Forall(specificity, ..) => Some(specificity),
            _ => None,
        }
    }

    /// The variable of the quantifier just found.
    pub(crate) fn binder(&self, types: &Types) -> TyVar {
        let Shape::Forall(_, binder, _) = types.node(self.rest).shape else {
            unreachable!("a quantifier is in front")
        };
        types.variable(binder)
    }

    /// Passes the quantifier just found.
    #[inline]
    pub(crate) fn open(&mut self, types: &Types, argument: Ty) {
        let Shape::Forall(_, _, body) = types.node(self.rest).shape else {
            unreachable!("a quantifier is in front")
        };
        self.opened.push(argument);
        self.rest = body;
    }

    /// Passes the arrow in front, if there is one or an unknown can become one, and gives its left.
    #[inline]
    pub(crate) fn parameter(&mut self, types: &mut Types) -> Result<Option<Ty>, Limit> {
        let (from, to) = match self.front(types) {
            Shape::Fork(Label::ARROW, from, to) => (from, to),
            Shape::Unknown => split(types, self.rest),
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
    let from = types.push(SCRATCH, Shape::Unknown, rank);
    let to = types.push(SCRATCH, Shape::Unknown, rank);
    types.node_mut(unknown).shape = Shape::Solved(types.arrow(from, to));
    (from, to)
}
