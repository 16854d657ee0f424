//! How far the engines were seen to agree.

use mplc_spec::engine::Typing;
use mplc_syntax::{Limit, Matching, Var};

use super::plan::Part;

/// The result in one flavour. Every part of the plan agreed, but for the gaps.
#[derive(Clone, Debug, Default)]
pub struct Agreement {
    /// `None` if a limit stopped the typing.
    pub typing: Option<Typing>,
    /// Those in which the bindings were forced.
    pub orders: Vec<Matching>,
    pub gaps: Vec<Gap>,
}

impl Agreement {
    pub fn is_accepted(&self) -> bool {
        self.typing.as_ref().is_some_and(Typing::is_accepted)
    }

    /// The first limit that left a part or a binding wholly uncompared.
    pub fn inconclusive(&self) -> Option<Limit> {
        let mut blanks = self.gaps.iter().filter(|gap| gap.extent == Extent::Nothing);
        blanks.find_map(|gap| Some(gap.reached?.limit))
    }
}

/// Something that was not compared to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gap {
    pub part: Part,
    /// `None` if the gap is in the part as a whole.
    pub binding: Option<Var>,
    pub extent: Extent,
    /// `None` if the comparison went as far as it meant to.
    pub reached: Option<Reached>,
}

/// How much was compared, and agreed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Extent {
    Nothing,
    /// The first nodes of a value.
    Nodes(usize),
    /// All but the text of an `error`, and the first characters of that.
    Characters(usize),
}

/// A limit, and who reached it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reached {
    pub limit: Limit,
    /// `None` for the comparison itself, or the validator.
    pub engine: Option<&'static str>,
}
