//! The stability laboratory: the paper's similarities and properties, tried on programs.
//!
//! `similarity` edits syntax, `property` says what an edit should keep, and `context` looks for a
//! difference in behaviour. `table` tries the properties on the programs of `draw`, and `file` tries
//! the similarities on a user's. `docs/stability.md` has the results.

mod context;
mod draw;
mod file;
mod fuzz;
mod lab;
mod property;
mod rank_one;
mod scope;
mod similarity;
mod substitute;
mod table;
#[cfg(test)]
mod tests;
mod trial;
mod types;
mod written;

pub use file::{Analysis, BrokenEdit, Instability, Similarity, analyse};
pub use fuzz::{Discovery, Evidence, fuzz, open_cells};
pub use lab::{Change, Fault, Judgement};
pub use property::Property;
pub use rank_one::{RankOne, measure_rank_one};
pub use substitute::Substitution;
pub use table::{Broken, Cell, Search};
pub use trial::Counterexample;
