//! `π = e`: a hidden variable for `e`, and a declaration for each variable of `π`.

use super::Resolver;
use super::build::{atom, by_case, plain_binding, select};
use super::members::Member;
use super::names::Referent;
use super::types::Position;
use crate::data::Con;
use crate::primitive::Literal;
use crate::scoped::{Binding, Decl, Head, Pattern, Projection, Signature};
use crate::surface::visit::{Visit, walk_pattern};
use crate::surface::{self, Ident, PatternKind};
use crate::{Span, Var};

/// Each variable has its own copy of the pattern. A node of a copy counts as this many type nodes,
/// for the memory that it and its type take.
const COST_PER_COPIED_NODE: usize = 8;

/// The nodes of a pattern, with one for each byte of a string.
struct Size(usize);

impl Visit<'_> for Size {
    fn visit_pattern(&mut self, pattern: &surface::Pattern) {
        self.0 += 1;
        if let PatternKind::Literal(Literal::String(text)) = pattern.node {
            self.0 += text.as_str().len();
        }
        walk_pattern(self, pattern);
    }
}

impl Resolver {
    /// Its members are the first of `members`: the hidden one, and then the others.
    pub(super) fn pattern_binding(
        &mut self,
        span: Span,
        pattern: surface::Pattern,
        rhs: surface::Rhs,
        block: &mut [surface::Decl],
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

        let variables = pattern.binders();
        if variables.is_empty() {
            let failures = self.failures;
            let (copy, _) = self.copy_pattern(&pattern, None);
            let body = select(source(), copy, Head::Con(Con::Tuple(0)));
            let binding = plain_binding(members[1].var.node, None, span, body);
            self.innermost_group().mention(hidden);
            self.define(members[1], Decl::Binding(binding), failures);
        }
        let mut size = Size(0);
        size.visit_pattern(&pattern);
        let cost = size.0.saturating_mul(variables.len() * COST_PER_COPIED_NODE);
        let is_affordable = self.spend(cost, pattern.span);
        for (name, &member) in variables.into_iter().zip(&members[1..]) {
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
                _ => member.broken(signature),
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
