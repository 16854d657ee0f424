//! `mplc explain`.

use std::io::Write;

use super::console::Console;
use super::failure::{Failure, Status};
use super::options::{Format, FormatOption};
use crate::json;

const LESSONS: &str = include_str!("../../docs/errors.md");

#[derive(clap::Args)]
#[command(after_help = "Example:\n  mplc explain E302")]
pub struct Arguments {
    /// The code in an error message [default: list them all]
    code: Option<String>,
    #[command(flatten)]
    format: FormatOption,
}

/// A section of the manual's page on errors.
struct Lesson {
    code: &'static str,
    title: &'static str,
    text: &'static str,
}

fn lessons() -> impl Iterator<Item = Lesson> {
    LESSONS.split("\n## ").filter_map(|section| {
        let (heading, text) = section.split_once('\n')?;
        let (code, title) = heading.trim_end().split_once(": ")?;
        Some(Lesson { code, title, text: text.trim() })
    })
}

impl Lesson {
    /// Between fences lie the failing program and then the mended one.
    fn parts(&self) -> impl Iterator<Item = (bool, &'static str)> {
        self.text.split("```").enumerate().map(|(index, part)| match index % 2 {
            0 => (false, part.trim()),
            _ => (true, part.split_once('\n').map_or(part, |(_language, program)| program)),
        })
    }

    fn to_json(&self) -> json::explain::Lesson {
        let Lesson { code, title, text } = *self;
        let mut programs = self.parts().filter_map(|(is_program, part)| is_program.then_some(part));
        json::explain::Lesson {
            code,
            title,
            text,
            failing: programs.next(),
            mended: programs.next(),
        }
    }
}

pub fn execute(arguments: Arguments, console: &mut Console) -> Result<Status, Failure> {
    let Some(code) = arguments.code else {
        match arguments.format.format {
            Format::Text => lessons()
                .try_for_each(|lesson| writeln!(console, "{}  {}", lesson.code, lesson.title))?,
            Format::Json => console.json(&json::explain::Lessons {
                codes: lessons().map(|lesson| lesson.to_json()).collect(),
            })?,
        }
        return Ok(Status::Done);
    };
    let lesson = lessons()
        .find(|lesson| lesson.code[1..] == *code.trim_start_matches(['E', 'e']))
        .ok_or_else(|| {
            Failure::Usage(format!("there is no code `{code}`; `mplc explain` lists them"))
        })?;
    if arguments.format.format == Format::Json {
        console.json(&lesson.to_json())?;
        return Ok(Status::Done);
    }
    writeln!(console, "{}: {}", lesson.code, lesson.title)?;
    for (is_program, part) in lesson.parts().filter(|(_, part)| !part.is_empty()) {
        writeln!(console)?;
        let indent = if is_program { "    " } else { "" };
        part.lines()
            .try_for_each(|line| writeln!(console, "{}", format!("{indent}{line}").trim_end()))?;
    }
    Ok(Status::Done)
}
