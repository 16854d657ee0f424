//! The machine's memory: two arrays, with a copying collector.
//!
//! Allocation is a push. Unlike reference counts, the collector frees the cycles that `letrec`
//! makes, never recurses, and costs nothing for the cells that die young, which are most of them.

use super::code::{CodeId, Global, Slice, Tag};

#[derive(Clone, Copy)]
pub(super) struct Address(u32);

impl Address {
    pub(super) fn of(global: Global) -> Address {
        Address(global.0)
    }
}

/// Each [`Slice`] is in [`Heap::slots`], and belongs to one cell.
#[derive(Clone, Copy)]
pub(super) enum Cell {
    Int(i64),
    Char(char),
    Data(Tag, Slice),
    /// The body of a λ, and its environment.
    Closure(CodeId, Slice),
    Thunk(CodeId, Slice),
    /// A thunk that is being evaluated.
    BlackHole,
    /// A thunk that has the value of another cell.
    Alias(Address),
    /// Where the collector has put this cell.
    Moved(Address),
}

pub(super) struct Heap {
    cells: Vec<Cell>,
    /// The fields of constructors, and the environments of closures and thunks.
    pub(super) slots: Vec<Address>,
    old_cells: Vec<Cell>,
    old_slots: Vec<Address>,
    /// The globals come first, and never move.
    globals: u32,
    /// Room for allocation on top of twice the live data. It starts small, so that small
    /// programs exercise the collector too, and stops growing while it fits the processor's cache.
    slack: usize,
    collect_at: usize,
}

const MIN_SLACK: usize = 16;
const MAX_SLACK: usize = 1 << 16;

impl Heap {
    pub(super) fn new(globals: &[CodeId]) -> Heap {
        Heap {
            cells: globals.iter().map(|&code| Cell::Thunk(code, Slice::EMPTY)).collect(),
            slots: Vec::new(),
            old_cells: Vec::new(),
            old_slots: Vec::new(),
            globals: globals.len() as u32,
            slack: MIN_SLACK,
            collect_at: globals.len() + MIN_SLACK,
        }
    }

    #[inline]
    pub(super) fn allocate(&mut self, cell: Cell) -> Address {
        let address = Address(self.cells.len() as u32);
        self.cells.push(cell);
        address
    }

    /// The cell behind any aliases, and where it is.
    #[inline]
    pub(super) fn get(&self, address: Address) -> (Cell, Address) {
        follow(&self.cells, address)
    }

    #[inline]
    pub(super) fn set(&mut self, address: Address, cell: Cell) {
        self.cells[address.0 as usize] = cell;
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.cells.len() + self.slots.len() > self.collect_at
    }

    /// Cheney's algorithm. The next collection waits for as much new data as this one had to look
    /// at, so that collecting costs a constant for each word allocated.
    #[cold]
    pub(super) fn collect<'r>(&mut self, roots: impl Iterator<Item = &'r mut Address>) {
        std::mem::swap(&mut self.cells, &mut self.old_cells);
        std::mem::swap(&mut self.slots, &mut self.old_slots);
        self.cells.clear();
        self.slots.clear();
        for global in (0..self.globals).map(Address) {
            self.copy(global);
        }
        let root_count = roots.map(|root| *root = self.forward(*root)).count();
        let mut scanned = 0;
        while let Some(&cell) = self.cells.get(scanned) {
            self.cells[scanned] = match cell {
                Cell::Data(tag, fields) => Cell::Data(tag, self.forward_all(fields)),
                Cell::Closure(code, captured) => Cell::Closure(code, self.forward_all(captured)),
                Cell::Thunk(code, captured) => Cell::Thunk(code, self.forward_all(captured)),
                Cell::Alias(target) => Cell::Alias(self.forward(target)),
                leaf => leaf,
            };
            scanned += 1;
        }
        self.slack = MAX_SLACK.min(self.slack * 2);
        self.collect_at = 2 * (scanned + self.slots.len()) + root_count + self.slack;
    }

    #[inline]
    fn forward_all(&mut self, old: Slice) -> Slice {
        let start = self.slots.len() as u32;
        for slot in old.range() {
            let forwarded = self.forward(self.old_slots[slot]);
            self.slots.push(forwarded);
        }
        Slice { start, end: self.slots.len() as u32 }
    }

    /// Where the cell at `old` is in the new heap, to which it is copied if need be.
    #[inline]
    fn forward(&mut self, old: Address) -> Address {
        match follow(&self.old_cells, old) {
            (Cell::Moved(new), _) => new,
            (_, old) => self.copy(old),
        }
    }

    #[inline]
    fn copy(&mut self, old: Address) -> Address {
        let new = self.allocate(self.old_cells[old.0 as usize]);
        self.old_cells[old.0 as usize] = Cell::Moved(new);
        new
    }
}

#[inline]
fn follow(cells: &[Cell], mut address: Address) -> (Cell, Address) {
    loop {
        match cells[address.0 as usize] {
            Cell::Alias(target) => address = target,
            cell => return (cell, address),
        }
    }
}
