//! The type of a local binding, read from the System F program.

use mplc_syntax::surface::Decl;
use mplc_syntax::system_f::visit::{self, Visit};
use mplc_syntax::system_f::{Binding, Term};
use mplc_syntax::{Name, Type};

use crate::lab::{Lab, show};

/// A name that no source file can spell.
pub fn marker() -> Name {
    Name::new("marker#")
}

/// The type of the variable named [`marker`], inside the top-level binding `within`.
pub fn local_type(lab: &Lab, program: &[Decl], within: Name) -> Option<Type> {
    let program = lab.elaborate(program, within).ok()?.program;
    let mut finder = Finder { marker: marker(), found: None };
    let mut bindings = program.declarations.iter().rev().flat_map(|decl| decl.bindings());
    let found = bindings.find_map(|binding| {
        finder.visit_binding(binding);
        finder.found
    })?;
    show(found).ok().map(|_| found.clone())
}

struct Finder<'t> {
    marker: Name,
    found: Option<&'t Type>,
}

impl<'t> Visit<'t> for Finder<'t> {
    fn visit_binding(&mut self, binding: &'t Binding) {
        self.found = self.found.or((binding.var.name == Some(self.marker)).then_some(&binding.ty));
        self.visit_term(&binding.term);
    }

    fn visit_term(&mut self, term: &'t Term) {
        match term {
            _ if self.found.is_some() => {}
            Term::Abs(var, ty, _) if var.name == Some(self.marker) => self.found = Some(ty),
            _ => visit::walk_term(self, term),
        }
    }
}
