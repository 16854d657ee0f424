//! Generators, comparison, shrinking and outside judges: all of the fuzzer but libFuzzer.
//!
//! This is an inner crate of `mplc`, whose library is the stable interface.

pub mod build;
pub mod campaign;
pub mod differential;
pub mod generate;
pub mod judge;
pub mod shrink;
pub mod targets;
pub mod validate;
mod walk;
pub mod watchdog;
