//! Haskell's order of matching: wait for all the arguments, and stop at the first row that fits.
//!
//! It reads the same code as the paper's order does, and hooks in at `Machine::select`.

use super::code::{CodeId, Slice};
use super::machine::{Fit, Machine, Selected};

impl Machine<'_> {
    /// `then` is the code that takes the next argument, if one is still to come.
    #[inline(never)]
    pub(super) fn select_in_haskell_order(
        &mut self,
        rows: Slice,
        then: Option<CodeId>,
    ) -> Selected {
        if then.is_some() {
            return Ok(then);
        }
        let mut steps = 0;
        let decided = self.image.rows[rows.range()].iter().find_map(|row| {
            steps += 1;
            match self.fits(row.tests, &self.locals, 0, &mut steps) {
                Fit::Yes => Some(Ok(row.body)),
                Fit::No => None,
                Fit::Needs(thunk) => Some(Err(thunk)),
            }
        });
        self.steps += steps;
        decided.transpose()
    }
}
