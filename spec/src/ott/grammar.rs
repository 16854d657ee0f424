//! The grammar that the Ott files declare.

use rustc_hash::FxHashMap;

use super::Op;
use crate::Flavour;

/// A metavariable or nonterminal, by its place in [`Grammar::sorts`].
pub type SortId = usize;

#[derive(Debug, Default)]
pub struct Grammar {
    pub sorts: Vec<Sort>,
    pub roots: FxHashMap<String, SortId>,
    pub aliases: Vec<Alias>,
}

/// `%flavour axis : from = to`: in a flavour whose name has the word `axis`, `from` stands for `to`.
#[derive(Debug)]
pub struct Alias {
    pub axis: String,
    pub from: String,
    pub to: String,
}

#[derive(Debug)]
pub struct Sort {
    pub name: String,
    /// The sort that `subrules` makes this a subset of.
    pub subset_of: Option<SortId>,
    pub productions: Vec<Production>,
}

#[derive(Debug)]
pub struct Production {
    pub op: Op,
    /// Flagged `M`: it is computed, not matched.
    pub is_metafunction: bool,
    pub elements: Vec<Element>,
}

#[derive(Debug)]
pub enum Element {
    Terminal(String),
    One(SortId),
    /// `</ x_i // i />`.
    Many(SortId),
}

/// The letters of a token that may be a metavariable, and its suffix: `sigma` and `_i'`.
pub fn split_suffix(token: &str) -> Option<(&str, &str)> {
    let letters = token.bytes().take_while(u8::is_ascii_alphabetic).count();
    let (root, suffix) = token.split_at(letters);
    let rest = suffix.trim_matches(|c: char| c.is_ascii_digit() || c == '\'');
    (letters > 0 && matches!(rest, "" | "_i")).then_some((root, suffix))
}

impl Grammar {
    /// The sort of a token, if it is a metavariable.
    pub fn sort_of(&self, token: &str) -> Option<SortId> {
        self.roots.get(split_suffix(token)?.0).copied()
    }

    /// The subset that a metavariable is confined to in a flavour, if any.
    pub fn subset_of(&self, token: &str, flavour: Flavour) -> Option<SortId> {
        let mut root = split_suffix(token)?.0;
        let applies = |alias: &&Alias| flavour.name().split('-').any(|word| word == alias.axis);
        // A bounded number of rounds, since the aliases may form a cycle.
        for _ in &self.aliases {
            let alias = self.aliases.iter().filter(applies).find(|alias| alias.from == root);
            root = alias.map_or(root, |alias| &alias.to);
        }
        self.sort_of(root).filter(|&sort| self.sorts[sort].subset_of.is_some())
    }

    /// The sort with these roots. A second file adds to a sort by naming it again.
    pub fn declare(&mut self, roots: &[&str]) -> SortId {
        let sort = self.roots.get(roots[0]).copied().unwrap_or(self.sorts.len());
        if sort == self.sorts.len() {
            let name = roots[0].to_owned();
            self.sorts.push(Sort { name, subset_of: None, productions: Vec::new() });
        }
        self.roots.extend(roots.iter().map(|&root| (root.to_owned(), sort)));
        sort
    }
}
