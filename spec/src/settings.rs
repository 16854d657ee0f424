//! The choices that stand beside the flavour.

use mplc_syntax::Matching;

/// What to do otherwise than the paper. A choice that is left open is made by the file's pragmas,
/// or else as in the paper.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// When a function's arguments are matched.
    pub matching: Option<Matching>,
}

impl Settings {
    /// These settings, with that order of matching.
    pub fn with_matching(self, matching: Matching) -> Settings {
        Settings { matching: Some(matching) }
    }
}
