//! The two orders in which a function by equations may match its arguments.

use std::fmt;
use std::str::FromStr;

/// When a function's arguments are matched. It prints and parses as `paper` or `haskell`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Matching {
    /// Each as it arrives, against every equation that is left (FEval-CaseMatch).
    #[default]
    Paper,
    /// Once all have arrived, an equation at a time, up to the first that fits.
    Haskell,
}

impl Matching {
    /// The name used on the command line, in files and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Matching::Paper => "paper",
            Matching::Haskell => "haskell",
        }
    }
}

impl fmt::Display for Matching {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A text that names no order of matching.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not an order of matching: choose paper or haskell")]
pub struct UnknownMatching(String);

impl FromStr for Matching {
    type Err = UnknownMatching;

    fn from_str(text: &str) -> Result<Matching, UnknownMatching> {
        [Matching::Paper, Matching::Haskell]
            .into_iter()
            .find(|matching| matching.name() == text)
            .ok_or_else(|| UnknownMatching(text.to_owned()))
    }
}
