//! Forcing a result depth first and left to right, and saying why that ended.

use mplc_syntax::Limit;
use mplc_syntax::data::Con;
use mplc_syntax::value::{Cause, End, Failure, Forced, LONGEST_MESSAGE, Node};

use super::code::Global;
use super::halt::{Halt, Reason, STUCK, unfinished};
use super::heap::{Address, Cell};
use super::machine::Machine;

/// What one part of a value costs. A cyclic list takes no steps to evaluate, so without this it
/// would fill the memory with [`Node`]s.
const STEPS_PER_PART: u64 = 8;

impl Machine<'_> {
    pub(super) fn read(mut self, global: Global, most: usize) -> Forced {
        let mut nodes = Vec::new();
        self.unread.push(Address::of(global));
        let end = self.read_nodes(&mut nodes, most).unwrap_or_else(|halt| self.explain(halt));
        Forced { nodes, end }
    }

    fn read_nodes(&mut self, nodes: &mut Vec<Node>, most: usize) -> Result<End, Halt> {
        // How deep each unread part lies.
        let mut depths = vec![0];
        while let Some(depth) = depths.pop() {
            if nodes.len() == most {
                return Ok(End::Prefix);
            }
            if depth > self.limits.nesting {
                return Err(Limit::Nesting.into());
            }
            let node = self.next_node()?;
            match node {
                // A long list is not a deep one.
                Node::Con(Con::Cons, _) => depths.extend([depth, depth + 1]),
                _ => depths.resize(self.unread.len(), depth + 1),
            }
            nodes.push(node);
        }
        Ok(End::Whole)
    }

    /// Evaluates the next unread part, and leaves its fields to be read.
    fn next_node(&mut self) -> Result<Node, Halt> {
        self.check_limits()?;
        let next = self.unread.pop().ok_or(STUCK)?;
        Ok(match self.force(next)? {
            Cell::Int(number) => Node::Int(number),
            Cell::Char(character) => Node::Char(character),
            Cell::Data(tag, fields) => {
                let count = fields.end - fields.start;
                self.steps += STEPS_PER_PART * u64::from(count);
                self.unread.extend(self.heap.slots[fields.range()].iter().rev());
                Node::Con(self.image.constructors[tag.0 as usize], count)
            }
            _ => Node::Function,
        })
    }

    fn explain(&mut self, halt: Halt) -> End {
        let (reason, code) = match halt {
            Halt::Failed(reason, code) => (reason, code),
            Halt::Unfinished(error) => return unfinished(error),
        };
        let cause = match reason {
            Reason::Undefined => Cause::Undefined,
            Reason::Error(text) => self.message(text),
            Reason::DivisionByZero => Cause::DivisionByZero,
            Reason::NoCharacter => Cause::NoCharacter,
            Reason::NoMatch => Cause::NoMatch,
            Reason::Stuck => return End::Stuck,
        };
        End::Failed(Failure { cause, place: self.image.place(code) })
    }

    /// Forces as much of an `error`'s text as it can.
    fn message(&mut self, string: Address) -> Cause {
        self.abandon();
        self.unread.push(string);
        let (mut text, mut length) = (String::new(), 0);
        let is_whole = loop {
            match self.next_node() {
                Ok(Node::Con(Con::Nil, _)) => break true,
                Ok(Node::Con(Con::Cons, _)) if length < LONGEST_MESSAGE => length += 1,
                Ok(Node::Char(character)) => text.push(character),
                _ => break false,
            }
        };
        Cause::Error { text, is_whole }
    }
}
