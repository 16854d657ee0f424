//! Big-step evaluation, which matching uses to force its scrutinee.

use mplc_spec::Rule;
use mplc_syntax::system_f::Term;

use super::{Evaluated, Evaluator, goal};

impl Evaluator<'_> {
    /// `t ⇓ v`. This is a loop, so that a long evaluation is not a deep one.
    pub(super) fn big_step(&self, t: &Term) -> Evaluated<Term> {
        // Each FEvalBigStep-Step that waits for its second premise, and where its first one is.
        let mut open = Vec::new();
        let (mut t, mut is_first) = (t.clone(), true);
        // t ⇓ v, if t ↪ t′ and t′ ⇓ v
        while !self.is_value(&t)? {
            self.log.note(Rule::FEvalBigStepStep);
            if self.log.keeps_derivations() {
                open.push((t.clone(), self.log.count(), self.supply.descend(1)?));
            }
            t = self.watched_step(&t, std::mem::take(&mut is_first))?;
        }
        // v ⇓ v
        let v = t;
        let conclude = |rule, t: &Term, first_premise| {
            self.log.conclude(&self.supply, rule, first_premise, &|| goal::big_step(t, &v))
        };
        conclude(Rule::FEvalBigStepDone, &v, self.log.count())?;
        for (t, first_premise, _) in open.into_iter().rev() {
            conclude(Rule::FEvalBigStepStep, &t, first_premise)?;
        }
        Ok(v)
    }
}
