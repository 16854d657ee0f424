//! Forcing a term depth first and left to right, and explaining a failure.

use mplc_spec::engine::EvalError;
use mplc_syntax::data::Con;
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::system_f::Term;
use mplc_syntax::value::{Cause, End, Failure, Forced, LONGEST_MESSAGE, Node, Place};

use super::Machine;
use super::state::{Address, Call, Control, Env, Value};
use crate::nodes::{NODE_COST, constructor_node, field_depths};

impl<'p> Machine<'p> {
    pub(crate) fn force(mut self, t: &'p Term, most: usize) -> Forced {
        let l = self.heap.allocate(Control::Term(t, Env::top_level(Place::Program(None))));
        self.fields.push((l, 0));
        let mut nodes = Vec::new();
        let end = match self.force_fields(most, &mut nodes) {
            Ok(end) => end,
            Err(EvalError::Limit(limit)) => End::Limit(limit),
            Err(EvalError::Stuck) => End::Stuck,
        };
        Forced { nodes, end }
    }

    fn force_fields(&mut self, most: usize, nodes: &mut Vec<Node>) -> Result<End, EvalError> {
        while let Some((l, depth)) = self.fields.pop() {
            if nodes.len() == most {
                return Ok(End::Prefix);
            }
            self.supply.spend(NODE_COST)?;
            self.supply.allow_depth(depth)?;
            let node = match self.run(l)? {
                Control::Failure(call) => return Ok(End::Failed(self.explain(&call))),
                Control::Return(Value::Scalar(Literal::Int(n))) => Node::Int(n),
                Control::Return(Value::Scalar(Literal::Char(c))) => Node::Char(c),
                Control::Return(Value::Con(k, ls)) => {
                    let node = constructor_node(self.data, k, ls.len());
                    self.supply.follow_links(ls.len())?;
                    self.fields.extend(ls.iter().copied().zip(field_depths(node, depth)).rev());
                    node
                }
                _ => Node::Function,
            };
            nodes.push(node);
        }
        Ok(End::Whole)
    }

    fn explain(&mut self, call: &Call) -> Failure {
        let cause = match call.primitive {
            Primitive::Error => {
                let mut text = String::new();
                let is_whole = self.force_text(call.arguments[0], &mut text).is_some();
                Cause::Error { text, is_whole }
            }
            Primitive::NoMatch => Cause::NoMatch,
            Primitive::Quotient | Primitive::Remainder => Cause::DivisionByZero,
            Primitive::Chr => Cause::NoCharacter,
            _ => Cause::Undefined,
        };
        Failure { cause, place: call.place }
    }

    /// Adds the characters of a list to `text`. Gives `None` if it cannot get to the end.
    fn force_text(&mut self, mut list: Address, text: &mut String) -> Option<()> {
        let mut room = LONGEST_MESSAGE;
        loop {
            let Control::Return(Value::Con(k, ls)) = self.run(list).ok()? else { return None };
            let [first, rest] = *ls else { return (k == Con::Nil).then_some(()) };
            room = room.checked_sub(1)?;
            // This keeps the rest from the garbage collector.
            self.fields = vec![(rest, 0)];
            match self.run(first).ok()? {
                Control::Return(Value::Scalar(Literal::Char(c))) => text.push(c),
                _ => return None,
            }
            list = rest;
        }
    }
}
