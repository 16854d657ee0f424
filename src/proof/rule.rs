//! A rule as a paper would set it.

use mplc_spec::ott::{RuleText, typeset};
use unicode_width::UnicodeWidthStr;

/// Premises over a bar over the conclusion, with the name beside the bar.
pub fn figure(rule: &RuleText, width: usize) -> String {
    let room = width.saturating_sub(rule.rule.name().len() + 1);
    let premises: Vec<String> = rule.premises.iter().flat_map(|line| wrapped(line, room)).collect();
    let conclusion = wrapped(&rule.conclusion, room);
    let widest = premises.iter().chain(&conclusion).map(|line| line.width()).max().unwrap_or(0);
    let bar = format!("{} {}", "─".repeat(widest), rule.rule);
    premises.into_iter().chain([bar]).chain(conclusion).map(|line| line + "\n").collect()
}

/// A line that is too long goes on below, from its flavour's condition or its result.
fn wrapped(line: &str, room: usize) -> Vec<String> {
    let line = typeset(line);
    let break_at = ["   if ", " ⇝ ", " ↪ "].into_iter().find_map(|mark| line.find(mark));
    match line.split_at(break_at.unwrap_or(0)) {
        (first, rest) if !first.is_empty() && line.width() > room => {
            vec![first.to_owned(), format!("    {}", rest.trim_start())]
        }
        _ => vec![line],
    }
}

/// The note, filled to the width.
pub fn note(rule: &RuleText, width: usize) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in rule.note.split_whitespace() {
        match lines.last_mut().filter(|line| line.width() + 1 + word.width() <= width) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word.to_owned()),
        }
    }
    lines.into_iter().map(|line| line + "\n").collect()
}
