//! A position for each of some names, found by indexing instead of hashing.

use std::num::NonZeroU32;

use crate::Name;

const PAGE: usize = 256;

/// Each position plus one.
type Page = [Option<NonZeroU32>; PAGE];

/// Pages are made on demand, so a table stays small however many names the process has met.
#[derive(Default)]
pub(super) struct NameTable {
    pages: Vec<Option<Box<Page>>>,
}

impl NameTable {
    #[inline(always)]
    pub fn get(&self, name: Name) -> Option<u32> {
        let page = self.pages.get(name.index() / PAGE)?.as_ref()?;
        page[name.index() % PAGE].map(|stored| stored.get() - 1)
    }

    #[inline(always)]
    pub fn replace(&mut self, name: Name, position: Option<u32>) -> Option<u32> {
        let page = match self.pages.get_mut(name.index() / PAGE) {
            Some(Some(page)) => page,
            _ => self.new_page(name.index() / PAGE),
        };
        let stored = position.and_then(|it| NonZeroU32::new(it + 1));
        std::mem::replace(&mut page[name.index() % PAGE], stored).map(|stored| stored.get() - 1)
    }

    #[cold]
    fn new_page(&mut self, number: usize) -> &mut Page {
        self.pages.resize(self.pages.len().max(number + 1), None);
        self.pages[number].insert(Box::new([None; PAGE]))
    }
}
