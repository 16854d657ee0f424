//! Pattern bindings, and signatures whose variables scope over the body.

use mplc_spec::Rule;
use mplc_spec::derivation::Declaration;
use mplc_syntax::scoped::{self, Decl, Projection, Signature};
use mplc_syntax::system_f::{Binding, Descriptor, Term};

use super::alternatives::branch;
use crate::typing::elaborate::abstract_types;
use crate::typing::{Context, Judged, Typer, goal};

impl<'p> Typer<'p> {
    /// `Γ ⊢ x = y of π = e ⇒ Γ, x : ∀{ā}.σ ⇝ Λā. (case πF : ρ → y) ṫ[t]`
    pub(in crate::typing) fn ext_declare(
        &self,
        gamma: &Context,
        decl: &'p Decl,
    ) -> Judged<(Context, Binding)> {
        let Decl::Projection(projection) = decl else {
            unreachable!("a recursive declaration has a judgement of its own")
        };
        let goal = goal::declare(gamma, Declaration::Projection(projection));
        let Projection { var: x, pattern, selected: y, source: e } = &**projection;
        self.rule(Rule::ExtDeclProjection, goal, || {
            let (gamma_a, a) = gamma.with_pending();
            let (rho, t) = self.infer_instantiated(&gamma_a, e)?;
            let (gamma1, pattern) = self.check_pattern(&gamma_a, pattern, &rho)?;
            let sigma = self.look_up(&gamma1, *y)?;
            let case =
                Term::case(vec![Descriptor::Term(rho)], vec![branch(pattern, Term::Var(*y))]);
            self.generalise(gamma, a, *x, &sigma, Term::app(case, t))
        })
    }

    /// `Γ ⊢ x : ∀ā.σ; x π̄ᵢ = eᵢ ⇒ Γ, x : ∀ā.σ ⇝ Λā. case π̄Fᵢ : ψ̄F → tᵢ`
    pub(in crate::typing) fn ext_binding(
        &self,
        gamma: &Context,
        binding: &'p scoped::Binding,
        signature: &Signature,
    ) -> Judged<(Context, Binding)> {
        self.rule(Rule::ExtDeclScoped, goal::declare(gamma, Declaration::Binding(binding)), || {
            let (whole, variables, sigma) = self.read_scoped(signature)?;
            let t =
                self.check_equations(&gamma.with_types(&variables), &binding.equations, &sigma)?;
            Ok(gamma.declaring(binding.var, whole, abstract_types(&variables, t)))
        })
    }
}
