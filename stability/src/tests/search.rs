//! The search and the fuzz target.

use mplc_harness::generate::{Choices, is_kernel};
use mplc_spec::Flavour;
use rayon::ThreadPoolBuilder;

use super::decls;
use crate::lab::NoTrial;
use crate::table::small_lab;
use crate::trial::print;
use crate::{
    Discovery, Evidence, Property, RankOne, Search, Substitution, draw, fuzz, measure_rank_one,
    open_cells,
};

#[test]
fn drawn_programs_are_well_scoped_and_in_the_kernel() {
    let lab = small_lab(Flavour::default(), Substitution::Head);
    for (index, property) in (0..1_300).zip(Property::ALL.into_iter().cycle()) {
        let program = draw::program(Choices::from_seed(1, index), property);
        assert!(lab.resolve(&program).is_ok_and(|it| is_kernel(&it)), "{}", print(&program));
    }
    for text in ["it = it", "it = if True then 1 else 2", "it :: forall a. a\nit = undefined @a"] {
        assert!(lab.resolve(&decls(text)).is_ok_and(|program| !is_kernel(&program)), "{text}");
    }
}

#[test]
fn a_program_that_misses_a_premise_is_no_trial() {
    let lab = small_lab(Flavour::EAGER_SHALLOW, Substitution::Head);
    for (property, text) in [
        (Property::LetInlining, "it = let x = id in x @Bool"),
        (Property::LetInlining, "it = let x = id in True"),
        (Property::LetExtraction, "it = let x = True True in x"),
        (Property::SignatureOfOneEquation, "it = True\nit = True"),
        (Property::SignatureAtRunTime, r"it = \ @a -> True"),
        (Property::OtherSignature, "it :: Bool\nit = True"),
        (Property::PatternsAtRunTime, "it @a = True"),
        (Property::Eta, "it = True"),
        (Property::EtaAtRankOne, r"it = \(x :: forall a. a) -> True"),
    ] {
        assert_eq!(property.try_on(&lab, &decls(text)), Err(NoTrial::Premise), "{text}");
    }
}

#[test]
fn a_cell_depends_on_neither_threads_nor_other_cells() {
    let search = Search {
        seed: 7,
        trials: 15,
        matching: Default::default(),
        substitution: Substitution::Head,
    };
    let cells = Property::ALL.map(|each| (each, Flavour::LAZY_DEEP));
    let on = |threads, cells| {
        let pool = ThreadPoolBuilder::new().num_threads(threads).build().expect("threads start");
        pool.install(|| search.table(cells, || {})).expect("no check is broken")
    };
    assert_eq!(on(3, &cells[..])[4..], on(1, &cells[4..]));
}

#[test]
fn the_fuzz_target_finds_nothing_in_the_open_cells() {
    let mut choices = Choices::from_seed(1, 0);
    let mut held = 0;
    for length in (0..600).map(|round| round % 24) {
        let bytes: Vec<_> = (0..length).map(|_| choices.within(0..=255) as u8).collect();
        let evidence = fuzz(&open_cells(), &bytes).unwrap_or_else(|found| panic!("{found}"));
        held += usize::from(evidence == Evidence::Held);
    }
    assert!(held > 150, "only {held} inputs met the premises");
}

#[test]
fn the_fuzz_target_reports_a_cell_that_fails() {
    let cell = [(Property::Duplication, Flavour::LAZY_SHALLOW)];
    let found = (0..=u8::MAX).find_map(|byte| fuzz(&cell, &[0, byte]).err());
    assert!(matches!(found, Some(Discovery::Counterexample { .. })), "{found:?}");
}

#[test]
fn only_lazy_shallow_rejects_plain_programs() {
    let RankOne { programs, rejected, .. } = measure_rank_one(0, 2_000);
    assert!(matches!((programs, rejected), (2_000, [0, 0, (1..), 0])), "{rejected:?}");
}
