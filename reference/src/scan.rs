//! Scans a tree that the engine did not build. Afterwards fresh variables differ from all of the
//! tree's, and its depth is known to be within the limit.

use mplc_syntax::system_f::visit::{self, Visit};
use mplc_syntax::system_f::{Binding, Branch, Decl, Descriptor, Pattern, Program, Term};
use mplc_syntax::{Limit, Type};

use crate::supply::Supply;
use crate::types::parts;

pub(crate) fn program(supply: &Supply, program: &Program) -> Result<(), Limit> {
    for constructor in &program.data.constructors {
        constructor.parameters.iter().for_each(|a| supply.reserve(a.id));
        constructor.fields.iter().try_for_each(|sigma| ty(supply, sigma))?;
    }
    let mut scan = Scan { supply, result: Ok(()) };
    program.declarations.iter().flat_map(Decl::bindings).for_each(|b| scan.visit_binding(b));
    scan.result
}

pub(crate) fn term(supply: &Supply, t: &Term) -> Result<(), Limit> {
    let mut scan = Scan { supply, result: Ok(()) };
    scan.visit_term(t);
    scan.result
}

pub(crate) fn ty(supply: &Supply, sigma: &Type) -> Result<(), Limit> {
    let _level = supply.descend(1)?;
    match sigma {
        Type::Var(a) => supply.reserve(a.id),
        Type::Forall(forall) => supply.reserve(forall.binder.id),
        Type::Con(..) | Type::Arrow(_) | Type::Unknown(_) => {}
    }
    parts(sigma).try_for_each(|part| ty(supply, part))
}

struct Scan<'s> {
    supply: &'s Supply,
    result: Result<(), Limit>,
}

impl Visit<'_> for Scan<'_> {
    fn visit_binding(&mut self, binding: &Binding) {
        self.supply.reserve(binding.var.id);
        visit::walk_binding(self, binding);
    }

    fn visit_term(&mut self, t: &Term) {
        let Some(_level) = self.supply.descend_unless_failed(&mut self.result) else { return };
        match t {
            Term::Var(x) | Term::Abs(x, ..) => self.supply.reserve(x.id),
            Term::TyAbs(a, _) => self.supply.reserve(a.id),
            Term::Case(case) => {
                for psi in &case.descriptors {
                    if let Descriptor::Type(a) = psi {
                        self.supply.reserve(a.id);
                    }
                }
            }
            _ => {}
        }
        visit::walk_term(self, t);
    }

    fn visit_branch(&mut self, branch: &Branch) {
        branch.fallthrough.iter().for_each(|(k, _)| self.supply.reserve(k.id));
        visit::walk_branch(self, branch);
    }

    fn visit_pattern(&mut self, pattern: &Pattern) {
        let Some(_level) = self.supply.descend_unless_failed(&mut self.result) else { return };
        if let Pattern::Var(x, _) | Pattern::As(x, ..) = pattern {
            self.supply.reserve(x.id);
        }
        visit::walk_pattern(self, pattern);
    }

    fn visit_type(&mut self, sigma: &Type) {
        self.result = self.result.and_then(|()| ty(self.supply, sigma));
    }
}
