//! Standard output for results and standard error for diagnostics.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

use anstyle::{AnsiColor, Style};
use mplc_spec::Settings;
use mplc_syntax::Limits;
use serde::Serialize;
use terminal_size::{Width, terminal_size_of};

use crate::diagnostics::Diagnostics;

/// The width of what is laid out for a file or a pipe.
pub const PLAIN_WIDTH: usize = 100;

const RED: Style = AnsiColor::Red.on_default();
const GREEN: Style = AnsiColor::Green.on_default();

/// Writes results. Styled text goes through [`Console::styled`], which drops colour that is unwanted.
pub struct Console {
    out: BufWriter<Stdout>,
    /// Those of the command, for a message about one.
    pub limits: Limits,
    /// Those of the command, which apply to every file that it reads.
    pub settings: Settings,
    /// Advice to follow the next diagnostics.
    pub hint: Option<String>,
}

fn wants_colour(stream: &impl IsTerminal) -> bool {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    stream.is_terminal()
        && !is_set("NO_COLOR")
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

impl Console {
    pub fn new(settings: Settings, limits: Limits) -> Console {
        Console {
            out: BufWriter::with_capacity(64 << 10, io::stdout()),
            settings,
            limits,
            hint: None,
        }
    }

    /// `None` when results do not go to a terminal.
    pub fn terminal_width(&self) -> Option<usize> {
        terminal_size_of(self.out.get_ref()).map(|(Width(columns), _)| usize::from(columns))
    }

    pub fn width(&self) -> usize {
        self.terminal_width().unwrap_or(PLAIN_WIDTH)
    }

    /// Whether results may have colour.
    pub fn has_colour(&self) -> bool {
        wants_colour(self.out.get_ref())
    }

    /// Writes text that may have ANSI styles in it.
    pub fn styled(&mut self, text: &str) -> io::Result<()> {
        if self.has_colour() {
            self.out.write_all(text.as_bytes())
        } else {
            write!(self.out, "{}", anstream::adapter::strip_str(text))
        }
    }

    /// Writes a text with a unified diff in it, colouring the changed lines.
    pub fn diff(&mut self, text: &str) -> io::Result<()> {
        text.lines().try_for_each(|line| {
            let style = match line.as_bytes() {
                [b'-', ..] => RED,
                [b'+', ..] => GREEN,
                _ => Style::new(),
            };
            self.styled(&format!("{style}{line}{style:#}\n"))
        })
    }

    pub fn json(&mut self, value: &impl Serialize) -> io::Result<()> {
        serde_json::to_writer_pretty(&mut self.out, value)?;
        writeln!(self.out)
    }

    pub fn diagnostics(&mut self, diagnostics: &Diagnostics) {
        self.aside(&diagnostics.render(wants_colour(&io::stderr())));
        if let Some(hint) = self.hint.take() {
            self.aside(&format!("hint: {hint}\n"));
        }
    }

    /// An error that has no place in a file.
    pub fn error(&mut self, message: impl Display) {
        let style = if wants_colour(&io::stderr()) { RED.bold() } else { Style::new() };
        self.aside(&format!("{style}error{style:#}: {message}\n"));
    }

    /// Writes to standard error, after the results so far. A failure here has nowhere to be told,
    /// and one on standard output shows again at the last flush.
    pub fn aside(&mut self, text: &str) {
        let _ = self.out.flush();
        let _ = io::stderr().write_all(text.as_bytes());
    }
}

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.out.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
