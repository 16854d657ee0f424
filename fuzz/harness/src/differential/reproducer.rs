//! Comparing on a program's text, and the file that shows a finding.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

use mplc_spec::Flavour;
use mplc_spec::engine::Verdict;
use mplc_syntax::print::print_module;
use mplc_syntax::{Matching, scoped};
use serde::{Deserialize, Serialize};

use super::typing::{describe, place};
use super::{Agreement, Aspect, Finding, Pair, Part, Plan, by_name, read};
use crate::generate::Generated;

pub const SOURCE_WIDTH: usize = 100;

/// A saved file says so in a comment when its rejection is the finding.
const WELL_TYPED: &str = "-- Well typed by construction under ";

/// A program to compare the engines on.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Case {
    pub source: String,
    /// A flavour that must accept it.
    #[serde(with = "by_name::optional")]
    pub well_typed_in: Option<Flavour>,
    pub plan: Plan,
}

impl Case {
    pub fn of(generated: &Generated) -> Case {
        let source = print_module(&generated.module, SOURCE_WIDTH);
        Case { source, well_typed_in: generated.well_typed_in, plan: Plan::GENERATED }
    }
}

/// A finding and the program that shows it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reproducer {
    pub finding: Finding,
    pub source: String,
}

/// A generated program on which the engines agree.
pub struct Examined {
    pub program: scoped::Program,
    pub agreements: [Agreement; 4],
}

impl Pair<'_> {
    /// Prints the program, reads it back, and compares the engines on it. It is not shrunk.
    pub fn examine(&self, generated: &Generated) -> Result<Examined, Reproducer> {
        let case = Case::of(generated);
        self.examine_case(&case).map_err(|finding| Reproducer::new(finding, &case.source))
    }

    /// Compares the engines on a file, which may be a saved reproducer.
    pub fn replay(
        &self,
        program: &scoped::Program,
        source: &str,
        plan: Plan,
    ) -> Result<[Agreement; 4], Finding> {
        let claim = |line: &str| {
            line.strip_prefix(WELL_TYPED)?.trim_end_matches('.').parse::<Flavour>().ok()
        };
        let agreements = self.compare(program, source, plan)?;
        complete(&agreements, source.lines().find_map(claim), source, plan).map(|()| agreements)
    }

    pub fn examine_case(&self, case: &Case) -> Result<Examined, Finding> {
        let Case { source, well_typed_in, plan } = case;
        let (program, errors) = read(source, &self.limits);
        if let Some(error) = errors.first() {
            let evidence = format!("{error}, at {}\n", place(error.span, source));
            return Err(Finding::new(Flavour::default(), Aspect::Unreadable, evidence));
        }
        let agreements = self.compare(&program, source, *plan)?;
        complete(&agreements, *well_typed_in, source, *plan)?;
        Ok(Examined { program, agreements })
    }
}

fn complete(
    agreements: &[Agreement; 4],
    well_typed_in: Option<Flavour>,
    source: &str,
    plan: Plan,
) -> Result<(), Finding> {
    let well_typed_in = well_typed_in.filter(|_| plan.parts.contains(Part::Typing));
    for (flavour, agreement) in Flavour::ALL.into_iter().zip(agreements) {
        let verdicts = agreement.typing.iter().flat_map(|typing| &typing.verdicts);
        let mut rejected = verdicts.filter(|(_, it)| matches!(it, Verdict::Rejected(_))).peekable();
        if well_typed_in == Some(flavour) && rejected.peek().is_some() {
            let evidence =
                rejected.map(|(var, verdict)| describe(var.name, verdict, source)).collect();
            return Err(Finding::new(flavour, Aspect::Completeness, evidence));
        }
    }
    Ok(())
}

/// The text of a program that is to run in this order.
pub fn with_pragma(source: &str, matching: Matching) -> String {
    if Matching::recorded_in(source).unwrap_or_default() == matching {
        return source.to_owned();
    }
    format!("{}\n{source}", matching.pragma())
}

impl Reproducer {
    /// The source gains a pragma if the finding needs one.
    pub fn new(finding: Finding, source: &str) -> Reproducer {
        Reproducer { source: with_pragma(source, finding.matching), finding }
    }

    /// Writes a file that `mplc diff` replays.
    pub fn save(&self, folder: &Path) -> io::Result<PathBuf> {
        save_finding(&self.file_text(), folder)
    }

    /// The comment comes last, so places stay as reported.
    pub(crate) fn file_text(&self) -> String {
        let mut text = format!("{}\n\n-- {}\n", self.source.trim_end(), self.finding);
        if self.finding.aspect == Aspect::Completeness {
            text += &format!("{WELL_TYPED}{}.\n", self.finding.flavour);
        }
        text
    }
}

/// Writes a file that is named after its text.
pub fn save_finding(text: &str, folder: &Path) -> io::Result<PathBuf> {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    let path = folder.join(format!("finding-{:08x}.mplc", hasher.finish() as u32));
    fs::create_dir_all(folder)?;
    fs::write(&path, text)?;
    Ok(path)
}

impl fmt::Display for Reproducer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.finding.report(&self.source))
    }
}
