//! Chooses spellings for the variables of one namespace, so that none is captured.
//!
//! A printer reports binders and uses as it meets them, and asks for spellings at the end. A use
//! marks the binders of the same name that lie between it and its own binder: those, and only those,
//! lose their written names. Each is marked once, so the work is linear.

use std::fmt::Write;

use smallvec::SmallVec;

use super::small_map::SmallMap;
use crate::Name;
use crate::parse::characters::Class;

/// A name split before its trailing number, so that names can be invented without allocating.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Spelling {
    /// The stem's first byte, which settles most comparisons.
    initial: u8,
    /// 0 when there is none.
    number: u32,
    stem: &'static str,
}

impl Spelling {
    const WILDCARD: Spelling = Spelling::new("_", 0);

    const fn new(stem: &'static str, number: u32) -> Spelling {
        Spelling {
            initial: if let [first, ..] = stem.as_bytes() { *first } else { 0 },
            number,
            stem,
        }
    }

    pub fn of(name: &'static str) -> Spelling {
        if !name.as_bytes().last().is_some_and(u8::is_ascii_digit) {
            return Spelling::new(name, 0);
        }
        let letters: &str = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let digits: &str = name[letters.len()..].trim_start_matches('0');
        match digits.parse() {
            Ok(number) => Spelling::new(&name[..name.len() - digits.len()], number),
            Err(_) => Spelling::new(name, 0),
        }
    }

    pub fn is_operator(self) -> bool {
        !self.initial.is_ascii_lowercase() && is_operator(self.stem)
    }

    #[inline]
    pub fn append_to(self, out: &mut String) {
        match self.stem.as_bytes() {
            [letter] => out.push(char::from(*letter)),
            _ => out.push_str(self.stem),
        }
        if self.number > 0 {
            write!(out, "{}", self.number).expect("a string takes any text");
        }
    }
}

pub fn is_operator(name: &str) -> bool {
    name.starts_with(|first: char| Class::of(first) == Class::Symbol)
}

/// An endless supply of names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    /// Each of these ASCII letters, then each with 1, and so on.
    Letters(&'static str),
    /// The word, then the word with 1, and so on.
    Word(&'static str),
    /// The word with 1, and so on. The word alone might be a keyword.
    Numbered(&'static str),
}

impl Family {
    fn member(self, index: u32) -> Spelling {
        match self {
            Family::Letters(letters) => {
                let count: u32 = letters.len() as u32;
                let at: usize = (index % count) as usize;
                Spelling::new(&letters[at..=at], index / count)
            }
            Family::Word(stem) => Spelling::new(stem, index),
            Family::Numbered(stem) => Spelling::new(stem, index + 1),
        }
    }
}

/// A binder, or a free variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(u32);

struct Variable {
    id: u32,
    /// The written name, for as long as it can be kept, and in the end the chosen one.
    spelling: Option<Spelling>,
    /// Where its name comes from if it has none to keep.
    family: Family,
    is_free: bool,
    may_be_wildcard: bool,
    /// The binder of the same id that this one hides.
    hidden_id: Option<Slot>,
    /// The binder of the same spelling that this one hides.
    hidden_name: Option<Slot>,
}

#[derive(Default)]
struct Claim {
    /// The innermost binder in scope that still has this spelling.
    innermost: Option<Slot>,
    /// A global or a free variable has it.
    is_taken: bool,
}

/// The members of a family that no written name rules out.
#[derive(Default)]
struct Supply {
    names: SmallVec<[Spelling; 4]>,
    tried: u32,
    in_scope: usize,
}

#[derive(Clone, Copy)]
enum Event {
    Enter(Slot),
    Leave(Slot),
}

#[derive(Default)]
pub struct Names {
    variables: SmallVec<[Variable; 8]>,
    scope: SmallVec<[Slot; 8]>,
    events: SmallVec<[Event; 16]>,
    by_id: SmallMap<u32, Option<Slot>>,
    unknowns: SmallMap<u32, Option<Slot>>,
    claims: SmallMap<Spelling, Claim>,
    supplies: SmallMap<Family, Supply>,
}

impl Names {
    pub fn clear(&mut self) {
        self.variables.clear();
        self.scope.clear();
        self.events.clear();
        self.by_id.clear();
        self.unknowns.clear();
        self.claims.clear();
        self.supplies.clear();
    }

    fn variable(&mut self, slot: Slot) -> &mut Variable {
        &mut self.variables[slot.0 as usize]
    }

    /// A binder, not yet in scope.
    pub fn declare(&mut self, id: u32, name: Option<Name>, family: Family) -> Slot {
        let spelling: Option<Spelling> = name.map(|name| Spelling::of(name.as_str()));
        self.variables.push(Variable {
            id,
            spelling,
            family: match spelling {
                Some(written) if !written.is_operator() => {
                    Family::Numbered(written.stem.trim_end_matches(|c: char| c.is_ascii_digit()))
                }
                _ => family,
            },
            is_free: false,
            may_be_wildcard: false,
            hidden_id: None,
            hidden_name: None,
        });
        Slot(self.variables.len() as u32 - 1)
    }

    /// Lets a nameless binder be `_` if nothing uses it.
    pub fn allow_wildcard(&mut self, slot: Slot) {
        let variable: &mut Variable = self.variable(slot);
        variable.may_be_wildcard = variable.spelling.is_none();
    }

    pub fn enter(&mut self, slot: Slot) {
        let Variable { id, spelling, .. } = *self.variable(slot);
        self.variable(slot).hidden_id = self.by_id.entry(id).replace(slot);
        if let Some(spelling) = spelling {
            self.variable(slot).hidden_name = self.claims.entry(spelling).innermost.replace(slot);
        }
        self.scope.push(slot);
        self.events.push(Event::Enter(slot));
    }

    /// How many binders are in scope.
    pub fn depth(&self) -> usize {
        self.scope.len()
    }

    pub fn leave_to(&mut self, depth: usize) {
        while self.scope.len() > depth
            && let Some(slot) = self.scope.pop()
        {
            let Variable { id, spelling, hidden_id, hidden_name, .. } = *self.variable(slot);
            *self.by_id.entry(id) = hidden_id;
            if let Some(spelling) = spelling {
                self.claims.entry(spelling).innermost = hidden_name;
            }
            self.events.push(Event::Leave(slot));
        }
    }

    /// Whether a binder in scope, or an earlier free variable, has this id.
    pub fn knows(&self, id: u32) -> bool {
        matches!(self.by_id.get(&id), Some(Some(_)))
    }

    /// A use of a variable, which is free if no binder in scope has its id.
    pub fn mention(&mut self, id: u32, name: Option<Name>, family: Family) -> Slot {
        let slot: Slot = self.by_id.get(&id).copied().flatten().unwrap_or_else(|| {
            let free: Slot = self.declare(id, name, family);
            self.variable(free).is_free = true;
            *self.by_id.entry(id).insert(free)
        });
        self.variable(slot).may_be_wildcard = false;
        if let Some(spelling) = self.variable(slot).spelling {
            self.uncover(spelling, Some(slot));
        }
        slot
    }

    pub fn mention_unknown(&mut self, number: u32) -> Slot {
        self.unknowns.get(&number).copied().flatten().unwrap_or_else(|| {
            let free: Slot = self.declare(number, None, Family::Numbered("_"));
            self.variable(free).is_free = true;
            *self.unknowns.entry(number).insert(free)
        })
    }

    /// A use of a name that is bound outside, and cannot change.
    pub fn mention_global(&mut self, name: &'static str) {
        self.uncover(Spelling::of(name), None).is_taken = true;
    }

    /// Makes the binders that have entered since `depth` differ in name, used or not.
    pub fn keep_distinct(&mut self, depth: usize) {
        for index in depth..self.scope.len() {
            let slot: Slot = self.scope[index];
            if let Some(spelling) = self.variable(slot).spelling {
                self.uncover(spelling, Some(slot));
            }
        }
    }

    /// Keeps a name from being invented.
    pub fn avoid(&mut self, name: &'static str) {
        self.claims.entry(Spelling::of(name));
    }

    /// Takes `spelling` from the binders that hide `owner`.
    fn uncover(&mut self, spelling: Spelling, owner: Option<Slot>) -> &mut Claim {
        let claim: &mut Claim = self.claims.entry(spelling);
        while claim.innermost != owner
            && let Some(captor) = claim.innermost
        {
            let captor: &mut Variable = &mut self.variables[captor.0 as usize];
            captor.spelling = None;
            claim.innermost = captor.hidden_name;
        }
        claim
    }

    /// Settles every spelling. An invented name differs from every written one, and from the other
    /// invented ones in scope.
    pub fn choose(&mut self) {
        for index in 0..self.variables.len() {
            let Variable { is_free: true, spelling, family, .. } = self.variables[index] else {
                continue;
            };
            let is_kept: bool = spelling.is_some_and(|name| {
                !std::mem::replace(&mut self.claims.entry(name).is_taken, true)
            });
            if !is_kept {
                self.variables[index].spelling = Some(self.invent(family));
            }
        }
        let mut invented: SmallVec<[Slot; 8]> = SmallVec::new();
        for index in 0..self.events.len() {
            match self.events[index] {
                Event::Enter(slot) => {
                    if let Variable { spelling: None, may_be_wildcard: false, family, .. } =
                        *self.variable(slot)
                    {
                        self.variable(slot).spelling = Some(self.invent(family));
                        invented.push(slot);
                    }
                }
                Event::Leave(slot) if invented.last() == Some(&slot) => {
                    invented.pop();
                    let family: Family = self.variable(slot).family;
                    self.supplies.entry(family).in_scope -= 1;
                }
                Event::Leave(_) => {}
            }
        }
    }

    fn invent(&mut self, family: Family) -> Spelling {
        let supply: &mut Supply = self.supplies.entry(family);
        while supply.names.len() == supply.in_scope {
            let candidate: Spelling = family.member(supply.tried);
            supply.tried += 1;
            if self.claims.get(&candidate).is_none() {
                self.claims.entry(candidate);
                supply.names.push(candidate);
            }
        }
        supply.in_scope += 1;
        supply.names[supply.in_scope - 1]
    }

    /// The final spelling, once [`Names::choose`] has run.
    pub fn spelling(&self, slot: Slot) -> Spelling {
        self.variables[slot.0 as usize].spelling.unwrap_or(Spelling::WILDCARD)
    }

    /// No more than the bytes that the variable will take.
    pub fn least_length(&self, slot: Slot) -> usize {
        self.variables[slot.0 as usize].spelling.map_or(1, |spelling| spelling.stem.len())
    }
}
