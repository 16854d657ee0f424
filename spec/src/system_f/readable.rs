use super::Program;

/// The same program with each one-equation `case` over variables turned into λs and Λs.
pub fn readable(_program: &Program) -> Program {
    todo!()
}
