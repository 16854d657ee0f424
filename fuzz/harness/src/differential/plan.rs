//! What to compare, and how far.

use mplc_syntax::Matching;
use serde::{Deserialize, Serialize};

use super::by_name;
use super::damage::{Damages, is_saved_finding};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Plan {
    pub parts: Parts,
    /// `None` for the paper's order, and then Haskell's too if the program may tell them apart.
    #[serde(with = "by_name::optional")]
    pub matching: Option<Matching>,
    pub damages: Damages,
    pub prefix: Prefix,
}

impl Plan {
    /// Validating derivations would take most of the time, and has a fuzz target of its own.
    pub const GENERATED: Plan = Plan {
        parts: Parts::ALL.without(Part::Derivations),
        matching: None,
        damages: Damages::One,
        prefix: Prefix { main: 500, other: 200 },
    };

    /// Everything, on a text that may be a saved finding.
    pub fn for_file(source: &str) -> Plan {
        Plan {
            parts: Parts::ALL,
            matching: Some(Matching::recorded_in(source).unwrap_or_default()),
            damages: if is_saved_finding(source) { Damages::Most } else { Damages::One },
            prefix: Prefix { main: 10_000, other: 1000 },
        }
    }
}

/// The most nodes that are compared of a binding's value.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Prefix {
    pub main: usize,
    pub other: usize,
}

/// A part of the comparison that is reported by itself, and that may be skipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Typing,
    Terms,
    /// Of System F, whole and damaged.
    Checking,
    Derivations,
    Outcomes,
}

impl Part {
    pub const ALL: [Part; 5] =
        [Part::Typing, Part::Terms, Part::Checking, Part::Derivations, Part::Outcomes];

    /// The name used on the command line, in reports and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Part::Typing => "typing",
            Part::Terms => "terms",
            Part::Checking => "checking",
            Part::Derivations => "derivations",
            Part::Outcomes => "outcomes",
        }
    }

    /// Whether it takes both engines' System F, which only an accepted program has.
    pub fn needs_terms(self) -> bool {
        matches!(self, Part::Terms | Part::Checking | Part::Outcomes)
    }
}

/// A set of parts.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Parts([bool; Part::ALL.len()]);

impl Parts {
    pub const ALL: Parts = Parts([true; Part::ALL.len()]);

    pub fn of(parts: &[Part]) -> Parts {
        Parts(Part::ALL.map(|part| parts.contains(&part)))
    }

    pub const fn without(mut self, part: Part) -> Parts {
        self.0[part as usize] = false;
        self
    }

    pub fn contains(self, part: Part) -> bool {
        self.0[part as usize]
    }

    pub fn iter(self) -> impl Iterator<Item = Part> {
        Part::ALL.into_iter().filter(move |&part| self.contains(part))
    }
}
