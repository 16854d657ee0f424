//! Chains of operators.

use std::sync::Arc;

use super::tokens::Word;
use super::{Component, Node, Parsed, Parser, fail, syntax_error};
use crate::data::Con;
use crate::error::FrontErrorKind;
use crate::fixity::{Associativity, Fixity};
use crate::system_f::Term;

struct Operator {
    word: Word,
    head: Term,
    fixity: Fixity,
}

impl Operator {
    /// Whether it takes the operand between itself and `next`.
    fn precedes(&self, next: &Operator) -> Parsed<bool> {
        let (own, other) = (self.fixity, next.fixity);
        if own.precedence != other.precedence {
            return Ok(own.precedence > other.precedence);
        }
        if own == other && own.associativity != Associativity::Neither {
            return Ok(own.associativity == Associativity::Left);
        }
        let message = format!(
            "`{}` and `{}` have the same precedence, and do not associate: add parentheses",
            self.word.name, next.word.name
        );
        fail(next.word.span, FrontErrorKind::Fixity(message))
    }
}

impl Parser<'_> {
    /// Applications with operators between them. The last operand may be any term.
    pub(super) fn operation(&mut self) -> Parsed<Node> {
        let start = self.tokens.span();
        if self.tokens.is_at_negative_number() {
            let literal = Term::Literal(self.tokens.literal()?);
            return self.node(start, literal, 0);
        }
        let mut waiting: Vec<(Component, Operator)> = Vec::new();
        let mut operand = self.application()?;
        while let Some(operator) = self.operator()? {
            while let Some((_, earlier)) = waiting.last()
                && earlier.precedes(&operator)?
                && let Some((left, earlier)) = waiting.pop()
            {
                operand = self.infix(left, earlier, operand)?;
            }
            waiting.push((operand, operator));
            if self.is_at_open_term() {
                operand = Component::bare(self.term()?);
                break;
            }
            operand = self.application()?;
        }
        while let Some((left, operator)) = waiting.pop() {
            operand = self.infix(left, operator, operand)?;
        }
        operand.without_annotation()
    }

    fn operator(&mut self) -> Parsed<Option<Operator>> {
        let Some(word) = self.tokens.infix_word()? else { return Ok(None) };
        let Some(head) = self.named(word)? else {
            return syntax_error(word.span, "`unwrap` stands before a constructor");
        };
        let fixity = self.scope.evident.fixity(&head, &self.data).unwrap_or(Fixity::DEFAULT);
        Ok(Some(Operator { word, head, fixity }))
    }

    fn infix(
        &mut self,
        left: Component,
        operator: Operator,
        right: Component,
    ) -> Parsed<Component> {
        let Operator { word, head, .. } = operator;
        let right = right.without_annotation()?;
        let span = left.node.span.to(right.span);
        let (left, types) = if let Term::Con(Con::Cons) = head {
            self.with_type(left).map(|(left, element)| (left, [element].into_iter().collect()))?
        } else {
            let left = left.without_annotation()?;
            let operands = [&left.term, &right.term];
            match self.derive(span, |it, data| it.type_arguments(&head, operands, data))? {
                Some(types) => (left, types),
                None => {
                    let message = format!(
                        "the types of the operands do not give all the type arguments of `{}`: \
                         mend them, or put it in front of them with its `@` arguments",
                        word.name
                    );
                    return syntax_error(word.span, message);
                }
            }
        };
        types.iter().try_for_each(|ty| self.check_derived(ty, word.span))?;
        let height = (left.height + 1).max(right.height).max(types.len() + 3) + 2;
        self.check_depth(height, span)?;
        let function = types.into_iter().fold(Term::At(word.span, Arc::new(head)), Term::ty_app);
        let term = Term::app(Term::app(function, left.term), right.term);
        Ok(Component::bare(Node { term: Term::At(span, Arc::new(term)), height, span }))
    }
}
