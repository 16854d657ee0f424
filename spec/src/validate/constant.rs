//! The metafunctions on literals and primitives.

use mplc_syntax::data::{Con, TyCon};
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::{Name, Type};

use super::lower::{Lowering, phrase};
use super::tree::{Atom, Id, Node};
use super::{Reason, Stop};
use crate::ott::Op;

impl Lowering<'_> {
    /// The atom inside a constant, however it is wrapped.
    pub fn constant(&self, id: Id) -> Option<Atom> {
        use Op::{Binary, DataCon, Error, Literal, NewtypeCon, NoMatch, Scalar, Text, Unary};
        match self.trees.node(id) {
            Node::Atom(atom) => Some(atom),
            Node::Phrase(Error, _) => Some(Atom::Primitive(Primitive::Error)),
            Node::Phrase(NoMatch, _) => Some(Atom::Primitive(Primitive::NoMatch)),
            Node::Phrase(
                Literal | Scalar | Text | Unary | Binary | DataCon | NewtypeCon,
                parts,
            ) => self.constant(parts[0]),
            Node::Phrase(..) => None,
        }
    }

    pub fn type_of(&mut self, constant: Id) -> Result<Id, Stop> {
        match self.constant(constant) {
            Some(Atom::Literal(literal)) => self.temporary(&literal.ty()),
            Some(Atom::Primitive(primitive)) => self.temporary(&primitive.ty()),
            _ => Err(Reason::Undefined.into()),
        }
    }

    pub fn unpack(&mut self, string: Id) -> Result<Id, Stop> {
        let Some(Atom::Literal(Literal::String(text))) = self.constant(string) else {
            return Err(Reason::Undefined.into());
        };
        let mut rest = text.as_str().chars();
        let (con, fields): (Con, &[Literal]) = match rest.next() {
            None => (Con::Nil, &[]),
            Some(first) => {
                (Con::Cons, &[Literal::Char(first), Literal::String(Name::new(rest.as_str()))])
            }
        };
        let element = self.temporary(&Type::con(TyCon::Char, []))?;
        let function = phrase!(self, TyApp, phrase!(self, Con, self.con(con)), element);
        let fields: Vec<_> = fields.iter().map(|&field| self.literal_term(field)).collect();
        Ok(self.trees.apply(Op::App, function, &fields))
    }

    pub fn operate(&mut self, operation: Id, operands: Id) -> Result<Id, Stop> {
        use Literal::{Char, Int};
        let literal = |operand: Id| match self.constant(operand) {
            Some(Atom::Literal(literal)) => Ok(literal),
            _ => Err(Reason::Undefined),
        };
        let operands: Vec<Literal> =
            self.trees.iter(operands).map(literal).collect::<Result<_, _>>()?;
        let Some(Atom::Primitive(operation)) = self.constant(operation) else {
            return Err(Reason::Undefined.into());
        };
        let result = match (operation, &operands[..]) {
            (Primitive::Add, &[Int(m), Int(n)]) => Ok(Int(m.wrapping_add(n))),
            (Primitive::Subtract, &[Int(m), Int(n)]) => Ok(Int(m.wrapping_sub(n))),
            (Primitive::Multiply, &[Int(m), Int(n)]) => Ok(Int(m.wrapping_mul(n))),
            (Primitive::Quotient | Primitive::Remainder, [Int(_), Int(0)]) => Err(TyCon::Int),
            (Primitive::Quotient, &[Int(m), Int(n)]) => Ok(Int(m.wrapping_div(n))),
            (Primitive::Remainder, &[Int(m), Int(n)]) => Ok(Int(m.wrapping_rem(n))),
            (Primitive::Equal, &[Int(m), Int(n)]) => return Ok(self.truth(m == n)),
            (Primitive::Less, &[Int(m), Int(n)]) => return Ok(self.truth(m < n)),
            (Primitive::Ord, &[Char(c)]) => Ok(Int(i64::from(u32::from(c)))),
            (Primitive::Chr, &[Int(n)]) => {
                u32::try_from(n).ok().and_then(char::from_u32).map(Char).ok_or(TyCon::Char)
            }
            _ => return Err(Reason::Undefined.into()),
        };
        Ok(match result {
            Ok(literal) => self.literal_term(literal),
            Err(con) => {
                phrase!(self, TyApp, phrase!(self, Undefined), self.temporary(&Type::con(con, []))?)
            }
        })
    }

    pub fn is_saturated(&self, operation: Id, operands: Id) -> bool {
        let is_unary = self.trees.parts::<1>(Op::Unary, operation).is_some();
        self.trees.iter(operands).count() == if is_unary { 1 } else { 2 }
    }

    fn literal_term(&mut self, literal: Literal) -> Id {
        phrase!(self, Literal, self.literal(literal))
    }

    fn truth(&mut self, truth: bool) -> Id {
        phrase!(self, Con, self.con(Con::bool(truth)))
    }
}
