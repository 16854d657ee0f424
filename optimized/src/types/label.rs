//! The head of a compound type in one word, so that a node is small and quick to hash.

use mplc_syntax::data::{DataTypes, TyCon};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Label(u32);

const FIRST_TUPLE: u32 = 5;
const FIRST_DECLARED: u32 = 512;

impl Label {
    pub(super) const ARROW: Label = Label(0);
    /// Chains the later arguments of a constructor that has more than two.
    pub(super) const REST: Label = Label(1);
    const INT: Label = Label(2);
    const CHAR: Label = Label(3);
    const LIST: Label = Label(4);

    pub(super) fn of(con: TyCon) -> Label {
        match con {
            TyCon::Int => Label::INT,
            TyCon::Char => Label::CHAR,
            TyCon::List => Label::LIST,
            TyCon::Tuple(width) => Label(FIRST_TUPLE + u32::from(width)),
            TyCon::Declared { id, .. } => Label(FIRST_DECLARED + id),
        }
    }

    pub(super) fn code(self) -> u32 {
        self.0
    }

    pub(super) fn con(self, data: &DataTypes) -> Option<TyCon> {
        match self {
            Label::INT => Some(TyCon::Int),
            Label::CHAR => Some(TyCon::Char),
            Label::LIST => Some(TyCon::List),
            Label(code @ FIRST_TUPLE..FIRST_DECLARED) => {
                Some(TyCon::Tuple((code - FIRST_TUPLE) as u8))
            }
            Label(code) => Some(data.declared_type(code.checked_sub(FIRST_DECLARED)?).con),
        }
    }
}
