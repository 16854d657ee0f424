//! Your own engine, held against the reference on generated programs.
//!
//! Implement [`Candidate`], which speaks in text, so that your engine keeps its own trees. This one
//! cheats by calling mplc, and is wrong on purpose: it takes every flavour for lazy and shallow.
//!
//! ```
//! use mplc::Flavour;
//! use mplc::differential::{Candidate, Harness};
//!
//! struct AlwaysLazy;
//!
//! impl Candidate for AlwaysLazy {
//!     fn check(&self, source: &str, _: Flavour) -> Result<Vec<(String, String)>, String> {
//!         let bindings = mplc::parse(source).and_then(|program| program.check(Flavour::LAZY_SHALLOW));
//!         let bindings = bindings.map_err(|error| error.to_string())?;
//!         Ok(bindings.into_iter().map(|binding| (binding.name, binding.ty)).collect())
//!     }
//! }
//!
//! assert!(Harness::new(AlwaysLazy, Flavour::LAZY_SHALLOW).on_random(20, 1)?.finding.is_none());
//!
//! let report = Harness::new(AlwaysLazy, Flavour::EAGER_SHALLOW).on_random(200, 1)?;
//! println!("{}", report.finding.expect("the flavours differ"));
//! # Ok::<(), mplc::Error>(())
//! ```
//!
//! The candidate is called on a thread of its own. A panic is a finding, and so is a call that
//! outlasts the [timeout](Harness::timeout), though its thread runs on until the process ends. A call
//! that takes a gibibyte of stack or heap cannot be left running. Then the harness prints the program,
//! saves it unshrunk as `finding-*.mplc` in the current folder, and ends the process with status 4.

mod watched;

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use mplc_harness::differential::{SOURCE_WIDTH, fuzzing_limits, line_diff, read};
use mplc_harness::generate::{self, Dialect};
use mplc_harness::judge::{self, Answer, Comparison, Judge};
use mplc_harness::shrink::shrink;
use mplc_reference::Reference;
use mplc_spec::Flavour;
use mplc_syntax::Limits;
use mplc_syntax::print::print_module;
use mplc_syntax::surface::Module;
use mplc_syntax::system_f::{self, Notation};

use crate::engine::Engine;
use crate::error::Error;
use crate::program::within;
use crate::unit::{Core, Outcome, Unit};
use watched::{NO_ANSWER, Watched};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(4);

/// Shrinking ends when this many calls have been given up, since each leaves a thread behind.
const MOST_ABANDONED: usize = 100;

/// An engine under test. Only [`check`](Candidate::check) is required.
pub trait Candidate: Send + Sync + 'static {
    /// The name and type of each top-level binding, or why the program is rejected. Types are in source
    /// syntax, and are compared up to the names of bound variables and the order of leading inferred ones.
    fn check(&self, source: &str, flavour: Flavour) -> Result<Vec<(String, String)>, String>;

    /// An accepted program's System F, as the text of a `.sysf` file. It is compared in its readable
    /// form, up to renaming. `None` leaves terms out of the comparison.
    fn elaborate(&self, _source: &str, _flavour: Flavour) -> Option<String> {
        None
    }

    /// The outcome of an accepted program's `main`, asked for only if the reference reaches one.
    /// `None` leaves outcomes out of the comparison.
    fn evaluate(&self, _source: &str, _flavour: Flavour) -> Option<Outcome> {
        None
    }
}

/// A candidate and the flavour that it is tested in.
pub struct Harness {
    candidate: Arc<dyn Candidate>,
    flavour: Flavour,
    dialect: Dialect,
    timeout: Duration,
}

/// How a comparison went. It stops at the first finding.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// Programs on which the candidate and the reference agree.
    pub agreed: u64,
    /// Programs on which the reference reached a limit.
    pub inconclusive: u64,
    /// The program on which they part.
    pub finding: Option<Finding>,
}

/// A disagreement. It prints as the program and then the evidence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The program, shrunk if it was generated.
    pub source: String,
    /// A line that says what differs, and then the details.
    pub evidence: String,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n\n{}", self.source.trim_end(), self.evidence)
    }
}

impl Harness {
    /// Generated programs will use the whole language.
    pub fn new(candidate: impl Candidate, flavour: Flavour) -> Harness {
        Harness {
            candidate: Arc::new(candidate),
            flavour,
            dialect: Dialect::Haskell,
            timeout: DEFAULT_TIMEOUT,
        }
    }

    /// Generates only the paper's calculus.
    pub fn kernel_only(self) -> Harness {
        Harness { dialect: Dialect::Kernel, ..self }
    }

    /// Sets the processor time after which a call to the candidate counts as a loop; the default is four
    /// seconds. A call that only waits gets four times as long. A program that is long, or slow for
    /// the reference, gets more too.
    pub fn timeout(self, timeout: Duration) -> Harness {
        Harness { timeout, ..self }
    }

    /// Compares on one program, within the default [`Limits`].
    pub fn on_source(&self, source: &str) -> Result<Report, Error> {
        let (mut report, limits) = (Report::default(), Limits::default().fit_to_stacks(1));
        within(&limits, || report.add(source, self.difference(&self.watched(), source, &limits)))?;
        Ok(report)
    }

    /// Compares on the first `programs` programs of a seed, which are those of `mplc generate`.
    pub fn on_random(&self, programs: u64, seed: u64) -> Result<Report, Error> {
        let (mut report, limits) = (Report::default(), fuzzing_limits());
        let watched = self.watched();
        limits.with_stack(|| {
            for index in 0..programs {
                let module = generate::from_seed(seed, index, self.dialect).module;
                let source = print_module(&module, SOURCE_WIDTH);
                report.add(&source, self.difference(&watched, &source, &limits))?;
                if let Some(finding) = &mut report.finding {
                    if self.still_answers(&watched, seed, index, &limits) {
                        self.minimise(&watched, module, finding, &limits);
                    }
                    break;
                }
            }
            Ok(report)
        })
    }

    fn watched(&self) -> Arc<Watched> {
        Watched::new(Arc::clone(&self.candidate), self.flavour, self.timeout)
    }

    /// Whether it agrees again on the program before `index`. A call that was given up, or that
    /// panicked, may have left a lock held or poisoned, and then every program would seem to fail.
    fn still_answers(
        &self,
        watched: &Arc<Watched>,
        seed: u64,
        index: u64,
        limits: &Limits,
    ) -> bool {
        index.checked_sub(1).is_none_or(|before| {
            let module = generate::from_seed(seed, before, self.dialect).module;
            let again = self.difference(watched, &print_module(&module, SOURCE_WIDTH), limits);
            !matches!(again, Ok(Some(_)))
        })
    }

    /// Keeps to well-scoped programs that differ under the same heading.
    fn minimise(
        &self,
        watched: &Arc<Watched>,
        module: Module,
        finding: &mut Finding,
        limits: &Limits,
    ) {
        let first = finding.clone();
        let alike = |source: &str| {
            let evidence = self.difference(watched, source, limits).ok()??;
            (evidence.lines().next() == first.evidence.lines().next()).then_some(evidence)
        };
        watched.shorten_timeout();
        shrink(module, |smaller: &Module| {
            let source = print_module(smaller, SOURCE_WIDTH);
            if watched.state().abandoned >= MOST_ABANDONED || !read(&source, limits).1.is_empty() {
                return false;
            }
            alike(&source).map(|evidence| *finding = Finding { source, evidence }).is_some()
        });
        // Under the short timeout, a program that is merely slow may have passed for a loop.
        watched.state().timeout = self.timeout;
        if first.evidence.starts_with(NO_ANSWER) && alike(&finding.source).is_none() {
            *finding = first;
        }
    }

    fn difference(
        &self,
        watched: &Arc<Watched>,
        source: &str,
        limits: &Limits,
    ) -> Result<Option<String>, Error> {
        watched.during(|| self.compare(watched, source, limits))
    }

    fn compare(
        &self,
        watched: &Arc<Watched>,
        source: &str,
        limits: &Limits,
    ) -> Result<Option<String>, Error> {
        let (candidate, flavour) = (Arc::clone(watched), self.flavour);
        let check = move |source: &str| {
            let answer =
                candidate.call("check", source, |it, text, flavour| it.check(text, flavour));
            answer.unwrap_or(Err(String::new())).map_or_else(Answer::Rejected, Answer::Accepted)
        };
        let judge = Judge::Function { check: Arc::new(check), flavour };
        let outcome = Comparison::start(&judge, &Reference, *limits)
            .and_then(|mut comparison| comparison.compare(source));
        match outcome.map_err(|cause| Error::Internal(cause.to_string()))? {
            judge::Outcome::Differ(it) => {
                Ok(Some(format!("{}\n{}", it.heading(&judge), it.evidence)))
            }
            judge::Outcome::Inconclusive(limit) => Err(limit.into()),
            judge::Outcome::Agree { accepted: false } => Ok(None),
            judge::Outcome::Agree { accepted: true } => {
                let core = Unit::read(String::new(), source.into(), limits)?
                    .elaborate(Engine::Reference, flavour)?;
                self.term_difference(watched, &core)?.map_or_else(
                    || self.outcome_difference(watched, &core),
                    |evidence| Ok(Some(evidence)),
                )
            }
        }
    }

    fn term_difference(&self, watched: &Watched, ours: &Core) -> Result<Option<String>, Error> {
        let Some(text) = watched
            .call("elaborate", &ours.source.text, |it, text, flavour| it.elaborate(text, flavour))
            .flatten()
        else {
            return Ok(None);
        };
        let theirs = match Core::read(
            "its System F".to_owned(),
            text.into(),
            Engine::Reference,
            &ours.limits,
        ) {
            Err(Error::Rejected(errors)) => {
                return Ok(Some(format!("the candidate's System F is rejected\n{errors}")));
            }
            other => other?,
        };
        let [ours_readable, theirs_readable] =
            [ours, &theirs].map(|core| system_f::readable(&core.program));
        if system_f::same_program(&ours_readable, &theirs_readable, &ours.limits)? {
            return Ok(None);
        }
        let print = |program: &system_f::Program| {
            let notation = Notation { raw: false, ascii: false, width: SOURCE_WIDTH };
            system_f::print_program(
                &system_f::canonical(program, &ours.limits)?,
                notation,
                &ours.limits,
            )
        };
        Ok(Some(contrast("terms", &print(&ours_readable)?, &print(&theirs_readable)?)))
    }

    fn outcome_difference(&self, watched: &Watched, core: &Core) -> Result<Option<String>, Error> {
        let ours = match core.run(Engine::Reference, "main") {
            Err(Error::Rejected(_)) => return Ok(None),
            other => other?,
        };
        let theirs = watched
            .call("evaluate", &core.source.text, |it, text, flavour| it.evaluate(text, flavour))
            .flatten();
        Ok(theirs
            .filter(|theirs| *theirs != ours)
            .map(|theirs| contrast("outcomes", &ours.to_string(), &theirs.to_string())))
    }
}

fn contrast(what: &str, ours: &str, theirs: &str) -> String {
    let lines = |text: &str| format!("{}\n", text.trim_end());
    let diff = line_diff(["mplc", "the candidate"], [&lines(ours), &lines(theirs)]);
    format!("mplc and the candidate give different {what}\n{diff}")
}

impl Report {
    fn add(
        &mut self,
        source: &str,
        difference: Result<Option<String>, Error>,
    ) -> Result<(), Error> {
        match difference {
            Ok(None) => self.agreed += 1,
            Ok(Some(evidence)) => {
                self.finding = Some(Finding { source: source.to_owned(), evidence })
            }
            Err(Error::Limit(_)) => self.inconclusive += 1,
            Err(error) => return Err(error),
        }
        Ok(())
    }
}
