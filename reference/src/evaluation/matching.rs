//! Pattern matching.

use std::collections::VecDeque;
use std::rc::Rc;

use mplc_spec::Rule;
use mplc_syntax::system_f::{Pattern, Term};
use mplc_syntax::{Limit, Type, Var};

use super::argument::{Argument, Forced, Matched, Pair};
use super::values::term_arguments;
use super::{Ending, Evaluated, Evaluator, goal};
use crate::log::Goal;
use crate::types::is_newtype;

impl Evaluator<'_> {
    /// `match(π̄F; t̄) ↪ θ`
    pub(super) fn matches(&self, pairs: &[Pair<'_>]) -> Evaluated<Matched> {
        let goal = goal::matching(pairs);
        let [(pattern, t), rest @ ..] = pairs else {
            // match(·; ·) ↪ ·
            return self.match_rule(Rule::FMatchEmpty, goal, || Ok(Some(VecDeque::new())));
        };
        match pattern {
            // match(x : σ, π̄F; t, t̄) ↪ t/x, θ
            Pattern::Var(x, _) => self.match_rule(Rule::FMatchVar, goal, || {
                Ok(self.binding_first(*x, &t.term, self.matches(rest)?)?)
            }),

            Pattern::Con { scrutinee_types, con, fields } if !is_newtype(self.data, *con) => {
                self.by_forcing(goal, t, scrutinee_types, |forced| match forced.head {
                    // match((K π̄F₁), π̄F₂; t, t̄₂) ↪ θ, if t ⇓ K t̄₁ and match(π̄F₁, π̄F₂; t̄₁, t̄₂) ↪ θ
                    Term::Con(k) if k == *con => {
                        let first = fields.iter().zip(forced.fields.iter().cloned());
                        Ok((Rule::FMatchCon, self.matches_before(first, rest)?))
                    }

                    // match((K π̄F₁), π̄F₂; t, t̄₂) fails, if t ⇓ K′ t̄₁
                    Term::Con(_) => Ok((Rule::FMatchOtherCon, None)),
                    _ => Err(Ending::Stuck),
                })
            }

            _ => self.ext_matches(pairs),
        }
    }

    /// Applies a rule of `match(π̄F; t̄) ↪ θ`.
    pub(super) fn match_rule(
        &self,
        rule: Rule,
        goal: impl Goal<'static, Matched>,
        premises: impl FnOnce() -> Evaluated<Matched>,
    ) -> Evaluated<Matched> {
        self.log.rule(&self.supply, rule, goal, premises)
    }

    /// Applies one of two rules whose first premise is `t σ̄ ⇓ v`. Only `v` tells which.
    pub(super) fn by_forcing(
        &self,
        goal: impl Goal<'static, Matched>,
        t: &Argument,
        types: &[Type],
        rest_of_rule: impl FnOnce(&Forced) -> Evaluated<(Rule, Matched)>,
    ) -> Evaluated<Matched> {
        let _level = self.supply.descend(1)?;
        let first_premise = self.log.count();
        let (rule, matched) = rest_of_rule(&*self.force_argument(t, types)?)?;
        self.log.conclude(&self.supply, rule, first_premise, &|| goal(Some(&matched)))?;
        Ok(matched)
    }

    /// `t σ̄ ⇓ K t̄`
    fn force_argument(&self, t: &Argument, types: &[Type]) -> Evaluated<Rc<Forced>> {
        // A derivation shows the premise in full for each branch.
        let may_remember = types.is_empty() && !self.log.keeps_derivations();
        if may_remember && let Some(forced) = t.forced.get() {
            return Ok(Rc::clone(forced));
        }
        let v = self.big_step(&self.scrutinee(t, types)?)?;
        let fields = term_arguments(&v).into_iter().cloned().map(Argument::new).collect();
        let forced = Rc::new(Forced { head: self.spine(&v)?.head.clone(), fields });
        if may_remember {
            t.forced.get_or_init(|| Rc::clone(&forced));
        }
        Ok(forced)
    }

    /// `t σ̄`
    pub(super) fn scrutinee(&self, t: &Argument, types: &[Type]) -> Result<Term, Limit> {
        self.supply.spend(types.len())?;
        self.supply.allow_depth(types.len())?;
        Ok(types.iter().cloned().fold(t.term.clone(), Term::ty_app))
    }

    /// Matches some pairs and then the rest, as one list.
    pub(super) fn matches_before<'t>(
        &self,
        first: impl IntoIterator<Item = Pair<'t>>,
        rest: &[Pair<'t>],
    ) -> Evaluated<Matched> {
        let pairs: Vec<_> = first.into_iter().chain(rest.iter().cloned()).collect();
        self.supply.spend(pairs.len())?;
        self.matches(&pairs)
    }

    /// `t/x, θ`, or failure if θ is.
    pub(super) fn binding_first(&self, x: Var, t: &Term, theta: Matched) -> Result<Matched, Limit> {
        let Some(mut theta) = theta else { return Ok(None) };
        theta.push_front(self.bind(x, t)?);
        Ok(Some(theta))
    }
}
