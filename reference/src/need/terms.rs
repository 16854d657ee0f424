//! The transitions from a term, from an address, and from a value.

use std::iter::zip;
use std::rc::Rc;

use mplc_spec::Rule;
use mplc_spec::engine::EvalError;
use mplc_syntax::Limit;
use mplc_syntax::data::Con;
use mplc_syntax::primitive::Literal;
use mplc_syntax::system_f::Term;

use super::state::{Address, Call, Control, Env, Frame, Value, append};
use super::{Machine, Transition};
use crate::types::is_newtype;

impl<'p> Machine<'p> {
    /// `H; ⟨t, E⟩; S`
    pub(super) fn term(&mut self, mut t: &'p Term, mut env: Env) -> Transition<'p> {
        // A place has no rule.
        while let Term::At(span, inner) = t {
            (t, env) = (inner, env.at(*span));
        }
        Ok(match t {
            // ⟨x, E⟩ ⟶ E(x)
            Term::Var(x) => (Rule::NeedVar, Control::Address(self.look_up(*x, env)?)),

            // ⟨t x, E⟩; S ⟶ ⟨t, E⟩; apply E(x) : S
            Term::App(t, argument) if let Term::Var(x) = argument.bare() => {
                let l = self.look_up(*x, env)?;
                self.stack.push(Frame::Apply(l));
                (Rule::NeedAppVar, Control::Term(t, env))
            }

            // H; ⟨t₁ t₂, E⟩; S ⟶ H[ℓ ↦ ⟨t₂, E⟩]; ⟨t₁, E⟩; apply ℓ : S
            Term::App(t1, t2) => {
                let l = self.heap.allocate(Control::Term(t2, env));
                self.stack.push(Frame::Apply(l));
                (Rule::NeedApp, Control::Term(t1, env))
            }

            // ⟨t σ, E⟩ ⟶ ⟨t, E⟩
            Term::TyApp(t, _) => (Rule::NeedTyApp, Control::Term(t, env)),

            // ⟨Λa.t, E⟩ ⟶ ⟨t, E⟩
            Term::TyAbs(_, t) => (Rule::NeedTyAbs, Control::Term(t, env)),

            // ⟨λx:σ.t, E⟩ ⟶ return ⟨λx.t, E⟩
            Term::Abs(x, _, t) => (Rule::NeedAbs, Control::Return(Value::Closure(*x, t, env))),

            // ⟨K, E⟩ ⟶ return K ·
            Term::Con(k) => (Rule::NeedCon, Control::Return(Value::Con(*k, Rc::new([])))),

            // ⟨s, E⟩ ⟶ text s
            Term::Literal(Literal::String(s)) => (Rule::NeedString, Control::Text(s.as_str())),

            // ⟨scalar, E⟩ ⟶ return scalar
            Term::Literal(scalar) => (Rule::NeedScalar, Control::Return(Value::Scalar(*scalar))),

            // ⟨builtin, E⟩ ⟶ call builtin ·
            Term::Primitive(p) => (Rule::NeedBuiltin, Control::Call(Call::of(*p, env.place))),

            // H; ⟨letrec xᵢ = tᵢ in t, E⟩ ⟶ H[ℓᵢ ↦ ⟨tᵢ, E′⟩]; ⟨t, E′⟩, where E′ = E, xᵢ ↦ ℓᵢ
            Term::LetRec(bindings, t) => {
                self.supply.spend(bindings.len())?;
                let ls: Vec<_> = bindings.iter().map(|_| self.heap.reserve()).collect();
                let pairs = zip(&**bindings, ls);
                let env = pairs.clone().fold(env, |env, (b, l)| self.heap.bind(env, b.var, l));
                pairs.for_each(|(b, l)| self.heap.set(l, Control::Term(&b.term, env)));
                (Rule::NeedLetRec, Control::Term(t, env))
            }

            // H; ⟨unwrap K t, E⟩ ⟶ H[ℓ ↦ ⟨t, E⟩]; field K ℓ
            Term::Unwrap(k, t) => {
                (Rule::NeedUnwrap, Control::Field(*k, self.heap.allocate(Control::Term(t, env))))
            }

            Term::Case(case) => self.case(case, env)?,
            Term::At(..) => unreachable!("places were passed"),
        })
    }

    /// `H; ℓ; S`
    pub(super) fn enter(&mut self, l: Address) -> Transition<'p> {
        // H; ℓ ⟶ H; return u, if H(ℓ) = return u
        if let Some(u) = self.heap.value(l) {
            return Ok((Rule::NeedValue, Control::Return(u.clone())));
        }
        // ℓ is out of the heap, so it needs itself: the small steps would go on for ever.
        let c = self.heap.take(l).ok_or(Limit::Steps)?;
        Ok(match self.stack.last() {
            // H; ℓ; update ℓ′ : S ⟶ H[ℓ ↦ ℓ′]; H(ℓ); update ℓ′ : S
            Some(&Frame::Update(l1)) => {
                self.heap.set(l, Control::Address(l1));
                (Rule::NeedTail, c)
            }

            // H; ℓ; S ⟶ H ∖ ℓ; H(ℓ); update ℓ : S
            _ => {
                self.stack.push(Frame::Update(l));
                (Rule::NeedEnter, c)
            }
        })
    }

    /// `H; text s; S`
    pub(super) fn text(&mut self, s: &'static str) -> Transition<'p> {
        let mut rest = s.chars();
        Ok(match rest.next() {
            // text "" ⟶ return [] ·
            None => (Rule::NeedTextEnd, Control::Return(Value::Con(Con::Nil, Rc::new([])))),

            // H; text "c…" ⟶ H[ℓ₁ ↦ return 'c'][ℓ₂ ↦ text "…"]; return (:) ℓ₁, ℓ₂
            Some(c) => {
                let l1 = self.heap.allocate(Control::Return(Value::Scalar(Literal::Char(c))));
                let l2 = self.heap.allocate(Control::Text(rest.as_str()));
                (Rule::NeedText, Control::Return(Value::Con(Con::Cons, Rc::new([l1, l2]))))
            }
        })
    }

    /// `H; field K ℓ; S ⟶ H; ℓ; unwrap K : S`
    pub(super) fn field(&mut self, k: Con, l: Address) -> Transition<'p> {
        self.stack.push(Frame::Unwrap(k));
        Ok((Rule::NeedField, Control::Address(l)))
    }

    /// `H; return u; f : S`
    pub(super) fn give(&mut self, u: Value<'p>, f: Frame<'p>) -> Transition<'p> {
        Ok(match (u, f) {
            // H; return u; update ℓ : S ⟶ H[ℓ ↦ return u]; return u; S
            (u, Frame::Update(l)) => {
                self.heap.set(l, Control::Return(u.clone()));
                (Rule::NeedUpdate, Control::Return(u))
            }

            // return u; then c : S ⟶ c; S
            (_, Frame::Then(c)) => (Rule::NeedThen, c),

            // return ⟨λx.t, E⟩; apply ℓ : S ⟶ ⟨t, (E, x ↦ ℓ)⟩; S
            (Value::Closure(x, t, env), Frame::Apply(l)) => {
                (Rule::NeedBeta, Control::Term(t, self.heap.bind(env, x, l)))
            }

            // return K ·; apply ℓ : S ⟶ ℓ; then return K ℓ : S, for a newtype's K
            (Value::Con(k, ls), Frame::Apply(l)) if is_newtype(self.data, k) && ls.is_empty() => {
                self.stack.push(Frame::Then(Control::Return(Value::Con(k, Rc::new([l])))));
                (Rule::NeedNewtype, Control::Address(l))
            }

            // return K ℓ̄; apply ℓ : S ⟶ return K ℓ̄, ℓ; S
            (Value::Con(k, ls), Frame::Apply(l)) => {
                self.supply.follow_links(ls.len())?;
                (Rule::NeedConArg, Control::Return(Value::Con(k, append(&ls, l))))
            }

            // return K ℓ; unwrap K : S ⟶ ℓ; S
            (Value::Con(k, ls), Frame::Unwrap(k1)) if k == k1 && ls.len() == 1 => {
                (Rule::NeedUnwrapVal, Control::Address(ls[0]))
            }

            (Value::Call(call), Frame::Apply(l)) => self.call_argument(&call, l)?,
            (Value::Rows(rows), Frame::Apply(l)) => self.rows_argument(rows, l)?,
            (Value::Equations(equations), Frame::Apply(l)) => {
                self.equations_argument(&equations, l)?
            }
            (u, Frame::Compare(pattern, goals, env)) => self.compare(&u, pattern, goals, env)?,
            _ => return Err(EvalError::Stuck),
        })
    }
}
