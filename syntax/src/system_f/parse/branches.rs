//! `λcase`, `case` and `if`.

use std::sync::Arc;

use super::{Node, Parsed, Parser, syntax_error};
use crate::data::{Con, TyCon};
use crate::error::Namespace;
use crate::parse::token::Kind;
use crate::system_f::{Branch, Descriptor, Pattern, Term};
use crate::{Span, TyVar, Type};

impl Parser<'_> {
    pub(super) fn equations(&mut self) -> Parsed<Node> {
        let start = self.tokens.advance();
        self.tokens.advance();
        let descriptors = self.scoped(Self::descriptors)?;
        self.branches(start, descriptors)
    }

    /// A pattern for each descriptor. One that stands alone needs no parentheses.
    fn argument_patterns(&mut self, descriptors: &[Descriptor]) -> Parsed<Vec<Pattern>> {
        let mut patterns = Vec::new();
        for descriptor in descriptors {
            if matches!(self.tokens.kind(), Kind::Arrow | Kind::Else) {
                return self.tokens.unexpected("a pattern for each descriptor after `case`");
            }
            patterns.push(match descriptor {
                Descriptor::Term(ty) if descriptors.len() == 1 => {
                    self.argument_pattern(ty, Self::pattern)?
                }
                Descriptor::Term(ty) => self.argument_pattern(ty, Self::pattern_atom)?,
                Descriptor::Type(var) => self.type_pattern(*var)?,
            });
        }
        if self.tokens.kind().starts_atom() || self.tokens.kind() == Kind::TypeAt {
            return syntax_error(self.tokens.span(), "this pattern has no descriptor after `case`");
        }
        Ok(patterns)
    }

    fn descriptors(&mut self) -> Parsed<Vec<Descriptor>> {
        let mut descriptors = Vec::new();
        while self.tokens.kind() != Kind::OpenBrace {
            descriptors.push(if self.tokens.eat_at() {
                Descriptor::Type(self.type_binder("a type variable")?)
            } else if self.is_at_type_atom() {
                Descriptor::Term(self.type_atom()?)
            } else {
                return self.tokens.unexpected("the type of an argument, `@` or `{`");
            });
        }
        Ok(descriptors)
    }

    /// `@a`, which names the variable of its descriptor for one branch.
    pub(super) fn type_pattern(&mut self, var: TyVar) -> Parsed<Pattern> {
        if !self.tokens.eat_at() {
            return self.tokens.unexpected("`@`, as this argument is a type");
        }
        let name = self.type_binder_name("a type variable")?;
        self.scope.type_variables.enter(name.node, var.id, name.span);
        Ok(Pattern::Type)
    }

    fn branches(&mut self, start: Span, descriptors: Vec<Descriptor>) -> Parsed<Node> {
        let mut below = 0;
        let mut branch = |this: &mut Self| {
            let depth = this.scope.variables.depth();
            let patterns = this.argument_patterns(&descriptors)?;
            this.scope.variables.check_distinct(depth, Namespace::Variable)?;
            let falls = this.tokens.eat(Kind::Else);
            let fallthrough = falls.then(|| this.annotated_binder()).transpose()?;
            this.tokens.expect(Kind::Arrow, "`->`")?;
            let body = this.term()?;
            below = below.max(body.height);
            Ok(Branch { patterns, fallthrough, body: body.term })
        };
        let branches = self.nested(|this| this.block(|this| this.scoped(&mut branch)))?;
        // Its type has a level for each descriptor.
        let below = below + descriptors.len();
        self.node(start, Term::case(descriptors, branches), below)
    }

    pub(super) fn case_of(&mut self) -> Parsed<Node> {
        let start = self.tokens.advance();
        let scrutinee = self.component()?;
        self.tokens.expect(Kind::Of, "`of`")?;
        let (scrutinee, ty) = self.with_type(scrutinee)?;
        let function = self.branches(start, vec![Descriptor::Term(ty)])?;
        let below = function.height.max(scrutinee.height);
        self.node(start, Term::app(function.term, scrutinee.term), below)
    }

    pub(super) fn conditional(&mut self) -> Parsed<Node> {
        let start = self.tokens.advance();
        let condition = self.term()?;
        self.tokens.expect(Kind::Then, "`then`")?;
        let yes = self.term()?;
        self.tokens.expect(Kind::Else, "`else`")?;
        let no = self.term()?;
        self.choice(start.to(self.tokens.previous_span()), condition, yes, Some(no))
    }

    /// A `case` on a condition, which fails to match `False` if there is no `no`.
    pub(super) fn choice(
        &self,
        span: Span,
        condition: Node,
        yes: Node,
        no: Option<Node>,
    ) -> Parsed<Node> {
        let below = yes.height.max(no.as_ref().map_or(0, |no| no.height)) + 1;
        let height = condition.height.max(below) + 2;
        self.check_depth(height, span)?;
        let branch = |truth: bool, body: Node| Branch {
            patterns: vec![Pattern::Con {
                scrutinee_types: vec![],
                con: Con::bool(truth),
                fields: vec![],
            }],
            fallthrough: None,
            body: body.term,
        };
        let descriptor = Descriptor::Term(Type::con(TyCon::bool(), []));
        let branches = [branch(true, yes)].into_iter().chain(no.map(|no| branch(false, no)));
        let term = Term::app(Term::case(vec![descriptor], branches.collect()), condition.term);
        Ok(Node { term: Term::At(span, Arc::new(term)), height, span })
    }
}
