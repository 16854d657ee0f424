//! The fuzz targets, seeded and quick.

use arbitrary::{Arbitrary, Unstructured};
use mplc_harness::differential::{Pair, SOURCE_WIDTH, fuzzing_limits};
use mplc_harness::generate::{self, Choices, Dialect};
use mplc_harness::targets::{self, Input};
use mplc_syntax::print::print_module;

fn on_programs(count: u64, target: impl Fn(&Input) -> Result<(), String>) {
    fuzzing_limits().with_stack(|| {
        for index in 0..count {
            if let Err(report) = target(&Input(generate::from_seed(1, index, Dialect::Haskell))) {
                panic!("program {index}: {report}");
            }
        }
    });
}

#[test]
fn differential() {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    on_programs(500, |input| targets::differential(input, folder.path()));
}

/// Mutation takes choices where chance seldom would, and typed programs must stay well typed.
#[test]
fn differential_on_mutants() {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    fuzzing_limits().with_stack(|| {
        let (mut bytes, mut donor) = (Vec::new(), Vec::new());
        for seed in 0..300 {
            let mutant = generate::mutate(&bytes, Some(&donor), seed, 4096);
            donor = std::mem::replace(&mut bytes, mutant);
            let input = Input(generate::program(&mut Unstructured::new(&bytes), Dialect::Haskell));
            if let Err(report) = targets::differential(&input, folder.path()) {
                panic!("mutant {seed}: {report}");
            }
        }
    });
}

#[test]
fn soundness() {
    on_programs(200, targets::soundness);
}

#[test]
fn roundtrip() {
    on_programs(500, targets::roundtrip);
}

/// Programs with a few bytes overwritten get further into the parser than noise does.
#[test]
fn parse() {
    on_programs(500, |Input(generated)| {
        let mut bytes = print_module(&generated.module, SOURCE_WIDTH).into_bytes();
        let mut random = Choices::from_seed(1, bytes.len() as u64);
        for _ in 0..random.within(1..=4) {
            let [at, from] = [(); 2].map(|()| random.within(0..=bytes.len() - 1));
            bytes[at] = if random.percent(50) { bytes[from] } else { random.within(0..=255) as u8 };
        }
        targets::parse(&bytes)
    });
}

/// An inconclusive program is no finding, so a fault that made many of them would go unseen.
#[test]
fn nearly_every_program_is_compared_to_the_end() {
    let pair = Pair::standard(fuzzing_limits());
    let is_inconclusive = |&index: &u64| {
        let examined = pair.examine(&generate::from_seed(100, index, Dialect::Haskell));
        let examined = examined.unwrap_or_else(|found| panic!("{found}"));
        examined.agreements.iter().any(|agreement| agreement.inconclusive().is_some())
    };
    let inconclusive = pair.limits.with_stack(|| (0..300).filter(is_inconclusive).count());
    assert!(inconclusive <= 12, "{inconclusive}");
}

#[test]
fn a_saved_finding_stands_for_its_own_program() {
    let text = "f = id\n\n-- Under lazy-deep, the engines disagree on a type.\n";
    let input = Input::arbitrary(&mut Unstructured::new(text.as_bytes())).unwrap();
    assert_eq!(format!("{input:?}"), "f = id\n");
}
