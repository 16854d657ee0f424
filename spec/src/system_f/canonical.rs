//! Equality up to the renaming of bound variables, and names that show it.

use super::Program;
use crate::{Limit, Limits, Type};

/// Whether two types differ only in the names of bound variables. Specificity counts.
pub fn same_type(_left: &Type, _right: &Type, _limits: &Limits) -> Result<bool, Limit> {
    todo!()
}

/// Whether two programs differ only in the names of bound variables. Top-level variables must agree.
pub fn same_program(_left: &Program, _right: &Program, _limits: &Limits) -> Result<bool, Limit> {
    todo!()
}

/// The program with its local binders renamed, so that a diff of two shows only what really differs.
pub fn canonical(_program: &Program, _limits: &Limits) -> Result<Program, Limit> {
    todo!()
}
