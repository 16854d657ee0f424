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
            self.gap(Gap::Joint(Joint::Break(u16::try_from(indent).unwrap_or(u16::MAX))));
        }
        self.text.push(' ');
    }

    /// Starts a group, in which new lines are indented by `indent` more.
    #[inline]
    pub fn open(&mut self, indent: usize) {
        self.indent += indent;
        if self.margins.is_some() {
            self.gap(Gap::Joint(Joint::Open));
        }
    }

    /// Ends the group that the same `indent` opened.
    #[inline]
    pub fn close(&mut self, indent: usize) {
        self.indent -= indent;
        if self.margins.is_some() {
            self.gap(Gap::Joint(Joint::Close));
        }
    }

    /// Breaks every group that is open.
    pub fn spread(&mut self) {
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
    pub fn render(&self, out: &mut String) -> Written {
        let most_bytes: usize = out.len().saturating_add(self.most_bytes);
        let mut joints: Vec<(usize, Joint)> = Vec::new();
        match self.margins {
            None => self.fill_gaps(out, &mut joints),
            Some(Margins { left, width }) => {
                let mut text: String = String::with_capacity(self.text.len() + 2 * self.gap_bytes);
                joints.reserve(self.gaps.len());
                self.fill_gaps(&mut text, &mut joints);
                // A text that was cut short has groups still open.
                let count = |kind: Joint| joints.iter().filter(|(_, joint)| *joint == kind).count();
                let unclosed: usize = count(Joint::Open) - count(Joint::Close);
                joints.extend(std::iter::repeat_n((text.len(), Joint::Close), unclosed));
                Flat { text: &text, joints: &joints }.fit(left, width, most_bytes, out);
            }
        }
        if out.len() > most_bytes { Err(Full) } else { Ok(()) }
    }

    fn fill_gaps(&self, out: &mut String, joints: &mut Vec<(usize, Joint)>) {
        let mut copied: usize = 0;
        for &(at, gap) in &self.gaps {
            out.push_str(&self.text[copied..at]);
            copied = at;
            match gap {
                Gap::TypeVariable(slot) => self.type_variables.spelling(slot).append_to(out),
                Gap::Variable(slot) | Gap::InfixVariable(slot) => {
                    let spelling: Spelling = self.variables.spelling(slot);
                    let (before, after): (&str, &str) = match (gap, spelling.is_operator()) {
                        (Gap::Variable(_), true) => ("(", ")"),
                        (Gap::InfixVariable(_), false) => ("`", "`"),
                        _ => ("", ""),
                    };
                    out.push_str(before);
                    spelling.append_to(out);
                    out.push_str(after);
                }
                Gap::Qualifier(index) => {
                    let (name, rank): (&str, u32) = self.type_constructors[index as usize];
                    if self.latest_types.get(&name) != Some(&rank) {
                        out.push_str(QUALIFIER);
                    }
                }
                Gap::Joint(joint) => joints.push((out.len(), joint)),
            }
        }
        out.push_str(&self.text[copied..]);
    }
}

/// A text that waits for its names.
pub struct Draft {
    text: String,
    gaps: Vec<(usize, Gap)>,
    type_constructors: Vec<(&'static str, u32)>,
}
