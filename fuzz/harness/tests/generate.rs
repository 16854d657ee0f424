//! What the generators and the shrinker promise, apart from what the engines make of the programs.

use std::collections::HashSet;

use arbitrary::Unstructured;
use mplc_harness::differential::{fuzzing_limits, read};
use mplc_harness::generate::{self, Dialect, Generated};
use mplc_harness::shrink::shrink;
use mplc_syntax::parse::parse_module;
use mplc_syntax::print::print_module;
use mplc_syntax::surface::Module;
use similar::TextDiff;

fn source(module: &Module) -> String {
    print_module(module, 100)
}

fn from_bytes(bytes: &[u8]) -> Generated {
    generate::program(&mut Unstructured::new(bytes), Dialect::Haskell)
}

fn is_well_scoped(module: &Module) -> bool {
    read(&source(module), &fuzzing_limits()).1.is_empty()
}

#[test]
fn programs_read_back_and_are_well_scoped() {
    let limits = fuzzing_limits();
    for dialect in [Dialect::Kernel, Dialect::Haskell, Dialect::Ghc] {
        let mut modes = HashSet::new();
        for index in 0..300 {
            let Generated { module, mode, .. } = generate::from_seed(7, index, dialect);
            let text = source(&module);
            assert!(parse_module(&text, &limits).0 == module, "this reads back otherwise:\n{text}");
            assert_eq!(read(&text, &limits).1, [], "in\n{text}");
            modes.insert(mode);
        }
        assert_eq!(modes.len(), 3, "{dialect:?} has only {modes:?}");
    }
}

#[test]
fn one_byte_is_already_a_whole_program() {
    assert!(is_well_scoped(&from_bytes(&[]).module));
    let modules: Vec<Module> = (0..=u8::MAX).map(|byte| from_bytes(&[byte]).module).collect();
    let mut sizes: Vec<usize> = modules.iter().map(generate::size).collect();
    sizes.sort_unstable();
    assert!(sizes[128] >= 40, "the median size is {}", sizes[128]);
    assert!(modules.iter().map(source).collect::<HashSet<String>>().len() > 250);
}

#[test]
fn one_more_byte_changes_a_part_of_the_program() {
    let mut likeness = Vec::new();
    for byte in 0..=u8::MAX {
        let before = source(&from_bytes(&[byte, 1, 2, 3]).module);
        let after = source(&from_bytes(&[byte, 1, 2, 3, byte]).module);
        if before != after {
            likeness.push(TextDiff::from_words(&before, &after).ratio());
        }
    }
    likeness.sort_by(f32::total_cmp);
    assert!(likeness.len() > 25, "only {} of the bytes changed anything", likeness.len());
    assert!(likeness[likeness.len() / 2] > 0.7, "{likeness:?}");
}

#[test]
fn shrinking_keeps_the_failure_and_little_else() {
    for needle in ["forall {", "Just", "\\case", "seq", "if ", "@_"] {
        let fails = |module: &Module| source(module).contains(needle) && is_well_scoped(module);
        let programs = (0..).map(|index| generate::from_seed(3, index, Dialect::Haskell).module);
        for module in programs.filter(fails).take(4) {
            let small = shrink(module.clone(), fails);
            assert!(fails(&small));
            assert!(source(&small).lines().count() <= 2, "{needle} is left in\n{}", source(&small));
            assert!(generate::size(&small) <= 10, "{needle} is left in\n{}", source(&small));
            assert!(shrink(module, fails) == small);
        }
    }
}

#[test]
fn shrinking_inlines_and_renames() {
    let text = "data T = K Int\nq :: Int\nq = 3\nr v = let l = not in \\w -> seq (l w) (K q)\n";
    let (module, _) = parse_module(text, &fuzzing_limits());
    let applies_not_to_a_parameter = |module: &Module| {
        let text = source(module);
        is_well_scoped(module)
            && text.contains("not")
            && ["w", "x"].iter().any(|name| text.matches(name).count() > 1)
    };
    assert_eq!(source(&shrink(module, applies_not_to_a_parameter)), "f = \\x -> not x\n");
}

/// The edit that these bytes choose leaves an application as the head of another.
#[test]
fn a_near_miss_keeps_spines_whole() {
    let Generated { module, .. } = from_bytes(b"\0*(**\x7f");
    assert!(parse_module(&source(&module), &fuzzing_limits()).0 == module);
}
