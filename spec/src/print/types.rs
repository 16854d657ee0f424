use crate::Type;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Printed {
    pub text: String,
    /// The text stops short, with `...`.
    pub is_cut: bool,
}

/// A type in source syntax on one line, cut after about `most_bytes`.
pub fn print_type(_ty: &Type, _most_bytes: usize) -> Printed {
    todo!()
}

/// The types of one message: a free variable or unknown has the same name in all, and no other's.
pub fn print_types(_types: &[&Type], _most_bytes: usize) -> Vec<Printed> {
    todo!()
}
