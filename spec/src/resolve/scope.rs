//! One namespace: a stack of binders, and a table of the innermost one for each name.

use rustc_hash::FxHashMap;

use crate::syntax::Ident;
use crate::{Name, Span};

/// A position in the stack. The binders made since then are at this position and above.
pub(super) type Mark = usize;

pub(super) struct Scope<T> {
    innermost: FxHashMap<Name, u32>,
    binders: Vec<Binder<T>>,
}

struct Binder<T> {
    name: Ident,
    /// The position of the binder that this one hides.
    hidden: Option<u32>,
    meaning: T,
}

impl<T> Default for Scope<T> {
    fn default() -> Self {
        Scope { innermost: FxHashMap::default(), binders: Vec::new() }
    }
}

impl<T> Scope<T> {
    pub fn reserve(&mut self, binders: usize) {
        self.innermost.reserve(binders);
        self.binders.reserve(binders);
    }

    pub fn mark(&self) -> Mark {
        self.binders.len()
    }

    /// Gives the position of the binder that the new one hides, if any.
    pub fn bind(&mut self, name: Ident, meaning: T) -> Option<Mark> {
        let hidden: Option<u32> = self.innermost.insert(name.node, self.binders.len() as u32);
        self.binders.push(Binder { name, hidden, meaning });
        hidden.map(|position| position as Mark)
    }

    /// Binds a name, and gives the place where it was already bound if that was since `mark`.
    pub fn bind_once(&mut self, name: Ident, meaning: T, mark: Mark) -> Option<Span> {
        let hidden: Mark = self.bind(name, meaning).filter(|&hidden| hidden >= mark)?;
        Some(self.name_at(hidden).span)
    }

    pub fn unbind_since(&mut self, mark: Mark) {
        while self.binders.len() > mark
            && let Some(binder) = self.binders.pop()
        {
            match binder.hidden {
                Some(hidden) => self.innermost.insert(binder.name.node, hidden),
                None => self.innermost.remove(&binder.name.node),
            };
        }
    }

    /// Takes a name out of sight for good.
    pub fn conceal(&mut self, name: Name) {
        self.innermost.remove(&name);
    }

    pub fn position(&self, name: Name) -> Option<Mark> {
        self.innermost.get(&name).map(|&position| position as Mark)
    }

    pub fn get(&self, name: Name) -> Option<&T> {
        self.position(name).map(|position| &self.binders[position].meaning)
    }

    /// The first binder of a name, whatever hides it.
    pub fn outermost(&self, name: Name) -> Option<Mark> {
        let hidden = |&position: &Mark| self.binders[position].hidden.map(|hidden| hidden as Mark);
        std::iter::successors(self.position(name), hidden).last()
    }

    pub fn name_at(&self, position: Mark) -> Ident {
        self.binders[position].name
    }

    pub fn since(&self, mark: Mark) -> impl DoubleEndedIterator<Item = &T> + ExactSizeIterator {
        self.binders[mark..].iter().map(|binder| &binder.meaning)
    }

    /// The names in sight, in no fixed order.
    pub fn names(&self) -> impl ExactSizeIterator<Item = Name> {
        self.innermost.keys().copied()
    }
}

impl<T> std::ops::Index<Mark> for Scope<T> {
    type Output = T;

    fn index(&self, position: Mark) -> &T {
        &self.binders[position].meaning
    }
}

impl<T> std::ops::IndexMut<Mark> for Scope<T> {
    fn index_mut(&mut self, position: Mark) -> &mut T {
        &mut self.binders[position].meaning
    }
}
