//! The source of every decision: a [`Tape`] as far as it goes, and then a random stream.

use std::ops::RangeInclusive;

use arbitrary::Unstructured;
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::tape::{Choice, Part, SEED_BYTES, Tape};

/// A tape may claim any size for a part. It gets no more than this, unless the generator offers more.
const LARGEST_SIZE: usize = 12;

pub struct Choices {
    stream: Stream,
    node: Node,
}

/// The part that is being drawn.
struct Node {
    /// What the input says of it. Each child is taken out when it is played.
    given: Tape,
    made: Tape,
}

/// A parent's choices, set aside while a subtree is drawn.
#[must_use]
pub struct Parent(Node);

/// SplitMix64 is a fixed algorithm, and the reduction to a range is our own, so no release of a
/// crate can change what a seed means.
struct Stream(SplitMix64);

impl Stream {
    fn seeded_by(words: impl IntoIterator<Item = u64>) -> Stream {
        let mix = |state: u64, word: u64| SplitMix64::seed_from_u64(state ^ word).next_u64();
        Stream(SplitMix64::seed_from_u64(words.into_iter().fold(0, mix)))
    }

    fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize
    }
}

impl Choices {
    pub fn from_seed(seed: u64, index: u64) -> Choices {
        Choices::new(Stream::seeded_by([seed, index]), Tape::default())
    }

    /// All the bytes seed the stream, so that even one is a whole program.
    pub fn from_bytes(bytes: &[u8]) -> Choices {
        let word = |chunk: &[u8]| chunk.iter().fold(1, |word, &byte| word << 8 | u64::from(byte));
        let tree = bytes.get(SEED_BYTES..).unwrap_or_default();
        let tape = Tape::read(&mut Unstructured::new(tree));
        Choices::new(Stream::seeded_by(bytes.chunks(7).map(word)), tape)
    }

    fn new(stream: Stream, given: Tape) -> Choices {
        Choices { stream, node: Node { given, made: Tape::default() } }
    }

    /// Every choice made so far. Played again, it makes the same ones.
    pub(super) fn into_tape(self) -> Tape {
        self.node.made
    }

    /// Moves to the first child for such a part that has not been played, and gives the size to
    /// build: the child's, or else the one offered.
    pub(super) fn enter(&mut self, part: Part, offered: usize) -> (Parent, usize) {
        let children = &mut self.node.given.children;
        let given = match children.iter().position(|child| child.part == part) {
            Some(at) => children.remove(at),
            None => Tape::blank(part, offered),
        };
        let size = given.size.min(offered.max(LARGEST_SIZE));
        let child = Node { given, made: Tape::blank(part, size) };
        (Parent(std::mem::replace(&mut self.node, child)), size)
    }

    pub fn enter_subtree(&mut self) -> Parent {
        self.enter(Part::Detail, 0).0
    }

    pub fn leave_subtree(&mut self, parent: Parent) {
        let child = std::mem::replace(&mut self.node, parent.0);
        self.node.made.children.push(child.made);
    }

    /// The index of one of so many options: the tape's next, if that is possible here.
    fn choose(
        &mut self,
        options: usize,
        is_possible: impl FnOnce(usize) -> bool,
        draw: impl FnOnce(&mut Stream) -> usize,
    ) -> usize {
        let Node { given, made } = &mut self.node;
        let taken = match given.choices.get(made.choices.len()) {
            Some(&Choice { taken, .. }) if taken < options && is_possible(taken) => taken,
            _ => draw(&mut self.stream),
        };
        made.choices.push(Choice { taken, options });
        taken
    }

    pub fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        let options = range.end() - range.start() + 1;
        range.start() + self.choose(options, |_| true, |stream| stream.below(options))
    }

    pub fn percent(&mut self, chance: usize) -> bool {
        self.weighted(&[(100_usize.saturating_sub(chance), false), (chance, true)])
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        let at = self.within(0..=items.len().saturating_sub(1));
        items.get(at)
    }

    /// Like [`pick`](Self::pick), favouring the end: what was bound last is most worth using.
    pub fn pick_recent<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.recent_index(items.len().max(1)))
    }

    /// The tape counts from the end, so that a part that is moved still uses its own variables.
    pub fn recent_index(&mut self, length: usize) -> usize {
        let draw = |stream: &mut Stream| stream.below(length).min(stream.below(length));
        length - 1 - self.choose(length, |_| true, draw)
    }

    pub fn one_of<T: Copy, const N: usize>(&mut self, items: [T; N]) -> T {
        items[self.within(0..=N - 1)]
    }

    /// At least one weight must be positive.
    pub fn weighted<T: Copy>(&mut self, options: &[(usize, T)]) -> T {
        let draw = |stream: &mut Stream| {
            let ticket = stream.below(options.iter().map(|(weight, _)| weight).sum());
            let mut passed = 0;
            let holds_ticket = |(weight, _): &(usize, T)| {
                passed += weight;
                ticket < passed
            };
            options.iter().position(holds_ticket).expect("a weight is positive")
        };
        options[self.choose(options.len(), |at| options[at].0 > 0, draw)].1
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.within(0..=last));
        }
    }

    /// Deals `size` out among `count` children, often unevenly, so that some are deep.
    pub fn divide(&mut self, size: usize, count: usize) -> Vec<usize> {
        let Some(last) = count.checked_sub(1) else { return Vec::new() };
        let mut cuts: Vec<usize> = (0..last).map(|_| self.within(0..=size)).collect();
        cuts.extend([0, size]);
        cuts.sort_unstable();
        cuts.windows(2).map(|pair| pair[1] - pair[0]).collect()
    }

    /// Divides a size between two children, after paying for their parent.
    pub fn split(&mut self, size: usize) -> (usize, usize) {
        let rest = size.saturating_sub(1);
        let first = self.within(0..=rest);
        (first, rest - first)
    }
}
