//! How a judgement fails, and the error that the user is told.
//!
//! A premise says only what is wrong. Each rule that fails with it adds itself and its goal on the
//! way out, and the error's rule, place and detail are read off that trail.

use mplc_spec::Rule;
use mplc_spec::derivation::{Arguments, Judgement};
use mplc_spec::error::TypeErrorKind::{
    UnexpectedArgument, UnexpectedBinder, UnexpectedTypeArgument, UnexpectedTypeBinder,
};
use mplc_spec::error::{TypeError, TypeErrorDetail, TypeErrorKind};
use mplc_syntax::scoped::Arg;
use mplc_syntax::{Limit, Span, Type, Var};

use super::Typer;

pub(super) type Judged<T> = Result<T, Failure>;

pub(super) enum Failure {
    Rejected(Box<Rejection>),
    /// Typing reached a top-level variable that has no type.
    Blocked,
    Limit(Limit),
}

pub(super) struct Rejection {
    fault: Fault,
    /// The rules that have failed so far, innermost first.
    pub(super) trail: Vec<(Rule, Site)>,
    /// The variable at fault, if the declaration has several.
    pub(super) culprit: Option<Var>,
}

/// What is wrong with a premise.
pub(super) enum Fault {
    /// Two things differ that must not. Without a span, the place is that of the rule's goal.
    Differ(TypeErrorKind, TypeErrorDetail, Option<Span>),
    NoArrow,
    NoForall,
}

/// What an error can use of a goal.
pub(super) enum Site {
    /// An expression or pattern whose type is synthesised.
    Synthesised(Span),
    /// One that is checked against a type.
    Checked(Span, Type),
    /// An argument, and the type of what is applied to it.
    Argument(Span, Type),
    Elsewhere,
}

impl Site {
    pub(super) fn of(goal: Option<Judgement<'_>>) -> Site {
        match goal {
            Some(Judgement::Infer { expr, .. }) => Site::Synthesised(expr.span),
            Some(Judgement::Check { expr, expected, .. }) => Site::Checked(expr.span, expected),
            Some(Judgement::InferPatterns { patterns: [first, ..], .. }) => {
                Site::Synthesised(first.span)
            }
            Some(Judgement::CheckPatterns { patterns: [first, ..], expected, .. }) => {
                Site::Checked(first.span, expected)
            }
            Some(Judgement::Arguments { arguments, function, .. }) => match arguments {
                Arguments::Spine([Arg::Term(e), ..]) | Arguments::Operand(e) => {
                    Site::Argument(e.span, function)
                }
                Arguments::Spine([Arg::Type(ty), ..]) => Site::Argument(ty.span, function),
                Arguments::Spine([]) => Site::Elsewhere,
            },
            _ => Site::Elsewhere,
        }
    }
}

impl Failure {
    /// Adds a rule to the trail.
    pub(super) fn within(mut self, rule: Rule, site: &dyn Fn() -> Site) -> Failure {
        if let Failure::Rejected(rejection) = &mut self {
            rejection.trail.push((rule, site()));
        }
        self
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Failure {
        Failure::Rejected(Box::new(Rejection { fault, trail: Vec::new(), culprit: None }))
    }
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Failure {
        Failure::Limit(limit)
    }
}

/// The rules that pass a quantifier without taking an argument or a pattern.
const SILENT: [Rule; 4] =
    [Rule::ArgInst, Rule::ArgInfInst, Rule::PatCheckForall, Rule::PatCheckInfForall];

impl Typer<'_> {
    pub(super) fn explain(&self, rejection: Rejection) -> Result<TypeError, Limit> {
        let Rejection { fault, trail, .. } = rejection;
        // The user is shown the type as the argument or pattern first met it.
        let passed = trail[1..].iter().take_while(|(rule, _)| SILENT.contains(rule)).count();
        let is_term = matches!(fault, Fault::NoArrow);
        let (kind, span, detail) = match (fault, &trail[passed].1) {
            (Fault::Differ(kind, detail, Some(span)), _)
            | (
                Fault::Differ(kind, detail, None),
                &(Site::Synthesised(span) | Site::Checked(span, _)),
            ) => (kind, span, detail),
            (_, Site::Checked(span, sigma)) => {
                let kind = if is_term { UnexpectedBinder } else { UnexpectedTypeBinder };
                (kind, *span, TypeErrorDetail::Binder { expected: self.resolve(sigma)? })
            }
            (_, &Site::Argument(argument, ref sigma)) => {
                let kind = if is_term { UnexpectedArgument } else { UnexpectedTypeArgument };
                let (span, head) = application(&trail);
                let (head, remaining) = (self.resolve(head)?, self.resolve(sigma)?);
                (kind, span, TypeErrorDetail::Argument { argument, head, remaining })
            }
            _ => unreachable!("a rule that can fail has a place"),
        };
        Ok(TypeError { kind, rule: trail[0].0, span, detail })
    }
}

/// The innermost application of a trail, and the type of its head.
fn application(trail: &[(Rule, Site)]) -> (Span, &Type) {
    let found = trail.windows(2).find_map(|pair| match pair {
        [(_, Site::Argument(_, head)), (_, Site::Synthesised(span))] => Some((*span, head)),
        _ => None,
    });
    found.expect("arguments belong to an application")
}
