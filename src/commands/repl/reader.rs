//! Whole inputs, from a terminal with line editing or from a pipe.

use std::io::{self, BufRead, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::{env, fs};

use mplc_syntax::error::FrontError;
use mplc_syntax::{Limit, Limits, parse};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use super::completion::Completion;
use super::session::Session;
use crate::commands::failure::Failure;

pub struct Reader {
    /// `None` on a pipe.
    editor: Option<Editor<Completion, FileHistory>>,
    /// A line that turned out to start the next input.
    ahead: Option<String>,
    limits: Limits,
}

enum Line {
    Text(String),
    Interrupted,
    End,
}

fn unreadable(cause: impl std::fmt::Display) -> Failure {
    Failure::Usage(format!("cannot read the input: {cause}"))
}

fn history_file() -> Option<PathBuf> {
    let state = env::var_os("XDG_STATE_HOME").filter(|path| !path.is_empty()).map(PathBuf::from);
    Some(state.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("mplc/history"))
}

impl Reader {
    pub fn new(limits: Limits) -> Result<Reader, Failure> {
        if !io::stdin().is_terminal() {
            return Ok(Reader { editor: None, ahead: None, limits });
        }
        let config =
            Config::builder().auto_add_history(true).completion_type(CompletionType::List).build();
        let mut editor = Editor::with_config(config).map_err(unreadable)?;
        // History is a convenience: a missing or unwritable file is no error.
        if let Some(file) = history_file() {
            let _ = file.parent().map(Path::new).map(fs::create_dir_all);
            let _ = editor.load_history(&file);
        }
        Ok(Reader { editor: Some(editor), ahead: None, limits })
    }

    pub fn is_interactive(&self) -> bool {
        self.editor.is_some()
    }

    /// The next input, or `None` at the end. Ctrl-C drops the input being typed.
    pub fn read(&mut self, session: &Session) -> Result<Option<String>, Failure> {
        if let Some(editor) = &mut self.editor {
            editor.set_helper(Some(Completion::of(session)));
        }
        let name = session.flavour.name();
        loop {
            let input = match self.line(&format!("{name}> "))? {
                Line::End => return Ok(None),
                Line::Interrupted => None,
                Line::Text(first) if first.trim() == ":{" => self.block(&format!("{name}| "))?,
                Line::Text(first) => self.finish(first, &format!("{name}| "))?,
            };
            if let Some(input) = input.filter(|input| !input.trim().is_empty()) {
                return Ok(Some(input));
            }
        }
    }

    /// The lines up to `:}`.
    fn block(&mut self, prompt: &str) -> Result<Option<String>, Failure> {
        let mut lines = Vec::new();
        loop {
            match self.line(prompt)? {
                Line::Text(line) if line.trim() != ":}" => lines.push(line),
                Line::Text(_) | Line::End => return Ok(Some(lines.join("\n"))),
                Line::Interrupted => return Ok(None),
            }
        }
    }

    /// An input that stops short goes on. If it has opened a layout block, it also takes the indented
    /// lines that follow. An empty line or a command always ends it.
    fn finish(&mut self, mut input: String, prompt: &str) -> Result<Option<String>, Failure> {
        let has_block = |input: &str| {
            input.contains('\n')
                && input
                    .split_whitespace()
                    .any(|word| matches!(word, "of" | "where" | "let" | "\\case" | "|"))
        };
        loop {
            let is_short = self.stops_short(&input);
            if !is_short && !has_block(&input) {
                return Ok(Some(input));
            }
            match self.line(prompt)? {
                Line::Interrupted => return Ok(None),
                Line::Text(line) if line.starts_with([' ', '\t']) && !line.trim().is_empty() => {
                    input = format!("{input}\n{line}")
                }
                Line::Text(line)
                    if is_short && !line.trim().is_empty() && !line.starts_with(':') =>
                {
                    input = format!("{input}\n {line}")
                }
                Line::Text(line) => {
                    self.ahead = Some(line);
                    return Ok(Some(input));
                }
                Line::End => return Ok(Some(input)),
            }
        }
    }

    fn stops_short(&self, input: &str) -> bool {
        let input = input.trim();
        let is_at_end = |error: &FrontError| error.span.start as usize >= input.len();
        let declarations = input.strip_prefix("let ").unwrap_or(input);
        match (
            parse::parse_expr(input, &self.limits),
            parse::parse_module(declarations, &self.limits).1.first(),
        ) {
            _ if input.starts_with(':') => false,
            _ if input.ends_with(" where") || input.ends_with(" of") => true,
            (Err(as_expression), Some(as_declaration)) => {
                is_at_end(&as_expression)
                    || as_declaration.span.start as usize >= declarations.len()
            }
            _ => false,
        }
    }

    fn line(&mut self, prompt: &str) -> Result<Line, Failure> {
        if let Some(line) = self.ahead.take() {
            return Ok(Line::Text(line));
        }
        let Some(editor) = &mut self.editor else {
            let mut bytes = Vec::new();
            let most = self.limits.file_size as u64;
            return match io::stdin()
                .lock()
                .take(most.saturating_add(1))
                .read_until(b'\n', &mut bytes)
                .map_err(unreadable)?
            {
                0 => Ok(Line::End),
                length if length as u64 > most => Err(Limit::FileSize.into()),
                _ => Ok(Line::Text(parse::decode(bytes).0.trim_end().to_owned())),
            };
        };
        match editor.readline(prompt) {
            Ok(line) => {
                let _ = history_file().map(|file| editor.append_history(&file));
                Ok(Line::Text(line))
            }
            Err(ReadlineError::Interrupted) => Ok(Line::Interrupted),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(cause) => Err(unreadable(cause)),
        }
    }
}
