//! The steps of a `case` in Haskell's order (`spec/matching.ott`), which replace FEval-CaseMatch.

use mplc_spec::Rule;
use mplc_syntax::primitive::Primitive;
use mplc_syntax::system_f::{Branch, Case, Descriptor, Term};
use mplc_syntax::{Limit, Matching};

use super::argument::Argument;
use super::values::term_arguments;
use super::{Ending, Evaluated, Evaluator, goal};
use crate::substitution::Substitution;

impl Evaluator<'_> {
    /// The `case` of `(case σ̄, ψ̄ of br̄) t̄`, where t̄ and σ̄ are as long, if the order is Haskell's.
    pub(super) fn haskell_redex<'t>(&self, mut t: &'t Term) -> Result<Option<&'t Case>, Limit> {
        if self.matching != Matching::Haskell {
            return Ok(None);
        }
        let mut count = 0;
        while let Term::App(function, _) = t.bare() {
            self.supply.spend(1)?;
            (t, count) = (function, count + 1);
        }
        let Term::Case(case) = t.bare() else { return Ok(None) };
        let is_term = |psi: &&Descriptor| matches!(psi, Descriptor::Term(_));
        let takes = case.descriptors.iter().take(count).filter(is_term).count();
        Ok((takes == count).then_some(case))
    }

    /// `(case σ̄, ψ̄ of br̄) t̄ ↪ t′`
    pub(super) fn haskell_step(&self, t: &Term, case: &Case) -> Evaluated<Term> {
        let (goal, ts) = (goal::step(t), term_arguments(t));
        let applied = |case: Term| ts.iter().copied().cloned().fold(case, Term::app);
        match case.descriptors.get(ts.len()) {
            // (case σ̄, σ, ψ̄ of br̄) t̄ ↪ λx:σ. (case σ̄, σ, ψ̄ of br̄) t̄ x
            Some(Descriptor::Term(sigma)) => self.rule(Rule::HaskellCaseWait, goal, || {
                let x = self.supply.fresh_var()?;
                Ok(Term::abs(x, sigma.clone(), Term::app(t.clone(), Term::Var(x))))
            }),

            // (case σ̄, @a, ψ̄ of br̄) t̄ ↪ Λb. ([b/a] case σ̄, ψ̄ of br̄′) t̄
            Some(Descriptor::Type(_)) => self.rule(Rule::HaskellCaseTyAbs, goal, || {
                let mut case = self.copy(&case.descriptors, &case.branches)?;
                let Descriptor::Type(b) = case.descriptors.remove(ts.len()) else {
                    unreachable!("a copy has the same descriptors")
                };
                for branch in &mut case.branches {
                    branch.patterns.get(ts.len()).ok_or(Ending::Stuck)?;
                    branch.patterns.remove(ts.len());
                }
                Ok(Term::ty_abs(b, applied(Term::Case(case.into()))))
            }),

            None => self.first_equation(t, case, &ts),
        }
    }

    /// `(case σ̄ of π̄F → t; br̄) t̄ ↪ t′`. The rules begin with `match(π̄F; t̄)`, which tells them apart.
    fn first_equation(&self, redex: &Term, case: &Case, ts: &[&Term]) -> Evaluated<Term> {
        let _level = self.supply.descend(ts.len())?;
        let first_premise = self.log.count();
        let (first, below) = case.branches.split_first().ok_or(Ending::Stuck)?;
        let arguments = ts.iter().map(|&t| Argument::new(t.clone()));
        let matched = self.matches(&first.patterns.iter().zip(arguments).collect::<Vec<_>>())?;
        // (case σ̄ of br̄) t̄, or `otherwise` if there is no branch below.
        let others = |otherwise| -> Result<Term, Limit> {
            if below.is_empty() {
                return Ok(otherwise);
            }
            let case = Term::Case(self.copy(&case.descriptors, below)?.into());
            Ok(ts.iter().copied().cloned().fold(case, Term::app))
        };
        let no_match = Term::Primitive(Primitive::NoMatch);
        let (rule, result) = match (matched, &first.fallthrough) {
            // (case σ̄ of π̄F → t; br̄) t̄ ↪ θ t
            (Some(theta), None) => (Rule::HaskellCaseMatch, self.substitute(theta, &first.body)?),

            // (case σ̄ of π̄F ▹ k : σ → t; br̄) t̄ ↪ [(case σ̄ of br̄) t̄ / k, θ] t
            (Some(mut theta), Some((k, sigma))) => {
                theta.push_front(self.bind(*k, &others(Term::ty_app(no_match, sigma.clone()))?)?);
                (Rule::HaskellCaseGuard, self.substitute(theta, &first.body)?)
            }

            // (case σ̄ of π̄F → t; br̄) t̄ ↪ (case σ̄ of br̄) t̄
            (None, _) => (Rule::HaskellCaseNext, others(no_match)?),
        };
        self.note(rule);
        self.log
            .conclude(&self.supply, rule, first_premise, &|| goal::step(redex)(Some(&result)))?;
        match rule {
            Rule::HaskellCaseNext if below.is_empty() => self.halt(Ending::MatchFailure),
            _ => Ok(result),
        }
    }

    /// `case ψ̄ of br̄`, with fresh type descriptors.
    fn copy(&self, descriptors: &[Descriptor], branches: &[Branch]) -> Result<Case, Limit> {
        match Substitution::empty(&self.supply).in_case(descriptors, branches, 0)? {
            Term::Case(case) => Ok(std::sync::Arc::unwrap_or_clone(case)),
            _ => unreachable!("a copy of a `case` is one"),
        }
    }
}
