//! The type of a local binding, read from the System F program.

use mplc_syntax::surface::Decl;
use mplc_syntax::system_f::{Binding, Term};
use mplc_syntax::{Name, Type};

use crate::lab::{Elaborated, Lab, show};

/// A name that no source file can spell.
pub(super) fn marker() -> Name {
    Name::new("marker#")
}

/// The type of the variable named [`marker`], inside the top-level binding `within`.
pub(super) fn local_type(lab: &Lab<'_>, program: &[Decl], within: Name) -> Option<Type> {
    let Elaborated { program, .. } = lab.elaborate(program, within).ok()?;
    let marker = marker();
    let found =
        program.declarations.iter().rev().find_map(|decl| among(decl.bindings(), marker))?;
    show(found).ok().map(|_| found.clone())
}

fn among(bindings: &[Binding], marker: Name) -> Option<&Type> {
    bindings.iter().find_map(
        |Binding { var, ty, term }| {
            if var.name == Some(marker) { Some(ty) } else { inside(term, marker) }
        },
    )
}

fn inside(term: &Term, marker: Name) -> Option<&Type> {
    match term {
        Term::Abs(var, ty, _) if var.name == Some(marker) => Some(ty),
        Term::Var(_) | Term::Con(_) | Term::Primitive(_) | Term::Literal(_) => None,
        Term::App(function, argument) => {
            inside(function, marker).or_else(|| inside(argument, marker))
        }
        Term::Abs(_, _, inner)
        | Term::TyApp(inner, _)
        | Term::TyAbs(_, inner)
        | Term::Unwrap(_, inner)
        | Term::At(_, inner) => inside(inner, marker),
        Term::Case(case) => case.branches.iter().find_map(|branch| inside(&branch.body, marker)),
        Term::LetRec(bindings, body) => among(bindings, marker).or_else(|| inside(body, marker)),
    }
}
