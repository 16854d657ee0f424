//! How a judgement fails.

use mplc_spec::Rule;
use mplc_spec::error::{TypeError, TypeErrorDetail, TypeErrorKind};
use mplc_syntax::{Limit, Span, Type, Var};

use super::Typer;

pub(super) type Judged<T> = Result<T, Failure>;

#[derive(Debug)]
pub(super) enum Failure {
    Rejected {
        error: Box<TypeError>,
        /// The outermost binding of a mutual group that the error lies in.
        member: Option<Var>,
    },
    /// Typing reached a top-level variable that has no type.
    Blocked,
    Limit(Limit),
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Failure {
        Failure::Limit(limit)
    }
}

impl Failure {
    pub(super) fn in_member(self, x: Var) -> Failure {
        match self {
            Failure::Rejected { error, .. } => Failure::Rejected { error, member: Some(x) },
            other => other,
        }
    }
}

impl Typer<'_> {
    /// Fails the rule being applied.
    pub(super) fn reject<T>(
        &self,
        kind: TypeErrorKind,
        span: Span,
        detail: TypeErrorDetail,
    ) -> Judged<T> {
        let rule = match self.log.current() {
            // A member is a step of its group's rule, and has no errors of its own.
            Rule::ExtDeclMember => Rule::ExtDeclMutual,
            rule => rule,
        };
        let error = Box::new(TypeError { kind, rule, span, detail });
        Err(Failure::Rejected { error, member: None })
    }

    /// The σ₁ and σ₂ of the arrow ρ that a λ or a term pattern needs. `met` is ρ before skolemising.
    pub(super) fn arrow_for_binder(
        &self,
        rho: &Type,
        met: &Type,
        span: Span,
    ) -> Judged<(Type, Type)> {
        match self.as_arrow(rho)? {
            Some(parts) => Ok(parts),
            None => self.reject_binder(TypeErrorKind::UnexpectedBinder, met, span),
        }
    }

    pub(super) fn reject_binder<T>(
        &self,
        kind: TypeErrorKind,
        met: &Type,
        span: Span,
    ) -> Judged<T> {
        self.reject(kind, span, TypeErrorDetail::Binder { expected: self.resolve(met)? })
    }
}
