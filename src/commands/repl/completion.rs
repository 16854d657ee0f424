//! Tab completion of commands, flavours, files and names.

use mplc_spec::Flavour;
use mplc_syntax::data::Con;
use mplc_syntax::{Name, prelude};
use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::action::COMMANDS;
use super::session::Session;

pub struct Completion {
    names: Vec<&'static str>,
}

impl Completion {
    pub fn of(session: &Session) -> Completion {
        let prelude = prelude::program();
        let constructors =
            prelude.data.constructors.iter().filter_map(|constructor| match constructor.con {
                Con::Declared { name, .. } => Some(name),
                _ => None,
            });
        let variables = prelude.top_level.iter().filter_map(|binder| binder.node.name);
        let own = session.entries.iter().flat_map(|entry| entry.names.iter().copied());
        let mut names: Vec<&'static str> = own
            .chain(variables)
            .chain(constructors)
            .map(Name::as_str)
            .chain(["undefined", "seq", "forall"])
            .collect();
        names.sort_unstable();
        names.dedup();
        Completion { names }
    }
}

impl Completer for Completion {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let before = &line[..cursor];
        let matching = |prefix: &str, candidates: &[&str]| {
            let fitting = candidates.iter().filter(|candidate| candidate.starts_with(prefix));
            (
                cursor - prefix.len(),
                fitting.map(|candidate| (*candidate).to_owned()).collect::<Vec<String>>(),
            )
        };
        Ok(match before.strip_prefix(':').map(|rest| rest.split_once(' ').ok_or(rest)) {
            Some(Err(command)) => matching(command, &COMMANDS),
            Some(Ok((command, flavour))) if command.starts_with('f') => {
                matching(flavour, &Flavour::ALL.map(Flavour::name))
            }
            Some(Ok((command, _))) if command.starts_with('l') => {
                let (start, files) = FilenameCompleter::new().complete_path(line, cursor)?;
                (start, files.into_iter().map(|file| file.replacement).collect())
            }
            _ => {
                let rest = before.trim_end_matches(|last: char| {
                    last.is_alphanumeric() || matches!(last, '_' | '\'')
                });
                matching(&before[rest.len()..], &self.names)
            }
        })
    }
}

impl Hinter for Completion {
    type Hint = String;
}

impl Highlighter for Completion {}

impl Validator for Completion {}

impl Helper for Completion {}
