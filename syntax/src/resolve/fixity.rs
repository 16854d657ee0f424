//! Grouping a chain of operators by fixity (section 10.6 of the Haskell 2010 report), with an
//! explicit stack, so that a chain may be of any length.

use smallvec::SmallVec;

use super::Resolver;
use crate::error::FrontErrorKind;
use crate::surface::{Associativity, Fixity};
use crate::{Name, Span};

const NEGATION: Fixity = Fixity { associativity: Associativity::Left, precedence: 6 };

/// One occurrence of an operator, as far as grouping is concerned.
#[derive(Clone, Copy)]
pub(super) struct Symbol {
    /// `None` for a prefix minus.
    pub name: Option<Name>,
    pub span: Span,
    /// `None` if the name has an error, which then raises no second one here.
    pub fixity: Option<Fixity>,
}

impl Symbol {
    pub fn negation(span: Span) -> Symbol {
        Symbol { name: None, span, fixity: Some(NEGATION) }
    }

    /// `` `+` (infixl 6) ``.
    fn describe(self) -> Option<String> {
        let Fixity { associativity, precedence } = self.fixity?;
        let keyword = match associativity {
            Associativity::Left => "infixl",
            Associativity::Right => "infixr",
            Associativity::Neither => "infix",
        };
        Some(match self.name {
            Some(name) => format!("`{name}` ({keyword} {precedence})"),
            None => format!("prefix `-` ({keyword} {precedence})"),
        })
    }
}

/// An operator with all that it needs but its right operand.
pub(super) trait Partial {
    type Operand;

    fn complete(self, right: Self::Operand, resolver: &mut Resolver) -> Self::Operand;
}

/// The operators to the left of the current operand that are still open, loosest first.
pub(super) struct Pending<P> {
    open: SmallVec<[(Symbol, P); 2]>,
    /// The operator of the right section that the chain stands in.
    section: Option<Symbol>,
}

impl<P: Partial> Pending<P> {
    pub fn new(section: Option<Symbol>) -> Self {
        Pending { open: SmallVec::new(), section }
    }

    /// Completes the operators that bind `operand` more tightly than `next` does, and gives the left
    /// operand of `next`.
    pub fn reduce(
        &mut self,
        mut operand: P::Operand,
        next: Symbol,
        resolver: &mut Resolver,
    ) -> P::Operand {
        while let Some(&(previous, _)) = self.open.last() {
            if resolver.binds_tighter(previous, next) == Some(false) {
                return operand;
            }
            if let Some((_, partial)) = self.open.pop() {
                operand = partial.complete(operand, resolver);
            }
        }
        if let Some(section) = self.section
            && resolver.binds_tighter(section, next) == Some(true)
        {
            resolver.report_section(section, next);
            self.section = None;
        }
        operand
    }

    pub fn push(&mut self, symbol: Symbol, partial: P) {
        self.open.push((symbol, partial));
    }

    /// A prefix minus may follow only an operator that is looser than itself.
    pub fn push_negation(&mut self, span: Span, partial: P, resolver: &mut Resolver) {
        let minus = Symbol::negation(span);
        if let Some(previous) = self.open.last().map(|&(symbol, _)| symbol).or(self.section)
            && previous.fixity.is_some_and(|it| it.precedence >= NEGATION.precedence)
        {
            resolver.report_mixture(previous, minus);
        }
        self.push(minus, partial);
    }

    pub fn finish(&mut self, last: P::Operand, resolver: &mut Resolver) -> P::Operand {
        self.open.drain(..).rfold(last, |right, (_, partial)| partial.complete(right, resolver))
    }

    /// The operand of the left section whose operator is `section`.
    pub fn finish_before(
        &mut self,
        last: P::Operand,
        section: Symbol,
        resolver: &mut Resolver,
    ) -> P::Operand {
        let operand = self.reduce(last, section, resolver);
        if let Some(&(looser, _)) = self.open.last() {
            resolver.report_section(section, looser);
        }
        self.finish(operand, resolver)
    }
}

impl Resolver {
    /// Whether `x left y right z` is `(x left y) right z`. `None` if that has no answer.
    fn binds_tighter(&mut self, left: Symbol, right: Symbol) -> Option<bool> {
        let (first, second) = left.fixity.zip(right.fixity)?;
        if first.precedence != second.precedence {
            return Some(first.precedence > second.precedence);
        }
        match (first.associativity, second.associativity) {
            (Associativity::Left, Associativity::Left) => Some(true),
            (Associativity::Right, Associativity::Right) => Some(false),
            _ => {
                self.report_mixture(left, right);
                None
            }
        }
    }

    #[cold]
    fn report_mixture(&mut self, left: Symbol, right: Symbol) {
        if let Some((first, second)) = left.describe().zip(right.describe()) {
            let message = format!("{first} and {second} cannot be mixed without parentheses");
            self.report(right.span, FrontErrorKind::Fixity(message));
        }
    }

    #[cold]
    fn report_section(&mut self, section: Symbol, inner: Symbol) {
        if let Some((outer, looser)) = section.describe().zip(inner.describe()) {
            let message =
                format!("the operand of a section of {outer} needs parentheses around {looser}");
            self.report(section.span, FrontErrorKind::Fixity(message));
        }
    }
}
