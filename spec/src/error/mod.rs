//! Errors as data. The command line renders them.

mod front;
mod typing;

pub use front::{Feature, FrontError, FrontErrorKind, Namespace};
pub use typing::{CoreError, CoreErrorKind, TypeError, TypeErrorDetail, TypeErrorKind};
