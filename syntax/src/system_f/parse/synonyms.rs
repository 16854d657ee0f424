//! Type synonyms, which are unfolded as they are read.

use super::tokens::Word;
use super::{Parsed, Parser, fail};
use crate::data::{Owner, Synonym, SynonymUses};
use crate::error::{FrontErrorKind, Namespace};
use crate::parse::token::Kind;
use crate::system_f::outer::TypeName;
use crate::{Name, Span, Type, prelude};

impl Parser<'_> {
    pub(super) fn synonym_declaration(&mut self) -> Parsed<()> {
        let (Word { name, .. }, parameters) = self.type_heading()?;
        self.tokens.expect(Kind::Equals, "`=` and the type that the synonym stands for")?;
        let body = self.ty()?;
        self.tokens.expect_end()?;
        let synonym = Synonym { name, parameters, body, uses: self.uses.pop().unwrap_or_default() };
        if self.measure(&synonym.body).size <= Synonym::LARGEST {
            self.data.vocabulary.synonyms.push(synonym.clone());
        }
        self.synonyms.push(synonym);
        Ok(())
    }

    /// The type that a name and its arguments stand for.
    pub(super) fn apply_type(
        &mut self,
        word: Word,
        meaning: TypeName,
        arguments: Vec<Type>,
    ) -> Parsed<Type> {
        let (name, span, found) =
            (word.name, word.span.to(self.tokens.previous_span()), arguments.len());
        let require = |expected: usize| match expected == found {
            true => Ok(()),
            false => fail(
                span,
                FrontErrorKind::Arity { namespace: Namespace::Type, name, expected, found },
            ),
        };
        let synonym = match meaning {
            TypeName::Data(con, arity) => {
                self.note_node(None, found);
                return require(arity).map(|()| Type::con(con, arguments));
            }
            TypeName::OuterSynonym(position) => {
                &prelude::program().data.vocabulary.synonyms[position]
            }
            TypeName::Synonym(position) => match self.synonyms.get(position) {
                Some(synonym) => synonym,
                None => return too_early(name, word.span),
            },
        };
        require(synonym.parameters.len())?;
        let mut bindings = synonym.parameters.iter().copied().zip(arguments).collect();
        let body = synonym.body.clone();
        let unfolded =
            self.derive(span, |evident, _| evident.supply.substitute(&body, &mut bindings))?;
        let unfolded = unfolded.expect("substitution fails only for want of fuel");
        let depth = self.depth + self.measure(&unfolded).depth;
        self.check_depth(depth, span)?;
        self.note_node(Some(name), found);
        Ok(unfolded)
    }

    /// Notes a type that is made of the latest `parts` types read.
    pub(super) fn note_node(&mut self, synonym: Option<Name>, parts: usize) {
        if self.data.vocabulary.synonyms.is_empty() {
            return;
        }
        let parts = self.uses.split_off(self.uses.len() - parts);
        self.uses.push(SynonymUses::new(synonym, parts));
    }

    /// Keeps where the latest type has synonyms, so that it prints with them.
    pub(super) fn note_owner(&mut self, owner: Owner) {
        self.data.vocabulary.written.extend(self.uses.pop().map(|uses| (owner, uses)));
    }
}

fn too_early<T>(name: Name, span: Span) -> Parsed<T> {
    let message = format!("a synonym may use only those above it, and `{name}` is not one of them");
    fail(span, FrontErrorKind::Declaration(message))
}
