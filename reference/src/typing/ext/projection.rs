//! The variables of a pattern binding.

use mplc_spec::Rule;
use mplc_spec::derivation::Declaration;
use mplc_syntax::scoped::Projection;
use mplc_syntax::system_f::{Binding, Descriptor, Term};

use super::branches::branch;
use crate::typing::context::Context;
use crate::typing::failure::Judged;
use crate::typing::{Typer, goal};

impl<'p> Typer<'p> {
    /// `Γ ⊢ x = y of π = e ⇒ Γ, x : ∀{ā}.σ ⇝ Λā. (case πF : ρ → y) ṫ[t]`
    pub(in crate::typing) fn ext_decl_projection(
        &self,
        gamma: &Context,
        projection: &'p Projection,
    ) -> Judged<(Context, Binding)> {
        let goal = goal::declare(gamma, Declaration::Projection(projection));
        let Projection { var: x, pattern, selected: y, source: e } = projection;
        self.rule(Rule::ExtDeclProjection, goal, || {
            self.generalise(gamma, *x, |gamma| {
                let (rho, t) = self.infer_settled(gamma, e)?;
                let (gamma1, pattern) = self.check_pattern(gamma, pattern, &rho)?;
                let sigma = self.look_up(&gamma1, *y)?;
                let select =
                    Term::case(vec![Descriptor::Term(rho)], vec![branch(pattern, Term::Var(*y))]);
                Ok((sigma, Term::app(select, t)))
            })
        })
    }
}
