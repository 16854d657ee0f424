//! The library, as a dependent crate sees it.

use std::thread;

use mplc::differential::{Candidate, Harness};
use mplc::{Error, Flavour, Limit, Limits, Notation, Outcome, Program};

/// mplc itself, except that it elaborates and evaluates in flavours of its own.
struct Stubborn {
    elaborates_in: Flavour,
    evaluates_in: Flavour,
}

impl Candidate for Stubborn {
    fn check(&self, source: &str, flavour: Flavour) -> Result<Vec<(String, String)>, String> {
        let bindings = mplc::parse(source)
            .and_then(|program| program.check(flavour))
            .map_err(|_| "rejected")?;
        Ok(bindings.into_iter().map(|binding| (binding.name, binding.ty)).collect())
    }

    fn elaborate(&self, source: &str, _: Flavour) -> Option<String> {
        mplc::parse(source)
            .and_then(|program| program.elaborate(self.elaborates_in)?.print(Notation::default()))
            .ok()
    }

    fn evaluate(&self, source: &str, _: Flavour) -> Option<Outcome> {
        mplc::parse(source).and_then(|program| program.evaluate(self.evaluates_in)).ok()
    }
}

const DEEP: Flavour = Flavour::LAZY_DEEP;
const SHALLOW: Flavour = Flavour::LAZY_SHALLOW;

#[test]
fn a_right_candidate_agrees_on_types_terms_and_outcomes() -> Result<(), Error> {
    let report = Harness::new(Stubborn { elaborates_in: DEEP, evaluates_in: DEEP }, DEEP)
        .on_random(100, 1)?;
    assert_eq!(report.finding, None);
    assert!(report.agreed >= 90, "{report:?}");
    Ok(())
}

#[test]
fn a_candidate_with_a_wrong_term_or_outcome_is_found() -> Result<(), Error> {
    let source = "type Rank2 = (forall a. a) -> ()\nmain = seq @Rank2 (undefined @Rank2) ()";
    let heading =
        |elaborates_in: Flavour, evaluates_in: Flavour| -> Result<Option<String>, Error> {
            let report =
                Harness::new(Stubborn { elaborates_in, evaluates_in }, DEEP).on_source(source)?;
            Ok(report.finding.and_then(|finding| Some(finding.evidence.lines().next()?.to_owned())))
        };
    assert_eq!(heading(DEEP, DEEP)?, None);
    assert_eq!(
        heading(SHALLOW, DEEP)?.as_deref(),
        Some("mplc and the candidate give different terms")
    );
    assert_eq!(
        heading(DEEP, SHALLOW)?.as_deref(),
        Some("mplc and the candidate give different outcomes")
    );
    Ok(())
}

#[test]
fn a_generated_finding_is_shrunk() -> Result<(), Error> {
    let harness =
        Harness::new(Stubborn { elaborates_in: SHALLOW, evaluates_in: DEEP }, DEEP).kernel_only();
    let source = harness.on_random(500, 1)?.finding.expect("depth shows in some term").source;
    assert!(source.lines().count() <= 5, "{source}");
    Ok(())
}

#[test]
fn a_deep_program_is_checked_and_dropped_on_a_small_stack() {
    let source = format!("main = length [{}0]", "0, ".repeat(20_000));
    let work = move || mplc::parse(&source)?.evaluate(Flavour::default());
    let worker = thread::Builder::new().stack_size(256 << 10).spawn(work).expect("a thread starts");
    assert_eq!(
        worker.join().expect("it does not panic").ok(),
        Some(Outcome::Value("20001".to_owned()))
    );
}

#[test]
fn the_limits_given_hold_for_later_work() -> Result<(), Error> {
    let mut limits = Limits::default();
    limits.steps = 1000;
    let program = Program::read("loop.hs", "main = length [1 ..]", limits)?;
    assert!(matches!(program.evaluate(Flavour::default()), Err(Error::Limit(Limit::Steps))));
    Ok(())
}

/// The test runs itself again, under a cap that the default limits' stack exceeds.
#[cfg(target_os = "linux")]
#[test]
fn the_library_works_in_a_capped_address_space() -> Result<(), Error> {
    const IS_CAPPED: &str = "MPLC_TEST_IS_CAPPED";
    if std::env::var_os(IS_CAPPED).is_none() {
        let script = r#"ulimit -v 500000 && exec "$0" in_a_capped_address_space"#;
        let output = std::process::Command::new("sh")
            .args(["-c", script])
            .arg(std::env::current_exe().expect("the test has a path"))
            .env(IS_CAPPED, "1")
            .output()
            .expect("the shell starts");
        assert!(String::from_utf8_lossy(&output.stdout).contains(" 1 passed"), "{output:?}");
        return Ok(());
    }
    let outcome = mplc::parse("main = 1 + 1")?.evaluate(Flavour::default())?;
    assert_eq!(outcome, Outcome::Value("2".to_owned()));
    let deep = format!("main = {}1{}", "(".repeat(200_000), ")".repeat(200_000));
    assert!(matches!(mplc::parse(&deep), Err(Error::Limit(Limit::Stack))));
    Ok(())
}
