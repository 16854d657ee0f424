//! A list whose extensions share it.

use std::rc::Rc;

pub(super) struct List<T>(Option<Rc<(T, List<T>)>>);

impl<T> List<T> {
    pub(super) fn with(&self, item: T) -> List<T> {
        List(Some(Rc::new((item, self.clone()))))
    }

    /// Newest first.
    pub(super) fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.0.as_deref(), |(_, rest)| rest.0.as_deref())
            .map(|(item, _)| item)
    }

    /// Whether the one is a clone of the other.
    pub(super) fn is(&self, other: &List<T>) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }
}

impl<T> Clone for List<T> {
    fn clone(&self) -> List<T> {
        List(self.0.clone())
    }
}

impl<T> Default for List<T> {
    fn default() -> List<T> {
        List(None)
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> List<T> {
        items.into_iter().fold(List::default(), |list, item| list.with(item))
    }
}

/// A list may be longer than the nesting limit, so it is not dropped by recursion.
impl<T> Drop for List<T> {
    fn drop(&mut self) {
        while let Some((_, mut rest)) = self.0.take().and_then(Rc::into_inner) {
            self.0 = rest.0.take();
        }
    }
}
