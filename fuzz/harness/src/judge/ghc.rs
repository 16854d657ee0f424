//! GHC as a judge. One `ghc --interactive` loads module after module, so that its start-up is paid
//! once, modules may share a name, and one that is rejected hides no other.

use std::fs;
use std::io::{self, BufRead, BufReader, PipeReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Instant;

use tempfile::TempDir;

use super::{Answer, JudgeError, Session, TIMEOUT, read_listing};

/// The extensions that make Haskell 2010 our language.
const LANGUAGE: [&str; 10] = [
    "-XHaskell2010",
    "-XRankNTypes",
    "-XScopedTypeVariables",
    "-XTypeApplications",
    "-XNoMonomorphismRestriction",
    "-XLambdaCase",
    "-XPostfixOperators",
    "-XLiberalTypeSynonyms",
    "-XPartialTypeSignatures",
    "-XUnicodeSyntax",
];

/// Check only, whatever the user's settings; let `main` have any type; print types in full.
const FLAGS: [&str; 14] = [
    "--interactive",
    "-ignore-dot-ghci",
    "-package-env=-",
    "-fno-ghci-history",
    "-fno-code",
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

pub struct Ghci {
    child: Child,
    commands: ChildStdin,
    /// Standard output and standard error together.
    lines: Receiver<String>,
    folder: TempDir,
    loaded: usize,
}

impl Ghci {
    pub fn start() -> Result<Ghci, JudgeError> {
        let folder = TempDir::new()?;
        let (reader, writer) = io::pipe()?;
        let mut child = Command::new("ghc")
            .args(FLAGS)
            .args(LANGUAGE)
            .env("GHC_CHARENC", "UTF-8")
            .envs(["TMPDIR", "TMP"].map(|name| (name, folder.path())))
            .current_dir(folder.path())
            .stdin(Stdio::piped())
            .stdout(writer.try_clone()?)
            .stderr(writer)
            .spawn()
            .map_err(|cause| JudgeError::Start { program: "ghc".to_owned(), cause })?;
        let commands = child.stdin.take().expect("its input is piped");
        let mut ghci = Ghci { child, commands, lines: lines_of(reader)?, folder, loaded: 0 };
        ghci.ask(&format!(":set prompt \"\\n{PROMPT}\\n\""))?;
        Ok(ghci)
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
        if self.loaded == MODULES_PER_PROCESS {
            *self = Ghci::start()?;
        }
        self.loaded += 1;
        // A new name each time, or GHC might take the file to be unchanged.
        let file = format!("program{}.hs", self.loaded);
        fs::write(self.folder.path().join(&file), source)?;
        let output = self.ask(&format!(":load {file}"))?;
        read_answer(&output.replace(&file, "program.hs"))
    }
}

impl Drop for Ghci {
    fn drop(&mut self) {
        // It may have ended already, and then there is nothing to stop.
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

/// Reads what `:load` printed. A rejection must point into the program: a crash does not.
fn read_answer(output: &str) -> Result<Answer, JudgeError> {
    let from = |start: fn(&str) -> bool| output.lines().skip_while(move |line| !start(line));
    let errors = from(|line| line.starts_with("program.hs:"));
    let errors: Vec<_> = errors.take_while(|line| !line.starts_with("Failed, ")).collect();
    if output.lines().any(|line| line.starts_with("Ok, ")) {
        let listing = from(|line| line == "TYPE SIGNATURES").skip(1);
        read_listing(listing.map_while(|line| line.strip_prefix("  ")))
    } else if output.contains("panic! (the 'impossible' happened)") {
        Err(JudgeError::Crash(output.to_owned()))
    } else if errors.is_empty() {
        let what = "neither accepts the program nor finds an error in it".to_owned();
        Err(JudgeError::Failed { what, output: output.to_owned() })
    } else {
        Ok(Answer::Rejected(errors.join("\n")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_signatures_are_read_from_a_dump() {
        let output = "[1 of 1] Compiling M\nTYPE SIGNATURES\n  (<+>) :: Int\n  f ::\n    Int\n    -> Int\n\
            DATA CONSTRUCTORS\n  K :: T\nOk, one module loaded.\n";
        let expected =
            [("<+>", "Int"), ("f", "Int -> Int")].map(|(name, ty)| (name.into(), ty.into()));
        assert_eq!(read_answer(output).ok(), Some(Answer::Accepted(expected.into())));
    }

    #[test]
    fn a_crash_is_no_rejection() {
        let error = "program.hs:1:1: error: parse error";
        let failing = |cause| read_answer(&format!("{cause}\nFailed, no modules loaded."));
        assert_eq!(failing(error).ok(), Some(Answer::Rejected(error.into())));
        assert!(failing("<no location info>: error: out of memory").is_err());
        assert!(read_answer(&format!("{error}\nghc: panic! (the 'impossible' happened)")).is_err());
    }
}
