//! The machine's memory: cells of one size in one array, with a copying collector.
//!
//! Allocation is a push. Unlike reference counts, the collector frees the cycles that `letrec`
//! makes, never recurses, and costs nothing for the cells that die young, which are most of them.

use super::code::{CodeId, Global, Tag};

#[derive(Clone, Copy)]
pub(super) struct Address(u32);

impl Address {
    /// The end of every list.
    pub(super) const EMPTY: Address = Address(0);

    pub(super) fn of(global: Global) -> Address {
        Address(global.0 + 1)
    }
}

/// An environment, and a constructor's fields, are lists of [`Cell::Link`]s, innermost or last first.
#[derive(Clone, Copy)]
pub(super) enum Cell {
    Int(i64),
    Char(char),
    Data(Tag, Address),
    /// The body of a λ, and its environment.
    Closure(CodeId, Address),
    Thunk(CodeId, Address),
    /// A thunk that is being evaluated.
    BlackHole,
    /// A thunk that has the value of another, which is never itself an alias.
    Alias(Address),
    Link(Address, Address),
    /// Where the collector has put this cell.
    Moved(Address),
}

pub(super) struct Heap {
    cells: Vec<Cell>,
    spare: Vec<Cell>,
    /// The empty list and the globals, which never move.
    fixed: usize,
    /// Room beyond what the live cells earn. It starts small, so that small programs exercise the
    /// collector too, and stops growing while it still fits the processor's cache.
    slack: usize,
    collect_at: usize,
}

const LEAST_SLACK: usize = 32;
const MOST_SLACK: usize = 1 << 15;

impl Heap {
    pub(super) fn new(globals: &[CodeId]) -> Heap {
        let thunks = globals.iter().map(|&code| Cell::Thunk(code, Address::EMPTY));
        let cells: Vec<Cell> = [Cell::BlackHole].into_iter().chain(thunks).collect();
        let fixed: usize = cells.len();
        Heap {
            cells,
            spare: Vec::new(),
            fixed,
            slack: LEAST_SLACK,
            collect_at: fixed + LEAST_SLACK,
        }
    }

    #[inline]
    pub(super) fn allocate(&mut self, cell: Cell) -> Address {
        let address: Address = Address(self.cells.len() as u32);
        self.cells.push(cell);
        address
    }

    #[inline]
    pub(super) fn get(&self, address: Address) -> Cell {
        match self.cells[address.0 as usize] {
            Cell::Alias(target) => self.cells[target.0 as usize],
            cell => cell,
        }
    }

    #[inline]
    pub(super) fn set(&mut self, address: Address, cell: Cell) {
        self.cells[address.0 as usize] = cell;
    }

    /// The first item of a list, and the others.
    #[inline]
    pub(super) fn split(&self, list: Address) -> Option<(Address, Address)> {
        match self.cells[list.0 as usize] {
            Cell::Link(first, rest) => Some((first, rest)),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.cells.len() > self.collect_at
    }

    /// Cheney's algorithm. The next collection waits for as many new cells as this one had to look
    /// at, so that collecting costs a constant for each cell allocated.
    #[cold]
    pub(super) fn collect<'r>(&mut self, roots: impl Iterator<Item = &'r mut Address>) {
        std::mem::swap(&mut self.cells, &mut self.spare);
        self.cells.clear();
        for fixed in 0..self.fixed {
            self.keep(Address(fixed as u32));
        }
        let root_count: usize = roots.map(|root| *root = self.keep(*root)).count();
        let mut scanned: usize = 0;
        while let Some(&cell) = self.cells.get(scanned) {
            self.cells[scanned] = match cell {
                Cell::Data(tag, fields) => Cell::Data(tag, self.keep(fields)),
                Cell::Closure(code, environment) => Cell::Closure(code, self.keep(environment)),
                Cell::Thunk(code, environment) => Cell::Thunk(code, self.keep(environment)),
                Cell::Alias(target) => Cell::Alias(self.keep(target)),
                Cell::Link(first, rest) => Cell::Link(self.keep(first), self.keep(rest)),
                leaf => leaf,
            };
            scanned += 1;
        }
        self.slack = MOST_SLACK.min(self.slack * 2);
        self.collect_at = scanned * 2 + root_count + self.slack;
    }

    #[inline]
    fn keep(&mut self, old: Address) -> Address {
        match self.spare[old.0 as usize] {
            Cell::Moved(new) => new,
            cell => {
                let new: Address = self.allocate(cell);
                self.spare[old.0 as usize] = Cell::Moved(new);
                new
            }
        }
    }
}
