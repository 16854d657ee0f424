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
pub(super) enum Reading {
    /// The engine built it.
    Plain,
    /// It stands in the source, so its variables mean what the solution says.
    Written,
    /// It will not live on, so its address must not be remembered.
    Temporary,
}

impl<'d> Lowering<'d> {
    pub(in crate::validate) fn ty(&mut self, ty: &'d Type) -> Result<Id, Stop> {
        self.read(ty, Reading::Plain)
    }

    pub(in crate::validate) fn temporary(&mut self, ty: &Type) -> Result<Id, Stop> {
        self.read(ty, Reading::Temporary)
    }

    pub(in crate::validate) fn signature(&mut self, ty: &'d Type) -> Result<Id, Stop> {
        self.read(ty, Reading::Written)
    }

    pub(super) fn written(&mut self, written: &'d WrittenType) -> Result<Id, Stop> {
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
    pub(super) fn written_binder(&mut self, a: TyVar) -> Result<Id, Stop> {
        let meaning = self.meaning(a)?;
        let [variable] = self.trees.parts(Op::TypeVar, meaning).ok_or(Reason::Shape)?;
        Ok(variable)
    }

    fn read(&mut self, ty: &Type, reading: Reading) -> Result<Id, Stop> {
        let shared = match ty {
            Type::Var(a) if reading == Reading::Written => return self.meaning(*a),
            Type::Var(a) => return Ok(phrase!(self, TypeVar, self.ty_var(*a))),
            Type::Unknown(unknown) => return self.unknown(*unknown),
            Type::Con(con, arguments) => {
                // The arguments are what is shared, perhaps between constructors.
                let lower =
                    |this: &mut Self| this.each(&**arguments, |this, ty| this.read(ty, reading));
                let arguments = if arguments.is_empty() || reading == Reading::Temporary {
                    self.nested(lower)?
                } else {
                    self.once(Key::Type(reading, address(&**arguments)), lower)?
                };
                return Ok(phrase!(self, Data, self.trees.atom(Atom::TyCon(*con)), arguments));
            }
            Type::Arrow(arrow) => address(&**arrow),
            Type::Forall(forall) => address(&**forall),
        };
        let lower = |this: &mut Self| this.compound(ty, reading);
        match reading {
            Reading::Temporary => self.nested(lower),
            Reading::Plain | Reading::Written => self.once(Key::Type(reading, shared), lower),
        }
    }

    fn compound(&mut self, ty: &Type, reading: Reading) -> Result<Id, Stop> {
        match ty {
            Type::Arrow(arrow) => Ok(phrase!(
                self,
                Arrow,
                self.read(&arrow.from, reading)?,
                self.read(&arrow.to, reading)?,
            )),
            Type::Forall(forall) => {
                let binder = match reading {
                    Reading::Written => self.written_binder(forall.binder)?,
                    Reading::Plain | Reading::Temporary => self.ty_var(forall.binder),
                };
                let body = self.read(&forall.body, reading)?;
                let has_braces =
                    forall.specificity == Specificity::Inferred && !self.ignores_braces;
                Ok(self.make(if has_braces { Op::InfForall } else { Op::Forall }, &[binder, body]))
            }
            leaf => self.read(leaf, reading),
        }
    }

    fn unknown(&mut self, unknown: Unknown) -> Result<Id, Stop> {
        let solution = self.solution.ok_or(Reason::Unfinished)?;
        self.once(Key::Unknown(unknown.0), |this| match solution.unknowns.get(&unknown) {
            Some(ty) => this.ty(ty),
            None => this.temporary(&Type::unit()),
        })
    }

    pub(in crate::validate) fn con(&mut self, con: Con) -> Id {
        let is_newtype =
            matches!(con, Con::Declared { .. }) && self.data.constructor(con).is_newtype;
        let atom = self.trees.atom(Atom::Con(con));
        self.make(if is_newtype { Op::NewtypeCon } else { Op::DataCon }, &[atom])
    }

    pub(in crate::validate) fn literal(&mut self, literal: Literal) -> Id {
        let atom = self.trees.atom(Atom::Literal(literal));
        self.make(
            if matches!(literal, Literal::String(_)) { Op::Text } else { Op::Scalar },
            &[atom],
        )
    }

    /// As a head or as a term, which are alike.
    pub(in crate::validate) fn primitive(&mut self, primitive: Primitive) -> Id {
        let atom = self.trees.atom(Atom::Primitive(primitive));
        let inner = match primitive {
            Primitive::Undefined => return phrase!(self, Undefined),
            Primitive::Seq => return phrase!(self, Seq),
            Primitive::NoMatch => phrase!(self, NoMatch),
            Primitive::Ord | Primitive::Chr => phrase!(self, Unary, atom),
            _ => phrase!(self, Binary, atom),
        };
        phrase!(self, Primitive, inner)
    }
}
