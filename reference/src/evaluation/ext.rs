//! The `Ext-` rules of matching and evaluation.

use std::rc::Rc;
use std::sync::Arc;

use mplc_spec::Rule;
use mplc_syntax::data::{Con, TyCon};
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::system_f::{Binding, Branch, Pattern, Term};
use mplc_syntax::{Limit, Name, Type, Var};

use super::argument::{Argument, Matched, Pair};
use super::values::Spine;
use super::{Ending, Evaluated, Evaluator, goal};
use crate::log::Goal;
use crate::operations::{Computed, arity, compute};
use crate::prelude;
use crate::substitution::Substitution;
use crate::types::is_newtype;

impl Evaluator<'_> {
    /// `t ↪ t′`
    pub(super) fn ext_step(&self, t: &Term) -> Evaluated<Term> {
        let goal = goal::step(t);
        match t.bare() {
            // x ↪ t, for a top-level x = t
            Term::Var(x) => self.rule(Rule::ExtEvalGlobal, goal, || {
                let own = self.definitions.get(x).copied();
                own.or_else(|| prelude::core().definitions.get(x)).cloned().ok_or(Ending::Stuck)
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
                _ => Err(Ending::Stuck),
            },

            // "c…" ↪ (:) Char 'c' "…", and "" ↪ [] Char
            Term::Literal(Literal::String(text)) => {
                self.rule(Rule::ExtEvalString, goal, || Ok(self.unpack(*text)?))
            }

            // unwrap K (K σ̄ v) ↪ v
            Term::Unwrap(k, t) if self.is_value(t)? => {
                self.rule(Rule::ExtEvalUnwrapVal, goal, || match self.spine(t)? {
                    Spine { head: Term::Con(k1), last: Some(v), .. } if k1 == k => Ok(v.clone()),
                    _ => Err(Ending::Stuck),
                })
            }

            // unwrap K t ↪ unwrap K t′
            Term::Unwrap(k, t) => {
                self.rule(Rule::ExtEvalUnwrap, goal, || Ok(Term::Unwrap(*k, self.step(t)?.into())))
            }

            Term::Primitive(Primitive::NoMatch) => Err(Ending::MatchFailure),
            _ => Err(Ending::Stuck),
        }
    }

    /// Whether one more term makes a primitive act, or a constructor evaluate its field.
    pub(super) fn is_strict(&self, spine: &Spine<'_>) -> bool {
        match *spine.head {
            Term::Primitive(op) => spine.terms + 1 == arity(op),
            Term::Con(k) => is_newtype(self.data, k),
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
        if let (Primitive::Error, Term::TyApp(_, sigma)) = (op, t1.bare()) {
            // error σ t ↪ undefined σ
            return self.rule(Rule::ExtEvalError, goal, || Ok(undefined(Type::clone(sigma))));
        }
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
                result(op, v.into_iter().chain([t2])).ok_or(Ending::Stuck)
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
                    _ => Err(Ending::Stuck),
                })
            }

            // match((x : σ)@πF, π̄F; t, t̄) ↪ t/x, θ
            Pattern::As(x, _, inner) => self.match_rule(Rule::ExtMatchAs, goal, || {
                let theta = self.matches_before([(&**inner, Rc::clone(t))], rest)?;
                Ok(self.binding_first(*x, &t.term, theta)?)
            }),

            // match((K πF), π̄F; t, t̄) ↪ θ, for a newtype's K, if πF matches unwrap K t
            Pattern::Con { scrutinee_types, con, fields } => {
                let field = fields.first().ok_or(Ending::Stuck)?;
                self.match_rule(Rule::ExtMatchNewtype, goal, || {
                    let unwrapped = Term::Unwrap(*con, self.scrutinee(t, scrutinee_types)?.into());
                    self.matches_before([(field, Argument::new(unwrapped))], rest)
                })
            }

            _ => Err(Ending::Stuck),
        }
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

/// `compute(op; v̄)`, or `None` if the operands are not of its types.
fn result<'t>(op: Primitive, operands: impl Iterator<Item = &'t Term>) -> Option<Term> {
    let literal = |v: &Term| if let Term::Literal(it) = v.bare() { Some(*it) } else { None };
    Some(match compute(op, &operands.map(literal).collect::<Option<Vec<_>>>()?)? {
        Computed::Scalar(scalar) => Term::Literal(scalar),
        Computed::Con(k) => Term::Con(k),
        Computed::Undefined(con) => undefined(Type::con(con, [])),
    })
}

fn undefined(sigma: Type) -> Term {
    Term::ty_app(Term::Primitive(Primitive::Undefined), sigma)
}
