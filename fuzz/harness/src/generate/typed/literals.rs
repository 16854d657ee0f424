//! Literals, arithmetic and the notations for lists.

use mplc_syntax::Name;
use mplc_syntax::primitive::Literal;
use mplc_syntax::surface::{Chain, Expr, ExprKind, Operator, OperatorKind};

use crate::build::{self, node};
use crate::generate::features::Feature;
use crate::generate::state::Generator;
use crate::generate::ty::{Former, Ty};

/// Where a sign, a width of integer or the range of characters ends, and their neighbours.
const EDGES: [i64; 16] = [
    i64::MIN,
    i64::MIN + 1,
    -(1 << 32),
    -(1 << 31),
    255,
    256,
    0xD7FF,
    0xD800,
    0xFFFF,
    0x10_FFFF,
    0x11_0000,
    1 << 31,
    1 << 32,
    (1 << 32) + 97,
    1 << 62,
    i64::MAX,
];

impl Generator {
    /// Mostly small, so that two are often equal. The kernel has no negative ones.
    pub(super) fn number(&mut self) -> i64 {
        let number = match self.choices.within(0..=9) {
            0..=3 => self.choices.one_of([0, 0, 1, 1, 2, 3]),
            4 => self.choices.one_of([4, 5, 7, 10, 97]),
            5 | 6 => self.choices.one_of([-1, -1, -1, -2, -3, -7]),
            7 => self.choices.one_of([i64::MIN, i64::MAX]),
            _ => self.choices.one_of(EDGES),
        };
        if self.dialect.is_kernel() { number.saturating_abs() } else { number }
    }

    pub(super) fn character(&mut self) -> char {
        self.choices.one_of(['a', 'a', 'a', 'b', 'b', 'z', '\n', '\0', 'λ', 'š', '𝑎', char::MAX])
    }

    pub(super) fn string(&mut self) -> Literal {
        Literal::String(Name::new(
            self.choices.one_of(["", "a", "ab", "ba", "abcab", "𝑎š", "a\"λ"]),
        ))
    }

    /// Always gives something for `Int` and `Char`.
    pub(super) fn literal_of(&mut self, ty: &Ty, size: usize) -> Option<Expr> {
        let Ty::Con(former, arguments) = ty else { return None };
        let has_numbers = !self.dialect.is_kernel();
        match (former, &**arguments) {
            (Former::Int | Former::Char, _) if self.computes(size) => {
                Some(self.primitive_call(ty, size))
            }
            (Former::Int, _) => Some(build::signed(self.number())),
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
                let count = self.count(Feature::ManyArguments, [1, 1, 2, size.clamp(1, 4)]);
                let sizes = self.choices.divide(size.saturating_sub(1), count);
                Some(node(ExprKind::List(
                    sizes.iter().map(|&it| self.check(element, it)).collect(),
                )))
            }
            _ if *ty == Ty::bool() && self.computes(size) => Some(self.primitive_call(ty, size)),
            _ => None,
        }
    }

    fn operator(&mut self, spellings: &[&str]) -> Operator {
        let spelling = self.choices.pick(spellings).expect("there are some");
        node(OperatorKind::Var(Name::new(spelling)))
    }

    fn computes(&mut self, size: usize) -> bool {
        self.chance(Feature::Arithmetic, if size == 0 { 6 } else { 60 })
    }

    /// An `Int`, a `Char` or a `Bool` that a primitive gives.
    pub(super) fn primitive_call(&mut self, ty: &Ty, size: usize) -> Expr {
        let (left, right) = self.choices.split(size);
        match ty {
            Ty::Con(Former::Char, _) => build::call(build::named("toEnum"), [self.operand(left)]),
            Ty::Con(Former::Int, _) if self.choices.percent(10) => {
                let character = match size {
                    0 => node(ExprKind::Literal(Literal::Char(self.character()))),
                    _ => self.check(&Ty::con(Former::Char, []), size - 1),
                };
                build::call(build::named("fromEnum"), [character])
            }
            // These associate to the left, and so may stand together in any order.
            Ty::Con(Former::Int, _) => {
                let first = build::operand(self.operand(left));
                let count = self.count(Feature::ManyArguments, [1, 1, 1, 2]);
                let link = |_| {
                    let operator = self.operator(&["+", "-", "*", "div", "mod", "quot", "rem"]);
                    (operator, build::operand(self.operand(right / count)))
                };
                let rest = (0..count).map(link).collect();
                node(ExprKind::Infix(Box::new(Chain { first, rest })))
            }
            _ => {
                let operator = self.operator(&["==", "/=", "<", "<=", ">", ">="]);
                build::infix(self.operand(left), operator, self.operand(right))
            }
        }
    }

    fn operand(&mut self, size: usize) -> Expr {
        if size > 0 {
            return self.check(&Ty::con(Former::Int, []), size);
        }
        self.detail(|this| {
            if this.chance(Feature::Undefined, 5) {
                return this.bottom();
            }
            let int = Ty::con(Former::Int, []);
            let local = this.choices.percent(50).then(|| this.local_to(&int, 0, 0));
            local.flatten().unwrap_or_else(|| build::signed(this.number()))
        })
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
