//! The parts of the comparison, in their order. A limit in one does not stop those that can do
//! without it.

use std::panic::{AssertUnwindSafe, catch_unwind};

use mplc_spec::Flavour;
use mplc_spec::engine::Typing;
use mplc_spec::validate::Failure;
use mplc_syntax::system_f::{Program, same_program};
use mplc_syntax::{Matching, scoped};

use super::damage::damage;
use super::outcomes::may_tell_orders_apart;
use super::typing::position;
use super::{Agreement, Aspect, Difference, Extent, Finding, Gap, Pair, Part, Plan, Stop};
use crate::validate::validate;

impl Pair<'_> {
    /// Compares the engines in each flavour, in the order of [`Flavour::ALL`], up to the first
    /// difference. The source is the program's text, and seeds the random choices.
    pub(super) fn compare(
        &self,
        program: &scoped::Program,
        source: &str,
        plan: Plan,
    ) -> Result<[Agreement; 4], Finding> {
        let mut agreements: [Agreement; 4] = Default::default();
        let mut seen = Vec::new();
        // A difference between the engines says more than the refused derivation that it may cause.
        for is_validating in [false, true] {
            for (flavour, agreement) in Flavour::ALL.into_iter().zip(&mut agreements) {
                let matching = Matching::default();
                let mut it =
                    Comparison { pair: self, plan, program, source, flavour, matching, agreement };
                let work = || if is_validating { it.derivations() } else { it.engines(&mut seen) };
                let Difference(aspect, evidence) = match catch_unwind(AssertUnwindSafe(work)) {
                    Ok(Ok(())) => continue,
                    Ok(Err(difference)) => difference,
                    Err(payload) => Difference::of_panic(&*payload),
                };
                return Err(Finding { flavour, matching: it.matching, aspect, evidence });
            }
        }
        Ok(agreements)
    }
}

/// The comparison in one flavour.
struct Comparison<'a> {
    pair: &'a Pair<'a>,
    plan: Plan,
    program: &'a scoped::Program,
    source: &'a str,
    flavour: Flavour,
    /// The order that the work in hand depends on, which a finding must record.
    matching: Matching,
    agreement: &'a mut Agreement,
}

/// The terms of an earlier flavour, and what came of checking and running them.
struct Seen {
    core: [Program; 2],
    orders: Vec<Matching>,
    gaps: Vec<Gap>,
}

impl Comparison<'_> {
    fn engines(&mut self, seen: &mut Vec<Seen>) -> Result<(), Difference> {
        let typed = self.typing();
        let dependents = [Part::Typing, Part::Terms, Part::Checking, Part::Outcomes];
        let Some((typing, core)) = self.unless_limit(&dependents, typed)? else { return Ok(()) };
        let typing = self.agreement.typing.insert(typing);
        let Some(mut core) = core else { return Ok(()) };

        let mut are_equal = false;
        if self.plan.parts.contains(Part::Terms) {
            let compared = self.pair.compare_terms(typing, &core);
            are_equal = self.unless_limit(&[Part::Terms], compared)?.is_some();
        }
        // Flavours often give the same term, which need not be checked and run again.
        let is_same = |earlier: &&Seen| {
            let mut sides = earlier.core.iter().zip(&core).take(if are_equal { 1 } else { 2 });
            sides.all(|(earlier, now)| same_program(earlier, now, &self.pair.limits) == Ok(true))
        };
        if let Some(earlier) = seen.iter().find(is_same) {
            self.agreement.orders.clone_from(&earlier.orders);
            self.agreement.gaps.extend(&earlier.gaps);
            return Ok(());
        }
        let before = self.agreement.gaps.len();
        self.check_and_run(&mut core)?;
        let Agreement { orders, gaps, .. } = &self.agreement;
        seen.push(Seen { core, orders: orders.clone(), gaps: gaps[before..].to_vec() });
        Ok(())
    }

    /// Gives the terms too, if they are needed and the program is accepted.
    fn typing(&self) -> Result<(Typing, Option<[Program; 2]>), Stop> {
        let &Comparison { pair, plan, program, source, flavour, .. } = self;
        let is_compared = plan.parts.contains(Part::Typing);
        let check = |side: usize, limits: &_| pair.engines[side].check(program, flavour, limits);
        if !plan.parts.iter().any(Part::needs_terms) {
            let [left, right] = pair.both(check)?;
            if is_compared {
                pair.compare_typings(&left, &right, source)?;
            }
            return Ok((left, None));
        }

        let [left, right] =
            pair.both(|side, limits| pair.engines[side].elaborate(program, flavour, limits))?;
        // No other part can be compared if only one engine accepts.
        if is_compared || left.typing.is_accepted() != right.typing.is_accepted() {
            pair.compare_typings(&left.typing, &right.typing, source)?;
            // An engine may take another path when it builds no terms.
            pair.compare_typings(&left.typing, &pair.second(check)?, source)?;
        }
        match (left.typing.is_accepted(), left.core, right.core) {
            (false, None, None) => Ok((left.typing, None)),
            (true, Some(first), Some(second)) => Ok((left.typing, Some([first, second]))),
            _ => {
                let evidence = "a term is built exactly for an accepted program\n".to_owned();
                Err(Difference(Aspect::Term, evidence).into())
            }
        }
    }

    fn check_and_run(&mut self, core: &mut [Program; 2]) -> Result<(), Difference> {
        let orders = match self.plan.matching {
            Some(matching) => vec![matching],
            None if may_tell_orders_apart(&core[0]) => vec![Matching::Paper, Matching::Haskell],
            None => vec![Matching::Paper],
        };
        let is_checked = self.plan.parts.contains(Part::Checking)
            && self.unless_limit(&[Part::Checking], self.pair.check_terms(core))?.is_some();
        if self.plan.parts.contains(Part::Outcomes) {
            for &matching in &orders {
                self.matching = matching;
                core.iter_mut().for_each(|program| program.matching = matching);
                let gaps = self.pair.compare_outcomes(core, self.plan.prefix, self.source)?;
                self.agreement.gaps.extend(gaps);
                self.agreement.orders.push(matching);
            }
        }
        if is_checked {
            let compared = self.damaged_copies(&core[0], &orders);
            self.unless_limit(&[Part::Checking], compared)?;
        }
        Ok(())
    }

    fn damaged_copies(&mut self, program: &Program, orders: &[Matching]) -> Result<(), Stop> {
        let seeds = self.plan.damages.seeds(self.source, self.flavour);
        for mut damaged in seeds.filter_map(|seed| damage(program, seed)) {
            self.matching = Matching::default();
            if self.pair.check_damaged(&damaged)? {
                for &matching in orders {
                    (self.matching, damaged.matching) = (matching, matching);
                    self.pair.run_damaged(&damaged, self.source)?;
                }
            }
        }
        Ok(())
    }

    fn derivations(&mut self) -> Result<(), Difference> {
        if !self.plan.parts.contains(Part::Derivations) {
            return Ok(());
        }
        let validated = validate(self.program, self.flavour, &self.pair.limits);
        let validated = validated.map_err(|failure| {
            let place = match &failure {
                &Failure::Limit(limit) => return limit.into(),
                Failure::Refused(refusal) if let Some(span) = refusal.span => {
                    format!("at {}, ", position(span.start, self.source))
                }
                _ => String::new(),
            };
            Difference(Aspect::Derivation, format!("{place}{failure}\n")).into()
        });
        self.unless_limit(&[Part::Derivations], validated).map(drop)
    }

    /// A limit leaves a gap in each of `parts` that was wanted.
    fn unless_limit<T>(
        &mut self,
        parts: &[Part],
        result: Result<T, Stop>,
    ) -> Result<Option<T>, Difference> {
        let reached = match result {
            Ok(value) => return Ok(Some(value)),
            Err(Stop::Differ(difference)) => return Err(difference),
            Err(Stop::Limit(reached)) => Some(reached),
        };
        let wanted = self.plan.parts.iter().filter(|part| parts.contains(part));
        let gap = |part| Gap { part, binding: None, extent: Extent::Nothing, reached };
        self.agreement.gaps.extend(wanted.map(gap));
        Ok(None)
    }
}
