//! One file under the four flavours.

mod table;

use std::fmt;

use mplc_spec::Flavour;
use mplc_spec::engine::{Typing, Verdict as Judged};
use mplc_syntax::system_f::{same_program, same_type};
use mplc_syntax::{Limit, Limits, Name, Spanned, Type};

use crate::diagnostics;
use crate::engine::Engine;
use crate::error::Error;
use crate::listing::Listing;
use crate::unit::{Core, Outcome, Unit};

/// What each flavour makes of each binding, and of running `main`. It prints as `mplc compare` does.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub(crate) rows: Vec<(Name, Groups<Verdict>)>,
    /// The binding that is run: `main`, except in the REPL.
    entry: Name,
    /// Absent if there is no such binding.
    pub(crate) main: Option<Groups<Run>>,
    /// The first limit that left a type cut short or a run unfinished.
    pub(crate) limit: Option<Limit>,
}

/// What one flavour makes of one binding.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Its type, in source syntax.
    Accepted(String),
    /// Its first error, in a line.
    Rejected(String),
    /// It has a syntax or scope error, or needs a binding that has no type.
    Unjudged,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Run {
    Finished(Outcome),
    Rejected,
    Stopped(Limit),
}

/// The four flavours, with those that agree together.
#[derive(Clone, Debug)]
pub(crate) struct Groups<T>(pub Vec<(Vec<Flavour>, T)>);

impl<T> Groups<T> {
    fn new(items: impl IntoIterator<Item = T>, agree: impl Fn(&T, &T) -> bool) -> Groups<T> {
        let mut groups: Vec<(Vec<Flavour>, T)> = Vec::new();
        for (flavour, item) in Flavour::ALL.into_iter().zip(items) {
            match groups.iter_mut().find(|(_, other)| agree(other, &item)) {
                Some((flavours, _)) => flavours.push(flavour),
                None => groups.push((vec![flavour], item)),
            }
        }
        Groups(groups)
    }

    fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Groups<U> {
        Groups(self.0.into_iter().map(|(flavours, item)| (flavours, convert(item))).collect())
    }

    pub fn get(&self, flavour: Flavour) -> Option<&T> {
        self.0.iter().find(|(flavours, _)| flavours.contains(&flavour)).map(|(_, item)| item)
    }
}

enum Cell<'a> {
    Typed(&'a Type),
    Untyped(Verdict),
}

impl Comparison {
    /// `entry` names the binding to run.
    pub(crate) fn of(unit: &Unit, engine: Engine, entry: &str) -> Result<Comparison, Error> {
        let typings: Vec<Typing> = Flavour::ALL
            .iter()
            .map(|&flavour| unit.check(engine, flavour))
            .collect::<Result<_, _>>()?;
        let columns: Vec<Vec<(Spanned<Name>, &Judged)>> =
            typings.iter().map(|typing| unit.bindings(typing).collect()).collect();
        let mut listing = Listing::new(&unit.program.data, &unit.limits);
        let mut rows = Vec::new();
        for (index, (name, _)) in columns[0].iter().enumerate() {
            let cells = columns
                .iter()
                .zip(Flavour::ALL)
                .map(|(column, flavour)| cell(unit, column[index].1, flavour));
            let groups = Groups::new(cells, |left, right| same_cell(left, right, &unit.limits))
                .map(|cell| match cell {
                    Cell::Typed(ty) => Verdict::Accepted(listing.print(ty).text.clone()),
                    Cell::Untyped(verdict) => verdict,
                });
            rows.push((name.node, groups));
        }
        let main =
            unit.top_level(entry).map(|_| runs(unit, &typings, engine, entry)).transpose()?;
        let stopped = main.iter().flat_map(|groups| &groups.0).find_map(|(_, run)| match run {
            Run::Stopped(limit) => Some(*limit),
            Run::Finished(_) | Run::Rejected => None,
        });
        Ok(Comparison {
            rows,
            entry: Name::new(entry),
            main,
            limit: listing.finish().err().or(stopped),
        })
    }

    /// The top-level bindings, in source order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().map(|(name, _)| name.as_str())
    }

    /// `None` if there is no such binding.
    pub fn verdict(&self, name: &str, flavour: Flavour) -> Option<&Verdict> {
        self.rows.iter().find(|(other, _)| other.as_str() == name)?.1.get(flavour)
    }

    /// The outcome of `main`, if there is one, the flavour accepts the program and the run ends.
    pub fn outcome(&self, flavour: Flavour) -> Option<&Outcome> {
        match self.main.as_ref()?.get(flavour)? {
            Run::Finished(outcome) => Some(outcome),
            Run::Rejected | Run::Stopped(_) => None,
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", anstream::adapter::strip_str(self.table(usize::MAX).trim_end()))
    }
}

fn cell<'a>(unit: &Unit, judged: &'a Judged, flavour: Flavour) -> Cell<'a> {
    match judged {
        Judged::Accepted(ty) => Cell::Typed(ty),
        Judged::Blocked => Cell::Untyped(Verdict::Unjudged),
        Judged::Rejected(error) => {
            let (code, message) = diagnostics::headline(error, flavour);
            let position = unit.source.position(error.span.start);
            Cell::Untyped(Verdict::Rejected(format!("at {position}, {message} [{code}]")))
        }
    }
}

fn same_cell(left: &Cell, right: &Cell, limits: &Limits) -> bool {
    match (left, right) {
        (Cell::Typed(left), Cell::Typed(right)) => same_type(left, right, limits) == Ok(true),
        (Cell::Untyped(left), Cell::Untyped(right)) => left == right,
        _ => false,
    }
}

fn runs(
    unit: &Unit,
    typings: &[Typing],
    engine: Engine,
    entry: &str,
) -> Result<Groups<Run>, Error> {
    let stop_at_limit = |result| match result {
        Err(Error::Limit(limit)) => Ok(Run::Stopped(unit.limits.cause(limit))),
        other => other,
    };
    // Flavours often give one term, and a run to the step limit takes seconds.
    let mut done: Vec<(Core, Run)> = Vec::new();
    let mut run = |flavour: Flavour| -> Result<Run, Error> {
        let core = unit.elaborate(engine, flavour)?;
        let is_same =
            |other: &Core| same_program(&other.program, &core.program, &unit.limits) == Ok(true);
        if let Some((_, run)) = done.iter().find(|(other, _)| is_same(other)) {
            return Ok(run.clone());
        }
        let run = stop_at_limit(core.run(engine, entry).map(Run::Finished))?;
        done.push((core, run.clone()));
        Ok(run)
    };
    let runs = Flavour::ALL.into_iter().zip(typings).map(|(flavour, typing)| {
        if unit.is_accepted(typing) { stop_at_limit(run(flavour)) } else { Ok(Run::Rejected) }
    });
    Ok(Groups::new(runs.collect::<Result<Vec<Run>, Error>>()?, Run::eq))
}
