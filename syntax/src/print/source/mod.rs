//! Source programs as text that parses back to the same tree, at any width.
//!
//! Two habits keep layout from changing the meaning. A block that fits on a line gets braces, and one
//! that does not gets a line for each item. And every further line of an item is indented past the
//! item's start.

mod declaration;
mod expr;
mod pattern;

use std::cell::Cell;

use anstyle::Style;
use pretty::{Arena, DocAllocator, DocBuilder};

use self::expr::Position;
use self::pattern::PatternPosition;
use super::document::{Document, Margins};
use super::spelling::literal_text;
use super::types::{TypeNames, TypePlace, TypeWriter};
use crate::Name;
use crate::parse::characters::Class;
use crate::primitive::Literal;
use crate::surface::{Argument, Decl, Expr, Module, Operator, OperatorKind, Pattern, Type};

/// Each declaration starts a line, and the last line ends with a newline.
pub fn print_module(module: &Module, width: usize) -> String {
    let arena = Arena::new();
    render(Printer::new(&arena).module(module), width)
}

pub fn print_expr(expr: &Expr, width: usize) -> String {
    let arena = Arena::new();
    render(Printer::new(&arena).expr(expr, Position::Last), width)
}

pub fn print_written_type(ty: &Type, width: usize) -> String {
    let arena = Arena::new();
    render(Printer::new(&arena).ty(ty, TypePlace::Anywhere), width)
}

/// A piece of source that a judgement quotes.
#[derive(Clone, Copy)]
pub enum Phrase<'p> {
    Expr(&'p Expr),
    Argument(&'p Argument),
    Pattern(&'p Pattern),
    Decl(&'p Decl),
    Type(&'p Type),
}

/// On one line, with `∀` and `→` in its types, no braces after `let`, and no infix definitions.
pub fn print_phrase(phrase: Phrase<'_>) -> String {
    let arena = Arena::new();
    let printer = Printer { arena: &arena, depth: Cell::new(DEEPEST_BREAK), is_phrase: true };
    let doc = match phrase {
        Phrase::Expr(expr) | Phrase::Argument(Argument::Term(expr)) => {
            printer.expr(expr, Position::Last)
        }
        Phrase::Argument(Argument::Type(ty)) => printer.type_argument(ty),
        Phrase::Pattern(pattern) => printer.pattern(pattern, PatternPosition::Whole),
        Phrase::Decl(decl) => printer.declaration(decl),
        Phrase::Type(ty) => printer.ty(ty, TypePlace::Anywhere),
    };
    render(doc, usize::MAX)
}

fn render(doc: Doc<'_>, width: usize) -> String {
    let mut text = String::new();
    doc.render_fmt(width, &mut text).expect("a string takes any text");
    text
}

type Doc<'a> = DocBuilder<'a, Arena<'a, Style>, Style>;

const INDENT: isize = 2;

/// Below this many levels no line is broken, or indentation would make the text quadratic in size.
const DEEPEST_BREAK: usize = 100;

/// Layout counts characters, where `pretty` would count the cells that they fill.
const TYPE_MARGINS: Margins =
    Margins { left: 0, width: usize::MAX, most_indent: 16, measure: |text| text.chars().count() };

struct Printer<'a> {
    arena: &'a Arena<'a, Style>,
    depth: Cell<usize>,
    /// In the notation of [`print_phrase`], which need not parse back.
    is_phrase: bool,
}

impl<'a> Printer<'a> {
    fn new(arena: &'a Arena<'a, Style>) -> Printer<'a> {
        Printer { arena, depth: Cell::new(0), is_phrase: false }
    }

    fn deeper(&self, print: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        self.depth.set(self.depth.get() + 1);
        let doc = print();
        self.depth.set(self.depth.get() - 1);
        doc
    }

    fn may_break(&self) -> bool {
        self.depth.get() < DEEPEST_BREAK
    }

    fn text(&self, ascii: &'static str) -> Doc<'a> {
        self.arena.text(ascii)
    }

    /// `broken` if the enclosing group takes several lines, else `flat`.
    fn either(&self, broken: Doc<'a>, flat: &'static str) -> Doc<'a> {
        if self.may_break() { broken.flat_alt(flat) } else { self.text(flat) }
    }

    fn newline_or(&self, flat: &'static str) -> Doc<'a> {
        self.either(self.arena.hardline(), flat)
    }

    fn line(&self) -> Doc<'a> {
        if self.may_break() { self.arena.line() } else { self.text(" ") }
    }

    fn joined(&self, items: impl IntoIterator<Item = Doc<'a>>, separator: Doc<'a>) -> Doc<'a> {
        self.arena.intersperse(items, separator)
    }

    /// `head`, then each argument, on lines of their own if need be.
    fn applied(&self, head: Doc<'a>, arguments: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
        let spaced = arguments.into_iter().map(|argument| self.line().append(argument));
        head.append(self.arena.concat(spaced).nest(INDENT)).group()
    }

    /// A tuple or a list with its commas under its opening bracket, which must not start an item.
    fn bracketed(
        &self,
        (open, close): (&'static str, &'static str),
        items: impl IntoIterator<Item = Doc<'a>>,
    ) -> Doc<'a> {
        let items = items.into_iter().map(|item| item.nest(INDENT));
        let comma = self.newline_or("").append(", ");
        let inside = self.joined(items, comma);
        let padding = self.either(self.text(" "), "");
        self.text(open)
            .append(padding)
            .append(inside)
            .append(self.newline_or(""))
            .append(close)
            .align()
            .group()
    }

    /// The items of a block, to be put where the current column is the current indentation.
    fn block_items(&self, items: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
        self.either(self.arena.nil(), "{ ")
            .append(self.joined(items, self.newline_or("; ")))
            .append(self.either(self.arena.nil(), " }"))
    }

    /// A name, measured as [`TYPE_MARGINS`] measures.
    fn spelling(&self, name: Name) -> Doc<'a> {
        let spelling = name.as_str();
        if spelling.is_ascii() {
            return self.text(spelling);
        }
        let text = self.arena.alloc(pretty::Doc::BorrowedText(spelling));
        DocBuilder(self.arena, pretty::Doc::RenderLen(spelling.chars().count(), text).into())
    }

    fn prefix_name(&self, name: Name) -> Doc<'a> {
        if is_symbol(name) { self.spelling(name).parens() } else { self.spelling(name) }
    }

    fn infix_name(&self, name: Name) -> Doc<'a> {
        if is_symbol(name) { self.spelling(name) } else { self.spelling(name).enclose("`", "`") }
    }

    fn operator(&self, operator: &Operator) -> Doc<'a> {
        let (OperatorKind::Var(name) | OperatorKind::Con(name)) = operator.node;
        self.infix_name(name)
    }

    fn literal(&self, literal: Literal) -> Doc<'a> {
        self.arena.text(literal_text(literal, true))
    }

    fn ty(&self, ty: &Type, place: TypePlace) -> Doc<'a> {
        let mut out = if self.may_break() {
            Document::new(self.arena, TYPE_MARGINS, usize::MAX, self.is_phrase)
        } else {
            Document::on_one_line(String::new(), usize::MAX, self.is_phrase)
        };
        let mut writer = TypeWriter { out: &mut out, names: &mut TypeNames::default() };
        writer.ty(ty, place).expect("the document has no limit");
        DocBuilder(self.arena, out.into_doc(self.arena).into())
    }

    fn type_argument(&self, ty: &Type) -> Doc<'a> {
        self.text("@").append(self.ty(ty, TypePlace::Argument))
    }

    /// `subject :: ty`.
    fn annotated(&self, subject: Doc<'a>, ty: &Type) -> Doc<'a> {
        let ty = self.ty(ty, TypePlace::Anywhere);
        subject.append(" ::").append(self.line().append(ty).nest(INDENT).group())
    }
}

fn is_symbol(name: Name) -> bool {
    name.as_str().ends_with(|last: char| Class::of(last) == Class::Symbol)
}

fn parenthesised_if(is_needed: bool, doc: Doc<'_>) -> Doc<'_> {
    if is_needed { doc.parens() } else { doc }
}
