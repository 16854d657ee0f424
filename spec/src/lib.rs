//! What the language means: its rules in Ott, derivations and their validator, and the contract
//! that an [`Engine`] meets. Nothing here infers a type.
//!
//! This is an inner crate of `mplc`, whose library is the stable interface.

pub mod derivation;
pub mod engine;
pub mod error;
pub mod flavour;
pub mod ott;
pub mod rule;
pub mod settings;
pub mod validate;

pub use engine::Engine;
pub use flavour::Flavour;
pub use rule::Rule;
pub use settings::Settings;
