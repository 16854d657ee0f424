//! The names seen lately, so that most names skip the global interner's hash table and lock.

use crate::{Name, Span};

const SLOTS: usize = 256;

/// A spelling of up to 16 bytes, padded with zeros, which no name contains.
type Key = u128;

/// Direct-mapped: a name evicts whichever had its slot. Programs use names near where they bind
/// them, so a small table that never grows is enough.
pub(super) struct NameCache {
    keys: [Key; SLOTS],
    names: [Option<Name>; SLOTS],
}

impl NameCache {
    pub fn new() -> NameCache {
        NameCache { keys: [0; SLOTS], names: [None; SLOTS] }
    }

    /// The name that `text` spells at `span`, which is not empty.
    #[inline(always)]
    pub fn name_at(&mut self, text: &str, span: Span) -> Name {
        let length: u32 = span.end - span.start;
        let window: Option<&[u8; 16]> = text.as_bytes()[span.start as usize..].first_chunk();
        let (Some(&window), 1..=16) = (window, length) else {
            return Name::new(&text[span.range()]);
        };
        let key: Key = Key::from_le_bytes(window) & (Key::MAX >> (Key::BITS - 8 * length));
        let slot: usize = slot_of(key);
        match self.names[slot] {
            Some(name) if self.keys[slot] == key => name,
            _ => {
                self.keys[slot] = key;
                *self.names[slot].insert(Name::new(&text[span.range()]))
            }
        }
    }
}

/// Fibonacci hashing.
fn slot_of(key: Key) -> usize {
    let folded: u64 = (key ^ key >> u64::BITS) as u64;
    (folded.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - SLOTS.ilog2())) as usize
}
