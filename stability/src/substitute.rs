//! `[e1/x] e2` without capture, and the renaming that it needs.

use std::ptr;

use mplc_harness::build;
use mplc_syntax::Name;
use mplc_syntax::surface::visit_mut::{self, VisitMut};
use mplc_syntax::surface::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::scope::{Occurrence, Role, Space, Supply, Tree};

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
    pub(crate) fn leaves_bare(self, e1: &Expr) -> bool {
        use ExprKind::{Case, If, Lambda, LambdaCase, Let};
        self == Substitution::Textual
            || !matches!(e1.node, Lambda(..) | LambdaCase(_) | Let(..) | If(_) | Case(..))
    }

    /// Binders of `e2` that would capture a variable of `e1` are renamed. It fails, and spoils `e2`,
    /// if `x` is used as an operator, or if a pattern's annotation might capture a type variable:
    /// whether such an annotation binds depends on what is in scope outside.
    pub(crate) fn apply(self, e1: &Expr, x: Name, e2: &mut (impl Tree + ?Sized)) -> Option<()> {
        if !e2.mentions(x) {
            return Some(());
        }
        // No source file can spell this name, so nothing binds it.
        let hole = Name::new("hole#");
        let free_in = |space| e1.free_names(space).map(move |name| (space, name));
        let at_risk: FxHashSet<_> = free_in(Space::Term).chain(free_in(Space::Type)).collect();
        let mut supply = Supply::avoiding(&[e1.occurrences(), e2.occurrences()].concat());
        let mut renamed = FxHashMap::default();
        let mut may_capture = false;
        rename(e2, |Occurrence { name: &name, space, role, .. }| {
            let is_at_risk = at_risk.contains(&(space, name));
            may_capture |= is_at_risk && role == Role::Annotating;
            match role {
                Role::Free if (space, name) == (Space::Term, x) => Some(hole),
                // All binders of one name get the same new name, so they hide each other as before.
                Role::Bound if is_at_risk => {
                    Some(*renamed.entry((space, name)).or_insert_with(|| supply.fresh(space)))
                }
                _ => None,
            }
        });
        let mut filler = Filler { reading: self, hole, e1, is_operator: false };
        e2.visit_mut(&mut filler);
        (!may_capture && !filler.is_operator).then_some(())
    }
}

/// Puts `e1` for each use of `hole`.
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

/// Renames each occurrence for which `choose` has a new name.
pub fn rename(tree: &mut (impl Tree + ?Sized), mut choose: impl FnMut(Occurrence) -> Option<Name>) {
    let changes = tree.occurrences().into_iter();
    let changes = changes.filter_map(|it| Some((ptr::from_ref(it.name), choose(it)?))).collect();
    tree.visit_mut(&mut Renamer(changes));
}

/// New names by the address of the old ones, so that this walk need know nothing of scopes.
struct Renamer(FxHashMap<*const Name, Name>);

impl Renamer {
    fn rename(&self, name: &mut Name) {
        *name = *self.0.get(&ptr::from_ref(name)).unwrap_or(name);
    }
}

impl VisitMut for Renamer {
    fn visit_decl(&mut self, decl: &mut Decl) {
        match &mut decl.node {
            DeclKind::Equation { name, .. } => self.rename(&mut name.node),
            DeclKind::Signature(names, _) | DeclKind::Fixity(_, names) => {
                names.iter_mut().for_each(|name| self.rename(&mut name.node));
            }
            _ => {}
        }
        visit_mut::walk_decl(self, decl);
    }

    fn visit_expr(&mut self, expr: &mut Expr) {
        match &mut expr.node {
            ExprKind::Var(name) => self.rename(name),
            _ => visit_mut::walk_expr(self, expr),
        }
    }

    fn visit_pattern(&mut self, pattern: &mut Pattern) {
        match &mut pattern.node {
            PatternKind::Var(name) | PatternKind::TypeBinder(Some(name)) => self.rename(name),
            PatternKind::As(name, _) => self.rename(&mut name.node),
            _ => {}
        }
        visit_mut::walk_pattern(self, pattern);
    }

    fn visit_type(&mut self, ty: &mut Type) {
        match &mut ty.node {
            TypeKind::Var(name) => self.rename(name),
            TypeKind::Forall(binders, _) => {
                binders.iter_mut().for_each(|(_, name)| self.rename(&mut name.node));
            }
            _ => {}
        }
        visit_mut::walk_type(self, ty);
    }

    fn visit_operator(&mut self, operator: &mut Operator) {
        if let OperatorKind::Var(name) = &mut operator.node {
            self.rename(name);
        }
    }
}
