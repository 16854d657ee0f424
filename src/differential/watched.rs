//! Calls to a candidate, which may panic or never return.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use mplc_harness::differential::{panic_message, save_finding};
use mplc_harness::watchdog::{Allowance, Runaway, Watchdog};
use mplc_spec::Flavour;
use mplc_syntax::Limits;

use super::Candidate;
use crate::error::Error;

/// The first line of the evidence when a call is given up.
pub const NO_ANSWER: &str = "the candidate loops or hangs";

/// What one call may add to the memory of the process.
const MEMORY: usize = 1 << 30;

/// A call always gets this many times as long as work that is known to end.
const MARGIN: u32 = 20;

pub struct Watched {
    candidate: Arc<dyn Candidate>,
    flavour: Flavour,
    state: Mutex<State>,
}

pub struct State {
    watchdog: Watchdog,
    pub timeout: Duration,
    /// When the reference began on this program.
    start: Instant,
    /// The evidence, if a call on this program gave no answer.
    failure: Option<Result<String, Error>>,
    slowest: Duration,
    /// Calls that were given up, and whose threads still run.
    pub abandoned: usize,
}

impl Watched {
    pub fn new(candidate: Arc<dyn Candidate>, flavour: Flavour, timeout: Duration) -> Arc<Watched> {
        // The candidate may well call `mplc::parse`, which wants the stack of the default limits.
        let watchdog = Watchdog::new(Limits::default().stack_size().saturating_add(MEMORY));
        let (start, slowest) = (Instant::now(), Duration::ZERO);
        let state = State { watchdog, timeout, start, failure: None, slowest, abandoned: 0 };
        Arc::new(Watched { candidate, flavour, state: Mutex::new(state) })
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Sets a timeout for shrinking, in which many calls may use it up.
    pub fn shorten_timeout(&self) {
        let mut state = self.state();
        state.timeout = (state.slowest * MARGIN / 4).max(state.timeout / 50).min(state.timeout);
    }

    /// Runs a comparison on one program. A call that gave no answer outranks its result.
    pub fn during(
        &self,
        compare: impl FnOnce() -> Result<Option<String>, Error>,
    ) -> Result<Option<String>, Error> {
        self.state().start = Instant::now();
        let result = compare();
        self.state().failure.take().map_or(result, |failure| failure.map(Some))
    }

    /// `None` if there is no answer, which [`Watched::during`] then reports.
    pub fn call<T: Send + 'static>(
        &self,
        name: &str,
        source: &str,
        method: fn(&dyn Candidate, &str, Flavour) -> T,
    ) -> Option<T> {
        let mut state = self.state();
        if state.failure.is_some() {
            return None;
        }
        let (candidate, text, flavour) =
            (Arc::clone(&self.candidate), source.to_owned(), self.flavour);
        let job = move || catch_unwind(AssertUnwindSafe(|| method(&*candidate, &text, flavour)));
        let time = state.timeout.max(state.start.elapsed() * MARGIN);
        let allowance = Allowance { time, memory: MEMORY }.for_text(source);
        let start = Instant::now();
        state.failure = Some(match state.watchdog.run(allowance, job) {
            Ok(Ok(Ok(answer))) => {
                state.slowest = state.slowest.max(start.elapsed());
                return Some(answer);
            }
            Ok(Ok(Err(panic))) => {
                Ok(format!("the candidate panics\nin `{name}`: {}\n", panic_message(&*panic)))
            }
            Ok(Err(Runaway::Time)) => {
                state.abandoned += 1;
                Ok(format!("{NO_ANSWER}\n`{name}` did not return\n"))
            }
            Ok(Err(Runaway::Stack)) => self.save_and_exit(source, name, "overflows its stack"),
            Ok(Err(Runaway::Heap)) => self.save_and_exit(source, name, "exhausts memory"),
            Err(cause) => Err(Error::Internal(format!("cannot start a thread: {cause}"))),
        });
        None
    }

    /// Nothing can stop the candidate's thread, which would soon end the process with no report.
    fn save_and_exit(&self, source: &str, name: &str, what: &str) -> ! {
        let text = format!(
            "{}\n\n-- Under {}, the candidate {what} in `{name}`.\n",
            source.trim_end(),
            self.flavour
        );
        let saved = match save_finding(&text, ".".as_ref()) {
            Ok(path) => format!("It is saved in {}", path.display()),
            Err(cause) => format!("It could not be saved: {cause}"),
        };
        // A test runner would capture `eprintln!`, and lose it.
        let _ = writeln!(io::stderr(), "\n{text}\n{saved}");
        process::exit(4)
    }
}
