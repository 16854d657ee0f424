//! `[e1/x] e2`, without capture.

use mplc_harness::build;
use mplc_syntax::Name;
use mplc_syntax::surface::visit_mut::{self, VisitMut};
use mplc_syntax::surface::{Expr, ExprKind, Operator, OperatorKind};
use rustc_hash::FxHashMap;

use super::scope::{Occurrence, Role, Space, Supply, Tree};

/// The two readings of `[e1/x] e2`. They differ where `x` has no argument and `e1` is not an
/// application.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Substitution {
    /// On the grammar, where `x` is a head: the result is `(| e1 |)`, whose type is synthesised.
    #[default]
    Head,
    /// As text: the result is `e1`, which may then be checked.
    Textual,
}

impl Substitution {
    pub fn name(self) -> &'static str {
        match self {
            Substitution::Head => "head",
            Substitution::Textual => "textual",
        }
    }

    /// Whether `e1` in the place of a lone `x` is just `e1`.
    pub(super) fn leaves_bare(self, e1: &Expr) -> bool {
        use ExprKind::{Case, If, Lambda, LambdaCase, Let};
        self == Substitution::Textual
            || !matches!(e1.node, Lambda(..) | LambdaCase(_) | Let(..) | If(_) | Case(..))
    }

    /// Binders of `e2` that would capture a variable of `e1` are renamed. There is no result if
    /// `x` is used as an operator, or if a pattern's annotation might capture a type variable:
    /// whether such an annotation binds depends on what is in scope outside.
    pub(super) fn apply<T: Tree>(self, e1: &Expr, x: Name, mut e2: T) -> Option<T> {
        if !e2.mentions(x) {
            return Some(e2);
        }
        // No source file can spell this name, so nothing binds it.
        let hole = Name::new("hole#");
        let at_risk = e1.free_names();
        let mut supply = None;
        let mut renamed = FxHashMap::default();
        let mut may_capture = false;
        let original = e2.clone();
        e2.each_name(|name, Occurrence { space, role, .. }| match role {
            Role::Free if (space, *name) == (Space::Term, x) => *name = hole,
            Role::Annotating => may_capture |= at_risk.contains(&(space, *name)),
            // All binders of one name get the same new name, so they hide each other as before.
            Role::Bound if at_risk.contains(&(space, *name)) => {
                let supply = supply
                    .get_or_insert_with(|| Supply::default().avoiding(e1).avoiding(&original));
                *name = *renamed.entry((space, *name)).or_insert_with(|| supply.fresh(space));
            }
            _ => {}
        });
        let mut filler = Filler { reading: self, hole, e1, is_operator: false };
        e2.visit(&mut filler);
        (!may_capture && !filler.is_operator).then_some(e2)
    }
}

struct Filler<'a> {
    reading: Substitution,
    hole: Name,
    e1: &'a Expr,
    is_operator: bool,
}

impl VisitMut for Filler<'_> {
    fn visit_expr(&mut self, expr: &mut Expr) {
        let hole = ExprKind::Var(self.hole);
        match &mut expr.node {
            node if *node == hole && self.reading.leaves_bare(self.e1) => *expr = self.e1.clone(),
            node if *node == hole => *node = ExprKind::Head(Box::new(self.e1.clone())),
            ExprKind::App(head, _) if head.node == hole => {
                // Keeps the walk below from filling the head as if it stood alone.
                **head = build::unit();
                visit_mut::walk_expr(self, expr);
                if let ExprKind::App(_, arguments) = &mut expr.node {
                    *expr = build::apply(self.e1.clone(), std::mem::take(arguments));
                }
            }
            _ => visit_mut::walk_expr(self, expr),
        }
    }

    fn visit_operator(&mut self, operator: &mut Operator) {
        self.is_operator |= operator.node == OperatorKind::Var(self.hole);
    }
}
