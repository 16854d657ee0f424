//! Tests of the reference engine alone.

mod auxiliary;
mod core_checker;
mod derivations;
mod errors;
mod evaluation;
mod limits;
mod need;
mod places;
mod prelude;
mod support;
mod watching;
