//! The table and its evidence, as text.

use anstyle::{AnsiColor, Style};
use mplc_stability::{Cell, Counterexample};
use unicode_width::UnicodeWidthStr;

use super::change::{self, counted, grouped};

const BOLD: Style = Style::new().bold();
const HOLDS: Style = AnsiColor::Green.on_default();
const FAILS: Style = AnsiColor::Red.on_default();
const DIFFERS: Style = AnsiColor::Yellow.on_default().bold();

pub fn mark(holds: bool) -> &'static str {
    if holds { "✓" } else { "✗" }
}

fn coloured_mark(holds: bool) -> String {
    let style = if holds { HOLDS } else { FAILS };
    format!("{style}{}{style:#}", mark(holds))
}

/// What a row shows, with the flavours that show the same joined.
pub fn evidence<'a>(row: &'a [Cell]) -> Vec<(String, Result<String, &'a Counterexample>)> {
    let shown = |cell: &'a Cell| {
        let trials = counted(cell.trials, "trial");
        match (&cell.counterexample, cell.inconclusive) {
            (Some(counterexample), _) => Err(counterexample),
            (None, 0) => Ok(format!("no counterexample in {trials}")),
            (None, more) => Ok(format!("no counterexample in {trials} ({more} more inconclusive)")),
        }
    };
    grouped(row.iter().map(|cell| (cell.flavour, shown(cell))))
}

pub fn agreement(rows: &[&[Cell]]) -> String {
    let cells = || rows.iter().copied().flatten();
    let agreeing = cells().filter(|cell| cell.agrees_with_paper()).count();
    format!("As in the paper: {agreeing} of {}.", counted(cells().count() as u64, "cell"))
}

/// The evidence comes first, so that the table is what stays on the screen.
pub fn text(rows: &[&[Cell]]) -> String {
    let mut lines = Vec::new();
    for row in rows {
        let property = row[0].property;
        lines.push(format!("{BOLD}Property {property}: {}{BOLD:#}", property.summary()));
        for (flavours, shown) in evidence(row) {
            match shown {
                Ok(words) => lines.push(format!("  {} {flavours}: {words}", coloured_mark(true))),
                Err(counterexample) => {
                    lines.push(format!("  {} {flavours}", coloured_mark(false)));
                    lines.extend(pair(counterexample).iter().map(|line| format!("      {line}")));
                }
            }
        }
        lines.push(String::new());
    }
    lines.extend(grid(rows));
    lines.push(String::new());
    lines
        .push(format!("{} The paper's marks are in brackets; * is a difference.", agreement(rows)));
    lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
}

/// The two programs as a diff, and then what changes.
fn pair(counterexample: &Counterexample) -> Vec<String> {
    let diff = similar::TextDiff::from_lines(&counterexample.before, &counterexample.after);
    let mut lines: Vec<_> = (diff.iter_all_changes())
        .filter(|line| !line.value().trim().is_empty())
        .map(|line| change::diff_line(line.tag(), line.value().trim_end()))
        .collect();
    lines.extend(change::lines(&counterexample.change));
    if !counterexample.replays {
        lines.push("No `main` was found that shows this in the source language.".to_owned());
    }
    lines
}

fn grid(rows: &[&[Cell]]) -> Vec<String> {
    let title = |row: &[Cell]| format!("{:>3}  {}", row[0].property, row[0].property.summary());
    let width = rows.iter().map(|row| title(row).width()).max().unwrap_or(0);
    let heading: String = rows[0].iter().map(|cell| format!("  {}", cell.flavour)).collect();
    let entry = |cell: &Cell| {
        let found = coloured_mark(cell.counterexample.is_none());
        let paper = mark(cell.property.holds_in_paper(cell.flavour));
        let star = if cell.agrees_with_paper() { " " } else { &format!("{DIFFERS}*{DIFFERS:#}") };
        let padding = " ".repeat(cell.flavour.name().len() - "✓ (✓) *".width());
        format!("  {found} ({paper}) {star}{padding}")
    };
    let entries = |row: &[Cell]| row.iter().map(entry).collect::<String>();
    let body = rows.iter().map(|row| format!("{:width$}{}", title(row), entries(row)));
    [format!("{:width$}{BOLD}{heading}{BOLD:#}", "")].into_iter().chain(body).collect()
}
