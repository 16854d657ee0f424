//! Arithmetic and comparison.

use mplc_syntax::primitive::Primitive;

use super::code::{Slice, Tag};
use super::halt::Reason;
use super::heap::Cell;

/// The operand of a unary operation is both `first` and `last`.
#[inline]
pub(super) fn operate(primitive: Primitive, first: Cell, last: Cell) -> Result<Cell, Reason> {
    let truth = |holds| Cell::Data(Tag(u32::from(holds)), Slice::EMPTY);
    Ok(match (first, last) {
        (Cell::Char(character), _) if primitive == Primitive::Ord => {
            Cell::Int(u32::from(character).into())
        }
        (Cell::Int(left), Cell::Int(right)) => match primitive {
            Primitive::Add => Cell::Int(left.wrapping_add(right)),
            Primitive::Subtract => Cell::Int(left.wrapping_sub(right)),
            Primitive::Multiply => Cell::Int(left.wrapping_mul(right)),
            Primitive::Quotient | Primitive::Remainder if right == 0 => {
                return Err(Reason::DivisionByZero);
            }
            Primitive::Quotient => Cell::Int(left.wrapping_div(right)),
            Primitive::Remainder => Cell::Int(left.wrapping_rem(right)),
            Primitive::Equal => truth(left == right),
            Primitive::Less => truth(left < right),
            Primitive::Chr => Cell::Char(
                u32::try_from(left).ok().and_then(char::from_u32).ok_or(Reason::NoCharacter)?,
            ),
            _ => return Err(Reason::Stuck),
        },
        _ => return Err(Reason::Stuck),
    })
}
