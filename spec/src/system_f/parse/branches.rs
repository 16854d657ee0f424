//! `λcase`, `case` and `if`.

use super::terms::Component;
use super::{Node, Parsed, Parser, syntax_error};
use crate::data::{Con, TyCon};
use crate::error::Namespace;
use crate::parse::token::Kind;
use crate::system_f::{Branch, Descriptor, Pattern, Term};
use crate::{Name, Span, Spanned, Type, Var};

impl Parser<'_> {
    pub(super) fn equations(&mut self) -> Parsed<Node> {
        let start: Span = self.tokens.advance();
        self.tokens.advance();
        let descriptors: Vec<Descriptor> = self.scoped(Self::descriptors)?;
        self.branches(start, descriptors, |this, descriptors| {
            let mut patterns: Vec<Pattern> = Vec::new();
            for descriptor in descriptors {
                if matches!(this.tokens.kind(), Kind::Arrow | Kind::Else) {
                    return this.tokens.unexpected("a pattern for each descriptor after `case`");
                }
                patterns.push(this.argument_pattern(descriptor)?);
            }
            if this.tokens.kind().starts_atom() || this.tokens.kind() == Kind::TypeAt {
                let message: &str = "this pattern has no descriptor after `case`";
                return syntax_error(this.tokens.span(), message);
            }
            Ok(patterns)
        })
    }

    fn descriptors(&mut self) -> Parsed<Vec<Descriptor>> {
        let mut descriptors: Vec<Descriptor> = Vec::new();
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

    fn argument_pattern(&mut self, descriptor: &Descriptor) -> Parsed<Pattern> {
        match descriptor {
            Descriptor::Term(ty) => self.pattern_atom(Some(ty)),
            Descriptor::Type(var) if self.tokens.eat_at() => {
                let name: Spanned<Option<Name>> = self.type_binder_name("a type variable")?;
                self.scope.type_variables.enter(name.node, var.id, name.span);
                Ok(Pattern::Type)
            }
            Descriptor::Type(_) => self.tokens.unexpected("`@`, as this argument is a type"),
        }
    }

    fn branches(
        &mut self,
        start: Span,
        descriptors: Vec<Descriptor>,
        patterns: fn(&mut Self, &[Descriptor]) -> Parsed<Vec<Pattern>>,
    ) -> Parsed<Node> {
        let mut below: usize = 0;
        let mut branch = |this: &mut Self| {
            let depth: usize = this.scope.variables.depth();
            let patterns: Vec<Pattern> = patterns(this, &descriptors)?;
            this.scope.variables.check_distinct(depth, Namespace::Variable)?;
            let falls: bool = this.tokens.eat(Kind::Else);
            let fallthrough: Option<(Var, Type)> =
                falls.then(|| this.annotated_binder()).transpose()?;
            this.tokens.expect(Kind::Arrow, "`->`")?;
            let body: Node = this.term()?;
            below = below.max(body.height);
            Ok(Branch { patterns, fallthrough, body: body.term })
        };
        let branches: Vec<Branch> =
            self.nested(|this| this.block(|this| this.scoped(&mut branch)))?;
        // Its type has a level for each descriptor.
        let below: usize = below + descriptors.len();
        self.node(start, Term::case(descriptors, branches), below)
    }

    pub(super) fn case_of(&mut self) -> Parsed<Node> {
        let start: Span = self.tokens.advance();
        let scrutinee: Component = self.component()?;
        self.tokens.expect(Kind::Of, "`of`")?;
        let (scrutinee, ty): (Node, Type) = self.with_type(scrutinee)?;
        let function: Node =
            self.branches(start, vec![Descriptor::Term(ty)], |this, descriptors| {
                let [Descriptor::Term(ty)] = descriptors else {
                    unreachable!("it was built above")
                };
                Ok(vec![this.pattern(Some(ty))?])
            })?;
        let below: usize = function.height.max(scrutinee.height);
        self.node(start, Term::app(function.term, scrutinee.term), below)
    }

    pub(super) fn conditional(&mut self) -> Parsed<Node> {
        let start: Span = self.tokens.advance();
        let condition: Node = self.term()?;
        self.tokens.expect(Kind::Then, "`then`")?;
        let yes: Node = self.term()?;
        self.tokens.expect(Kind::Else, "`else`")?;
        let no: Node = self.term()?;
        let below: usize = condition.height.max(yes.height.max(no.height) + 1);
        let branch = |truth: bool, body: Node| Branch {
            patterns: vec![Pattern::Con {
                scrutinee_types: vec![],
                con: Con::bool(truth),
                fields: vec![],
            }],
            fallthrough: None,
            body: body.term,
        };
        let descriptor: Descriptor = Descriptor::Term(Type::con(TyCon::bool(), []));
        let function: Term =
            Term::case(vec![descriptor], vec![branch(true, yes), branch(false, no)]);
        self.node(start, Term::app(function, condition.term), below)
    }
}
