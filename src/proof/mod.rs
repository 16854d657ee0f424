//! Derivations and rules for readers: as text, LaTeX and HTML.

mod html;
mod latex;
pub mod rule;
mod text;

use mplc_reference::Reference;
use mplc_spec::Flavour;
use mplc_spec::derivation::{Derivations, Shown, show};
use mplc_syntax::{Limit, Var};

use crate::unit::Unit;

/// The typing derivation of one top-level binding.
pub struct Proof {
    pub name: String,
    pub flavour: Flavour,
    pub tree: Shown,
}

impl Proof {
    /// `None` if the binding was not judged: it is broken, or needs one that has no type.
    pub fn of(unit: &Unit, var: Var, flavour: Flavour) -> Result<Option<Proof>, Limit> {
        let Derivations { roots, solution } =
            Reference.derive(&unit.program, flavour, &unit.limits)?;
        let Some(root) = roots.iter().find(|root| root.variables.contains(&var)) else {
            return Ok(None);
        };
        let name = var.name.map(|name| name.to_string()).unwrap_or_default();
        Ok(Some(Proof { name, flavour, tree: show(root, &solution, &unit.limits)? }))
    }

    pub fn has_failed(&self) -> bool {
        self.tree.has_failed
    }
}

/// The judgement, with what it elaborates to if that is wanted.
fn line(node: &Shown, with_terms: bool) -> String {
    match node.term.as_ref().filter(|_| with_terms) {
        Some(term) => format!("{} ⇝ {term}", node.judgement),
        None => node.judgement.clone(),
    }
}

const LEGEND: &str = "In a premise, Γ is the context of its conclusion.";
