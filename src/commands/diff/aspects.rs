//! The report by aspect on a file that was not compared in full.

use std::collections::{HashMap, HashSet};
use std::fmt::Write;
use std::mem::discriminant;

use mplc_harness::differential::{
    Agreement, Extent, Gap, MOST_OTHERS_FORCED, Part, Parts, Reached,
};
use mplc_spec::Flavour;
use mplc_syntax::{Limits, Name, Var};

use crate::json::diff::{self as json, AspectStatus};
use crate::unit::prefix_form;

/// A longer list of bindings ends with a count.
const MOST_NAMES: usize = 5;

pub struct Aspects {
    parts: Parts,
    /// Each with the flavours that have it.
    gaps: Vec<(Gap, Vec<Flavour>)>,
    /// The flavours that are known to reject the program, and so have no terms.
    rejecting: usize,
    /// The bindings whose outcomes agree to the end.
    whole: Vec<Var>,
}

impl Aspects {
    /// `None` if everything was compared in full.
    pub fn of(agreements: &[Agreement; 4], parts: Parts) -> Option<Aspects> {
        let gaps = merge(agreements);
        if gaps.is_empty() && parts.iter().eq(Part::ALL) {
            return None;
        }
        let is_rejecting = |it: &&Agreement| it.typing.is_some() && !it.is_accepted();
        let partial: HashSet<Var> = gaps.iter().filter_map(|(gap, _)| gap.binding).collect();
        let forced = agreements.iter().find(|it| !it.orders.is_empty());
        let verdicts = forced.iter().flat_map(|it| &it.typing).flat_map(|it| &it.verdicts);
        let mut whole: Vec<Var> = verdicts.map(|&(var, _)| var).collect();
        whole.retain(|var| var.name.is_some() && !partial.contains(var));
        whole.sort_by_key(|var| var.name != Some(Name::new("main")));
        Some(Aspects {
            parts,
            gaps,
            rejecting: agreements.iter().filter(is_rejecting).count(),
            whole,
        })
    }

    fn gaps_in(&self, part: Part) -> impl Iterator<Item = &(Gap, Vec<Flavour>)> {
        self.gaps.iter().filter(move |(gap, _)| gap.part == part)
    }

    /// The number of flavours in which there is something to compare.
    fn flavours_with(&self, part: Part) -> usize {
        Flavour::ALL.len() - if part.needs_terms() { self.rejecting } else { 0 }
    }

    fn status(&self, part: Part) -> AspectStatus {
        if !self.parts.contains(part) {
            AspectStatus::Skipped
        } else if self.flavours_with(part) == 0 {
            AspectStatus::Empty
        } else if self.gaps_in(part).next().is_some() {
            AspectStatus::Partial
        } else {
            AspectStatus::Agree
        }
    }

    /// `accepted` is added to the typing's line, if that agreed.
    pub fn to_text(&self, accepted: Option<&str>, limits: &Limits) -> String {
        let mut text = String::new();
        for part in Part::ALL {
            let lines = match self.status(part) {
                AspectStatus::Skipped => vec!["skipped".to_owned()],
                AspectStatus::Empty => vec!["nothing to compare".to_owned()],
                AspectStatus::Agree if let (Part::Typing, Some(accepted)) = (part, accepted) => {
                    vec![format!("agreed; {accepted}")]
                }
                AspectStatus::Agree => vec!["agreed".to_owned()],
                AspectStatus::Partial => self.partial_lines(part, limits),
            };
            for (index, line) in lines.iter().enumerate() {
                let title = if index == 0 { part.name() } else { "" };
                let _ = writeln!(text, "  {title:13}{line}");
            }
        }
        text
    }

    /// What agreed, and then a line for the bindings that have the same gap.
    fn partial_lines(&self, part: Part, limits: &Limits) -> Vec<String> {
        let mut groups: Vec<(String, Vec<Var>)> = Vec::new();
        let mut undone = 0;
        for (gap, flavours) in self.gaps_in(part) {
            let mut words = describe(gap, limits);
            if flavours.len() < self.flavours_with(part) {
                let names: Vec<&str> = flavours.iter().map(|it| it.name()).collect();
                words += &format!(" (in {})", names.join(", "));
            }
            undone += if gap.binding.is_none() { flavours.len() } else { 0 };
            match groups.iter_mut().find(|(known, _)| *known == words) {
                Some((_, bindings)) => bindings.extend(gap.binding),
                None => groups.push((words, Vec::from_iter(gap.binding))),
            }
        }
        let line = |(words, bindings): (String, Vec<Var>)| match bindings.as_slice() {
            [] => words,
            _ => format!("{}: {words}", list(&bindings)),
        };
        let mut lines: Vec<String> = groups.into_iter().map(line).collect();
        if part == Part::Outcomes && !self.whole.is_empty() {
            lines.insert(0, format!("{}: agreed in full", list(&self.whole)));
        } else if part != Part::Outcomes && undone < self.flavours_with(part) {
            lines.push("agreed in the other flavours".to_owned());
        }
        lines
    }

    pub fn to_json(&self, limits: &Limits) -> crate::json::Object<json::Aspect> {
        let gap = |(gap, flavours): &(Gap, Vec<Flavour>)| json::Gap {
            binding: gap.binding.map(|var| var.name.map_or("_", Name::as_str)),
            flavours: flavours.iter().map(|it| it.name()).collect(),
            nodes: if let Extent::Nodes(count) = gap.extent { Some(count) } else { None },
            engine: gap.reached.and_then(|it| it.engine),
            limit: gap.reached.map(|it| limits.cause(it.limit).to_string()),
            message: describe(gap, limits),
        };
        let aspect = |part: Part| json::Aspect {
            status: self.status(part),
            gaps: self.gaps_in(part).map(gap).collect(),
        };
        Part::ALL.into_iter().map(|part| (part.name(), aspect(part))).collect()
    }
}

/// Makes one gap of those that differ only in their flavour and in how far a limit let them get.
fn merge(agreements: &[Agreement; 4]) -> Vec<(Gap, Vec<Flavour>)> {
    let (mut merged, mut places) = (Vec::new(), HashMap::new());
    for (flavour, agreement) in Flavour::ALL.into_iter().zip(agreements) {
        for gap in &agreement.gaps {
            let key = (gap.part, gap.binding, discriminant(&gap.extent), gap.reached);
            let place = *places.entry(key).or_insert_with(|| {
                merged.push((*gap, Vec::new()));
                merged.len() - 1
            });
            let (first, flavours) = &mut merged[place];
            first.extent = first.extent.min(gap.extent);
            flavours.push(flavour);
        }
    }
    merged
}

fn describe(gap: &Gap, limits: &Limits) -> String {
    let reason = gap.reached.map(|Reached { limit, engine }| match engine {
        Some(engine) => format!("{} in the {engine} engine", limits.cause(limit)),
        None => limits.cause(limit).to_string(),
    });
    let agreed = match (gap.extent, &reason) {
        (Extent::Nothing, Some(reason)) => return format!("not compared; {reason}"),
        (Extent::Nothing, None) => {
            return format!("not compared; only main and {MOST_OTHERS_FORCED} others are forced");
        }
        (Extent::Nodes(1), _) => "agreed on the first node".to_owned(),
        (Extent::Nodes(count), _) => format!("agreed on the first {count} nodes"),
        (Extent::Characters(count), _) => {
            format!("agreed on the failure, and on {count} characters of its text")
        }
    };
    match reason {
        Some(reason) => format!("{agreed}; then {reason}"),
        None => agreed,
    }
}

fn list(bindings: &[Var]) -> String {
    let name = |var: &Var| var.name.map_or("a pattern binding".into(), prefix_form);
    let names: Vec<_> = bindings.iter().take(MOST_NAMES).map(name).collect();
    match bindings.len() - names.len() {
        0 => names.join(", "),
        more => format!("{} and {more} more", names.join(", ")),
    }
}
