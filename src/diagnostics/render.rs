//! Diagnostics as text, through `codespan-reporting`, and as JSON.

use std::fmt;

use codespan_reporting::diagnostic::{self as codespan, LabelStyle};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Config};
use serde_json::{Value, json};

use super::{Diagnostic, Diagnostics, Label};
use crate::source::Position;

impl Diagnostics {
    pub(crate) fn render(&self, colour: bool) -> String {
        let file: SimpleFile<&str, &str> = SimpleFile::new(&self.source.name, &self.source.text);
        let config: Config = Config { tab_width: 8, ..Config::default() };
        let mut buffer: Buffer = if colour { Buffer::ansi() } else { Buffer::no_color() };
        for diagnostic in &self.list {
            term::emit_to_write_style(&mut buffer, &config, &file, &to_codespan(diagnostic))
                .expect("labels lie within the file, and a buffer takes any write");
        }
        String::from_utf8_lossy(buffer.as_slice()).into_owned()
    }

    pub(crate) fn to_json(&self) -> Value {
        let position = |offset: u32| {
            let Position { line, column } = self.source.position(offset);
            json!({"line": line, "column": column})
        };
        let label = |label: &Label| json!({"start": position(label.span.start), "end": position(label.span.end), "message": label.message});
        let diagnostic = |diagnostic: &Diagnostic| {
            json!({
                "code": diagnostic.code.to_string(),
                "message": diagnostic.message,
                "rule": diagnostic.rule.map(|rule| rule.name()),
                "labels": diagnostic.labels.iter().map(label).collect::<Value>(),
                "notes": diagnostic.notes,
            })
        };
        self.list.iter().map(diagnostic).collect()
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.render(false).trim_end())
    }
}

fn to_codespan(diagnostic: &Diagnostic) -> codespan::Diagnostic<()> {
    let labels = diagnostic.labels.iter().enumerate().map(|(index, label)| {
        let style: LabelStyle =
            if index == 0 { LabelStyle::Primary } else { LabelStyle::Secondary };
        codespan::Label::new(style, (), label.span.range()).with_message(&label.message)
    });
    let rule: Option<String> = diagnostic.rule.map(|rule| format!("rule {rule} failed"));
    codespan::Diagnostic::error()
        .with_code(diagnostic.code)
        .with_message(&diagnostic.message)
        .with_labels_iter(labels)
        .with_notes_iter(diagnostic.notes.iter().cloned().chain(rule))
}
