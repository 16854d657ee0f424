//! The System F printer. `docs/system-f.md` has the notation.

mod binders;
mod branches;
mod declarations;
mod equations;
mod form;
mod guards;
mod names;
mod operators;
mod paper;
mod patterns;
mod synonyms;
mod terms;

use anstyle::{AnsiColor, Style};
use pretty::Arena;
use rustc_hash::{FxHashMap, FxHashSet};

use super::evident::Evident;
use super::readable::readable_term;
use super::substitution::Supply;
use super::{Binding, Decl, Program, Term};
use crate::data::{Con, DataTypes};
use crate::fixity::Fixity;
use crate::print::document::{Document, Full, Margins, Writer, Written};
use crate::print::names::Names;
use crate::print::types::TypeNames;
use crate::{Limit, Limits, Matching, Name};
use form::Place;
pub use paper::{PaperNames, paper_patterns, paper_term};
use synonyms::Folder;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Notation {
    /// Exactly what the rules build, with no sugar.
    pub raw: bool,
    pub ascii: bool,
    pub width: usize,
}

/// How a program is shown to a reader, beyond its notation.
#[derive(Clone, Copy, Debug, Default)]
pub struct Listing<'n> {
    /// If there are any, only the definitions of these variables are printed.
    pub names: &'n [Name],
    /// With the escape codes of a terminal.
    pub colour: bool,
}

const KEYWORD: Style = AnsiColor::Magenta.on_default();
const TYPE: Style = AnsiColor::Cyan.on_default();
const LITERAL: Style = AnsiColor::Green.on_default();
const DEFINED: Style = Style::new().bold();

/// The nodes that may be visited to leave out or fold one type. Past that, it is written in full.
const FUEL: usize = 2000;
/// The variables that such work invents are never printed, and need only differ from the program's.
const FIRST_SCRATCH_ID: u32 = 0xF000_0000;

/// A whole System F file, which [`parse`](super::parse) reads back.
pub fn print_program(
    program: &Program,
    notation: Notation,
    limits: &Limits,
) -> Result<String, Limit> {
    print_listing(program, notation, Listing::default(), limits)
}

/// As [`print_program`], in part or in colour.
pub fn print_listing(
    program: &Program,
    notation: Notation,
    listing: Listing<'_>,
    limits: &Limits,
) -> Result<String, Limit> {
    let mut text = Text::new(&program.data, notation, limits);
    text.file.is_spacious = true;
    text.file.has_colour = listing.colour;
    text.program(program, listing.names).map_err(|Full| Limit::PrintedSize)?;
    Ok(text.out)
}

/// A term that may be open. It takes one line if it fits.
pub fn print_term(
    term: &Term,
    data: &DataTypes,
    notation: Notation,
    limits: &Limits,
) -> Result<String, Limit> {
    let mut text = Text::new(data, notation, limits);
    let term = text.prepare(term);
    text.paragraph(|this| this.term(&term, Place::Anywhere)).map_err(|Full| Limit::PrintedSize)?;
    Ok(text.out)
}

/// What the paragraphs of a file have in common.
struct File<'d> {
    data: &'d DataTypes,
    /// Several branches, or several `let`s, take a line each even if they would fit on one.
    is_spacious: bool,
    has_colour: bool,
    /// `None` in the raw notation, which has no synonyms.
    folder: Option<Folder<'d>>,
    /// The top-level variables so far, by id.
    top_level: FxHashMap<u32, &'static str>,
    /// All the top-level variables and constructors. They hide the prelude's.
    own_names: FxHashSet<Name>,
}

impl<'d> File<'d> {
    fn new(data: &'d DataTypes) -> File<'d> {
        let constructors =
            data.constructors.iter().filter_map(|constructor| match constructor.con {
                Con::Declared { name, .. } => Some(name),
                _ => None,
            });
        let own_names = constructors.collect();
        File {
            data,
            is_spacious: false,
            has_colour: false,
            folder: None,
            top_level: FxHashMap::default(),
            own_names,
        }
    }

    /// The one that is declared for a top-level name.
    fn fixity(&self, name: &str) -> Option<Fixity> {
        let fixities = &self.data.vocabulary.fixities;
        if fixities.is_empty() { None } else { fixities.get(&Name::new(name)).copied() }
    }

    /// A distinct name for each top-level binding, in order: its own, if it has one.
    fn name_top_level(&mut self, program: &Program) -> Vec<&'static str> {
        let bindings = program.declarations.iter().flat_map(Decl::bindings);
        let kept: Vec<Option<Name>> = bindings
            .map(|binding| binding.var.name.filter(|name| self.own_names.insert(*name)))
            .collect();
        let mut invented = (1_usize..).map(|number| Name::new(&format!("whole{number}")));
        let mut invent = || invented.find(|name| self.own_names.insert(*name));
        kept.into_iter().filter_map(|name| name.or_else(&mut invent)).map(Name::as_str).collect()
    }
}

/// The paragraphs printed so far.
struct Text<'d> {
    file: File<'d>,
    notation: Notation,
    types: TypeNames,
    variables: Names,
    evident: Evident,
    most_bytes: usize,
    out: String,
}

impl<'d> Text<'d> {
    fn new(data: &'d DataTypes, notation: Notation, limits: &Limits) -> Text<'d> {
        let (mut types, variables, evident, out): (TypeNames, _, _, _) = Default::default();
        types.enter_file(data);
        let folder = (!notation.raw).then(|| Folder::new(data));
        if let Some(folder) = &folder {
            folder.synonyms().iter().for_each(|it| types.enter(folder.constructor(it)));
        }
        let most_bytes = limits.printed_size;
        Text {
            file: File { folder, ..File::new(data) },
            notation,
            types,
            variables,
            evident,
            most_bytes,
            out,
        }
    }

    fn prepare(&self, term: &Term) -> Term {
        if self.notation.raw { term.clone() } else { readable_term(term) }
    }

    /// Prints a text whose local names and line breaks are independent of the others'.
    fn paragraph(&mut self, write: impl Fn(&mut Printer<'_, '_>) -> Written) -> Written {
        let room = self.most_bytes.checked_sub(self.out.len()).ok_or(Full)?;
        let (margins, is_unicode) = (Margins::new(0, self.notation.width), !self.notation.ascii);
        self.types.variables.clear();
        self.variables.clear();
        write(&mut self.printer(Document::on_one_line(String::new(), room, is_unicode)))?;
        self.types.variables.choose();
        self.variables.choose();
        let arena = Arena::new();
        let mut printer = self.printer(Document::new(&arena, margins, room, is_unicode));
        write(&mut printer)?;
        let text = printer.out.render();
        self.out += &text;
        self.check_room()
    }

    fn printer<'a>(&mut self, out: Document<'a>) -> Printer<'_, 'a> {
        let Text { file, types, variables, evident, notation, .. } = self;
        evident.supply = Supply { fuel: 0, next_id: FIRST_SCRATCH_ID };
        Printer {
            out,
            file,
            is_raw: notation.raw,
            types,
            variables,
            evident,
            inside: None,
            paper: None,
        }
    }

    fn check_room(&self) -> Written {
        if self.out.len() > self.most_bytes { Err(Full) } else { Ok(()) }
    }

    /// All of it, or only the definitions of the variables `wanted` if there are any.
    fn program(&mut self, program: &Program, wanted: &[Name]) -> Written {
        let names = self.file.name_top_level(program);
        let mut names = names.as_slice();
        let wanted: FxHashSet<Name> = wanted.iter().copied().collect();
        if wanted.is_empty() {
            if program.matching != Matching::default() {
                self.out = program.matching.pragma() + "\n";
            }
            self.type_declarations()?;
        }
        let is_wanted = |binding: &Binding| {
            wanted.is_empty() || binding.var.name.is_some_and(|name| wanted.contains(&name))
        };
        for declaration in &program.declarations {
            let (bindings, own) = (declaration.bindings(), names);
            names = &names[bindings.len()..];
            let is_recursive = matches!(declaration, Decl::LetRec(_));
            let mut group: &[&str] = &[];
            if is_recursive {
                self.enter(bindings, own);
                if bindings.iter().all(is_wanted) {
                    group = &own[..bindings.len()];
                }
            }
            for (binding, name) in bindings.iter().zip(own).filter(|(it, _)| is_wanted(it)) {
                let (term, heading) = (self.prepare(&binding.term), std::mem::take(&mut group));
                self.declaration(|this| {
                    this.recursive_heading(heading);
                    this.definition(name, binding, &term)
                })?;
            }
            if !is_recursive {
                self.enter(bindings, own);
            }
        }
        self.check_room()
    }

    /// Brings top-level variables into scope under these names.
    fn enter(&mut self, bindings: &[Binding], names: &[&'static str]) {
        for (binding, name) in bindings.iter().zip(names) {
            self.file.top_level.insert(binding.var.id, name);
            self.evident.enter(binding.var, &binding.ty, self.file.fixity(name));
        }
    }

    fn type_declarations(&mut self) -> Written {
        let synonyms: Vec<_> = (self.file.folder.iter())
            .flat_map(|folder| folder.synonyms().iter().map(|it| (folder.constructor(it), it)))
            .collect();
        for (position, (con, synonym)) in synonyms.into_iter().enumerate() {
            self.declaration(|this| this.synonym_declaration(con, synonym, position))?;
        }
        let data = self.file.data;
        data.types
            .iter()
            .try_for_each(|declared| self.declaration(|this| this.data_declaration(declared)))
    }

    fn declaration(&mut self, write: impl Fn(&mut Printer<'_, '_>) -> Written) -> Written {
        if !self.out.is_empty() {
            self.out.push('\n');
        }
        self.paragraph(write)?;
        self.out.push('\n');
        Ok(())
    }
}

/// One of the two passes over a paragraph, which [`Names`] explains.
struct Printer<'p, 'a> {
    out: Document<'a>,
    file: &'p File<'p>,
    is_raw: bool,
    types: &'p mut TypeNames,
    variables: &'p mut Names,
    evident: &'p mut Evident,
    /// The top-level variable whose definition this is.
    inside: Option<Name>,
    /// Present in the paper's notation, for which the caller has chosen the names.
    paper: Option<&'p mut dyn PaperNames>,
}

impl<'a> Writer<'a> for Printer<'_, 'a> {
    fn out(&mut self) -> &mut Document<'a> {
        &mut self.out
    }
}

impl Printer<'_, '_> {
    fn is_paper(&self) -> bool {
        self.paper.is_some()
    }

    /// Text whose binders scope no further.
    fn scoped(&mut self, write: impl FnOnce(&mut Self) -> Written) -> Written {
        let (types, terms) = (self.types.variables.depth(), self.variables.depth());
        let declared = self.evident.depth();
        write(self)?;
        self.evident.leave_to(declared);
        self.types.variables.leave_to(types);
        self.variables.leave_to(terms);
        Ok(())
    }

    /// What the reader can see, with the fuel for one question.
    fn evident(&mut self) -> &mut Evident {
        self.evident.supply.fuel = FUEL;
        self.evident
    }

    fn coloured<T>(&mut self, style: Style, write: impl FnOnce(&mut Self) -> T) -> T {
        if self.file.has_colour { self.styled(style, write) } else { write(self) }
    }

    fn keyword(&mut self, keyword: &str) {
        self.keyword_symbol(keyword, keyword);
    }

    fn keyword_symbol(&mut self, unicode: &str, ascii: &str) {
        self.coloured(KEYWORD, |this| this.out.symbol(unicode, ascii));
    }

    fn arrow(&mut self) {
        self.out.symbol(" →", " ->");
    }
}
