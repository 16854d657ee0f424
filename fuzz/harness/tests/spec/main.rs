//! The spec against the reference engine: what it accepts, and what it must refuse.

mod auxiliary;
mod corpus;
mod coverage;
mod damaged_derivations;
mod damaged_rules;
