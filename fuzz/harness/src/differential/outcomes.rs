//! Forcing the bindings in both engines, each as far as is affordable.

use mplc_syntax::system_f::visit::{self, Visit};
use mplc_syntax::system_f::{Binding, Decl, Descriptor, Program, Term};
use mplc_syntax::value::{End, Forced};
use mplc_syntax::{Limit, Limits, Name};

use super::forced::{are_consistent, describe, text_seen};
use super::limits::{MARGIN, far_below};
use super::{Aspect, Difference, Extent, Gap, Pair, Part, Prefix, fuzzing_limits};

/// Each evaluation starts afresh, so forcing every binding of a long file would take quadratic time.
pub const MOST_OTHERS_FORCED: usize = 200;

/// A value that may never end gets the step limit divided by this.
const SHARE: u64 = 100;

/// Once this many bindings have shown nothing with all the steps, the rest get only a share.
const MOST_LOOPS: usize = 3;

/// When a binding gets all the steps, and not a share.
#[derive(Clone, Copy, PartialEq)]
enum AllSteps {
    Always,
    /// To show a first node, or to finish a value that the second engine has finished.
    IfNeeded,
    Never,
}

impl Pair<'_> {
    /// Forces the top-level bindings, `main` first.
    pub(super) fn compare_outcomes(
        &self,
        core: &[Program; 2],
        prefix: Prefix,
        source: &str,
    ) -> Result<Vec<Gap>, Difference> {
        let main = Some(Name::new("main"));
        let (mains, others): (Vec<&Binding>, Vec<&Binding>) = (core[0].declarations.iter())
            .flat_map(Decl::bindings)
            .partition(|binding| binding.var.name == main);
        let forcing = |binding| Forcing { pair: self, core: core.each_ref(), binding, source };
        let mut gaps = Vec::new();
        for binding in mains {
            gaps.extend(forcing(binding).compare(prefix.main, AllSteps::Always)?);
        }
        for (index, binding) in others.into_iter().enumerate() {
            if index >= MOST_OTHERS_FORCED {
                let binding = Some(binding.var);
                let (part, extent) = (Part::Outcomes, Extent::Nothing);
                gaps.push(Gap { part, binding, extent, reached: None });
                continue;
            }
            let loops = gaps.iter().filter(|gap| gap.extent == Extent::Nothing).count();
            let all_steps = if loops < MOST_LOOPS { AllSteps::IfNeeded } else { AllSteps::Never };
            gaps.extend(forcing(binding).compare(prefix.other, all_steps)?);
        }
        Ok(gaps)
    }

    /// Forces the last binding of a program with few steps, since it may well loop.
    pub(super) fn compare_last_outcome(
        &self,
        program: &Program,
        most: usize,
        source: &str,
    ) -> Result<(), Difference> {
        let mut hasty = *self;
        hasty.limits.steps = self.limits.steps.min(fuzzing_limits().steps);
        let last = program.declarations.iter().flat_map(Decl::bindings).last();
        last.map_or(Ok(()), |binding| {
            let forcing = Forcing { pair: &hasty, core: [program; 2], binding, source };
            forcing.compare(most, AllSteps::Always).map(drop)
        })
    }
}

/// One binding, in each engine's own program.
struct Forcing<'a> {
    pair: &'a Pair<'a>,
    core: [&'a Program; 2],
    binding: &'a Binding,
    source: &'a str,
}

impl Forcing<'_> {
    /// Compares up to `most` nodes.
    fn compare(&self, most: usize, all_steps: AllSteps) -> Result<Option<Gap>, Difference> {
        // The second engine is the faster one to find that a value does not end.
        let right = self.force_thriftily(1, most, all_steps);
        let left = match right.end {
            End::Limit(_) => self.force_thriftily(0, right.nodes.len(), all_steps),
            End::Prefix => self.force_thriftily(0, most, all_steps),
            _ => self.force(0, most, &self.pair.limits),
        };
        if !are_consistent(&left, &right) {
            return Err(self.differ(&left, &right));
        }
        let nodes =
            if left.nodes.is_empty() { Extent::Nothing } else { Extent::Nodes(left.nodes.len()) };
        if let End::Limit(limit) = right.end
            && self.first_easily_passes(&right)
        {
            return Err(self.pair.needless(limit));
        }
        let (extent, reached) = match (&left.end, &right.end) {
            (&End::Limit(limit), _) => (nodes, Some(self.pair.reached(0, limit))),
            (_, &End::Limit(limit)) => (nodes, Some(self.pair.reached(1, limit))),
            (End::Prefix, _) => (nodes, None),
            _ if left == right => return Ok(None),
            _ => (self.common_text(&left, &right, most)?, None),
        };
        Ok(Some(Gap { part: Part::Outcomes, binding: Some(self.binding.var), extent, reached }))
    }

    fn force(&self, side: usize, most: usize, limits: &Limits) -> Forced {
        self.pair.engines[side].force(self.core[side], &Term::Var(self.binding.var), most, limits)
    }

    fn force_thriftily(&self, side: usize, most: usize, all_steps: AllSteps) -> Forced {
        let all = &self.pair.limits;
        let mut share = *all;
        share.steps = (all.steps / SHARE).max(fuzzing_limits().steps);
        if all_steps == AllSteps::Always || share.steps >= all.steps {
            return self.force(side, most, all);
        }
        let forced = self.force(side, most, &share);
        let is_starved = forced.nodes.is_empty() && forced.end == End::Limit(Limit::Steps);
        if is_starved && all_steps == AllSteps::IfNeeded {
            self.force(side, most, all)
        } else {
            forced
        }
    }

    /// Whether the first engine, with little work, gets past the point where the second gave up.
    fn first_easily_passes(&self, right: &Forced) -> bool {
        let small = far_below(&self.pair.limits);
        if matches!(self.force(0, right.nodes.len() + 1, &small).end, End::Limit(_)) {
            return false;
        }
        // An engine may prepare the whole program first, which is easy only if all of it is small.
        let is_prepared =
            !right.nodes.is_empty() || self.force(1, 0, &self.pair.limits).end == End::Prefix;
        is_prepared || self.pair.engines[0].check_core(self.core[0], &small).is_ok()
    }

    /// One engine has seen more of an `error`'s text. Only a limit can excuse the other, and none
    /// does if that much is seen with little work.
    fn common_text(
        &self,
        left: &Forced,
        right: &Forced,
        most: usize,
    ) -> Result<Extent, Difference> {
        let mut small = far_below(&self.pair.limits);
        let (ahead, common) = if text_seen(left) > text_seen(right) {
            (0, text_seen(right))
        } else {
            // The first engine may take many steps for one of the second's.
            small.steps /= MARGIN as u64;
            (1, text_seen(left))
        };
        match common {
            Some((characters, _)) if text_seen(&self.force(ahead, most, &small)) <= common => {
                Ok(Extent::Characters(characters))
            }
            _ => Err(self.differ(left, right)),
        }
    }

    fn differ(&self, left: &Forced, right: &Forced) -> Difference {
        let Forcing { pair, core, binding, source } = self;
        match describe([left, right], binding, core[0], source, &pair.limits) {
            [left, right] if left == right => {
                Difference(Aspect::Outcome, format!("in both engines, {left}"))
            }
            outputs => pair.differ(Aspect::Outcome, outputs),
        }
    }
}

/// Whether some `case` has several branches or arguments. Otherwise the orders of matching can
/// differ only inside the prelude.
pub fn may_tell_orders_apart(program: &Program) -> bool {
    struct Search(bool);

    impl Visit<'_> for Search {
        fn visit_term(&mut self, term: &Term) {
            if let Term::Case(case) = term {
                let terms = case.descriptors.iter().filter(|it| matches!(it, Descriptor::Term(_)));
                self.0 |= case.branches.len() > 1 || terms.count() > 1;
            }
            if !self.0 {
                visit::walk_term(self, term);
            }
        }
    }

    let mut search = Search(false);
    program.declarations.iter().flat_map(Decl::bindings).for_each(|it| search.visit_binding(it));
    search.0
}
