//! The Haskell source that every program can use. The crate holds text only, and exists so that
//! the text travels with a package.
//!
//! This is an inner crate of `mplc`, whose library is the stable interface.

/// The class-free prelude.
pub const PRELUDE: &str = include_str!("../prelude.mplc");
