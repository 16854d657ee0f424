//! Argument type checking (Figure 2).

use std::collections::VecDeque;

use mplc_spec::Rule;
use mplc_spec::derivation::{Arguments, CoreArg};
use mplc_spec::error::TypeErrorKind::{UnexpectedArgument, UnexpectedTypeArgument};
use mplc_spec::error::{TypeErrorDetail, TypeErrorKind};
use mplc_syntax::scoped::{Arg, Expr, WrittenType};
use mplc_syntax::types::Forall;
use mplc_syntax::types::Specificity::Inferred;
use mplc_syntax::{Span, Type};

use super::context::Context;
use super::failure::Judged;
use super::{Typer, goal};
use crate::substitution::open;

/// arḡF.
pub(super) type CoreArgs = VecDeque<CoreArg>;

impl<'p> Typer<'p> {
    /// `Γ ⊢ᴬ arḡ ⇐ σ ⇒ σ′ ⇝ arḡF`
    pub(super) fn arguments(
        &self,
        gamma: &Context,
        args: Arguments<'p>,
        sigma: &Type,
        site: Application<'_>,
    ) -> Judged<(Type, CoreArgs)> {
        let goal = goal::arguments(gamma, args, sigma);
        match (split_first(args), sigma) {
            // Γ ⊢ᴬ arḡ ⇐ ∀{a}.σ₂ ⇒ σ₃ ⇝ τ₁, arḡF
            (_, Type::Forall(forall)) if forall.specificity == Inferred => {
                self.rule(Rule::ArgInfInst, goal, || {
                    let tau1 = self.guess(gamma)?;
                    self.arguments_at(gamma, args, forall, tau1, site.under(sigma))
                })
            }

            // Γ ⊢ᴬ · ⇐ σ ⇒ σ ⇝ ·
            (None, _) => self.rule(Rule::ArgEmpty, goal, || Ok((sigma.clone(), CoreArgs::new()))),

            // Γ ⊢ᴬ e, arḡ ⇐ ∀a.σ₂ ⇒ σ₃ ⇝ τ₁, arḡF
            (Some((First::Term(_), _)), Type::Forall(forall)) => {
                self.rule(Rule::ArgInst, goal, || {
                    let tau1 = self.guess(gamma)?;
                    self.arguments_at(gamma, args, forall, tau1, site.under(sigma))
                })
            }

            // Γ ⊢ᴬ e, arḡ ⇐ σ₁ → σ₂ ⇒ σ′ ⇝ t, arḡF
            (Some((First::Term(e), rest)), _) => self.rule(Rule::ArgApp, goal, || {
                let Some((sigma1, sigma2)) = self.as_arrow(sigma)? else {
                    return self.reject_argument(UnexpectedArgument, e.span, sigma, site);
                };
                let t = self.check(gamma, e, &sigma1)?;
                let (result, mut args_f) = self.arguments(gamma, rest, &sigma2, site.next())?;
                args_f.push_front(CoreArg::Term(t));
                Ok((result, args_f))
            }),

            // Γ ⊢ᴬ @σ₁, arḡ ⇐ ∀a.σ₂ ⇒ σ₃ ⇝ σ₁, arḡF
            (Some((First::Type(written), rest)), _) if written.guessed.is_empty() => {
                self.rule(Rule::ArgTyApp, goal, || {
                    let Type::Forall(forall) = sigma else {
                        return self.reject_argument(
                            UnexpectedTypeArgument,
                            written.span,
                            sigma,
                            site,
                        );
                    };
                    let sigma1 = self.read(&written.ty)?;
                    self.arguments_at(gamma, rest, forall, sigma1, site.next())
                })
            }

            (Some((First::Type(written), rest)), _) => {
                self.ext_arg_wildcard(goal, gamma, written, rest, sigma, site)
            }
        }
    }

    /// The premise `Γ ⊢ᴬ arḡ ⇐ [σ₁/a] σ₂ ⇒ σ₃ ⇝ arḡF`, for `∀a.σ₂`. Gives σ₃ and `σ₁, arḡF`.
    pub(super) fn arguments_at(
        &self,
        gamma: &Context,
        args: Arguments<'p>,
        forall: &Forall,
        sigma1: Type,
        site: Application<'_>,
    ) -> Judged<(Type, CoreArgs)> {
        let (sigma3, mut args_f) =
            self.arguments(gamma, args, &open(&self.supply, forall, &sigma1)?, site)?;
        args_f.push_front(CoreArg::Type(sigma1));
        Ok((sigma3, args_f))
    }

    /// σ has no room for the argument.
    pub(super) fn reject_argument<T>(
        &self,
        kind: TypeErrorKind,
        argument: Span,
        sigma: &Type,
        site: Application<'_>,
    ) -> Judged<T> {
        let head = self.resolve(site.head)?;
        let remaining = self.resolve(site.met.unwrap_or(sigma))?;
        self.reject(kind, site.span, TypeErrorDetail::Argument { argument, head, remaining })
    }
}

/// What an error says of the application that some arguments belong to.
#[derive(Clone, Copy)]
pub(super) struct Application<'t> {
    span: Span,
    head: &'t Type,
    /// The type that the next argument met, if it has been instantiated since.
    met: Option<&'t Type>,
}

impl<'t> Application<'t> {
    pub(super) fn new(span: Span, head: &'t Type) -> Self {
        Application { span, head, met: None }
    }

    /// After an argument.
    pub(super) fn next(self) -> Self {
        Application { met: None, ..self }
    }

    /// After instantiating σ without taking an argument.
    pub(super) fn under(self, sigma: &'t Type) -> Self {
        Application { met: self.met.or(Some(sigma)), ..self }
    }
}

enum First<'p> {
    Term(&'p Expr),
    Type(&'p WrittenType),
}

fn split_first(args: Arguments<'_>) -> Option<(First<'_>, Arguments<'_>)> {
    let (first, rest): (First<'_>, &[Arg]) = match args {
        Arguments::Spine([]) => return None,
        Arguments::Spine([Arg::Term(e), rest @ ..]) => (First::Term(e), rest),
        Arguments::Spine([Arg::Type(written), rest @ ..]) => (First::Type(written), rest),
        Arguments::Operand(e) => (First::Term(e), &[]),
    };
    Some((first, Arguments::Spine(rest)))
}
