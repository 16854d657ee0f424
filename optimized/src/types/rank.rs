//! Levels, which say what an unknown may mention, and ranks, which let walks skip old structure.

/// How many type variables and generalisable bindings enclose a point of the program. An unknown
/// may mention the rigid variables up to its own level, so its scope is one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Level(u32);

impl Level {
    pub(crate) const TOP: Level = Level(1);
    /// That of a variable which no unknown may mention.
    pub(super) const UNREACHABLE: Level = Level(u32::MAX);

    pub(crate) fn deeper(self) -> Level {
        Level(self.0 + 1)
    }

    /// The lowest rank of this level, which its rigid variable has.
    pub(super) fn rank(self) -> Rank {
        Rank(u64::from(self.0) << u32::BITS)
    }

    /// The highest rank of this level, which a new unknown has.
    pub(super) fn fresh_rank(self) -> Rank {
        Rank(self.rank().0 | WITHIN_LEVEL)
    }
}

/// A level in the high half, and an order within the level in the low half.
///
/// An unknown cannot occur in a type of lower rank, so the occurs check skips such parts. Whatever
/// it does look at, it then ranks below all else of that level, so that later checks skip that too.
/// By levels alone, `Just (Just (… x))` and `f . f . … . f` would take quadratic time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank(u64);

const WITHIN_LEVEL: u64 = u32::MAX as u64;

impl Rank {
    /// That of a type with no unknown and no rigid variable.
    pub(super) const GROUND: Rank = Rank(0);

    /// The rank, at this level, for the unknowns inside the `number`th solution. A later solution
    /// ranks lower.
    pub(super) fn in_solution(self, number: u32) -> Rank {
        Rank((self.0 | WITHIN_LEVEL) - u64::from(number))
    }

    /// From the lowest rank of a level, the highest of the enclosing one.
    pub(super) fn outside(self) -> Rank {
        Rank(self.0 - 1)
    }
}
