//! Why typing stops, and how that is reported.

use mplc_spec::Rule;
use mplc_spec::engine::Verdict;
use mplc_spec::error::{TypeError, TypeErrorDetail, TypeErrorKind};
use mplc_syntax::{Limit, Span, Type};

use super::Checker;
use crate::types::{Checkpoint, Cursor, Exporter, Ty, UnifyError};

pub(super) enum Stop {
    Rejected {
        error: TypeError,
        /// Which binding of a mutual group has the error.
        member: usize,
    },
    /// A variable has no type, because its own definition failed.
    Blocked,
    Limit(Limit),
}

/// The error is boxed so that success travels in registers.
pub(super) type Judged<T> = Result<T, Box<Stop>>;

impl Stop {
    pub(super) fn rejected(
        kind: TypeErrorKind,
        (rule, span): Blame,
        detail: TypeErrorDetail,
    ) -> Box<Stop> {
        Box::new(Stop::Rejected { error: TypeError { kind, rule, span, detail }, member: 0 })
    }

    pub(super) fn in_member(mut self: Box<Stop>, position: usize) -> Box<Stop> {
        if let Stop::Rejected { member, .. } = &mut *self {
            *member = position;
        }
        self
    }

    /// For the binding at `position` in the group that stopped.
    pub(super) fn verdict(&self, position: usize) -> Verdict {
        match self {
            Stop::Rejected { error, member } if *member == position => {
                Verdict::Rejected(Box::new(error.clone()))
            }
            _ => Verdict::Blocked,
        }
    }
}

impl From<Limit> for Box<Stop> {
    #[cold]
    fn from(limit: Limit) -> Box<Stop> {
        Box::new(Stop::Limit(limit))
    }
}

/// The rule that an error is charged to, and its place.
pub(super) type Blame = (Rule, Span);

impl Checker<'_> {
    #[inline]
    pub(super) fn unify(&mut self, found: Ty, expected: Ty, blame: Blame) -> Judged<()> {
        match self.types.unify(found, expected) {
            Ok(()) => Ok(()),
            Err(error) => self.unequal(*error, found, expected, blame),
        }
    }

    #[cold]
    fn unequal(&mut self, error: UnifyError, found: Ty, expected: Ty, blame: Blame) -> Judged<()> {
        let clash = match error {
            UnifyError::Clash(clash) => clash,
            UnifyError::Limit(limit) => return Err(limit.into()),
        };
        let detail = TypeErrorDetail::Unequal {
            found: self.export_for_error(found)?,
            expected: self.export_for_error(expected)?,
            clash: (self.export_for_error(clash.found)?, self.export_for_error(clash.expected)?),
            escapee: clash.escapee,
        };
        Err(Stop::rejected(clash.kind, blame, detail))
    }

    /// The type that `cursor` had at `start` has no arrow or quantifier for a binder.
    #[cold]
    pub(super) fn unexpected_binder<T>(
        &mut self,
        kind: TypeErrorKind,
        blame: Blame,
        cursor: &Cursor,
        start: Checkpoint,
    ) -> Judged<T> {
        let expected = cursor.rest_at(&mut self.types, start)?;
        Err(Stop::rejected(
            kind,
            blame,
            TypeErrorDetail::Binder { expected: self.export_for_error(expected)? },
        ))
    }

    pub(super) fn export_for_error(&mut self, ty: Ty) -> Result<Type, Limit> {
        Exporter::for_error(&mut self.types, ty)
    }
}
