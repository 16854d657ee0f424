//! Text being printed, with gaps for the names and line breaks that only the whole can decide.

use super::layout::{Flat, Joint};
use super::names::{Names, Slot, Spelling};
use super::small_map::SmallMap;
use crate::data::{DataTypes, TyCon};

/// What stands before a name of the prelude that one of the file's hides.
pub const QUALIFIER: &str = "Prelude.";

/// The text has passed its limit.
#[derive(Clone, Copy, Debug)]
pub struct Full;

pub type Written = Result<(), Full>;

#[derive(Clone, Copy)]
enum Gap {
    TypeVariable(Slot),
    /// In parentheses if it is an operator.
    Variable(Slot),
    /// In backquotes unless it is an operator.
    InfixVariable(Slot),
    /// Room for the [`QUALIFIER`] before the type constructor at this index.
    Qualifier(u32),
    Joint(Joint),
}

/// How lines are broken.
#[derive(Clone, Copy)]
pub struct Margins {
    /// The column where the text starts, and the least indentation.
    pub left: usize,
    pub width: usize,
}

#[derive(Default)]
pub struct Page {
    pub type_variables: Names,
    pub variables: Names,
    pub is_unicode: bool,
    /// `None` keeps the text on one line.
    pub margins: Option<Margins>,
    text: String,
    gaps: Vec<(usize, Gap)>,
    flat: Flat,
    /// Where among the gaps the groups opened that have no break in them so far.
    unbroken: Vec<usize>,
    indent: usize,
    /// Bytes that the gaps will add, at least.
    gap_bytes: usize,
    most_bytes: usize,
    type_constructors: Vec<(&'static str, u32)>,
    /// For each name, the rank of the latest type constructor that has it.
    latest_types: SmallMap<&'static str, u32>,
}

/// The name of a type constructor, and a rank that grows with the order of declaration.
fn name_and_rank(con: TyCon) -> (&'static str, u32) {
    match con {
        TyCon::Int => ("Int", 0),
        TyCon::Char => ("Char", 0),
        TyCon::Declared { id, name } => (name.as_str(), id + 1),
        TyCon::List | TyCon::Tuple(_) => unreachable!("lists and tuples are written with brackets"),
    }
}

impl Page {
    /// Lets the file's own types hide the prelude's, even where they are not mentioned.
    pub fn enter_file(&mut self, data: &DataTypes) {
        for (name, rank) in data.types.iter().map(|declared| name_and_rank(declared.con)) {
            *self.latest_types.entry(name) = rank;
        }
    }

    /// Forgets the variables of earlier texts.
    pub fn clear_names(&mut self) {
        self.type_variables.clear();
        self.variables.clear();
    }

    /// Starts a text, which is [`Full`] after `most_bytes`.
    pub fn begin(&mut self, most_bytes: usize) {
        self.text.clear();
        self.gaps.clear();
        self.unbroken.clear();
        self.type_constructors.clear();
        (self.indent, self.gap_bytes, self.most_bytes) = (0, 0, most_bytes);
    }

    pub fn check_room(&self) -> Written {
        if self.text.len() + self.gap_bytes > self.most_bytes { Err(Full) } else { Ok(()) }
    }

    #[inline]
    pub fn text(&mut self, text: &str) {
        self.text.push_str(text);
    }

    #[inline]
    pub fn symbol(&mut self, unicode: &str, ascii: &str) {
        if self.is_unicode { self.text(unicode) } else { self.text(ascii) }
    }

    fn gap(&mut self, gap: Gap) {
        self.gaps.push((self.text.len(), gap));
    }

    pub fn type_variable(&mut self, slot: Slot) {
        self.gap_bytes += self.type_variables.least_length(slot);
        self.gap(Gap::TypeVariable(slot));
    }

    pub fn variable(&mut self, slot: Slot, is_infix: bool) {
        self.gap_bytes += self.variables.least_length(slot);
        self.gap(if is_infix { Gap::InfixVariable(slot) } else { Gap::Variable(slot) });
    }

    /// A type constructor that has a name.
    pub fn type_constructor(&mut self, con: TyCon) {
        let (name, rank): (&'static str, u32) = name_and_rank(con);
        let latest: &mut u32 = self.latest_types.entry(name);
        *latest = rank.max(*latest);
        self.gap(Gap::Qualifier(self.type_constructors.len() as u32));
        self.type_constructors.push((name, rank));
        self.text(name);
    }

    /// A space, or a new line if the innermost group does not fit.
    #[inline]
    pub fn line(&mut self) {
        if let Some(Margins { left, width }) = self.margins {
            // Indenting without end would make the size quadratic in the depth.
            let deepest: usize = (width.saturating_sub(left) / 5 * 3).clamp(2, 120);
            let indent: usize = left + self.indent.min(deepest);
            self.unbroken.clear();
            self.gap(Gap::Joint(Joint::Break(u16::try_from(indent).unwrap_or(u16::MAX))));
        }
        self.text.push(' ');
    }

    /// Starts a group, in which new lines are indented by `indent` more.
    #[inline]
    pub fn open(&mut self, indent: usize) {
        self.indent += indent;
        if self.margins.is_some() {
            self.unbroken.push(self.gaps.len());
            self.gap(Gap::Joint(Joint::Open));
        }
    }

    /// Ends the group that the same `indent` opened.
    #[inline]
    pub fn close(&mut self, indent: usize) {
        self.indent -= indent;
        if let Some(opening) = self.unbroken.pop() {
            self.gaps.remove(opening);
        } else if self.margins.is_some() {
            self.gap(Gap::Joint(Joint::Close));
        }
    }

    /// Breaks every group that is open.
    pub fn spread(&mut self) {
        self.unbroken.clear();
        self.gap(Gap::Joint(Joint::Spread));
    }

    pub fn indent(&mut self, columns: usize) {
        self.indent += columns;
    }

    pub fn dedent(&mut self, columns: usize) {
        self.indent -= columns;
    }

    pub fn choose_names(&mut self) {
        self.type_variables.choose();
        self.variables.choose();
    }

    /// Takes the text out, so that another can be written among the same names.
    pub fn set_aside(&mut self) -> Draft {
        Draft {
            text: std::mem::take(&mut self.text),
            gaps: std::mem::take(&mut self.gaps),
            type_constructors: std::mem::take(&mut self.type_constructors),
        }
    }

    pub fn take_up(&mut self, draft: Draft) {
        Draft { text: self.text, gaps: self.gaps, type_constructors: self.type_constructors } =
            draft;
    }

    /// Appends the text, once names are chosen. It is [`Full`] if that took more than its bytes.
    pub fn render(&mut self, out: &mut String) -> Written {
        let most_bytes: usize = out.len().saturating_add(self.most_bytes);
        let mut copied: usize = 0;
        if let Some(Margins { left, width }) = self.margins {
            let mut flat: Flat = std::mem::take(&mut self.flat);
            flat.clear();
            for &(at, gap) in &self.gaps {
                self.fill(&mut copied, at, gap, &mut flat.text);
                if let Gap::Joint(joint) = gap {
                    flat.join(joint, width);
                }
            }
            flat.text.push_str(&self.text[copied..]);
            flat.fit(left, width, most_bytes, out);
            self.flat = flat;
        } else {
            out.reserve(self.text.len() + self.gap_bytes);
            self.gaps.iter().for_each(|&(at, gap)| self.fill(&mut copied, at, gap, out));
            out.push_str(&self.text[copied..]);
        }
        if out.len() > most_bytes { Err(Full) } else { Ok(()) }
    }

    /// Appends the text from `copied` up to a gap, and what goes in the gap.
    #[inline]
    fn fill(&self, copied: &mut usize, at: usize, gap: Gap, out: &mut String) {
        if at > *copied {
            out.push_str(&self.text[std::mem::replace(copied, at)..at]);
        }
        match gap {
            Gap::TypeVariable(slot) => self.type_variables.spelling(slot).append_to(out),
            Gap::Variable(slot) | Gap::InfixVariable(slot) => {
                let spelling: Spelling = self.variables.spelling(slot);
                let [before, after]: [Option<char>; 2] = match (gap, spelling.is_operator()) {
                    (Gap::Variable(_), true) => [Some('('), Some(')')],
                    (Gap::InfixVariable(_), false) => [Some('`'); 2],
                    _ => [None; 2],
                };
                out.extend(before);
                spelling.append_to(out);
                out.extend(after);
            }
            Gap::Qualifier(index) => {
                let (name, rank): (&str, u32) = self.type_constructors[index as usize];
                if self.latest_types.get(&name) != Some(&rank) {
                    out.push_str(QUALIFIER);
                }
            }
            Gap::Joint(_) => {}
        }
    }
}

/// A text that waits for its names.
pub struct Draft {
    text: String,
    gaps: Vec<(usize, Gap)>,
    type_constructors: Vec<(&'static str, u32)>,
}
