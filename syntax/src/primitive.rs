//! Literals and the constants that the language cannot define for itself.

use crate::data::TyCon;
use crate::types::Specificity::Specified;
use crate::{Name, Span, TyVar, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Int(i64),
    Char(char),
    /// Evaluates to a list of characters. In a pattern it is desugared to one.
    String(Name),
}

impl Literal {
    pub fn ty(self) -> Type {
        match self {
            Literal::Int(_) => Type::con(TyCon::Int, []),
            Literal::Char(_) => Type::con(TyCon::Char, []),
            Literal::String(_) => Type::con(TyCon::List, [Type::con(TyCon::Char, [])]),
        }
    }
}

/// The operations on `Int` and `Char` wait for all their arguments, force them left to right, and
/// wrap on overflow. Division by zero, and `Chr` of no character, diverge as `undefined` does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Undefined,
    Seq,
    /// Waits for its text, and then diverges without needing it.
    Error,
    /// A match failure. Only System F has it: evaluation puts it where no equation is left.
    NoMatch,
    Add,
    Subtract,
    Multiply,
    /// Rounds towards zero.
    Quotient,
    Remainder,
    Equal,
    Less,
    Ord,
    Chr,
}

impl Primitive {
    pub const ALL: [Primitive; 13] = {
        use Primitive::*;
        [
            Undefined, Seq, Error, NoMatch, Add, Subtract, Multiply, Quotient, Remainder, Equal,
            Less, Ord, Chr,
        ]
    };

    /// Its spelling. Source files see only `undefined`, `seq` and `error`; the prelude wraps the others.
    pub fn name(self) -> &'static str {
        match self {
            Primitive::Undefined => "undefined",
            Primitive::Seq => "seq",
            Primitive::Error => "error",
            Primitive::NoMatch => "primNoMatch",
            Primitive::Add => "primAdd",
            Primitive::Subtract => "primSubtract",
            Primitive::Multiply => "primMultiply",
            Primitive::Quotient => "primQuotient",
            Primitive::Remainder => "primRemainder",
            Primitive::Equal => "primEqual",
            Primitive::Less => "primLess",
            Primitive::Ord => "primOrd",
            Primitive::Chr => "primChr",
        }
    }

    pub fn ty(self) -> Type {
        let variable =
            |id: u32, name: &str| TyVar { id, name: Some(Name::new(name)), site: Span::NOWHERE };
        let (a, b) = (variable(0, "a"), variable(1, "b"));
        let int = || Type::con(TyCon::Int, []);
        let char = || Type::con(TyCon::Char, []);
        let binary = |result: Type| Type::arrow(int(), Type::arrow(int(), result));
        match self {
            Primitive::Undefined | Primitive::NoMatch => Type::forall(Specified, a, Type::Var(a)),
            Primitive::Error => Type::forall(
                Specified,
                a,
                Type::arrow(Type::con(TyCon::List, [char()]), Type::Var(a)),
            ),
            Primitive::Seq => {
                let body = Type::arrow(Type::Var(a), Type::arrow(Type::Var(b), Type::Var(b)));
                Type::forall(Specified, a, Type::forall(Specified, b, body))
            }
            Primitive::Add
            | Primitive::Subtract
            | Primitive::Multiply
            | Primitive::Quotient
            | Primitive::Remainder => binary(int()),
            Primitive::Equal | Primitive::Less => binary(Type::con(TyCon::bool(), [])),
            Primitive::Ord => Type::arrow(char(), int()),
            Primitive::Chr => Type::arrow(int(), char()),
        }
    }
}
