//! Substitution, free variables and equality up to renaming, for types and System F terms.

use mplc_syntax::Limit;
use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{Id, Level, Node, Parts, Trees, VariableMask};
use crate::ott::Op;

/// A simultaneous substitution, with what it has made of each phrase so far.
struct Substitution {
    pairs: Vec<(Id, Id)>,
    domain: VariableMask,
    range: VariableMask,
    done: FxHashMap<Id, Id>,
}

impl Trees {
    /// The variables that a phrase binds, and the parts that they scope over, their own binding
    /// occurrences included. A `case` is opened one descriptor at a time, because each binds only
    /// in those after it; [`Trees::close`] undoes that.
    fn open(&mut self, op: Op, parts: Parts) -> Result<(Vec<Id>, Parts), Limit> {
        let mut binders = Vec::new();
        match (op, &parts[..]) {
            (Op::Forall | Op::InfForall | Op::Abs | Op::TyAbs, _) => binders.push(parts[0]),
            (Op::Case, &[descriptors, branches]) => {
                if let Some([first, later]) = self.parts(Op::Cons, descriptors) {
                    binders.extend(self.parts(Op::TypeDescriptor, first).map(|[a]| a));
                    let rest = self.make(op, &[later, branches]);
                    return Ok((binders, Parts::from_iter([first, rest])));
                }
            }
            (Op::Branch, &[patterns, fallthrough, _]) => {
                self.term_binders(patterns, &mut binders)?;
                self.term_binders(fallthrough, &mut binders)?;
            }
            (Op::LetRec, &[bindings, _]) => self.term_binders(bindings, &mut binders)?,
            _ => {}
        }
        Ok((binders, parts))
    }

    fn close(&mut self, op: Op, parts: Parts) -> Id {
        if op == Op::Case
            && let Some([later, branches]) = self.parts(Op::Case, parts[1])
        {
            let descriptors = self.make(Op::Cons, &[parts[0], later]);
            return self.make(op, &[descriptors, branches]);
        }
        self.make(op, &parts)
    }

    /// The variables of patterns, assumptions or bindings.
    fn term_binders(&mut self, id: Id, binders: &mut Vec<Id>) -> Result<(), Limit> {
        self.count_step()?;
        let Node::Phrase(op, parts) = self.node(id) else { return Ok(()) };
        match op {
            Op::CoreVarPattern | Op::TermEntry | Op::Binding => binders.push(parts[0]),
            Op::CoreAsPattern => {
                binders.push(parts[0]);
                self.term_binders(parts[2], binders)?;
            }
            Op::CoreConPattern => self.term_binders(parts[1], binders)?,
            Op::Cons => parts.iter().try_for_each(|&part| self.term_binders(part, binders))?,
            _ => {}
        }
        Ok(())
    }

    /// The term or type that is just this variable.
    pub fn occurrence(&mut self, variable: Id) -> Id {
        let is_term = self.level(variable) == Some(Level::Term);
        self.make(if is_term { Op::Var } else { Op::TypeVar }, &[variable])
    }

    /// Puts each pair's phrase for its variable, all at once and without capture.
    pub fn substitute(&mut self, pairs: Vec<(Id, Id)>, id: Id) -> Result<Id, Limit> {
        let mut substitution = self.substitution(pairs);
        self.substituted(&mut substitution, id)
    }

    fn substitution(&self, pairs: Vec<(Id, Id)>) -> Substitution {
        let domain = pairs.iter().fold(0, |all, pair| all | self.mentions(pair.0));
        let range = pairs.iter().fold(0, |all, pair| all | self.mentions(pair.1));
        Substitution { pairs, domain, range, done: FxHashMap::default() }
    }

    fn substituted(&mut self, by: &mut Substitution, id: Id) -> Result<Id, Limit> {
        if self.mentions(id) & by.domain == 0 {
            return Ok(id);
        }
        self.count_step()?;
        let replacement = |variable: Id| Some(by.pairs.iter().rfind(|pair| pair.0 == variable)?.1);
        let (op, parts) = match self.node(id) {
            Node::Phrase(Op::Var | Op::TypeVar, parts) => {
                return Ok(replacement(parts[0]).unwrap_or(id));
            }
            Node::Phrase(op, parts) => (op, parts),
            // A binder, or a type pattern, which can only be renamed.
            Node::Atom(_) => {
                return Ok(match replacement(id).map(|new| self.node(new)) {
                    Some(Node::Phrase(Op::Var | Op::TypeVar, new)) => new[0],
                    _ => id,
                });
            }
        };
        if let Some(&done) = by.done.get(&id) {
            return Ok(done);
        }
        let (binders, mut parts) = self.open(op, parts)?;
        let mut inner = self.under(by, &binders)?;
        for part in parts.iter_mut() {
            *part = self.substituted(inner.as_mut().unwrap_or(by), *part)?;
        }
        let done = self.close(op, parts);
        by.done.insert(id, done);
        Ok(done)
    }

    /// What a substitution becomes under these binders, unless they leave it as it is.
    fn under(&mut self, by: &Substitution, binders: &[Id]) -> Result<Option<Substitution>, Limit> {
        if binders.iter().all(|&binder| self.mentions(binder) & (by.domain | by.range) == 0) {
            return Ok(None);
        }
        let mut pairs = Vec::new();
        for &pair in &by.pairs {
            self.count_step()?;
            pairs.extend((!binders.contains(&pair.0)).then_some(pair));
        }
        for &binder in binders {
            if let Some(level) = self.level(binder)
                && self.mentions(binder) & by.range != 0
            {
                let fresh = self.fresh(level);
                pairs.push((binder, self.occurrence(fresh)));
            }
        }
        Ok(Some(self.substitution(pairs)))
    }

    /// Whether two phrases differ only in the names of bound variables.
    pub fn equal(&mut self, left: Id, right: Id) -> Result<bool, Limit> {
        Ok(left == right || self.equal_under(&mut Vec::new(), 0, left, right)?)
    }

    /// `renamed` covers the variables that `scope` pairs with another.
    fn equal_under(
        &mut self,
        scope: &mut Vec<(Id, Id)>,
        mut renamed: VariableMask,
        left: Id,
        right: Id,
    ) -> Result<bool, Limit> {
        if left == right && self.mentions(left) & renamed == 0 {
            return Ok(true);
        }
        self.count_step()?;
        let (op, lefts, rights) = match (self.node(left), self.node(right)) {
            (Node::Phrase(op, these), Node::Phrase(other, those)) if op == other => {
                (op, these, those)
            }
            _ => {
                let nearest = scope.iter().rfind(|pair| pair.0 == left || pair.1 == right);
                return Ok(nearest.map_or(left == right, |&pair| pair == (left, right)));
            }
        };
        let (left_binders, lefts) = self.open(op, lefts)?;
        let (right_binders, rights) = self.open(op, rights)?;
        let mut equal = left_binders.len() == right_binders.len();
        let outside = scope.len();
        for (left, right) in left_binders.into_iter().zip(right_binders) {
            scope.push((left, right));
            if left != right {
                renamed |= self.mentions(left) | self.mentions(right);
            }
        }
        for (&left, &right) in lefts.iter().zip(rights.iter()) {
            equal = equal && self.equal_under(scope, renamed, left, right)?;
        }
        scope.truncate(outside);
        Ok(equal)
    }

    /// The free variables of a type or a list of types, in order of first occurrence.
    pub fn free_variables(&mut self, id: Id) -> Result<Vec<Id>, Limit> {
        let mut found = Vec::new();
        self.find_free(id, &mut FxHashSet::default(), &mut found)?;
        Ok(found)
    }

    fn find_free(
        &mut self,
        id: Id,
        seen: &mut FxHashSet<Id>,
        found: &mut Vec<Id>,
    ) -> Result<(), Limit> {
        if self.mentions(id) == 0 || !seen.insert(id) {
            return Ok(());
        }
        self.count_step()?;
        match self.node(id) {
            Node::Atom(_) => found.push(id),
            Node::Phrase(Op::Forall | Op::InfForall, parts) => {
                let inside = self.free_variables(parts[1])?;
                found.extend(inside.into_iter().filter(|&a| a != parts[0] && seen.insert(a)));
            }
            Node::Phrase(_, parts) => {
                parts.iter().try_for_each(|&part| self.find_free(part, seen, found))?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use mplc_syntax::Limits;

    fn setup() -> (Trees, [Id; 3], [Id; 3]) {
        let mut trees = Trees::new(&Limits::default());
        let variables = [(); 3].map(|()| trees.fresh(Level::Type));
        let types = variables.map(|variable| trees.occurrence(variable));
        (trees, variables, types)
    }

    fn forall(trees: &mut Trees, binder: Id, from: Id, to: Id) -> Id {
        let arrow = trees.make(Op::Arrow, &[from, to]);
        trees.make(Op::Forall, &[binder, arrow])
    }

    #[test]
    fn substitution_avoids_capture_and_stops_at_a_binder() {
        let (mut trees, [a, b, c], [ty_a, ty_b, ty_c]) = setup();
        let original = forall(&mut trees, b, ty_a, ty_b);
        let result = trees.substitute(vec![(a, ty_b)], original).unwrap();
        let renamed = forall(&mut trees, c, ty_b, ty_c);
        let captured = forall(&mut trees, b, ty_b, ty_b);
        assert_eq!(trees.equal(result, renamed), Ok(true));
        assert_eq!(trees.equal(result, captured), Ok(false));
        assert_eq!(trees.free_variables(result), Ok(vec![b]));
        assert_eq!(trees.substitute(vec![(b, ty_c)], original), Ok(original));
    }

    #[test]
    fn a_descriptor_binds_only_in_what_follows_it() {
        let (mut trees, [a, b, _], [ty_a, ty_b, ty_c]) = setup();
        let mut case = |before: Id, binder: Id, after: Id| {
            let descriptors = [
                trees.make(Op::TermDescriptor, &[before]),
                trees.make(Op::TypeDescriptor, &[binder]),
                trees.make(Op::TermDescriptor, &[after]),
            ];
            let parts = [trees.list(&descriptors), trees.list(&[])];
            trees.make(Op::Case, &parts)
        };
        let (original, expected) = (case(ty_a, a, ty_a), case(ty_c, b, ty_b));
        let result = trees.substitute(vec![(a, ty_c)], original).unwrap();
        assert_eq!(trees.equal(result, expected), Ok(true));
        assert_eq!(trees.equal(original, expected), Ok(false));
    }
}
