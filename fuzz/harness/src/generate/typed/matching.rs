//! Values that a given pattern matches, so that evaluation reaches the branch behind it.

use mplc_syntax::Name;
use mplc_syntax::primitive::Literal;
use mplc_syntax::surface::{Argument, Expr, ExprKind, OperatorKind, Pattern, PatternKind};

use crate::build::{self, node};
use crate::generate::features::Feature;
use crate::generate::library::{convert, tuple_constructor};
use crate::generate::state::Generator;
use crate::generate::ty::{Former, Ty};

impl Generator {
    /// An expression that checks against `ty` and mostly matches `pattern`. It is often undefined
    /// where the pattern must not force it, and at times where it must.
    pub(super) fn matching(&mut self, pattern: &Pattern, ty: &Ty) -> Expr {
        self.scoped(|this| {
            let rho = this.skolemise(ty, this.flavour.depth);
            let percent = match pattern.node {
                PatternKind::Wildcard => 40,
                PatternKind::Var(_) => 8,
                _ if this.declaration_of(&rho).is_some_and(|data| data.is_newtype) => 30,
                _ => 12,
            };
            if rho.is_mono() && this.chance(Feature::Undefined, percent) {
                return Some(this.bottom());
            }
            // A match that fails part way must force nothing further right.
            if this.choices.percent(15) {
                return None;
            }
            this.constructed_for(pattern, &rho)
        })
        .unwrap_or_else(|| self.check(ty, 0))
    }

    /// A literal or an applied constructor of type `rho`, if the pattern asks for one.
    pub(super) fn constructed_for(&mut self, pattern: &Pattern, rho: &Ty) -> Option<Expr> {
        let rest;
        let (name, patterns): (Name, Vec<&Pattern>) = match &pattern.node {
            PatternKind::Var(_) | PatternKind::Wildcard | PatternKind::TypeBinder(_) => {
                return None;
            }
            PatternKind::As(_, inner) | PatternKind::Annotated(inner, _) => {
                return self.constructed_for(inner, rho);
            }
            // A pattern for `forall a. a` may be of any type.
            PatternKind::Literal(literal) if convert(&literal.ty()) != *rho => return None,
            PatternKind::Literal(Literal::Int(value)) => return Some(build::signed(*value)),
            PatternKind::Literal(literal) => return Some(node(ExprKind::Literal(*literal))),
            PatternKind::Constructor { name, fields, .. } => (name.node, fields.iter().collect()),
            PatternKind::Tuple(fields) => {
                (tuple_constructor(fields.len()), fields.iter().collect())
            }
            PatternKind::List(items) if items.is_empty() => (Name::new("[]"), Vec::new()),
            PatternKind::List(items) => {
                rest = node(PatternKind::List(items[1..].into()));
                (Name::new(":"), vec![&items[0], &rest])
            }
            PatternKind::Infix(chain) => {
                let [(operator, second)] = &chain.rest[..] else { return None };
                let OperatorKind::Con(name) = operator.node else { return None };
                (name, vec![&chain.first, second])
            }
        };
        let data = self.declaration_of(rho).filter(|_| rho.is_mono())?;
        let constructor = data.constructors.iter().find(|it| it.name == name)?;
        let fields = patterns.into_iter().zip(data.fields_at(constructor, rho));
        let arguments = fields.map(|(pattern, ty)| Argument::Term(self.matching(pattern, &ty)));
        let arguments = arguments.collect();
        Some(self.application(node(ExprKind::Con(name)), arguments))
    }

    /// An expression of any monotype that has no value. A failed match is another outcome than
    /// `undefined`, so the two together show which is forced first.
    pub(super) fn bottom(&mut self) -> Expr {
        if !self.sugar(40) {
            return build::undefined();
        } else if self.choices.percent(35) {
            // Its text may lack a value too.
            let text = self.check(&Ty::con(Former::List, [Ty::con(Former::Char, [])]), 1);
            return build::call(build::named("error"), [text]);
        }
        let never = build::constructor_pattern(Name::new("False"), Vec::new(), Vec::new());
        build::case(node(ExprKind::Con(Name::new("True"))), never, build::undefined())
    }
}
