//! Declarations of types and of fixities, which the whole file sees.

use super::tokens::{Tokens, Word};
use super::{Parsed, Parser, fail, syntax_error};
use crate::data::{Con, Constructor, DataType, Owner, TyCon};
use crate::error::{FrontErrorKind, Namespace};
use crate::parse::token::Kind;
use crate::surface::{Associativity, Fixity};
use crate::system_f::outer::TypeName;
use crate::{TyVar, Type};

pub(super) fn starts_data(kind: Kind) -> bool {
    matches!(kind, Kind::Data | Kind::Newtype | Kind::Type)
}

impl Parser<'_> {
    pub(super) fn data_declarations(&mut self) -> Parsed<()> {
        let (mut types, mut synonyms) = (Vec::new(), Vec::new());
        for start in self.tokens.declarations(starts_data) {
            self.tokens.seek(start);
            let is_synonym = self.tokens.kind() == Kind::Type;
            let (word, parameters) = self.scoped(Self::type_heading)?;
            if is_synonym {
                self.scope.types.declare(word, TypeName::Synonym(synonyms.len()))?;
                synonyms.push(start);
            } else {
                let id = self.data.type_count() + types.len() as u32;
                let con = TyCon::Declared { id, name: word.name };
                self.scope.types.declare(word, TypeName::Data(con, parameters.len()))?;
                types.push((start, con));
            }
        }
        for start in synonyms {
            self.tokens.seek(start);
            self.scoped(Self::synonym_declaration)?;
        }
        for (start, con) in types {
            self.tokens.seek(start);
            self.scoped(|this| this.data_declaration(con))?;
        }
        Ok(())
    }

    /// `data T ā` or `type T ā`. The parameters come into scope.
    pub(super) fn type_heading(&mut self) -> Parsed<(Word, Vec<TyVar>)> {
        self.tokens.advance();
        let is_named = self.tokens.kind() == Kind::Con;
        let Some(word) = (if is_named { self.tokens.prefix_word()? } else { None }) else {
            return self.tokens.unexpected("the name of a type");
        };
        let mut parameters = Vec::new();
        while !matches!(self.tokens.kind(), Kind::Equals | Kind::End) {
            parameters.push(self.type_binder("a type variable or `=`")?);
        }
        self.scope.type_variables.check_distinct(0, Namespace::TypeVariable)?;
        Ok((word, parameters))
    }

    fn data_declaration(&mut self, result: TyCon) -> Parsed<()> {
        let is_newtype = self.tokens.kind() == Kind::Newtype;
        let (word, parameters) = self.type_heading()?;
        let mut constructors = Vec::new();
        let mut field_count = 0;
        while self.tokens.eat(if constructors.is_empty() { Kind::Equals } else { Kind::Bar }) {
            let is_infix = self.is_at_infix_constructor();
            let (name, fields) = self.constructor_declaration(is_infix)?;
            // Its type has a level for each parameter and each field.
            self.check_depth(parameters.len() + fields.len(), name.span)?;
            // Each constructor has a copy of the parameters.
            self.derive(name.span, |evident, _| evident.supply.spend(parameters.len()))?;
            for position in (0..fields.len()).rev() {
                self.note_owner(Owner::Field(name.name, position));
            }
            let con = Con::Declared { id: self.data.constructor_count(), name: name.name };
            self.scope.constructors.declare(name, con)?;
            constructors.push(con);
            field_count += fields.len();
            let (parameters, infix) = (parameters.clone(), is_infix.then_some(Fixity::DEFAULT));
            self.data.constructors.push(Constructor {
                con,
                parameters,
                fields,
                result,
                is_newtype,
                infix,
            });
        }
        self.tokens.expect_end()?;
        if is_newtype && (constructors.len(), field_count) != (1, 1) {
            let message = "a newtype has one constructor, with one field";
            return fail(word.span, FrontErrorKind::Declaration(message.to_owned()));
        }
        self.data.types.push(DataType { con: result, parameters, constructors });
        Ok(())
    }

    fn is_at_infix_constructor(&self) -> bool {
        let ahead = (0..).map(|distance: usize| self.tokens.kind_after(distance));
        let is_prefix_operator =
            self.tokens.kind_after(1) == Kind::ConSymbol && self.tokens.kind() == Kind::OpenParen;
        !is_prefix_operator
            && ahead
                .take_while(|kind| !matches!(kind, Kind::Bar | Kind::End))
                .any(|kind| matches!(kind, Kind::ConSymbol | Kind::Backtick))
    }

    fn constructor_declaration(&mut self, is_infix: bool) -> Parsed<(Word, Vec<Type>)> {
        let mut fields = Vec::new();
        if is_infix {
            fields.push(self.applied_type()?);
        }
        let take = if is_infix { Tokens::infix_word } else { Tokens::prefix_word };
        let Some(word) = self.tokens.word_if(take, true)? else {
            return self.tokens.unexpected("a constructor");
        };
        if word.name.as_str() == ":" {
            return syntax_error(word.span, "`:` is the constructor of lists");
        }
        if is_infix {
            fields.push(self.applied_type()?);
        }
        while !is_infix && self.is_at_type_atom() {
            fields.push(self.type_atom()?);
        }
        Ok((word, fields))
    }

    /// All the file's own names have been declared.
    pub(super) fn fixity_declaration(&mut self) -> Parsed<()> {
        let associativity = match self.tokens.kind() {
            Kind::InfixLeft => Associativity::Left,
            Kind::InfixRight => Associativity::Right,
            _ => Associativity::Neither,
        };
        self.tokens.advance();
        let Ok(precedence @ 0..=9) = self.tokens.spelling().parse::<u8>() else {
            return self.tokens.unexpected("a precedence from 0 to 9");
        };
        self.tokens.advance();
        self.separated(|this| {
            let word = this.tokens.infix_word()?;
            let Some(word) = word else { return this.tokens.unexpected("an operator") };
            let con = this.scope.constructors.own(word);
            let fixity = Fixity { associativity, precedence };
            if let Some(Con::Declared { id, .. }) = con {
                let first = this.data.constructor_count() - this.data.constructors.len() as u32;
                let infix = &mut this.data.constructors[(id - first) as usize].infix;
                *infix = infix.and(Some(fixity));
            }
            let message = if con.is_none() && this.scope.top_level.own(word).is_none() {
                "only a constructor or a top-level variable that this file defines has a fixity here"
            } else if this.data.vocabulary.fixities.insert(word.name, fixity).is_some() {
                "this operator has a fixity already"
            } else {
                return Ok(());
            };
            fail(word.span, FrontErrorKind::Declaration(message.to_owned()))
        })?;
        self.tokens.expect_end()
    }
}
