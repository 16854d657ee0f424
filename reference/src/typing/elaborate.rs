//! Building terms: filling the hole of a wrapper, and the other compound forms of Appendix D.1.

use std::collections::VecDeque;

use mplc_spec::derivation::{CoreArg, Wrapper};
use mplc_syntax::system_f::Term;
use mplc_syntax::{TyVar, Type};

/// `ṫ[t]`. The wrapper's Λs capture the skolems in `t`, on purpose.
pub(super) fn fill(wrapper: &Wrapper, t: Term) -> Term {
    match wrapper {
        // •
        Wrapper::Hole => t,
        // λt. ṫ[t τ]
        Wrapper::TyApp(tau, inner) => fill(inner, Term::ty_app(t, tau.clone())),
        // Λa. ṫ
        Wrapper::TyAbs(a, inner) => Term::ty_abs(*a, fill(inner, t)),
        // λt. λx:σ. ṫ[t x]
        Wrapper::Eta(x, sigma, inner) => {
            Term::abs(*x, sigma.clone(), fill(inner, Term::app(t, Term::Var(*x))))
        }
    }
}

/// The types that a wrapper applies first. One that ends at a data type does nothing else.
pub(super) fn type_arguments(mut wrapper: &Wrapper) -> Vec<Type> {
    let mut types = Vec::new();
    while let Wrapper::TyApp(tau, inner) = wrapper {
        types.push(tau.clone());
        wrapper = inner;
    }
    types
}

/// arḡF.
pub(super) type CoreArgs = VecDeque<CoreArg>;

/// `argF, arḡF`.
pub(super) fn prepend(first: CoreArg, mut rest: CoreArgs) -> CoreArgs {
    rest.push_front(first);
    rest
}

/// `t arḡF`.
pub(super) fn apply(t: Term, arguments: CoreArgs) -> Term {
    arguments.into_iter().fold(t, |function, argument| match argument {
        CoreArg::Term(t) => Term::app(function, t),
        CoreArg::Type(sigma) => Term::ty_app(function, sigma),
    })
}

/// `Λā. t`.
pub(super) fn abstract_types(variables: &[TyVar], t: Term) -> Term {
    variables.iter().rfold(t, |body, &a| Term::ty_abs(a, body))
}
