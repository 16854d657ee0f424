use crate::syntax::{Expr, Module, Type};

pub fn print_module(_module: &Module, _width: usize) -> String {
    todo!()
}

pub fn print_expr(_expr: &Expr, _width: usize) -> String {
    todo!()
}

pub fn print_written_type(_ty: &Type, _width: usize) -> String {
    todo!()
}
