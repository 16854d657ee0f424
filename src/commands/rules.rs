//! `mplc rules`.

use std::io::Write;

use mplc_spec::ott::{RuleText, Spec, typeset};

use super::console::Console;
use super::failure::{Failure, Status, announce};
use super::options::{Format, FormatOption};
use crate::json;
use crate::proof::rule;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mplc rules Tm-InfApp\n  mplc rules InstT")]
pub struct Arguments {
    /// A rule's name, or the start of several [default: all the rules]
    name: Option<String>,
    #[command(flatten)]
    format: FormatOption,
}

pub fn execute(arguments: Arguments, console: &mut Console) -> Result<Status, Failure> {
    let format = arguments.format.format;
    let rules = announce(select(arguments.name.as_deref().unwrap_or_default()), format, console)?;
    if format == Format::Json {
        console.json(&json::derive::Rules::new(&rules))?;
        return Ok(Status::Done);
    }
    let width = console.width().saturating_sub(2);
    for (index, group) in rules.chunk_by(|one, other| one.form == other.form).enumerate() {
        let gap = if index == 0 { "" } else { "\n" };
        writeln!(console, "{gap}{}:  {}", group[0].title, typeset(&group[0].form))?;
        let blocks =
            group.iter().flat_map(|text| [rule::figure(text, width), rule::note(text, width)]);
        for block in blocks.filter(|block| !block.is_empty()) {
            writeln!(console)?;
            block.lines().try_for_each(|line| writeln!(console, "  {line}"))?;
        }
    }
    Ok(Status::Done)
}

/// Case does not matter, and `_` is as good as `-`, since the paper and Ott spell names so.
fn select(name: &str) -> Result<Vec<&'static RuleText>, Failure> {
    let wanted = name.to_lowercase().replace('_', "-");
    let key = |text: &RuleText| text.rule.name().to_lowercase();
    let all = || Spec::standard().rules();
    let found = match all().find(|text| key(text) == wanted) {
        Some(exact) => vec![exact],
        None => all().filter(|text| key(text).starts_with(&wanted)).collect(),
    };
    if !found.is_empty() {
        return Ok(found);
    }
    let nearest =
        all().map(|text| (strsim::damerau_levenshtein(&key(text), &wanted), text.rule)).min();
    Err(Failure::Usage(match nearest {
        Some((..=3, rule)) => format!("there is no rule `{name}`; did you mean {rule}?"),
        _ => format!("there is no rule `{name}`; `mplc rules` prints them all"),
    }))
}
