//! Sound derivations validate, and between them use every rule.

use std::collections::BTreeSet;

use mplc_harness::generate::{Dialect, from_seed};
use mplc_harness::targets::{Input, spec};
use mplc_spec::Rule;
use mplc_spec::ott::Spec;

use crate::auxiliary;
use crate::corpus::{LIMITS, proofs};

#[test]
fn every_rule_is_used_and_every_use_is_valid() {
    let mut used = BTreeSet::new();
    for proofs in proofs() {
        let checked = LIMITS.with_stack(|| proofs.check(Spec::standard(), &LIMITS));
        checked.unwrap_or_else(|failure| panic!("{}: {failure}", proofs.flavour));
        used.extend(proofs.nodes().map(|node| node.rule));
    }
    for instance in auxiliary::instances() {
        instance.check(Spec::standard()).unwrap_or_else(|failure| panic!("{failure}"));
        used.insert(instance.rule);
    }
    let stated: BTreeSet<_> = Spec::standard().rules().map(|text| text.rule).collect();
    assert_eq!(used.symmetric_difference(&stated).collect::<Vec<_>>(), [] as [&Rule; 0]);
}

#[test]
fn the_derivations_of_generated_programs_are_valid() {
    LIMITS.with_stack(|| {
        for index in 0..150 {
            let input = Input(from_seed(1, index, Dialect::Haskell));
            spec(&input).unwrap_or_else(|report| panic!("program {index}:\n{report}"));
        }
    });
}
