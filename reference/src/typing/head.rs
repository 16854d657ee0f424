//! Head type synthesis (Figure 2).

use mplc_spec::Rule;
use mplc_syntax::primitive::Primitive;
use mplc_syntax::scoped::{Annotated, Head};
use mplc_syntax::system_f::Term;
use mplc_syntax::{Type, Var};

use super::context::Context;
use super::failure::{Failure, Judged};
use super::{Typer, goal};
use crate::top_level::find_in;
use crate::types::constructor_type;

impl<'p> Typer<'p> {
    /// `Γ ⊢ᴴ h ⇒ σ ⇝ t`
    pub(super) fn head(&self, gamma: &Context, h: &'p Head) -> Judged<(Type, Term)> {
        let goal = goal::head(gamma, h);
        match h {
            // Γ ⊢ᴴ x ⇒ σ ⇝ x
            Head::Var(x) => self.rule(Rule::HVar, goal, || {
                let sigma = self.look_up(gamma, *x)?;
                Ok((sigma, Term::Var(*x)))
            }),

            // Γ ⊢ᴴ K ⇒ ∀ā.σ̄ → T ā ⇝ K
            Head::Con(k) => self.rule(Rule::HCon, goal, || {
                let sigma = constructor_type(&self.supply, &self.program.data.constructor(*k))?;
                Ok((sigma, Term::Con(*k)))
            }),

            // Γ ⊢ᴴ e : σ ⇒ σ ⇝ t
            Head::Annotated(annotated) if annotated.signature.scoped == 0 => {
                let Annotated { expr: e, signature } = &**annotated;
                self.rule(Rule::HAnn, goal, || {
                    let sigma = self.read(&signature.ty)?;
                    let t = self.check(gamma, e, &sigma)?;
                    Ok((sigma, t))
                })
            }

            // Γ ⊢ᴴ undefined ⇒ ∀a.a ⇝ undefined
            Head::Primitive(p @ Primitive::Undefined) => {
                self.rule(Rule::HUndef, goal, || Ok((p.ty(), Term::Primitive(*p))))
            }

            // Γ ⊢ᴴ seq ⇒ ∀a.∀b.a → b → b ⇝ seq
            Head::Primitive(p @ Primitive::Seq) => {
                self.rule(Rule::HSeq, goal, || Ok((p.ty(), Term::Primitive(*p))))
            }

            // Γ ⊢ᴴ e ⇒ η ⇝ t
            Head::Expr(e) => self.rule(Rule::HInf, goal, || self.infer(gamma, e)),

            Head::Annotated(it) => self.ext_h_ann_scoped(goal, gamma, &it.expr, &it.signature),
            Head::Literal(literal) => self.ext_h_literal(goal, *literal),
            Head::Primitive(p) => self.ext_h_primitive(goal, *p),
        }
    }

    /// `x : σ ∈ Γ`. Scoping has bound `x`, so it can be missing only for want of a type.
    pub(super) fn look_up(&self, gamma: &Context, x: Var) -> Judged<Type> {
        // No two binders of the source have the same id, so nothing hides a top-level variable.
        if let Some(sigma) = self.top_level.get(x) {
            return Ok(sigma.clone());
        }
        self.supply.follow_links(gamma.places)?;
        find_in(&self.supply, &gamma.entries, x)?.cloned().ok_or(Failure::Blocked)
    }
}
