//! The several ways to write one application or constructor pattern.

use mplc_syntax::Name;
use mplc_syntax::surface::{
    Argument, Chain, Expr, ExprKind, Operator, OperatorKind, Pattern, PatternKind, Type,
};

use super::state::Generator;
use crate::build::{self, node};
use crate::walk::blank_variables;

/// The variables of terms or types that one of a λ's patterns binds.
fn bound_by(pattern: &Pattern) -> Vec<Name> {
    match pattern.node {
        PatternKind::TypeBinder(name) => Vec::from_iter(name),
        _ => pattern.variables().collect(),
    }
}

fn is_symbol(name: Name) -> bool {
    !name.as_str().starts_with(|first: char| first.is_alphabetic() || "([".contains(first))
}

fn tuple_width(name: Name) -> Option<usize> {
    let commas = name.as_str().strip_prefix('(')?.len() - 1;
    Some(if commas == 0 { 0 } else { commas + 1 })
}

/// The function as it would stand between two operands.
pub fn as_operator(function: &Expr) -> Option<Operator> {
    match function.node {
        ExprKind::Var(name) => Some(node(OperatorKind::Var(name))),
        ExprKind::Con(name) if !name.as_str().starts_with(['(', '[']) => {
            Some(node(OperatorKind::Con(name)))
        }
        _ => None,
    }
}

impl Generator {
    /// GHC 9.0 instantiates any other head before a type argument can reach it.
    pub fn takes_types(&self, function: &Expr) -> bool {
        match &function.node {
            _ if !self.dialect.is_ghc() => true,
            ExprKind::App(head, _) => self.takes_types(head),
            ExprKind::Var(_) | ExprKind::Con(_) | ExprKind::Annotated(..) => true,
            _ => false,
        }
    }

    /// `function` applied to `arguments`, as a tuple, an operator or a plain spine.
    pub fn application(&mut self, function: Expr, mut arguments: Vec<Argument>) -> Expr {
        let is_term = |argument: &Argument| matches!(argument, Argument::Term(_));
        let terms = |arguments: Vec<Argument>| {
            arguments.into_iter().filter_map(|argument| match argument {
                Argument::Term(term) => Some(term),
                Argument::Type(_) => None,
            })
        };
        let only_terms = arguments.iter().all(is_term);
        match function.node {
            ExprKind::Con(name) if only_terms && tuple_width(name) == Some(arguments.len()) => {
                return node(ExprKind::Tuple(terms(arguments).collect()));
            }
            ExprKind::Var(name) | ExprKind::Con(name) if only_terms && arguments.len() == 2 => {
                if self.sugar(if is_symbol(name) { 85 } else { 8 })
                    && let Some(operator) = as_operator(&function)
                {
                    let operands: Vec<Expr> = terms(arguments).collect();
                    let [left, right]: [Expr; 2] = operands.try_into().expect("there are two");
                    return build::infix(left, operator, right);
                }
            }
            ExprKind::Var(name) | ExprKind::Con(name) if only_terms && arguments.len() == 1 => {
                if is_symbol(name)
                    && self.sugar(70)
                    && let Some(operator) = as_operator(&function)
                {
                    let left = terms(arguments).next().expect("there is one");
                    return node(ExprKind::LeftSection(build::lone_operand(left), operator));
                }
            }
            _ => {}
        }
        if self.sugar(4)
            && let Some(Argument::Term(last)) = arguments.pop_if(|last| is_term(last))
        {
            let dollar = node(OperatorKind::Var(Name::new("$")));
            return build::infix(self.application(function, arguments), dollar, last);
        }
        build::apply(function, arguments)
    }

    /// `\x -> \y -> e`, mostly written `\x y -> e`.
    pub fn lambda(&mut self, binder: Pattern, mut body: Expr) -> Expr {
        if let ExprKind::Lambda(inner, _) = &mut body.node
            && self.choices.percent(80)
        {
            let outer = bound_by(&binder);
            if inner.iter().flat_map(bound_by).all(|name| !outer.contains(&name)) {
                *inner = std::iter::once(binder).chain(std::mem::take(inner)).collect();
                return body;
            }
        }
        build::lambda(binder, body)
    }

    pub fn constructor_pattern(
        &mut self,
        name: Name,
        mut types: Vec<Type>,
        mut fields: Vec<Pattern>,
    ) -> Pattern {
        // In GHC they would be binders.
        if self.dialect.is_ghc() {
            types.iter_mut().for_each(blank_variables);
        }
        if !types.is_empty() {
            build::constructor_pattern(name, types, fields)
        } else if tuple_width(name).is_some() {
            node(PatternKind::Tuple(fields.into()))
        } else if fields.len() == 2 && self.sugar(if is_symbol(name) { 85 } else { 8 }) {
            let first = fields.remove(0);
            let rest = vec![(node(OperatorKind::Con(name)), fields.remove(0))];
            node(PatternKind::Infix(Box::new(Chain { first, rest })))
        } else {
            build::constructor_pattern(name, types, fields)
        }
    }
}
