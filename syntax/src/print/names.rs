//! Chooses spellings for the variables of one namespace, so that none is captured.
//!
//! A printer reports binders and uses as it meets them, and asks for spellings at the end. A use
//! marks the binders of the same name that lie between it and its own binder: those, and only those,
//! lose their written names. Each is marked once, so the work is linear.
//!
//! Each variable has a guessed spelling from the start. It is nearly always right, and then the text
//! need not be written again.

use rustc_hash::{FxHashMap, FxHashSet};

use super::spelling::{Family, Spelling};
use super::vocabulary::{Source, Vocabulary, Word};
use crate::Name;

/// So many outermost binders are found by a scan, and only the others by a hash.
const SCANNED: usize = 12;

/// A binder, or a free variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(u32);

#[derive(Clone, Copy)]
struct Variable {
    id: u32,
    guess: Word,
    /// The written name, for as long as it can be kept, and in the end the chosen one.
    word: Option<Word>,
    origin: Origin,
    may_be_wildcard: bool,
    /// The binder of the same spelling that this one hides.
    hidden_name: Option<Slot>,
}

/// Where a variable's name comes from if it has none to keep.
#[derive(Clone, Copy)]
enum Origin {
    /// The family of its written name, which is its guess.
    Written,
    Operator(Source),
    Nameless(Source),
}

#[derive(Clone, Copy)]
struct InScope {
    id: u32,
    slot: Slot,
    /// What it replaced in [`Names::deep`].
    hidden_id: Option<Slot>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Free {
    Variable(u32),
    Unknown(u32),
}

#[derive(Clone, Copy)]
enum Event {
    Enter(Slot),
    Leave(Slot),
}

#[derive(Default)]
pub struct Names {
    vocabulary: Vocabulary,
    variables: Vec<Variable>,
    scope: Vec<InScope>,
    /// The binders in scope beyond the first [`SCANNED`], by id.
    deep: FxHashMap<u32, Slot>,
    /// For each word, the innermost binder in scope that still has it.
    innermost: Vec<Option<Slot>>,
    events: Vec<Event>,
    free: FxHashMap<Free, Slot>,
    /// The uses of names that are bound outside.
    globals: Vec<Word>,
    /// While names are chosen, the binders in scope that have an invented one.
    loans: Vec<(Slot, Source)>,
}

impl Names {
    pub fn clear(&mut self) {
        self.leave_to(0);
        self.vocabulary.next_text();
        self.variables.clear();
        self.events.clear();
        self.globals.clear();
        // Clearing in place would make every later text pay for the largest.
        if !self.free.is_empty() {
            self.free = FxHashMap::default();
        }
    }

    #[inline]
    fn variable(&mut self, slot: Slot) -> &mut Variable {
        &mut self.variables[slot.0 as usize]
    }

    /// A binder, not yet in scope.
    #[inline(always)]
    pub fn declare(&mut self, id: u32, name: Option<Name>, family: Family) -> Slot {
        let word = name.map(|name| self.vocabulary.word(name));
        let (guess, origin) = match word {
            Some(word) if !self.vocabulary[word].is_operator => (word, Origin::Written),
            Some(word) => (word, Origin::Operator(self.vocabulary.source(family))),
            None => {
                let source = self.vocabulary.source(family);
                (self.vocabulary.guess(source), Origin::Nameless(source))
            }
        };
        let (may_be_wildcard, hidden_name) = (false, None);
        self.variables.push(Variable { id, guess, word, origin, may_be_wildcard, hidden_name });
        Slot(self.variables.len() as u32 - 1)
    }

    /// Lets a nameless binder be `_` if nothing uses it.
    pub fn allow_wildcard(&mut self, slot: Slot) {
        let variable = self.variable(slot);
        variable.may_be_wildcard = variable.word.is_none();
    }

    #[inline(always)]
    pub fn enter(&mut self, slot: Slot) {
        let Variable { id, word, origin, .. } = *self.variable(slot);
        if let Some(word) = word {
            self.vocabulary.claim(word);
            if self.innermost.len() <= word.index() {
                self.innermost.resize(word.index() + 1, None);
            }
            self.variable(slot).hidden_name = self.innermost[word.index()].replace(slot);
        } else if let Origin::Nameless(source) = origin {
            self.vocabulary.expect_loan(source);
        }
        let is_deep = self.scope.len() >= SCANNED;
        let hidden_id = if is_deep { self.deep.insert(id, slot) } else { None };
        self.scope.push(InScope { id, slot, hidden_id });
        self.events.push(Event::Enter(slot));
    }

    /// How many binders are in scope.
    #[inline]
    pub fn depth(&self) -> usize {
        self.scope.len()
    }

    #[inline]
    pub fn leave_to(&mut self, depth: usize) {
        while self.scope.len() > depth {
            self.leave();
        }
    }

    fn leave(&mut self) {
        let InScope { id, slot, hidden_id } = self.scope.pop().expect("a binder is in scope");
        if self.scope.len() >= SCANNED {
            match hidden_id {
                Some(hidden) => self.deep.insert(id, hidden),
                None => self.deep.remove(&id),
            };
        }
        match *self.variable(slot) {
            Variable { origin: Origin::Nameless(source), .. } => {
                self.vocabulary.expect_return(source);
            }
            Variable { word: Some(word), hidden_name, .. } => {
                self.innermost[word.index()] = hidden_name;
            }
            _ => {}
        }
        self.events.push(Event::Leave(slot));
    }

    /// The binder in scope, or the earlier free variable, that has this id.
    #[inline]
    pub fn find(&self, id: u32) -> Option<Slot> {
        if self.scope.len() > SCANNED
            && let Some(&slot) = self.deep.get(&id)
        {
            return Some(slot);
        }
        let scanned = &self.scope[..self.scope.len().min(SCANNED)];
        let bound = scanned.iter().rfind(|binder| binder.id == id);
        bound.map(|binder| binder.slot).or_else(|| self.free.get(&Free::Variable(id)).copied())
    }

    /// A variable that [`Names::find`] does not know.
    #[cold]
    pub fn declare_free(&mut self, id: u32, name: Option<Name>, family: Family) -> Slot {
        let slot = self.declare(id, name, family);
        if let Some(word) = self.variable(slot).word {
            self.vocabulary.claim(word);
        }
        self.free.insert(Free::Variable(id), slot);
        slot
    }

    #[cold]
    pub fn unknown(&mut self, number: u32) -> Slot {
        self.free.get(&Free::Unknown(number)).copied().unwrap_or_else(|| {
            let slot = self.declare(number, None, Family::Numbered("_"));
            self.free.insert(Free::Unknown(number), slot);
            slot
        })
    }

    /// A use of a variable.
    #[inline]
    pub fn mention(&mut self, slot: Slot) {
        let variable = self.variable(slot);
        variable.may_be_wildcard = false;
        if let Some(word) = variable.word {
            self.uncover(word, Some(slot));
        }
    }

    /// The place of a name in this namespace, which lasts from text to text.
    #[inline]
    pub fn word(&mut self, name: Name) -> Word {
        self.vocabulary.word(name)
    }

    #[inline]
    pub fn spelling(&self, word: Word) -> &Spelling {
        &self.vocabulary[word]
    }

    /// A use of a name that is bound outside, and cannot change.
    #[inline]
    pub fn mention_global(&mut self, word: Word) {
        self.vocabulary.claim(word);
        self.globals.push(word);
        self.uncover(word, None);
    }

    /// Makes the binders that have entered since `depth` differ in name, used or not.
    pub fn keep_distinct(&mut self, depth: usize) {
        for index in depth..self.scope.len() {
            let slot = self.scope[index].slot;
            if let Some(word) = self.variable(slot).word {
                self.uncover(word, Some(slot));
            }
        }
    }

    /// Keeps a name from being invented.
    pub fn avoid(&mut self, word: Word) {
        self.vocabulary.claim(word);
    }

    /// Takes `word` from the binders that hide `owner`.
    #[inline]
    fn uncover(&mut self, word: Word, owner: Option<Slot>) {
        let Some(innermost) = self.innermost.get_mut(word.index()) else { return };
        while *innermost != owner
            && let Some(captor) = *innermost
        {
            let captor = &mut self.variables[captor.0 as usize];
            captor.word = None;
            *innermost = captor.hidden_name;
        }
    }

    /// Settles every spelling, and says whether all were guessed. An invented name differs from
    /// every written one, and from the other invented ones in scope.
    #[inline]
    pub fn choose(&mut self) -> bool {
        let keeps_name = |variable: &Variable| variable.word.is_some();
        self.free.is_empty() && self.variables.iter().all(keeps_name) || self.choose_anew()
    }

    fn choose_anew(&mut self) -> bool {
        self.leave_to(0);
        if !self.free.is_empty() {
            self.choose_for_free();
        }
        for index in 0..self.events.len() {
            match self.events[index] {
                Event::Enter(slot) => {
                    if let Variable { word: None, may_be_wildcard: false, .. } = self.variable(slot)
                    {
                        let source = self.invent(slot);
                        self.loans.push((slot, source));
                    }
                }
                Event::Leave(slot) => {
                    if let Some((_, source)) = self.loans.pop_if(|(latest, _)| *latest == slot) {
                        self.vocabulary.take_back(source);
                    }
                }
            }
        }
        self.variables.iter().all(|variable| variable.word == Some(variable.guess))
    }

    /// A free variable keeps its name unless a global or an earlier one has it.
    #[cold]
    fn choose_for_free(&mut self) {
        let mut taken: FxHashSet<Word> = self.globals.iter().copied().collect();
        let mut free: Vec<Slot> = self.free.values().copied().collect();
        free.sort_unstable_by_key(|slot| slot.0);
        for slot in free {
            if !self.variable(slot).word.is_some_and(|word| taken.insert(word)) {
                self.invent(slot);
            }
        }
    }

    fn invent(&mut self, slot: Slot) -> Source {
        let Variable { origin, guess, .. } = *self.variable(slot);
        let source = match origin {
            Origin::Written => self.vocabulary.source(self.vocabulary[guess].family()),
            Origin::Operator(source) | Origin::Nameless(source) => source,
        };
        self.variable(slot).word = Some(self.vocabulary.lend(source));
        source
    }

    /// The likely spelling, and a number of bytes that the final one will have at least.
    #[inline]
    pub fn guess(&self, slot: Slot) -> (&Spelling, usize) {
        let Variable { guess, word, .. } = self.variables[slot.0 as usize];
        let spelling = &self.vocabulary[guess];
        (spelling, if word.is_some() { spelling.stem_bytes } else { 1 })
    }

    /// The guess and the final spelling, if they differ once [`Names::choose`] has run.
    pub fn correction(&self, slot: Slot) -> Option<[Spelling; 2]> {
        let Variable { guess, word, .. } = self.variables[slot.0 as usize];
        let chosen = || word.map_or(Spelling::WILDCARD, |word| self.vocabulary[word]);
        (word != Some(guess)).then(|| [self.vocabulary[guess], chosen()])
    }
}
