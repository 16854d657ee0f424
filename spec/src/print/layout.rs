//! Breaks a line of text to fit a width.
//!
//! A group that is wider than the page must break, and a stretch that fits need not. Only the
//! stretches in between go through the search of [`pretty`], so the work is linear at any depth.

use pretty::{Arena, DocAllocator, DocBuilder};
use unicode_width::UnicodeWidthStr;

/// What stands at a place in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    /// Starts a group, whose own breaks are taken all together or not at all.
    Open,
    Close,
    /// The space that follows may become a new line, with this indentation.
    Break(u16),
    /// Every group around this place breaks, whatever its width.
    Spread,
}

/// A text on one line, and its joints in order, each at a byte offset. The groups are balanced.
pub struct Flat<'a> {
    pub text: &'a str,
    pub joints: &'a [(usize, Joint)],
}

fn columns(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

impl Flat<'_> {
    /// Appends the text, which starts at `column`. Stops soon after `out` passes `most_bytes`.
    pub fn fit(&self, mut column: usize, width: usize, most_bytes: usize, out: &mut String) {
        let is_spread: bool = self.joints.iter().any(|&(_, joint)| joint == Joint::Spread);
        if !is_spread && column + columns(self.text) <= width {
            return out.push_str(self.text);
        }
        let is_wide: Vec<bool> = self.wide_groups(width);
        let mut start: usize = 0;
        let mut stretch: Vec<(usize, Joint)> = Vec::new();
        let mut narrow_depth: usize = 0;
        for (&(at, joint), is_wide) in self.joints.iter().zip(is_wide) {
            match joint {
                _ if is_wide => continue,
                Joint::Spread => continue,
                Joint::Open => narrow_depth += 1,
                Joint::Close => narrow_depth -= 1,
                Joint::Break(_) if narrow_depth > 0 => {}
                Joint::Break(indent) => {
                    Flat { text: &self.text[start..at], joints: &stretch }
                        .search(column, width, out);
                    if out.len() > most_bytes {
                        return;
                    }
                    stretch.clear();
                    (start, column) = (at + 1, usize::from(indent));
                    out.push('\n');
                    out.extend(std::iter::repeat_n(' ', column));
                    continue;
                }
            }
            stretch.push((at - start, joint));
        }
        Flat { text: &self.text[start..], joints: &stretch }.search(column, width, out);
    }

    /// For each joint, whether it opens or closes a group that no line could hold.
    fn wide_groups(&self, width: usize) -> Vec<bool> {
        let mut is_wide: Vec<bool> = vec![false; self.joints.len()];
        let mut open: Vec<(usize, usize)> = Vec::new();
        let (mut column, mut measured, mut last_spread): (usize, usize, usize) = (0, 0, 0);
        for (index, &(at, joint)) in self.joints.iter().enumerate() {
            match joint {
                Joint::Break(_) => continue,
                Joint::Spread => last_spread = index,
                Joint::Open | Joint::Close => {}
            }
            column += columns(&self.text[measured..at]);
            measured = at;
            if joint == Joint::Open {
                open.push((index, column));
            } else if joint == Joint::Close
                && let Some((opening, first_column)) = open.pop()
                && (column - first_column > width || last_spread > opening)
            {
                (is_wide[opening], is_wide[index]) = (true, true);
            }
        }
        is_wide
    }

    fn search(&self, column: usize, width: usize, out: &mut String) {
        if self.joints.is_empty() || column + columns(self.text) <= width {
            return out.push_str(self.text);
        }
        let arena: Arena<'_> = Arena::new();
        let margin = |columns: usize| arena.text(" ".repeat(columns));
        let mut doc: DocBuilder<'_, Arena<'_>> = margin(column);
        let mut outer: Vec<DocBuilder<'_, Arena<'_>>> = Vec::new();
        let mut start: usize = 0;
        for &(at, joint) in self.joints {
            doc = doc.append(&self.text[start..at]);
            start = at;
            match joint {
                Joint::Spread => {}
                Joint::Open => outer.push(std::mem::replace(&mut doc, arena.nil())),
                Joint::Close => doc = outer.pop().expect("groups are balanced").append(doc.group()),
                Joint::Break(indent) => {
                    doc = doc.append(arena.hardline().append(margin(indent.into())).flat_alt(" "));
                    start += 1;
                }
            }
        }
        let before: usize = out.len();
        doc.append(&self.text[start..]).render_fmt(width, out).expect("a string takes any text");
        out.drain(before..before + column);
    }
}
