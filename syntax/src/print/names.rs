//! Chooses names for the variables of one namespace, so that none is captured.
//!
//! A name depends on what comes after its binder, so a printer goes over its tree twice. The first
//! pass, whose text is thrown away, reports binders and uses. Then [`Names::choose`] picks the names,
//! and the same calls in the second pass return them.
//!
//! A use takes their written names from the binders of the same name that lie between it and its own
//! binder, and from no others. Each loses its name once, so the work is linear.

use rustc_hash::{FxHashMap, FxHashSet};

use super::spelling::{Family, is_operator};
use crate::Name;

/// The index of a binder or a free variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Slot(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Id {
    Variable(u32),
    Unknown(u32),
}

#[derive(Clone, Copy)]
struct Variable {
    id: Id,
    /// The written name, for as long as it can be kept, and in the end the chosen one.
    name: Option<&'static str>,
    /// Where its name comes from if it has none to keep.
    family: Family,
    may_be_wildcard: bool,
    /// The variables that this one hides, by having their id and by having their name.
    same_id: Option<Slot>,
    same_name: Option<Slot>,
}

#[derive(Clone, Copy)]
enum Event {
    Enter(Slot),
    Leave(Slot),
}

/// The names invented from one family. Those out of scope are used again.
#[derive(Default)]
struct Supply {
    tried: usize,
    invented: Vec<&'static str>,
    in_scope: usize,
}

#[derive(Default)]
pub struct Names {
    variables: Vec<Variable>,
    scope: Vec<Slot>,
    free: Vec<Slot>,
    by_id: FxHashMap<Id, Slot>,
    /// The innermost binder in scope that still has each name.
    by_name: FxHashMap<&'static str, Slot>,
    /// The names that may not be invented.
    taken: FxHashSet<&'static str>,
    /// The names used that are bound outside.
    globals: Vec<&'static str>,
    events: Vec<Event>,
    /// The variable behind each name that the first pass asked for.
    occurrences: Vec<Option<Slot>>,
    /// In the second pass, the next of those.
    next: Option<usize>,
}

impl Names {
    /// Starts the first pass over another text.
    pub fn clear(&mut self) {
        // Clearing large tables in place would make every later text pay for them.
        if self.variables.len() + self.taken.len() > 100 {
            *self = Names::default();
        }
        self.leave_to(0);
        self.variables.clear();
        self.free.clear();
        self.by_id.clear();
        self.taken.clear();
        self.globals.clear();
        self.events.clear();
        self.occurrences.clear();
        self.next = None;
    }

    fn variable(&mut self, slot: Slot) -> &mut Variable {
        &mut self.variables[slot.0 as usize]
    }

    /// A binder, not yet in scope. If it `may_be_wildcard`, is nameless and is never used, it is `_`.
    pub fn declare(
        &mut self,
        id: Id,
        name: Option<Name>,
        family: Family,
        may_be_wildcard: bool,
    ) -> Slot {
        let slot = Slot(self.variables.len() as u32);
        if self.next.is_none() {
            let name = name.map(Name::as_str);
            let family = match name {
                Some(name) if !is_operator(name) => {
                    Family::Numbered(name.trim_end_matches(|last: char| last.is_ascii_digit()))
                }
                _ => family,
            };
            let may_be_wildcard = may_be_wildcard && name.is_none();
            let (same_id, same_name) = (None, None);
            self.variables.push(Variable { id, name, family, may_be_wildcard, same_id, same_name });
        }
        slot
    }

    pub fn enter(&mut self, slot: Slot) {
        if self.next.is_some() {
            return;
        }
        let Variable { id, name, .. } = *self.variable(slot);
        self.variable(slot).same_id = self.by_id.insert(id, slot);
        if let Some(name) = name {
            self.taken.insert(name);
            self.variable(slot).same_name = self.by_name.insert(name, slot);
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
            let Variable { id, name, same_id, same_name, .. } = *self.variable(slot);
            restore(&mut self.by_id, id, same_id);
            if let Some(name) = name {
                restore(&mut self.by_name, name, same_name);
            }
            self.events.push(Event::Leave(slot));
        }
    }

    /// The name of a binder.
    pub fn binder(&mut self, slot: Slot) -> &'static str {
        self.occurrence(|_| Some(slot)).unwrap_or_default()
    }

    /// The name for a use of a variable, unless it is neither in scope nor known to be free.
    pub fn mention(&mut self, id: Id) -> Option<&'static str> {
        self.occurrence(|this| {
            let slot = *this.by_id.get(&id)?;
            this.keep_visible(slot);
            this.variable(slot).may_be_wildcard = false;
            Some(slot)
        })
    }

    /// The name for the first use of a free variable.
    pub fn mention_free(&mut self, id: Id, name: Option<Name>, family: Family) -> &'static str {
        let declare = |this: &mut Self| {
            let slot = this.declare(id, name, family, false);
            this.taken.extend(name.map(Name::as_str));
            this.by_id.insert(id, slot);
            this.free.push(slot);
            this.keep_visible(slot);
            Some(slot)
        };
        self.occurrence(declare).unwrap_or_default()
    }

    /// A use of a name that is bound outside, and cannot change.
    pub fn mention_global(&mut self, name: &'static str) {
        if self.next.is_none() {
            self.avoid(name);
            self.globals.push(name);
            self.uncover(name, None);
        }
    }

    /// Keeps a name from being invented.
    pub fn avoid(&mut self, name: &'static str) {
        self.taken.insert(name);
    }

    /// Makes the binders that have entered since `depth` differ in name, used or not.
    pub fn keep_distinct(&mut self, depth: usize) {
        for index in depth..self.scope.len() {
            self.keep_visible(self.scope[index]);
        }
    }

    /// The first pass gets a stand-in no longer than the name, so it goes as far as the second will.
    fn occurrence(&mut self, find: impl FnOnce(&mut Self) -> Option<Slot>) -> Option<&'static str> {
        if let Some(next) = self.next {
            self.next = Some(next + 1);
            return Some(self.variable(self.occurrences[next]?).name.unwrap_or("_"));
        }
        let slot = find(self);
        self.occurrences.push(slot);
        Some(match *self.variable(slot?) {
            Variable { name: Some(_), family: Family::Numbered(stem), .. } => stem,
            _ => "_",
        })
    }

    fn keep_visible(&mut self, slot: Slot) {
        if let Some(name) = self.variable(slot).name {
            self.uncover(name, Some(slot));
        }
    }

    /// Takes `name` from the binders that hide `owner`.
    fn uncover(&mut self, name: &'static str, owner: Option<Slot>) {
        while let Some(&captor) = self.by_name.get(name)
            && Some(captor) != owner
        {
            let captor = &mut self.variables[captor.0 as usize];
            captor.name = None;
            restore(&mut self.by_name, name, captor.same_name);
        }
    }

    /// How far the first pass has come.
    pub fn position(&self) -> usize {
        self.occurrences.len()
    }

    /// Moves the second pass to an earlier [`Names::position`].
    pub fn seek(&mut self, position: usize) {
        self.next = Some(position);
    }

    /// Ends the first pass. An invented name differs from every written one, and from the other
    /// invented ones in scope.
    pub fn choose(&mut self) {
        self.leave_to(0);
        self.seek(0);
        let mut supplies: FxHashMap<Family, Supply> = FxHashMap::default();
        let mut invent = |variable: &mut Variable, supplies: &mut FxHashMap<Family, Supply>| {
            let supply = supplies.entry(variable.family).or_default();
            while supply.invented.len() == supply.in_scope {
                let candidate = variable.family.member(supply.tried);
                supply.tried += 1;
                supply.invented.extend(self.taken.insert(candidate).then_some(candidate));
            }
            variable.name = Some(supply.invented[supply.in_scope]);
            supply.in_scope += 1;
        };
        if !self.free.is_empty() {
            // A free variable keeps its name unless a global or an earlier one has it.
            let mut used: FxHashSet<&str> = self.globals.iter().copied().collect();
            for slot in &self.free {
                let variable = &mut self.variables[slot.0 as usize];
                if !variable.name.is_some_and(|name| used.insert(name)) {
                    invent(variable, &mut supplies);
                }
            }
        }
        let mut renamed = Vec::new();
        for &event in &self.events {
            match event {
                Event::Enter(slot) => {
                    let variable = &mut self.variables[slot.0 as usize];
                    if variable.name.is_none() && !variable.may_be_wildcard {
                        invent(variable, &mut supplies);
                        renamed.push((slot, variable.family));
                    }
                }
                Event::Leave(slot) => {
                    if let Some((_, family)) = renamed.pop_if(|(latest, _)| *latest == slot) {
                        supplies.entry(family).or_default().in_scope -= 1;
                    }
                }
            }
        }
    }
}

fn restore<K: Eq + std::hash::Hash>(table: &mut FxHashMap<K, Slot>, key: K, hidden: Option<Slot>) {
    match hidden {
        Some(slot) => table.insert(key, slot),
        None => table.remove(&key),
    };
}
