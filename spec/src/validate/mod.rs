//! Checks derivations against the rules as the Ott files state them.
//!
//! No rule is written here. This module knows how a derivation is spelt in the files' grammar
//! (`lower`), what the metafunctions and side conditions mean, and how to match (`instance`). It
//! infers nothing, and shares no substitution or equality with an engine.

mod auxiliary;
mod binding;
mod condition;
mod constant;
mod instance;
mod lookup;
mod lower;
mod metafunction;
mod refusal;
mod roots;
mod sort;
mod tree;

pub use auxiliary::Auxiliary;
pub use refusal::{Failure, Part, Reason, Refusal};

use mplc_syntax::data::DataTypes;
use mplc_syntax::{Limit, Limits, Matching, Span, scoped, system_f};

use crate::derivation::{Derivation, Derivations, Judgement, Trace};
use crate::engine::Elaboration;
use crate::ott::{RuleText, Spec};
use crate::{Flavour, Rule};
use instance::Instance;
use lower::{Fact, Lowering};
use refusal::Stop;
use roots::Roots;
use sort::Sorts;

/// Callers run it inside [`Limits::with_stack`]. Each call may build `limits.type_size` phrases, and
/// do work in proportion.
#[derive(Clone, Copy)]
pub struct Validator<'s> {
    pub spec: &'s Spec,
    pub flavour: Flavour,
    pub limits: &'s Limits,
}

impl<'s> Validator<'s> {
    /// Checks that every binding which `elaboration` accepts has a derivation that gives it that
    /// type and that term. Failed derivations prove nothing, and are passed over.
    pub fn typing<'d>(
        self,
        program: &'d scoped::Program,
        elaboration: &'d Elaboration,
        derivations: &'d Derivations<'d>,
    ) -> Result<(), Failure> {
        let mut walk = self.walk(&program.data);
        walk.instance.lowering.solution = Some(&derivations.solution);
        let mut roots = Roots::of_source(program, elaboration);
        for root in derivations.roots.iter().filter(|root| root.error.is_none()) {
            let fact = walk.tree(&root.derivation, None, 0)?;
            let checked = roots.check_source(&mut walk.instance.lowering, &fact);
            checked.map_err(|stop| walk.failure(root.derivation.rule, stop, None))?;
        }
        roots.check_complete()
    }

    /// Checks that there is a derivation of its stated type for each binding, in order.
    pub fn core<'d>(
        self,
        program: &'d system_f::Program,
        derivations: &'d [Derivation<'d>],
    ) -> Result<(), Failure> {
        let mut walk = self.walk(&program.data);
        walk.instance.lowering.ignores_braces = true;
        let mut roots = Roots::default();
        let mut derivations = derivations.iter();
        for declaration in &program.declarations {
            if let system_f::Decl::LetRec(bindings) = declaration {
                roots.assume(bindings);
            }
            for binding in declaration.bindings() {
                let root = derivations.next().ok_or(Failure::Underived(binding.var))?;
                let fact = walk.tree(root, None, 0)?;
                let checked = roots.check_core(&mut walk.instance.lowering, &fact, binding);
                checked.map_err(|stop| walk.failure(root.rule, stop, None))?;
            }
            roots.assume(declaration.bindings());
        }
        Ok(())
    }

    /// Checks each step of an evaluation.
    pub fn evaluation<'d>(self, data: &'d DataTypes, trace: &'d Trace) -> Result<(), Failure> {
        let mut walk = self.walk(data);
        walk.instance.lowering.ignores_braces = true;
        walk.matching = trace.matching;
        walk.instance.lowering.definitions = &trace.definitions;
        trace.steps.iter().try_for_each(|step| walk.tree(step, None, 0).map(drop))
    }

    /// Checks one use of a rule that occurs in no derivation.
    pub fn auxiliary<'d>(
        self,
        data: &'d DataTypes,
        rule: Rule,
        conclusion: &'d Auxiliary<'d>,
        premises: &'d [Auxiliary<'d>],
    ) -> Result<(), Failure> {
        let mut walk = self.walk(data);
        let checked = (premises.iter().chain([conclusion]))
            .map(|judgement| walk.instance.lowering.auxiliary(judgement))
            .collect::<Result<Vec<_>, _>>()
            .and_then(|facts| walk.node(rule, &facts[premises.len()], &facts[..premises.len()]));
        checked.map_err(|stop| walk.failure(rule, stop, None))
    }

    fn walk<'d>(self, data: &'d DataTypes) -> Walk<'s, 'd> {
        let lowering = Lowering::new(data, self.limits);
        let instance = Instance::new(lowering, Sorts::new(&self.spec.grammar), self.flavour);
        Walk { validator: self, matching: Matching::default(), instance }
    }
}

/// The state of one call of the validator.
struct Walk<'s, 'd> {
    validator: Validator<'s>,
    matching: Matching,
    instance: Instance<'s, 'd>,
}

impl<'s, 'd> Walk<'s, 'd> {
    /// Checks a tree from its leaves down, and gives its conclusion.
    fn tree(
        &mut self,
        derivation: &'d Derivation<'d>,
        around: Option<Span>,
        depth: usize,
    ) -> Result<Fact, Failure> {
        if depth > self.validator.limits.nesting {
            return Err(Limit::Nesting.into());
        }
        let span = match derivation.conclusion {
            Judgement::Infer { expr, .. } | Judgement::Check { expr, .. } => Some(expr.span),
            _ => around,
        };
        let children: Vec<_> = (derivation.premises.iter())
            .map(|premise| self.tree(premise, span, depth + 1))
            .collect::<Result<_, _>>()?;
        (self.instance.lowering.judgement(&derivation.conclusion))
            .and_then(|fact| self.node(derivation.rule, &fact, &children).map(|()| fact))
            .map_err(|stop| self.failure(derivation.rule, stop, span))
    }

    fn node(&mut self, rule: Rule, conclusion: &Fact, children: &[Fact]) -> Result<(), Stop> {
        let spec = self.validator.spec;
        if !rule.belongs_to(self.matching) {
            return Err(Reason::OtherOrder.into());
        }
        while let Some(guess) = self.instance.lowering.guesses.pop() {
            let monotype = spec.grammar.sort_of("tau").ok_or(Reason::Undefined)?;
            if !self.instance.sorts.has(&mut self.instance.lowering.trees, monotype, guess)? {
                return Err(Reason::PolytypeGuess.into());
            }
        }
        let schema = spec.schema(rule).map_err(Reason::from)?;
        self.instance.check(schema, conclusion, children)?;
        self.instance.part = Part::Conclusion;
        Ok(())
    }

    fn failure(&self, rule: Rule, stop: Stop, span: Option<Span>) -> Failure {
        let reason = match stop {
            Stop::Refused(reason) => *reason,
            Stop::Limit(limit) => return Failure::Limit(limit),
        };
        let part = self.instance.part;
        let line = |text: &RuleText| match part {
            Part::Premise(number) => text.premises[number - 1].clone(),
            Part::Conclusion => text.conclusion.clone(),
        };
        let line = self.validator.spec.rule(rule).map(line).unwrap_or_default();
        Failure::Refused(Box::new(Refusal { rule, part, line, reason, span }))
    }
}
