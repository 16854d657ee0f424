//! Type synonyms: reading a declaration, and unfolding a use.
//!
//! Unfolding cannot capture. An argument could mention a variable bound in the synonym's body only
//! if it stood in that body, and no synonym uses itself.

use super::Resolver;
use super::measured::{Measured, Synonym, substitute};
use super::names::TypeName;
use super::types::Position;
use crate::surface::{self, TypeKind};
use crate::{Span, TyVar};

impl Resolver {
    /// Every synonym that this one uses has been read.
    pub(super) fn synonym(&mut self, synonym: &surface::Synonym) -> Synonym {
        let mark = self.type_variables.mark();
        let first_parameter = self.type_variable_count;
        for &parameter in &synonym.parameters {
            self.bind_type_variable(parameter, mark);
        }
        let span = synonym.body.span;
        let unwritten_parameters = self.missing_arguments(&synonym.body);
        let unwritten: Vec<TyVar> =
            (0..unwritten_parameters).map(|_| self.fresh_type_var(None, span)).collect();
        let body = match &synonym.body.node {
            TypeKind::Con(name, arguments) => {
                let mut arguments = self.types(arguments, Position::Declaration);
                arguments.extend(unwritten.into_iter().map(Measured::var));
                self.apply_type(*name, arguments, span)
            }
            _ => self.ty(&synonym.body, Position::Declaration),
        };
        let body = if self.has_room(body.depth, span) { body } else { Measured::placeholder() };
        self.type_variables.unbind_since(mark);
        let written_parameters = synonym.parameters.len();
        Synonym { first_parameter, written_parameters, unwritten_parameters, body }
    }

    /// How many arguments `body` lacks, where Haskell lets a synonym's body lack them.
    fn missing_arguments(&self, body: &surface::Type) -> usize {
        let TypeKind::Con(name, arguments) = &body.node else { return 0 };
        let arity = match self.find_type(name.node) {
            Some(TypeName::Data { parameters, .. }) => parameters,
            Some(TypeName::Synonym(it)) if arguments.len() >= it.written_parameters => it.arity(),
            _ => 0,
        };
        arity.saturating_sub(arguments.len())
    }

    pub(super) fn expand(
        &mut self,
        synonym: &Synonym,
        arguments: &[Measured],
        span: Span,
    ) -> Measured {
        if arguments.is_empty() {
            synonym.body.clone()
        } else if self.spend(synonym.body.size, span) {
            substitute(&synonym.body.ty, &|var: TyVar| {
                arguments.get(var.id.checked_sub(synonym.first_parameter)? as usize).cloned()
            })
        } else {
            Measured::placeholder()
        }
    }
}
