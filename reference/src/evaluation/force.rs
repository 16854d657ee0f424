//! Forcing a term completely, depth first and left to right, to get a value that can be shown.

use mplc_syntax::Limit;
use mplc_syntax::data::Con;
use mplc_syntax::primitive::Literal;
use mplc_syntax::system_f::Term;
use mplc_syntax::value::Value;

use super::values::term_arguments;
use super::{Evaluated, Evaluator, STUCK};

/// The work of keeping a node of the result.
const VALUE_NODE_COST: usize = 8;

impl Evaluator<'_> {
    pub(super) fn force(&self, t: &Term) -> Evaluated<Value> {
        let _level = self.supply.descend(VALUE_NODE_COST)?;
        let v = self.run(t)?;
        let fields = term_arguments(&v);
        Ok(match *self.spine(&v)?.head {
            Term::Literal(Literal::Int(n)) => Value::Int(n),
            Term::Literal(Literal::Char(c)) => Value::Char(c),
            Term::Con(k) if fields.len() < self.data.constructor(k).fields.len() => Value::Function,
            Term::Con(Con::Nil | Con::Cons) => Value::List(self.force_items(v.clone())?),
            Term::Con(k) => {
                Value::Data(k, fields.into_iter().map(|t| self.force(t)).collect::<Evaluated<_>>()?)
            }
            _ => Value::Function,
        })
    }

    /// The items of a list whose first constructor is in view.
    fn force_items(&self, mut list: Term) -> Evaluated<Vec<Value>> {
        let mut items = Vec::new();
        loop {
            list = match (self.spine(&list)?.head, term_arguments(&list).as_slice()) {
                (Term::Con(Con::Nil), []) => return Ok(items),
                (Term::Con(Con::Cons), [item, rest]) => {
                    items.push(self.force(item)?);
                    self.run(rest)?
                }
                _ => return Err(STUCK),
            };
        }
    }

    /// Steps to a value, and gives what is under its Λs.
    fn run(&self, t: &Term) -> Evaluated<Term> {
        let mut t = t.clone();
        while !self.is_value(&t)? {
            if self.trace.borrow().len() >= self.longest_trace {
                return Err(Limit::Steps.into());
            }
            t = self.step(&t)?;
            self.add_to_trace();
        }
        let mut v = t.bare();
        while let Term::TyAbs(_, body) = v {
            v = body.bare();
        }
        Ok(v.clone())
    }
}
