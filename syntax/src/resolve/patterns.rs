//! Patterns. What one binds stays in scope until the caller restores its checkpoint.

use super::build::construct;
use super::fixity::{Partial, Pending, Symbol};
use super::names::{Referent, Value};
use super::types::Position;
use super::{Checkpoint, Resolver, in_place};
use crate::data::{Con, TyCon};
use crate::error::{FrontErrorKind, Namespace};
use crate::primitive::Literal;
use crate::scoped::{Pattern, PatternKind, WrittenType};
use crate::surface::{self, Chain, Ident, OperatorKind};
use crate::{Span, Spanned, Type, Var};

/// Each tail runs from its first item to the end of `span`.
fn list(span: Span, items: impl DoubleEndedIterator<Item = Pattern>) -> Pattern {
    let list = items.rfold(construct(span, Con::Nil, Box::new([])), |tail, item| {
        construct(item.span.to(span), Con::Cons, Box::new([item, tail]))
    });
    Spanned::new(span, list.node)
}

fn string(span: Span, text: &str) -> Pattern {
    if text.is_empty() {
        // With no character to fix the type of the items, it is `[] @Char`.
        let ty = Type::con(TyCon::Char, []);
        let type_arguments = Box::new([WrittenType { ty, guessed: Box::new([]), span }]);
        return Spanned::new(
            span,
            PatternKind::Con { con: Con::Nil, type_arguments, fields: Box::new([]) },
        );
    }
    list(span, text.chars().map(|it| Spanned::new(span, PatternKind::Literal(Literal::Char(it)))))
}

/// `left K`, for a constructor that is sound.
struct Infix(Pattern, Option<Con>);

impl Partial for Infix {
    type Operand = Pattern;

    fn complete(self, right: Pattern, _: &mut Resolver) -> Pattern {
        let Infix(left, con) = self;
        construct(left.span.to(right.span), con.unwrap_or(Con::Tuple(2)), Box::new([left, right]))
    }
}

impl Resolver {
    /// `_`.
    pub(super) fn anything(&mut self, span: Span) -> Pattern {
        Spanned::new(span, PatternKind::Var(self.fresh_var(None)))
    }

    /// One of the patterns of an equation or a λ, which may bind a type variable.
    pub(super) fn parameter(&mut self, pattern: surface::Pattern, outside: &Checkpoint) -> Pattern {
        use surface::PatternKind as Written;
        let span = pattern.span;
        let node = match pattern.node {
            Written::Var(name) => {
                PatternKind::Var(self.bind_variable(Spanned::new(span, name), outside))
            }
            Written::TypeBinder(Some(name)) => PatternKind::TyVar(
                self.bind_type_variable(Spanned::new(span, name), outside.type_variables),
            ),
            Written::TypeBinder(None) => PatternKind::TyVar(self.fresh_type_var(None, span)),
            _ => return self.pattern(pattern, outside, Position::Annotation),
        };
        Spanned::new(span, node)
    }

    /// Its variables must differ from those bound since `outside`. `annotations` says whether its
    /// annotations may bind type variables.
    pub(super) fn pattern(
        &mut self,
        pattern: surface::Pattern,
        outside: &Checkpoint,
        annotations: Position,
    ) -> Pattern {
        use surface::PatternKind as Written;
        let span = pattern.span;
        let depth = self.depth;
        let levels = match &pattern.node {
            Written::Var(name) => {
                let var = self.bind_variable(Spanned::new(span, *name), outside);
                return Spanned::new(span, PatternKind::Var(var));
            }
            Written::List(items) => items.len(),
            Written::Infix(chain) => chain.rest.len(),
            Written::Literal(Literal::String(text)) => text.as_str().chars().count(),
            _ => 1,
        };
        let resolved = match self.descend(levels, span) {
            true => self.compound_pattern(pattern, outside, annotations),
            false => self.anything(span),
        };
        self.depth = depth;
        resolved
    }

    fn compound_pattern(
        &mut self,
        pattern: surface::Pattern,
        outside: &Checkpoint,
        annotations: Position,
    ) -> Pattern {
        use surface::PatternKind as Written;
        let span = pattern.span;
        let node = match pattern.node {
            Written::Var(name) => {
                PatternKind::Var(self.bind_variable(Spanned::new(span, name), outside))
            }
            Written::Wildcard => return self.anything(span),
            Written::TypeBinder(_) => {
                let message =
                    "a type binder may stand only among the patterns of an equation or a λ";
                self.report(span, FrontErrorKind::Syntax(message.to_owned()));
                return self.parameter(pattern, outside);
            }
            Written::Constructor { name, type_arguments, fields } => {
                let con = self.saturated(name, type_arguments.len(), fields.len(), span);
                PatternKind::Con {
                    con: con.unwrap_or(Con::Nil),
                    type_arguments: (type_arguments.iter())
                        .map(|ty| self.written_type(ty, Position::Argument))
                        .collect(),
                    fields: self.patterns(fields, outside, annotations),
                }
            }
            Written::Literal(Literal::String(text)) => return string(span, text.as_str()),
            Written::Literal(literal) => PatternKind::Literal(literal),
            Written::Tuple(components) => {
                let con = Con::Tuple(self.tuple_width(components.len(), span));
                return construct(span, con, self.patterns(components, outside, annotations));
            }
            Written::List(items) => {
                return list(span, self.patterns(items, outside, annotations).into_iter());
            }
            Written::As(name, inner) => {
                let var = self.bind_variable(name, outside);
                PatternKind::As(var, Box::new(self.pattern(*inner, outside, annotations)))
            }
            Written::Annotated(inner, ty) => {
                let annotation = Box::new(self.written_type(&ty, annotations));
                PatternKind::Annotated(
                    Box::new(self.pattern(*inner, outside, annotations)),
                    annotation,
                )
            }
            Written::Infix(chain) => self.pattern_chain(*chain, outside, annotations).node,
        };
        Spanned::new(span, node)
    }

    fn patterns(
        &mut self,
        written: Box<[surface::Pattern]>,
        outside: &Checkpoint,
        annotations: Position,
    ) -> Box<[Pattern]> {
        in_place(written, |pattern| self.pattern(pattern, outside, annotations))
    }

    fn bind_variable(&mut self, name: Ident, outside: &Checkpoint) -> Var {
        let var = self.fresh_var(Some(name.node));
        let value = Value { referent: Referent::Parameter(var), fixity: None };
        if let Some(first) = self.names.values.bind_once(name, value, outside.values) {
            self.report_duplicate(Namespace::Variable, name, first);
        }
        var
    }

    /// The constructor, if it is sound. It must have all its fields, and no type argument too many.
    fn saturated(
        &mut self,
        name: Ident,
        type_arguments: usize,
        found: usize,
        span: Span,
    ) -> Option<Con> {
        let (shape, _) = self.constructor(name)?;
        let (namespace, name) = (Namespace::Constructor, name.node);
        if found != shape.fields {
            self.report(
                span,
                FrontErrorKind::Arity { namespace, name, expected: shape.fields, found },
            );
        } else if type_arguments > shape.parameters {
            let message = format!(
                "the constructor `{name}` has {type_arguments} type argument{}, but takes at most {}",
                if type_arguments == 1 { "" } else { "s" },
                shape.parameters,
            );
            self.report(span, FrontErrorKind::Declaration(message));
        }
        Some(shape.con)
    }

    fn pattern_chain(
        &mut self,
        chain: Chain<surface::Pattern>,
        outside: &Checkpoint,
        annotations: Position,
    ) -> Pattern {
        let mut pending = Pending::new(None);
        let mut current = self.pattern(chain.first, outside, annotations);
        for (Spanned { span, node: operator }, operand) in chain.rest {
            let (name, con) = match operator {
                OperatorKind::Con(name) => {
                    (name, self.saturated(Spanned::new(span, name), 0, 2, span))
                }
                OperatorKind::Var(name) => {
                    let message = format!("`{name}` is not a constructor, so it cannot be matched");
                    self.report(span, FrontErrorKind::Syntax(message));
                    (name, None)
                }
            };
            let fixity =
                con.and_then(|_| self.constructor(Spanned::new(span, name))).map(|it| it.1);
            let symbol = Symbol { name: Some(name), span, fixity };
            let left = pending.reduce(current, symbol, self);
            pending.push(symbol, Infix(left, con));
            current = self.pattern(operand, outside, annotations);
        }
        pending.finish(current, self)
    }
}
