//! The grammar that the Ott files declare.

use rustc_hash::FxHashMap;

use super::Op;
use crate::Flavour;

/// A metavariable or nonterminal, by its place in [`Grammar::sorts`].
pub(crate) type SortId = usize;

#[derive(Debug, Default)]
pub(crate) struct Grammar {
    pub(crate) sorts: Vec<Sort>,
    pub(super) roots: FxHashMap<String, SortId>,
    /// `(axis, root, other)`: in a flavour whose name has the word `axis`, `root` is as `other`.
    pub(super) narrowings: Vec<(String, String, String)>,
}

#[derive(Debug)]
pub(crate) struct Sort {
    pub(crate) name: String,
    /// The sort that `subrules` makes this a subset of.
    pub(crate) subset_of: Option<SortId>,
    pub(crate) productions: Vec<Production>,
}

#[derive(Debug)]
pub(crate) struct Production {
    pub(crate) op: Op,
    /// Flagged `M`: it is computed, not matched.
    pub(super) is_metafunction: bool,
    pub(crate) elements: Vec<Element>,
}

#[derive(Debug)]
pub(crate) enum Element {
    Terminal(String),
    One(SortId),
    /// `</ x_i // i />`.
    Many(SortId),
}

/// The letters of a token that may be a metavariable, and its suffix: `sigma` and `_i'`.
pub(super) fn split_suffix(token: &str) -> Option<(&str, &str)> {
    let letters = token.bytes().take_while(u8::is_ascii_alphabetic).count();
    let (root, suffix) = token.split_at(letters);
    let rest = suffix.trim_matches(|c: char| c.is_ascii_digit() || c == '\'');
    (letters > 0 && matches!(rest, "" | "_i")).then_some((root, suffix))
}

impl Grammar {
    /// The sort of a token, if it is a metavariable.
    pub(crate) fn sort_of(&self, token: &str) -> Option<SortId> {
        self.roots.get(split_suffix(token)?.0).copied()
    }

    /// The subset that a metavariable is confined to in a flavour, if any.
    pub(super) fn subset_of(&self, token: &str, flavour: Flavour) -> Option<SortId> {
        let mut root = split_suffix(token)?.0;
        for _ in &self.narrowings {
            let applies = |(axis, from, _): &&(String, String, String)| {
                from == root && flavour.name().split('-').any(|word| word == axis)
            };
            match self.narrowings.iter().find(applies) {
                Some((_, _, other)) => root = other,
                None => break,
            }
        }
        self.sort_of(root).filter(|&sort| self.sorts[sort].subset_of.is_some())
    }

    /// The sort with these roots. A second file adds to a sort by naming it again.
    pub(super) fn declare(&mut self, roots: &[&str]) -> SortId {
        let sort = self.roots.get(roots[0]).copied().unwrap_or(self.sorts.len());
        if sort == self.sorts.len() {
            let name = roots[0].to_owned();
            self.sorts.push(Sort { name, subset_of: None, productions: Vec::new() });
        }
        self.roots.extend(roots.iter().map(|&root| (root.to_owned(), sort)));
        sort
    }
}
