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

use std::fmt;
use std::sync::Arc;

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
use crate::unit::{Core, Outcome, Unit};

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
        Harness { candidate: Arc::new(candidate), flavour, dialect: Dialect::Haskell }
    }

    /// Generates only the paper's calculus.
    pub fn kernel_only(self) -> Harness {
        Harness { dialect: Dialect::Kernel, ..self }
    }

    /// Compares on one program, within the default [`Limits`].
    pub fn on_source(&self, source: &str) -> Result<Report, Error> {
        let (mut report, limits): (Report, Limits) = Default::default();
        limits.with_stack(|| report.add(source, self.difference(source, &limits)))?;
        Ok(report)
    }

    /// Compares on the first `programs` programs of a seed, which are those of `mplc generate`.
    pub fn on_random(&self, programs: u64, seed: u64) -> Result<Report, Error> {
        let (mut report, limits) = (Report::default(), fuzzing_limits());
        // The stack is that of the default limits, since the candidate may well call `mplc::parse`.
        Limits::default().with_stack(|| {
            for index in 0..programs {
                let module = generate::from_seed(seed, index, self.dialect).module;
                let source = print_module(&module, SOURCE_WIDTH);
                report.add(&source, self.difference(&source, &limits))?;
                if let Some(finding) = &mut report.finding {
                    self.minimise(module, finding, &limits);
                    break;
                }
            }
            Ok(report)
        })
    }

    /// Keeps to well-scoped programs that differ under the same heading.
    fn minimise(&self, module: Module, finding: &mut Finding, limits: &Limits) {
        shrink(module, |smaller: &Module| {
            let source = print_module(smaller, SOURCE_WIDTH);
            if !read(&source, limits).1.is_empty() {
                return false;
            }
            match self.difference(&source, limits) {
                Ok(Some(evidence))
                    if evidence.lines().next() == finding.evidence.lines().next() =>
                {
                    *finding = Finding { source, evidence };
                    true
                }
                _ => false,
            }
        });
    }

    fn difference(&self, source: &str, limits: &Limits) -> Result<Option<String>, Error> {
        let (candidate, flavour): (Arc<dyn Candidate>, Flavour) =
            (Arc::clone(&self.candidate), self.flavour);
        let check = move |source: &str| {
            candidate.check(source, flavour).map_or_else(Answer::Rejected, Answer::Accepted)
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
                self.term_difference(&core)?
                    .map_or_else(|| self.outcome_difference(&core), |evidence| Ok(Some(evidence)))
            }
        }
    }

    fn term_difference(&self, ours: &Core) -> Result<Option<String>, Error> {
        let Some(text) = self.candidate.elaborate(&ours.source.text, self.flavour) else {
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

    fn outcome_difference(&self, core: &Core) -> Result<Option<String>, Error> {
        let ours = match core.run(Engine::Reference, "main") {
            Err(Error::Rejected(_)) => return Ok(None),
            other => other?,
        };
        let theirs = self.candidate.evaluate(&core.source.text, self.flavour);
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
