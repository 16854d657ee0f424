//! The names seen lately, so that most names skip the global interner's hash table and lock.
//! Comparing spellings as integers saves 3% of `check`.

use crate::{Name, Span};

/// A spelling of up to 12 bytes, padded with zeros, which no name contains.
#[derive(Clone, Copy)]
struct Key(u64, u32);

const KEY_BYTES: usize = 12;

/// For each length, the bits of a key that the spelling fills.
static FILLED: [Key; KEY_BYTES + 1] = {
    let mut masks = [Key(0, 0); KEY_BYTES + 1];
    let mut length = 0;
    while length <= KEY_BYTES {
        let bits: u128 = (1 << (8 * length)) - 1;
        masks[length] = Key(bits as u64, (bits >> u64::BITS) as u32);
        length += 1;
    }
    masks
};

#[derive(Clone, Copy, Default)]
struct Slot {
    front: u64,
    back: u32,
    name: Option<Name>,
}

/// Direct-mapped: a name evicts whichever had its slot. The table is made for its text, and never grows.
pub(super) struct NameCache {
    /// A power of two of them.
    slots: Box<[Slot]>,
}

impl NameCache {
    pub fn for_text(text: &str) -> NameCache {
        const BYTES_PER_SLOT: usize = 32;
        let slots = (text.len() / BYTES_PER_SLOT).clamp(128, 1 << 16).next_power_of_two();
        NameCache { slots: vec![Slot::default(); slots].into() }
    }

    /// The name that `text` spells at `span`, which is not empty.
    pub fn name_at(&mut self, text: &str, span: Span) -> Name {
        let Some(Key(front, back)) = key(text, span) else { return intern(text, span) };
        // Fibonacci hashing.
        let hash = (front ^ u64::from(back)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let slot = &mut self.slots[(hash >> 48) as usize & (self.slots.len() - 1)];
        match slot.name {
            Some(name) if (slot.front, slot.back) == (front, back) => name,
            _ => slot.fill(Key(front, back), text, span),
        }
    }
}

impl Slot {
    #[inline(never)]
    fn fill(&mut self, Key(front, back): Key, text: &str, span: Span) -> Name {
        (self.front, self.back) = (front, back);
        *self.name.insert(intern(text, span))
    }
}

fn key(text: &str, span: Span) -> Option<Key> {
    let filled = FILLED.get((span.end - span.start) as usize)?;
    let window = text.as_bytes().get(span.start as usize..span.start as usize + KEY_BYTES)?;
    let (front, back) = window.split_first_chunk()?;
    Some(Key(
        u64::from_le_bytes(*front) & filled.0,
        u32::from_le_bytes(*back.first_chunk()?) & filled.1,
    ))
}

#[inline(never)]
fn intern(text: &str, span: Span) -> Name {
    Name::new(&text[span.range()])
}
