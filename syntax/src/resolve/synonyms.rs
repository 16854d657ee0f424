//! Type synonyms: reading a declaration, unfolding a use, and noting it for the printer.
//!
//! Unfolding cannot capture. An argument could mention a variable bound in the synonym's body only
//! if it stood in that body, and no synonym uses itself.

use super::Resolver;
use super::measured::{Measured, Synonym, substitute};
use super::names::TypeName;
use super::types::Position;
use crate::data::{self, Owner, SynonymUses, Vocabulary};
use crate::surface::visit::{Visit, walk_decl};
use crate::surface::{self, DeclKind, TypeKind};
use crate::{Name, Span, TyVar};

/// Only so many names of one signature get a note, or a large one would take quadratic time.
const MOST_SHARING: usize = 32;

impl Resolver {
    /// Every synonym that this one uses has been read.
    pub(super) fn synonym(&mut self, synonym: &surface::Synonym) -> Synonym {
        let mark = self.type_variables.mark();
        let mut parameters: Vec<TyVar> =
            synonym.parameters.iter().map(|&name| self.bind_type_variable(name, mark)).collect();
        let span = synonym.body.span;
        let unwritten_parameters = self.missing_arguments(&synonym.body);
        let unwritten: Vec<TyVar> =
            (0..unwritten_parameters).map(|_| self.fresh_type_var(None, span)).collect();
        parameters.extend(&unwritten);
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
        Synonym { parameters, written_parameters, body }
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
                arguments.get(var.id.checked_sub(synonym.parameters[0].id)? as usize).cloned()
            })
        } else {
            Measured::placeholder()
        }
    }

    /// Keeps a synonym for the printer, unless it is too large.
    pub(super) fn keep_synonym(
        &self,
        written: &surface::Synonym,
        synonym: &Synonym,
        vocabulary: &mut Vocabulary,
    ) {
        if synonym.body.size <= data::Synonym::LARGEST {
            vocabulary.synonyms.push(data::Synonym {
                name: written.name.node,
                parameters: synonym.parameters.clone(),
                body: synonym.body.ty.clone(),
                uses: self.synonym_uses(&written.body),
            });
        }
    }

    /// Notes where the signatures and fields of a file have synonyms.
    pub(super) fn note_uses(&self, declarations: &[surface::Decl], vocabulary: &mut Vocabulary) {
        let mut notes = Notes { resolver: self, vocabulary, inside: None };
        for declaration in declarations {
            notes.inside = None;
            notes.visit_decl(declaration);
        }
    }

    fn synonym_uses(&self, ty: &surface::Type) -> SynonymUses {
        let uses = |part: &surface::Type| self.synonym_uses(part);
        match &ty.node {
            TypeKind::Var(_) | TypeKind::Wildcard => SynonymUses::default(),
            TypeKind::Forall(_, body) => uses(body),
            TypeKind::Tuple(components) if let [inner] = &**components => uses(inner),
            TypeKind::Tuple(parts) => SynonymUses::new(None, parts.iter().map(uses).collect()),
            TypeKind::List(element) => SynonymUses::new(None, vec![uses(element)]),
            TypeKind::Arrow(from, to) => SynonymUses::new(None, vec![uses(from), uses(to)]),
            TypeKind::Con(name, arguments) => {
                let is_synonym = matches!(self.find_type(name.node), Some(TypeName::Synonym(_)));
                let parts = arguments.iter().map(uses).collect();
                SynonymUses::new(is_synonym.then_some(name.node), parts)
            }
        }
    }
}

struct Notes<'n> {
    resolver: &'n Resolver,
    vocabulary: &'n mut Vocabulary,
    /// The top-level variable whose definition is being visited.
    inside: Option<Name>,
}

impl Notes<'_> {
    fn note(&mut self, owner: Owner, ty: &surface::Type) {
        self.vocabulary.written.insert(owner, self.resolver.synonym_uses(ty));
    }
}

impl Visit<'_> for Notes<'_> {
    fn visit_decl(&mut self, declaration: &surface::Decl) {
        match &declaration.node {
            DeclKind::Signature(names, ty) => {
                for name in names.iter().map(|name| name.node).take(MOST_SHARING) {
                    let local = self.inside.map(|outer| Owner::Local(outer, name));
                    self.note(local.unwrap_or(Owner::TopLevel(name)), ty);
                }
            }
            DeclKind::Data(data) => {
                for constructor in &data.constructors {
                    for (position, field) in constructor.fields.iter().enumerate() {
                        self.note(Owner::Field(constructor.name.node, position), field);
                    }
                }
            }
            DeclKind::Equation { name, .. } => {
                self.inside.get_or_insert(name.node);
                walk_decl(self, declaration);
            }
            _ => {}
        }
    }
}
