//! Compiling an argument: as a thunk, unless something cheaper has the same value.

use mplc_spec::engine::EvalError;
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::system_f::Term;

use super::code::{Argument, Operand, Operation, OperationId, Slice};
use super::compile::{Compiled, Compiler, Location};

fn erased(mut term: &Term) -> &Term {
    while let Term::TyApp(inner, _) | Term::TyAbs(_, inner) | Term::At(_, inner) = term {
        term = inner;
    }
    term
}

impl Compiler<'_> {
    pub(super) fn argument(&mut self, term: &Term, depth: usize) -> Compiled<Argument> {
        Ok(match erased(term) {
            Term::Var(var) => match self.unit.scope.get(*var).ok_or(EvalError::Stuck)? {
                Location::Global(global) => Argument::Global(global),
                Location::Local(slot) => Argument::Local(self.index(slot)),
            },
            Term::Literal(Literal::Int(number)) => Argument::Int(*number),
            bare => {
                let otherwise = self.suspend(|this| this.term(term, depth))?;
                match self.operation(bare) {
                    Some((primitive, operands)) => {
                        let operation = Operation { primitive, operands, otherwise };
                        let at = Slice::append(&mut self.unit.image.operations, [operation]);
                        Argument::Operation(OperationId(at.start))
                    }
                    None => Argument::Delayed(otherwise),
                }
            }
        })
    }

    /// Recognises a binary primitive applied to local variables or numbers, such as `x + 1`.
    fn operation(&mut self, term: &Term) -> Option<(Primitive, [Operand; 2])> {
        let Term::App(partial, right) = term else { return None };
        let Term::App(function, left) = erased(partial) else { return None };
        let Term::Var(function) = erased(function) else { return None };
        let Location::Global(function) = self.unit.scope.get(*function)? else { return None };
        let primitive = *self.unit.binary_primitives.get(&function)?;
        Some((primitive, [self.operand(left)?, self.operand(right)?]))
    }

    fn operand(&mut self, term: &Term) -> Option<Operand> {
        match erased(term) {
            Term::Literal(Literal::Int(number)) => Some(Operand::Int(*number)),
            Term::Var(var) => match self.unit.scope.get(*var)? {
                Location::Local(slot) => Some(Operand::Local(self.index(slot))),
                Location::Global(_) => None,
            },
            _ => None,
        }
    }
}
