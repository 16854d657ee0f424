//! Writes types, looking through the solution.

use mplc_syntax::data::TyCon;
use mplc_syntax::types::{Forall, Specificity};
use mplc_syntax::{Name, TyVar, Type};

use super::names::unused;
use super::pen::{Pen, Place};

/// More nodes than a written type has room for.
const VISIBLE_NODES: usize = 2 * super::ROOM;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Engine,
    /// Its variables mean what the solution says.
    Source,
}

impl<'s> Pen<'s> {
    pub(super) fn ty(&mut self, ty: &Type) {
        self.type_at(ty, Origin::Engine, Place::Free);
    }

    pub(super) fn type_argument(&mut self, ty: &Type, origin: Origin) {
        self.put("@");
        self.type_at(ty, origin, Place::Argument);
    }

    pub(super) fn type_variable(&mut self, a: TyVar) {
        let name = self.name_of(a);
        self.put(&name);
    }

    fn name_of(&self, a: TyVar) -> String {
        match self.quantified.iter().rfind(|(binder, _)| *binder == a) {
            Some((_, name)) => name.clone(),
            None => self.names.of_type_variable(a).map_or("_", Name::as_str).to_owned(),
        }
    }

    /// The type with a solved unknown or a source variable at its root replaced. A `_` stays.
    fn resolved<'t>(&self, mut ty: &'t Type, mut origin: Origin) -> (&'t Type, Origin)
    where
        's: 't,
    {
        loop {
            let meaning = match ty {
                Type::Unknown(unknown) => self.solution.unknowns.get(unknown),
                Type::Var(a) if origin == Origin::Source && a.name.is_some() => {
                    self.solution.written.get(a)
                }
                _ => None,
            };
            let Some(meaning) = meaning else { return (ty, origin) };
            (ty, origin) = (meaning, Origin::Engine);
        }
    }

    pub(super) fn type_at(&mut self, ty: &Type, origin: Origin, place: Place) {
        let (ty, origin) = self.resolved(ty, origin);
        let free = |pen: &mut Self, ty: &Type| pen.type_at(ty, origin, Place::Free);
        match ty {
            _ if self.is_full() => {}
            Type::Var(a) => self.type_variable(*a),
            Type::Unknown(unknown) if self.has_failed => {
                let number = self.names.number_of_unknown(*unknown);
                self.put(&format!("?{number}"));
            }
            Type::Unknown(_) => self.put("()"),
            Type::Con(TyCon::Int, _) => self.put("Int"),
            Type::Con(TyCon::Char, _) => self.put("Char"),
            Type::Con(TyCon::List, element) => {
                self.between("[", "]", |pen| pen.separated("", &**element, free));
            }
            Type::Con(TyCon::Tuple(_), components) => {
                self.between("(", ")", |pen| pen.separated(", ", &**components, free));
            }
            Type::Con(TyCon::Declared { name, .. }, arguments) => {
                self.parenthesised_if(place == Place::Argument && !arguments.is_empty(), |pen| {
                    pen.put(name.as_str());
                    pen.spaced(&**arguments, |pen, ty| pen.type_at(ty, origin, Place::Argument));
                });
            }
            Type::Arrow(arrow) => self.parenthesised_if(place > Place::Free, |pen| {
                pen.type_at(&arrow.from, origin, Place::Operand);
                pen.put(" → ");
                free(pen, &arrow.to);
            }),
            Type::Forall(forall) => self.parenthesised_if(place > Place::Free, |pen| {
                pen.put("∀");
                pen.quantifiers(forall, origin);
            }),
        }
    }

    fn quantifiers(&mut self, forall: &Forall, origin: Origin) {
        let written = Type::Var(forall.binder);
        let binder = match self.resolved(&written, origin) {
            (Type::Var(meaning), _) => *meaning,
            _ => forall.binder,
        };
        let mut mentioned = Vec::new();
        self.mentioned(&forall.body, origin, &mut mentioned, &mut { VISIBLE_NODES });
        let taken: Vec<String> =
            mentioned.into_iter().filter(|&a| a != binder).map(|a| self.name_of(a)).collect();
        let name = unused(self.names.of_type_variable(binder), |name| {
            taken.iter().any(|other| other == name)
        });
        match forall.specificity {
            Specificity::Specified => self.put(&name),
            Specificity::Inferred => self.put(&format!("{{{name}}}")),
        }
        self.quantified.push((binder, name));
        match &forall.body {
            Type::Forall(inner) if !self.is_full() => {
                self.put(" ");
                self.quantifiers(inner, origin);
            }
            body => {
                self.put(". ");
                self.type_at(body, origin, Place::Free);
            }
        }
        self.quantified.pop();
    }

    /// Adds the free variables of as much of the type as could be written.
    fn mentioned(&self, ty: &Type, origin: Origin, found: &mut Vec<TyVar>, nodes: &mut usize) {
        let Some(fewer) = nodes.checked_sub(1) else { return };
        *nodes = fewer;
        let (ty, origin) = self.resolved(ty, origin);
        match ty {
            Type::Var(a) => found.push(*a),
            Type::Unknown(_) => {}
            Type::Con(_, arguments) => {
                arguments.iter().for_each(|ty| self.mentioned(ty, origin, found, nodes));
            }
            Type::Arrow(arrow) => {
                self.mentioned(&arrow.from, origin, found, nodes);
                self.mentioned(&arrow.to, origin, found, nodes);
            }
            Type::Forall(forall) => {
                let mut inside = Vec::new();
                self.mentioned(&forall.body, origin, &mut inside, nodes);
                found.extend(inside.into_iter().filter(|&a| a != forall.binder));
            }
        }
    }
}
