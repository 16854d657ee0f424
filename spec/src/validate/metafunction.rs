//! The productions flagged `M`: what they compute, and for a few how to take a result apart.

use std::iter::zip;

use mplc_syntax::Type;
use mplc_syntax::primitive::Primitive;

use super::lower::{Lowering, phrase};
use super::tree::{Id, Level, Node};
use super::{Reason, Stop};
use crate::flavour::Depth;
use crate::ott::Op;

impl Lowering<'_> {
    pub fn compute(&mut self, op: Op, parts: &[Id], depth: Depth) -> Result<Id, Stop> {
        Ok(match (op, parts) {
            (Op::FlavourDepth, []) => self.depth(depth),
            (Op::Foralls, &[variables, body]) => self.wrap(Op::Forall, variables, body)?,
            (Op::InfForalls, &[variables, body]) => self.wrap(Op::InfForall, variables, body)?,
            (Op::Arrows, &[types, result]) => self.wrap(Op::Arrow, types, result)?,
            (Op::TyAbses, &[variables, body]) => self.wrap(Op::TyAbs, variables, body)?,
            (Op::Append, &[front, back]) => self.wrap(Op::Cons, front, back)?,
            (Op::Apps, &[function, terms]) => self.apply(Op::App, function, terms)?,
            (Op::TyApps, &[function, types]) => self.apply(Op::TyApp, function, types)?,
            (Op::ExtendAll, &[context, entries]) => self.apply(Op::Extend, context, entries)?,
            (Op::ExtendTypes, &[context, variables]) => {
                let entries = self.tag(Op::TypeEntry, variables)?;
                self.apply(Op::Extend, context, entries)?
            }
            (Op::TypeVars, &[variables]) => self.tag(Op::TypeVar, variables)?,
            (Op::TermDescriptors, &[types]) => self.tag(Op::TermDescriptor, types)?,
            (Op::AssumeAll, &[variables, ty]) => {
                self.map(variables, |this, x| Ok(phrase!(this, TermEntry, x, ty)))?
            }
            (Op::Domain, &[entries]) => self.map(entries, |this, entry| {
                Ok(this.trees.parts::<2>(Op::TermEntry, entry).ok_or(Reason::Undefined)?[0])
            })?,
            (Op::Concat, &[lists]) => {
                let mut all = Vec::new();
                for list in self.trees.items(lists)? {
                    all.extend(self.trees.items(list)?);
                }
                self.trees.list(&all)
            }
            (Op::Without, &[variables, unwanted]) => {
                let (mut kept, unwanted) =
                    (self.trees.items(variables)?, self.trees.items(unwanted)?);
                kept.retain(|variable| !unwanted.contains(variable));
                self.trees.list(&kept)
            }
            (Op::Literals, &[terms]) => {
                let terms = self.trees.items(terms)?;
                let is_literal = |term: &&Id| self.trees.parts::<1>(Op::Literal, **term).is_some();
                let count = terms.iter().take_while(is_literal).count();
                self.trees.list(&terms[..count])
            }
            (Op::Substitute, &[new, old, body]) => self.trees.substitute(vec![(old, new)], body)?,
            (Op::SubstituteAll, &[news, olds, body]) => {
                let (olds, news) = (self.trees.items(olds)?, self.trees.items(news)?);
                if olds.len() != news.len() {
                    return Err(Reason::Undefined.into());
                }
                self.trees.substitute(olds.into_iter().zip(news).collect(), body)?
            }
            (Op::SubstituteUnit, &[variables, body]) => {
                let unit = self.temporary(&Type::unit())?;
                let variables = self.trees.items(variables)?;
                self.trees.substitute(variables.into_iter().map(|a| (a, unit)).collect(), body)?
            }
            (Op::Instance, &[ty, arguments]) => self.instance(ty, arguments)?,
            (Op::Generalisable, &[ty, context]) => {
                let unbound = self.unbound(ty, context)?;
                self.trees.list(&unbound)
            }
            (Op::Signatures, &[declarations]) => self.signatures(declarations)?,
            (Op::Spine, &[function, arguments]) => self.spine(function, arguments)?,
            (Op::Fill, &[wrapper, term]) => self.fill(wrapper, term)?,
            (Op::TypeArguments, &[wrapper]) => self.type_arguments(wrapper)?,
            (Op::Bind, &[_, _, rest]) if self.trees.parts::<0>(Op::Fail, rest).is_some() => rest,
            (Op::Bind, &[term, x, rest]) => {
                phrase!(self, Cons, phrase!(self, Bound, x, term), rest)
            }
            (Op::Select, &[outcomes, case]) => self.select(outcomes, case)?,
            (Op::Under, &[outcome, term]) => {
                let pairs = self.bound(outcome)?.ok_or(Reason::Undefined)?;
                self.trees.substitute(pairs, term)?
            }
            (Op::DropColumn, &[terms, case]) => self.drop_column(terms, case)?,
            (Op::TypeOf, &[constant]) => self.type_of(constant)?,
            (Op::Unpack, &[string]) => self.unpack(string)?,
            (Op::Compute, &[operation, operands]) => self.operate(operation, operands)?,
            _ => return Err(Reason::Undefined.into()),
        })
    }

    /// The two parts that `op` would make `result` from, if it has an inverse. `first` is the first
    /// of them, if that is known. An application is taken apart as far as it goes.
    pub fn invert(
        &mut self,
        op: Op,
        first: Option<Id>,
        result: Id,
    ) -> Result<Option<[Id; 2]>, Stop> {
        let step = match (op, first) {
            (Op::Append, Some(front)) => {
                let count = self.trees.items(front)?.len();
                let items = self.trees.items(result)?;
                let (front, back) = items.split_at_checked(count).ok_or(Reason::Shape)?;
                return Ok(Some([self.trees.list(front), self.trees.list(back)]));
            }
            (Op::ExtendTypes, Some(_)) => Op::Extend,
            (Op::Apps, _) => Op::App,
            (Op::TyApps, _) => Op::TyApp,
            _ => return Ok(None),
        };
        let (mut rest, mut items) = (result, Vec::new());
        while Some(rest) != first
            && let Some([before, item]) = self.trees.parts(step, rest)
        {
            self.trees.count_step()?;
            match (step, self.trees.parts(Op::TypeEntry, item)) {
                (Op::Extend, Some([a])) => items.push(a),
                (Op::Extend, None) => break,
                _ => items.push(item),
            }
            rest = before;
        }
        items.reverse();
        Ok(Some([rest, self.trees.list(&items)]))
    }

    fn wrap(&mut self, op: Op, list: Id, last: Id) -> Result<Id, Stop> {
        let items = self.trees.items(list)?;
        Ok(self.trees.wrap(op, &items, last))
    }

    fn apply(&mut self, op: Op, first: Id, list: Id) -> Result<Id, Stop> {
        let items = self.trees.items(list)?;
        Ok(self.trees.apply(op, first, &items))
    }

    fn map(
        &mut self,
        list: Id,
        change: impl FnMut(&mut Self, Id) -> Result<Id, Stop>,
    ) -> Result<Id, Stop> {
        let items = self.trees.items(list)?;
        self.each(items, change)
    }

    fn tag(&mut self, op: Op, list: Id) -> Result<Id, Stop> {
        self.map(list, |this, item| Ok(this.make(op, &[item])))
    }

    fn instance(&mut self, mut ty: Id, arguments: Id) -> Result<Id, Stop> {
        for argument in self.trees.items(arguments)? {
            let Node::Phrase(Op::Forall | Op::InfForall, parts) = self.trees.node(ty) else {
                return Err(Reason::Undefined.into());
            };
            ty = self.trees.substitute(vec![(parts[0], argument)], parts[1])?;
        }
        Ok(ty)
    }

    fn signatures(&mut self, declarations: Id) -> Result<Id, Stop> {
        let mut entries = Vec::new();
        for declaration in self.trees.items(declarations)? {
            if let Node::Phrase(Op::Signed | Op::Scoped, parts) = self.trees.node(declaration) {
                entries.push(self.make(Op::TermEntry, &parts[..2]));
            }
        }
        Ok(self.trees.list(&entries))
    }

    fn spine(&mut self, mut function: Id, arguments: Id) -> Result<Id, Stop> {
        for argument in self.trees.items(arguments)? {
            function = match self.trees.node(argument) {
                Node::Phrase(Op::TermArg, term) => phrase!(self, App, function, term[0]),
                Node::Phrase(Op::TypeArg, ty) => phrase!(self, TyApp, function, ty[0]),
                _ => return Err(Reason::Undefined.into()),
            };
        }
        Ok(function)
    }

    fn fill(&mut self, wrapper: Id, term: Id) -> Result<Id, Stop> {
        self.trees.count_step()?;
        Ok(match self.trees.node(wrapper) {
            Node::Phrase(Op::Hole, _) => term,
            Node::Phrase(Op::TyAppWrapper, parts) => {
                let applied = phrase!(self, TyApp, term, parts[1]);
                self.fill(parts[0], applied)?
            }
            Node::Phrase(Op::TyAbsWrapper, parts) => {
                phrase!(self, TyAbs, parts[0], self.fill(parts[1], term)?)
            }
            Node::Phrase(Op::EtaWrapper, parts) => {
                let x = self.trees.fresh(Level::Term);
                let applied = phrase!(self, App, term, self.trees.occurrence(x));
                phrase!(self, Abs, x, parts[0], self.fill(parts[1], applied)?)
            }
            _ => return Err(Reason::Undefined.into()),
        })
    }

    fn type_arguments(&mut self, mut wrapper: Id) -> Result<Id, Stop> {
        let mut types = Vec::new();
        while let Some([rest, ty]) = self.trees.parts(Op::TyAppWrapper, wrapper) {
            types.push(ty);
            wrapper = rest;
        }
        self.trees.parts::<0>(Op::Hole, wrapper).ok_or(Reason::Undefined)?;
        Ok(self.trees.list(&types))
    }

    /// The variables of θ with their terms, unless it is a failure.
    fn bound(&mut self, outcome: Id) -> Result<Option<Vec<(Id, Id)>>, Stop> {
        if self.trees.parts::<0>(Op::Fail, outcome).is_some() {
            return Ok(None);
        }
        let pairs = self.trees.items(outcome)?.into_iter();
        Ok(Some(pairs.filter_map(|it| self.trees.parts(Op::Bound, it)).map(Into::into).collect()))
    }

    /// What follows one term descriptor for each of the terms, of which there must be some.
    pub fn remaining(&mut self, descriptors: Id, terms: Id) -> Result<Option<Id>, Stop> {
        let (descriptors, count) = (self.trees.items(descriptors)?, self.trees.items(terms)?.len());
        let Some((given, rest)) = descriptors.split_at_checked(count) else { return Ok(None) };
        let is_term = |psi: &Id| self.trees.parts::<1>(Op::TermDescriptor, *psi).is_some();
        Ok((count > 0 && given.iter().all(is_term)).then(|| self.trees.list(rest)))
    }

    /// The `case` without the column that follows one for each of the terms.
    fn drop_column(&mut self, terms: Id, case: Id) -> Result<Id, Stop> {
        let column = self.trees.items(terms)?.len();
        let shorten = |this: &mut Self, row: Id| -> Result<Id, Stop> {
            let items = this.trees.items(row)?;
            let after = items.get(column + 1..).ok_or(Reason::Undefined)?;
            Ok(this.trees.list(&[&items[..column], after].concat()))
        };
        let [descriptors, branches] = self.trees.parts(Op::Case, case).ok_or(Reason::Undefined)?;
        let branches = self.map(branches, |this, branch| {
            let [patterns, k, t] = this.trees.parts(Op::Branch, branch).ok_or(Reason::Undefined)?;
            Ok(phrase!(this, Branch, shorten(this, patterns)?, k, t))
        })?;
        Ok(phrase!(self, Case, shorten(self, descriptors)?, branches))
    }

    /// The `case` without the branches whose outcome is failure, and with each other branch under
    /// its substitution; or a match failure if no branch is left.
    fn select(&mut self, outcomes: Id, case: Id) -> Result<Id, Stop> {
        let [descriptors, branches] = self.trees.parts(Op::Case, case).ok_or(Reason::Undefined)?;
        // The type descriptors must not capture a variable of the argument.
        let mut renaming = Vec::new();
        let descriptors = self.map(descriptors, |this, descriptor| {
            if let Some([a]) = this.trees.parts(Op::TypeDescriptor, descriptor) {
                let fresh = this.trees.fresh(Level::Type);
                renaming.push((a, this.trees.occurrence(fresh)));
            }
            Ok(this.trees.substitute(renaming.clone(), descriptor)?)
        })?;
        let mut kept = Vec::new();
        for (outcome, branch) in zip(self.trees.items(outcomes)?, self.trees.items(branches)?) {
            if let Some(bound) = self.bound(outcome)? {
                let pairs = renaming.iter().copied().chain(bound).collect();
                kept.push(self.trees.substitute(pairs, branch)?);
            }
        }
        Ok(if kept.is_empty() {
            self.primitive(Primitive::NoMatch)
        } else {
            phrase!(self, Case, descriptors, self.trees.list(&kept))
        })
    }
}
