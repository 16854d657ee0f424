//! The comparison, the shrinker and the report, tried on engines that are wrong on purpose.

use std::fs;

use mplc_harness::campaign::{Campaign, Report};
use mplc_harness::differential::{Aspect, Finding, Pair, Reproducer, fuzzing_limits, read};
use mplc_harness::generate::Dialect;
use mplc_reference::Reference;
use mplc_spec::engine::{Elaboration, EvalError, Typing, Verdict};
use mplc_spec::error::{CoreError, TypeErrorDetail, TypeErrorKind};
use mplc_spec::flavour::Depth;
use mplc_spec::{Engine, Flavour};
use mplc_syntax::system_f::{self, Decl, Term};
use mplc_syntax::value::Outcome;
use mplc_syntax::{Limit, Limits, scoped};

/// The reference engine with one fault.
#[derive(Clone, Copy, PartialEq)]
enum Wrong {
    NeverDeep,
    NeverDeepWithoutTerms,
    MisplacesErrors,
    MisnamesErrors,
    SwapsFoundAndExpected,
    DivergesInsteadOfFailing,
    RefusesAllTerms,
    AcceptsAllTerms,
    BuildsIllTypedTerms,
    RejectsEverything,
    Panics,
    GivesUp,
}

impl Engine for Wrong {
    fn name(&self) -> &'static str {
        "wrong"
    }

    fn check(
        &self,
        program: &scoped::Program,
        mut flavour: Flavour,
        limits: &Limits,
    ) -> Result<Typing, Limit> {
        if *self == Wrong::NeverDeepWithoutTerms {
            flavour.depth = Depth::Shallow;
        }
        Ok(self.elaborate(program, flavour, limits)?.typing)
    }

    fn elaborate(
        &self,
        program: &scoped::Program,
        mut flavour: Flavour,
        limits: &Limits,
    ) -> Result<Elaboration, Limit> {
        match self {
            Wrong::NeverDeep => flavour.depth = Depth::Shallow,
            Wrong::Panics => panic!("on purpose"),
            Wrong::GivesUp => return Err(Limit::TypeSize),
            Wrong::RejectsEverything => {
                return Reference.elaborate(&read("f x = x x", limits).0, flavour, limits);
            }
            _ => {}
        }
        let mut elaboration = Reference.elaborate(program, flavour, limits)?;
        for (_, verdict) in &mut elaboration.typing.verdicts {
            match (self, verdict) {
                (Wrong::MisplacesErrors, Verdict::Rejected(error)) => error.span.end -= 1,
                (Wrong::MisnamesErrors, Verdict::Rejected(error)) => {
                    error.kind = TypeErrorKind::Escape
                }
                (Wrong::SwapsFoundAndExpected, Verdict::Rejected(error)) => {
                    if let TypeErrorDetail::Unequal { found, expected, .. } = &mut error.detail {
                        std::mem::swap(found, expected);
                    }
                }
                _ => {}
            }
        }
        if let (Wrong::BuildsIllTypedTerms, Some([Decl::Let(first), ..])) =
            (self, elaboration.core.as_mut().map(|core| core.declarations.as_mut_slice()))
        {
            first.term = Term::app(first.term.clone(), first.term.clone());
        }
        Ok(elaboration)
    }

    fn check_core(
        &self,
        program: &system_f::Program,
        limits: &Limits,
    ) -> Result<Result<(), CoreError>, Limit> {
        match self {
            Wrong::AcceptsAllTerms => Ok(Ok(())),
            Wrong::RefusesAllTerms => Reference.check_core(
                &system_f::parse("x :: Int\nx = True", limits).expect("it parses"),
                limits,
            ),
            _ => Reference.check_core(program, limits),
        }
    }

    fn evaluate(
        &self,
        program: &system_f::Program,
        term: &Term,
        limits: &Limits,
    ) -> Result<Outcome, EvalError> {
        match Reference.evaluate(program, term, limits)? {
            Outcome::MatchFailure if *self == Wrong::DivergesInsteadOfFailing => {
                Ok(Outcome::Diverges)
            }
            outcome => Ok(outcome),
        }
    }
}

fn against(wrong: &Wrong) -> Pair<'_> {
    Pair { engines: [&Reference, wrong], limits: fuzzing_limits() }
}

fn replay(pair: &Pair, source: &str) -> Option<Finding> {
    pair.limits.with_stack(|| pair.replay(&read(source, &pair.limits).0, source).err())
}

fn campaign(pair: &Pair, threads: usize) -> Report {
    let campaign =
        Campaign { seed: 1, programs: 200, dialect: Dialect::Kernel, threads: Some(threads) };
    campaign.run(pair, |_| ()).expect("threads start")
}

const MY_PAIR: &str =
    "pair :: forall a. a -> forall b. b -> (a, b)\npair x y = (x, y)\nmyPair = pair\n";

#[test]
fn a_report_has_the_flavour_the_source_and_a_diff() {
    let finding = replay(&against(&Wrong::NeverDeep), MY_PAIR).expect("the fault is found");
    assert_eq!(
        finding.report(MY_PAIR),
        "\
Under eager-deep, the engines give different types.

    pair :: forall a. a -> forall b. b -> (a, b)
    pair x y = (x, y)
    myPair = pair

--- reference
+++ wrong
@@ -1,2 +1,2 @@
 pair :: forall a. a -> forall b. b -> (a, b)
-myPair :: forall {a} {b}. a -> b -> (a, b)
+myPair :: forall {a}. a -> forall b. b -> (a, b)
"
    );
}

#[test]
fn a_diff_of_terms_shows_only_the_real_difference() {
    // The η-expansion in `g` shifts every id that the engine invents for `h`.
    let source = "f :: (forall a. a -> a) -> Bool\nf p = p True\ng :: (forall a. a -> a) -> Bool\ng = f\nh x y = (y, x)\n";
    let finding = replay(&against(&Wrong::NeverDeep), source).expect("the fault is found");
    let changed: Vec<&str> =
        finding.evidence.lines().skip(2).filter(|line| line.starts_with(['-', '+'])).collect();
    assert_eq!(finding.aspect, Aspect::Term);
    assert_eq!(changed.last(), Some(&"+g = f"), "{}", finding.evidence);
    assert!(changed[0].starts_with("-g =") && changed.len() <= 5, "{}", finding.evidence);
}

#[test]
fn each_aspect_is_compared() {
    let cases = [
        (Wrong::NeverDeep, "x :: Int -> forall a. a\nx = undefined", Aspect::Acceptance),
        (Wrong::NeverDeepWithoutTerms, MY_PAIR, Aspect::Type),
        (Wrong::MisplacesErrors, "x = not 'c'", Aspect::Error),
        (Wrong::MisnamesErrors, "x = not 'c'", Aspect::Error),
        (Wrong::RefusesAllTerms, "x = True", Aspect::IllTyped),
        (Wrong::DivergesInsteadOfFailing, "f True = ()\nmain = f False", Aspect::Outcome),
        (Wrong::Panics, "x = True", Aspect::Panic),
    ];
    for (wrong, source, aspect) in cases {
        assert_eq!(
            replay(&against(&wrong), source).map(|finding| finding.aspect),
            Some(aspect),
            "{source}"
        );
        assert_eq!(replay(&Pair::standard(fuzzing_limits()), source), None, "{source}");
    }
}

#[test]
fn a_fault_that_both_engines_share_is_found_too() {
    let both = |wrong: &'static Wrong| Pair { engines: [wrong, wrong], limits: fuzzing_limits() };
    let ill_typed = replay(&both(&Wrong::BuildsIllTypedTerms), "x = True");
    assert_eq!(ill_typed.map(|finding| finding.aspect), Some(Aspect::IllTyped));

    let pair = both(&Wrong::RejectsEverything);
    let (_, reproducer) = campaign(&pair, 1).finding.expect("some program is well typed");
    assert_eq!(reproducer.finding.aspect, Aspect::Completeness);
    assert_eq!(
        replay(&pair, &saved(&reproducer)).map(|again| again.aspect),
        Some(Aspect::Completeness)
    );
}

#[test]
fn a_checker_that_accepts_everything_is_found() {
    let report = campaign(&against(&Wrong::AcceptsAllTerms), 1);
    let (_, found) = report.finding.expect("the fault is found");
    assert!(found.source.lines().count() <= 2, "{found}");
    let again = replay(&against(&Wrong::AcceptsAllTerms), &saved(&found));
    assert_eq!(again.map(|finding| finding.aspect), Some(Aspect::CoreVerdict));
}

#[test]
fn a_limit_is_no_agreement() {
    let both = Pair { engines: [&Wrong::GivesUp; 2], limits: fuzzing_limits() };
    let report = campaign(&both, 1);
    assert_eq!((report.summary.inconclusive, report.summary.accepted_by_some), (200, 0));
}

#[test]
fn an_engine_cannot_hide_behind_a_limit() {
    let finding = replay(&against(&Wrong::GivesUp), MY_PAIR);
    assert_eq!(finding.map(|finding| finding.aspect), Some(Aspect::Effort));
}

#[test]
fn the_types_in_a_message_are_compared() {
    let finding = replay(&against(&Wrong::SwapsFoundAndExpected), "f = not 'x'");
    assert_eq!(finding.map(|finding| finding.aspect), Some(Aspect::Wording));
}

fn saved(reproducer: &Reproducer) -> String {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let path = reproducer.save(folder.path()).expect("it is saved");
    assert_eq!(path.extension().and_then(|extension| extension.to_str()), Some("mplc"));
    fs::read_to_string(path).expect("it is read back")
}

#[test]
fn a_campaign_shrinks_and_saves_the_same_finding_on_any_number_of_threads() {
    let pair = against(&Wrong::NeverDeep);
    let report = campaign(&pair, 1);
    assert_eq!(campaign(&pair, 3), report);
    let (_, reproducer) = report.finding.expect("the fault is found");
    assert!(reproducer.source.lines().count() <= 5, "{reproducer}");
    assert_eq!(replay(&pair, &saved(&reproducer)), Some(reproducer.finding));
}
