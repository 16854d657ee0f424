//! The two axes of instantiation (Figure 1).

use std::fmt;
use std::str::FromStr;

/// ε: when a synthesised type is instantiated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Eagerness {
    /// As soon as an application has had its arguments.
    Eager,
    /// Only when it meets an expected type.
    Lazy,
}

/// δ: which quantifiers instantiation and skolemisation reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Depth {
    /// The outermost ones.
    Shallow,
    /// Also those to the right of arrows.
    Deep,
}

/// One of the four type systems. It prints and parses as `eager-shallow`, `lazy-deep` and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Flavour {
    /// When instantiation happens.
    pub eagerness: Eagerness,
    /// How far it reaches.
    pub depth: Depth,
}

impl Flavour {
    /// The flavour of GHC 9.
    pub const EAGER_SHALLOW: Flavour = Flavour::new(Eagerness::Eager, Depth::Shallow);
    /// The flavour closest to GHC 8.
    pub const EAGER_DEEP: Flavour = Flavour::new(Eagerness::Eager, Depth::Deep);
    /// The flavour that the paper recommends, and the default.
    pub const LAZY_SHALLOW: Flavour = Flavour::new(Eagerness::Lazy, Depth::Shallow);
    /// Lazy instantiation that reaches past arrows.
    pub const LAZY_DEEP: Flavour = Flavour::new(Eagerness::Lazy, Depth::Deep);

    /// All four, in the order of the paper's Table 2.
    pub const ALL: [Flavour; 4] =
        [Self::EAGER_SHALLOW, Self::EAGER_DEEP, Self::LAZY_SHALLOW, Self::LAZY_DEEP];

    const fn new(eagerness: Eagerness, depth: Depth) -> Flavour {
        Flavour { eagerness, depth }
    }

    /// The name used on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match (self.eagerness, self.depth) {
            (Eagerness::Eager, Depth::Shallow) => "eager-shallow",
            (Eagerness::Eager, Depth::Deep) => "eager-deep",
            (Eagerness::Lazy, Depth::Shallow) => "lazy-shallow",
            (Eagerness::Lazy, Depth::Deep) => "lazy-deep",
        }
    }
}

impl Default for Flavour {
    fn default() -> Flavour {
        Flavour::LAZY_SHALLOW
    }
}

impl fmt::Display for Flavour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A text that names no flavour.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not a flavour: choose eager-shallow, eager-deep, lazy-shallow or lazy-deep")]
pub struct UnknownFlavour(String);

impl FromStr for Flavour {
    type Err = UnknownFlavour;

    fn from_str(text: &str) -> Result<Flavour, UnknownFlavour> {
        Flavour::ALL
            .into_iter()
            .find(|flavour| flavour.name() == text)
            .ok_or_else(|| UnknownFlavour(text.to_owned()))
    }
}
