//! GHC as a judge. One `ghc --interactive` loads module after module, so that its start-up is paid
//! once, modules may share a name, and one that is rejected hides no other.

mod output;
mod prelude;
mod source;
mod version;

use std::fs;
use std::io::{self, BufRead, BufReader, PipeReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Instant;

use mplc_syntax::error::FrontErrorKind;
use mplc_syntax::{Limits, parse, resolve};
use tempfile::TempDir;

use super::{Answer, JudgeError, Session, TIMEOUT};
pub use output::errors;
pub use source::preamble;
pub use version::Version;

/// Check only, whatever the user's settings; let `main` have any type; print types in full.
const FLAGS: [&str; 17] = [
    "--interactive",
    "-ignore-dot-ghci",
    "-package-env=-",
    "-fno-ghci-history",
    "-fno-code",
    // So that the prelude is checked once.
    "-fwrite-interface",
    "-i",
    // For the prompt, which cannot import a prelude that is not yet loaded. Modules get it back.
    "-XNoImplicitPrelude",
    "-w",
    "-main-is",
    "NoSuchModule",
    "-ddump-types",
    "-fprint-explicit-foralls",
    "-dppr-cols=1000000",
    "-fdiagnostics-color=never",
    "-fno-diagnostics-show-caret",
    "-fno-show-valid-hole-fits",
];

/// The line that GHCi prints when it is ready for a command.
const PROMPT: &str = "<<ready>>";

/// GHCi keeps something of every module, so it is replaced after this many.
const MODULES_PER_PROCESS: usize = 1000;

const PRELUDE_FILE: &str = "Prelude.hs";

/// Ways to bring GHC nearer to our rules, which tell whether a known difference is a cause.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Relaxations {
    /// Each variable of a `forall` has the kind `*`.
    pub kinds: bool,
    pub impredicativity: bool,
}

pub struct Ghci {
    pub version: Version,
    limits: Limits,
    child: Child,
    commands: ChildStdin,
    /// Standard output and standard error together.
    lines: Receiver<String>,
    folder: TempDir,
    loaded: usize,
}

impl Ghci {
    pub fn start(version: Version, limits: Limits) -> Result<Ghci, JudgeError> {
        let folder = TempDir::new()?;
        fs::write(folder.path().join(PRELUDE_FILE), prelude::text())?;
        let (reader, writer) = io::pipe()?;
        let mut child = Command::new("ghc")
            .args(version.language_flags())
            .args(FLAGS)
            .env("GHC_CHARENC", "UTF-8")
            .envs(["TMPDIR", "TMP"].map(|name| (name, folder.path())))
            .current_dir(folder.path())
            .stdin(Stdio::piped())
            .stdout(writer.try_clone()?)
            .stderr(writer)
            .spawn()
            .map_err(|cause| JudgeError::Start { program: "ghc".to_owned(), cause })?;
        let commands = child.stdin.take().expect("its input is piped");
        let lines = lines_of(reader)?;
        let mut ghci = Ghci { version, limits, child, commands, lines, folder, loaded: 0 };
        ghci.ask(&format!(":set prompt \"\\n{PROMPT}\\n\""))?;
        ghci.ask(":set -XImplicitPrelude")?;
        ghci.ask(":seti -XNoImplicitPrelude")?;
        Ok(ghci)
    }

    pub fn load(&mut self, source: &str, relaxations: Relaxations) -> Result<Answer, JudgeError> {
        if self.loaded == MODULES_PER_PROCESS {
            *self = Ghci::start(self.version, self.limits)?;
        }
        self.loaded += 1;
        let (module, mut errors) = parse::parse_module(source, &self.limits);
        let name = module.header.as_ref().map_or("Main", |header| header.name.node.as_str());
        let adapted = source::adapt(source, &module, relaxations.kinds);
        errors.extend(resolve::resolve(module, &self.limits).1);
        // What goes beyond our language may well need more than our prelude.
        let is_beyond = name == "Prelude"
            || errors.iter().any(|error| matches!(error.kind, FrontErrorKind::Unsupported(_)));
        let (text, prelude) = if is_beyond { (source, "") } else { (&*adapted, PRELUDE_FILE) };
        let pragmas = [
            if relaxations.kinds { "{-# LANGUAGE KindSignatures #-}\n" } else { "" },
            if relaxations.impredicativity { "{-# LANGUAGE ImpredicativeTypes #-}\n" } else { "" },
        ];
        // A new name each time, or GHC might take the file to be unchanged.
        let file = format!("program{}.hs", self.loaded);
        fs::write(self.folder.path().join(&file), pragmas.concat() + text)?;
        let output = self.ask(&format!(":load {file} {prelude}"))?;
        output::read_answer(&output.replace(&file, output::FILE), name)
    }

    /// What it prints before its next prompt.
    fn ask(&mut self, command: &str) -> Result<String, JudgeError> {
        // If it has ended, what it printed says more than the broken pipe does.
        let _ = self.commands.write_all(format!("{command}\n").as_bytes());
        let deadline = Instant::now() + TIMEOUT;
        let mut output = String::new();
        loop {
            match self.lines.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(line) if line.trim_end() == PROMPT => return Ok(output),
                Ok(line) => output.extend([line.trim_end(), "\n"]),
                Err(RecvTimeoutError::Timeout) => return Err(JudgeError::TimedOut),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(JudgeError::Failed { what: "ends too soon".to_owned(), output });
                }
            }
        }
    }
}

/// A thread does the reading, so that the wait for a line can time out.
fn lines_of(reader: PipeReader) -> io::Result<Receiver<String>> {
    let (sender, receiver) = mpsc::sync_channel(1024);
    thread::Builder::new().spawn(move || {
        let mut lines = BufReader::new(reader).split(b'\n').map_while(Result::ok);
        lines.try_for_each(|line| sender.send(String::from_utf8_lossy(&line).into_owned()))
    })?;
    Ok(receiver)
}

impl Session for Ghci {
    fn check(&mut self, source: &str) -> Result<Answer, JudgeError> {
        self.load(source, Relaxations::default())
    }

    fn as_ghc(&mut self) -> Option<&mut Ghci> {
        Some(self)
    }
}

impl Drop for Ghci {
    fn drop(&mut self) {
        // It may have ended already, and then there is nothing to stop.
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
