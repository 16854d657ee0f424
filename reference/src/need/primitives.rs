//! The transitions of `undefined`, `seq` and the other primitives.

use std::rc::Rc;

use mplc_spec::Rule;
use mplc_spec::engine::EvalError;
use mplc_syntax::primitive::Primitive;

use super::state::{Address, Call, Control, Frame, Value, append};
use super::{Machine, Transition};
use crate::operations::{Computed, arity, compute};

impl<'p> Machine<'p> {
    /// `H; call t ℓ̄; S`
    pub(super) fn call(&mut self, call: Call) -> Transition<'p> {
        let is_unevaluated = |l: &&Address| self.heap.value(**l).is_none();
        Ok(match (call.primitive, &*call.arguments) {
            // call t ℓ̄ ⟶ return partial call t ℓ̄, if t takes more
            (p, ls) if ls.len() < arity(p) => {
                (Rule::NeedCallWait, Control::Return(Value::Call(call)))
            }

            // call undefined · ⟶ failure
            (Primitive::Undefined, []) => (Rule::NeedUndef, Control::Failure(call)),

            // call error ℓ ⟶ failure
            (Primitive::Error, [_]) => (Rule::NeedError, Control::Failure(call)),

            // call nomatch · ⟶ failure
            (Primitive::NoMatch, []) => (Rule::NeedNoMatch, Control::Failure(call)),

            // call seq ℓ₁, ℓ₂; S ⟶ ℓ₁; then ℓ₂ : S
            (Primitive::Seq, &[l1, l2]) => {
                self.stack.push(Frame::Then(Control::Address(l2)));
                (Rule::NeedSeq, Control::Address(l1))
            }

            // call op ℓ̄; S ⟶ ℓ; then call op ℓ̄ : S, for the first ℓ that holds no value
            (_, ls) if let Some(&l) = ls.iter().find(is_unevaluated) => {
                self.stack.push(Frame::Then(Control::Call(call)));
                (Rule::NeedOperand, Control::Address(l))
            }

            // call op ℓ̄ ⟶ its result
            _ => (Rule::NeedCompute, self.result(call).ok_or(EvalError::Stuck)?),
        })
    }

    /// `H; return partial call t ℓ̄; apply ℓ : S ⟶ H; call t ℓ̄, ℓ; S`
    pub(super) fn call_argument(&self, call: &Call, l: Address) -> Transition<'p> {
        let arguments = append(&call.arguments, l);
        Ok((Rule::NeedCallArg, Control::Call(Call { arguments, ..*call })))
    }

    /// `result(op; H; ℓ̄)`
    fn result(&self, call: Call) -> Option<Control<'p>> {
        let scalar = |l: Address| match self.heap.value(l)? {
            Value::Scalar(scalar) => Some(*scalar),
            _ => None,
        };
        let computed = match *call.arguments {
            [l] => compute(call.primitive, &[scalar(l)?]),
            [l1, l2] => compute(call.primitive, &[scalar(l1)?, scalar(l2)?]),
            _ => None,
        };
        Some(match computed? {
            Computed::Scalar(scalar) => Control::Return(Value::Scalar(scalar)),
            Computed::Con(k) => Control::Return(Value::Con(k, Rc::new([]))),
            Computed::Undefined(_) => Control::Failure(call),
        })
    }
}
