//! Judges from outside the project: GHC, or any command that prints as `mplc check` does.
//! `docs/judges.md` has the protocol.

mod campaign;
mod causes;
mod command;
mod comparison;
mod differences;
mod edits;
mod ghc;
mod listing;

use std::io;
use std::sync::Arc;
use std::time::Duration;

use mplc_spec::Flavour;
use mplc_syntax::Limits;
use tempfile::TempDir;

pub use campaign::{Campaign, Example, Report};
pub use comparison::{Comparison, Disagreement, Outcome};
pub use differences::Difference;
pub use ghc::Version as GhcVersion;
pub use listing::limit_of;

/// How long a judge may take over one program.
const TIMEOUT: Duration = Duration::from_secs(60);

/// A judge that rejects this is not working, and its other rejections mean nothing.
const TRIVIAL_PROGRAM: &str = "unit = ()\n";

#[derive(Clone)]
pub enum Judge {
    /// The `ghc` on the path.
    Ghc,
    /// A program with its first arguments, and the flavour that it implements.
    Command { program: String, arguments: Vec<String>, flavour: Flavour },
    /// A checker in this process.
    Function { check: Function, flavour: Flavour },
}

type Function = Arc<dyn Fn(&str) -> Answer + Send + Sync>;

/// What a judge says of a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// Each top-level name, without parentheses, and its type as printed.
    Accepted(Vec<(String, String)>),
    /// With its reasons.
    Rejected(String),
}

/// The judge gave no answer.
#[derive(Debug, thiserror::Error)]
pub enum JudgeError {
    #[error("cannot start `{program}`: {cause}")]
    Start { program: String, cause: io::Error },
    #[error("cannot exchange files or text with the judge: {0}")]
    Exchange(#[from] io::Error),
    #[error("the judge gave no answer in {} seconds", TIMEOUT.as_secs())]
    TimedOut,
    /// A fault of GHC's own on this one program, after which it goes on.
    #[error("ghc crashes{}", quoted(.0))]
    Crash(String),
    /// GHC lacks an extension, a flag or a module that this one program asks for.
    #[error("ghc cannot judge the program{}", quoted(.0))]
    Refusal(String),
    #[error("the judge {what}{}", quoted(.output))]
    Failed { what: String, output: String },
}

/// A running judge. It takes programs one at a time.
trait Session {
    fn check(&mut self, source: &str) -> Result<Answer, JudgeError>;

    fn as_ghc(&mut self) -> Option<&mut ghc::Ghci> {
        None
    }
}

impl Session for Function {
    fn check(&mut self, source: &str) -> Result<Answer, JudgeError> {
        Ok(self(source))
    }
}

impl Judge {
    pub fn name(&self) -> &str {
        match self {
            Judge::Ghc => "ghc",
            Judge::Command { .. } => "the judge",
            Judge::Function { .. } => "the candidate",
        }
    }

    pub fn flavour(&self) -> Flavour {
        match self {
            Judge::Ghc => Flavour::EAGER_SHALLOW,
            Judge::Command { flavour, .. } | Judge::Function { flavour, .. } => *flavour,
        }
    }

    fn start(&self, limits: Limits) -> Result<Box<dyn Session>, JudgeError> {
        let mut session: Box<dyn Session> = match self {
            // A function cannot fail to start, so it needs no trial.
            Judge::Function { check, .. } => return Ok(Box::new(Arc::clone(check))),
            Judge::Ghc => Box::new(ghc::Ghci::start(GhcVersion::on_path()?, limits)?),
            Judge::Command { program, arguments, .. } => {
                let (program, arguments) = (program.clone(), arguments.clone());
                Box::new(command::Checker { program, arguments, folder: TempDir::new()? })
            }
        };
        match session.check(TRIVIAL_PROGRAM)? {
            Answer::Accepted(_) => Ok(session),
            Answer::Rejected(output) => Err(JudgeError::Failed {
                what: format!("rejects even `{}`", TRIVIAL_PROGRAM.trim_end()),
                output,
            }),
        }
    }
}

/// The lines `name :: type` of a listing. An indented line continues the one before, and blank lines
/// and comments are skipped.
fn read_listing<'a>(
    lines: impl Iterator<Item = &'a str>,
) -> Result<Vec<(String, String)>, JudgeError> {
    let mut entries: Vec<String> = Vec::new();
    for line in lines.filter(|line| !line.trim().is_empty() && !line.starts_with("--")) {
        match entries.last_mut() {
            Some(entry) if line.starts_with([' ', '\t']) => *entry += &format!(" {}", line.trim()),
            _ => entries.push(line.trim().to_owned()),
        }
    }
    let split = |entry: String| match entry.split_once(" :: ") {
        Some((name, ty)) => Ok((name.trim().trim_matches(['(', ')']).into(), ty.trim().into())),
        None => {
            let what = "prints a line that is not `name :: type`".to_owned();
            Err(JudgeError::Failed { what, output: entry })
        }
    };
    entries.into_iter().map(split).collect()
}

/// The start of what a judge wrote, set off under a message.
fn quoted(output: &str) -> String {
    const MAX_LINES: usize = 12;
    const MAX_LINE_BYTES: usize = 300;
    let mut lines = output.lines().filter(|line| !line.trim().is_empty());
    let shown = lines.by_ref().take(MAX_LINES);
    let mut text: String = shown
        .map(|line| format!("\n    {}", &line[..line.floor_char_boundary(MAX_LINE_BYTES)]))
        .collect();
    text += if lines.next().is_some() { "\n    ..." } else { "" };
    text
}
