//! The transitions of a `case` in Haskell's order (`spec/matching.ott`): it gathers its arguments,
//! and then tries one equation at a time.

use std::rc::Rc;

use mplc_spec::Rule;
use mplc_syntax::primitive::Primitive;
use mplc_syntax::system_f::{Case, Pattern};

use super::state::{Address, Call, Control, Env, Equations, Frame, Goals, Value};
use super::state::{append, term_count};
use super::{Machine, Transition};

impl<'p> Machine<'p> {
    /// `H; ⟨case ψ̄ of br̄, E⟩; S ⟶ H; try terms(ψ̄) br̄ E ·; S`
    pub(super) fn haskell_case(&self, case: &'p Case, env: Env) -> Transition<'p> {
        let (waits, branches) = (term_count(case), &case.branches);
        let equations = Equations { waits, branches, env, arguments: Rc::new([]) };
        Ok((Rule::NeedHaskellCase, Control::Equations(Rc::new(equations))))
    }

    /// `H; try m br̄ E ℓ̄; S`
    pub(super) fn equations(&mut self, case: Rc<Equations<'p>>) -> Transition<'p> {
        let Equations { waits, branches, env, .. } = *case;
        Ok(match (waits, branches) {
            // try (m + 1) br̄ E ℓ̄ ⟶ return partial try (m + 1) br̄ E ℓ̄
            (1.., _) => (Rule::NeedHaskellWait, Control::Return(Value::Equations(case))),

            // try 0 · E ℓ̄ ⟶ call nomatch ·
            (0, []) => {
                (Rule::NeedHaskellNone, Control::Call(Call::of(Primitive::NoMatch, env.place)))
            }

            // c; S ⟶ match π̄F ℓ̄ E; resume c : S, where c = try 0 (π̄F → t; br̄) E ℓ̄
            (0, [first, ..]) => {
                self.supply.follow_links(first.patterns.len())?;
                let patterns = first.patterns.iter().filter(|it| !matches!(it, Pattern::Type));
                let mut goals: Goals = patterns.zip(case.arguments.iter().copied()).collect();
                goals.reverse();
                self.stack.push(Frame::Equations(case));
                (Rule::NeedHaskellTry, Control::Match(goals, env))
            }
        })
    }

    /// `H; return partial try (m + 1) br̄ E ℓ̄; apply ℓ : S ⟶ H; try m br̄ E ℓ̄, ℓ; S`
    pub(super) fn equations_argument(&self, case: &Equations<'p>, l: Address) -> Transition<'p> {
        self.supply.follow_links(case.arguments.len())?;
        let (waits, arguments) = (case.waits - 1, append(&case.arguments, l));
        let equations = Equations { waits, arguments, ..*case };
        Ok((Rule::NeedHaskellArg, Control::Equations(Rc::new(equations))))
    }

    /// `H; c; resume try 0 (br; br̄) E ℓ̄ : S`
    pub(super) fn tried(&mut self, case: &Equations<'p>, outcome: Option<Env>) -> Transition<'p> {
        let (branch, branches) = (&case.branches[0], &case.branches[1..]);
        let below = || Control::Equations(Rc::new(Equations { branches, ..case.clone() }));
        Ok(match (outcome, &branch.fallthrough) {
            // matched E′ ⟶ ⟨t, E′⟩
            (Some(env), None) => (Rule::NeedHaskellBody, Control::Term(&branch.body, env)),

            // H; matched E′ ⟶ H[ℓ ↦ try 0 br̄ E ℓ̄]; ⟨t, (E′, k ↦ ℓ)⟩
            (Some(env), Some((k, _))) => {
                let l = self.heap.allocate(below());
                (Rule::NeedHaskellGuard, Control::Term(&branch.body, self.heap.bind(env, *k, l)))
            }

            // mismatch ⟶ try 0 br̄ E ℓ̄
            (None, _) => (Rule::NeedHaskellNext, below()),
        })
    }
}
