//! Forcing a result completely, depth first and left to right.

use mplc_syntax::Limit;
use mplc_syntax::data::Con;
use mplc_syntax::value::Value;

use super::code::Global;
use super::halt::{Halt, STUCK};
use super::heap::{Address, Cell};
use super::machine::Machine;

/// What reading one part of a value costs. A cyclic list takes no steps to evaluate, so without
/// this it would fill the memory with [`Value`]s.
const STEPS_PER_PART: u64 = 8;

impl Machine<'_> {
    pub(super) fn read_global(&mut self, global: Global) -> Result<Value, Halt> {
        self.unread.push(Address::of(global));
        self.read(0)
    }

    /// Reads the next unread part.
    fn read(&mut self, depth: usize) -> Result<Value, Halt> {
        if depth > self.limits.nesting {
            return Err(Limit::Nesting.into());
        }
        let mut items = Vec::new();
        loop {
            self.steps += STEPS_PER_PART;
            self.check_limits()?;
            let next = self.unread.pop().ok_or(STUCK)?;
            let (con, fields) = match self.force(next)? {
                Cell::Int(number) => return Ok(Value::Int(number)),
                Cell::Char(character) => return Ok(Value::Char(character)),
                Cell::Data(tag, fields) => (self.image.constructors[tag.0 as usize], fields),
                _ => return Ok(Value::Function),
            };
            let later = self.unread.len();
            self.unread.extend(self.heap.slots[fields.range()].iter().rev());
            match con {
                Con::Nil => return Ok(Value::List(items)),
                // The tail is left for the next turn, so that a long list needs no stack.
                Con::Cons => items.push(self.read(depth + 1)?),
                _ => {
                    items.reserve_exact(self.unread.len() - later);
                    while self.unread.len() > later {
                        items.push(self.read(depth + 1)?);
                    }
                    return Ok(Value::Data(con, items));
                }
            }
        }
    }
}
