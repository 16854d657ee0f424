//! Reduces a failing program, on its syntax tree.

use mplc_spec::syntax::Module;

/// A smaller program for which `still_fails` holds.
pub fn shrink(mut module: Module, mut still_fails: impl FnMut(&Module) -> bool) -> Module {
    for index in (0..module.declarations.len()).rev() {
        let mut candidate: Module = module.clone();
        candidate.declarations.remove(index);
        if still_fails(&candidate) {
            module = candidate;
        }
    }
    module
}
