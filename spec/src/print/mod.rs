//! Printers for source programs, types and values.

mod source;
mod types;
mod value;

pub use source::{print_expr, print_module, print_written_type};
pub use types::{Printed, print_type, print_types};
pub use value::print_value;
