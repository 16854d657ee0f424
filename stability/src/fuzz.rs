//! The body of the `stability` fuzz target.

use mplc_harness::generate::Choices;
use mplc_spec::Flavour;

use crate::draw;
use crate::lab::NoTrial;
use crate::property::Property;
use crate::substitute::Substitution;
use crate::table::{Broken, Experiment, Refutation};
use crate::trial::Counterexample;

/// The cells with no known counterexample. A test holds this list against the search.
pub fn open_cells() -> Vec<(Property, Flavour)> {
    use Property::*;
    let [es, ed, ls, ld] = Flavour::ALL;
    let rows: [(Property, &[Flavour]); 11] = [
        (LetInlining, &[es, ed, ls, ld]),
        (LetExtraction, &[ls, ld]),
        (LetAtRunTime, &[es, ed, ls, ld]),
        (SignatureOfOneEquation, &[ls, ld]),
        (SignatureAtRunTime, &[es, ed, ls]),
        (OtherSignature, &[es, ls]),
        (PatternInlining, &[ls, ld]),
        (PatternsAtRunTime, &[es, ed, ls, ld]),
        (PatternExtraction, &[ls, ld]),
        (Duplication, &[es, ed]),
        (EtaAtRankOne, &[ed]),
    ];
    rows.iter().flat_map(|&(property, row)| row.iter().map(move |&it| (property, it))).collect()
}

/// What one input showed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    Held,
    /// A premise failed or a limit was reached.
    None,
}

/// Either a fault of ours or a result to publish.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Discovery {
    #[error(
        "property {property} fails under {flavour}: {:?}\n-- before\n{}-- after\n{}",
        found.change, found.before, found.after
    )]
    Counterexample { property: Property, flavour: Flavour, found: Box<Counterexample> },
    #[error(transparent)]
    Broken(#[from] Broken),
}

/// The first byte picks one of the cells, and the rest a program to try it on.
pub fn fuzz(cells: &[(Property, Flavour)], bytes: &[u8]) -> Result<Evidence, Discovery> {
    let Some((&first, rest)) = bytes.split_first().filter(|_| !cells.is_empty()) else {
        return Ok(Evidence::None);
    };
    let (property, flavour) = cells[usize::from(first) % cells.len()];
    let experiment = Experiment::new(property, flavour, Substitution::Head);
    experiment.lab.limits.with_stack(|| {
        let program = draw::program(Choices::from_bytes(rest), property);
        match property.try_on(&experiment.lab, &program) {
            Ok(None) => Ok(Evidence::Held),
            Ok(Some(counterexample)) => {
                let smallest = experiment.shrink(Refutation { program, counterexample });
                let found = Box::new(experiment.confirm(smallest)?);
                Err(Discovery::Counterexample { property, flavour, found })
            }
            Err(NoTrial::Premise | NoTrial::Inconclusive) => Ok(Evidence::None),
            Err(NoTrial::Fault(fault)) => Err(experiment.broken(fault, &program).into()),
        }
    })
}
