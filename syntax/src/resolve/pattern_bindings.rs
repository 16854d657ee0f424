//! `π = e`: a hidden variable for `e`, and a declaration for each variable of `π`.

use super::Resolver;
use super::bindings;
use super::expressions::atom;
use super::members::Member;
use super::names::Referent;
use super::types::Position;
use crate::data::Con;
use crate::scoped::{
    Binding, Decl, Equation, Expr, ExprKind, Head, Pattern, Projection, Signature,
};
use crate::surface::block::Block;
use crate::surface::{self, Ident, PatternKind};
use crate::{Span, Spanned, Var};

/// Each variable has its own copy of the pattern. A node of a copy counts as this many type nodes,
/// for the memory that it and its type take.
const COST_OF_A_COPIED_NODE: usize = 8;

pub(super) struct Outline {
    /// Left to right.
    pub variables: Vec<Ident>,
    size: usize,
}

impl Outline {
    pub fn of(pattern: &surface::Pattern) -> Outline {
        let mut outline = Outline { variables: Vec::new(), size: 0 };
        let mut pending = vec![pattern];
        while let Some(pattern) = pending.pop() {
            outline.size += 1;
            match &pattern.node {
                PatternKind::Var(name) => outline.variables.push(Spanned::new(pattern.span, *name)),
                PatternKind::Literal(crate::primitive::Literal::String(text)) => {
                    outline.size += text.as_str().len();
                }
                PatternKind::Wildcard | PatternKind::TypeBinder(_) | PatternKind::Literal(_) => {}
                PatternKind::Constructor { fields: parts, .. }
                | PatternKind::Tuple(parts)
                | PatternKind::List(parts) => pending.extend(parts.iter().rev()),
                PatternKind::As(name, inner) => {
                    outline.variables.push(*name);
                    pending.push(inner);
                }
                PatternKind::Annotated(inner, _) => pending.push(inner),
                PatternKind::Infix(chain) => {
                    pending.extend(chain.rest.iter().rev().map(|(_, operand)| operand));
                    pending.push(&chain.first);
                }
            }
        }
        outline
    }
}

/// `var = body`.
fn plain_binding(var: Var, signature: Option<Box<Signature>>, span: Span, body: Expr) -> Binding {
    let equation = Equation { span, patterns: Box::new([]), fallthrough: None, body };
    Binding { var, signature, equations: Box::new([equation]) }
}

/// `case source of pattern -> result`.
fn select(source: Expr, pattern: Pattern, result: Head) -> Expr {
    let span = pattern.span;
    let alternative = Equation::alternative(pattern, atom(span, result));
    Spanned::new(span, ExprKind::Case(Box::new(source), Box::new([alternative])))
}

/// The same variable as an ordinary binding, which can have a signature or be recursive.
pub(super) fn by_case(projection: Projection, signature: Option<Box<Signature>>) -> Binding {
    let Projection { var, pattern, selected, source } = projection;
    plain_binding(var, signature, pattern.span, select(source, pattern, Head::Var(selected)))
}

impl Resolver {
    /// Its members are the first of `members`: the hidden one, and then the others.
    pub(super) fn pattern_binding(
        &mut self,
        span: Span,
        pattern: surface::Pattern,
        rhs: surface::Rhs,
        block: &mut impl Block,
        members: &[Member],
    ) {
        let failures = self.failures;
        let hidden = members[0].var.node;
        // An annotation on the whole pattern is a signature for the right-hand side.
        let (signature, annotation, pattern) = match pattern.node {
            PatternKind::Annotated(inner, ty) if let Some(signature) = self.as_signature(&ty) => {
                let is_variable = matches!(inner.node, PatternKind::Var(_));
                (Some(signature), is_variable.then_some(ty), *inner)
            }
            _ => (None, None, pattern),
        };
        let source = || atom(pattern.span, Head::Var(hidden));
        let equation = self.equation(span, Vec::new(), rhs, false);
        let signature = signature.filter(|_| self.failures == failures);
        let whole = Binding { var: hidden, signature, equations: Box::new([equation]) };
        self.define(members[0], Decl::Binding(whole), failures);

        let outline = Outline::of(&pattern);
        if outline.variables.is_empty() {
            let failures = self.failures;
            let (copy, _) = self.copy_pattern(&pattern, None);
            let body = select(source(), copy, Head::Con(Con::Tuple(0)));
            let binding = plain_binding(members[1].var.node, None, span, body);
            self.innermost_group().mention(hidden);
            self.define(members[1], Decl::Binding(binding), failures);
        }
        let cost = outline.size.saturating_mul(outline.variables.len() * COST_OF_A_COPIED_NODE);
        let is_affordable = self.spend(cost, pattern.span);
        for (name, &member) in outline.variables.into_iter().zip(&members[1..]) {
            let failures = self.failures;
            let signature = (self.member_signature(block, member))
                .or_else(|| self.as_signature(annotation.as_ref()?))
                .filter(|_| self.failures == failures);
            let copy = is_affordable.then(|| self.copy_pattern(&pattern, Some(name)));
            let declaration = match copy {
                Some((pattern, Some(selected))) => {
                    self.innermost_group().mention(hidden);
                    let projection =
                        Projection { var: member.var.node, pattern, selected, source: source() };
                    match signature {
                        Some(_) => Decl::Binding(by_case(projection, signature)),
                        None => Decl::Projection(Box::new(projection)),
                    }
                }
                _ => bindings::broken(member, signature),
            };
            self.define(member, declaration, failures);
        }
    }

    /// An annotation as a signature that quantifies nothing, unless it has a `_`.
    fn as_signature(&mut self, written: &surface::Type) -> Option<Box<Signature>> {
        let (ty, guessed) = self.whole_type(written, Position::Argument);
        guessed.is_empty().then(|| Box::new(Signature { ty, scoped: 0, span: written.span }))
    }

    /// The pattern with fresh variables, and the one among them that has this name.
    fn copy_pattern(
        &mut self,
        pattern: &surface::Pattern,
        name: Option<Ident>,
    ) -> (Pattern, Option<Var>) {
        let outside = self.checkpoint();
        let copy = self.pattern(pattern.clone(), &outside, Position::Argument);
        let selected = name.and_then(|name| match self.names.values.get(name.node)?.referent {
            Referent::Parameter(var) => Some(var),
            Referent::Declared(..) | Referent::Primitive(_) => None,
        });
        self.restore(outside);
        (copy, selected)
    }
}
