//! Types, variables, constructors and literals.

use super::synonyms::Origin;
use super::{LITERAL, Printer, TYPE};
use crate::data::{Con, Owner, TyCon};
use crate::primitive::Literal;
use crate::print::document::Written;
use crate::print::names::{Id, Slot};
use crate::print::spelling::{Family, QUALIFIER, constructor_name, is_operator, literal_text};
use crate::print::types::{TypePlace, TypeWriter};
use crate::system_f::outer::{Global, OUTER};
use crate::{Name, TyVar, Type, Var};

const ANYTHING: Family = Family::Letters("xyz");

/// Whether a name stands before its arguments or between them.
#[derive(Clone, Copy)]
pub enum Position {
    Prefix,
    Infix,
}

/// The names that a Haskell programmer would give to variables of this type.
pub fn family_of(mut ty: &Type) -> Family {
    while let Type::Forall(forall) = ty {
        ty = &forall.body;
    }
    match ty {
        Type::Arrow(_) => Family::Letters("fgh"),
        Type::Con(TyCon::Int, _) => Family::Letters("nm"),
        Type::Con(TyCon::Char, _) => Family::Letters("c"),
        Type::Con(TyCon::List, _) => Family::Word("xs"),
        Type::Con(TyCon::Tuple(0), _) => Family::Letters("u"),
        Type::Con(TyCon::Tuple(_), _) => Family::Letters("pq"),
        Type::Con(TyCon::Declared { id: 0, .. }, _) => Family::Letters("b"),
        _ => ANYTHING,
    }
}

impl Printer<'_, '_> {
    pub(super) fn ty(&mut self, ty: &Type, place: TypePlace) -> Written {
        self.type_from(ty, Origin::of(None), place)
    }

    /// A type that the user may have written, for `owner`.
    pub(super) fn type_of(&mut self, owner: Option<Owner>, ty: &Type, place: TypePlace) -> Written {
        let uses = owner.and_then(|owner| self.file.data.vocabulary.written.get(&owner));
        self.type_from(ty, Origin::of(uses), place)
    }

    pub(super) fn type_from(&mut self, ty: &Type, origin: Origin<'_>, place: TypePlace) -> Written {
        self.coloured(TYPE, |this| this.plain_type(ty, origin, place))
    }

    pub(super) fn plain_type(
        &mut self,
        ty: &Type,
        origin: Origin<'_>,
        place: TypePlace,
    ) -> Written {
        let folder = self.file.folder.as_ref();
        let folded = folder.and_then(|folder| folder.fold(ty, origin, &mut self.evident().supply));
        let mut writer = TypeWriter { out: &mut self.out, names: self.types };
        match &mut self.paper {
            Some(names) => writer.ty(&names.ty(ty), place),
            None => writer.ty(folded.as_ref().unwrap_or(ty), place),
        }
    }

    /// Writes a binder and brings it into scope.
    pub(super) fn bind(&mut self, var: Var, ty: &Type, family: Family) {
        let slot = self.declare(var, family);
        self.enter(slot, var, ty);
    }

    pub(super) fn enter(&mut self, slot: Slot, var: Var, ty: &Type) {
        self.variables.enter(slot);
        if !self.is_raw {
            self.evident.enter(var, ty, None);
        }
    }

    /// As [`Printer::bind`], for a type variable.
    pub(super) fn bind_type_variable(&mut self, var: &TyVar) {
        match &mut self.paper {
            Some(names) => self.out.text(names.type_variable(*var).as_str()),
            None => TypeWriter { out: &mut self.out, names: self.types }.bind(var),
        }
    }

    /// Writes a binder, which is not yet in scope.
    pub(super) fn declare(&mut self, var: Var, family: Family) -> Slot {
        let slot = self.variables.declare(Id::Variable(var.id), var.name, family, true);
        let name = match &mut self.paper {
            Some(names) => names.variable(var).as_str(),
            None => self.variables.binder(slot),
        };
        self.name(false, name, Position::Prefix);
        slot
    }

    pub(super) fn variable(&mut self, var: Var, position: Position) {
        let id = Id::Variable(var.id);
        let name = if let Some(names) = &mut self.paper {
            names.variable(var).as_str()
        } else if let Some(name) = self.variables.mention(id) {
            name
        } else if let Some(name) = self.file.top_level.get(&var.id) {
            self.variables.mention_global(name);
            name
        } else if let Some(name) = var.name
            && matches!(OUTER.variables.get(&name), Some(Global::Var(known)) if *known == var)
        {
            return self.outer(name, position);
        } else {
            self.variables.mention_free(id, var.name, ANYTHING)
        };
        self.name(false, name, position);
    }

    /// A variable of the prelude, or a primitive.
    pub(super) fn outer(&mut self, name: Name, position: Position) {
        let is_hidden = self.file.own_names.contains(&name);
        if !is_hidden {
            self.variables.mention_global(name.as_str());
        }
        self.name(is_hidden, name.as_str(), position);
    }

    pub(super) fn constructor(&mut self, con: Con, position: Position) {
        let is_hidden = matches!(con, Con::Declared { id, name }
            if self.file.own_names.contains(&name)
                && self.file.data.outer.is_some_and(|outer| id < outer.constructor_count()));
        self.name(is_hidden, constructor_name(con), position);
    }

    pub(super) fn name(&mut self, is_qualified: bool, name: &str, position: Position) {
        let [before, after] = match (position, is_operator(name)) {
            (Position::Prefix, true) => ["(", ")"],
            // The first pass writes `_` for an operator, and must not take more room than it.
            (Position::Infix, false) if name != "_" => ["`", "`"],
            _ => ["", ""],
        };
        for part in [before, if is_qualified { QUALIFIER } else { "" }, name, after] {
            self.out.text(part);
        }
    }

    pub(super) fn literal(&mut self, literal: Literal, is_operand: bool) {
        let text = literal_text(literal, is_operand || self.is_paper());
        self.coloured(LITERAL, |this| this.out.text(&text));
    }
}
