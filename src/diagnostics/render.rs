//! Diagnostics as text, through `codespan-reporting`.

use std::fmt;
use std::ops::Range;

use codespan_reporting::diagnostic::{self as codespan, LabelStyle};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Config, DisplayStyle};
use mplc_spec::Flavour;
use mplc_syntax::Span;

use super::repair::Repair;
use super::{Diagnostic, Diagnostics};
use crate::source::Source;

/// Longer lines are not quoted.
const LONGEST_LINE: usize = 1000;

impl Diagnostics {
    pub(crate) fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.list.iter()
    }

    pub(crate) fn source(&self) -> &Source {
        &self.source
    }

    pub(crate) fn render(&self, colour: bool) -> String {
        let file = QuotedFile { source: &self.source, text: without_controls(&self.source.text) };
        let mut buffer = if colour { Buffer::ansi() } else { Buffer::no_color() };
        for diagnostic in &self.list {
            let is_quoted = diagnostic.labels.iter().all(|label| self.is_quotable(label.span));
            let display_style = if is_quoted { DisplayStyle::Rich } else { DisplayStyle::Medium };
            let config = Config { display_style, tab_width: 8, ..Config::default() };
            term::emit_to_write_style(&mut buffer, &config, &file, &self.to_codespan(diagnostic))
                .expect("labels lie within the file, and a buffer takes any write");
        }
        String::from_utf8_lossy(buffer.as_slice()).into_owned()
    }

    fn is_quotable(&self, span: Span) -> bool {
        [span.start, span.end].into_iter().all(|at| {
            self.source.lines_around(Span { start: at, end: at }).range().len() <= LONGEST_LINE
        })
    }

    fn to_codespan(&self, diagnostic: &Diagnostic) -> codespan::Diagnostic<()> {
        let labels = diagnostic.labels.iter().enumerate().map(|(index, label)| {
            let style = if index == 0 { LabelStyle::Primary } else { LabelStyle::Secondary };
            codespan::Label::new(style, (), label.span.range()).with_message(&label.message)
        });
        let rule = diagnostic
            .rule
            .map(|rule| format!("rule {rule} fails; see `mplc explain {}`", diagnostic.code));
        let notes = (diagnostic.notes.iter().cloned())
            .chain(diagnostic.accepted_by.as_deref().map(acceptance))
            .chain(diagnostic.repair.as_ref().map(|repair| self.describe(repair)))
            .chain(rule)
            .map(|note| without_controls(&note));
        codespan::Diagnostic::error()
            .with_code(diagnostic.code)
            .with_message(&diagnostic.message)
            .with_labels_iter(labels)
            .with_notes_iter(notes)
    }

    /// The title, and the lines as they would be.
    fn describe(&self, repair: &Repair) -> String {
        let mut parts: Vec<Span> = Vec::new();
        for lines in repair.edits.iter().map(|edit| self.source.lines_around(edit.span)) {
            match parts.last_mut() {
                Some(last) if lines.start <= last.end => last.end = lines.end,
                _ => parts.push(lines),
            }
        }
        let mut text = format!("to mend it, {}:", repair.title);
        for part in parts {
            if self.is_quotable(part) {
                text.extend(
                    repair.apply(&self.source, part).lines().map(|line| format!("\n    {line}")),
                );
            } else {
                let edits = repair.edits.iter().filter(|edit| part.contains(edit.span));
                text.extend(edits.map(|edit| format!("\n    ... {} ...", edit.text.trim())));
            }
        }
        text
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.render(false).trim_end())
    }
}

/// A source as `codespan-reporting` asks for it. Its own files would rescan a line for each column.
struct QuotedFile<'a> {
    source: &'a Source,
    text: String,
}

impl<'a> Files<'a> for QuotedFile<'_> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.source.name)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.text)
    }

    fn line_index(&self, (): (), offset: usize) -> Result<usize, files::Error> {
        Ok(self.source.position(offset as u32).line - 1)
    }

    fn column_number(&self, (): (), _line: usize, offset: usize) -> Result<usize, files::Error> {
        Ok(self.source.position(offset as u32).column)
    }

    fn line_range(&self, (): (), index: usize) -> Result<Range<usize>, files::Error> {
        self.source.lines().line(index + 1).map(Span::range).ok_or_else(|| {
            files::Error::LineTooLarge { given: index, max: self.text.matches('\n').count() }
        })
    }
}

/// The text with no character that could steer a terminal, and every other at its old offset.
fn without_controls(text: &str) -> String {
    text.replace(|it: char| it.is_ascii_control() && !matches!(it, '\n' | '\t' | '\r'), "?")
}

fn acceptance(flavours: &[Flavour]) -> String {
    let names: Vec<&str> = flavours.iter().map(|flavour| flavour.name()).collect();
    match names.as_slice() {
        [] => "no flavour accepts this binding".to_owned(),
        [only] => format!("{only} accepts this binding"),
        [others @ .., last] => format!("{} and {last} accept this binding", others.join(", ")),
    }
}
