//! Right sections.

use mplc_spec::Rule;
use mplc_spec::derivation::Arguments;
use mplc_spec::error::TypeErrorKind::UnexpectedArgument;
use mplc_spec::flavour::Depth::Shallow;
use mplc_syntax::scoped::{Expr, Head};
use mplc_syntax::system_f::Term;
use mplc_syntax::{Span, Type};

use crate::log::Goal;
use crate::typing::Typer;
use crate::typing::arguments::Application;
use crate::typing::context::Context;
use crate::typing::failure::Judged;
use crate::typing::wrapper::{apply, fill};

impl<'p> Typer<'p> {
    /// `Γ ⊢ (h e) ⇒ σ₁ → η ⇝ λx:σ₁. ṫ₂[ṫ₁[t] x arḡF]`
    pub(in crate::typing) fn ext_inf_section(
        &self,
        goal: impl Goal<'p, (Type, Term)>,
        gamma: &Context,
        h: &'p Head,
        e: &'p Expr,
        span: Span,
    ) -> Judged<(Type, Term)> {
        self.rule(Rule::ExtInfSection, goal, || {
            let (sigma, t) = self.head(gamma, h)?;
            let site = Application::new(span, &sigma);
            let (rho, wrapper1) = self.instantiate(gamma, Shallow, &sigma)?;
            let Some((sigma1, sigma2)) = self.as_arrow(&rho)? else {
                return self.reject_argument(UnexpectedArgument, e.span, &sigma, site);
            };
            let (sigma3, args_f) = self.arguments(gamma, Arguments::Operand(e), &sigma2, site)?;
            let (eta, wrapper2) = self.instantiate_if_eager(gamma, sigma3)?;
            let x = self.supply.fresh_var()?;
            let call = apply(Term::app(fill(&wrapper1, t), Term::Var(x)), args_f);
            Ok((Type::arrow(sigma1.clone(), eta), Term::abs(x, sigma1, fill(&wrapper2, call))))
        })
    }
}
