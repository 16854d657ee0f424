//! Sound derivations validate, and between them use every rule. The transitions of the machine have
//! no derivations: the reference engine's own tests see each of those used.

use std::collections::BTreeSet;

use mplc_harness::generate::{Dialect, from_seed};
use mplc_harness::targets::{Input, spec};
use mplc_harness::validate::Proofs;
use mplc_spec::ott::Spec;
use mplc_spec::{Flavour, Rule};
use mplc_syntax::Matching;
use mplc_syntax::resolve::resolve;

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
    let stated: BTreeSet<_> =
        Spec::standard().rules().map(|text| text.rule).filter(|it| !it.is_transition()).collect();
    assert_eq!(used.symmetric_difference(&stated).collect::<Vec<_>>(), [] as [&Rule; 0]);
}

#[test]
fn generated_programs_reach_error_and_haskell_s_order() {
    let is_wanted =
        |rule: &Rule| rule.name().starts_with("Haskell-") || *rule == Rule::ExtEvalError;
    let mut missed: BTreeSet<_> = Rule::ALL.iter().copied().filter(is_wanted).collect();
    LIMITS.with_stack(|| {
        for index in 0..2_000 {
            let (program, _) = resolve(from_seed(1, index, Dialect::Haskell).module, &LIMITS);
            let proofs =
                Proofs::in_order(&program, Flavour::LAZY_SHALLOW, Matching::Haskell, &LIMITS);
            for node in proofs.iter().flat_map(Proofs::nodes) {
                missed.remove(&node.rule);
            }
            if missed.is_empty() {
                break;
            }
        }
    });
    assert_eq!(missed, BTreeSet::new());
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
