//! A text on one line, with the places where it may break and the groups that those belong to.

use unicode_width::UnicodeWidthStr;

use super::spelling::Spelling;

/// A space that may become a new line.
#[derive(Clone, Copy)]
pub struct Break {
    pub at: usize,
    pub column: usize,
    pub indent: u32,
    /// The innermost group around it.
    pub group: u32,
}

/// A part of the text whose own breaks are taken all together or not at all.
#[derive(Clone, Copy)]
pub struct Group {
    /// The breaks inside are those from `first` up to `end`.
    pub first: u32,
    pub end: u32,
    pub outer: u32,
    /// It breaks whatever its width.
    pub is_spread: bool,
}

/// The group around the whole text.
const WHOLE: Group = Group { first: 0, end: u32::MAX, outer: 0, is_spread: true };

/// At `at`, one text that is to give way to another. Each is in pieces.
pub struct Edit {
    pub at: usize,
    pub old: [&'static str; 3],
    pub new: [&'static str; 3],
}

#[derive(Default)]
pub struct Flat {
    pub text: String,
    pub breaks: Vec<Break>,
    /// In the order of opening. Those with no break inside are dropped as they close.
    pub groups: Vec<Group>,
    innermost: u32,
    /// The bytes of the text less its columns.
    surplus: usize,
}

impl Flat {
    /// Starts a text.
    pub fn begin(&mut self) {
        self.text.clear();
        self.breaks.clear();
        self.groups.clear();
        self.groups.push(WHOLE);
        (self.innermost, self.surplus) = (0, 0);
    }

    #[inline(always)]
    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
        if !text.is_ascii() {
            self.surplus += text.len() - text.width();
        }
    }

    /// As [`Flat::push`], for a constant in which each character takes one column.
    #[inline(always)]
    pub fn push_symbol(&mut self, text: &'static str) {
        self.text.push_str(text);
        self.surplus += text.bytes().filter(|byte| (0x80..0xC0).contains(byte)).count();
    }

    #[inline(always)]
    pub fn push_name(&mut self, name: &Spelling) {
        match name.text.as_bytes() {
            &[letter] if letter.is_ascii() => self.text.push(char::from(letter)),
            _ if name.is_ascii => self.text.push_str(name.text),
            _ => self.push(name.text),
        }
    }

    /// Lets the space that comes next be a break.
    #[inline]
    pub fn allow_break(&mut self, indent: u32) {
        let at = self.text.len();
        self.breaks.push(Break { at, column: at - self.surplus, indent, group: self.innermost });
    }

    #[inline]
    pub fn open(&mut self) {
        let outer = std::mem::replace(&mut self.innermost, self.groups.len() as u32);
        let first = self.breaks.len() as u32;
        self.groups.push(Group { first, end: first, outer, is_spread: false });
    }

    #[inline]
    pub fn close(&mut self) {
        let group = &mut self.groups[self.innermost as usize];
        group.end = self.breaks.len() as u32;
        self.innermost = group.outer;
        if group.first == group.end {
            self.groups.pop();
        }
    }

    /// Breaks every group that is open.
    pub fn spread(&mut self) {
        let mut index = self.innermost;
        while let group @ Group { is_spread: false, .. } = &mut self.groups[index as usize] {
            group.is_spread = true;
            index = group.outer;
        }
    }

    /// Ends the text with a break. One that was cut short has groups still open.
    pub fn finish(&mut self) {
        while self.innermost != 0 {
            self.close();
        }
        self.allow_break(0);
    }

    /// The column of the break with this index.
    #[inline]
    pub fn column(&self, index: u32) -> usize {
        self.breaks[index as usize].column
    }

    /// Makes the edits, which are in order and cover no break.
    pub fn edit(&mut self, edits: impl Iterator<Item = Edit>) {
        let mut text = String::with_capacity(self.text.len());
        let mut breaks = self.breaks.iter_mut().peekable();
        let (mut copied, mut wider) = (0, 0);
        let mut copy_to = |end: usize, copied: usize, wider: isize, text: &mut String| {
            while let Some(place) = breaks.next_if(|place| place.at < end) {
                place.at = text.len() + (place.at - copied);
                place.column = place.column.wrapping_add_signed(wider);
            }
            text.push_str(&self.text[copied..end]);
        };
        for Edit { at, old, new } in edits {
            copy_to(at, copied, wider, &mut text);
            text.extend(new);
            copied = at + old.iter().map(|piece| piece.len()).sum::<usize>();
            wider += columns(new) - columns(old);
        }
        copy_to(self.text.len(), copied, wider, &mut text);
        self.surplus = text.len() - (self.text.len() - self.surplus).wrapping_add_signed(wider);
        self.text = text;
    }
}

fn columns(pieces: [&str; 3]) -> isize {
    let width = |piece: &str| if piece.is_ascii() { piece.len() } else { piece.width() };
    pieces.into_iter().map(width).sum::<usize>() as isize
}
