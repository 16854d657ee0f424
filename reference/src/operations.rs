//! What the primitives take and what they compute, for both ways of evaluating.

use mplc_syntax::data::{Con, TyCon};
use mplc_syntax::primitive::{Literal, Primitive};

/// How many terms a primitive waits for.
pub(crate) fn arity(primitive: Primitive) -> usize {
    use Primitive::*;
    match primitive {
        Undefined | NoMatch => 0,
        Error | Ord | Chr => 1,
        Seq | Add | Subtract | Multiply | Quotient | Remainder | Equal | Less => 2,
    }
}

pub(crate) enum Computed {
    Scalar(Literal),
    Con(Con),
    /// There is no such value of this type.
    Undefined(TyCon),
}

/// The result of an operation, or `None` if the operands are not of its types.
pub(crate) fn compute(op: Primitive, operands: &[Literal]) -> Option<Computed> {
    use Literal::{Char, Int};
    use Primitive::*;
    let int = |n| Computed::Scalar(Int(n));
    Some(match (op, operands) {
        (Add, &[Int(m), Int(n)]) => int(m.wrapping_add(n)),
        (Subtract, &[Int(m), Int(n)]) => int(m.wrapping_sub(n)),
        (Multiply, &[Int(m), Int(n)]) => int(m.wrapping_mul(n)),
        (Quotient | Remainder, [Int(_), Int(0)]) => Computed::Undefined(TyCon::Int),
        (Quotient, &[Int(m), Int(n)]) => int(m.wrapping_div(n)),
        (Remainder, &[Int(m), Int(n)]) => int(m.wrapping_rem(n)),
        (Equal, &[Int(m), Int(n)]) => Computed::Con(Con::bool(m == n)),
        (Less, &[Int(m), Int(n)]) => Computed::Con(Con::bool(m < n)),
        (Ord, &[Char(c)]) => int(u32::from(c).into()),
        (Chr, &[Int(n)]) => match u32::try_from(n).ok().and_then(char::from_u32) {
            Some(c) => Computed::Scalar(Char(c)),
            None => Computed::Undefined(TyCon::Char),
        },
        _ => return None,
    })
}
