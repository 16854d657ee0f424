//! From a generated program to a small file that shows a finding.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

use mplc_spec::Flavour;
use mplc_spec::engine::Verdict;
use mplc_syntax::print::print_module;
use mplc_syntax::surface::Module;
use mplc_syntax::{Name, scoped};

use super::damage::Damages;
use super::typing::describe;
use super::{Agreement, Aspect, Finding, Pair, read};
use crate::generate::Generated;
use crate::shrink::shrink;
use crate::walk::owner;

pub const SOURCE_WIDTH: usize = 100;

/// A saved file says so in a comment when its rejection is the finding.
const WELL_TYPED: &str = "-- Well typed by construction under ";

/// A finding and the program that shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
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
        self.examine_module(&generated.module, generated.well_typed_in, Damages::One)
    }

    /// Compares the engines on a file, which may be a saved reproducer.
    pub fn replay(
        &self,
        program: &scoped::Program,
        source: &str,
    ) -> Result<[Agreement; 4], Finding> {
        let claim = |line: &str| {
            line.strip_prefix(WELL_TYPED)?.trim_end_matches('.').parse::<Flavour>().ok()
        };
        let was_damaged = source.contains(Aspect::CoreVerdict.words().1);
        let damages = if was_damaged { Damages::Many } else { Damages::One };
        let agreements = self.compare(program, source, damages)?;
        complete(&agreements, source.lines().find_map(claim), source).map(|()| agreements)
    }

    /// The smallest program found with the same kind of finding in the same flavour.
    pub fn minimise(&self, generated: &Generated, found: Reproducer) -> Reproducer {
        let Finding { flavour, aspect, .. } = found.finding;
        let well_typed_in = generated.well_typed_in.filter(|_| aspect == Aspect::Completeness);
        let damages = if aspect == Aspect::CoreVerdict { Damages::Many } else { Damages::One };
        let reproduce = |module: &Module| {
            self.examine_module(module, well_typed_in, damages)
                .err()
                .filter(|again| (again.finding.flavour, again.finding.aspect) == (flavour, aspect))
        };
        let still_fails = |module: &Module| reproduce(module).is_some();
        let module = match aspect {
            // Most edits make a program unreadable or ill typed in a way of their own.
            Aspect::Unreadable => return found,
            Aspect::Completeness => drop_bindings(generated.module.clone(), still_fails),
            _ => shrink(generated.module.clone(), still_fails),
        };
        reproduce(&module).unwrap_or(found)
    }

    fn examine_module(
        &self,
        module: &Module,
        well_typed_in: Option<Flavour>,
        damages: Damages,
    ) -> Result<Examined, Reproducer> {
        let source = print_module(module, SOURCE_WIDTH);
        let (program, errors) = read(&source, &self.limits);
        let compare = || {
            if let Some(error) = errors.first() {
                let evidence =
                    format!("{error}, at {}\n", super::typing::place(error.span, &source));
                return Err(Finding {
                    flavour: Flavour::default(),
                    aspect: Aspect::Unreadable,
                    evidence,
                });
            }
            let agreements = self.compare(&program, &source, damages)?;
            complete(&agreements, well_typed_in, &source).map(|()| agreements)
        };
        match compare() {
            Ok(agreements) => Ok(Examined { program, agreements }),
            Err(finding) => Err(Reproducer { finding, source }),
        }
    }
}

fn complete(
    agreements: &[Agreement; 4],
    well_typed_in: Option<Flavour>,
    source: &str,
) -> Result<(), Finding> {
    for (flavour, agreement) in Flavour::ALL.into_iter().zip(agreements) {
        let mut verdicts = agreement.typing.iter().flat_map(|typing| &typing.verdicts);
        if well_typed_in == Some(flavour)
            && let Some((var, verdict)) =
                verdicts.find(|(_, verdict)| matches!(verdict, Verdict::Rejected(_)))
        {
            return Err(Finding {
                flavour,
                aspect: Aspect::Completeness,
                evidence: describe(var.name, verdict, source),
            });
        }
    }
    Ok(())
}

/// Removes whole bindings that nothing needs, which keeps a well-typed program well typed.
fn drop_bindings(mut module: Module, still_fails: impl Fn(&Module) -> bool) -> Module {
    let mut names: Vec<Name> = module.declarations.iter().rev().filter_map(owner).collect();
    names.dedup();
    for name in names {
        let mut smaller = module.clone();
        smaller.declarations.retain(|decl| owner(decl) != Some(name));
        if still_fails(&smaller) {
            module = smaller;
        }
    }
    module
}

impl Reproducer {
    /// Writes a file that `mplc diff` replays. The comment comes last, so places stay as reported.
    pub fn save(&self, folder: &Path) -> io::Result<PathBuf> {
        let mut text = format!("{}\n\n-- {}\n", self.source.trim_end(), self.finding);
        if self.finding.aspect == Aspect::Completeness {
            text += &format!("{WELL_TYPED}{}.\n", self.finding.flavour);
        }
        let mut hasher = DefaultHasher::new();
        text.hash(&mut hasher);
        let path = folder.join(format!("finding-{:08x}.mplc", hasher.finish() as u32));
        fs::create_dir_all(folder)?;
        fs::write(&path, text)?;
        Ok(path)
    }
}

impl fmt::Display for Reproducer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.finding.report(&self.source))
    }
}
