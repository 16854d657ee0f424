//! What the generators and the shrinker promise, apart from what the engines make of the programs.

use std::collections::HashSet;

use arbitrary::Unstructured;
use mplc_harness::differential::{fuzzing_limits, read};
use mplc_harness::generate::{self, Choices, Dialect, Generated, is_kernel, mutate};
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
    for dialect in
        [Dialect::Bare, Dialect::Kernel, Dialect::Haskell, Dialect::Ghc, Dialect::GhcWithBinders]
    {
        let mut modes = HashSet::new();
        for index in 0..300 {
            let Generated { module, mode, .. } = generate::from_seed(7, index, dialect);
            let text = source(&module);
            assert!(parse_module(&text, &limits).0 == module, "this reads back otherwise:\n{text}");
            let (program, errors) = read(&text, &limits);
            assert_eq!(errors, [], "in\n{text}");
            assert!(
                !matches!(dialect, Dialect::Bare | Dialect::Kernel) || is_kernel(&program),
                "not in the kernel:\n{text}"
            );
            modes.insert(mode);
        }
        assert_eq!(modes.len(), 3, "{dialect:?} has only {modes:?}");
    }
}

#[test]
fn only_a_newer_ghc_gets_type_binders() {
    use mplc_syntax::surface::visit::{Visit, walk_pattern};
    use mplc_syntax::surface::{Pattern, PatternKind};

    struct HasBinder(bool);

    impl Visit<'_> for HasBinder {
        fn visit_pattern(&mut self, pattern: &Pattern) {
            self.0 |= matches!(pattern.node, PatternKind::TypeBinder(_));
            walk_pattern(self, pattern);
        }
    }

    let [older, newer] = [Dialect::Ghc, Dialect::GhcWithBinders].map(|dialect| {
        let has_binder = |&index: &u64| {
            let mut search = HasBinder(false);
            search.visit_module(&generate::from_seed(7, index, dialect).module);
            search.0
        };
        (0..400).filter(has_binder).count()
    });
    assert!(older == 0 && newer >= 40, "{older} and {newer} of 400");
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

/// The definition of SplitMix64 fixes these, whatever implements it.
#[test]
fn a_seed_always_means_the_same() {
    let mut choices = Choices::from_seed(1, 2);
    assert_eq!([(); 6].map(|()| choices.within(0..=999)), [900, 280, 7, 164, 960, 302]);
}

#[test]
fn any_bytes_are_a_program() {
    for index in 0..300 {
        let mut random = Choices::from_seed(4, index);
        // Small bytes are possible choices, and large ones are long lists and large sizes.
        let (length, largest) = (random.within(0..=600), random.one_of([1, 3, 12, 255]));
        let bytes: Vec<u8> = (0..length).map(|_| random.within(0..=largest) as u8).collect();
        assert!(is_well_scoped(&from_bytes(&bytes).module), "{bytes:?}");
    }
}

#[test]
fn many_mutations_keep_most_of_the_program() {
    let mut likeness = Vec::new();
    for byte in 0..=u8::MAX {
        let mutant = mutate(&[byte], Some(&[byte, 1]), byte.into(), 4096);
        let [before, after] = [&[byte][..], &mutant].map(|it| source(&from_bytes(it).module));
        if before != after {
            likeness.push(TextDiff::from_words(&before, &after).ratio());
        }
    }
    let close = likeness.iter().filter(|&&ratio| ratio > 0.7).count();
    assert!(likeness.len() > 180 && close > 35, "{} changed, {close} a little", likeness.len());
}

#[test]
fn a_mutant_fits_the_room_that_it_is_given() {
    for room in [0, 1, 20, 100] {
        assert!((0..20).all(|seed| mutate(&[], None, seed, room).len() <= room));
    }
}

#[test]
fn the_kernel_has_no_recursion_branches_or_scoped_variables() {
    let is_in_kernel = |text: &str| is_kernel(&read(text, &fuzzing_limits()).0);
    assert!(is_in_kernel("f @a (x :: a) (Just _) = let y = (| id |) in y x"));
    for text in [
        "f = f",
        "f = id (if True then 1 else 2)",
        "f :: forall a. a\nf = undefined @a",
        "f (x :: a) = x",
        "f x@() = x",
    ] {
        assert!(!is_in_kernel(text), "{text}");
    }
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
