//! A map that neither hashes nor allocates while it is small.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

const FEW: usize = 8;

pub struct SmallMap<K, V> {
    first: SmallVec<[(K, V); FEW]>,
    rest: FxHashMap<K, V>,
}

impl<K, V> Default for SmallMap<K, V> {
    fn default() -> Self {
        SmallMap { first: SmallVec::new(), rest: FxHashMap::default() }
    }
}

impl<K: Eq + Hash, V> SmallMap<K, V> {
    pub fn get(&self, key: &K) -> Option<&V> {
        let early = self.first.iter().find(|(known, _)| known == key);
        early.map(|(_, value)| value).or_else(|| self.rest.get(key))
    }

    /// The value at `key`, which is the default one if there was none.
    pub fn entry(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        let index = match self.first.iter().position(|(known, _)| *known == key) {
            Some(index) => index,
            None if self.first.len() == FEW => return self.rest.entry(key).or_default(),
            None => {
                self.first.push((key, V::default()));
                self.first.len() - 1
            }
        };
        &mut self.first[index].1
    }
}
