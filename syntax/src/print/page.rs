//! Text being printed. Names are written as guessed, and put right once the whole has been seen.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::flat::{Edit, Flat};
use super::layout;
use super::names::{Names, Slot};
use super::spelling::{Position, Spelling};
use crate::Name;
use crate::data::{DataTypes, TyCon};

/// What stands before a name of the prelude that one of the file's hides.
pub const QUALIFIER: &str = "Prelude.";

/// The text has passed its limit.
#[derive(Clone, Copy, Debug)]
pub struct Full;

pub type Written = Result<(), Full>;

/// Something in the text that what comes later may change.
#[derive(Clone, Copy)]
enum Guess {
    TypeVariable(Slot),
    Variable(Slot, Position),
    /// That the type constructor of this name and rank needs no [`QUALIFIER`].
    Unqualified(Name, u32),
}

/// How lines are broken.
#[derive(Clone, Copy)]
pub struct Margins {
    /// The column where the text starts, and the least indentation.
    left: usize,
    width: usize,
    /// Indenting without end would make the size quadratic in the depth.
    deepest: usize,
}

impl Margins {
    pub fn new(left: usize, width: usize) -> Margins {
        Margins { left, width, deepest: (width.saturating_sub(left) / 5 * 3).clamp(2, 120) }
    }
}

/// A text that waits for its names.
#[derive(Default)]
pub struct Draft {
    flat: Flat,
    /// Each with its offset in the text.
    guesses: Vec<(usize, Guess)>,
}

#[derive(Default)]
pub struct Page {
    pub type_variables: Names,
    pub variables: Names,
    pub is_unicode: bool,
    /// `None` keeps the text on one line.
    pub margins: Option<Margins>,
    draft: Draft,
    indent: usize,
    /// Bytes of the guesses that the final text may lack.
    doubtful_bytes: usize,
    most_bytes: usize,
    has_wrong_guess: bool,
    /// For each name, the rank of the latest type constructor that has it.
    latest_types: FxHashMap<Name, (Spelling, u32)>,
}

/// The name of a type constructor, and a rank that grows with the order of declaration.
fn name_and_rank(con: TyCon) -> (Name, u32) {
    static BUILT_IN: LazyLock<[Name; 2]> = LazyLock::new(|| ["Int", "Char"].map(Name::new));
    match con {
        TyCon::Int => (BUILT_IN[0], 0),
        TyCon::Char => (BUILT_IN[1], 0),
        TyCon::Declared { id, name } => (name, id + 1),
        TyCon::List | TyCon::Tuple(_) => unreachable!("lists and tuples are written with brackets"),
    }
}

impl Page {
    /// Lets the file's own types hide the prelude's, even where they are not mentioned.
    pub fn enter_file(&mut self, data: &DataTypes) {
        let named = data.types.iter().map(|declared| name_and_rank(declared.con));
        self.latest_types.extend(named.map(|(name, rank)| (name, (Spelling::of(name), rank))));
    }

    /// Forgets the variables of earlier texts.
    pub fn clear_names(&mut self) {
        self.type_variables.clear();
        self.variables.clear();
        self.has_wrong_guess = false;
    }

    /// Starts a text, which is [`Full`] after `most_bytes`.
    pub fn begin(&mut self, most_bytes: usize) {
        self.draft.flat.begin();
        self.draft.guesses.clear();
        (self.indent, self.doubtful_bytes, self.most_bytes) = (0, 0, most_bytes);
    }

    #[inline]
    pub fn check_room(&self) -> Written {
        let least_bytes = self.draft.flat.text.len() - self.doubtful_bytes;
        if least_bytes > self.most_bytes { Err(Full) } else { Ok(()) }
    }

    /// Keywords and punctuation.
    #[inline(always)]
    pub fn text(&mut self, text: &'static str) {
        self.draft.flat.push_symbol(text);
    }

    #[inline(always)]
    pub fn symbol(&mut self, unicode: &'static str, ascii: &'static str) {
        if self.is_unicode { self.text(unicode) } else { self.text(ascii) }
    }

    pub fn literal(&mut self, text: &str) {
        self.draft.flat.push(text);
    }

    /// A name that nothing later can change.
    #[inline]
    pub fn name(&mut self, is_qualified: bool, name: &Spelling, position: Position) {
        write_name(&mut self.draft.flat, is_qualified, name, position);
    }

    #[inline(always)]
    pub fn type_variable(&mut self, slot: Slot) {
        let (spelling, least_bytes) = self.type_variables.guess(slot);
        self.draft.guesses.push((self.draft.flat.text.len(), Guess::TypeVariable(slot)));
        self.doubtful_bytes += spelling.text.len() - least_bytes;
        self.draft.flat.push_name(spelling);
    }

    pub fn variable(&mut self, slot: Slot, position: Position) {
        let (spelling, least_bytes) = self.variables.guess(slot);
        let at = self.draft.flat.text.len();
        self.draft.guesses.push((at, Guess::Variable(slot, position)));
        write_name(&mut self.draft.flat, false, spelling, position);
        self.doubtful_bytes += self.draft.flat.text.len() - at - least_bytes;
    }

    /// A type constructor that has a name.
    pub fn type_constructor(&mut self, con: TyCon) {
        let (name, rank) = name_and_rank(con);
        let (spelling, latest) =
            self.latest_types.entry(name).or_insert_with(|| (Spelling::of(name), rank));
        self.has_wrong_guess |= rank != *latest;
        *latest = rank.max(*latest);
        self.draft.guesses.push((self.draft.flat.text.len(), Guess::Unqualified(name, rank)));
        self.draft.flat.push_name(spelling);
    }

    /// A space, or a new line if the innermost group does not fit.
    #[inline]
    pub fn line(&mut self) {
        if let Some(Margins { left, deepest, .. }) = self.margins {
            self.draft.flat.allow_break((left + self.indent.min(deepest)) as u32);
        }
        self.text(" ");
    }

    /// Starts a group, in which new lines are indented by `indent` more.
    #[inline]
    pub fn open(&mut self, indent: usize) {
        self.indent += indent;
        if self.margins.is_some() {
            self.draft.flat.open();
        }
    }

    /// Ends the group that the same `indent` opened.
    #[inline]
    pub fn close(&mut self, indent: usize) {
        self.indent -= indent;
        if self.margins.is_some() {
            self.draft.flat.close();
        }
    }

    /// Breaks every group that is open.
    pub fn spread(&mut self) {
        self.draft.flat.spread();
    }

    pub fn indent(&mut self, columns: usize) {
        self.indent += columns;
    }

    pub fn dedent(&mut self, columns: usize) {
        self.indent -= columns;
    }

    pub fn choose_names(&mut self) {
        self.has_wrong_guess |= !self.type_variables.choose();
        self.has_wrong_guess |= !self.variables.choose();
    }

    /// Takes the text out, so that another can be written among the same names.
    pub fn set_aside(&mut self) -> Draft {
        std::mem::take(&mut self.draft)
    }

    pub fn take_up(&mut self, draft: Draft) {
        self.draft = draft;
    }

    /// Appends the text, once names are chosen. It is [`Full`] if that took more than its bytes.
    pub fn render(&mut self, out: &mut String) -> Written {
        let most_bytes = out.len().saturating_add(self.most_bytes);
        if self.has_wrong_guess {
            let mut draft = self.set_aside();
            draft.flat.edit(draft.guesses.iter().filter_map(|&(at, it)| self.correction(at, it)));
            self.take_up(draft);
        }
        match self.margins {
            Some(Margins { left, width, .. }) => {
                layout::fit(&mut self.draft.flat, left, width, most_bytes, out);
            }
            None => out.push_str(&self.draft.flat.text),
        }
        if out.len() > most_bytes { Err(Full) } else { Ok(()) }
    }

    fn correction(&self, at: usize, guess: Guess) -> Option<Edit> {
        let [old, new] = match guess {
            Guess::TypeVariable(slot) => {
                self.type_variables.correction(slot)?.map(|name| ["", name.text, ""])
            }
            Guess::Variable(slot, position) => self.variables.correction(slot)?.map(|name| {
                let [before, after] = name.brackets(position).unwrap_or_default();
                [before, name.text, after]
            }),
            Guess::Unqualified(name, rank) if self.latest_types[&name].1 == rank => return None,
            Guess::Unqualified(..) => [[""; 3], ["", QUALIFIER, ""]],
        };
        Some(Edit { at, old, new })
    }
}

#[inline(always)]
fn write_name(flat: &mut Flat, is_qualified: bool, name: &Spelling, position: Position) {
    let brackets = name.brackets(position);
    if let Some([before, _]) = brackets {
        flat.push_symbol(before);
    }
    if is_qualified {
        flat.push_symbol(QUALIFIER);
    }
    flat.push_name(name);
    if let Some([_, after]) = brackets {
        flat.push_symbol(after);
    }
}
