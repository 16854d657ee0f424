//! A limit leaves a comparison undone, so an engine that gives up or loops could hide behind one.

use mplc_syntax::{Limit, Limits};

use super::{Aspect, Difference, Pair, Reached, Stop};

/// The second engine never counts this many times the work of the first.
pub const MARGIN: usize = 20;

/// What the first engine does within the result, the second must do within `limits`.
pub fn far_below(limits: &Limits) -> Limits {
    let mut small = *limits;
    small.nesting = (small.nesting / 4).min(80);
    small.type_size = (small.type_size / MARGIN).min(25_000);
    small.steps = (small.steps / MARGIN as u64).min(1000);
    small
}

impl Pair<'_> {
    /// Gives each engine the same job. It is a finding if the second reaches a limit where the
    /// first finishes within far smaller ones.
    pub(super) fn both<T>(
        &self,
        job: impl Fn(usize, &Limits) -> Result<T, Limit>,
    ) -> Result<[T; 2], Stop> {
        let left = job(0, &self.limits).map_err(|limit| Stop::Limit(self.reached(0, limit)))?;
        Ok([left, self.second(job)?])
    }

    /// The second half of [`Pair::both`].
    pub(super) fn second<T>(
        &self,
        job: impl Fn(usize, &Limits) -> Result<T, Limit>,
    ) -> Result<T, Stop> {
        job(1, &self.limits).map_err(|limit| match job(0, &far_below(&self.limits)) {
            Ok(_) => self.needless(limit).into(),
            Err(_) => Stop::Limit(self.reached(1, limit)),
        })
    }

    pub(super) fn reached(&self, side: usize, limit: Limit) -> Reached {
        Reached { limit, engine: Some(self.engines[side].name()) }
    }

    pub(super) fn needless(&self, limit: Limit) -> Difference {
        self.differ(Aspect::Effort, ["done with little work\n".to_owned(), format!("{limit}\n")])
    }
}
