//! The side conditions.

use super::instance::{At, Instance};
use super::tree::{Id, Node};
use super::{Reason, Stop};
use crate::flavour::Eagerness;
use crate::ott::{Form, Op};

impl<'s> Instance<'s, '_> {
    /// Checks a side condition and assigns what it determines. `false` means that it must wait.
    pub fn side_condition(&mut self, at: At<'s>) -> Result<bool, Stop> {
        let Form::Node(op, forms) = at.form else { return Ok(false) };
        match (op, &forms[..]) {
            (Op::Equal, [left, right]) => {
                for (known, other) in [(left, right), (right, left)] {
                    if let Some(value) = self.value(at.to(known))? {
                        return self.fit(at.to(other), value).map(|()| true);
                    }
                }
                Ok(false)
            }
            (Op::HasType, [x, ty, context]) => {
                let Some([x, context]) = self.values(at, [x, context])? else { return Ok(false) };
                let found = self.lowering.type_in(x, context)?.ok_or(Reason::False)?;
                self.fit(at.to(ty), found).map(|()| true)
            }
            (Op::HasConstructor, [con, declaration @ .., _]) => {
                let Some(con) = self.value(at.to(con))? else { return Ok(false) };
                let found = self.lowering.constructor(con)?.ok_or(Reason::False)?;
                self.fit_all(at, declaration, &found).map(|()| true)
            }
            (Op::HasDefinition, [x, term]) => {
                let Some(x) = self.value(at.to(x))? else { return Ok(false) };
                let found = self.lowering.definition(x)?.ok_or(Reason::False)?;
                self.fit(at.to(term), found).map(|()| true)
            }
            (Op::Remaining, [descriptors, terms, rest]) => {
                let Some([descriptors, terms]) = self.values(at, [descriptors, terms])? else {
                    return Ok(false);
                };
                let found = self.lowering.remaining(descriptors, terms)?.ok_or(Reason::False)?;
                self.fit(at.to(rest), found).map(|()| true)
            }
            (Op::Conditional, [then, condition, otherwise]) => {
                match self.holds(at.to(condition))? {
                    Some(holds) => self.side_condition(at.to(if holds { then } else { otherwise })),
                    None => Ok(false),
                }
            }
            // Which parts of its right side are left open is known only at the end.
            (Op::Differ, _) => Ok(false),
            _ => self.require(at),
        }
    }

    /// Checks a side condition that determines nothing. `false` means that it must wait.
    pub fn require(&mut self, at: At<'s>) -> Result<bool, Stop> {
        match self.holds(at)? {
            Some(false) => Err(Reason::False.into()),
            known => Ok(known.is_some()),
        }
    }

    /// `None` if it needs a metavariable that is not yet assigned.
    pub fn holds(&mut self, at: At<'s>) -> Result<Option<bool>, Stop> {
        let Form::Node(op, forms) = at.form else { return Ok(None) };
        Ok(match (op, &forms[..]) {
            (Op::Eager, []) => Some(self.flavour.eagerness == Eagerness::Eager),
            (Op::Lazy, []) => Some(self.flavour.eagerness == Eagerness::Lazy),
            (Op::Several, []) => self.count.map(|count| count > 1),
            (Op::Both, [first, second]) => match self.holds(at.to(first))? {
                Some(true) => self.holds(at.to(second))?,
                otherwise => otherwise,
            },
            (Op::Differ, [left, right]) => match self.value(at.to(left))? {
                Some(left) => Some(!self.could_be(at.to(right), left)?),
                None => None,
            },
            (_, [left, right]) => match self.values(at, [left, right])? {
                Some([left, right]) => Some(self.relates(*op, left, right)?),
                None => None,
            },
            _ => return Err(Reason::Undefined.into()),
        })
    }

    fn relates(&mut self, op: Op, left: Id, right: Id) -> Result<bool, Stop> {
        let lowering = &mut self.lowering;
        Ok(match op {
            Op::Fresh => !lowering.is_bound(left, right)?,
            Op::AllFresh => {
                let mut context = right;
                for a in lowering.trees.items(left)? {
                    if lowering.is_bound(a, context)? {
                        return Ok(false);
                    }
                    let entry = lowering.make(Op::TypeEntry, &[a]);
                    context = lowering.make(Op::Extend, &[context, entry]);
                }
                true
            }
            Op::InScope => lowering.unbound(right, left)?.is_empty(),
            Op::NotFree => {
                let trees = &mut lowering.trees;
                let other = trees.fresh(trees.level(left).ok_or(Reason::Undefined)?);
                let other = trees.occurrence(other);
                let renamed = trees.substitute(vec![(left, other)], right)?;
                trees.equal(renamed, right)?
            }
            Op::Saturated => lowering.is_saturated(left, right),
            _ => return Err(Reason::Undefined.into()),
        })
    }

    /// Whether the phrase could stand for `target`, its unassigned metavariables being anything.
    fn could_be(&mut self, at: At<'s>, target: Id) -> Result<bool, Stop> {
        if let Some(value) = self.value(at)? {
            return Ok(self.lowering.trees.equal(value, target)?);
        }
        match (at.form, self.lowering.trees.node(target)) {
            (&Form::Variable(variable), _) => match self.subset(variable) {
                Some(sort) => Ok(self.sorts.has(&mut self.lowering.trees, sort, target)?),
                None => Ok(true),
            },
            (Form::Node(op, forms), Node::Phrase(own, parts)) if *op == own => {
                let mut could = true;
                for (form, &part) in forms.iter().zip(parts.iter()) {
                    could = could && self.could_be(at.to(form), part)?;
                }
                Ok(could)
            }
            (Form::Node(..), _) => Ok(false),
            (Form::Metafunction(..) | Form::Each(_), _) => Err(Reason::Undetermined.into()),
        }
    }

    fn values(&mut self, at: At<'s>, forms: [&'s Form; 2]) -> Result<Option<[Id; 2]>, Stop> {
        let (first, second) = (self.value(at.to(forms[0]))?, self.value(at.to(forms[1]))?);
        Ok(first.zip(second).map(Into::into))
    }
}
