//! What the REPL remembers: declarations, as text, and settings.

use std::collections::HashSet;
use std::path::PathBuf;

use mplc_spec::{Flavour, Settings};
use mplc_syntax::print::print_module;
use mplc_syntax::surface::{Decl, DeclKind, Ident, Module};
use mplc_syntax::{Limit, Limits, Matching, Name};

use crate::commands::console::PLAIN_WIDTH;
use crate::engine::Engine;
use crate::unit::Unit;

#[derive(Clone)]
pub struct Session {
    pub flavour: Flavour,
    pub engine: Engine,
    pub settings: Settings,
    /// As the settings say, or else the loaded file.
    pub matching: Matching,
    pub limits: Limits,
    pub file: Option<PathBuf>,
    pub entries: Vec<Entry>,
}

/// One top-level declaration.
#[derive(Clone)]
pub struct Entry {
    text: String,
    pub role: Role,
    pub names: Vec<Name>,
    /// The names that it uses, local ones too.
    pub mentions: Vec<Name>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A data type or synonym. Its first name is the type's; the others are constructors.
    Type,
    Signature,
    Fixity,
    Definition,
}

impl Entry {
    /// A signature or fixity of several names becomes one for each, so that each can be replaced.
    pub fn of(decl: Decl) -> Vec<Entry> {
        let entry = |node: DeclKind, role: Role| {
            let decl = Decl::nowhere(node);
            let (names, mut mentions) = (decl.declared_names().into_vec(), Vec::new());
            decl.for_each_mention(|name| mentions.push(name));
            let module = Module { declarations: vec![decl], ..Module::default() };
            Entry { text: print_module(&module, PLAIN_WIDTH), role, names, mentions }
        };
        match decl.node {
            DeclKind::Signature(names, ty) => {
                let single = |name: Ident| DeclKind::Signature(vec![name], ty.clone());
                names.into_iter().map(|name| entry(single(name), Role::Signature)).collect()
            }
            DeclKind::Fixity(fixity, names) => {
                let single = |name: Ident| DeclKind::Fixity(fixity, vec![name]);
                names.into_iter().map(|name| entry(single(name), Role::Fixity)).collect()
            }
            DeclKind::Broken(_) => Vec::new(),
            DeclKind::Data(_) | DeclKind::Synonym(_) => vec![entry(decl.node, Role::Type)],
            DeclKind::Equation { .. } | DeclKind::PatternBinding(..) => {
                vec![entry(decl.node, Role::Definition)]
            }
        }
    }

    fn shares_a_name(&self, other: &Entry) -> bool {
        self.names.iter().any(|name| other.names.contains(name))
    }
}

impl Session {
    pub fn new(flavour: Flavour, engine: Engine, settings: Settings, limits: Limits) -> Session {
        let matching = settings.matching.unwrap_or_default();
        Session { flavour, engine, settings, matching, limits, file: None, entries: Vec::new() }
    }

    /// The entries that bind variables.
    pub fn definitions(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(|entry| entry.role == Role::Definition)
    }

    pub fn defines(&self, name: Name) -> bool {
        self.definitions().any(|entry| entry.names.contains(&name))
    }

    /// Forgets what the new entries replace. A signature that still waits for its definition stays.
    pub fn make_room_for(&mut self, new: &[Entry]) {
        let defined: HashSet<Name> =
            self.definitions().flat_map(|entry| entry.names.iter().copied()).collect();
        let replaces = |new: &Entry, old: &Entry| match (new.role, old.role) {
            (Role::Type, Role::Type) => new.names[0] == old.names[0],
            (Role::Signature, Role::Definition) => new.shares_a_name(old),
            (Role::Definition, Role::Signature) => {
                new.shares_a_name(old) && defined.contains(&old.names[0])
            }
            (role, other) => role == other && new.shares_a_name(old),
        };
        self.entries.retain(|old| !new.iter().any(|new| replaces(new, old)));
    }

    /// A program of `input` and as much of the session as it needs, so that a binding which this
    /// flavour rejects stands in nobody else's way. `defined` are the variables that `input` binds.
    pub fn unit(
        &self,
        input: &str,
        defined: &[Name],
        wanted: impl IntoIterator<Item = Name>,
    ) -> Result<Unit, Limit> {
        let mut needed: HashSet<Name> = wanted.into_iter().collect();
        let mut bound: HashSet<Name> = defined.iter().copied().collect();
        let mut left: Vec<&Entry> = self.definitions().collect();
        loop {
            let before = left.len();
            // Users tend to come after what they use, so one pass from the end finds nearly all.
            left.reverse();
            left.retain(|entry| {
                let is_needed = entry.names.iter().any(|name| needed.contains(name));
                if is_needed {
                    needed.extend(&entry.mentions);
                    bound.extend(&entry.names);
                }
                !is_needed
            });
            if left.len() == before {
                break;
            }
        }
        bound.extend(
            self.entries
                .iter()
                .filter(|entry| entry.role == Role::Type)
                .flat_map(|entry| &entry.names),
        );
        let included =
            self.entries.iter().filter(|entry| entry.names.iter().any(|name| bound.contains(name)));
        let text = [input]
            .into_iter()
            .chain(included.map(|entry| entry.text.trim_end()))
            .collect::<Vec<&str>>()
            .join("\n");
        Ok(Unit {
            matching: self.matching,
            ..Unit::read("<repl>".to_owned(), text.into_bytes(), &self.limits)?
        })
    }
}
