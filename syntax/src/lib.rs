//! Text and trees: the trees of source and System F, and how they are read and printed.
//!
//! Text becomes a [`surface::Module`] ([`parse`]), then a [`scoped::Program`] ([`resolve`]), which an
//! engine elaborates to a [`system_f::Program`]. Nothing here knows a typing rule.
//!
//! This is an inner crate of `mplc`, whose library is the stable interface.

pub mod data;
pub mod error;
pub mod fixity;
pub mod limits;
pub mod lines;
pub mod literal;
pub mod matching;
pub mod name;
pub mod parse;
pub mod primitive;
pub mod print;
pub mod resolve;
pub mod scoped;
pub mod span;
pub mod surface;
pub mod system_f;
pub mod types;
pub mod value;

pub use limits::{Limit, Limits};
pub use matching::Matching;
pub use name::{Name, TyVar, Var};
pub use resolve::prelude;
pub use span::{Span, Spanned};
pub use types::Type;
