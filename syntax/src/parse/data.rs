//! Declarations of types: `data`, `newtype` and `type`.

use super::parser::{Parsed, Parser};
use super::token::Kind;
use crate::error::{Feature, FrontErrorKind};
use crate::surface::{Constructor, Data, DeclKind, Ident, Synonym, Type, TypeKind};

impl Parser<'_> {
    pub fn data(&mut self) -> Parsed<DeclKind> {
        let is_newtype = self.kind == Kind::Newtype;
        let (name, parameters) = self.declared_type()?;
        let mut constructors = Vec::new();
        let mut separator = Kind::Equals;
        while self.eat(separator) {
            constructors.push(self.constructor()?);
            separator = Kind::Bar;
        }
        if is_newtype && !matches!(constructors.as_slice(), [only] if only.fields.len() == 1) {
            let message = "a newtype has one constructor, with one field";
            return self.fail(name.span, FrontErrorKind::Declaration(message.to_owned()));
        }
        if let Some(cons) = constructors.iter().find(|it| it.name.node.as_str() == ":") {
            return self.syntax_error(cons.name.span, "`:` is built in, and cannot be declared");
        }
        while self.eat(Kind::Deriving) {
            self.deriving()?;
        }
        Ok(DeclKind::Data(Box::new(Data { is_newtype, name, parameters, constructors })))
    }

    pub fn synonym(&mut self) -> Parsed<DeclKind> {
        let (name, parameters) = self.declared_type()?;
        self.expect(Kind::Equals, "`=`")?;
        Ok(DeclKind::Synonym(Box::new(Synonym { name, parameters, body: self.ty()? })))
    }

    /// The keyword, the name and the parameters.
    fn declared_type(&mut self) -> Parsed<(Ident, Vec<Ident>)> {
        self.advance();
        if let Some(feature) = self.feature_of_declared_type() {
            return self.unsupported(feature);
        }
        let name = self.binder(Kind::Con, "the name of a type")?;
        let mut parameters = Vec::new();
        while matches!(self.kind, Kind::Var | Kind::OpenParen) {
            parameters.push(self.type_variable()?);
        }
        if self.kind == Kind::DoubleColon {
            return self.unsupported(Feature::KindSignatures);
        }
        Ok((name, parameters))
    }

    /// The feature that explains the whole declaration, which the first odd token may not.
    fn feature_of_declared_type(&self) -> Option<Feature> {
        if self.at_word("family") || self.kind == Kind::Instance {
            return Some(Feature::TypeFamilies);
        }
        if self.at_word("role") {
            return Some(Feature::Roles);
        }
        let mut has_kind = false;
        for kind in self.ahead().map(|token| token.kind) {
            match kind {
                Kind::Where => return Some(Feature::Gadts),
                Kind::FatArrow => return Some(Feature::Constraints),
                Kind::DoubleColon => has_kind = true,
                Kind::ConSymbol | Kind::VarSymbol | Kind::Backtick if !has_kind => {
                    return Some(Feature::TypeOperators);
                }
                Kind::Equals | Kind::Deriving => break,
                _ => {}
            }
        }
        None
    }

    fn constructor(&mut self) -> Parsed<Constructor> {
        let start = self.start();
        if self.at_forall() {
            return self.unsupported(Feature::Existentials);
        }
        if self.kind == Kind::OpenParen && self.next_is(Kind::ConSymbol) {
            self.advance();
            let name = self.symbol_binder(start)?;
            let mut fields = Vec::new();
            while self.at_atomic_type() {
                fields.push(self.atomic_type()?);
            }
            return self.prefix_constructor(name, fields);
        }
        if !self.at_atomic_type() {
            return self.unexpected("a constructor");
        }
        // `K a b` reads as a type until it is clear that no infix constructor follows.
        let is_plain_name = self.kind == Kind::Con && !self.token.is_qualified;
        let left = self.applied_type()?;
        if self.at_constructor_operator() {
            let name = self.operator_binder()?;
            let fields = vec![left, self.applied_type()?];
            return Ok(Constructor { name, fields, is_infix: true });
        }
        match left.node {
            _ if self.kind == Kind::FatArrow => {
                self.unsupported_at(self.since(start), Feature::Constraints)
            }
            TypeKind::Con(name, fields) if is_plain_name => {
                self.prefix_constructor(name, fields.into())
            }
            _ => self.syntax_error(self.since(start), "expected a constructor, found a type"),
        }
    }

    fn prefix_constructor(&mut self, name: Ident, fields: Vec<Type>) -> Parsed<Constructor> {
        if self.kind == Kind::OpenBrace {
            return self.unsupported(Feature::Records);
        }
        Ok(Constructor { name, fields, is_infix: false })
    }

    /// Skips one clause, after its keyword.
    fn deriving(&mut self) -> Parsed<()> {
        let _has_strategy =
            self.eat(Kind::Newtype) || self.eat_word("stock") || self.eat_word("anyclass");
        if !matches!(self.kind, Kind::Con | Kind::OpenParen) {
            return self.unexpected("the classes to derive");
        }
        self.skip_tree()?;
        if self.eat_word("via") {
            self.skip_derived()?;
        }
        Ok(())
    }

    /// Skips to the end of a `deriving` clause or declaration. Its types may be of any kind.
    pub fn skip_derived(&mut self) -> Parsed<()> {
        self.skip_tree()?;
        while !self.kind.ends_item() && self.kind != Kind::Deriving {
            self.skip_tree()?;
        }
        Ok(())
    }

    /// Skips a token, or all that a bracket encloses.
    fn skip_tree(&mut self) -> Parsed<()> {
        let mut depth: usize = 0;
        loop {
            match self.kind {
                Kind::OpenParen | Kind::OpenBracket => depth += 1,
                Kind::CloseParen | Kind::CloseBracket if depth > 0 => depth -= 1,
                kind if kind.ends_item()
                    || kind.is_closing()
                    || matches!(kind, Kind::Invalid | Kind::UnclosedComment | Kind::Equals) =>
                {
                    return self.unexpected(if depth > 0 { "`)`" } else { "a type" });
                }
                _ => {}
            }
            self.advance();
            if depth == 0 {
                return Ok(());
            }
        }
    }
}
