//! The transitions of a `case` in the paper's order: each argument, as it arrives, sifts the rows.

use std::rc::Rc;

use mplc_spec::Rule;
use mplc_spec::engine::EvalError;
use mplc_syntax::primitive::Primitive;
use mplc_syntax::system_f::{Branch, Case, Pattern};

use super::state::{Address, Call, Control, Env, Frame, Row, Rows, Sift, Value, term_count};
use super::{Machine, Transition};

impl<'p> Machine<'p> {
    /// `H; ⟨case ψ̄ of br̄, E⟩; S ⟶ H; rows terms(ψ̄) ⟨brᵢ, E⟩; S`
    pub(super) fn paper_case(&self, case: &'p Case, env: Env) -> Transition<'p> {
        self.supply.spend(case.branches.len())?;
        let row = |branch: &'p Branch| Row { patterns: &branch.patterns, branch, env };
        let rows = case.branches.iter().map(row).collect();
        let rows = Rows { waits: term_count(case), rows, place: env.place };
        Ok((Rule::NeedCase, Control::Rows(Rc::new(rows))))
    }

    /// `H; rows m R̄; S`
    pub(super) fn rows(&mut self, case: Rc<Rows<'p>>) -> Transition<'p> {
        Ok(match (case.waits, case.rows.as_slice()) {
            // rows m · ⟶ call nomatch ·
            (_, []) => {
                (Rule::NeedCaseNone, Control::Call(Call::of(Primitive::NoMatch, case.place)))
            }

            // rows (m + 1) R̄ ⟶ return partial rows (m + 1) R̄
            (1.., _) => (Rule::NeedCaseWait, Control::Return(Value::Rows(case))),

            (0, &[Row { branch, env, .. }, ref below @ ..]) => match branch.fallthrough {
                // rows 0 (⟨· → t, E⟩, R̄) ⟶ ⟨t, E⟩
                None => (Rule::NeedCaseBody, Control::Term(&branch.body, env)),

                // H; rows 0 (⟨· ▹ k → t, E⟩, R̄) ⟶ H[ℓ ↦ rows 0 R̄]; ⟨t, (E, k ↦ ℓ)⟩
                Some((k, _)) => {
                    self.supply.spend(below.len())?;
                    let below = Rows { rows: below.to_vec(), ..*case };
                    let l = self.heap.allocate(Control::Rows(Rc::new(below)));
                    (Rule::NeedCaseGuard, Control::Term(&branch.body, self.heap.bind(env, k, l)))
                }
            },
        })
    }

    /// `H; return partial rows (m + 1) R̄; apply ℓ : S ⟶ H; sift ℓ m R̄ ·; S`
    pub(super) fn rows_argument(&self, case: Rc<Rows<'p>>, l: Address) -> Transition<'p> {
        let sift = Sift { argument: l, case, next: 0, kept: Vec::new() };
        Ok((Rule::NeedCaseArg, Control::Sift(Box::new(sift))))
    }

    /// `H; sift ℓ m R̄₁ R̄₂; S`
    pub(super) fn sift(&mut self, sift: Box<Sift<'p>>) -> Transition<'p> {
        Ok(match sift.case.rows.get(sift.next) {
            // c; S ⟶ match πF ℓ E; resume c : S, where c = sift ℓ m (⟨πF, π̄F → t, E⟩, R̄₁) R̄₂
            Some(&Row { patterns, env, .. }) => {
                let goals = vec![(split_first(patterns)?.0, sift.argument)];
                self.stack.push(Frame::Sift(sift));
                (Rule::NeedSift, Control::Match(goals, env))
            }

            // sift ℓ m · R̄ ⟶ rows m R̄
            None => {
                let rows = Rows { waits: sift.case.waits - 1, rows: sift.kept, ..*sift.case };
                (Rule::NeedSiftEnd, Control::Rows(Rc::new(rows)))
            }
        })
    }

    /// `H; c; resume sift ℓ m (R, R̄₁) R̄₂ : S`
    pub(super) fn sifted(&self, mut sift: Box<Sift<'p>>, outcome: Option<Env>) -> Transition<'p> {
        let row = sift.case.rows[sift.next];
        sift.next += 1;
        Ok(match outcome {
            // matched E′ ⟶ sift ℓ m R̄₁ (R̄₂, ⟨π̄F → t, E′⟩)
            Some(env) => {
                sift.kept.push(Row { patterns: split_first(row.patterns)?.1, env, ..row });
                (Rule::NeedSiftKeep, Control::Sift(sift))
            }

            // mismatch ⟶ sift ℓ m R̄₁ R̄₂
            None => (Rule::NeedSiftDrop, Control::Sift(sift)),
        })
    }
}

/// The first term pattern, and what follows it.
fn split_first(patterns: &[Pattern]) -> Result<(&Pattern, &[Pattern]), EvalError> {
    let first = patterns.iter().position(|pattern| !matches!(pattern, Pattern::Type));
    first.and_then(|first| patterns[first..].split_first()).ok_or(EvalError::Stuck)
}
