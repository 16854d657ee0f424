//! Unification, which solves unknowns in place.

use mplc_spec::error::TypeErrorKind;
use mplc_syntax::{Limit, TyVar};

use super::{Cursor, Level, Shape, Ty, Types};

/// The innermost parts that could not be made equal.
pub(crate) struct Clash {
    pub(crate) kind: TypeErrorKind,
    pub(crate) found: Ty,
    pub(crate) expected: Ty,
    pub(crate) escapee: Option<TyVar>,
}

pub(crate) enum UnifyError {
    Clash(Clash),
    Limit(Limit),
}

impl From<Limit> for Box<UnifyError> {
    fn from(limit: Limit) -> Box<UnifyError> {
        Box::new(UnifyError::Limit(limit))
    }
}

/// The error is boxed so that success travels in a register.
type Unified = Result<(), Box<UnifyError>>;

#[cold]
fn clash(kind: TypeErrorKind, (found, expected): (Ty, Ty), escapee: Option<TyVar>) -> Unified {
    Err(Box::new(UnifyError::Clash(Clash { kind, found, expected, escapee })))
}

impl Types<'_> {
    #[inline]
    pub(crate) fn unify(&mut self, found: Ty, expected: Ty) -> Unified {
        self.unify_parts(found, expected, 0)
    }

    #[inline(always)] // It mostly just chooses whom to call.
    fn unify_parts(&mut self, found: Ty, expected: Ty, depth: usize) -> Unified {
        let pair @ (found, expected) = (self.resolve(found), self.resolve(expected));
        if found == expected {
            Ok(())
        } else if let Shape::Unknown = self.node(expected).shape {
            self.solve(expected, found, pair)
        } else if let Shape::Unknown = self.node(found).shape {
            self.solve(found, expected, pair)
        } else {
            self.unify_structures(pair, depth)
        }
    }

    fn unify_structures(&mut self, pair @ (found, expected): (Ty, Ty), depth: usize) -> Unified {
        if self.class(found) == self.class(expected) {
            return Ok(());
        }
        let depth = self.descend(depth)?;
        match (self.node(found).shape, self.node(expected).shape) {
            (Shape::Fork(label, left, right), Shape::Fork(other, other_left, other_right))
                if label == other =>
            {
                self.unify_parts(left, other_left, depth)?;
                self.unify_parts(right, other_right, depth)?;
            }
            (Shape::Forall(specificity, ..), Shape::Forall(other, ..)) if specificity == other => {
                let (found, expected) = self.open_alike(found, expected)?;
                self.unify_parts(found, expected, depth)?;
            }
            _ => return clash(TypeErrorKind::Mismatch, pair, None),
        }
        // Remembering the pair keeps the work linear in the graph, not in the tree it unfolds to.
        // A permanent node must not point into the scratch area.
        let (found, expected) = (self.class(found), self.class(expected));
        let (member, root) = if found.is_scratch() { (found, expected) } else { (expected, found) };
        self.node_mut(member).equal = root;
        Ok(())
    }

    /// The one type that stands for all those known to equal `ty`.
    #[inline]
    fn class(&mut self, mut ty: Ty) -> Ty {
        loop {
            let parent = self.node(ty).equal;
            if parent == ty {
                return ty;
            }
            self.node_mut(ty).equal = self.node(parent).equal;
            ty = parent;
        }
    }

    /// Opens the quantifiers that both types start with, at the same fresh variables.
    #[inline(never)]
    fn open_alike(&mut self, found: Ty, expected: Ty) -> Result<(Ty, Ty), Limit> {
        let (mut found, mut expected) = (Cursor::new(found), Cursor::new(expected));
        while let Some(specificity) = found.quantifier(self)
            && expected.quantifier(self) == Some(specificity)
        {
            let variable = self.rigid(expected.binder(self), Level::UNREACHABLE);
            found.open(self, variable);
            expected.open(self, variable);
        }
        Ok((found.rest(self)?, expected.rest(self)?))
    }

    /// One walk does the occurs check, the escape check and the lowering of levels. It skips every
    /// part of lower rank than `unknown`, where none of the three has anything to find.
    fn solve(&mut self, unknown: Ty, solution: Ty, pair: (Ty, Ty)) -> Unified {
        if self.has_forall(solution) {
            return clash(TypeErrorKind::Impredicative, pair, None);
        }
        let rank = self.node(unknown).rank;
        self.solutions += 1;
        let lowered = rank.in_solution(self.solutions);
        let mut occurs = false;
        let mut escapee = None;
        let solution = self.visit(solution, rank, &mut |leaf, node| {
            occurs |= leaf == unknown;
            match node.shape {
                Shape::Rigid(binder) => escapee = escapee.or(Some(binder)),
                _ => node.rank = lowered,
            }
        })?;
        if occurs {
            return clash(TypeErrorKind::Occurs, pair, None);
        }
        if let Some(binder) = escapee {
            return clash(TypeErrorKind::Escape, pair, Some(self.variable(binder)));
        }
        self.node_mut(unknown).shape = Shape::Solved(solution);
        Ok(())
    }
}
