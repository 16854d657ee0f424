//! The programs that the tests derive.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use mplc_harness::differential::{fuzzing_limits, read};
use mplc_harness::validate::Proofs;
use mplc_reference::Reference;
use mplc_spec::{Flavour, Rule};
use mplc_syntax::Matching::{Haskell, Paper};
use mplc_syntax::{Limits, prelude, scoped, system_f};

pub static LIMITS: LazyLock<Limits> = LazyLock::new(fuzzing_limits);

pub fn program(source: &str) -> scoped::Program {
    let (program, errors) = read(source, &LIMITS);
    assert!(errors.is_empty(), "{errors:?} in {source}");
    program
}

/// What `tests/programs/rules` derives in each flavour and in Haskell's order of matching, smallest
/// first, and then the prelude, which alone can name most primitives.
pub fn proofs() -> &'static [Proofs<'static>] {
    static PROGRAMS: LazyLock<Vec<scoped::Program>> = LazyLock::new(|| {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/programs/rules");
        let mut paths: Vec<_> =
            fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
        paths.sort();
        paths.iter().map(|path| program(&fs::read_to_string(path).unwrap())).collect()
    });
    static PROOFS: LazyLock<Vec<Proofs<'static>>> = LazyLock::new(|| {
        let prove = |program, flavour, matching| {
            let proofs = Proofs::in_order(program, flavour, matching, &LIMITS).unwrap();
            let first = proofs.elaboration.typing.verdicts[0].0;
            assert!(proofs.elaboration.core.is_some(), "{flavour} rejects the file of {first:?}");
            proofs
        };
        let mut all: Vec<_> = (PROGRAMS.iter())
            .flat_map(|program| Flavour::ALL.map(|flavour| prove(program, flavour, Paper)))
            .chain(PROGRAMS.iter().map(|program| prove(program, Flavour::LAZY_SHALLOW, Haskell)))
            .collect();
        all.sort_by_cached_key(|proofs| proofs.nodes().count());
        let library = prove(prelude::program(), Flavour::default(), Paper);
        all.extend([unwrapping(), library]);
        all
    });
    LIMITS.with_stack(|| &*PROOFS)
}

/// Elaboration never builds `unwrap`, so it is typed only in a System F file.
fn unwrapping() -> Proofs<'static> {
    const TEXT: &str = "newtype Box a = Box (∀b. b → a)\n\
        open :: Box (∀a. a) → ∀b. b → ∀a. a\n\
        open = λ(box :: Box (∀a. a)) → unwrap Box box\n";
    static EMPTY: LazyLock<scoped::Program> = LazyLock::new(|| program(""));
    let core = system_f::parse(TEXT, &LIMITS).unwrap();
    let mut proofs = Proofs::of(&EMPTY, Flavour::default(), &LIMITS).unwrap();
    proofs.core = Reference.derive_core(&core, &LIMITS).unwrap().unwrap();
    proofs.elaboration.core = Some(core);
    proofs
}

/// The proofs that use a rule. The prelude is large, so it is among them only if it must be.
pub fn proofs_using(rule: Rule) -> Vec<&'static Proofs<'static>> {
    let uses = |proofs: &&Proofs| proofs.nodes().any(|node| node.rule == rule);
    let (library, programs) = proofs().split_last().unwrap();
    let found: Vec<_> = programs.iter().filter(uses).collect();
    if found.is_empty() { [library].into_iter().filter(uses).collect() } else { found }
}
