//! Folding synonyms back into types.
//!
//! A signature or a field gets those that it was written with. Any other type gets only those that
//! are too elaborate to be there by chance. `String` goes everywhere.

use rustc_hash::FxHashMap;

use super::form::alike;
use crate::data::{DataTypes, Synonym, SynonymUses, TyCon};
use crate::system_f::substitution::{Bindings, Reach, Supply};
use crate::{Name, Type};

/// The constructors, arrows and quantifiers that make a synonym elaborate.
const ELABORATE: usize = 4;
/// Each is tried at every node, so a file may have only so many.
const MOST_ELABORATE: usize = 32;

#[derive(Default)]
pub struct Folder<'d> {
    synonyms: &'d [Synonym],
    positions: FxHashMap<Name, usize>,
    /// In order.
    elaborate: Vec<usize>,
    /// Above that of every data type, so that a synonym hides the prelude's type of its name.
    id: u32,
    /// Unless the file hides it.
    string: Option<Type>,
}

/// What is known of a type that is to be printed.
#[derive(Clone, Copy)]
pub struct Origin<'u> {
    /// `None` unless the user wrote it.
    pub uses: Option<&'u SynonymUses>,
    /// The synonyms from this position on are not declared yet.
    pub declared: usize,
}

impl<'u> Origin<'u> {
    pub fn of(uses: Option<&'u SynonymUses>) -> Origin<'u> {
        Origin { uses, declared: usize::MAX }
    }

    fn part(self, index: usize) -> Origin<'u> {
        Origin { uses: self.uses.map(|uses| uses.part(index)), ..self }
    }
}

fn is_string(ty: &Type) -> bool {
    matches!(ty, Type::Con(TyCon::List, element) if matches!(**element, [Type::Con(TyCon::Char, _)]))
}

fn weight(ty: &Type) -> usize {
    match ty {
        Type::Var(_) | Type::Unknown(_) => 0,
        _ if is_string(ty) => 1,
        Type::Con(_, arguments) => 1 + arguments.iter().map(weight).sum::<usize>(),
        Type::Arrow(arrow) => 1 + weight(&arrow.from) + weight(&arrow.to),
        Type::Forall(forall) => 1 + weight(&forall.body),
    }
}

fn have_one_root(left: &Type, right: &Type) -> bool {
    match (left, right) {
        (Type::Con(left, _), Type::Con(right, _)) => left == right,
        _ => std::mem::discriminant(left) == std::mem::discriminant(right),
    }
}

/// The arguments at which `synonym` unfolds to `ty`.
fn arguments(synonym: &Synonym, ty: &Type, supply: &mut Supply) -> Option<Bindings> {
    let parameters = synonym.parameters.iter();
    let found = parameters
        .map(|&var| Some((var, supply.find(var, &synonym.body, ty, Reach::Everywhere)?.clone())));
    let mut bindings: Bindings = found.collect::<Option<_>>()?;
    supply.spend(1)?;
    alike(&supply.substitute(&synonym.body, &mut bindings)?, ty).then_some(bindings)
}

impl<'d> Folder<'d> {
    pub fn new(data: &'d DataTypes) -> Folder<'d> {
        let synonyms = if data.outer.is_some() { &data.vocabulary.synonyms[..] } else { &[] };
        let positions: FxHashMap<Name, usize> =
            synonyms.iter().map(|it| it.name).zip(0..).collect();
        let elaborate = (0..synonyms.len()).filter(|&at| weight(&synonyms[at].body) >= ELABORATE);
        let (id, name) = (data.type_count(), Name::new("String"));
        let is_hidden = positions.contains_key(&name)
            || data
                .types
                .iter()
                .any(|it| matches!(it.con, TyCon::Declared { name: own, .. } if own == name));
        let string = (!is_hidden).then(|| Type::con(TyCon::Declared { id, name }, []));
        Folder {
            synonyms,
            positions,
            elaborate: elaborate.take(MOST_ELABORATE).collect(),
            id,
            string,
        }
    }

    /// Those that the file must declare.
    pub fn synonyms(&self) -> &'d [Synonym] {
        self.synonyms
    }

    /// A synonym prints as a type constructor would.
    pub fn constructor(&self, synonym: &Synonym) -> TyCon {
        TyCon::Declared { id: self.id, name: synonym.name }
    }

    /// A type that is only fit to print, if anything folds. What the fuel does not reach stays.
    pub fn fold(&self, ty: &Type, origin: Origin<'_>, supply: &mut Supply) -> Option<Type> {
        if let Some((synonym, bindings)) = self.synonym_at_root(ty, origin, supply) {
            let arguments = bindings.into_iter().enumerate().map(|(index, (_, argument))| {
                self.fold(&argument, origin.part(index), supply).unwrap_or(argument)
            });
            return Some(Type::con(self.constructor(synonym), arguments));
        }
        supply.spend(1)?;
        match ty {
            Type::Var(_) | Type::Unknown(_) => None,
            _ if is_string(ty) && origin.part(0).uses.is_none_or(|it| it.root.is_none()) => {
                self.string.clone()
            }
            Type::Con(con, arguments) => {
                let mut folded: Option<Vec<Type>> = None;
                for (index, argument) in arguments.iter().enumerate() {
                    if let Some(argument) = self.fold(argument, origin.part(index), supply) {
                        folded.get_or_insert_with(|| arguments.to_vec())[index] = argument;
                    }
                }
                Some(Type::con(*con, folded?))
            }
            Type::Arrow(arrow) => {
                let from = self.fold(&arrow.from, origin.part(0), supply);
                let to = self.fold(&arrow.to, origin.part(1), supply);
                let or =
                    |folded: Option<Type>, plain: &Type| folded.unwrap_or_else(|| plain.clone());
                (from.is_some() || to.is_some())
                    .then(|| Type::arrow(or(from, &arrow.from), or(to, &arrow.to)))
            }
            Type::Forall(it) => {
                Some(Type::forall(it.specificity, it.binder, self.fold(&it.body, origin, supply)?))
            }
        }
    }

    fn synonym_at_root(
        &self,
        ty: &Type,
        origin: Origin<'_>,
        supply: &mut Supply,
    ) -> Option<(&'d Synonym, Bindings)> {
        let candidates = match origin.uses {
            Some(uses) => std::slice::from_ref(self.positions.get(&uses.root?)?),
            None => &self.elaborate,
        };
        let declared =
            candidates.iter().filter(|&&at| at < origin.declared).map(|&at| &self.synonyms[at]);
        // The `a` of `type Same a = a` is not the signature's own `forall`.
        let is_near = |synonym: &&Synonym| match (&synonym.body, ty) {
            (Type::Var(_), _) => !matches!(ty, Type::Forall(_)),
            (body, _) => have_one_root(body, ty),
        };
        let mut fitting =
            declared.filter(is_near).filter_map(|it| Some((it, arguments(it, ty, supply)?)));
        // Of two that fit, either might mislead.
        fitting.next().filter(|_| fitting.next().is_none())
    }
}
