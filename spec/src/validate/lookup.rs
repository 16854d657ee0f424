//! What a context says of a variable or a constructor.

use mplc_syntax::prelude;

use super::Stop;
use super::lower::Lowering;
use super::tree::{Atom, Id, Level, Node, Origin};
use crate::ott::Op;

impl Lowering<'_> {
    /// The innermost assumption about a variable, outside Σ.
    fn assumption(&mut self, variable: Id, mut context: Id) -> Result<Option<Id>, Stop> {
        while self.trees.mentions(context) & self.trees.mentions(variable) != 0
            && let Some([outer, entry]) = self.trees.parts(Op::Extend, context)
        {
            self.trees.count_step()?;
            if matches!(self.trees.node(entry), Node::Phrase(_, parts) if parts[0] == variable) {
                return Ok(Some(entry));
            }
            context = outer;
        }
        Ok(None)
    }

    /// The id that the derivation gives a term variable.
    pub fn term_variable(&self, x: Id) -> Option<u32> {
        match self.trees.node(x) {
            Node::Atom(Atom::Variable(Level::Term, Origin::Derivation(id))) => Some(id),
            _ => None,
        }
    }

    pub fn type_in(&mut self, x: Id, context: Id) -> Result<Option<Id>, Stop> {
        if let Some(entry) = self.assumption(x, context)? {
            return Ok(self.trees.parts(Op::TermEntry, entry).map(|[_, ty]| ty));
        }
        let signature = self.term_variable(x).and_then(|id| prelude::signatures().get(id as usize));
        signature.map(|ty| self.ty(ty)).transpose()
    }

    pub fn is_bound(&mut self, variable: Id, context: Id) -> Result<bool, Stop> {
        let in_prelude = |id: u32| (id as usize) < prelude::signatures().len();
        Ok(self.term_variable(variable).is_some_and(in_prelude)
            || self.assumption(variable, context)?.is_some())
    }

    /// `fv(σ) \ dom(Γ)`, in order of first occurrence.
    pub fn unbound(&mut self, ty: Id, context: Id) -> Result<Vec<Id>, Stop> {
        let mut unbound = Vec::new();
        for a in self.trees.free_variables(ty)? {
            if self.assumption(a, context)?.is_none() {
                unbound.push(a);
            }
        }
        Ok(unbound)
    }

    /// `ā; σ̄; T`.
    pub fn constructor(&mut self, con: Id) -> Result<Option<[Id; 3]>, Stop> {
        let Some(Atom::Con(con)) = self.constant(con) else { return Ok(None) };
        let constructor = self.data.constructor(con);
        Ok(Some([
            self.each(&constructor.parameters, |this, &a| Ok(this.ty_var(a)))?,
            self.each(&constructor.fields, Self::temporary)?,
            self.trees.atom(Atom::TyCon(constructor.result)),
        ]))
    }

    pub fn definition(&mut self, x: Id) -> Result<Option<Id>, Stop> {
        let id = self.term_variable(x);
        let binding = self.definitions.iter().rfind(|binding| Some(binding.var.id) == id);
        binding.map(|binding| self.term(&binding.term)).transpose()
    }
}
