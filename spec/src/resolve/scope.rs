//! One namespace: a stack of binders, and a table of the innermost one for each name.

use rustc_hash::FxHashMap;

use crate::syntax::Ident;
use crate::{Name, Span};

/// A position in the stack. The binders made since then are at this position and above.
pub(super) type Mark = usize;

pub(super) struct Scope<T> {
    /// Each name keeps its place in `chains` for good, so that unbinding hashes nothing.
    places: FxHashMap<Name, u32>,
    chains: Vec<Chain>,
    binders: Vec<Binder<T>>,
}

/// The positions of the binders of one name.
#[derive(Clone, Copy, Default)]
struct Chain {
    innermost: Option<u32>,
    /// Stale while there is no innermost.
    outermost: u32,
}

struct Binder<T> {
    name: Ident,
    chain: u32,
    /// The position of the binder that this one hides.
    hidden: Option<u32>,
    meaning: T,
}

impl<T> Default for Scope<T> {
    fn default() -> Self {
        Scope { places: FxHashMap::default(), chains: Vec::new(), binders: Vec::new() }
    }
}

impl<T> Scope<T> {
    pub fn reserve(&mut self, binders: usize) {
        self.places.reserve(binders);
        self.chains.reserve(binders);
        self.binders.reserve(binders);
    }

    pub fn mark(&self) -> Mark {
        self.binders.len()
    }

    /// Gives the position of the binder that the new one hides, if any.
    pub fn bind(&mut self, name: Ident, meaning: T) -> Option<Mark> {
        let position: u32 = self.binders.len() as u32;
        let chain: u32 = *self.places.entry(name.node).or_insert_with(|| {
            self.chains.push(Chain::default());
            self.chains.len() as u32 - 1
        });
        let Chain { innermost, outermost } = &mut self.chains[chain as usize];
        let hidden: Option<u32> = innermost.replace(position);
        if hidden.is_none() {
            *outermost = position;
        }
        self.binders.push(Binder { name, chain, hidden, meaning });
        hidden.map(|position| position as Mark)
    }

    /// Binds a name, and gives the place where it was already bound if that was since `mark`.
    pub fn bind_once(&mut self, name: Ident, meaning: T, mark: Mark) -> Option<Span> {
        let hidden: Mark = self.bind(name, meaning).filter(|&hidden| hidden >= mark)?;
        Some(self.name_at(hidden).span)
    }

    /// Most constructs bind nothing, and then this is one comparison.
    #[inline(always)]
    pub fn unbind_since(&mut self, mark: Mark) {
        if self.binders.len() > mark {
            self.unbind_some(mark);
        }
    }

    #[inline(never)]
    fn unbind_some(&mut self, mark: Mark) {
        while self.binders.len() > mark
            && let Some(binder) = self.binders.pop()
        {
            self.chains[binder.chain as usize].innermost = binder.hidden;
        }
    }

    /// Takes a name out of sight for good.
    pub fn conceal(&mut self, name: Name) {
        self.places.remove(&name);
    }

    fn chain(&self, name: Name) -> Option<Chain> {
        self.places.get(&name).map(|&place| self.chains[place as usize])
    }

    pub fn position(&self, name: Name) -> Option<Mark> {
        self.chain(name)?.innermost.map(|position| position as Mark)
    }

    pub fn get(&self, name: Name) -> Option<&T> {
        self.position(name).map(|position| &self.binders[position].meaning)
    }

    /// The first binder of a name, whatever hides it.
    pub fn outermost(&self, name: Name) -> Option<Mark> {
        self.chain(name).and_then(|chain| chain.innermost.and(Some(chain.outermost as Mark)))
    }

    pub fn name_at(&self, position: Mark) -> Ident {
        self.binders[position].name
    }

    pub fn since(&self, mark: Mark) -> impl DoubleEndedIterator<Item = &T> + ExactSizeIterator {
        self.binders[mark..].iter().map(|binder| &binder.meaning)
    }

    /// The names in sight, in the order bound.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        let firsts = self.binders.iter().filter(|binder| binder.hidden.is_none());
        firsts.map(|binder| binder.name.node).filter(|name| self.places.contains_key(name))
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
