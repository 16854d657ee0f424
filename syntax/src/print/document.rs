//! A [`pretty`] document that is written from left to right, within a limit on its size.
//!
//! Trees with shared nodes can be far too large to print, so a printer must be able to stop at any
//! point and keep what it has.

use std::fmt::{Error, Write};

use anstyle::Style;
use pretty::{Arena, Doc, DocAllocator, RefDoc, Render, RenderAnnotated};
use unicode_width::UnicodeWidthStr;

/// The text has passed its limit.
#[derive(Clone, Copy, Debug)]
pub struct Full;

pub type Written = Result<(), Full>;

#[derive(Clone, Copy)]
pub struct Margins {
    /// The column where the text starts, and the least indentation.
    pub left: usize,
    pub width: usize,
    /// Indenting without end would make the size quadratic in the depth.
    pub most_indent: usize,
    /// How many columns a text takes.
    pub measure: fn(&str) -> usize,
}

impl Margins {
    pub fn new(left: usize, width: usize) -> Margins {
        let most_indent = (width.saturating_sub(left) / 5 * 3).clamp(2, 120);
        Margins { left, width, most_indent, measure: UnicodeWidthStr::width }
    }
}

pub struct Document<'a> {
    pub is_unicode: bool,
    /// What has been written since the last place where a line may break.
    text: String,
    /// The bytes before `text`, indentation aside.
    earlier_bytes: usize,
    most_bytes: usize,
    indent: usize,
    /// `None` if the whole stays on one line.
    lines: Option<Lines<'a>>,
}

/// What comes before [`Document::text`].
struct Lines<'a> {
    arena: &'a Arena<'a, Style>,
    margins: Margins,
    line: RefDoc<'a, Style>,
    /// The contents so far of the innermost open group.
    doc: RefDoc<'a, Style>,
    /// The width of everything so far, were it on one line.
    columns: usize,
    forced_breaks: usize,
}

/// The state at the start of a group.
struct Opening<'a> {
    before: RefDoc<'a, Style>,
    columns: usize,
    forced_breaks: usize,
}

impl<'a> Lines<'a> {
    fn append(&mut self, doc: RefDoc<'a, Style>) {
        self.doc = match *self.doc {
            Doc::Nil => doc,
            _ => self.arena.alloc(Doc::Append(self.doc, doc)),
        };
    }

    fn append_text(&mut self, text: &str) {
        let doc = pretty::SmallText::from(text)
            .map_or_else(|_| Doc::OwnedText(text.into()), Doc::SmallText);
        let mut doc = self.arena.alloc(doc);
        let mut columns = text.len();
        if !text.is_ascii() {
            columns = (self.margins.measure)(text);
            doc = self.arena.alloc(Doc::RenderLen(columns, doc));
        }
        self.columns += columns;
        self.append(doc);
    }

    fn open(&mut self) -> Opening<'a> {
        let before = std::mem::replace(&mut self.doc, self.arena.alloc(Doc::Nil));
        Opening { before, columns: self.columns, forced_breaks: self.forced_breaks }
    }

    fn close(&mut self, Opening { before, columns, forced_breaks }: Opening<'a>) {
        let inside = std::mem::replace(&mut self.doc, before);
        if let Doc::Nil = *inside {
            return;
        }
        // What cannot fit is no group, or `pretty` would scan it again at each level of nesting.
        // The text that led up to the group is counted too, as it must share the line.
        let may_fit =
            forced_breaks == self.forced_breaks && self.columns - columns <= self.margins.width;
        self.append(if may_fit { self.arena.alloc(Doc::Group(inside)) } else { inside });
    }
}

impl<'a> Document<'a> {
    /// A document without line breaks, which is written straight to the end of `text`.
    pub fn on_one_line(text: String, most_bytes: usize, is_unicode: bool) -> Self {
        let most_bytes = text.len().saturating_add(most_bytes);
        Document { is_unicode, text, earlier_bytes: 0, most_bytes, indent: 0, lines: None }
    }

    pub fn new(
        arena: &'a Arena<'a, Style>,
        margins: Margins,
        most_bytes: usize,
        is_unicode: bool,
    ) -> Self {
        // `pretty` indents a new line as what follows it, so the line brings its own empty text.
        let empty = arena.alloc(Doc::BorrowedText(""));
        let line = arena.hardline().append(empty).flat_alt(" ").into_doc();
        let doc = arena.alloc(Doc::RenderLen(margins.left, empty));
        let lines = Some(Lines { arena, margins, line, doc, columns: 0, forced_breaks: 0 });
        Document { lines, ..Document::on_one_line(String::new(), most_bytes, is_unicode) }
    }

    pub fn check_room(&self) -> Written {
        if self.earlier_bytes + self.text.len() > self.most_bytes { Err(Full) } else { Ok(()) }
    }

    #[inline]
    pub fn text(&mut self, text: &str) {
        self.text.push_str(text);
    }

    #[inline]
    pub fn symbol(&mut self, unicode: &str, ascii: &str) {
        if self.is_unicode { self.text(unicode) } else { self.text(ascii) }
    }

    /// A space, or a new line if the innermost group does not fit or there is none.
    pub fn line(&mut self) {
        let Some(lines) = &mut self.lines else { return self.text(" ") };
        lines.append_text(&self.text);
        let indent = lines.margins.left + self.indent.min(lines.margins.most_indent);
        lines.append(lines.arena.alloc(Doc::Nest(indent as isize, lines.line)));
        lines.columns += 1;
        self.earlier_bytes += self.text.len() + 1;
        self.text.clear();
    }

    /// Makes the pending text a part of the document, and so ends a run of one style.
    fn flush(&mut self) -> Option<&mut Lines<'a>> {
        let lines = self.lines.as_mut()?;
        lines.append_text(&self.text);
        self.earlier_bytes += self.text.len();
        self.text.clear();
        Some(lines)
    }

    /// Breaks every group that is open.
    pub fn force_break(&mut self) {
        if let Some(lines) = &mut self.lines {
            lines.forced_breaks += 1;
        }
    }

    /// The document, as a part of a larger one.
    pub fn into_doc(self, arena: &'a Arena<'a, Style>) -> RefDoc<'a, Style> {
        let Some(mut lines) = self.lines else { return arena.text(self.text).into_doc() };
        lines.append_text(&self.text);
        lines.doc
    }

    /// The text, laid out. It stops soon after the limit, which indentation counts against.
    pub fn render(self) -> String {
        let Some(Lines { arena, margins, .. }) = self.lines else { return self.text };
        let mut out =
            Bounded { text: String::new(), most_bytes: self.most_bytes, style: Style::new() };
        // The only error is that of `Bounded`, which the length of the text shows.
        let _ = self.into_doc(arena).render_raw(margins.width, &mut out);
        out.text
    }
}

struct Bounded {
    text: String,
    most_bytes: usize,
    style: Style,
}

impl Render for Bounded {
    type Error = Error;

    fn write_str(&mut self, text: &str) -> Result<usize, Error> {
        self.text.push_str(text);
        if self.text.len() > self.most_bytes { Err(Error) } else { Ok(text.len()) }
    }

    fn fail_doc(&self) -> Error {
        Error
    }
}

impl RenderAnnotated<'_, Style> for Bounded {
    fn push_annotation(&mut self, style: &Style) -> Result<(), Error> {
        self.style = *style;
        write!(self.text, "{style}")
    }

    fn pop_annotation(&mut self) -> Result<(), Error> {
        write!(self.text, "{:#}", self.style)
    }
}

/// The ways to arrange text, for any printer that has a [`Document`].
pub trait Writer<'a>: Sized {
    fn out(&mut self) -> &mut Document<'a>;

    fn indented<T>(&mut self, indent: usize, write: impl FnOnce(&mut Self) -> T) -> T {
        self.out().indent += indent;
        let written = write(self);
        self.out().indent -= indent;
        written
    }

    /// Text whose own line breaks are all taken, with `indent` more, or none is.
    fn group<T>(&mut self, indent: usize, write: impl FnOnce(&mut Self) -> T) -> T {
        let opening = self.out().lines.as_mut().map(Lines::open);
        let written = self.indented(indent, write);
        if let (Some(lines), Some(opening)) = (&mut self.out().lines, opening) {
            lines.close(opening);
        }
        written
    }

    /// Text that follows a space if it fits on the line, and otherwise starts the next.
    fn filled<T>(&mut self, indent: usize, write: impl FnOnce(&mut Self) -> T) -> T {
        self.group(indent, |this| {
            this.out().line();
            write(this)
        })
    }

    /// A space, or a new line if the next word does not fit.
    fn soft_line(&mut self, indent: usize) {
        self.filled(indent, |_| ());
    }

    /// Text in a style, with no other inside. It is plain in a document on one line.
    fn styled<T>(&mut self, style: Style, write: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.out().flush().map(|lines| lines.open().before);
        let written = write(self);
        if let (Some(lines), Some(before)) = (self.out().flush(), before) {
            let inside = std::mem::replace(&mut lines.doc, before);
            lines.append(lines.arena.alloc(Doc::Annotated(style, inside)));
        }
        written
    }

    fn bracketed(
        &mut self,
        [left, right]: [&str; 2],
        write: impl FnOnce(&mut Self) -> Written,
    ) -> Written {
        self.out().text(left);
        self.group(1, write)?;
        self.out().text(right);
        Ok(())
    }

    fn parenthesised_if(
        &mut self,
        is_needed: bool,
        write: impl FnOnce(&mut Self) -> Written,
    ) -> Written {
        if is_needed { self.bracketed(["(", ")"], write) } else { write(self) }
    }
}
