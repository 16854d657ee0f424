//! What the language is: its syntax trees, how they are read and printed, and its rules.
//!
//! Text becomes a [`syntax::Module`] ([`parse`]), then a [`scoped::Program`] ([`resolve`]), which an
//! [`Engine`] types and elaborates to a [`system_f::Program`]. Nothing here infers a type.
//!
//! This is an inner crate of `mplc`, whose library is the stable interface.

pub mod data;
pub mod derivation;
pub mod engine;
pub mod error;
pub mod flavour;
pub mod limits;
pub mod literal;
pub mod name;
pub mod ott;
pub mod parse;
pub mod prelude;
pub mod primitive;
pub mod print;
pub mod resolve;
pub mod rule;
pub mod scoped;
pub mod span;
pub mod syntax;
pub mod system_f;
pub mod types;
pub mod validate;
pub mod value;

pub use engine::Engine;
pub use flavour::Flavour;
pub use limits::{Limit, Limits};
pub use name::{Name, TyVar, Var};
pub use rule::Rule;
pub use span::{Span, Spanned};
pub use types::Type;
