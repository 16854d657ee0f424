//! Γ as judgements hold it: a list whose extensions share it.

use std::sync::{Arc, OnceLock};

use mplc_syntax::{TyVar, Type, Var};

/// One assumption of Γ or Δ.
#[derive(Clone, Debug)]
pub enum Entry {
    /// `x : σ`.
    Term(Var, Type),
    /// `a`: a skolem or a generalised variable. A variable that stands for a guess has no entry.
    Type(TyVar),
}

/// Γ without Σ, which is the data types and the signatures of the prelude. Cloning is cheap.
#[derive(Clone, Debug, Default)]
pub struct Context(pub(crate) Option<Arc<Cell>>);

#[derive(Debug)]
pub(crate) struct Cell {
    pub(crate) outer: Context,
    entries: OnceLock<Vec<Entry>>,
}

/// A place in a [`Context`] for entries that are known only after the premises that assume them:
/// the variables that a declaration generalises, and a synthesised equation's fall-through variable.
#[derive(Debug)]
pub struct Pending(Arc<Cell>);

impl Context {
    /// `Γ, entry`.
    pub fn with(&self, entry: Entry) -> Context {
        self.with_all([entry])
    }

    /// `Γ, Δ`.
    pub fn with_all(&self, entries: impl IntoIterator<Item = Entry>) -> Context {
        let (context, pending) = self.with_pending();
        pending.fill(entries);
        context
    }

    /// `Γ, Δ` for a Δ that is empty until it is filled.
    pub fn with_pending(&self) -> (Context, Pending) {
        let cell = Arc::new(Cell { outer: self.clone(), entries: OnceLock::new() });
        (Context(Some(Arc::clone(&cell))), Pending(cell))
    }

    fn cells(&self) -> impl Iterator<Item = &Cell> {
        std::iter::successors(self.0.as_deref(), |cell| cell.outer.0.as_deref())
    }

    /// Innermost first.
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.cells().flat_map(|cell| cell.entries().iter().rev())
    }

    /// What this context adds to one that it extends, outermost first.
    pub fn beyond(&self, outer: &Context) -> Vec<&Entry> {
        let is_outer = |cell: &Cell| outer.0.as_deref().is_some_and(|own| std::ptr::eq(own, cell));
        let mut entries: Vec<&Entry> = (self.cells().take_while(|cell| !is_outer(cell)))
            .flat_map(|cell| cell.entries().iter().rev())
            .collect();
        entries.reverse();
        entries
    }
}

impl Cell {
    /// Outermost first.
    pub(crate) fn entries(&self) -> &[Entry] {
        self.entries.get().map_or(&[], Vec::as_slice)
    }
}

impl Pending {
    pub fn fill(self, entries: impl IntoIterator<Item = Entry>) {
        self.0.entries.get_or_init(|| entries.into_iter().collect());
    }
}

/// A file may have more bindings than the nesting limit, so the list is not dropped by recursion.
impl Drop for Cell {
    fn drop(&mut self) {
        let mut outer = self.outer.0.take();
        while let Some(mut cell) = outer.and_then(Arc::into_inner) {
            outer = cell.outer.0.take();
        }
    }
}
