//! The inside of a worker process.

use std::io::{self, Write};
use std::{env, panic, process};

use mplc_reference::Coverage;
use mplc_spec::engine::{Elaboration, Typing};
use mplc_spec::error::CoreError;
use mplc_spec::{Engine, Flavour};
use mplc_syntax::system_f::{self, Term};
use mplc_syntax::value::Forced;
use mplc_syntax::{Limit, Limits, Matching, scoped};

use super::protocol::{Answer, Message, Request, Task, WORKER_VARIABLE};
use super::summary::Observation;
use crate::differential::{Case, Pair, read};
use crate::generate;
use crate::watchdog::Watchdog;

/// If this process was started as a worker, holds `engine` against the reference until the parent
/// has no more to ask, and never returns.
pub fn serve_if_worker(engine: &'static dyn Engine) {
    if env::var_os(WORKER_VARIABLE).is_none() {
        return;
    }
    panic::set_hook(Box::new(|info| eprintln!("{info}")));
    if let Err(cause) = serve(engine) {
        eprintln!("{cause}");
    }
    process::exit(0);
}

fn serve(engine: &'static dyn Engine) -> io::Result<()> {
    let mut watchdog = None;
    for line in io::stdin().lines() {
        let Request { task, limits, allowance } = serde_json::from_str(&line?)?;
        let watchdog = watchdog.get_or_insert_with(|| Watchdog::new(limits.stack_size()));
        match watchdog.run(allowance, move || perform(task, engine, limits))? {
            Ok(answer) => send(&Message::Done(answer)),
            Err(runaway) => {
                send(&Message::GaveUp(runaway));
                break;
            }
        }
    }
    Ok(())
}

/// On a line of its own, whatever an engine has printed.
fn send(message: &Message) {
    let line = serde_json::to_string(message).expect("a message has a JSON form");
    if io::stdout().write_all(format!("\n{line}\n").as_bytes()).is_err() {
        // The parent has gone.
        process::exit(0);
    }
}

fn perform(task: Task, engine: &dyn Engine, limits: Limits) -> Answer {
    let is_told =
        !matches!(&task, Task::Generated { indices, .. } if indices.end - indices.start > 1);
    let mut answer = Answer::default();
    let with_pair = |work: &mut dyn FnMut(Pair, &Coverage) -> Option<_>| {
        let coverage = Coverage::new();
        let [left, right] = [&coverage, engine].map(|engine| Announced { engine, is_told });
        work(Pair { engines: [&left, &right], limits }, &coverage)
    };
    answer.finding = match task {
        Task::Case(case) => with_pair(&mut |pair, _| pair.examine_case(&case).err()),
        Task::File(text, plan) => {
            with_pair(&mut |pair, _| pair.replay(&read(&text, &limits).0, &text, plan).err())
        }
        Task::Generated { seed, dialect, plan, mut indices } => indices.find_map(|index| {
            let generated = generate::from_seed(seed, index, dialect);
            let case = Case { plan, ..Case::of(&generated) };
            with_pair(&mut |pair, coverage| match pair.examine_case(&case) {
                Ok(examined) => {
                    let rules = coverage.rules();
                    answer
                        .observations
                        .push(Observation::of(&generated, &examined, &rules, &limits));
                    None
                }
                Err(finding) => Some(finding),
            })
        }),
    };
    answer
}

/// An engine whose calls the parent is told of, so that it knows which one never returned.
struct Announced<'a> {
    engine: &'a dyn Engine,
    is_told: bool,
}

impl Announced<'_> {
    fn call<T>(
        &self,
        activity: &str,
        flavour: Option<Flavour>,
        matching: Matching,
        work: impl FnOnce() -> T,
    ) -> T {
        if !self.is_told {
            return work();
        }
        let what = format!("The {} engine was {activity}", self.engine.name());
        send(&Message::Call { what, flavour, matching });
        let result = work();
        send(&Message::Return);
        result
    }
}

impl Engine for Announced<'_> {
    fn name(&self) -> &'static str {
        self.engine.name()
    }

    fn check(
        &self,
        program: &scoped::Program,
        flavour: Flavour,
        limits: &Limits,
    ) -> Result<Typing, Limit> {
        self.call("typing the program", Some(flavour), Matching::default(), || {
            self.engine.check(program, flavour, limits)
        })
    }

    fn elaborate(
        &self,
        program: &scoped::Program,
        flavour: Flavour,
        limits: &Limits,
    ) -> Result<Elaboration, Limit> {
        self.call("elaborating the program", Some(flavour), Matching::default(), || {
            self.engine.elaborate(program, flavour, limits)
        })
    }

    fn check_core(
        &self,
        program: &system_f::Program,
        limits: &Limits,
    ) -> Result<Result<(), CoreError>, Limit> {
        self.call("checking System F", None, Matching::default(), || {
            self.engine.check_core(program, limits)
        })
    }

    fn force(
        &self,
        program: &system_f::Program,
        term: &Term,
        most: usize,
        limits: &Limits,
    ) -> Forced {
        self.call("evaluating System F", None, program.matching, || {
            self.engine.force(program, term, most, limits)
        })
    }
}
