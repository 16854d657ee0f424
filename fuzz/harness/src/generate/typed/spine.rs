//! The arguments that take a head from its type to a goal: the Arg rules, run backwards.

use mplc_spec::flavour::Depth;
use mplc_syntax::surface::{Argument, Expr, Type, TypeKind};
use mplc_syntax::types::Specificity;

use crate::build::{self, node};
use crate::generate::Dialect;
use crate::generate::features::Feature;
use crate::generate::state::Generator;
use crate::generate::ty::{Matcher, Ty, Variable};
use crate::generate::types::Rank;
use crate::generate::write::Nameless;

/// A function type is some of these, and then a result.
enum Step {
    Quantifier(Specificity, Variable),
    Parameter(Ty),
}

impl Step {
    fn variable(&self) -> Option<Variable> {
        match self {
            Step::Quantifier(_, variable) => Some(*variable),
            Step::Parameter(_) => None,
        }
    }
}

/// An argument, before any term is built.
enum Planned {
    Term(Ty),
    Type(Type),
}

impl Generator {
    /// `function`, with at most `arity` term arguments, such that the type left instantiates to `rho`.
    pub(super) fn spine_to(
        &mut self,
        function: Expr,
        ty: &Ty,
        rho: &Ty,
        arity: usize,
        size: usize,
    ) -> Option<Expr> {
        let (steps, result) = self.telescope(ty);
        let parameters = (0..steps.len()).filter(|&at| matches!(steps[at], Step::Parameter(_)));
        let mut stops: Vec<usize> =
            parameters.chain([steps.len()]).take(arity.saturating_add(1)).collect();
        if size > 0 && self.choices.percent(75) {
            stops.reverse();
        }
        let takes_types = self.takes_types(&function);
        let plan = stops.into_iter().find_map(|stop| {
            let matcher = self.match_remainder(&steps, stop, &result, rho)?;
            self.plan(&steps[..stop], &matcher, takes_types)
        })?;
        let terms = plan.iter().filter(|it| matches!(it, Planned::Term(_))).count();
        let mut sizes = self.choices.divide(size.saturating_sub(1), terms).into_iter();
        let argument = |planned: Planned| match planned {
            Planned::Term(ty) => Argument::Term(self.check(&ty, sizes.next().unwrap_or(0))),
            Planned::Type(written) => build::type_argument(written),
        };
        let arguments: Vec<Argument> = plan.into_iter().map(argument).collect();
        Some(self.application(function, arguments))
    }

    fn telescope(&mut self, ty: &Ty) -> (Vec<Step>, Ty) {
        let (mut steps, mut rest) = (Vec::new(), ty.clone());
        loop {
            rest = match &rest {
                Ty::Forall(specificity, binder, body) => {
                    let variable = self.fresh();
                    steps.push(Step::Quantifier(*specificity, variable));
                    body.substitute(*binder, &Ty::Var(variable))
                }
                Ty::Arrow(from, to) => {
                    steps.push(Step::Parameter((**from).clone()));
                    (**to).clone()
                }
                _ => return (steps, rest),
            };
        }
    }

    /// Matches what is left after `stop` steps, once instantiated, with `rho`.
    fn match_remainder(
        &self,
        steps: &[Step],
        stop: usize,
        result: &Ty,
        rho: &Ty,
    ) -> Option<Matcher> {
        let is_deep = self.flavour.depth == Depth::Deep;
        let remainder = steps[stop..].iter().rfold(result.clone(), |rest, step| match step {
            Step::Quantifier(..) if is_deep => rest,
            Step::Quantifier(specificity, variable) => Ty::forall(*specificity, *variable, rest),
            Step::Parameter(from) => Ty::arrow(from.clone(), rest),
        });
        let instantiated = if is_deep { steps } else { &steps[..stop] };
        let mut matcher = Matcher::new(instantiated.iter().filter_map(Step::variable));
        // No type argument can reach the variables after the stop.
        let mut guessed = steps[stop..].iter().filter_map(Step::variable);
        (matcher.matches(&remainder, rho)
            && guessed.all(|variable| matcher.solution(variable).is_none_or(Ty::is_mono)))
        .then_some(matcher)
    }

    /// Fails if a polytype is needed where no type argument can be written.
    fn plan(
        &mut self,
        steps: &[Step],
        matcher: &Matcher,
        takes_types: bool,
    ) -> Option<Vec<Planned>> {
        let needs_polytype = |step: &Step| {
            step.variable()
                .and_then(|variable| matcher.solution(variable))
                .is_some_and(|it| !it.is_mono())
        };
        let mut chosen = Vec::new();
        let mut plan = Vec::new();
        // Once a specified variable is guessed, so are those up to the next term.
        let mut may_write = takes_types;
        for (index, step) in steps.iter().enumerate() {
            let (specificity, variable) = match step {
                Step::Quantifier(specificity, variable) => (*specificity, *variable),
                Step::Parameter(from) => {
                    let substitute =
                        |ty: Ty, (variable, to): &(Variable, Ty)| ty.substitute(*variable, to);
                    plan.push(Planned::Term(chosen.iter().fold(from.clone(), substitute)));
                    may_write = takes_types;
                    continue;
                }
            };
            let is_specified = specificity == Specificity::Specified;
            if needs_polytype(step) && (!is_specified || self.dialect.is_ghc()) {
                return None;
            }
            let mut run = steps[index..].iter().take_while(|later| later.variable().is_some());
            let is_written = is_specified
                && (run.any(needs_polytype)
                    || (may_write && self.chance(Feature::TypeArgument, 25)));
            may_write &= is_written || !is_specified;
            let ty = match matcher.solution(variable) {
                Some(solution) => solution.clone(),
                None if is_written && self.beyond_ghc(30) => self.signature_type(1),
                None => self.guess(),
            };
            if is_written {
                plan.push(Planned::Type(self.type_argument_for(&ty)));
            }
            chosen.push((variable, ty));
        }
        Some(plan)
    }

    /// What cannot be named is left for unification to find.
    pub(super) fn type_argument_for(&mut self, ty: &Ty) -> Type {
        if ty.is_mono() && self.choices.percent(15) && self.dialect != Dialect::Bare {
            return node(TypeKind::Wildcard);
        }
        self.write(ty, Nameless::Wildcard).expect("a wildcard fits anywhere")
    }

    /// A type argument of our own choosing.
    pub(super) fn free_type_argument(&mut self) -> (Type, Ty) {
        if self.choices.percent(35) {
            let ty = self.guess();
            return (self.type_argument_for(&ty), ty);
        }
        let rank = if self.dialect.is_ghc() { Rank::Mono } else { Rank::Poly };
        let size = self.choices.within(0..=2);
        let ty = self.writable_type(rank, size);
        (self.write_named(&ty), ty)
    }

    /// `wanted`, under an instantiation of `scheme` that makes `part` of its body equal to `target`.
    pub(super) fn solve_for(
        &mut self,
        scheme: &Ty,
        part: &Ty,
        target: &Ty,
        wanted: &Ty,
    ) -> Option<Ty> {
        let binders = || scheme.quantifiers().map(|(_, binder)| binder);
        let mut matcher = Matcher::new(binders());
        matcher.matches(part, target).then(|| {
            binders().fold(wanted.clone(), |ty, binder| {
                let solution = matcher.solution(binder).cloned().unwrap_or_else(|| self.guess());
                ty.substitute(binder, &solution)
            })
        })
    }
}
