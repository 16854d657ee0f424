//! `mplc repl`.

mod action;
mod completion;
mod reader;
mod session;

use std::io::Write;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use mplc_syntax::Limits;

use super::console::Console;
use super::failure::{Failure, Status};
use super::options::{EngineOption, FlavourOption};
use action::{Action, Reply};
use reader::Reader;
use session::Session;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  mplc repl examples/2-my-pair.mplc\n  echo ':compare id' | mplc repl"
)]
pub struct Arguments {
    /// A source file to load first
    file: Option<PathBuf>,
    #[command(flatten)]
    flavour: FlavourOption,
    #[command(flatten)]
    engine: EngineOption,
}

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub fn execute(
    arguments: Arguments,
    console: &mut Console,
    limits: &Limits,
) -> Result<Status, Failure> {
    let mut session =
        Session::new(arguments.flavour.flavour, arguments.engine.engine, console.settings, *limits);
    let mut reader = Reader::new(*limits)?;
    if reader.is_interactive() {
        ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed))
            .map_err(|cause| Failure::Usage(format!("cannot catch Ctrl-C: {cause}")))?;
        writeln!(console, "mplc {}. Type :help for the commands.", env!("CARGO_PKG_VERSION"))?;
    }
    if let Some(file) = arguments.file {
        perform(Action::Load(file), &mut session, console)?;
    }
    loop {
        console.flush()?;
        let Some(input) = reader.read(&session)? else { return Ok(Status::Done) };
        match Action::parse(&input) {
            Ok(Action::Quit) => return Ok(Status::Done),
            Ok(action) => perform(action, &mut session, console)?,
            Err(message) => console.error(message),
        }
    }
}

/// Works on a copy of the session, on a thread of its own, so that an interruption changes nothing.
/// An abandoned thread stops by itself at a limit.
fn perform(action: Action, session: &mut Session, console: &mut Console) -> Result<(), Failure> {
    let (mut copy, width) = (session.clone(), console.width());
    let (sender, receiver) = mpsc::channel::<(Reply, Session)>();
    INTERRUPTED.store(false, Ordering::Relaxed);
    thread::Builder::new()
        .stack_size(session.limits.stack_size())
        .spawn(move || drop(sender.send((action.perform(&mut copy, width), copy))))
        .map_err(|cause| Failure::Usage(format!("cannot start a thread: {cause}")))?;
    loop {
        match receiver.recv_timeout(Duration::from_millis(20)) {
            Ok((Reply { text, failure }, changed)) => {
                *session = changed;
                console.styled(&text)?;
                failure.map(|failure| failure.report(console, &session.limits));
            }
            Err(RecvTimeoutError::Timeout) if !INTERRUPTED.load(Ordering::Relaxed) => continue,
            Err(RecvTimeoutError::Timeout) => console.aside("\ninterrupted\n"),
            Err(RecvTimeoutError::Disconnected) => {
                console.error("internal failure; the session is unchanged")
            }
        }
        return Ok(());
    }
}
