//! The transitions of a match, which both orders of matching share.

use std::iter::zip;

use mplc_spec::Rule;
use mplc_spec::engine::EvalError;
use mplc_syntax::system_f::Pattern;

use super::state::{Control, Env, Frame, Goals, Value};
use super::{Machine, Transition};
use crate::types::is_newtype;

impl<'p> Machine<'p> {
    /// `H; match π̄F ℓ̄ E; S`
    pub(super) fn matches(&mut self, mut goals: Goals<'p>, env: Env) -> Transition<'p> {
        let Some((pattern, l)) = goals.pop() else {
            // match · · E ⟶ matched E
            return Ok((Rule::NeedMatchEmpty, Control::Matched(Some(env))));
        };
        Ok(match pattern {
            // match (x : σ, π̄F) (ℓ, ℓ̄) E ⟶ match π̄F ℓ̄ (E, x ↦ ℓ)
            Pattern::Var(x, _) => {
                (Rule::NeedMatchVar, Control::Match(goals, self.heap.bind(env, *x, l)))
            }

            // match ((x : σ)@πF, π̄F) (ℓ, ℓ̄) E ⟶ match (πF, π̄F) (ℓ, ℓ̄) (E, x ↦ ℓ)
            Pattern::As(x, _, inner) => {
                goals.push((inner, l));
                (Rule::NeedMatchAs, Control::Match(goals, self.heap.bind(env, *x, l)))
            }

            // H; match (K πF, π̄F) (ℓ, ℓ̄) E ⟶ H[ℓ′ ↦ field K ℓ]; match (πF, π̄F) (ℓ′, ℓ̄) E
            Pattern::Con { con, fields, .. } if is_newtype(self.data, *con) => {
                let field = fields.first().ok_or(EvalError::Stuck)?;
                goals.push((field, self.heap.allocate(Control::Field(*con, l))));
                (Rule::NeedMatchNewtype, Control::Match(goals, env))
            }

            // match (πF, π̄F) (ℓ, ℓ̄) E; S ⟶ ℓ; compare πF π̄F ℓ̄ E : S
            Pattern::Con { .. } | Pattern::Literal { .. } => {
                self.stack.push(Frame::Compare(pattern, goals, env));
                (Rule::NeedMatchForce, Control::Address(l))
            }

            Pattern::Type => return Err(EvalError::Stuck),
        })
    }

    /// `H; return u; compare πF π̄F ℓ̄ E : S`
    pub(super) fn compare(
        &self,
        u: &Value<'p>,
        pattern: &'p Pattern,
        mut goals: Goals<'p>,
        env: Env,
    ) -> Transition<'p> {
        Ok(match (u, pattern) {
            // return K ℓ̄₁; compare (K π̄F₁) π̄F₂ ℓ̄₂ E ⟶ match (π̄F₁, π̄F₂) (ℓ̄₁, ℓ̄₂) E
            (Value::Con(k, ls), Pattern::Con { con, fields, .. }) if k == con => {
                self.supply.follow_links(fields.len())?;
                goals.extend(zip(fields, ls.iter().copied()).rev());
                (Rule::NeedMatchCon, Control::Match(goals, env))
            }

            // return K′ ℓ̄₁; compare (K π̄F₁) π̄F₂ ℓ̄₂ E ⟶ mismatch
            (Value::Con(..), Pattern::Con { .. }) => {
                (Rule::NeedMatchOtherCon, Control::Matched(None))
            }

            // return scalar; compare scalar π̄F ℓ̄ E ⟶ match π̄F ℓ̄ E
            (Value::Scalar(scalar), Pattern::Literal { literal, .. }) if scalar == literal => {
                (Rule::NeedMatchLiteral, Control::Match(goals, env))
            }

            // return scalar′; compare scalar π̄F ℓ̄ E ⟶ mismatch
            (Value::Scalar(_), Pattern::Literal { .. }) => {
                (Rule::NeedMatchOtherLiteral, Control::Matched(None))
            }

            _ => return Err(EvalError::Stuck),
        })
    }
}
