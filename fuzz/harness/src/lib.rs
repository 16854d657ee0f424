//! Generators, comparison, shrinking and stability: all of the fuzzer but libFuzzer.
//!
//! This is an inner crate of `mplc`, whose library is the stable interface.

mod build;
pub mod campaign;
pub mod differential;
pub mod generate;
pub mod judge;
pub mod shrink;
pub mod stability;
pub mod targets;
pub mod validate;
mod walk;
