//! Printers for source programs, types and values.

pub(crate) mod document;
pub(crate) mod names;
mod source;
pub mod spelling;
mod type_printer;
pub(crate) mod types;
mod value;

pub use source::{Phrase, print_expr, print_module, print_phrase, print_written_type};
pub use type_printer::{Printed, TypePrinter, print_type, print_types};
pub use value::print_value;
