//! What the engine records.

use mplc_reference::{Coverage, Reference};
use mplc_spec::derivation::{Derivation, Judgement};
use mplc_spec::ott::Spec;
use mplc_spec::validate::Validator;
use mplc_spec::{Engine, Flavour, Rule};
use mplc_syntax::{Limits, Matching, prelude, scoped, system_f};

use crate::support::{elaborate, little_work, main_of, scope, test_programs};

/// How many steps of each `main` are validated.
const STEPS: usize = 25;

fn validate(program: &scoped::Program, flavour: Flavour) -> Result<(), Box<dyn std::error::Error>> {
    let limits = &Limits::default();
    let validator = Validator { spec: Spec::standard(), flavour, limits };
    let elaboration = Reference.elaborate(program, flavour, limits)?;
    validator.typing(program, &elaboration, &Reference.derive(program, flavour, limits)?)?;
    let Some(core) = &elaboration.core else { return Ok(()) };
    validator.core(core, &Reference.derive_core(core, limits)?.unwrap())?;
    let Some(main) = main_of(core) else { return Ok(()) };
    for matching in [Matching::Paper, Matching::Haskell] {
        let core = system_f::Program { matching, ..core.clone() };
        validator.evaluation(
            &core.data,
            &Reference.derive_steps(&core, &main, STEPS, &little_work())?,
        )?;
    }
    Ok(())
}

#[test]
fn those_of_the_test_programs_are_valid() {
    let mut refusals = Vec::new();
    Limits::default().with_stack(|| {
        for (path, program) in &test_programs() {
            for flavour in Flavour::ALL {
                if let Err(refusal) = validate(program, flavour) {
                    refusals.push(format!("{} ({flavour}): {refusal}", path.display()));
                }
            }
        }
    });
    assert!(refusals.is_empty(), "{}", refusals.join("\n"));
}

#[test]
fn those_of_the_prelude_are_valid() {
    Limits::default().with_stack(|| validate(prelude::program(), Flavour::default()).unwrap());
}

#[test]
fn a_rejected_binding_has_one_up_to_the_failed_premise() {
    let program = scope("bad = (not 'c', ())\nuser = bad\ngood = ()");
    let derivations =
        Reference.derive(&program, Flavour::LAZY_SHALLOW, &Limits::default()).unwrap();
    let [bad, good] = derivations.roots.as_slice() else { panic!("`user` is not judged") };
    assert!(good.error.is_none());

    let has_failed = |node: &&Derivation<'_>| {
        matches!(
            node.conclusion,
            Judgement::Declare { output: None, .. }
                | Judgement::Infer { output: None, .. }
                | Judgement::Check { output: None, .. }
                | Judgement::Arguments { output: None, .. }
        )
    };
    let failed: Vec<Rule> =
        bad.derivation.nodes().filter(has_failed).map(|node| node.rule).collect();
    use Rule::*;
    let path = [
        DeclNoAnnSingle,
        TmInfApp,
        ArgInst,
        ArgInst,
        ArgApp,
        TmCheckInf,
        TmInfApp,
        ArgApp,
        TmCheckInf,
    ];
    assert_eq!(failed, path);
    assert_eq!(bad.error.as_ref().unwrap().rule, TmCheckInf);
}

fn rules_of_steps(text: &str, most_steps: usize) -> Vec<Rule> {
    let core = elaborate(text, Flavour::LAZY_SHALLOW);
    let trace = Reference
        .derive_steps(&core, &main_of(&core).unwrap(), most_steps, &Limits::default())
        .unwrap();
    trace.steps.iter().map(|step| step.rule).collect()
}

#[test]
fn a_trace_ends_at_the_step_that_ends_evaluation() {
    use Rule::*;
    assert_eq!(
        rules_of_steps("main = undefined @Int", 9),
        [ExtEvalGlobal, FEvalCaseEmpty, FEvalUndef]
    );
    assert_eq!(
        rules_of_steps("main = (\\True -> ()) False", 9),
        [ExtEvalGlobal, FEvalCaseEmpty, FEvalCaseMatch]
    );
    assert_eq!(
        rules_of_steps("main :: ()\nmain = main", 3),
        [ExtEvalGlobal, FEvalCaseEmpty, ExtEvalGlobal]
    );
}

#[test]
fn coverage_names_exactly_the_rules_of_the_derivations() {
    let program = scope("f @a (Just x) = \\y -> (x :: a)");
    let (flavour, limits) = (Flavour::EAGER_DEEP, Limits::default());
    let derivations = Reference.derive(&program, flavour, &limits).unwrap();
    let mut derived: Vec<Rule> =
        derivations.roots[0].derivation.nodes().map(|node| node.rule).collect();
    derived.sort();
    derived.dedup();

    let coverage = Coverage::new();
    assert!(coverage.check(&program, flavour, &limits).unwrap().is_accepted());
    assert_eq!(coverage.rules(), derived);
}
