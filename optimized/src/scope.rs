//! The variables in scope in a System F term, where an inner binder may reuse an outer one's id.

use mplc_syntax::Var;
use rustc_hash::FxHashMap;

/// One table for all the nested scopes, so that a look-up does not depend on their depth.
#[derive(Clone)]
pub(crate) struct Scope<Meaning> {
    meanings: FxHashMap<Var, Meaning>,
    /// What each binding replaced.
    undo: Vec<(Var, Option<Meaning>)>,
}

#[derive(Clone, Copy)]
pub(crate) struct Mark(usize);

impl<Meaning: Copy> Scope<Meaning> {
    pub(crate) fn new() -> Self {
        Scope { meanings: FxHashMap::default(), undo: Vec::new() }
    }

    pub(crate) fn get(&self, var: Var) -> Option<Meaning> {
        self.meanings.get(&var).copied()
    }

    pub(crate) fn bind(&mut self, var: Var, meaning: Meaning) {
        self.undo.push((var, self.meanings.insert(var, meaning)));
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark(self.undo.len())
    }

    /// Ends the scope of all that was bound since `mark`.
    pub(crate) fn restore(&mut self, mark: Mark) {
        for (var, hidden) in self.undo.drain(mark.0..).rev() {
            match hidden {
                Some(meaning) => self.meanings.insert(var, meaning),
                None => self.meanings.remove(&var),
            };
        }
    }
}
