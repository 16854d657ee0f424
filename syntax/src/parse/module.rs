//! A whole file: its header, its imports, and its top-level block.

use super::expr::JoinSpines;
use super::parser::{Imported, Parsed, Parser, Reported};
use super::token::{Kind, Token};
use crate::Spanned;
use crate::error::Feature;
use crate::surface::visit_mut::VisitMut;
use crate::surface::{Decl, DeclKind, Entity, Header, Ident, Import, Module};

impl Parser<'_> {
    pub fn module(&mut self) -> Module {
        let mut module = Module::default();
        let pragmas = &self.text[..self.start() as usize];
        let has_pattern_synonyms = pragmas.contains("PatternSynonyms");
        if self.kind == Kind::Module {
            match self.header() {
                Ok(header) => module.header = Some(header),
                Err(Reported) => self.skip_header(),
            }
        }
        let has_braces = self.eat(Kind::OpenBrace);
        if !has_braces {
            self.align_top_level();
        }
        let mut is_past_imports = false;
        loop {
            while self.eat_separator() {}
            match self.kind {
                Kind::End => break,
                Kind::CloseBrace if has_braces => break,
                Kind::BlockEnd => {
                    let message = "this line starts left of the declarations before it";
                    let _: Parsed<()> = self.syntax_error(self.token.span, message);
                    self.align_top_level();
                }
                _ => {}
            }
            let first = (self.token, self.lexer);
            let parsed = match self.kind {
                Kind::Import if is_past_imports => {
                    self.syntax_error(self.token.span, "imports come before all declarations")
                }
                Kind::Import => {
                    module.imports.extend(self.at_open_import().then_some(Import::Unknown));
                    self.import().map(|import| module.imports.push(import)).and(Ok(None))
                }
                _ if has_pattern_synonyms && self.at_word("pattern") => {
                    self.unsupported(Feature::PatternSynonyms)
                }
                _ => self.top_level_declaration(),
            };
            is_past_imports |= matches!(parsed, Ok(Some(_)));
            match parsed.and_then(|declaration| self.end_declaration().and(Ok(declaration))) {
                Ok(None) => {}
                Ok(Some(declaration)) => module.declarations.push(declaration),
                Err(Reported) => module.declarations.push(self.recover(first)),
            }
        }
        // Recovery may have run over the closing brace.
        if has_braces && self.errors.is_empty() {
            let _ = self.expect(Kind::CloseBrace, "`}`").and_then(|()| self.end());
        }
        if !self.refused_names.is_empty() {
            let names = std::mem::take(&mut self.refused_names);
            module.declarations.push(Spanned::nowhere(DeclKind::Broken(names)));
        }
        if std::mem::take(&mut self.has_split_spine) {
            JoinSpines.visit_module(&mut module);
        }
        module
    }

    pub fn end(&mut self) -> Parsed<()> {
        self.expect(Kind::End, "the end of the input")
    }

    fn align_top_level(&mut self) {
        self.top_indent = self.lexer.column(self.start()).min(Token::MID_LINE - 1);
        self.indent = self.top_indent;
        self.enter_line();
    }

    fn end_declaration(&mut self) -> Parsed<()> {
        let is_stray_brace = self.kind == Kind::CloseBrace && self.top_indent > 0;
        if self.kind.ends_item() && !is_stray_brace {
            return Ok(());
        }
        self.unexpected("the end of the declaration")
    }

    /// Gives `None` for a standalone `deriving`.
    fn top_level_declaration(&mut self) -> Parsed<Option<Decl>> {
        let start = self.start();
        let node = match self.kind {
            kind if kind.starts_fixity() || kind == Kind::Minus || self.at_atomic_pattern() => {
                return self.binding().map(Some);
            }
            Kind::Data | Kind::Newtype => self.data()?,
            Kind::Type => self.synonym()?,
            Kind::Deriving if self.ahead().any(|token| token.kind == Kind::Instance) => {
                return self.skip_derived().and(Ok(None));
            }
            Kind::Class => return self.unsupported(Feature::Classes),
            Kind::Instance => return self.unsupported(Feature::Instances),
            Kind::Default => return self.unsupported(Feature::Defaults),
            Kind::Foreign => return self.unsupported(Feature::Foreign),
            _ if self.at_prefix("#") => return self.unsupported(Feature::Preprocessor),
            _ if self.at_prefix("$") => return self.unsupported(Feature::TemplateHaskell),
            _ => return self.unexpected("a declaration"),
        };
        Ok(Some(self.finish(start, node)))
    }

    fn header(&mut self) -> Parsed<Header> {
        self.advance();
        let name = self.module_name()?;
        let exports = if self.kind == Kind::OpenParen { Some(self.entities()?) } else { None };
        self.expect(Kind::Where, "`where`")?;
        Ok(Header { name, exports })
    }

    /// Goes past the `where` of a header with an error, or to the first line of a declaration.
    fn skip_header(&mut self) {
        while self.kind != Kind::End && !self.eat(Kind::Where) {
            if self.token.indent == 1
                && (self.kind == Kind::Var || self.kind.starts_top_level_form())
            {
                break;
            }
            self.advance();
        }
    }

    fn module_name(&mut self) -> Parsed<Ident> {
        if self.kind == Kind::Con { Ok(self.take_name()) } else { self.unexpected("a module name") }
    }

    /// Whether this imports all, or all but some, of a module other than the prelude, unqualified.
    fn at_open_import(&self) -> bool {
        let mut words = self.ahead().map(|token| &self.text[token.span.range()]);
        !matches!(words.next(), Some("qualified" | "Prelude") | None)
            && !matches!(words.next(), Some("qualified" | "("))
    }

    fn import(&mut self) -> Parsed<Import> {
        self.advance();
        let mut is_qualified = self.eat_word("qualified");
        if self.kind == Kind::String || self.at_word("safe") {
            return self.unsupported(Feature::Imports);
        }
        let name = self.module_name()?;
        is_qualified |= self.eat_word("qualified");
        let qualifier = if self.eat_word("as") { self.module_name()? } else { name };
        if name.node.as_str() != "Prelude" {
            self.imported.insert(qualifier.node.as_str(), Imported::Refused);
            return self.unsupported_at(name.span, Feature::Imports);
        }
        self.imported.insert(qualifier.node.as_str(), Imported::Prelude);
        let import = if self.eat_word("hiding") {
            Import::Hiding(self.entities()?)
        } else if self.kind == Kind::OpenParen {
            Import::Only(self.entities()?)
        } else {
            Import::Everything
        };
        Ok(if is_qualified { Import::Qualified } else { import })
    }

    /// A list in parentheses, which may have commas to spare.
    fn listed<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect(Kind::OpenParen, "`(`")?;
        let mut items = Vec::new();
        loop {
            if !matches!(self.kind, Kind::Comma | Kind::CloseParen) {
                items.push(item(self)?);
            }
            if !self.eat(Kind::Comma) {
                return self.expect(Kind::CloseParen, "`,` or `)`").and(Ok(items));
            }
        }
    }

    fn entities(&mut self) -> Parsed<Vec<Entity>> {
        self.listed(Self::entity)
    }

    fn entity(&mut self) -> Parsed<Entity> {
        if self.eat(Kind::Module) {
            return self.module_name().map(Entity::Module);
        }
        if self.at_word("pattern") && self.next_is(Kind::Con) {
            return self.unsupported(Feature::PatternSynonyms);
        }
        if self.kind != Kind::Con {
            return self.listed_name().map(Entity::Value);
        }
        let name = self.take_name();
        if self.kind != Kind::OpenParen {
            return Ok(Entity::Type(name, Vec::new()));
        }
        if !self.next_is(Kind::DotDot) {
            return Ok(Entity::Type(name, self.listed(Self::listed_name)?));
        }
        self.advance();
        self.advance();
        self.expect(Kind::CloseParen, "`)`").and(Ok(Entity::TypeWithAll(name)))
    }

    fn listed_name(&mut self) -> Parsed<Ident> {
        let start = self.start();
        if matches!(self.kind, Kind::Var | Kind::Con) {
            Ok(self.take_name())
        } else if self.eat(Kind::OpenParen) && self.kind.is_symbol() {
            self.symbol_in_parentheses(start)
        } else {
            self.unexpected("a name")
        }
    }
}
