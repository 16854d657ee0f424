//! The names that a printer has met or invented, and which of them the text at hand has used.
//!
//! It outlasts a text, so a name is spelt and hashed into place once, and is an index from then on.

use std::ops::Index;

use rustc_hash::FxHashMap;

use super::small_map::SmallMap;
use super::spelling::{Family, Spelling};
use crate::Name;

/// A name in a [`Vocabulary`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Word(u32);

impl Word {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A [`Family`] in a [`Vocabulary`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Source(u32);

struct Entry {
    spelling: Spelling,
    /// The last text that had this name, and so may not invent it.
    claimed_in: u64,
}

/// The names of one family.
struct Supply {
    family: Family,
    /// Its first members.
    members: Vec<Word>,
    /// The text that the next three fields are about.
    text: u64,
    /// The members that it has invented, of the first `tried`.
    invented: Vec<Word>,
    tried: usize,
    /// How many of those belong to a variable in scope.
    lent: usize,
    /// How many nameless binders of the family are in scope while the text is written.
    expected: usize,
}

#[derive(Default)]
pub struct Vocabulary {
    entries: Vec<Entry>,
    words: FxHashMap<Name, Word>,
    supplies: Vec<Supply>,
    sources: SmallMap<Family, Option<Source>>,
    /// Counts texts, so that starting one need not visit any entry.
    text: u64,
}

impl Index<Word> for Vocabulary {
    type Output = Spelling;

    #[inline]
    fn index(&self, word: Word) -> &Spelling {
        &self.entries[word.index()].spelling
    }
}

impl Vocabulary {
    pub fn next_text(&mut self) {
        self.text += 1;
    }

    #[inline]
    pub fn word(&mut self, name: Name) -> Word {
        self.words.get(&name).copied().unwrap_or_else(|| self.new_word(name))
    }

    #[inline(never)]
    fn new_word(&mut self, name: Name) -> Word {
        let word = Word(self.entries.len() as u32);
        self.entries.push(Entry { spelling: Spelling::of(name), claimed_in: u64::MAX });
        self.words.insert(name, word);
        word
    }

    /// Keeps a name from being invented, and says whether it was still free.
    #[inline]
    pub fn claim(&mut self, word: Word) -> bool {
        std::mem::replace(&mut self.entries[word.index()].claimed_in, self.text) != self.text
    }

    pub fn source(&mut self, family: Family) -> Source {
        let source = *self.sources.entry(family).get_or_insert_with(|| {
            self.supplies.push(Supply {
                family,
                members: Vec::new(),
                text: self.text,
                invented: Vec::new(),
                tried: 0,
                lent: 0,
                expected: 0,
            });
            Source(self.supplies.len() as u32 - 1)
        });
        let text = self.text;
        let supply = self.supply(source);
        if supply.text != text {
            supply.invented.clear();
            (supply.text, supply.tried, supply.lent) = (text, 0, 0);
        }
        source
    }

    #[inline]
    fn supply(&mut self, source: Source) -> &mut Supply {
        &mut self.supplies[source.0 as usize]
    }

    #[inline]
    fn member(&mut self, source: Source, index: usize) -> Word {
        while let Supply { family, ref members, .. } = *self.supply(source)
            && members.len() <= index
        {
            let name = family.member(members.len());
            let word = self.word(name);
            self.supply(source).members.push(word);
        }
        self.supply(source).members[index]
    }

    /// What the next nameless binder will be called, if no written name gets in the way.
    #[inline]
    pub fn guess(&mut self, source: Source) -> Word {
        let expected = self.supply(source).expected;
        self.member(source, expected)
    }

    /// A nameless binder has come into scope, so guesses pass over one more member.
    #[inline]
    pub fn expect_loan(&mut self, source: Source) {
        self.supply(source).expected += 1;
    }

    #[inline]
    pub fn expect_return(&mut self, source: Source) {
        self.supply(source).expected -= 1;
    }

    /// The first member that the text does not have as a written name, and that is not on loan.
    pub fn lend(&mut self, source: Source) -> Word {
        while let Supply { ref invented, lent, tried, .. } = *self.supply(source)
            && invented.len() == lent
        {
            let candidate = self.member(source, tried);
            self.supply(source).tried += 1;
            if self.claim(candidate) {
                self.supply(source).invented.push(candidate);
            }
        }
        let supply = self.supply(source);
        supply.lent += 1;
        supply.invented[supply.lent - 1]
    }

    /// Ends the latest loan.
    pub fn take_back(&mut self, source: Source) {
        self.supply(source).lent -= 1;
    }
}
