//! The `Ext-` rules of matching and evaluation.

use std::rc::Rc;
use std::sync::Arc;

use mplc_spec::Rule;
use mplc_syntax::data::{Con, TyCon};
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::system_f::{Binding, Branch, Pattern, Term};
use mplc_syntax::{Name, Type, Var};

use super::matching::{Argument, Matched, Pair};
use super::values::Spine;
use super::{Evaluated, Evaluator, STUCK};
use crate::log::Goal;
use crate::prelude;
use crate::substitution::{BranchView, Substitution};

impl Evaluator<'_> {
    pub(super) fn is_newtype(&self, k: Con) -> bool {
        matches!(k, Con::Declared { .. }) && self.data.constructor(k).is_newtype
    }

    /// `x ↪ t`, for a top-level `x = t`
    pub(super) fn ext_global(&self, goal: impl Goal<'static, Term>, x: Var) -> Evaluated<Term> {
        self.rule(Rule::ExtEvalGlobal, goal, || {
            let own = self.definitions.get(&x).copied();
            own.or_else(|| prelude::core().definitions.get(&x)).cloned().ok_or(STUCK)
        })
    }

    /// `letrec b̄ in t ↪ [letrec b̄ in tᵢ / xᵢ] t`
    pub(super) fn ext_let_rec(
        &self,
        goal: impl Goal<'static, Term>,
        bindings: &Arc<[Binding]>,
        t: &Term,
    ) -> Evaluated<Term> {
        self.rule(Rule::ExtEvalLetRec, goal, || {
            self.supply.spend(bindings.len())?;
            let unfold =
                |b: &Binding| (b.var, Term::LetRec(Arc::clone(bindings), Arc::new(b.term.clone())));
            Ok(Substitution::of_terms(&self.supply, bindings.iter().map(unfold)).in_term(t)?)
        })
    }

    /// `case {· → t with k : σ; branches} ↪ [case {branches} / k] t`
    pub(super) fn ext_fallthrough(
        &self,
        goal: impl Goal<'static, Term>,
        (k, sigma): &(Var, Type),
        t: &Term,
        below: &[Branch],
    ) -> Evaluated<Term> {
        self.rule(Rule::ExtEvalFallthrough, goal, || {
            let otherwise = if below.is_empty() {
                Term::ty_app(Term::Primitive(Primitive::NoMatch), sigma.clone())
            } else {
                let branches = below.iter().map(|b| (Vec::new(), BranchView::whole(b)));
                Substitution::empty(&self.supply).in_case(&[], branches)?
            };
            Ok(Substitution::of_terms(&self.supply, [(*k, otherwise)]).in_term(t)?)
        })
    }

    /// `"c…" ↪ (:) Char 'c' "…"` and `"" ↪ [] Char`
    pub(super) fn ext_string(&self, goal: impl Goal<'static, Term>, text: Name) -> Evaluated<Term> {
        self.rule(Rule::ExtEvalString, goal, || {
            let of_chars = |k: Con| Term::ty_app(Term::Con(k), Type::con(TyCon::Char, []));
            let mut chars = text.as_str().chars();
            let Some(first) = chars.next() else { return Ok(of_chars(Con::Nil)) };
            // The rest of the text is copied, and kept for good.
            self.supply.spend(chars.as_str().len())?;
            let rest = Term::Literal(Literal::String(Name::new(chars.as_str())));
            Ok(Term::app(Term::app(of_chars(Con::Cons), Term::Literal(Literal::Char(first))), rest))
        })
    }

    /// `op t₁ t₂ ↪ t′`, or `op t₂ ↪ t′` for an operation of one operand
    pub(super) fn ext_primitive(
        &self,
        goal: impl Goal<'static, Term>,
        op: Primitive,
        t1: Option<&Term>,
        t2: &Term,
    ) -> Evaluated<Term> {
        let applied = |t1: Option<Term>, t2: Term| {
            t1.into_iter().chain([t2]).fold(Term::Primitive(op), Term::app)
        };
        match t1 {
            Some(t1) if !self.is_value(t1)? => self
                .rule(Rule::ExtEvalOperand, goal, || Ok(applied(Some(self.step(t1)?), t2.clone()))),
            _ if !self.is_value(t2)? => {
                self.rule(Rule::ExtEvalOperand, goal, || Ok(applied(t1.cloned(), self.step(t2)?)))
            }
            _ => self.rule(Rule::ExtEvalPrimitive, goal, || {
                compute(op, t1.map(Term::bare), t2.bare()).ok_or(STUCK)
            }),
        }
    }

    /// `K σ̄ t ↪ K σ̄ t′`, for a newtype's `K`
    pub(super) fn ext_newtype(
        &self,
        goal: impl Goal<'static, Term>,
        constructor: &Arc<Term>,
        t: &Term,
    ) -> Evaluated<Term> {
        self.rule(Rule::ExtEvalNewtype, goal, || {
            Ok(Term::App(Arc::clone(constructor), Arc::new(self.step(t)?)))
        })
    }

    /// `unwrap K t ↪ unwrap K t′` and `unwrap K (K σ̄ v) ↪ v`
    pub(super) fn ext_unwrap(
        &self,
        goal: impl Goal<'static, Term>,
        k: Con,
        t: &Term,
    ) -> Evaluated<Term> {
        if !self.is_value(t)? {
            return self
                .rule(Rule::ExtEvalUnwrap, goal, || Ok(Term::Unwrap(k, Arc::new(self.step(t)?))));
        }
        self.rule(Rule::ExtEvalUnwrapVal, goal, || match self.spine(t)? {
            Spine { head: Term::Con(found), last: Some(v), .. } if *found == k => Ok(v.clone()),
            _ => Err(STUCK),
        })
    }

    /// `match(literal, π̄F; t, t̄) ↪ θ` if `t ⇓ literal`. It fails if `t` gives another.
    pub(super) fn ext_match_literal(
        &self,
        goal: impl Goal<'static, Matched>,
        literal: Literal,
        t: &Argument,
        scrutinee_types: &[Type],
        rest: &[Pair<'_>],
    ) -> Evaluated<Matched> {
        self.by_forcing(goal, t, scrutinee_types, |forced| match forced.head {
            Term::Literal(found) if found == literal => {
                Ok((Rule::ExtMatchLiteral, self.matches(rest)?))
            }
            Term::Literal(_) => Ok((Rule::ExtMatchOtherLiteral, None)),
            _ => Err(STUCK),
        })
    }

    /// `match((x : σ)@πF, π̄F; t, t̄) ↪ t/x, θ`
    pub(super) fn ext_match_as<'t>(
        &self,
        goal: impl Goal<'static, Matched>,
        x: Var,
        inner: &'t Pattern,
        t: &Rc<Argument>,
        rest: &[Pair<'t>],
    ) -> Evaluated<Matched> {
        self.rule(Rule::ExtMatchAs, goal, || {
            let theta = self.matches_before([(inner, Rc::clone(t))], rest)?;
            Ok(self.binding_first(x, &t.term, theta)?)
        })
    }

    /// `match((K πF), π̄F; t, t̄) ↪ θ`, for a newtype's `K`, if `πF` matches `unwrap K t`
    pub(super) fn ext_match_newtype<'t>(
        &self,
        goal: impl Goal<'static, Matched>,
        k: Con,
        field: &'t Pattern,
        t: Term,
        rest: &[Pair<'t>],
    ) -> Evaluated<Matched> {
        self.rule(Rule::ExtMatchNewtype, goal, || {
            self.matches_before([(field, Argument::new(Term::Unwrap(k, Arc::new(t))))], rest)
        })
    }
}

/// The result of an operation on literals, or `None` if they are not of its types.
fn compute(op: Primitive, first: Option<&Term>, last: &Term) -> Option<Term> {
    use Literal::{Char, Int};
    let int = |n: i64| Term::Literal(Int(n));
    let undefined =
        |con: TyCon| Term::ty_app(Term::Primitive(Primitive::Undefined), Type::con(con, []));
    Some(match (first, last) {
        (Some(&Term::Literal(Int(m))), &Term::Literal(Int(n))) => match op {
            Primitive::Add => int(m.wrapping_add(n)),
            Primitive::Subtract => int(m.wrapping_sub(n)),
            Primitive::Multiply => int(m.wrapping_mul(n)),
            Primitive::Quotient | Primitive::Remainder if n == 0 => undefined(TyCon::Int),
            Primitive::Quotient => int(m.wrapping_div(n)),
            Primitive::Remainder => int(m.wrapping_rem(n)),
            Primitive::Equal => Term::Con(Con::bool(m == n)),
            Primitive::Less => Term::Con(Con::bool(m < n)),
            _ => return None,
        },
        (None, &Term::Literal(Char(c))) if op == Primitive::Ord => int(u32::from(c).into()),
        (None, &Term::Literal(Int(n))) if op == Primitive::Chr => {
            let character = u32::try_from(n).ok().and_then(char::from_u32);
            character.map_or_else(|| undefined(TyCon::Char), |c| Term::Literal(Char(c)))
        }
        _ => return None,
    })
}
