//! Modules and declarations.

use pretty::DocAllocator;

use super::expr::Position;
use super::pattern::PatternPosition;
use super::{Doc, INDENT, Printer, is_symbol};
use crate::print::types::TypePlace;
use crate::surface::{
    Associativity, Body, Constructor, Data, Decl, DeclKind, Entity, Fixity, Guarded, Header, Ident,
    Import, Module, Pattern, PatternKind, Qualifier, Rhs,
};

impl<'a> Printer<'a> {
    pub(super) fn module(&self, module: &Module) -> Doc<'a> {
        let header = module.header.iter().map(|header| self.header(header));
        let imports = module.imports.iter().map(|import| self.import(import));
        let declarations = module.declarations.iter().map(|decl| self.declaration(decl));
        let lines = header.chain(imports).chain(declarations);
        self.arena.concat(lines.map(|line| line.append(self.arena.hardline())))
    }

    fn header(&self, Header { name, exports }: &Header) -> Doc<'a> {
        let exports = exports.as_ref().map(|exports| self.entities(exports));
        self.text("module ").append(self.spelling(name.node)).append(exports).append(" where")
    }

    fn import(&self, import: &Import) -> Doc<'a> {
        match import {
            Import::Everything => self.text("import Prelude"),
            Import::Unknown => self.text("import Unknown"),
            Import::Qualified => self.text("import qualified Prelude"),
            Import::Only(entities) => self.text("import Prelude").append(self.entities(entities)),
            Import::Hiding(entities) => {
                self.text("import Prelude hiding").append(self.entities(entities))
            }
        }
    }

    fn entities(&self, entities: &[Entity]) -> Doc<'a> {
        let entities = entities.iter().map(|entity| match entity {
            Entity::Value(name) => self.prefix_name(name.node),
            Entity::Type(name, members) if members.is_empty() => self.spelling(name.node),
            Entity::Type(name, members) => {
                self.spelling(name.node).append(self.names(members).parens())
            }
            Entity::TypeWithAll(name) => self.spelling(name.node).append("(..)"),
            Entity::Module(name) => self.text("module ").append(self.spelling(name.node)),
        });
        self.comma_separated(entities).enclose(" (", ")")
    }

    fn names(&self, names: &[Ident]) -> Doc<'a> {
        self.comma_separated(names.iter().map(|name| self.prefix_name(name.node)))
    }

    pub(super) fn declarations(&self, declarations: &[Decl]) -> Doc<'a> {
        self.block_items(declarations.iter().map(|decl| self.declaration(decl)))
    }

    pub(super) fn declaration(&self, decl: &Decl) -> Doc<'a> {
        self.deeper(|| match &decl.node {
            DeclKind::Data(data) => self.data(data),
            DeclKind::Synonym(synonym) => {
                let head = self.declared_type("type ", synonym.name, &synonym.parameters);
                self.applied(head.append(" ="), [self.ty(&synonym.body, TypePlace::Anywhere)])
            }
            DeclKind::Signature(names, ty) => self.annotated(self.names(names), ty),
            DeclKind::Fixity(fixity, operators) => self.fixity(*fixity, operators),
            DeclKind::Equation { name, patterns, rhs } => {
                self.with_rhs(self.left_side(*name, patterns), " =", rhs)
            }
            DeclKind::PatternBinding(pattern, rhs) => {
                self.with_rhs(self.pattern(pattern, PatternPosition::Whole), " =", rhs)
            }
            DeclKind::Broken(_) => self.text("{- a declaration that did not parse -}"),
        })
    }

    fn declared_type(&self, keyword: &'static str, name: Ident, parameters: &[Ident]) -> Doc<'a> {
        let parameters = parameters.iter().map(|parameter| self.spelling(parameter.node));
        self.applied(self.text(keyword).append(self.spelling(name.node)), parameters)
    }

    fn data(&self, data: &Data) -> Doc<'a> {
        let keyword = if data.is_newtype { "newtype " } else { "data " };
        let separators = std::iter::once("= ").chain(std::iter::repeat("| "));
        let constructors = separators.zip(&data.constructors).map(|(separator, constructor)| {
            self.text(separator).append(self.constructor(constructor).nest(INDENT))
        });
        self.applied(self.declared_type(keyword, data.name, &data.parameters), constructors)
    }

    fn constructor(&self, Constructor { name, fields, is_infix }: &Constructor) -> Doc<'a> {
        match fields.as_slice() {
            [left, right] if *is_infix => self.infix(
                self.ty(left, TypePlace::Operand),
                *name,
                self.ty(right, TypePlace::Operand),
            ),
            _ => {
                let fields = fields.iter().map(|field| self.ty(field, TypePlace::Argument));
                self.applied(self.prefix_name(name.node), fields)
            }
        }
    }

    fn infix(&self, left: Doc<'a>, name: Ident, right: Doc<'a>) -> Doc<'a> {
        self.applied(left, [self.infix_name(name.node).append(" ").append(right)])
    }

    fn fixity(&self, fixity: Fixity, operators: &[Ident]) -> Doc<'a> {
        let keyword = match fixity.associativity {
            Associativity::Left => "infixl",
            Associativity::Right => "infixr",
            Associativity::Neither => "infix",
        };
        let operators = operators.iter().map(|operator| self.infix_name(operator.node));
        self.arena
            .text(format!("{keyword} {} ", fixity.precedence))
            .append(self.comma_separated(operators))
    }

    fn left_side(&self, name: Ident, patterns: &[Pattern]) -> Doc<'a> {
        let is_term = |pattern: &Pattern| !matches!(pattern.node, PatternKind::TypeBinder(_));
        let is_infix = is_symbol(name.node) && !self.is_phrase;
        match patterns {
            [left, right] if is_infix && is_term(left) && is_term(right) => self.infix(
                self.pattern(left, PatternPosition::Operand),
                name,
                self.pattern(right, PatternPosition::Operand),
            ),
            _ => self.applied(self.prefix_name(name.node), self.parameters(patterns)),
        }
    }

    /// An equation or an alternative. `separator` is its `=` or `->`, after a space.
    pub(super) fn with_rhs(&self, left: Doc<'a>, separator: &'static str, rhs: &Rhs) -> Doc<'a> {
        let item = match &rhs.body {
            Body::Plain(body) => left.append(separator).append(self.body(body)),
            Body::Guarded(arms) => {
                self.applied(left, arms.iter().map(|arm| self.guarded(arm, separator)))
            }
        };
        let is_top_level = self.depth.get() == 1 && separator == " =";
        let block = match rhs.wheres.as_slice() {
            [] => return item,
            // Nothing follows on the line, so one declaration needs no braces.
            [only] if is_top_level => self.text(" ").append(self.declaration(only).align()),
            several => self.line().append(self.declarations(several)).nest(INDENT).group(),
        };
        self.applied(item, [self.text("where").append(block)])
    }

    fn guarded(&self, Guarded { qualifiers, body }: &Guarded, separator: &'static str) -> Doc<'a> {
        let qualifiers = qualifiers.iter().map(|qualifier| match qualifier {
            Qualifier::Condition(condition) => self.expr(condition, Position::Followed),
            Qualifier::Match(pattern, scrutinee) => self.applied(
                self.pattern(pattern, PatternPosition::Whole).append(" <-"),
                [self.expr(scrutinee, Position::Followed)],
            ),
            Qualifier::Let(declarations) if declarations.is_empty() => self.text("let {}"),
            // The `,` or `->` after it could continue its last declaration, so braces always end it.
            Qualifier::Let(declarations) => {
                let items = declarations.iter().map(|decl| self.declaration(decl));
                let separator = self.newline_or("").append("; ");
                let block = self.joined(items.map(|item| item.nest(INDENT)), separator);
                self.text("let ").append(block.enclose("{ ", " }").align().group())
            }
        });
        let guard = self.text("| ").append(self.comma_separated(qualifiers));
        guard.append(separator).append(self.body(body))
    }
}
