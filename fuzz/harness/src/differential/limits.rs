//! A limit leaves a comparison undone, so an engine that gives up or loops could hide behind one.

use mplc_syntax::{Limit, Limits};

use super::{Aspect, Pair, Stop};

/// The engines count work differently, but never by this factor.
const MARGIN: usize = 20;

impl Pair<'_> {
    /// For when the second engine has reached `limit`. That is a finding if `first_finishes` the
    /// same job within far smaller limits.
    pub(super) fn second_gave_up(
        &self,
        limit: Limit,
        first_finishes: impl FnOnce(&Limits) -> bool,
    ) -> Stop {
        let mut small = self.limits;
        small.nesting = (small.nesting / 4).min(80);
        small.type_size = (small.type_size / MARGIN).min(25_000);
        small.steps = (small.steps / MARGIN as u64).min(1000);
        if !first_finishes(&small) {
            return Stop::Limit(limit);
        }
        self.differ(Aspect::Effort, ["done with little work\n".to_owned(), format!("{limit}\n")])
    }
}
