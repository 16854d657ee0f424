//! Literals, arithmetic and the notations for lists.

use mplc_syntax::Name;
use mplc_syntax::primitive::Literal;
use mplc_syntax::surface::{Chain, Expr, ExprKind, Operand, Operator, OperatorKind};

use crate::build::{self, node};
use crate::generate::Dialect;
use crate::generate::state::Generator;
use crate::generate::ty::{Former, Ty};

impl Generator {
    /// Small numbers, so that they are often equal, and the largest, so that arithmetic wraps.
    pub(super) fn number(&mut self) -> i64 {
        self.choices.one_of([0, 0, 0, 1, 1, 1, 2, 2, 3, 3, 5, 7, 97, i64::MAX])
    }

    pub(super) fn character(&mut self) -> char {
        self.choices.one_of(['a', 'a', 'b', 'b', 'z', '\n', 'λ'])
    }

    pub(super) fn string(&mut self) -> Literal {
        Literal::String(Name::new(self.choices.one_of(["", "a", "ab", "ba", "a\"λ"])))
    }

    /// Always gives something for `Int` and `Char`.
    pub(super) fn literal_of(&mut self, ty: &Ty, size: usize) -> Option<Expr> {
        let Ty::Con(former, arguments) = ty else { return None };
        let has_numbers = self.dialect == Dialect::Haskell;
        match (former, &**arguments) {
            // GHC's literals are overloaded.
            (Former::Int, _) if self.dialect == Dialect::Ghc => {
                Some(build::annotated(build::int(self.number()), self.write_named(ty)))
            }
            (Former::Int, _) if has_numbers && self.choices.percent(10 + 80 * size.min(1)) => {
                Some(self.arithmetic(ty, size))
            }
            (Former::Int, _) if has_numbers && self.choices.percent(4) => {
                let character = self.check(&Ty::con(Former::Char, []), size.saturating_sub(1));
                Some(build::call(build::named("fromEnum"), [character]))
            }
            (Former::Int, _) => Some(build::int(self.number())),
            (Former::Char, _) if has_numbers && self.choices.percent(6) => {
                let code = self.check(&Ty::con(Former::Int, []), size.saturating_sub(1));
                Some(build::call(build::named("toEnum"), [code]))
            }
            (Former::Char, _) => Some(node(ExprKind::Literal(Literal::Char(self.character())))),
            (Former::List, [Ty::Con(Former::Char, _)]) if self.choices.percent(60) => {
                Some(node(ExprKind::Literal(self.string())))
            }
            (Former::List, [Ty::Con(Former::Int, _)])
                if has_numbers && self.choices.percent(30) =>
            {
                Some(self.range())
            }
            (Former::List, [element]) if element.is_mono() && self.choices.percent(50) => {
                let count = self.choices.within(1..=size.clamp(1, 3));
                let sizes = self.choices.divide(size.saturating_sub(1), count);
                Some(node(ExprKind::List(
                    sizes.iter().map(|&it| self.check(element, it)).collect(),
                )))
            }
            _ if has_numbers && size > 0 && *ty == Ty::bool() && self.choices.percent(50) => {
                Some(self.comparison(size))
            }
            _ => None,
        }
    }

    fn operator(&mut self, spellings: &[&str]) -> Operator {
        let spelling = self.choices.pick(spellings).expect("there are some");
        node(OperatorKind::Var(Name::new(spelling)))
    }

    /// Left-associative operators, which may stand together in any order.
    fn arithmetic(&mut self, int: &Ty, size: usize) -> Expr {
        if size == 0 {
            let first = Operand { negation: Some(node(())), expr: build::int(self.number()) };
            return node(ExprKind::Infix(Box::new(Chain { first, rest: Vec::new() })));
        }
        let first = build::operand(self.check(int, (size - 1) / 2));
        let link = |this: &mut Self| {
            let operator = this.operator(&["+", "-", "*", "div", "mod", "quot", "rem"]);
            (operator, build::operand(this.check(int, (size - 1) / 3)))
        };
        let rest: Vec<(Operator, Operand)> =
            (0..self.choices.within(1..=2)).map(|_| link(self)).collect();
        node(ExprKind::Infix(Box::new(Chain { first, rest })))
    }

    fn comparison(&mut self, size: usize) -> Expr {
        let int = Ty::con(Former::Int, []);
        let (left, right) = self.choices.split(size);
        let operator = self.operator(&["==", "/=", "<", "<=", ">", ">="]);
        build::infix(self.check(&int, left), operator, self.check(&int, right))
    }

    /// Mostly short or cut short. An endless one tests laziness, and the step limit.
    fn range(&mut self) -> Expr {
        let [from, to] = [(); 2].map(|()| build::int(self.choices.one_of([0, 1, 2, 3])));
        if self.choices.percent(70) {
            return node(ExprKind::Range(Box::new(from), Some(Box::new(to))));
        }
        let endless = node(ExprKind::Range(Box::new(from), None));
        if self.choices.percent(50) {
            endless
        } else {
            build::call(build::named("take"), [to, endless])
        }
    }
}
