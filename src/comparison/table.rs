//! A comparison laid out for a terminal, with ANSI styles.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};
use mplc_spec::Flavour;
use similar::{Algorithm, DiffOp, capture_diff_slices};
use unicode_width::UnicodeWidthStr;

use super::{Comparison, Groups, Run, Verdict};
use crate::unit::prefix_form;

const NAME: Style = Style::new().bold();
const DIFFERENCE: Style = AnsiColor::Yellow.on_default().bold();
const REJECTION: Style = AnsiColor::Red.on_default();
const ABSENCE: Style = Style::new().dimmed();

/// Two spaces, the longest flavour, and a bracket between spaces.
const MARGIN: usize = 18;
const NARROWEST_TEXT: usize = 20;
/// Longer types are not searched for differences, which takes quadratic time.
const MOST_COMPARED_WORDS: usize = 1000;

/// A text in words, each with the space after it.
type Words<'a> = Vec<(&'a str, Style)>;

impl Comparison {
    pub(crate) fn table(&self, width: usize) -> String {
        let width = width.saturating_sub(MARGIN).max(NARROWEST_TEXT);
        let mut out = String::new();
        for (name, groups) in &self.rows {
            let types: Vec<&str> =
                groups.0.iter().filter_map(|(_, verdict)| type_of(verdict)).collect();
            section(&mut out, &prefix_form(*name), groups, |verdict| match verdict {
                Verdict::Accepted(ty) => fill(&highlight(ty, &types), width),
                Verdict::Rejected(why) => {
                    fill(&words(&format!("rejected {why}"), REJECTION), width)
                }
                Verdict::Unjudged => {
                    fill(&words("not judged, because of another error", ABSENCE), width)
                }
            });
        }
        if let Some(groups) = &self.main {
            section(&mut out, &format!("running {}", prefix_form(self.entry)), groups, |run| {
                match run {
                    Run::Finished(outcome) => {
                        fill(&words(&outcome.to_string(), Style::new()), width)
                    }
                    Run::Rejected => {
                        fill(&words("not run: the program is rejected", ABSENCE), width)
                    }
                    Run::Stopped(limit) => fill(&words(&limit.to_string(), ABSENCE), width),
                }
            });
        }
        out
    }
}

fn type_of(verdict: &Verdict) -> Option<&str> {
    match verdict {
        Verdict::Accepted(ty) => Some(ty),
        Verdict::Rejected(_) | Verdict::Unjudged => None,
    }
}

fn section<T>(
    out: &mut String,
    title: &str,
    groups: &Groups<T>,
    lines_of: impl Fn(&T) -> Vec<String>,
) {
    let _ = writeln!(out, "{NAME}{title}{NAME:#}");
    for (flavours, item) in &groups.0 {
        let (labels, lines) = (labels(flavours), lines_of(item));
        for row in 0..labels.len().max(lines.len()) {
            let label = labels.get(row).map_or("", String::as_str);
            let line = format!("{label:MARGIN$}{}", lines.get(row).map_or("", String::as_str));
            let _ = writeln!(out, "{}", line.trim_end());
        }
    }
}

/// One flavour a line, bracketed together.
fn labels(flavours: &[Flavour]) -> Vec<String> {
    let brackets: &[&str] = match flavours.len() {
        1 => &[""],
        2 => &["┐", "┘"],
        3 => &["┐", "│", "┘"],
        _ => return vec!["  all flavours".to_owned()],
    };
    flavours
        .iter()
        .zip(brackets)
        .map(|(flavour, bracket)| format!("  {flavour:13} {bracket}"))
        .collect()
}

fn words(text: &str, style: Style) -> Words<'_> {
    text.split_inclusive(' ').map(|word| (word, style)).collect()
}

/// Marks the words of `ty` that some other type lacks at that place.
fn highlight<'a>(ty: &'a str, all: &[&str]) -> Words<'a> {
    let mut marked = words(ty, Style::new());
    let own: Vec<&str> = ty.split(' ').collect();
    for other in all.iter().map(|other| other.split(' ').collect::<Vec<&str>>()) {
        if own.len().max(other.len()) > MOST_COMPARED_WORDS {
            continue;
        }
        for change in capture_diff_slices(Algorithm::Myers, &own, &other) {
            if !matches!(change, DiffOp::Equal { .. }) {
                change.old_range().for_each(|index| marked[index].1 = DIFFERENCE);
            }
        }
    }
    marked
}

/// Breaks at spaces, and inside a word only after a comma: a shown list has no spaces.
fn fill(words: &Words, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let (mut line, mut used) = (String::new(), 0);
    for &(word, style) in words {
        for piece in word.split_inclusive(',').flat_map(|piece| piece.split_inclusive(' ')) {
            let visible = piece.trim_end();
            if used > 0 && !visible.is_empty() && used + visible.width() > width {
                lines.push(std::mem::replace(&mut line, "  ".to_owned()));
                used = 2;
            }
            let _ = write!(line, "{style}{visible}{style:#}{}", &piece[visible.len()..]);
            used += piece.width();
        }
    }
    lines.push(line);
    lines
}
