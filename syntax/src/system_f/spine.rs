//! A term seen as a head with arguments.

use smallvec::SmallVec;

use super::Term;
use crate::Type;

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

    /// Whether the arguments are exactly so many types and then so many terms.
    pub fn are(arguments: &[Argument<'_>], types: usize, terms: usize) -> bool {
        let is_in_place = |(index, argument): (usize, &Argument<'_>)| {
            matches!(argument, Argument::Type(_)) == (index < types)
        };
        arguments.len() == types + terms && arguments.iter().enumerate().all(is_in_place)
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
}

/// The head of a term's spine, for less than the whole spine costs.
pub fn head(mut term: &Term) -> &Term {
    while let Term::App(inner, _) | Term::TyApp(inner, _) | Term::At(_, inner) = term {
        term = inner;
    }
    term
}
