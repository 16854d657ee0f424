//! Lowers types and constants.

use mplc_syntax::data::Con;
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::scoped::WrittenType;
use mplc_syntax::types::{Specificity, Unknown};
use mplc_syntax::{TyVar, Type};

use super::{Key, Lowering, address, phrase};
use crate::ott::Op;
use crate::validate::tree::{Atom, Id};
use crate::validate::{Reason, Stop};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reading {
    /// The engine built it.
    Plain,
    /// It stands in the source, so its variables mean what the solution says.
    Written,
    /// It will not live on, so its address must not be remembered.
    Temporary,
}

impl<'d> Lowering<'d> {
    pub fn ty(&mut self, ty: &'d Type) -> Result<Id, Stop> {
        self.read(ty, Reading::Plain)
    }

    pub fn temporary(&mut self, ty: &Type) -> Result<Id, Stop> {
        self.read(ty, Reading::Temporary)
    }

    pub fn signature(&mut self, ty: &'d Type) -> Result<Id, Stop> {
        self.read(ty, Reading::Written)
    }

    pub fn written(&mut self, written: &'d WrittenType) -> Result<Id, Stop> {
        for &a in &written.guessed {
            let guess = self.meaning(a)?;
            self.guesses.push(guess);
        }
        self.signature(&written.ty)
    }

    fn meaning(&mut self, a: TyVar) -> Result<Id, Stop> {
        match self.solution.and_then(|solution| solution.written.get(&a)) {
            Some(ty) => self.ty(ty),
            None => Ok(phrase!(self, TypeVar, self.ty_var(a))),
        }
    }

    /// The variable that a binder of the source text stands for.
    pub fn written_binder(&mut self, a: TyVar) -> Result<Id, Stop> {
        let meaning = self.meaning(a)?;
        let [variable] = self.trees.parts(Op::TypeVar, meaning).ok_or(Reason::Shape)?;
        Ok(variable)
    }

    fn read(&mut self, ty: &Type, reading: Reading) -> Result<Id, Stop> {
        match ty {
            Type::Var(a) if reading == Reading::Written => self.meaning(*a),
            Type::Var(a) => Ok(phrase!(self, TypeVar, self.ty_var(*a))),
            Type::Unknown(unknown) => self.unknown(*unknown),
            Type::Con(con, arguments) => {
                // The arguments are what is shared, perhaps between constructors. An empty list has no
                // address of its own.
                let reading = if arguments.is_empty() { Reading::Temporary } else { reading };
                let arguments = self.shared_type(address(&**arguments), reading, |this| {
                    this.each(&**arguments, |this, ty| this.read(ty, reading))
                })?;
                Ok(phrase!(self, Data, self.trees.atom(Atom::TyCon(*con)), arguments))
            }
            Type::Arrow(arrow) => self.shared_type(address(&**arrow), reading, |this| {
                let from = this.read(&arrow.from, reading)?;
                Ok(phrase!(this, Arrow, from, this.read(&arrow.to, reading)?))
            }),
            Type::Forall(forall) => self.shared_type(address(&**forall), reading, |this| {
                let binder = match reading {
                    Reading::Written => this.written_binder(forall.binder)?,
                    Reading::Plain | Reading::Temporary => this.ty_var(forall.binder),
                };
                let body = this.read(&forall.body, reading)?;
                let has_braces =
                    forall.specificity == Specificity::Inferred && !this.ignores_braces;
                Ok(this.make(if has_braces { Op::InfForall } else { Op::Forall }, &[binder, body]))
            }),
        }
    }

    fn shared_type(
        &mut self,
        address: usize,
        reading: Reading,
        lower: impl FnOnce(&mut Self) -> Result<Id, Stop>,
    ) -> Result<Id, Stop> {
        match reading {
            Reading::Temporary => self.nested(lower),
            Reading::Plain | Reading::Written => self.memoised(Key::Type(reading, address), lower),
        }
    }

    fn unknown(&mut self, unknown: Unknown) -> Result<Id, Stop> {
        let solution = self.solution.ok_or(Reason::Unfinished)?;
        self.memoised(Key::Unknown(unknown.0), |this| match solution.unknowns.get(&unknown) {
            Some(ty) => this.ty(ty),
            None => this.temporary(&Type::unit()),
        })
    }

    pub fn con(&mut self, con: Con) -> Id {
        let is_newtype =
            matches!(con, Con::Declared { .. }) && self.data.constructor(con).is_newtype;
        let atom = self.trees.atom(Atom::Con(con));
        self.make(if is_newtype { Op::NewtypeCon } else { Op::DataCon }, &[atom])
    }

    pub fn literal(&mut self, literal: Literal) -> Id {
        let atom = self.trees.atom(Atom::Literal(literal));
        let op = if let Literal::String(_) = literal { Op::Text } else { Op::Scalar };
        self.make(op, &[atom])
    }

    /// As a head or as a term, which are alike.
    pub fn primitive(&mut self, primitive: Primitive) -> Id {
        let atom = self.trees.atom(Atom::Primitive(primitive));
        let inner = match primitive {
            Primitive::Undefined => return phrase!(self, Undefined),
            Primitive::Seq => return phrase!(self, Seq),
            Primitive::NoMatch => phrase!(self, NoMatch),
            Primitive::Error => phrase!(self, Error),
            Primitive::Ord | Primitive::Chr => phrase!(self, Unary, atom),
            _ => phrase!(self, Binary, atom),
        };
        phrase!(self, Primitive, inner)
    }
}
