//! Replacing what stands for a type by that type: the source's variables, and solved unknowns.

use mplc_syntax::scoped::WrittenType;
use mplc_syntax::system_f::visit_mut::{self, VisitMut};
use mplc_syntax::system_f::{Binding, Pattern, Term};
use mplc_syntax::{Limit, Type};

use super::{Context, Typer};
use crate::types::map_parts;

/// What becomes of an unknown that has no solution.
#[derive(Clone, Copy)]
pub(super) enum Unsolved {
    Stays,
    BecomesUnit,
}

impl Typer<'_> {
    /// The type that a written one stands for.
    pub(super) fn read(&self, written: &Type) -> Result<Type, Limit> {
        if let Type::Var(a) = written
            && let Some(sigma) = self.written.borrow().get(a)
        {
            return Ok(sigma.clone());
        }
        map_parts(&self.supply, written, |part| self.read(part))
    }

    /// The same, after guessing the variables that it binds. Gives a Γ that mentions the guesses.
    pub(super) fn read_guessing(
        &self,
        gamma: &Context,
        written: &WrittenType,
    ) -> Result<(Type, Context), Limit> {
        let mut gamma = gamma.clone();
        for &a in &written.guessed {
            let tau = self.guess(&gamma)?;
            gamma = gamma.mentioning(&tau);
            self.written.borrow_mut().insert(a, tau);
        }
        Ok((self.read(&written.ty)?, gamma))
    }

    /// σ without solved unknowns.
    pub(super) fn resolve(&self, sigma: &Type) -> Result<Type, Limit> {
        self.resolve_type(sigma, Unsolved::Stays)
    }

    fn resolve_type(&self, sigma: &Type, unsolved: Unsolved) -> Result<Type, Limit> {
        match (self.expose(sigma)?, unsolved) {
            (Type::Unknown(_), Unsolved::BecomesUnit) => Ok(Type::unit()),
            (sigma, _) => map_parts(&self.supply, &sigma, |part| self.resolve_type(part, unsolved)),
        }
    }

    /// Resolves every type in a binding.
    pub(super) fn resolve_in(
        &self,
        binding: &mut Binding,
        unsolved: Unsolved,
    ) -> Result<(), Limit> {
        let mut resolver = Resolver { typer: self, unsolved, result: Ok(()) };
        resolver.visit_binding(binding);
        resolver.result
    }
}

struct Resolver<'t, 'p> {
    typer: &'t Typer<'p>,
    unsolved: Unsolved,
    result: Result<(), Limit>,
}

impl VisitMut for Resolver<'_, '_> {
    fn visit_term(&mut self, t: &mut Term) {
        if let Some(_level) = self.typer.supply.descend_unless_failed(&mut self.result) {
            visit_mut::walk_term(self, t);
        }
    }

    fn visit_pattern(&mut self, pattern: &mut Pattern) {
        if let Some(_level) = self.typer.supply.descend_unless_failed(&mut self.result) {
            visit_mut::walk_pattern(self, pattern);
        }
    }

    fn visit_type(&mut self, sigma: &mut Type) {
        let resolved = self.result.and_then(|()| self.typer.resolve_type(sigma, self.unsolved));
        self.result = resolved.map(|resolved| *sigma = resolved);
    }
}
