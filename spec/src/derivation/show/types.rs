//! Turns types into surface syntax, looking through the solution and naming their variables.

use mplc_syntax::data::TyCon;
use mplc_syntax::print::{Phrase, print_phrase};
use mplc_syntax::surface::{self, Argument, TypeKind};
use mplc_syntax::types::Forall;
use mplc_syntax::{Name, Spanned, TyVar, Type};

use super::names::unused;
use super::pen::Pen;

/// More nodes than a written type has room for.
const VISIBLE_NODES: usize = 400;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Engine,
    /// Its variables mean what the solution says.
    Source,
}

/// The quantifiers around a part of a type, with their names.
type Quantified = Vec<(TyVar, Name)>;

impl<'s> Pen<'s> {
    pub(super) fn ty(&mut self, ty: &Type) -> String {
        print_phrase(Phrase::Type(&self.surface_type(ty, Origin::Engine)))
    }

    pub(super) fn type_argument(&mut self, ty: &Type) -> String {
        let argument = Argument::Type(self.surface_type(ty, Origin::Engine).into());
        print_phrase(Phrase::Argument(&argument))
    }

    pub(super) fn surface_type(&mut self, ty: &Type, origin: Origin) -> surface::Type {
        self.under(&mut Quantified::new(), ty, origin)
    }

    fn name_of(&self, a: TyVar, quantified: &Quantified) -> Name {
        let bound = quantified.iter().rfind(|(binder, _)| *binder == a).map(|(_, name)| *name);
        bound.or_else(|| self.names.of_type_variable(a)).unwrap_or_else(|| Name::new("_"))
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

    fn under(&mut self, quantified: &mut Quantified, ty: &Type, origin: Origin) -> surface::Type {
        if !self.spend() {
            return Spanned::nowhere(TypeKind::Wildcard);
        }
        let (ty, origin) = self.resolved(ty, origin);
        let mut part = |ty: &Type| self.under(quantified, ty, origin);
        let named = |name, arguments| TypeKind::Con(Spanned::nowhere(name), arguments);
        Spanned::nowhere(match ty {
            Type::Con(TyCon::Int, _) => named(Name::new("Int"), [].into()),
            Type::Con(TyCon::Char, _) => named(Name::new("Char"), [].into()),
            Type::Con(TyCon::List, element) => TypeKind::List(part(&element[0]).into()),
            Type::Con(TyCon::Tuple(_), parts) => TypeKind::Tuple(parts.iter().map(part).collect()),
            Type::Con(TyCon::Declared { name, .. }, parts) => {
                named(*name, parts.iter().map(part).collect())
            }
            Type::Arrow(arrow) => TypeKind::Arrow(part(&arrow.from).into(), part(&arrow.to).into()),
            Type::Var(a) => TypeKind::Var(self.name_of(*a, quantified)),
            Type::Unknown(it) if self.has_failed => TypeKind::Var(self.names.unknowns.name(*it)),
            Type::Unknown(_) => TypeKind::Tuple([].into()),
            Type::Forall(forall) => self.quantifier(quantified, forall, origin),
        })
    }

    fn quantifier(
        &mut self,
        quantified: &mut Quantified,
        forall: &Forall,
        origin: Origin,
    ) -> TypeKind {
        let written = Type::Var(forall.binder);
        let binder = match self.resolved(&written, origin) {
            (Type::Var(meaning), _) => *meaning,
            _ => forall.binder,
        };
        let mut mentioned = Vec::new();
        self.mentioned(&forall.body, origin, &mut mentioned, &mut { VISIBLE_NODES });
        mentioned.retain(|&a| a != binder);
        let taken: Vec<Name> = mentioned.iter().map(|&a| self.name_of(a, quantified)).collect();
        let is_taken = |name: &str| taken.contains(&Name::new(name));
        let name = Name::new(&unused(self.names.of_type_variable(binder), is_taken));
        quantified.push((binder, name));
        let body = self.under(quantified, &forall.body, origin);
        quantified.pop();
        let binder = (forall.specificity, Spanned::nowhere(name));
        match body.node {
            TypeKind::Forall(inner, body) => {
                TypeKind::Forall(std::iter::once(binder).chain(inner).collect(), body)
            }
            _ => TypeKind::Forall([binder].into(), body.into()),
        }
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
