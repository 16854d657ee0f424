//! H. The rules never forget a cell; this heap reuses those that nothing reaches.

use std::mem::replace;

use mplc_syntax::{Limit, Var};

use super::state::{Address, Control, Env, Reaches, Value};
use crate::supply::Supply;

/// Small, so that short runs, such as the fuzzer's, collect garbage too.
const FIRST_SIZE: usize = 256;
/// The work of making the heap one cell larger. With it the step limit bounds memory as well.
const CELL_COST: usize = 16;

enum Cell<'p> {
    Holds(Control<'p>),
    /// Being evaluated, or not in use.
    Empty,
    /// `E, x ↦ ℓ`
    Binding(Option<Address>, Var, Address),
}

pub(super) struct Heap<'p> {
    cells: Vec<Cell<'p>>,
    free: Vec<Address>,
    /// The number of cells at which garbage is next collected.
    size: usize,
}

impl<'p> Heap<'p> {
    pub(super) fn new() -> Self {
        Heap { cells: Vec::new(), free: Vec::new(), size: FIRST_SIZE }
    }

    /// `H[ℓ ↦ c]`, for a fresh ℓ.
    pub(super) fn allocate(&mut self, c: Control<'p>) -> Address {
        self.add(Cell::Holds(c))
    }

    /// A fresh ℓ, which is yet to be set.
    pub(super) fn reserve(&mut self) -> Address {
        self.add(Cell::Empty)
    }

    /// `H[ℓ ↦ c]`
    pub(super) fn set(&mut self, l: Address, c: Control<'p>) {
        *self.cell(l) = Cell::Holds(c);
    }

    /// The u for which `H(ℓ) = return u`.
    pub(super) fn value(&self, l: Address) -> Option<&Value<'p>> {
        match &self.cells[l.0 as usize] {
            Cell::Holds(Control::Return(u)) => Some(u),
            _ => None,
        }
    }

    /// `H(ℓ)`, leaving `H ∖ ℓ`.
    pub(super) fn take(&mut self, l: Address) -> Option<Control<'p>> {
        match replace(self.cell(l), Cell::Empty) {
            Cell::Holds(c) => Some(c),
            Cell::Empty | Cell::Binding(..) => None,
        }
    }

    /// `E, x ↦ ℓ`
    pub(super) fn bind(&mut self, env: Env, x: Var, l: Address) -> Env {
        Env { innermost: Some(self.add(Cell::Binding(env.innermost, x, l))), ..env }
    }

    /// The local variables of E, innermost first.
    pub(super) fn bindings(&self, env: Env) -> impl Iterator<Item = (Var, Address)> {
        let mut next = env.innermost;
        std::iter::from_fn(move || {
            let Cell::Binding(outer, x, l) = self.cells[next?.0 as usize] else { return None };
            next = outer;
            Some((x, l))
        })
    }

    fn cell(&mut self, l: Address) -> &mut Cell<'p> {
        &mut self.cells[l.0 as usize]
    }

    fn add(&mut self, cell: Cell<'p>) -> Address {
        let l = self.free.pop().unwrap_or_else(|| {
            self.cells.push(Cell::Empty);
            Address(self.cells.len() as u32 - 1)
        });
        *self.cell(l) = cell;
        l
    }

    pub(super) fn is_full(&self) -> bool {
        self.cells.len() - self.free.len() >= self.size
    }

    /// Marks and sweeps, and grows until there is as much room as the marking took work.
    pub(super) fn collect(&mut self, roots: Vec<Address>, supply: &Supply) -> Result<(), Limit> {
        let mut is_live = vec![false; self.cells.len()];
        let (mut found, mut followed) = (roots, 0);
        while let Some(Address(l)) = found.pop() {
            followed += 1;
            if !replace(&mut is_live[l as usize], true) {
                match &self.cells[l as usize] {
                    Cell::Holds(c) => c.reaches(&mut found),
                    Cell::Empty => {}
                    Cell::Binding(outer, _, l) => found.extend(outer.iter().chain([l])),
                }
            }
        }
        self.free.clear();
        for (l, cell) in (0..).zip(&mut self.cells).filter(|(l, _)| !is_live[*l as usize]) {
            *cell = Cell::Empty;
            self.free.push(Address(l));
        }
        let wanted = self.cells.len() - self.free.len() + followed;
        supply.spend(wanted.saturating_sub(self.size) * CELL_COST)?;
        self.size = self.size.max(wanted);
        if self.size > i32::MAX as usize { Err(Limit::Steps) } else { Ok(()) }
    }
}
