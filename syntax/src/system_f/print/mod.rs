//! The System F printer. `docs/system-f.md` has the notation.

mod binders;
mod branches;
mod declarations;
mod form;
mod names;
mod terms;

use rustc_hash::{FxHashMap, FxHashSet};

use super::readable::readable_term;
use super::{Decl, Program, Term};
use crate::data::DataTypes;
use crate::print::page::{Full, Margins, Page, Written};
use crate::print::vocabulary::Word;
use crate::{Limit, Limits, Name};
use form::Place;

/// More than most take. Room that is never written costs nothing, and outgrowing it costs a copy.
const BYTES_A_BINDING: usize = 256;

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
    let mut printer = Printer::new(&program.data, notation, limits);
    printer.is_spacious = true;
    printer.program(program).map_err(|Full| Limit::PrintedSize)?;
    Ok(printer.out)
}

/// A term that may be open. It takes one line if it fits.
pub fn print_term(
    term: &Term,
    data: &DataTypes,
    notation: Notation,
    limits: &Limits,
) -> Result<String, Limit> {
    let mut printer = Printer::new(data, notation, limits);
    let term = printer.prepare(term);
    printer
        .paragraph(|this| this.term(&term, Place::Anywhere))
        .map_err(|Full| Limit::PrintedSize)?;
    Ok(printer.out)
}

struct Printer<'a> {
    page: Page,
    data: &'a DataTypes,
    is_raw: bool,
    /// Several branches, or several `let`s, take a line each even if they would fit on one.
    is_spacious: bool,
    /// The file's top-level variables so far, by id.
    top_level: FxHashMap<u32, Word>,
    /// All of its top-level variables and constructors. They hide the prelude's.
    own_names: FxHashSet<Name>,
    most_bytes: usize,
    out: String,
}

impl<'a> Printer<'a> {
    fn new(data: &'a DataTypes, notation: Notation, limits: &Limits) -> Printer<'a> {
        let mut page = Page::default();
        page.is_unicode = !notation.ascii;
        page.margins = Some(Margins::new(0, notation.width));
        page.enter_file(data);
        Printer {
            page,
            data,
            is_raw: notation.raw,
            is_spacious: false,
            top_level: FxHashMap::default(),
            own_names: names::constructor_names(data),
            most_bytes: limits.printed_size,
            out: String::new(),
        }
    }

    fn prepare(&self, term: &Term) -> Term {
        if self.is_raw { term.clone() } else { readable_term(term) }
    }

    /// Prints a text whose local names and line breaks are independent of the others'.
    fn paragraph(&mut self, write: impl FnOnce(&mut Self) -> Written) -> Written {
        self.page.clear_names();
        self.page.begin(self.most_bytes.checked_sub(self.out.len()).ok_or(Full)?);
        write(self)?;
        self.page.choose_names();
        self.page.render(&mut self.out)
    }

    fn program(&mut self, program: &Program) -> Written {
        let names = self.name_top_level(program);
        let mut names: &[Word] = &names;
        self.top_level.reserve(names.len());
        self.out.reserve(self.most_bytes.min(names.len() * BYTES_A_BINDING));
        for declared in &program.data.types {
            self.top_level_paragraph(|this| this.data_declaration(declared))?;
        }
        for declaration in &program.declarations {
            let own: &[Word];
            (own, names) = names.split_at(declaration.bindings().len());
            let named = || declaration.bindings().iter().zip(own.iter().copied());
            let ids = || named().map(|(binding, name)| (binding.var.id, name));
            let mut group: &[Word] = &[];
            if let Decl::LetRec(_) = declaration {
                self.top_level.extend(ids());
                group = own;
            }
            for (binding, name) in named() {
                let term = self.prepare(&binding.term);
                self.top_level_paragraph(|this| {
                    this.recursive_heading(std::mem::take(&mut group));
                    this.definition(name, &binding.ty, &term)
                })?;
            }
            self.top_level.extend(ids());
        }
        if self.out.len() > self.most_bytes { Err(Full) } else { Ok(()) }
    }

    fn top_level_paragraph(&mut self, write: impl FnOnce(&mut Self) -> Written) -> Written {
        if !self.out.is_empty() {
            self.out.push('\n');
        }
        self.paragraph(write)?;
        self.out.push('\n');
        Ok(())
    }

    /// Text whose own line breaks are all taken, with `indent` more, or none is.
    #[inline(always)]
    fn group(&mut self, indent: usize, write: impl FnOnce(&mut Self) -> Written) -> Written {
        self.page.open(indent);
        write(self)?;
        self.page.close(indent);
        Ok(())
    }

    #[inline(always)]
    fn indented(&mut self, indent: usize, write: impl FnOnce(&mut Self) -> Written) -> Written {
        self.page.indent(indent);
        write(self)?;
        self.page.dedent(indent);
        Ok(())
    }

    /// Text that follows a space if it fits on the line, and otherwise starts the next.
    #[inline(always)]
    fn filled(&mut self, indent: usize, write: impl FnOnce(&mut Self) -> Written) -> Written {
        self.group(indent, |this| {
            this.page.line();
            write(this)
        })
    }

    #[inline(always)]
    fn bracketed(
        &mut self,
        [left, right]: [&'static str; 2],
        write: impl FnOnce(&mut Self) -> Written,
    ) -> Written {
        self.page.text(left);
        self.group(1, write)?;
        self.page.text(right);
        Ok(())
    }

    #[inline(always)]
    fn parenthesised_if(
        &mut self,
        is_needed: bool,
        write: impl FnOnce(&mut Self) -> Written,
    ) -> Written {
        if is_needed { self.bracketed(["(", ")"], write) } else { write(self) }
    }

    /// Text whose binders scope no further.
    #[inline(always)]
    fn scoped(&mut self, write: impl FnOnce(&mut Self) -> Written) -> Written {
        let types = self.page.type_variables.depth();
        let terms = self.page.variables.depth();
        write(self)?;
        self.page.type_variables.leave_to(types);
        self.page.variables.leave_to(terms);
        Ok(())
    }

    fn arrow(&mut self) {
        self.page.symbol(" →", " ->");
    }
}
