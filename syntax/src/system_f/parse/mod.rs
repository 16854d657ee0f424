//! The System F parser, which resolves names as it goes. `docs/system-f.md` has the grammar.

mod binders;
mod branches;
mod data;
mod declarations;
mod patterns;
mod scope;
mod terms;
mod tokens;
mod types;

use std::sync::Arc;

use super::{Program, Term};
use crate::data::DataTypes;
use crate::error::{FrontError, FrontErrorKind};
use crate::{Limit, Limits, Span, prelude};
use scope::Scope;
use tokens::Tokens;

/// Reads a System F file, in any [`Notation`](super::Notation), up to its first error.
///
/// Terms are wrapped in [`Term::At`]. The outermost one of a top-level binding is at its name: see
/// [`Binding::place`](super::Binding::place).
pub fn parse(text: &str, limits: &Limits) -> Result<Program, FrontError> {
    if text.len() > limits.file_size || u32::try_from(text.len()).is_err() {
        return fail(Span::NOWHERE, FrontErrorKind::Limit(Limit::FileSize));
    }
    let mut parser = Parser {
        tokens: Tokens::of(text)?,
        scope: Scope::new(),
        data: DataTypes { outer: Some(&prelude::program().data), ..DataTypes::default() },
        depth: 0,
        most_depth: limits.nesting,
        type_nodes_left: limits.type_size,
    };
    parser.data_declarations()?;
    let declarations = parser.declarations()?;
    let matching = crate::parse::pragma::matching(text)?.unwrap_or_default();
    Ok(Program { data: Arc::new(parser.data), declarations, matching })
}

type Parsed<T> = Result<T, FrontError>;

fn fail<T>(span: Span, kind: FrontErrorKind) -> Parsed<T> {
    Err(FrontError { span, kind })
}

fn syntax_error<T>(span: Span, message: impl Into<String>) -> Parsed<T> {
    fail(span, FrontErrorKind::Syntax(message.into()))
}

/// A term, and how many levels its tree has.
struct Node {
    term: Term,
    height: usize,
    span: Span,
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    scope: Scope,
    data: DataTypes,
    /// How deep the parser has recursed, counting also the lists that become nested trees.
    depth: usize,
    most_depth: usize,
    type_nodes_left: usize,
}

impl Parser<'_> {
    fn check_depth(&self, depth: usize, span: Span) -> Parsed<()> {
        if depth > self.most_depth {
            fail(span, FrontErrorKind::Limit(Limit::Nesting))
        } else {
            Ok(())
        }
    }

    /// Goes a level down, until the end of the innermost [`Parser::nested`].
    fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        self.check_depth(self.depth, self.tokens.span())
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let depth = self.depth;
        self.descend()?;
        let parsed = parse(self)?;
        self.depth = depth;
        Ok(parsed)
    }

    /// Parses something whose binders scope no further.
    fn scoped<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let (terms, types) = (self.scope.variables.depth(), self.scope.type_variables.depth());
        let parsed = parse(self)?;
        self.scope.variables.leave_to(terms);
        self.scope.type_variables.leave_to(types);
        Ok(parsed)
    }

    /// A term that runs from `start` to the latest token, over parts as high as `below`.
    fn node(&self, start: Span, term: Term, below: usize) -> Parsed<Node> {
        let span = start.to(self.tokens.previous_span());
        self.check_depth(below + 2, span)?;
        Ok(Node { term: Term::At(span, Arc::new(term)), height: below + 2, span })
    }
}
