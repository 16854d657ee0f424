//! The `Ext-` rules of matching and evaluation.

use std::rc::Rc;
use std::sync::Arc;

use mplc_spec::Rule;
use mplc_syntax::data::{Con, TyCon};
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::system_f::{Binding, Branch, Pattern, Term};
use mplc_syntax::{Limit, Name, Type, Var};

use super::argument::{Argument, Matched, Pair};
use super::values::{Spine, arity};
use super::{Evaluated, Evaluator, Halt, STUCK, goal};
use crate::log::Goal;
use crate::prelude;
use crate::substitution::Substitution;

impl Evaluator<'_> {
    /// `t ↪ t′`
    pub(super) fn ext_step(&self, t: &Term) -> Evaluated<Term> {
        let goal = goal::step(t);
        match t.bare() {
            // x ↪ t, for a top-level x = t
            Term::Var(x) => self.rule(Rule::ExtEvalGlobal, goal, || {
                let own = self.definitions.get(x).copied();
                own.or_else(|| prelude::core().definitions.get(x)).cloned().ok_or(STUCK)
            }),

            // letrec b̄ in t ↪ [letrec b̄ in tᵢ / xᵢ] t
            Term::LetRec(bindings, t) => {
                self.rule(Rule::ExtEvalLetRec, goal, || self.substitute(self.unfold(bindings)?, t))
            }

            // case {· → t with k : σ; branches} ↪ [case {branches} / k] t
            Term::Case(case) => match (case.descriptors.as_slice(), case.branches.as_slice()) {
                ([], [Branch { fallthrough: Some((k, sigma)), body, .. }, below @ ..]) => self
                    .rule(Rule::ExtEvalFallthrough, goal, || {
                        self.substitute([(*k, self.case_of(below, sigma)?)], body)
                    }),
                _ => Err(STUCK),
            },

            // "c…" ↪ (:) Char 'c' "…", and "" ↪ [] Char
            Term::Literal(Literal::String(text)) => {
                self.rule(Rule::ExtEvalString, goal, || Ok(self.unpack(*text)?))
            }

            // unwrap K (K σ̄ v) ↪ v
            Term::Unwrap(k, t) if self.is_value(t)? => {
                self.rule(Rule::ExtEvalUnwrapVal, goal, || match self.spine(t)? {
                    Spine { head: Term::Con(k1), last: Some(v), .. } if k1 == k => Ok(v.clone()),
                    _ => Err(STUCK),
                })
            }

            // unwrap K t ↪ unwrap K t′
            Term::Unwrap(k, t) => {
                self.rule(Rule::ExtEvalUnwrap, goal, || Ok(Term::Unwrap(*k, self.step(t)?.into())))
            }

            Term::Primitive(Primitive::NoMatch) => Err(Halt::MatchFailure),
            _ => Err(STUCK),
        }
    }

    /// Whether one more term makes a spine evaluate its arguments.
    pub(super) fn is_strict(&self, spine: &Spine<'_>) -> bool {
        match *spine.head {
            Term::Primitive(op) => spine.terms + 1 == arity(op),
            Term::Con(k) => self.is_newtype(k),
            _ => false,
        }
    }

    /// `t₁ t₂ ↪ t′`, where `t₁` has a strict spine.
    pub(super) fn ext_step_application(
        &self,
        goal: impl Goal<'static, Term>,
        spine: &Spine<'_>,
        t1: &Arc<Term>,
        t2: &Term,
    ) -> Evaluated<Term> {
        let Term::Primitive(op) = *spine.head else {
            // K σ̄ t ↪ K σ̄ t′, for a newtype's K
            return self.rule(Rule::ExtEvalNewtype, goal, || {
                Ok(Term::App(Arc::clone(t1), self.step(t2)?.into()))
            });
        };
        let applied = |first: Option<Term>, last| {
            first.into_iter().chain([last]).fold(Term::Primitive(op), Term::app)
        };
        match spine.last {
            // op t t₂ ↪ op t′ t₂
            Some(t) if !self.is_value(t)? => self
                .rule(Rule::ExtEvalOperand, goal, || Ok(applied(Some(self.step(t)?), t2.clone()))),

            // op v̄ t₂ ↪ op v̄ t₂′
            v if !self.is_value(t2)? => {
                self.rule(Rule::ExtEvalOperand, goal, || Ok(applied(v.cloned(), self.step(t2)?)))
            }

            // op v̄ v₂ ↪ its result
            v => self.rule(Rule::ExtEvalPrimitive, goal, || {
                compute(op, v.map(Term::bare), t2.bare()).ok_or(STUCK)
            }),
        }
    }

    /// `match(π̄F; t̄) ↪ θ`
    pub(super) fn ext_matches(&self, pairs: &[Pair<'_>]) -> Evaluated<Matched> {
        let goal = goal::matching(pairs);
        let ((pattern, t), rest) = (&pairs[0], &pairs[1..]);
        match pattern {
            // match(literal, π̄F; t, t̄) ↪ θ if t ⇓ literal. It fails if t gives another.
            Pattern::Literal { scrutinee_types, literal } => {
                self.by_forcing(goal, t, scrutinee_types, |forced| match forced.head {
                    Term::Literal(found) if found == *literal => {
                        Ok((Rule::ExtMatchLiteral, self.matches(rest)?))
                    }
                    Term::Literal(_) => Ok((Rule::ExtMatchOtherLiteral, None)),
                    _ => Err(STUCK),
                })
            }

            // match((x : σ)@πF, π̄F; t, t̄) ↪ t/x, θ
            Pattern::As(x, _, inner) => self.rule(Rule::ExtMatchAs, goal, || {
                let theta = self.matches_before([(&**inner, Rc::clone(t))], rest)?;
                Ok(self.binding_first(*x, &t.term, theta)?)
            }),

            // match((K πF), π̄F; t, t̄) ↪ θ, for a newtype's K, if πF matches unwrap K t
            Pattern::Con { scrutinee_types, con, fields } => {
                let field = fields.first().ok_or(STUCK)?;
                self.rule(Rule::ExtMatchNewtype, goal, || {
                    let unwrapped = Term::Unwrap(*con, self.scrutinee(t, scrutinee_types)?.into());
                    self.matches_before([(field, Argument::new(unwrapped))], rest)
                })
            }

            _ => Err(STUCK),
        }
    }

    pub(super) fn is_newtype(&self, k: Con) -> bool {
        matches!(k, Con::Declared { .. }) && self.data.constructor(k).is_newtype
    }

    /// Each `letrec b̄ in tᵢ / xᵢ`.
    fn unfold(&self, group: &Arc<[Binding]>) -> Result<Vec<(Var, Term)>, Limit> {
        self.supply.spend(group.len())?;
        let unfold = |b: &Binding| (b.var, Term::LetRec(Arc::clone(group), b.term.clone().into()));
        Ok(group.iter().map(unfold).collect())
    }

    /// `case {branches}`, or `primNoMatch σ` if there are none.
    fn case_of(&self, branches: &[Branch], sigma: &Type) -> Result<Term, Limit> {
        if branches.is_empty() {
            return Ok(Term::ty_app(Term::Primitive(Primitive::NoMatch), sigma.clone()));
        }
        Substitution::empty(&self.supply).in_case(&[], branches, 0)
    }

    /// A string as its first list constructor.
    fn unpack(&self, text: Name) -> Result<Term, Limit> {
        let of_chars = |k| Term::ty_app(Term::Con(k), Type::con(TyCon::Char, []));
        let mut chars = text.as_str().chars();
        let Some(first) = chars.next() else { return Ok(of_chars(Con::Nil)) };
        // The rest of the text is copied, and kept for good.
        self.supply.spend(chars.as_str().len())?;
        let rest = Term::Literal(Literal::String(Name::new(chars.as_str())));
        Ok(Term::app(Term::app(of_chars(Con::Cons), Term::Literal(Literal::Char(first))), rest))
    }
}

/// The result of an operation on literals, or `None` if they are not of its types.
fn compute(op: Primitive, first: Option<&Term>, last: &Term) -> Option<Term> {
    use Literal::{Char, Int};
    let int = |n| Term::Literal(Int(n));
    let undefined = |con| Term::ty_app(Term::Primitive(Primitive::Undefined), Type::con(con, []));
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
