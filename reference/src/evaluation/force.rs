//! Forcing a term depth first and left to right, to see the nodes of its value.

use mplc_syntax::primitive::Literal;
use mplc_syntax::system_f::Term;
use mplc_syntax::value::Node;

use super::values::term_arguments;
use super::{Ending, Evaluated, Evaluator, Stepped};
use crate::nodes::{NODE_COST, constructor_node, field_depths};
use crate::scan;

impl Evaluator<'_> {
    /// Steps until `most` nodes have been seen.
    pub(crate) fn force(&self, t: &Term, most: usize) -> Stepped {
        let mut nodes = Vec::new();
        let (Ok(ending) | Err(ending)) = self.force_into(t, most, &mut nodes);
        Stepped { nodes, ending }
    }

    fn force_into(&self, t: &Term, most: usize, nodes: &mut Vec<Node>) -> Evaluated<Ending> {
        scan::term(&self.supply, t)?;
        // The terms that are still to be forced, the next one last, each with its depth.
        let mut fields = vec![(t.clone(), 0)];
        while let Some((t, depth)) = fields.pop() {
            if nodes.len() == most {
                return Ok(Ending::Prefix);
            }
            self.supply.spend(NODE_COST)?;
            self.supply.allow_depth(depth)?;
            let v = self.run(t)?;
            let arguments = term_arguments(&v);
            let node = match *self.spine(&v)?.head {
                Term::Literal(Literal::Int(n)) => Node::Int(n),
                Term::Literal(Literal::Char(c)) => Node::Char(c),
                Term::Con(k) => constructor_node(self.data, k, arguments.len()),
                _ => Node::Function,
            };
            fields.extend(arguments.into_iter().cloned().zip(field_depths(node, depth)).rev());
            nodes.push(node);
        }
        Ok(Ending::Whole)
    }

    /// Steps to a value, and gives what is under its Λs.
    fn run(&self, mut t: Term) -> Evaluated<Term> {
        let mut is_first = true;
        while !self.is_value(&t)? {
            if self.trace.borrow().len() >= self.longest_trace {
                return Err(Ending::Interrupted);
            }
            t = self.watched_step(&t, std::mem::take(&mut is_first))?;
            self.add_to_trace();
        }
        let mut v = t.bare();
        while let Term::TyAbs(_, body) = v {
            v = body.bare();
        }
        Ok(v.clone())
    }
}
