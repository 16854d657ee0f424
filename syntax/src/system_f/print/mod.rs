//! The System F printer. `docs/system-f.md` has the notation.

mod binders;
mod branches;
mod declarations;
mod form;
mod names;
mod paper;
mod terms;

use pretty::Arena;
use rustc_hash::{FxHashMap, FxHashSet};

use super::readable::readable_term;
use super::{Decl, Program, Term};
use crate::data::{Con, DataTypes};
use crate::print::document::{Document, Full, Margins, Writer, Written};
use crate::print::names::Names;
use crate::print::types::TypeNames;
use crate::{Limit, Limits, Matching, Name};
use form::Place;
pub use paper::{PaperNames, paper_patterns, paper_term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Notation {
    /// Exactly what the rules build, with no sugar.
    pub raw: bool,
    pub ascii: bool,
    pub width: usize,
}

/// A whole System F file, which [`parse`](super::parse) reads back.
pub fn print_program(
    program: &Program,
    notation: Notation,
    limits: &Limits,
) -> Result<String, Limit> {
    let mut text = Text::new(&program.data, notation, limits);
    text.file.is_spacious = true;
    if program.matching != Matching::default() {
        text.out = program.matching.pragma() + "\n";
    }
    text.program(program).map_err(|Full| Limit::PrintedSize)?;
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
        File { data, is_spacious: false, top_level: FxHashMap::default(), own_names }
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
    most_bytes: usize,
    out: String,
}

impl<'d> Text<'d> {
    fn new(data: &'d DataTypes, notation: Notation, limits: &Limits) -> Text<'d> {
        let (mut types, variables, out): (TypeNames, _, _) = Default::default();
        types.enter_file(data);
        let most_bytes = limits.printed_size;
        Text { file: File::new(data), notation, types, variables, most_bytes, out }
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
        let Text { file, types, variables, notation, .. } = self;
        Printer { out, file, is_raw: notation.raw, types, variables, paper: None }
    }

    fn check_room(&self) -> Written {
        if self.out.len() > self.most_bytes { Err(Full) } else { Ok(()) }
    }

    fn program(&mut self, program: &Program) -> Written {
        let names = self.file.name_top_level(program);
        let mut names = names.as_slice();
        for declared in &program.data.types {
            self.declaration(|this| this.data_declaration(declared))?;
        }
        for declaration in &program.declarations {
            let own;
            (own, names) = names.split_at(declaration.bindings().len());
            let named = || declaration.bindings().iter().zip(own.iter().copied());
            let ids = || named().map(|(binding, name)| (binding.var.id, name));
            let mut group: &[&str] = &[];
            if let Decl::LetRec(_) = declaration {
                self.file.top_level.extend(ids());
                group = own;
            }
            for (binding, name) in named() {
                let (term, heading) = (self.prepare(&binding.term), std::mem::take(&mut group));
                self.declaration(|this| {
                    this.recursive_heading(heading);
                    this.definition(name, &binding.ty, &term)
                })?;
            }
            self.file.top_level.extend(ids());
        }
        self.check_room()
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
        write(self)?;
        self.types.variables.leave_to(types);
        self.variables.leave_to(terms);
        Ok(())
    }

    fn arrow(&mut self) {
        self.out.symbol(" →", " ->");
    }
}
