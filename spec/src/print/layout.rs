//! Breaks a line of text to fit a width.
//!
//! A group that is wider than the page must break, and a stretch that fits need not. Only the
//! stretches in between go through the search of [`pretty`], so the work is linear at any depth.

use std::ops::Range;

use pretty::{Arena, DocAllocator, DocBuilder};
use unicode_width::UnicodeWidthChar;

/// What stands at a place in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    /// Starts a group, whose own breaks are taken all together or not at all.
    Open,
    Close,
    /// The space that follows may become a new line, with this indentation. Outside any group it does.
    Break(u16),
    /// Every group around this place breaks, whatever its width.
    Spread,
}

fn columns(text: &str) -> usize {
    let width = |character: char| match character {
        ..='~' | 'λ' | 'Λ' | '→' | '∀' => 1,
        _ => character.width().unwrap_or(0),
    };
    if text.is_ascii() { text.len() } else { text.chars().map(width).sum() }
}

/// A joint of the text, with its byte offset and the column that it would have on one line.
#[derive(Clone, Copy)]
struct Mark {
    at: usize,
    column: usize,
    joint: Joint,
    /// It opens or closes a group that no line could hold.
    is_wide: bool,
}

/// A text on one line, and its joints.
#[derive(Default)]
pub struct Flat {
    pub text: String,
    marks: Vec<Mark>,
    /// The marks that opened the groups not yet closed.
    open: Vec<usize>,
    last_spread: usize,
}

impl Flat {
    pub fn clear(&mut self) {
        self.text.clear();
        self.marks.clear();
        self.last_spread = 0;
    }

    /// Puts a joint at the end of the text.
    pub fn join(&mut self, joint: Joint, width: usize) {
        let (from, before): (usize, usize) =
            self.marks.last().map_or((0, 0), |it| (it.at, it.column));
        let column: usize = before + columns(&self.text[from..]);
        let mut is_wide: bool = false;
        match joint {
            Joint::Open => self.open.push(self.marks.len()),
            Joint::Close => {
                let opening: usize = self.open.pop().expect("a group is open");
                is_wide = column - self.marks[opening].column > width || self.last_spread > opening;
                self.marks[opening].is_wide = is_wide;
            }
            Joint::Spread => self.last_spread = self.marks.len(),
            Joint::Break(_) => {}
        }
        self.marks.push(Mark { at: self.text.len(), column, joint, is_wide });
    }

    /// Appends the text, which starts at `left`. Stops soon after `out` passes `most_bytes`.
    pub fn fit(&mut self, mut left: usize, width: usize, most_bytes: usize, out: &mut String) {
        // A text that was cut short has groups still open.
        while !self.open.is_empty() {
            self.join(Joint::Close, width);
        }
        self.join(Joint::Break(0), width);
        let (mut first, mut at, mut column): (usize, usize, usize) = (0, 0, 0);
        let mut narrow_depth: usize = 0;
        for (index, mark) in self.marks.iter().enumerate() {
            match mark.joint {
                Joint::Open if !mark.is_wide => narrow_depth += 1,
                Joint::Close if !mark.is_wide => narrow_depth -= 1,
                Joint::Break(indent) if narrow_depth == 0 => {
                    if left + (mark.column - column) <= width {
                        out.push_str(&self.text[at..mark.at]);
                    } else {
                        self.search(at..mark.at, &self.marks[first..index], left, width, out);
                    }
                    if index + 1 == self.marks.len() || out.len() > most_bytes {
                        return;
                    }
                    (first, at, column, left) =
                        (index + 1, mark.at + 1, mark.column + 1, indent.into());
                    out.push('\n');
                    out.extend(std::iter::repeat_n(' ', left));
                }
                _ => {}
            }
        }
    }

    /// Lays out a stretch with no forced break in it.
    fn search(
        &self,
        stretch: Range<usize>,
        marks: &[Mark],
        left: usize,
        width: usize,
        out: &mut String,
    ) {
        let arena: Arena<'_> = Arena::new();
        let margin = |columns: usize| arena.text(" ".repeat(columns));
        let mut doc: DocBuilder<'_, Arena<'_>> = margin(left);
        let mut outer: Vec<DocBuilder<'_, Arena<'_>>> = Vec::new();
        let mut start: usize = stretch.start;
        for mark in marks.iter().filter(|mark| !mark.is_wide) {
            doc = doc.append(&self.text[start..mark.at]);
            start = mark.at;
            match mark.joint {
                Joint::Spread => {}
                Joint::Open => outer.push(std::mem::replace(&mut doc, arena.nil())),
                Joint::Close => doc = outer.pop().expect("a group is open").append(doc.group()),
                Joint::Break(indent) => {
                    doc = doc.append(arena.hardline().append(margin(indent.into())).flat_alt(" "));
                    start += 1;
                }
            }
        }
        let before: usize = out.len();
        doc = doc.append(&self.text[start..stretch.end]);
        doc.render_fmt(width, out).expect("a string takes any text");
        out.drain(before..before + left);
    }
}
