//! The comparison, the shrinker and the report, tried on engines that are wrong on purpose.

use std::hint::black_box;
use std::time::Duration;
use std::{env, fs, process, thread};

use mplc_harness::campaign::{Campaign, Saved, Summary, Workers, serve_if_worker};
use mplc_harness::differential::{
    Aspect, Extent, Finding, Pair, Part, Parts, Plan, fuzzing_limits, read,
};
use mplc_harness::generate::{self, Dialect};
use mplc_harness::shrink::shrink_well_typed;
use mplc_reference::Reference;
use mplc_spec::engine::{Elaboration, Typing, Verdict};
use mplc_spec::error::{CoreError, TypeErrorDetail, TypeErrorKind};
use mplc_spec::flavour::Depth;
use mplc_spec::{Engine, Flavour};
use mplc_syntax::parse::parse_module;
use mplc_syntax::print::print_module;
use mplc_syntax::system_f::{self, Decl, Term};
use mplc_syntax::value::{Cause, End, Failure, Forced, Node, Place};
use mplc_syntax::{Limit, Limits, Matching, scoped};

/// The reference engine with one fault.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Wrong {
    NeverDeep,
    NeverDeepWithoutTerms,
    MisplacesErrors,
    MisnamesErrors,
    SwapsFoundAndExpected,
    DivergesInsteadOfFailing,
    MisplacesFailures,
    DropsTheTextOfErrors,
    FinishesTheTextOfErrors,
    CountsFrom50Wrongly,
    GivesUpAfterThreeNodes,
    AlwaysMatchesAsThePaper,
    RefusesAllTerms,
    AcceptsAllTerms,
    BuildsIllTypedTerms,
    RejectsEverything,
    Panics,
    GivesUp,
    // These show when the second binding of a program is rejected.
    Loops,
    Waits,
    Recurses,
    Allocates,
    Exits,
    /// It takes longer there than a whole batch may, but it does end.
    Dawdles,
    /// It panics there, and loops on some of the programs that shrinking tries.
    PanicsOrLoops,
}

impl Wrong {
    fn misbehave(self, typing: &Typing) {
        let is_rejected =
            |index| matches!(typing.verdicts.get(index), Some((_, Verdict::Rejected(_))));
        match self {
            Wrong::PanicsOrLoops if typing.verdicts.is_empty() => spin(),
            _ if !is_rejected(1) => {}
            Wrong::Loops => spin(),
            Wrong::Waits => thread::sleep(Duration::MAX),
            Wrong::Recurses => drop(black_box(recurse(0))),
            Wrong::Allocates => drop(black_box(vec![vec![1_u8; 1 << 20]; 2000])),
            Wrong::Exits => process::exit(7),
            Wrong::Dawdles => {
                static ONCE: std::sync::Once = std::sync::Once::new();
                ONCE.call_once(|| thread::sleep(TIME));
            }
            Wrong::PanicsOrLoops => panic!("on purpose"),
            _ => {}
        }
    }
}

fn spin() {
    while black_box(true) {}
}

fn recurse(depth: u64) -> String {
    if black_box(true) { recurse(depth + 1) + "." } else { depth.to_string() }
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
        self.misbehave(&elaboration.typing);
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

    fn force(
        &self,
        program: &system_f::Program,
        term: &Term,
        most: usize,
        limits: &Limits,
    ) -> Forced {
        let mut program = program.clone();
        if *self == Wrong::AlwaysMatchesAsThePaper {
            program.matching = Matching::Paper;
        }
        let Forced { mut nodes, mut end } = Reference.force(&program, term, most, limits);
        match (self, &mut end) {
            (Wrong::CountsFrom50Wrongly, _) => {
                nodes
                    .iter_mut()
                    .filter(|it| **it == Node::Int(50))
                    .for_each(|it| *it = Node::Int(0));
            }
            (Wrong::GivesUpAfterThreeNodes, _) if nodes.len() > 3 => {
                nodes.truncate(3);
                end = End::Limit(Limit::Steps);
            }
            (_, End::Failed(Failure { cause, place })) => match (self, cause) {
                (Wrong::MisplacesFailures, _) => *place = Place::Program(None),
                (Wrong::DivergesInsteadOfFailing, cause @ Cause::NoMatch) => {
                    *cause = Cause::Undefined
                }
                (Wrong::DropsTheTextOfErrors, Cause::Error { text, is_whole }) => {
                    (*text, *is_whole) = (String::new(), false);
                }
                (Wrong::FinishesTheTextOfErrors, Cause::Error { is_whole, .. }) => *is_whole = true,
                _ => {}
            },
            _ => {}
        }
        Forced { nodes, end }
    }
}

fn against(wrong: &Wrong) -> Pair<'_> {
    Pair { engines: [&Reference, wrong], limits: fuzzing_limits() }
}

fn replay(pair: &Pair, source: &str) -> Option<Finding> {
    replay_with(pair, source, Plan::for_file(source))
}

fn replay_with(pair: &Pair, source: &str, plan: Plan) -> Option<Finding> {
    pair.limits.with_stack(|| pair.replay(&read(source, &pair.limits).0, source, plan).err())
}

/// The allowance of one program.
const TIME: Duration = Duration::from_secs(2);

/// Each worker process is this test, with the name of its engine as the last argument.
#[test]
#[ignore = "the other tests start it"]
fn worker() {
    use Wrong::*;
    let engines = &[
        NeverDeep,
        AcceptsAllTerms,
        AlwaysMatchesAsThePaper,
        Loops,
        Waits,
        Recurses,
        Allocates,
        Exits,
        Dawdles,
        PanicsOrLoops,
    ];
    if let Some(wrong) =
        engines.iter().find(|it| env::args().next_back() == Some(format!("{it:?}")))
    {
        serve_if_worker(wrong);
    }
}

fn workers(wrong: Wrong) -> Workers {
    let arguments = ["worker", "--exact", "--ignored", "--nocapture", &format!("{wrong:?}")];
    let mut workers = Workers::new(&arguments, fuzzing_limits());
    workers.allowance.time = TIME;
    workers.allowance.memory = 64 << 20;
    workers
}

/// The summary, and the finding with the text of its file, which must be the only one.
fn campaign(wrong: Wrong, threads: usize) -> (Summary, Option<(Finding, String)>) {
    campaign_of(200, Dialect::Kernel, Plan::GENERATED, wrong, threads)
}

fn campaign_of(
    programs: u64,
    dialect: Dialect,
    plan: Plan,
    wrong: Wrong,
    threads: usize,
) -> (Summary, Option<(Finding, String)>) {
    let campaign = Campaign { seed: 1, programs, dialect, plan, threads: Some(threads) };
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let report = campaign.run(&workers(wrong), folder.path(), |_| ()).expect("workers start");
    let files = fs::read_dir(folder.path()).expect("it is there").count();
    assert_eq!(files, usize::from(report.finding.is_some()));
    let finding = report.finding.map(|(_, Saved { reproducer, path })| {
        let lines = reproducer.source.lines().filter(|line| !line.starts_with("{-#"));
        assert!(lines.count() <= 5, "{reproducer}");
        (reproducer.finding, fs::read_to_string(path.expect("it is saved")).expect("it is read"))
    });
    (report.summary, finding)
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
    assert!(changed[0].starts_with("-g x1 =") && changed.len() == 2, "{}", finding.evidence);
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
        (Wrong::MisplacesFailures, "x = (1, head [])", Aspect::Outcome),
        (Wrong::DropsTheTextOfErrors, "x = not (error \"why\")", Aspect::Outcome),
        (Wrong::FinishesTheTextOfErrors, "x = not (error ('a' : undefined))", Aspect::Outcome),
        (Wrong::CountsFrom50Wrongly, "x = (50, undefined)", Aspect::Outcome),
        (Wrong::CountsFrom50Wrongly, "xs = 50 : xs", Aspect::Outcome),
        (Wrong::CountsFrom50Wrongly, "xs = filter (< 51) [50 ..]", Aspect::Outcome),
        (Wrong::CountsFrom50Wrongly, "main = main\nloop = loop\nx = 50", Aspect::Outcome),
        (Wrong::GivesUpAfterThreeNodes, "xs = () : xs", Aspect::Effort),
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
fn a_skipped_part_hides_only_its_own_faults() {
    let cases = [
        (Wrong::MisplacesErrors, "x = not 'c'", Part::Typing),
        (Wrong::RefusesAllTerms, "x = True", Part::Checking),
        (Wrong::CountsFrom50Wrongly, "x = 50", Part::Outcomes),
    ];
    for (wrong, source, part) in cases {
        let finds = |parts: Parts| {
            replay_with(&against(&wrong), source, Plan { parts, ..Plan::for_file(source) })
                .is_some()
        };
        assert!(finds(Parts::of(&[part])) && !finds(Parts::ALL.without(part)), "{source}");
    }
}

#[test]
fn a_prefix_that_a_limit_cuts_is_stated() {
    let (pair, source) = (Pair::standard(fuzzing_limits()), "xs = filter (< 3) [1 ..]");
    let compare = || pair.replay(&read(source, &pair.limits).0, source, Plan::GENERATED);
    for agreement in pair.limits.with_stack(compare).expect("no finding") {
        assert_eq!(agreement.inconclusive(), None);
        assert_eq!(Vec::from_iter(agreement.gaps.iter().map(|gap| gap.extent)), [Extent::Nodes(4)]);
    }
}

#[test]
fn a_finding_records_the_order_that_it_needs() {
    let wrong = Wrong::AlwaysMatchesAsThePaper;
    let plan = Plan { parts: Parts::of(&[Part::Outcomes]), ..Plan::GENERATED };
    let (finding, file) =
        campaign_of(5000, Dialect::Haskell, plan, wrong, 2).1.expect("the fault is found");
    assert_eq!(Matching::recorded_in(&file), Some(Matching::Haskell), "{file}");
    assert_eq!(replay(&against(&wrong), &file), Some(finding));
    assert_eq!(replay(&against(&wrong), &file.replace(&Matching::Haskell.pragma(), "")), None);
}

#[test]
fn a_fault_that_both_engines_share_is_found_too() {
    let both = |wrong: &'static Wrong| Pair { engines: [wrong, wrong], limits: fuzzing_limits() };
    let ill_typed = replay(&both(&Wrong::BuildsIllTypedTerms), "x = True");
    assert_eq!(ill_typed.map(|finding| finding.aspect), Some(Aspect::IllTyped));

    let pair = both(&Wrong::RejectsEverything);
    let mut programs = (0..100).map(|index| generate::from_seed(1, index, Dialect::Kernel));
    let found = pair.limits.with_stack(|| programs.find_map(|it| pair.examine(&it).err()));
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let path = found.expect("some program is well typed").save(folder.path()).expect("it is saved");
    let again = replay(&pair, &fs::read_to_string(path).expect("it is read"));
    assert_eq!(again.map(|again| again.aspect), Some(Aspect::Completeness));
}

#[test]
fn a_well_typed_program_shrinks_to_the_part_that_matters() {
    let source = "data T = K\ng :: Int -> Int\ng 0 = 1\ng n = n\nh = K\n\
                  f True = let { u = h; v = (g 12345 :: Int) } in v\nf False = 0\n";
    let limits = fuzzing_limits();
    let small = limits.with_stack(|| {
        shrink_well_typed(parse_module(source, &limits).0, |module| {
            let text = print_module(module, 100);
            text.contains("12345") && read(&text, &limits).1.is_empty()
        })
    });
    let text = print_module(&small, 100);
    let lines: Vec<&str> = text.lines().filter(|line| !line.is_empty()).collect();
    assert_eq!(lines, ["g :: Int -> Int", "g = undefined", "f = g 12345 :: Int"]);
}

#[test]
fn a_checker_that_accepts_everything_is_found() {
    let (_, file) = campaign(Wrong::AcceptsAllTerms, 1).1.expect("the fault is found");
    let again = replay(&against(&Wrong::AcceptsAllTerms), &file);
    assert_eq!(again.map(|finding| finding.aspect), Some(Aspect::CoreVerdict));
}

#[test]
fn a_limit_is_no_agreement() {
    let both = Pair { engines: [&Wrong::GivesUp; 2], limits: fuzzing_limits() };
    let program = read(MY_PAIR, &both.limits).0;
    let agreements = both.replay(&program, MY_PAIR, Plan::for_file(MY_PAIR)).expect("no finding");
    assert!(agreements.iter().all(|it| it.inconclusive().is_some() && !it.is_accepted()));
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

#[test]
fn a_campaign_shrinks_and_saves_the_same_finding_on_any_number_of_threads() {
    let result = campaign(Wrong::NeverDeep, 1);
    assert_eq!(campaign(Wrong::NeverDeep, 3), result);
    let (finding, file) = result.1.expect("the fault is found");
    assert_eq!(replay(&against(&Wrong::NeverDeep), &file), Some(finding));
}

fn gives_no_answer(wrong: Wrong, aspect: Aspect) {
    let (finding, file) = campaign(wrong, 2).1.expect("the fault is found");
    assert_eq!(finding.aspect, aspect);
    assert!(finding.evidence.starts_with("The wrong engine was elaborating"), "{finding:?}");
    let again = workers(wrong).runaway_on(&file, Plan::for_file(&file));
    assert_eq!(again.expect("a worker starts"), Some(finding));
}

#[test]
fn a_loop_is_a_finding() {
    gives_no_answer(Wrong::Loops, Aspect::Loop);
}

#[test]
fn endless_recursion_is_a_finding() {
    gives_no_answer(Wrong::Recurses, Aspect::Stack);
}

#[test]
fn endless_allocation_is_a_finding() {
    gives_no_answer(Wrong::Allocates, Aspect::Memory);
}

#[test]
fn ending_the_process_is_a_finding() {
    gives_no_answer(Wrong::Exits, Aspect::Crash);
}

#[test]
fn waiting_for_ever_is_a_finding() {
    let mut workers = workers(Wrong::Waits);
    workers.allowance.time /= 4;
    let finding =
        workers.runaway_on("f = ()\ng x = x x", Plan::GENERATED).expect("a worker starts");
    assert_eq!(finding.map(|finding| finding.aspect), Some(Aspect::Loop));
}

#[test]
fn a_slow_program_is_no_finding() {
    let (summary, finding) = campaign(Wrong::Dawdles, 1);
    assert_eq!((summary.programs, finding), (200, None));
}

#[test]
fn a_loop_does_not_stop_the_shrinking_of_a_panic() {
    let (finding, _) = campaign(Wrong::PanicsOrLoops, 1).1.expect("the fault is found");
    assert_eq!(finding.aspect, Aspect::Panic);
    assert!(finding.evidence.contains("wrong_engine.rs"), "{finding:?}");
}
