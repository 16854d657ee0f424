//! Names that depend only on where a binder stands.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::equality::address;
use super::visit_mut::{VisitMut, walk_binding, walk_pattern, walk_term};
use super::{Binding, Branch, Decl, Descriptor, Pattern, Program, Term};
use crate::types::visit_mut as types;
use crate::{Limit, Limits, Name, Type, Var};

/// The program with its local binders renamed, so that a diff of two shows only what really differs.
///
/// A term variable is named after the number of them around it. Type variables lose their names,
/// which leaves the printer to do the same for them. Ids stay as they are.
pub fn canonical(program: &Program, limits: &Limits) -> Result<Program, Limit> {
    let mut renamer = Renamer { fuel: limits.type_size, ..Renamer::default() };
    let mut renamed = program.clone();
    for binding in renamed.declarations.iter_mut().flat_map(Decl::bindings_mut) {
        renamer.visit_binding(binding);
    }
    if renamer.is_out_of_fuel { Err(Limit::TypeSize) } else { Ok(renamed) }
}

#[derive(Default)]
struct Renamer {
    /// How many more term nodes may be visited.
    fuel: usize,
    is_out_of_fuel: bool,
    /// The new name of each local variable in scope.
    names: FxHashMap<u32, Name>,
    /// Each binder in scope, with the name that it hides.
    scope: Vec<(u32, Option<Name>)>,
    /// The renamed copy of each type, by its address in the original program.
    types: FxHashMap<usize, Type>,
}

impl Renamer {
    fn bind(&mut self, var: &mut Var) {
        let name = Name::new(&format!("x{}", self.scope.len() + 1));
        self.scope.push((var.id, self.names.insert(var.id, name)));
        var.name = Some(name);
    }

    fn rename(&self, var: &mut Var) {
        var.name = self.names.get(&var.id).copied().or(var.name);
    }

    fn leave_to(&mut self, depth: usize) {
        for (id, hidden) in self.scope.drain(depth..).rev() {
            match hidden {
                Some(name) => self.names.insert(id, name),
                None => self.names.remove(&id),
            };
        }
    }
}

impl VisitMut for Renamer {
    fn visit_binding(&mut self, binding: &mut Binding) {
        self.rename(&mut binding.var);
        walk_binding(self, binding);
    }

    fn visit_term(&mut self, term: &mut Term) {
        let Some(fuel) = self.fuel.checked_sub(1) else {
            self.is_out_of_fuel = true;
            return;
        };
        self.fuel = fuel;
        let depth = self.scope.len();
        *term = term.bare().clone();
        match term {
            Term::Var(var) => self.rename(var),
            Term::Abs(var, ..) => self.bind(var),
            Term::TyAbs(var, _) => var.name = None,
            Term::LetRec(bindings, _) => {
                Arc::make_mut(bindings).iter_mut().for_each(|binding| self.bind(&mut binding.var));
            }
            Term::Case(case) => {
                for descriptor in &mut Arc::make_mut(case).descriptors {
                    if let Descriptor::Type(var) = descriptor {
                        var.name = None;
                    }
                }
            }
            _ => {}
        }
        walk_term(self, term);
        self.leave_to(depth);
    }

    fn visit_branch(&mut self, branch: &mut Branch) {
        let depth = self.scope.len();
        branch.patterns.iter_mut().for_each(|pattern| self.visit_pattern(pattern));
        if let Some((var, ty)) = &mut branch.fallthrough {
            self.bind(var);
            self.visit_type(ty);
        }
        self.visit_term(&mut branch.body);
        self.leave_to(depth);
    }

    fn visit_pattern(&mut self, pattern: &mut Pattern) {
        if let Pattern::Var(var, _) | Pattern::As(var, ..) = pattern {
            self.bind(var);
        }
        walk_pattern(self, pattern);
    }

    fn visit_type(&mut self, ty: &mut Type) {
        types::VisitMut::visit_type(self, ty);
    }
}

impl types::VisitMut for Renamer {
    fn visit_type(&mut self, ty: &mut Type) {
        let address = address(ty);
        if let Some(known) = address.and_then(|address| self.types.get(&address)) {
            return *ty = known.clone();
        }
        match ty {
            Type::Var(var) => var.name = None,
            Type::Forall(forall) => Arc::make_mut(forall).binder.name = None,
            _ => {}
        }
        types::walk_type(self, ty);
        self.types.extend(address.map(|address| (address, ty.clone())));
    }
}
