//! The Mixed Polymorphic λ-Calculus of Bottu and Eisenberg, in its four flavours of instantiation.
//!
//! [`parse`] a program, then [`check`](Program::check), [`elaborate`](Program::elaborate),
//! [`evaluate`](Program::evaluate) or [`compare`](Program::compare) it:
//!
//! ```
//! use mplc::Flavour;
//!
//! let program = mplc::parse("myId = id\nmain = myId True")?;
//!
//! assert_eq!(program.check(Flavour::LAZY_SHALLOW)?[0].ty, "forall a. a -> a");
//! assert_eq!(program.check(Flavour::EAGER_SHALLOW)?[0].ty, "forall {a}. a -> a");
//! assert_eq!(program.evaluate(Flavour::LAZY_DEEP)?.to_string(), "True");
//! println!("{}", program.elaborate(Flavour::EAGER_DEEP)?.print(mplc::Notation::default())?);
//! println!("{}", program.compare()?);
//! # Ok::<(), mplc::Error>(())
//! ```
//!
//! To test an engine of your own against the reference, see [`differential`].
//!
//! What is documented here stays compatible from release to release. The crates behind it
//! (`mplc-spec` and its kin) promise nothing.
#![warn(missing_docs)]

mod commands;
mod comparison;
mod diagnostics;
pub mod differential;
mod elaboration;
mod engine;
mod error;
mod json;
mod listing;
mod program;
mod proof;
mod source;
mod trace;
mod unit;

pub use comparison::{Comparison, Verdict};
pub use diagnostics::{Diagnostics, Problem};
pub use engine::Engine;
pub use error::Error;
pub use mplc_spec::Settings;
pub use mplc_spec::flavour::{Depth, Eagerness, Flavour, UnknownFlavour};
pub use mplc_syntax::matching::{Matching, UnknownMatching};
pub use mplc_syntax::{Limit, Limits};
pub use program::{Binding, Notation, Program, SystemF, parse};
pub use unit::Outcome;

#[doc(hidden)]
pub use commands::run_command_line;
