//! Checks that one node is an instance of its rule.
//!
//! The conclusion and the premises that are judgements are matched against the node and its
//! children, which assigns most metavariables. What needs values before it can be checked waits: a
//! metafunction, a side condition, a binder that may have to be renamed. There is no search.

use super::lower::{Fact, Lowering};
use super::sort::Sorts;
use super::tree::{Id, Level, Node, Parts};
use super::{Part, Reason, Stop};
use crate::Flavour;
use crate::ott::{Form, Metavariable, Op, Schema};

pub struct Instance<'s, 'd> {
    pub lowering: Lowering<'d>,
    pub sorts: Sorts<'s>,
    pub flavour: Flavour,
    /// The line being checked, which is blamed if that fails.
    pub part: Part,
    /// How many values `i` takes, once a list has shown it.
    pub count: Option<usize>,
    variables: &'s [Metavariable],
    /// One row of `variables` for each `i`.
    values: Vec<Option<Id>>,
    waiting: Vec<Goal<'s>>,
}

/// A phrase of the rule, at one value of `i`.
#[derive(Clone, Copy)]
pub struct At<'s> {
    pub form: &'s Form,
    pub index: usize,
}

impl<'s> At<'s> {
    pub fn to(self, form: &'s Form) -> At<'s> {
        At { form, ..self }
    }
}

#[derive(Clone, Copy)]
struct Goal<'s> {
    at: At<'s>,
    /// What the phrase must be, or `None` for a side condition.
    target: Option<Id>,
    part: Part,
}

impl<'s, 'd> Instance<'s, 'd> {
    pub fn new(lowering: Lowering<'d>, sorts: Sorts<'s>, flavour: Flavour) -> Self {
        let (part, values, waiting) = (Part::Conclusion, Vec::new(), Vec::new());
        Instance { lowering, sorts, flavour, part, count: None, variables: &[], values, waiting }
    }

    pub fn check(
        &mut self,
        schema: &'s Schema,
        conclusion: &Fact,
        mut children: &[Fact],
    ) -> Result<(), Stop> {
        (self.variables, self.count, self.part) = (&schema.variables, None, Part::Conclusion);
        self.values.clear();
        self.waiting.clear();
        self.judgement(At { form: &schema.conclusion, index: 0 }, conclusion)?;
        let of_conclusion = self.waiting.len();
        for (before, form) in schema.premises.iter().enumerate() {
            self.part = Part::Premise(before + 1);
            self.premise(At { form, index: 0 }, &mut children)?;
        }
        self.part = Part::Conclusion;
        if !children.is_empty() {
            return Err(Reason::Extra.into());
        }
        // A premise is the more exact place for a fault that the conclusion would show too.
        self.waiting.rotate_left(of_conclusion);
        self.finish()
    }

    fn premise(&mut self, at: At<'s>, children: &mut &[Fact]) -> Result<(), Stop> {
        match at.form {
            Form::Each(form) => (0..self.count.ok_or(Reason::Undetermined)?)
                .try_for_each(|index| self.premise(At { form, index }, children)),
            Form::Node(Op::Conditional, parts) => {
                let Some(holds) = self.holds(at.to(&parts[1]))? else {
                    self.waiting.push(Goal { at, target: None, part: self.part });
                    return Ok(());
                };
                self.premise(at.to(&parts[if holds { 0 } else { 2 }]), children)
            }
            Form::Node(Op::Both, parts) => {
                parts.iter().try_for_each(|part| self.premise(at.to(part), children))
            }
            Form::Node(op, _) if op.is_judgement() => {
                self.judgement(at, children.split_off_first().ok_or(Reason::Missing)?)
            }
            _ => {
                self.waiting.push(Goal { at, target: None, part: self.part });
                Ok(())
            }
        }
    }

    fn judgement(&mut self, at: At<'s>, fact: &Fact) -> Result<(), Stop> {
        match at.form {
            Form::Node(op, forms) if *op == fact.judgement => self.fit_all(at, forms, &fact.parts),
            _ => Err(Reason::Shape.into()),
        }
    }

    pub fn fit_all(&mut self, at: At<'s>, forms: &'s [Form], ids: &[Id]) -> Result<(), Stop> {
        if forms.len() != ids.len() {
            return Err(Reason::Shape.into());
        }
        forms.iter().zip(ids).try_for_each(|(form, &id)| self.fit(at.to(form), id))
    }

    /// Makes the phrase stand for `target`, now or later.
    pub fn fit(&mut self, at: At<'s>, target: Id) -> Result<(), Stop> {
        match (at.form, self.lowering.trees.node(target)) {
            (&Form::Variable(variable), _) => return self.assign(variable, at.index, target),
            (Form::Each(form), _) => {
                let items = self.lowering.trees.items(target)?;
                if *self.count.get_or_insert(items.len()) != items.len() {
                    return Err(Reason::Inconsistent("i".to_owned()).into());
                }
                let mut items = items.into_iter().enumerate();
                return items.try_for_each(|(index, item)| self.fit(At { form, index }, item));
            }
            (Form::Node(op, forms), Node::Phrase(own, parts)) if *op == own => {
                if !matches!(op, Op::Forall | Op::InfForall | Op::Abs | Op::TyAbs) {
                    return self.fit_all(at, forms, &parts);
                }
            }
            (Form::Node(..), _) => return Err(Reason::Shape.into()),
            (Form::Metafunction(..), _) => {}
        }
        self.waiting.push(Goal { at, target: Some(target), part: self.part });
        Ok(())
    }

    fn assign(&mut self, variable: usize, index: usize, target: Id) -> Result<(), Stop> {
        let name = || self.variables[variable].name.clone();
        if let Some(value) = self.value_of(variable, index) {
            let is_same = self.lowering.trees.equal(value, target)?;
            return if is_same { Ok(()) } else { Err(Reason::Inconsistent(name()).into()) };
        }
        if let Some(sort) = self.subset(variable)
            && !self.sorts.has(&mut self.lowering.trees, sort, target)?
        {
            let sort = self.sorts.grammar.sorts[sort].name.clone();
            return Err(Reason::WrongSort { variable: name(), sort }.into());
        }
        let slot = self.slot(variable, index);
        if slot >= self.values.len() {
            self.values.resize(slot + self.variables.len(), None);
        }
        self.values[slot] = Some(target);
        Ok(())
    }

    pub fn subset(&self, variable: usize) -> Option<usize> {
        let flavour = Flavour::ALL.iter().position(|&flavour| flavour == self.flavour)?;
        self.variables[variable].subsets[flavour]
    }

    fn slot(&self, variable: usize, index: usize) -> usize {
        let row = if self.variables[variable].is_indexed { index } else { 0 };
        row * self.variables.len() + variable
    }

    fn value_of(&self, variable: usize, index: usize) -> Option<Id> {
        *self.values.get(self.slot(variable, index))?
    }

    /// What the phrase stands for, if all its metavariables are assigned.
    pub fn value(&mut self, at: At<'s>) -> Result<Option<Id>, Stop> {
        let forms = match at.form {
            &Form::Variable(variable) => return Ok(self.value_of(variable, at.index)),
            Form::Each(form) => {
                let Some(count) = self.count else { return Ok(None) };
                let items = (0..count).map(|index| self.value(At { form, index }));
                let items: Option<Vec<Id>> = items.collect::<Result<_, _>>()?;
                return Ok(items.map(|items| self.lowering.trees.list(&items)));
            }
            Form::Node(_, forms) | Form::Metafunction(_, forms) => forms,
        };
        let mut parts = Parts::new();
        for form in forms {
            let Some(part) = self.value(at.to(form))? else { return Ok(None) };
            parts.push(part);
        }
        Ok(match *at.form {
            Form::Metafunction(op, _) => {
                Some(self.lowering.compute(op, &parts, self.flavour.depth)?)
            }
            Form::Node(op, _) => Some(self.lowering.make(op, &parts)),
            Form::Variable(_) | Form::Each(_) => None,
        })
    }

    /// Works through the goals that wait, choosing a value only when none can be solved without.
    fn finish(&mut self) -> Result<(), Stop> {
        while !self.waiting.is_empty() {
            if !(self.pass(Self::solve, false)?
                || self.pass(Self::choose, true)?
                || self.pass(Self::solve_last, false)?)
            {
                self.part = self.waiting[0].part;
                return Err(Reason::Undetermined.into());
            }
        }
        Ok(())
    }

    /// Drops the goals that `attempt` solves, and says whether there was one.
    fn pass(
        &mut self,
        attempt: fn(&mut Self, Goal<'s>) -> Result<bool, Stop>,
        is_one_enough: bool,
    ) -> Result<bool, Stop> {
        let (mut next, mut kept) = (0, 0);
        while let Some(&goal) = self.waiting.get(next) {
            self.lowering.trees.count_step()?;
            self.part = goal.part;
            let has_solved_one = kept < next;
            let is_after_a_premise = goal.part == Part::Conclusion && kept > 0;
            if has_solved_one && (is_one_enough || is_after_a_premise) || !attempt(self, goal)? {
                self.waiting[kept] = goal;
                kept += 1;
            }
            next += 1;
        }
        self.waiting.truncate(kept);
        Ok(kept < next)
    }

    /// Says whether the goal is solved, or must wait.
    fn solve(&mut self, Goal { at, target, .. }: Goal<'s>) -> Result<bool, Stop> {
        let Some(target) = target else { return self.side_condition(at) };
        match (self.value(at)?, at.form) {
            (Some(value), _) if self.lowering.trees.equal(value, target)? => Ok(true),
            (Some(_), _) => Err(Reason::Miscomputed.into()),
            (None, Form::Node(_, forms)) => match self.value(at.to(&forms[0]))? {
                Some(binder) => self.fit_under(at, forms, Some(binder), target).map(|()| true),
                None => Ok(false),
            },
            (None, _) => Ok(false),
        }
    }

    /// Assigns what nothing else will: a binder keeps the name that the derivation gives it, a
    /// metafunction with an inverse is undone, and a variable that need only be fresh is made.
    fn choose(&mut self, Goal { at, target, .. }: Goal<'s>) -> Result<bool, Stop> {
        match (at.form, target) {
            (Form::Node(_, forms), Some(target)) => self.fit_under(at, forms, None, target)?,
            (Form::Metafunction(op, forms), Some(target)) if forms.len() == 2 => {
                let first = self.value(at.to(&forms[0]))?;
                let Some(parts) = self.lowering.invert(*op, first, target)? else {
                    return Ok(false);
                };
                self.fit_all(at, forms, &parts)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// The goals in which a metavariable that is still unassigned may be anything.
    fn solve_last(&mut self, Goal { at, .. }: Goal<'s>) -> Result<bool, Stop> {
        match at.form {
            Form::Node(Op::Fresh, forms) if self.value(at.to(&forms[0]))?.is_none() => {
                let fresh = self.lowering.trees.fresh(Level::Term);
                self.fit(at.to(&forms[0]), fresh).map(|()| true)
            }
            Form::Node(Op::Differ, _) => self.require(at),
            _ => Ok(false),
        }
    }

    /// Fits a binding form, after renaming what the target binds to `binder`.
    fn fit_under(
        &mut self,
        at: At<'s>,
        forms: &'s [Form],
        binder: Option<Id>,
        target: Id,
    ) -> Result<(), Stop> {
        let trees = &mut self.lowering.trees;
        let Node::Phrase(op, mut parts) = trees.node(target) else {
            return Err(Reason::Shape.into());
        };
        if let Some(binder) = binder
            && binder != parts[0]
        {
            let (old, body) = (parts[0], parts.len() - 1);
            let new = trees.occurrence(binder);
            (parts[0], parts[body]) = (binder, trees.substitute(vec![(old, new)], parts[body])?);
            let renamed = trees.make(op, &parts);
            if !trees.equal(renamed, target)? {
                return Err(Reason::Shape.into());
            }
        }
        self.fit_all(at, forms, &parts)
    }
}
