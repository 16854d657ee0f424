//! Printers for source programs, types and values.

mod flat;
mod layout;
pub(crate) mod names;
pub(crate) mod page;
pub(crate) mod small_map;
mod source;
pub mod spelling;
pub(crate) mod type_syntax;
mod types;
mod value;
pub(crate) mod vocabulary;

pub use source::{print_expr, print_module, print_written_type};
pub use types::{Printed, TypePrinter, print_type, print_types};
pub use value::print_value;
