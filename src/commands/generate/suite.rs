//! A test suite for another implementation. `docs/suites.md` has its format.

use std::collections::HashSet;
use std::path::Path;
use std::{fs, io};

use mplc_harness::differential::read;
use mplc_harness::generate::{self, Dialect};
use mplc_spec::Flavour;
use mplc_spec::engine::{Typing, Verdict};
use mplc_syntax::scoped::Program;
use mplc_syntax::system_f::same_type;
use mplc_syntax::{Limit, Limits, Type, Var};

use crate::commands::failure::Failure;
use crate::engine::Engine;
use crate::error::Error;
use crate::json::generate::{Binding, Expectation, Index, Summary, Test};
use crate::listing::Listing;

const INDEX_FILE: &str = "index.json";

/// When so many programs in a row reach a limit, the limits are too low for a suite.
const MOST_LEFT_OUT: usize = 100;

/// Writes nothing until it has the whole suite.
pub fn write(
    seed: u64,
    dialect: Dialect,
    count: usize,
    folder: &Path,
    limits: &Limits,
) -> Result<Summary, Failure> {
    let unwritable =
        |cause: io::Error| Failure::Usage(format!("cannot write in {}: {cause}", folder.display()));
    match fs::read_dir(folder).map(|mut entries| entries.next().is_some()) {
        Ok(true) => {
            let message =
                format!("{} is not empty; a suite needs a folder of its own", folder.display());
            return Err(Failure::Usage(message));
        }
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => return Err(unwritable(cause)),
        _ => {}
    }
    let (programs, left_out) = collect(seed, dialect, count, limits)?;
    let count_of = |holds: fn(&Test) -> bool| programs.iter().filter(|test| holds(test)).count();
    let summary = Summary {
        index: folder.join(INDEX_FILE).display().to_string(),
        programs: count,
        accepted_by_some: count_of(|test| {
            test.flavours.values().any(|it| *it != Expectation::Rejected)
        }),
        flavours_differ: count_of(|test| test.flavours.values().collect::<HashSet<_>>().len() > 1),
        left_out,
    };
    let language = match dialect {
        Dialect::Bare => "bare",
        Dialect::Kernel => "kernel",
        _ => "full",
    };
    save(&Index { version: 1, language, seed: seed.to_string(), programs }, folder)
        .map_err(unwritable)?;
    Ok(summary)
}

/// The seed's first distinct programs that reach no limit, and how many did reach one.
fn collect(
    seed: u64,
    dialect: Dialect,
    count: usize,
    limits: &Limits,
) -> Result<(Vec<Test>, usize), Failure> {
    let digits = count.to_string().len().max(4);
    let (mut tests, mut seen) = (Vec::new(), HashSet::new());
    let (mut left_out, mut in_a_row) = (0, 0);
    for index in 0.. {
        if tests.len() == count {
            break;
        }
        let source = dialect.print(&generate::from_seed(seed, index, dialect).module);
        match expectations(&source, limits) {
            Ok(_) if !seen.insert(source.clone()) => {}
            Ok(flavours) => {
                let file = format!("{:0digits$}.mplc", tests.len() + 1);
                tests.push(Test { file, index, flavours: flavours.into_iter().collect(), source });
                in_a_row = 0;
            }
            Err(Stop::Limit(limit)) if in_a_row == MOST_LEFT_OUT => return Err(limit.into()),
            Err(Stop::Limit(_)) => (left_out, in_a_row) = (left_out + 1, in_a_row + 1),
            Err(Stop::Fault(what)) => {
                return Err(
                    Error::Internal(format!("on program {index} of seed {seed}, {what}")).into()
                );
            }
        }
    }
    Ok((tests, left_out))
}

/// Why a program has no expectations.
enum Stop {
    Limit(Limit),
    Fault(String),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Stop {
        Stop::Limit(limit)
    }
}

fn expectations(source: &str, limits: &Limits) -> Result<Vec<(&'static str, Expectation)>, Stop> {
    let (program, errors) = read(source, limits);
    if let Some(error) = errors.first() {
        let limit = errors.iter().find_map(mplc_harness::judge::limit_of);
        return Err(limit.map_or_else(|| Stop::Fault(error.to_string()), Stop::Limit));
    }
    let in_flavour =
        |flavour: Flavour| Ok((flavour.name(), expectation(&program, flavour, limits)?));
    Flavour::ALL.into_iter().map(in_flavour).collect()
}

fn expectation(program: &Program, flavour: Flavour, limits: &Limits) -> Result<Expectation, Stop> {
    let check = |engine: Engine| engine.implementation().check(program, flavour, limits);
    let (reference, optimized) = (check(Engine::Reference)?, check(Engine::Optimized)?);
    let disagreement = || Stop::Fault(format!("the engines disagree under {flavour}"));
    if reference.is_accepted() != optimized.is_accepted() {
        return Err(disagreement());
    } else if !optimized.is_accepted() {
        return Ok(Expectation::Rejected);
    }
    let mut listing = Listing::new(&program.data, limits);
    let mut types = Vec::new();
    for var in program.top_level.iter().map(|binder| binder.node) {
        match (var.name, type_of(var, &reference), type_of(var, &optimized)) {
            (Some(name), Some(expected), Some(ty)) if same_type(expected, ty, limits)? => {
                types.push(Binding { name: name.as_str(), r#type: listing.print(ty).text.clone() });
            }
            _ => return Err(disagreement()),
        }
    }
    listing.finish()?;
    Ok(Expectation::Accepted { types })
}

fn type_of(var: Var, typing: &Typing) -> Option<&Type> {
    typing.verdicts.iter().find_map(|(it, verdict)| match verdict {
        Verdict::Accepted(ty) if *it == var => Some(ty),
        _ => None,
    })
}

/// The index comes last, so a folder that has one is complete.
fn save(index: &Index, folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    for test in &index.programs {
        fs::write(folder.join(&test.file), &test.source)?;
    }
    fs::write(folder.join(INDEX_FILE), serde_json::to_string_pretty(index)? + "\n")
}
