//! A walk over a tree from outside, after which fresh variables differ from all of its own and its
//! depth is known to be within the limit.

use mplc_syntax::system_f::{Binding, Descriptor, Pattern, Program, Term};
use mplc_syntax::{Limit, Type};

use crate::supply::Supply;
use crate::types::parts;

pub(crate) fn program(supply: &Supply, program: &Program) -> Result<(), Limit> {
    for constructor in &program.data.constructors {
        constructor.parameters.iter().for_each(|a| variable(supply, a.id));
        constructor.fields.iter().try_for_each(|sigma| ty(supply, sigma))?;
    }
    program.declarations.iter().try_for_each(|decl| bindings(supply, decl.bindings()))
}

pub(crate) fn ty(supply: &Supply, sigma: &Type) -> Result<(), Limit> {
    let _level = supply.descend(1)?;
    match sigma {
        Type::Var(a) => variable(supply, a.id),
        Type::Forall(forall) => variable(supply, forall.binder.id),
        Type::Con(..) | Type::Arrow(_) | Type::Unknown(_) => {}
    }
    parts(sigma).try_for_each(|part| ty(supply, part))
}

pub(crate) fn term(supply: &Supply, t: &Term) -> Result<(), Limit> {
    let _level = supply.descend(1)?;
    match t {
        Term::Var(x) => variable(supply, x.id),
        Term::Con(_) | Term::Primitive(_) | Term::Literal(_) => {}
        Term::App(t1, t2) => {
            term(supply, t1)?;
            term(supply, t2)?;
        }
        Term::Abs(x, sigma, t1) => {
            annotated(supply, x.id, sigma)?;
            term(supply, t1)?;
        }
        Term::TyApp(t1, sigma) => {
            term(supply, t1)?;
            ty(supply, sigma)?;
        }
        Term::TyAbs(a, t1) => {
            variable(supply, a.id);
            term(supply, t1)?;
        }
        Term::Case(case) => {
            for descriptor in &case.descriptors {
                match descriptor {
                    Descriptor::Term(sigma) => ty(supply, sigma)?,
                    Descriptor::Type(a) => variable(supply, a.id),
                }
            }
            for branch in &case.branches {
                branch.patterns.iter().try_for_each(|p| pattern(supply, p))?;
                branch
                    .fallthrough
                    .iter()
                    .try_for_each(|(k, sigma)| annotated(supply, k.id, sigma))?;
                term(supply, &branch.body)?;
            }
        }
        Term::LetRec(group, t1) => {
            bindings(supply, group)?;
            term(supply, t1)?;
        }
        Term::Unwrap(_, t1) | Term::At(_, t1) => term(supply, t1)?,
    }
    Ok(())
}

fn bindings(supply: &Supply, bindings: &[Binding]) -> Result<(), Limit> {
    bindings.iter().try_for_each(|binding| {
        annotated(supply, binding.var.id, &binding.ty)?;
        term(supply, &binding.term)
    })
}

fn pattern(supply: &Supply, p: &Pattern) -> Result<(), Limit> {
    let _level = supply.descend(1)?;
    match p {
        Pattern::Var(x, sigma) => annotated(supply, x.id, sigma),
        Pattern::Type => Ok(()),
        Pattern::Con { scrutinee_types, fields, .. } => {
            scrutinee_types.iter().try_for_each(|sigma| ty(supply, sigma))?;
            fields.iter().try_for_each(|field| pattern(supply, field))
        }
        Pattern::Literal { scrutinee_types, .. } => {
            scrutinee_types.iter().try_for_each(|sigma| ty(supply, sigma))
        }
        Pattern::As(x, sigma, inner) => {
            annotated(supply, x.id, sigma)?;
            pattern(supply, inner)
        }
    }
}

fn annotated(supply: &Supply, id: u32, sigma: &Type) -> Result<(), Limit> {
    variable(supply, id);
    ty(supply, sigma)
}

fn variable(supply: &Supply, id: u32) {
    supply.skip_to(u64::from(id) + 1);
}
