//! `mplc stability FILE`.

use std::path::Path;

use anstyle::Style;
use mplc_spec::Flavour;
use mplc_stability::{Analysis, Instability, Similarity, Substitution, analyse};
use mplc_syntax::Limits;
use mplc_syntax::parse::parse_module;
use similar::ChangeTag;

use super::change::{self, counted, grouped};
use super::internal;
use crate::commands::console::Console;
use crate::commands::failure::{Failure, Status, announce};
use crate::commands::input::read_unit;
use crate::commands::options::Format;
use crate::diagnostics;
use crate::engine::Engine;
use crate::error::Error;
use crate::json;
use crate::source::{Position, Source};

const BOLD: Style = Style::new().bold();
/// The most lines of one side of an edit that the text shows. JSON has them all.
const MAX_EXCERPT_LINES: usize = 6;

pub fn execute(
    path: &Path,
    flavours: &[Flavour],
    substitution: Substitution,
    format: Format,
    console: &mut Console,
    limits: &Limits,
) -> Result<Status, Failure> {
    let work = || -> Result<_, Failure> {
        let unit = read_unit(path, console.settings, limits)?;
        let errors = diagnostics::before_typing(&unit);
        if errors.has_syntax_error() {
            return Err(Error::Rejected(errors).into());
        }
        // A file that is too large to type at all would make every edit meet the same limit.
        let typings = flavours.iter().map(|&flavour| unit.check(Engine::Optimized, flavour));
        let typings = typings.collect::<Result<Vec<_>, _>>()?;
        let is_rejected = !typings.iter().any(|typing| unit.is_accepted(typing));
        let errors = is_rejected.then(|| diagnostics::of_unit(&unit, &typings[0], flavours[0]));
        let module = parse_module(&unit.source.text, limits).0;
        let analysis =
            analyse(&module, flavours, unit.matching, substitution, limits).map_err(internal)?;
        Ok((unit, errors, analysis))
    };
    let (unit, errors, analysis) = announce(work(), format, console)?;
    match format {
        Format::Text => console.styled(&text(&analysis, &unit.source, flavours))?,
        Format::Json => {
            console.json(&json::stability::File::new(&analysis, &unit.source, errors.as_ref()))?
        }
    }
    errors.iter().for_each(|errors| console.diagnostics(errors));
    if analysis.skipped > 0 {
        let bindings = counted(analysis.skipped as u64, "binding");
        console.error(format_args!(
            "left out {bindings}: the file is too large to edit everywhere; try a part of it"
        ));
        return Ok(Status::Limit);
    }
    Ok(if errors.is_some() { Status::Rejected } else { Status::Done })
}

fn wording(similarity: Similarity) -> &'static str {
    match similarity {
        Similarity::InlineLet => "inlining a definition",
        Similarity::ExtractLet => "naming an expression",
        Similarity::UseName => "using the name for its definition, in new code",
        Similarity::AddSignature => "adding the inferred signature",
        Similarity::ChangeSignature => "changing a signature",
        Similarity::InlinePatterns => "moving patterns into a lambda",
        Similarity::ExtractPatterns => "moving a lambda's binders into patterns",
        Similarity::DuplicateEquation => "repeating an equation",
        Similarity::MergeEquations => "dropping a repeated equation",
        Similarity::EtaExpand => "eta-expanding",
        Similarity::EtaReduce => "eta-reducing",
    }
}

fn text(analysis: &Analysis, source: &Source, flavours: &[Flavour]) -> String {
    let mut lines = Vec::new();
    for edit in &analysis.instabilities {
        let Position { line, column } = source.position(edit.span.start);
        let (file, what, binding) = (&source.name, wording(edit.similarity), edit.binding);
        lines.push(format!("{BOLD}{file}:{line}:{column}: {what} (`{binding}`){BOLD:#}"));
        for (tag, side) in [(ChangeTag::Delete, &edit.before), (ChangeTag::Insert, &edit.after)] {
            let all = side.lines().filter(|line| !line.is_empty());
            let more = all.clone().nth(MAX_EXCERPT_LINES).map(|_| "…");
            let shown = all.take(MAX_EXCERPT_LINES).chain(more);
            lines.extend(shown.map(|line| format!("  {}", change::diff_line(tag, line))));
        }
        for (flavours, change) in grouped(edit.changes.iter().cloned()) {
            lines.push(format!("  {flavours}"));
            lines.extend(change::lines(&change).iter().map(|line| format!("    {line}")));
        }
        lines.push(String::new());
    }
    let tally = |flavour: &Flavour| {
        let is_changed =
            |each: &&Instability| each.changes.iter().any(|(changed, _)| changed == flavour);
        format!("{flavour} {}", analysis.instabilities.iter().filter(is_changed).count())
    };
    let tallies: Vec<_> = flavours.iter().map(tally).collect();
    let inconclusive = match analysis.inconclusive {
        0 => String::new(),
        count => format!(" ({count} more inconclusive at a limit)"),
    };
    let trials = counted(analysis.trials, "trial");
    lines.push(format!("Unstable edits in {trials}{inconclusive}: {}", tallies.join(", ")));
    lines.iter().map(|line| format!("{line}\n")).collect()
}
