//! The names that every file starts with.

use crate::Type;
use crate::scoped::Program;

/// The prelude, whose ids come before those of any other program. Every binding has a rank-1
/// signature, so typing a file needs no more of it than [`signatures`].
pub fn program() -> &'static Program {
    todo!()
}

/// The type of each top-level prelude variable, indexed by id: they have the first ids.
pub fn signatures() -> &'static [Type] {
    todo!()
}
