//! What each input to the REPL does.

use std::path::PathBuf;

use mplc_spec::Flavour;
use mplc_spec::engine::Verdict;
use mplc_syntax::surface::{Expr, ExprKind, Module};
use mplc_syntax::system_f::{self, Notation};
use mplc_syntax::{Name, parse};

use super::session::{Entry, Role, Session};
use crate::commands::derive::prove;
use crate::commands::failure::Failure;
use crate::commands::input::{display_name, read_unit};
use crate::comparison::Comparison;
use crate::diagnostics;
use crate::error::Error;
use crate::listing::Listing;
use crate::unit::{Unit, prefix_form};

/// A prefix stands for the first command that has it, as in GHCi.
pub const COMMANDS: [&str; 9] =
    ["type", "flavour", "compare", "core", "derive", "load", "reload", "help", "quit"];

const HELP: &str = "\
EXPRESSION            print its value
DECLARATIONS          add them; each replaces an earlier one of its name
:{ ... :}             take several lines as one input
:type EXPRESSION      print the type of a binding to it
:flavour [FLAVOUR]    show or change the flavour
:compare [EXPRESSION] show it, or every binding, under the four flavours
:core EXPRESSION      print its System F
:derive EXPRESSION    print its typing derivation
:load FILE            start afresh from a file
:reload               load that file again
:help                 print this
:quit                 leave
Any prefix of a command will do, such as :t, :l or :r.
";

pub enum Action {
    Enter(String),
    Type(String),
    Flavour(Option<Flavour>),
    Compare(String),
    Core(String),
    Derive(String),
    Load(PathBuf),
    Reload,
    Help,
    Quit,
}

/// Styled text for standard output, and then perhaps an error.
#[derive(Default)]
pub struct Reply {
    pub text: String,
    pub failure: Option<Failure>,
}

/// A program that binds an expression of the user's to `name`.
struct Query {
    unit: Unit,
    name: Name,
}

impl Action {
    pub fn parse(input: &str) -> Result<Action, String> {
        let Some(line) = input.trim_start().strip_prefix(':') else {
            return Ok(Action::Enter(input.to_owned()));
        };
        let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let command = match word {
            "?" => "help",
            "flavor" => "flavour",
            _ => COMMANDS
                .into_iter()
                .find(|command| !word.is_empty() && command.starts_with(word))
                .unwrap_or_default(),
        };
        Ok(match (command, rest.trim()) {
            ("type" | "core" | "derive", "") => {
                return Err(format!(":{command} needs an expression"));
            }
            ("load", "") => return Err(":load needs a file".to_owned()),
            ("type", rest) => Action::Type(rest.to_owned()),
            ("flavour", "") => Action::Flavour(None),
            ("flavour", rest) => Action::Flavour(Some(
                rest.parse::<Flavour>().map_err(|unknown| unknown.to_string())?,
            )),
            ("compare", rest) => Action::Compare(rest.to_owned()),
            ("core", rest) => Action::Core(rest.to_owned()),
            ("derive", rest) => Action::Derive(rest.to_owned()),
            ("load", rest) => Action::Load(rest.trim_matches('"').into()),
            ("reload", _) => Action::Reload,
            ("help", _) => Action::Help,
            ("quit", _) => Action::Quit,
            _ => return Err(format!("there is no command :{word}; try :help")),
        })
    }

    pub fn perform(self, session: &mut Session, width: usize) -> Reply {
        let mut text = String::new();
        let failure = self.write(session, width, &mut text).err();
        Reply { text, failure }
    }

    fn write(self, session: &mut Session, width: usize, out: &mut String) -> Result<(), Failure> {
        let Session { engine, flavour, .. } = *session;
        match self {
            Action::Enter(input) if is_expression(&input, session) => {
                let Query { unit, name } = query(&input, session)?;
                *out +=
                    &format!("{}\n", unit.elaborate(engine, flavour)?.run(engine, name.as_str())?);
            }
            Action::Enter(input) => declare(&input, session, out)?,
            Action::Type(input) => {
                let Query { unit, name } = query(&input, session)?;
                list_types(&unit, session, |other| (other == name).then(|| input.clone()), out)?;
            }
            Action::Flavour(chosen) => {
                session.flavour = chosen.unwrap_or(flavour);
                *out += &format!("{}\n", session.flavour);
            }
            Action::Compare(input) if input.is_empty() => {
                let unit = session.unit(
                    "",
                    &[],
                    session.definitions().flat_map(|entry| entry.names.clone()),
                )?;
                *out += &Comparison::of(&scoped(unit)?, engine, "main")?.table(width);
            }
            Action::Compare(input) => {
                let Query { unit, name } = query(&input, session)?;
                let mut comparison = Comparison::of(&scoped(unit)?, engine, name.as_str())?;
                comparison.rows.retain(|(other, _)| *other == name);
                *out += &comparison.table(width);
            }
            Action::Core(input) => {
                let Query { unit, name } = query(&input, session)?;
                let core = unit.elaborate(engine, flavour)?;
                let notation = Notation { raw: false, ascii: false, width };
                let listing = system_f::Listing { names: &[name], colour: false };
                *out += &system_f::print_listing(&core.program, notation, listing, &core.limits)?;
            }
            Action::Derive(input) => {
                let Query { unit, name } = query(&input, session)?;
                let unit = scoped(unit)?;
                let unknown = || Failure::Usage(format!("`{name}` is not defined here"));
                let (proof, errors) =
                    prove(&unit, unit.top_level(name.as_str()).ok_or_else(unknown)?, flavour)?;
                *out += &proof.to_text(false);
                errors.map_or(Ok(()), |errors| Err(Error::Rejected(errors)))?;
            }
            Action::Load(path) => load(path, session, out)?,
            Action::Reload => {
                let path = session
                    .file
                    .clone()
                    .ok_or_else(|| Failure::Usage("no file is loaded".to_owned()))?;
                load(path, session, out)?;
            }
            Action::Help => *out += HELP,
            Action::Quit => {}
        }
        Ok(())
    }
}

/// `x :: T` is a signature unless `x` has a value already. Of two faulty readings, the one that gets
/// further is taken, for the better message.
fn is_expression(input: &str, session: &Session) -> bool {
    let (module, errors) = parse::parse_module(without_let(input).as_str(), &session.limits);
    match (parse::parse_expr(input, &session.limits), errors.first()) {
        (Ok(_), Some(_)) => true,
        (Ok(_), None) => module.declarations.into_iter().flat_map(Entry::of).any(|entry| {
            entry.role == Role::Signature
                && query(entry.names[0].as_str(), session)
                    .is_ok_and(|query| query.unit.errors.is_empty())
                && !session.defines(entry.names[0])
        }),
        (Err(_), None) => false,
        (Err(as_expression), Some(as_declaration)) => {
            as_expression.span.start >= as_declaration.span.start
        }
    }
}

/// GHCi's `let x = e` is `x = e`.
fn without_let(input: &str) -> String {
    match input.trim_start().strip_prefix("let ") {
        Some(rest) => rest.trim_start().replace("\n    ", "\n"),
        None => input.trim_start().to_owned(),
    }
}

/// A name of the session stands for its own binding; anything else is bound to `it`.
fn query(input: &str, session: &Session) -> Result<Query, Failure> {
    let parsed = parse::parse_expr(input, &session.limits).ok();
    if let Some(Expr { node: ExprKind::Var(name), .. }) = parsed
        && session.defines(name)
    {
        return Ok(Query { unit: session.unit("", &[], [name])?, name });
    }
    let mut used = Vec::new();
    if let Some(expr) = &parsed {
        expr.for_each_mention(|name| used.push(name));
    }
    let mut name = "it".to_owned();
    while used.contains(&Name::new(&name)) || session.defines(Name::new(&name)) {
        name.push('\'');
    }
    let binding =
        format!("{name} = {}", input.replace('\n', &format!("\n{:1$}", "", name.len() + 3)));
    Ok(Query { unit: session.unit(&binding, &[], used)?, name: Name::new(&name) })
}

fn scoped(unit: Unit) -> Result<Unit, Error> {
    if unit.errors.is_empty() {
        Ok(unit)
    } else {
        Err(Error::Rejected(diagnostics::before_typing(&unit)))
    }
}

/// Writes `title :: type` for each binding that has a title.
fn list_types(
    unit: &Unit,
    session: &Session,
    title: impl Fn(Name) -> Option<String>,
    out: &mut String,
) -> Result<(), Failure> {
    let typing = unit.check(session.engine, session.flavour)?;
    if !unit.is_accepted(&typing) {
        return Err(Error::Rejected(diagnostics::of_unit(unit, &typing, session.flavour)).into());
    }
    let mut listing = Listing::new(&unit.program.data, &unit.limits);
    for (name, verdict) in unit.bindings(&typing) {
        if let (Some(title), Verdict::Accepted(ty)) = (title(name.node), verdict) {
            *out += &format!("{title} :: {}\n", listing.print(ty).text);
        }
    }
    Ok(listing.finish()?)
}

fn entries_of(module: Module) -> Vec<Entry> {
    module.declarations.into_iter().flat_map(Entry::of).collect()
}

/// The session changes only if the declarations are accepted.
fn declare(input: &str, session: &mut Session, out: &mut String) -> Result<(), Failure> {
    let input = without_let(input);
    let (module, errors) = parse::parse_module(&input, &session.limits);
    let new = entries_of(module);
    let mut next = session.clone();
    next.make_room_for(&new);
    let names_of = |role: Role| {
        new.iter().filter(move |entry| entry.role == role).flat_map(|entry| entry.names.clone())
    };
    let defined: Vec<Name> = names_of(Role::Definition).collect();
    // A signature or fixity may come before its definition, so a stand-in lets it be checked.
    let mut waiting: Vec<Name> = names_of(Role::Signature)
        .chain(names_of(Role::Fixity))
        .filter(|name| !defined.contains(name))
        .collect();
    waiting.dedup();
    let stand_ins: String =
        (waiting.iter().filter(|name| !next.defines(**name) && !name.as_str().starts_with(':')))
            .map(|name| format!("\n{0} = {0}", prefix_form(*name)))
            .collect();
    let used = new.iter().flat_map(|entry| entry.mentions.clone()).chain(waiting.iter().copied());
    let unit = next.unit(&(input + &stand_ins), &defined, used)?;
    if errors.is_empty() && stand_ins.is_empty() {
        list_types(
            &unit,
            &next,
            |name| defined.contains(&name).then(|| prefix_form(name).into_owned()),
            out,
        )?;
    } else {
        scoped(unit)?;
    }
    next.entries.extend(new);
    *session = next;
    Ok(())
}

/// A file with type errors is loaded all the same: another flavour may accept it.
fn load(path: PathBuf, session: &mut Session, out: &mut String) -> Result<(), Failure> {
    let unit = read_unit(&path, session.settings, &session.limits)?;
    let name = display_name(&path);
    session.file = Some(path);
    let typing = unit.check(session.engine, session.flavour)?;
    if unit.errors.is_empty() {
        session.matching = unit.matching;
        session.entries = entries_of(parse::parse_module(&unit.source.text, &session.limits).0);
        let count = unit.program.top_level.len();
        *out += &format!("loaded {name}: {count} binding{}\n", if count == 1 { "" } else { "s" });
    }
    if unit.is_accepted(&typing) {
        return Ok(());
    }
    let errors = diagnostics::of_unit(&unit, &typing, session.flavour);
    Err(Error::Rejected(errors).into())
}
