//! Whether a phrase is in a subset of the grammar: a monotype, an instantiated type, a value.

use mplc_syntax::Limit;
use rustc_hash::FxHashMap;

use super::tree::{Id, Node, Trees};
use crate::ott::{Element, Grammar, Op, Production, SortId};

pub struct Sorts<'s> {
    pub grammar: &'s Grammar,
    known: FxHashMap<(SortId, Id), bool>,
}

impl<'s> Sorts<'s> {
    pub fn new(grammar: &'s Grammar) -> Sorts<'s> {
        Sorts { grammar, known: FxHashMap::default() }
    }

    /// A sort that is no subset has every phrase that can stand in its place.
    pub fn has(&mut self, trees: &mut Trees, sort: SortId, id: Id) -> Result<bool, Limit> {
        let grammar = self.grammar;
        if grammar.sorts[sort].subset_of.is_none() {
            return Ok(true);
        }
        if let Some(&known) = self.known.get(&(sort, id)) {
            return Ok(known);
        }
        trees.count_step()?;
        let mut has = false;
        for production in &grammar.sorts[sort].productions {
            has = has || self.derives(trees, production, id)?;
        }
        self.known.insert((sort, id), has);
        Ok(has)
    }

    fn derives(&mut self, trees: &mut Trees, from: &Production, id: Id) -> Result<bool, Limit> {
        let Node::Phrase(op, parts) = trees.node(id) else { return Ok(false) };
        let mut fits = op == from.op || from.op == Op::List;
        let mut parts = parts.iter();
        for element in &from.elements {
            match *element {
                _ if !fits => break,
                Element::Terminal(_) => {}
                Element::One(sort) => match parts.next() {
                    Some(&part) => fits = self.has(trees, sort, part)?,
                    None => fits = false,
                },
                Element::Many(sort) => {
                    for item in trees.items(id)? {
                        fits = fits && self.has(trees, sort, item)?;
                    }
                }
            }
        }
        Ok(fits)
    }
}
