//! Top-level definitions: a signature and then equations, alone or in a `rec` group.

use std::sync::Arc;

use super::data::starts_data;
use super::scope::unqualified;
use super::tokens::{Tokens, Word};
use super::{Parsed, Parser, fail};
use crate::data::Owner;
use crate::error::{FrontErrorKind, Namespace};
use crate::parse::token::Kind;
use crate::system_f::{Binding, Decl, Term};
use crate::{Span, Spanned, Type, Var};

/// Where the declarations that are still to be read start.
type Starts = std::vec::IntoIter<usize>;

fn misdeclared<T>(span: Span, message: String) -> Parsed<T> {
    fail(span, FrontErrorKind::Declaration(message))
}

impl Parser<'_> {
    pub(super) fn declarations(&mut self) -> Parsed<Vec<Decl>> {
        let starts = self.tokens.declarations(|kind| !starts_data(kind) && !kind.starts_fixity());
        for &start in &starts {
            self.tokens.seek(start);
            let word = self.tokens.word_if(Tokens::prefix_word, false)?;
            if let Some(word) = word.filter(|_| self.tokens.kind() == Kind::DoubleColon) {
                self.scope.top_level.declare(word, self.tokens.position())?;
            }
        }
        for start in self.tokens.declarations(Kind::starts_fixity) {
            self.tokens.seek(start);
            self.fixity_declaration()?;
        }
        let mut starts = starts.into_iter();
        let mut declarations = Vec::new();
        while let Some(start) = starts.next() {
            self.tokens.seek(start);
            if self.eat_rec() {
                declarations.push(self.recursive_group(&mut starts)?);
            } else {
                let word = self.top_level_name()?;
                let var = self.scope.fresh_variable(Some(word.name));
                let binding = self.definition(word, var, &mut starts)?;
                self.enter_top_level(word, var, &binding.ty);
                declarations.push(Decl::Let(binding));
                self.scope.enter(Spanned::new(word.span, var));
            }
        }
        Ok(declarations)
    }

    fn enter_top_level(&mut self, word: Word, var: Var, ty: &Type) {
        let fixity = self.data.vocabulary.fixities.get(&word.name).copied();
        self.scope.evident.enter(var, ty, fixity);
    }

    fn top_level_name(&mut self) -> Parsed<Word> {
        match self.tokens.word_if(Tokens::prefix_word, false)? {
            Some(word) => unqualified(word).map(|_| word),
            None if self.tokens.starts_declaration() => {
                self.tokens.unexpected("a declaration, as this line is not indented")
            }
            None => self.tokens.unexpected("the name of a variable"),
        }
    }

    /// Goes on to the next declaration, and takes its first word if that is `wanted`.
    fn next_named(&mut self, wanted: Word, starts: &mut Starts) -> Parsed<Option<Word>> {
        let Some(start) = starts.next() else { return Ok(None) };
        self.tokens.seek(start);
        Ok(Some(self.top_level_name()?).filter(|word| word.name == wanted.name))
    }

    fn recursive_group(&mut self, starts: &mut Starts) -> Parsed<Decl> {
        let depth = self.scope.variables.depth();
        let members = self.separated(|this| {
            let word = this.top_level_name()?;
            let var = this.scope.fresh_variable(Some(word.name));
            Ok((word, this.scope.enter(Spanned::new(word.span, var))))
        })?;
        self.tokens.expect_end()?;
        self.scope.variables.check_distinct(depth, Namespace::Variable)?;
        for &(word, var) in &members {
            if let Some(signature) = self.scope.top_level.own(word) {
                self.tokens.seek(signature);
                let ty = self.annotation()?;
                self.enter_top_level(word, var, &ty);
            }
        }
        let bindings = members.into_iter().map(|(listed, var)| match self.next_named(listed, starts)? {
            Some(word) => self.definition(word, var, starts),
            None => misdeclared(
                listed.span,
                format!(
                    "the definition of `{}` is not in its place: those of a `rec` line follow it, in its order",
                    listed.name
                ),
            ),
        });
        bindings.collect::<Parsed<_>>().map(Decl::LetRec)
    }

    /// The rest of the signature of `word`, and the equations under it.
    fn definition(&mut self, word: Word, var: Var, starts: &mut Starts) -> Parsed<Binding> {
        if !self.tokens.eat(Kind::DoubleColon) {
            return misdeclared(
                word.span,
                format!("`{}` needs a signature above its equations", word.name),
            );
        }
        let ty = self.ty()?;
        self.note_owner(Owner::TopLevel(word.name));
        self.inside = Some(word.name);
        self.tokens.expect_end()?;
        let Some(defined) = self.next_named(word, starts)? else {
            return misdeclared(
                word.span,
                format!("the signature of `{}` needs an equation under it", word.name),
            );
        };
        let body = self.function(defined.span, &ty, |this| {
            this.tokens.expect_end()?;
            let Some(&start) = starts.as_slice().first() else { return Ok(false) };
            this.tokens.seek(start);
            // `rec x` starts a group, even under the definition of a variable of that name.
            let goes_on =
                this.tokens.spelling() != "rec" && this.eat_name_of_equation(word.name)?;
            Ok(goes_on && starts.next().is_some())
        })?;
        self.tokens.expect_end()?;
        self.uses.clear();
        Ok(Binding { var, ty, term: Term::At(defined.span, Arc::new(body.term)) })
    }
}
