//! The choice between the two engines.

use mplc_optimized::Optimized;
use mplc_reference::Reference;

/// Which implementation does the work. They give the same results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Hash-consed types, unknowns solved in place, and a call-by-need machine.
    #[default]
    Optimized,
    /// The paper's rules, one by one.
    Reference,
}

impl Engine {
    pub(crate) fn implementation(self) -> &'static dyn mplc_spec::Engine {
        match self {
            Engine::Optimized => &Optimized,
            Engine::Reference => &Reference,
        }
    }
}
