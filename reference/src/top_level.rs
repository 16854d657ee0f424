//! The outermost part of Γ: the variables of the prelude, and those of the program typed so far.
//!
//! Their types are closed, so only a lookup ever needs them, and they are kept in a table.

use mplc_spec::derivation::{Context, Entry};
use mplc_syntax::{Limit, Type, Var, prelude};
use rustc_hash::FxHashMap;

use crate::log::Log;
use crate::supply::Supply;

pub(crate) struct TopLevel {
    types: FxHashMap<Var, Type>,
    /// The program's variables as a list, which only derivations need.
    listed: Option<Context>,
}

impl TopLevel {
    pub(crate) fn new(log: &Log<'_>) -> TopLevel {
        TopLevel {
            types: FxHashMap::default(),
            listed: log.keeps_derivations().then(Context::default),
        }
    }

    pub(crate) fn add(&mut self, x: Var, sigma: Type) {
        if let Some(listed) = &mut self.listed {
            *listed = listed.with(Entry::Term(x, sigma.clone()));
        }
        self.types.insert(x, sigma);
    }

    /// The list that the Γ of a top-level declaration starts from.
    pub(crate) fn context(&self) -> Context {
        self.listed.clone().unwrap_or_default()
    }

    pub(crate) fn get(&self, x: Var) -> Option<&Type> {
        self.types.get(&x).or_else(|| prelude::signatures().get(x.id as usize))
    }
}

/// `x : σ ∈ Γ`, for the part of Γ that is a list.
pub(crate) fn find_in<'g>(
    supply: &Supply,
    gamma: &'g Context,
    x: Var,
) -> Result<Option<&'g Type>, Limit> {
    supply.search(gamma.entries(), |entry| match entry {
        Entry::Term(y, sigma) if *y == x => Some(sigma),
        _ => None,
    })
}
