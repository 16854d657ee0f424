//! A child process that runs the engines, so that whatever they do, this process lives to report it.

use std::collections::VecDeque;
use std::env;
use std::io::{self, BufRead, BufReader, PipeReader, Write};
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};

use mplc_spec::Flavour;
use mplc_syntax::{Limits, Matching};

use super::protocol::{Answer, Message, Request, Task, WORKER_VARIABLE};
use crate::differential::{Aspect, Finding, Part, Plan, fuzzing_limits};
use crate::watchdog::Allowance;

/// How much of what an engine printed in its last call is kept for a report.
const LINES_KEPT: usize = 10;

/// How to start workers, and what to allow them.
#[derive(Clone, Debug)]
pub struct Workers {
    /// With these, this executable must come to [`serve_if_worker`](super::serve_if_worker).
    pub arguments: Vec<String>,
    pub limits: Limits,
    /// For one program.
    pub allowance: Allowance,
}

impl Workers {
    /// The allowance grows with limits that are above those for fuzzing.
    pub fn new(arguments: &[&str], limits: Limits) -> Workers {
        let usual = fuzzing_limits();
        let factor = (limits.nesting / usual.nesting)
            .max(limits.type_size / usual.type_size)
            .max((limits.steps / usual.steps).try_into().unwrap_or(usize::MAX));
        Workers {
            arguments: arguments.iter().map(|&it| it.to_owned()).collect(),
            limits,
            allowance: Allowance::PROGRAM.times(factor.max(1)),
        }
    }

    /// The finding, if an engine gives no answer on a file.
    pub fn runaway_on(&self, text: &str, mut plan: Plan) -> io::Result<Option<Finding>> {
        // The allowance is meant for the work that a generated program gets.
        (plan.parts, plan.prefix) = (plan.parts.without(Part::Derivations), Plan::GENERATED.prefix);
        let answer =
            self.worker().ask(Task::File(text.to_owned(), plan), self.allowance.for_text(text))?;
        Ok(answer.finding.filter(|finding| finding.aspect.is_runaway()))
    }

    pub(super) fn worker(&self) -> Worker<'_> {
        Worker { workers: self, process: None }
    }
}

/// Its process is started when it is needed, and again after it has died.
pub(super) struct Worker<'a> {
    workers: &'a Workers,
    process: Option<Process>,
}

impl Worker<'_> {
    /// The death of the process is a finding. An error means that none could be started.
    pub fn ask(&mut self, task: Task, allowance: Allowance) -> io::Result<Answer> {
        let mut process = self.process.take().map_or_else(|| Process::start(self.workers), Ok)?;
        process.send(&Request { task, limits: self.workers.limits, allowance })?;

        let (mut flavour, mut matching, mut call) = (Flavour::default(), Matching::default(), None);
        let mut printed = VecDeque::<String>::new();
        let aspect = loop {
            let Some(line) = process.read_line()? else {
                let status = process.child.wait()?;
                let output = Vec::from(printed.clone()).concat();
                if status.success() && call.is_none() {
                    return Err(io::Error::other(format!("it ended early. {}", output.trim_end())));
                }
                let aspect = cause_of_death(status, &output);
                if aspect == Aspect::Crash {
                    printed.push_back(format!("{status}\n"));
                } else {
                    printed.clear();
                }
                break aspect;
            };
            match serde_json::from_str(&line) {
                Ok(Message::Call { what, flavour: named, matching: order }) => {
                    (flavour, matching, call) = (named.unwrap_or(flavour), order, Some(what));
                    printed.clear();
                }
                Ok(Message::Return) => call = None,
                Ok(Message::GaveUp(runaway)) => break runaway.into(),
                Ok(Message::Done(mut answer)) => {
                    // The panic's own message has its place.
                    if let Some(Finding { aspect: Aspect::Panic, evidence, .. }) =
                        &mut answer.finding
                        && !printed.is_empty()
                    {
                        *evidence = Vec::from(printed).concat();
                    }
                    self.process = Some(process);
                    return Ok(answer);
                }
                Err(_) if line.trim().is_empty() => {}
                Err(_) => {
                    if printed.len() == LINES_KEPT {
                        printed.pop_front();
                    }
                    printed.push_back(line);
                }
            }
        };
        let call = call.as_deref().unwrap_or("The program was being read, or the results compared");
        let evidence = format!("{call}.\n{}", Vec::from(printed).concat());
        Ok(Answer {
            observations: Vec::new(),
            finding: Some(Finding { flavour, matching, aspect, evidence }),
        })
    }
}

fn cause_of_death(status: ExitStatus, output: &str) -> Aspect {
    const KILLED: Option<i32> = Some(9);
    const SEGMENTATION_FAULT: Option<i32> = Some(11);
    #[cfg(unix)]
    let signal = std::os::unix::process::ExitStatusExt::signal(&status);
    #[cfg(not(unix))]
    let signal = status.code().and(None);
    // Safe code faults only at the end of its stack, and it is for memory that a system kills.
    if signal == SEGMENTATION_FAULT || output.contains("overflowed its stack") {
        Aspect::Stack
    } else if signal == KILLED || output.contains("memory allocation of") {
        Aspect::Memory
    } else {
        Aspect::Crash
    }
}

struct Process {
    child: Child,
    /// Its standard output and error together.
    output: BufReader<PipeReader>,
}

impl Process {
    fn start(workers: &Workers) -> io::Result<Process> {
        // On Linux this is the running executable even after a rebuild has replaced its file.
        let running = PathBuf::from("/proc/self/exe");
        let (reader, writer) = io::pipe()?;
        let child = Command::new(if running.exists() { running } else { env::current_exe()? })
            .args(&workers.arguments)
            .env(WORKER_VARIABLE, "1")
            .env("RUST_BACKTRACE", "0")
            .stdin(Stdio::piped())
            .stdout(writer.try_clone()?)
            .stderr(writer)
            .spawn()?;
        Ok(Process { child, output: BufReader::new(reader) })
    }

    fn send(&mut self, request: &Request) -> io::Result<()> {
        let line = serde_json::to_string(request)? + "\n";
        self.child.stdin.as_mut().expect("it is a pipe").write_all(line.as_bytes())
    }

    /// `None` once the process has ended.
    fn read_line(&mut self) -> io::Result<Option<String>> {
        let mut line = Vec::new();
        let length = self.output.read_until(b'\n', &mut line)?;
        Ok((length > 0).then(|| String::from_utf8_lossy(&line).into_owned()))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
