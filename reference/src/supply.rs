//! What a run draws on as it goes: work, depth and fresh variables.

use std::cell::Cell;

use mplc_syntax::{Limit, Limits, TyVar, Var};

/// Following a link in a list is this many times cheaper than a unit of work.
const LINKS_PER_UNIT: usize = 4;

pub(crate) struct Supply {
    work_left: Cell<u64>,
    /// The limit that the work counts against.
    exhausted: Limit,
    levels_left: Cell<usize>,
    next_id: Cell<u64>,
}

/// One level of a recursion, which is given back when this is dropped.
pub(crate) struct Level<'s>(&'s Supply);

impl Supply {
    /// For typing. No variable of the input may have an id of `unused_id` or above.
    pub(crate) fn of_type_nodes(limits: &Limits, unused_id: u64) -> Supply {
        Supply::new(limits.type_size as u64, Limit::TypeSize, limits, unused_id)
    }

    /// For evaluation, likewise.
    pub(crate) fn of_steps(limits: &Limits, unused_id: u64) -> Supply {
        Supply::new(limits.steps, Limit::Steps, limits, unused_id)
    }

    fn new(work: u64, exhausted: Limit, limits: &Limits, unused_id: u64) -> Supply {
        Supply {
            work_left: Cell::new(work),
            exhausted,
            levels_left: Cell::new(limits.nesting),
            next_id: Cell::new(unused_id),
        }
    }

    pub(crate) fn spend(&self, work: usize) -> Result<(), Limit> {
        let left = self.work_left.get().checked_sub(work as u64);
        self.work_left.set(left.unwrap_or(0));
        left.map(drop).ok_or(self.exhausted)
    }

    /// Pays for one node of a tree, and for the level of recursion that works on it.
    pub(crate) fn descend(&self, work: usize) -> Result<Level<'_>, Limit> {
        self.spend(work)?;
        self.levels_left.set(self.levels_left.get().checked_sub(1).ok_or(Limit::Nesting)?);
        Ok(Level(self))
    }

    /// [`Supply::descend`] for a visitor, which cannot return a limit and so keeps it in `result`.
    pub(crate) fn descend_unless_failed(
        &self,
        result: &mut Result<(), Limit>,
    ) -> Option<Level<'_>> {
        result.and_then(|()| self.descend(1)).inspect_err(|&limit| *result = Err(limit)).ok()
    }

    /// Whether a tree of this depth may be built here without recursion.
    pub(crate) fn allow_depth(&self, depth: usize) -> Result<(), Limit> {
        if depth <= self.levels_left.get() { Ok(()) } else { Err(Limit::Nesting) }
    }

    /// `Iterator::find_map`, paying for the items passed.
    pub(crate) fn search<T, Found>(
        &self,
        items: impl IntoIterator<Item = T>,
        select: impl FnMut(T) -> Option<Found>,
    ) -> Result<Option<Found>, Limit> {
        let mut passed = 0;
        let found = items.into_iter().inspect(|_| passed += 1).find_map(select);
        self.follow_links(passed)?;
        Ok(found)
    }

    pub(crate) fn follow_links(&self, count: usize) -> Result<(), Limit> {
        self.spend(count / LINKS_PER_UNIT)
    }

    /// Keeps fresh ids above this one.
    pub(crate) fn reserve(&self, id: u32) {
        self.next_id.set(self.next_id.get().max(u64::from(id) + 1));
    }

    pub(crate) fn unused_id(&self) -> u64 {
        self.next_id.get()
    }

    fn fresh_id(&self) -> Result<u32, Limit> {
        u32::try_from(self.next_id.replace(self.next_id.get() + 1)).map_err(|_| self.exhausted)
    }

    pub(crate) fn fresh_var(&self) -> Result<Var, Limit> {
        Ok(Var { id: self.fresh_id()?, name: None })
    }

    pub(crate) fn fresh_ty_var(&self) -> Result<TyVar, Limit> {
        Ok(TyVar::anonymous(self.fresh_id()?))
    }

    /// A fresh variable with the name of `x`.
    pub(crate) fn rename_var(&self, x: Var) -> Result<Var, Limit> {
        Ok(Var { id: self.fresh_id()?, ..x })
    }

    /// A fresh variable with the name and site of `a`.
    pub(crate) fn rename(&self, a: TyVar) -> Result<TyVar, Limit> {
        Ok(TyVar { id: self.fresh_id()?, ..a })
    }
}

impl Drop for Level<'_> {
    fn drop(&mut self) {
        self.0.levels_left.set(self.0.levels_left.get() + 1);
    }
}
