//! A distinguishing context as the `main` of a source program.

use mplc_harness::build;
use mplc_syntax::surface::{self, Alternative, Expr, ExprKind, PatternKind};
use mplc_syntax::system_f::{Branch, Pattern, Term};
use mplc_syntax::{Name, Type, Var};

use super::Distinction;
use crate::types::has_forall;
use crate::written::{TypeWriter, spelling};

impl Distinction {
    /// Expressions over `subject` that may show the difference when run: the context, and the
    /// context without its last question, which `mplc run` then asks by forcing `main`.
    ///
    /// The second is for the deep flavours. They η-expand every argument that is a function with a
    /// `forall` in its type, so there `seq` in the source never finds such a function undefined.
    pub fn as_main(&self, subject: Name) -> impl Iterator<Item = Expr> {
        let hole = Term::Var(Var { id: u32::MAX, name: Some(subject) });
        [&self.context, &self.path].into_iter().filter_map(move |it| erase(&it.plug(hole.clone())))
    }
}

/// The source of a term that the search builds. It keeps only the type arguments that no guess could
/// supply.
fn erase(term: &Term) -> Option<Expr> {
    Some(match term {
        Term::Var(var) => build::var(var.name?),
        Term::Con(con) => build::node(ExprKind::Con(spelling(*con))),
        Term::Primitive(primitive) => build::named(primitive.name()),
        Term::Literal(literal) => build::node(ExprKind::Literal(*literal)),
        Term::App(function, argument) => match &**function {
            Term::Case(case) => {
                let alternatives = case.branches.iter().map(alternative).collect::<Option<_>>()?;
                build::node(ExprKind::Case(Box::new(erase(argument)?), alternatives))
            }
            _ => build::call(erase(function)?, [erase(argument)?]),
        },
        Term::Abs(var, _, body) => build::lambda(build::var_pattern(var.name?), erase(body)?),
        Term::TyAbs(_, body) => erase(body)?,
        Term::TyApp(..) => {
            let mut types: Vec<&Type> = Vec::new();
            let mut head = term;
            while let Term::TyApp(function, ty) = head {
                if has_forall(ty) || !types.is_empty() {
                    types.push(ty);
                }
                head = function;
            }
            let visible = |ty: &Type| build::type_argument(TypeWriter::default().write(ty, &[]));
            build::apply(erase(head)?, types.into_iter().rev().map(visible))
        }
        _ => return None,
    })
}

fn alternative(branch: &Branch) -> Option<Alternative> {
    let pattern = erase_pattern(branch.patterns.first()?)?;
    Some(Alternative { pattern, rhs: build::plain(erase(&branch.body)?) })
}

fn erase_pattern(pattern: &Pattern) -> Option<surface::Pattern> {
    Some(match pattern {
        Pattern::Var(var, _) => {
            build::node(var.name.map_or(PatternKind::Wildcard, PatternKind::Var))
        }
        Pattern::Con { con, fields, .. } => {
            let fields = fields.iter().map(erase_pattern).collect::<Option<_>>()?;
            build::constructor_pattern(spelling(*con), Vec::new(), fields)
        }
        Pattern::Literal { literal, .. } => build::node(PatternKind::Literal(*literal)),
        _ => return None,
    })
}
