//! The source of every decision.
//!
//! Reading decisions straight from the fuzzer's bytes would make short inputs trivial, and would let
//! one changed byte shift the meaning of all later ones. Here each subtree draws from a stream of
//! its own, seeded by its parent's. The first bytes seed the root, and each further byte redraws
//! the few subtrees that hash to it, wherever in the input it stands.

use std::ops::RangeInclusive;

use fastrand::Rng;

const SEED_BYTES: usize = 4;
const SLOTS: usize = 64;

pub struct Choices {
    stream: Rng,
    salts: [u64; SLOTS],
}

/// A parent's stream, set aside while a subtree is drawn.
#[must_use]
pub struct Parent(Rng);

fn scramble(value: u64) -> u64 {
    Rng::with_seed(value).u64(..)
}

impl Choices {
    pub fn from_seed(seed: u64, index: u64) -> Choices {
        let stream = Rng::with_seed(scramble(scramble(seed).wrapping_add(index)));
        Choices { stream, salts: [0; SLOTS] }
    }

    pub fn from_bytes(bytes: &[u8]) -> Choices {
        let (root, edits) = bytes.split_at(bytes.len().min(SEED_BYTES));
        let seed = root.iter().fold(1, |seed, &byte| seed << 8 | u64::from(byte));
        let mut choices = Choices::from_seed(seed, 0);
        for &byte in edits {
            let salt = &mut choices.salts[usize::from(byte) % SLOTS];
            *salt = salt.wrapping_add(scramble(u64::from(byte)));
        }
        choices
    }

    pub fn enter_subtree(&mut self) -> Parent {
        let seed = self.stream.u64(..);
        let child = Rng::with_seed(seed ^ self.salts[(seed % SLOTS as u64) as usize]);
        Parent(std::mem::replace(&mut self.stream, child))
    }

    pub fn leave_subtree(&mut self, parent: Parent) {
        self.stream = parent.0;
    }

    /// Draws 32 bits whatever the width of `usize`, so that a seed means the same everywhere.
    pub fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        self.stream.u32(*range.start() as u32..=*range.end() as u32) as usize
    }

    pub fn percent(&mut self, chance: usize) -> bool {
        self.within(0..=99) < chance
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        let last = items.len().checked_sub(1)?;
        items.get(self.within(0..=last))
    }

    /// Like [`pick`](Self::pick), favouring the end: what was bound last is most worth using.
    pub fn pick_recent<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        (!items.is_empty()).then(|| &items[self.recent_index(items.len())])
    }

    pub fn recent_index(&mut self, length: usize) -> usize {
        self.within(0..=length - 1).max(self.within(0..=length - 1))
    }

    pub fn one_of<T: Copy, const N: usize>(&mut self, items: [T; N]) -> T {
        items[self.within(0..=N - 1)]
    }

    /// At least one weight must be positive.
    pub fn weighted<T: Copy>(&mut self, options: &[(usize, T)]) -> T {
        let total: usize = options.iter().map(|(weight, _)| weight).sum();
        let mut ticket = self.within(0..=total - 1);
        for &(weight, option) in options {
            if ticket < weight {
                return option;
            }
            ticket -= weight;
        }
        unreachable!("the ticket is below the sum of the weights")
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.within(0..=last));
        }
    }

    /// Deals `size` out among `count` children.
    pub fn divide(&mut self, size: usize, count: usize) -> Vec<usize> {
        let mut shares = vec![0; count];
        for _ in 0..if count == 0 { 0 } else { size } {
            shares[self.within(0..=count - 1)] += 1;
        }
        shares
    }

    /// Divides a size between two children, after paying for their parent.
    pub fn split(&mut self, size: usize) -> (usize, usize) {
        let rest = size.saturating_sub(1);
        let first = self.within(0..=rest);
        (first, rest - first)
    }
}
