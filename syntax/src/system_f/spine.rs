//! A term seen as a head with arguments.

use smallvec::SmallVec;

use super::Term;
use crate::Type;
use crate::data::{Con, DataTypes, TyCon};

#[derive(Clone, Copy)]
pub enum Argument<'t> {
    Term(&'t Term),
    Type(&'t Type),
}

impl<'t> Argument<'t> {
    pub fn term(self) -> Option<&'t Term> {
        if let Argument::Term(term) = self { Some(term) } else { None }
    }

    pub fn ty(self) -> Option<&'t Type> {
        if let Argument::Type(ty) = self { Some(ty) } else { None }
    }
}

pub struct Spine<'t> {
    /// Neither an application nor a [`Term::At`].
    pub head: &'t Term,
    pub arguments: SmallVec<[Argument<'t>; 6]>,
}

impl<'t> Spine<'t> {
    pub fn of(mut head: &'t Term) -> Spine<'t> {
        let mut arguments = SmallVec::new();
        loop {
            head = match head {
                Term::App(function, argument) => {
                    arguments.push(Argument::Term(argument));
                    function
                }
                Term::TyApp(function, argument) => {
                    arguments.push(Argument::Type(argument));
                    function
                }
                Term::At(_, inner) => inner,
                _ => break,
            };
        }
        arguments.reverse();
        Spine { head, arguments }
    }

    /// Whether the arguments are exactly so many types and then so many terms.
    pub fn has(&self, types: usize, terms: usize) -> bool {
        let is_in_place = |(index, argument): (usize, &Argument<'_>)| {
            matches!(argument, Argument::Type(_)) == (index < types)
        };
        self.arguments.len() == types + terms && self.arguments.iter().enumerate().all(is_in_place)
    }
}

/// The head of a term's spine, for less than the whole spine costs.
pub fn head(mut term: &Term) -> &Term {
    while let Term::App(inner, _) | Term::TyApp(inner, _) | Term::At(_, inner) = term {
        term = inner;
    }
    term
}

/// The type of a literal, or of a constructor with all its arguments. It needs no annotation, as
/// reading it off takes no inference.
pub fn evident_type(term: &Term, data: &DataTypes) -> Option<Type> {
    let (Term::Literal(_) | Term::Con(_)) = head(term) else { return None };
    let spine = Spine::of(term);
    let (result, types, terms) = match *spine.head {
        Term::Literal(literal) if spine.arguments.is_empty() => return Some(literal.ty()),
        Term::Con(Con::Nil) => (TyCon::List, 1, 0),
        Term::Con(Con::Cons) => (TyCon::List, 1, 2),
        Term::Con(Con::Tuple(width)) => (TyCon::Tuple(width), width.into(), width.into()),
        Term::Con(con) => {
            let constructor = data.constructor(con);
            (constructor.result, constructor.parameters.len(), constructor.fields.len())
        }
        _ => return None,
    };
    let arguments = spine.arguments.iter().filter_map(|argument| argument.ty().cloned());
    spine.has(types, terms).then(|| Type::con(result, arguments))
}
