//! The System F parser, which resolves names as it goes. `docs/system-f.md` has the grammar.

mod binders;
mod branches;
mod data;
mod declarations;
mod equations;
mod operators;
mod patterns;
mod scope;
mod synonyms;
mod terms;
mod tokens;
mod types;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::equality::address;
use super::evident::Evident;
use super::{Program, Term};
use crate::data::{DataTypes, Synonym, SynonymUses};
use crate::error::{FrontError, FrontErrorKind};
use crate::{Limit, Limits, Name, Span, Type, prelude};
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
        scope: Scope::new(limits.type_size),
        data: DataTypes { outer: Some(&prelude::program().data), ..DataTypes::default() },
        depth: 0,
        most_depth: limits.nesting,
        synonyms: Vec::new(),
        uses: Vec::new(),
        inside: None,
        untyped: Vec::new(),
        measures: FxHashMap::default(),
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

/// `t` or `t :: σ`. The annotation is no term of its own: it supplies a type that the notation
/// around it needs.
struct Component {
    node: Node,
    annotation: Option<Type>,
}

impl Component {
    fn bare(node: Node) -> Component {
        Component { node, annotation: None }
    }

    fn without_annotation(self) -> Parsed<Node> {
        if self.annotation.is_none() {
            return Ok(self.node);
        }
        let message =
            "a term takes `::` only in a tuple, first in a list, before `:` or after `case`";
        syntax_error(self.node.span, message)
    }
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    scope: Scope,
    data: DataTypes,
    /// How deep the parser has recursed, counting also the lists that become nested trees.
    depth: usize,
    most_depth: usize,
    /// Those read so far, of any size.
    synonyms: Vec<Synonym>,
    /// Reading a type pushes where it has synonyms.
    uses: Vec<SynonymUses>,
    /// The top-level variable whose definition is being read.
    inside: Option<Name>,
    /// Where the variables stand that the pattern at hand has without types. Until that is
    /// complete, the type of each is the unknown with its index.
    untyped: Vec<Span>,
    /// Of types that were not written out, by address. Holding the type keeps that from reuse.
    measures: FxHashMap<usize, (Type, Measure)>,
}

/// Of a type as a tree.
#[derive(Clone, Copy)]
struct Measure {
    size: usize,
    depth: usize,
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

    /// Works out types that the text leaves out, within the limits.
    fn derive<T>(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Evident, &DataTypes) -> Option<T>,
    ) -> Parsed<Option<T>> {
        let derived = work(&mut self.scope.evident, &self.data);
        if self.scope.evident.supply.fuel == 0 {
            return fail(span, FrontErrorKind::Limit(Limit::TypeSize));
        }
        Ok(derived)
    }

    /// A type that was not written out may be deeper than any that was.
    fn check_derived(&mut self, ty: &Type, span: Span) -> Parsed<()> {
        let depth = self.measure(ty).depth;
        self.check_depth(depth, span)
    }

    fn measure(&mut self, ty: &Type) -> Measure {
        let leaf = Measure { size: 1, depth: 1 };
        let Some(address) = address(ty) else { return leaf };
        if let Some((_, measure)) = self.measures.get(&address) {
            return *measure;
        }
        let mut add = |whole: Measure, part: &Type| {
            let Measure { size, depth } = self.measure(part);
            Measure { size: whole.size.saturating_add(size), depth: whole.depth.max(depth + 1) }
        };
        let measure = match ty {
            Type::Con(_, arguments) => arguments.iter().fold(leaf, add),
            Type::Arrow(arrow) => [&arrow.from, &arrow.to].into_iter().fold(leaf, add),
            Type::Forall(forall) => add(leaf, &forall.body),
            Type::Var(_) | Type::Unknown(_) => leaf,
        };
        self.measures.insert(address, (ty.clone(), measure));
        measure
    }

    /// A term that runs from `start` to the latest token, over parts as high as `below`.
    fn node(&self, start: Span, term: Term, below: usize) -> Parsed<Node> {
        let span = start.to(self.tokens.previous_span());
        self.check_depth(below + 2, span)?;
        Ok(Node { term: Term::At(span, Arc::new(term)), height: below + 2, span })
    }
}
