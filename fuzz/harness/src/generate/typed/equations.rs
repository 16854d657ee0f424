//! The equations of one binding: Decl-Ann and the Decl-NoAnn rules.

use mplc_spec::flavour::Depth;
use mplc_syntax::Name;
use mplc_syntax::surface::{Decl, Pattern, PatternKind};
use mplc_syntax::types::Specificity;

use super::Goal;
use super::patterns::{Binders, Descent};
use crate::build::{self, node};
use crate::generate::features::Feature;
use crate::generate::scope::TYPE_BINDERS;
use crate::generate::state::Generator;
use crate::generate::ty::{Ty, Variable};

/// ψ.
pub enum Descriptor {
    Term(Ty),
    Type(Variable),
}

/// What all the equations of a binding with a signature have in common.
#[derive(Clone, Copy)]
struct Shape {
    terms: usize,
    /// How many type patterns follow the last term pattern, at most.
    trailing_types: usize,
}

impl Generator {
    /// One entry for each equation of a binding that is not recursive.
    fn plain_equations(&mut self, has_patterns: bool) -> Vec<Option<Descent>> {
        let is_several = if has_patterns { self.choices.percent(35) } else { self.beyond_ghc(8) };
        vec![
            None;
            if is_several { self.count(Feature::ManyBranches, [2, 2, 2, 3, 3, 4]) } else { 1 }
        ]
    }

    /// `scoped` are the names of the signature's written outer `forall`.
    pub(super) fn checked_equations(
        &mut self,
        name: Name,
        (ty, scoped): (&Ty, &[Name]),
        descents: Option<Vec<Option<Descent>>>,
        size: usize,
    ) -> Vec<Decl> {
        let fewest = usize::from(descents.is_some());
        let terms = self.choices.within(fewest..=ty.arity() + 1).min(ty.arity());
        let trailing_types =
            if self.chance(Feature::TypeBinder, 25) { self.type_patterns() } else { 0 };
        let descents = descents.unwrap_or_else(|| self.plain_equations(terms > 0));
        let count = descents.len();
        let equation = |this: &mut Self, index: usize, descent: Option<Descent>, size| {
            let mut binders = Binders { descent, ..this.branch_binders(index + 1 == count) };
            let (patterns, rest) =
                this.checked_patterns(ty, scoped, Shape { terms, trailing_types }, &mut binders);
            build::equation(name, patterns, this.rhs(&mut Goal::Check(rest), size))
        };
        let numbered = descents.into_iter().enumerate();
        numbered
            .map(|(index, descent)| {
                self.branch(size / count, |this, size| equation(this, index, descent, size))
            })
            .collect()
    }

    /// How many stand together, if the type has so many binders.
    fn type_patterns(&mut self) -> usize {
        self.choices.one_of([1, 2, 3, usize::MAX])
    }

    fn checked_patterns(
        &mut self,
        ty: &Ty,
        scoped: &[Name],
        shape: Shape,
        binders: &mut Binders,
    ) -> (Vec<Pattern>, Ty) {
        let mut patterns = Vec::new();
        let (mut rest, mut opened) = self.enter_signature(ty, scoped);
        for terms_left in (0..=shape.terms).rev() {
            let wanted = match terms_left {
                0 => shape.trailing_types,
                _ if self.chance(Feature::TypeBinder, 30) => self.type_patterns(),
                _ => 0,
            };
            // Another name for each scoped variable.
            for variable in opened.drain(..).take(wanted) {
                patterns.push(self.type_binder(variable, binders));
            }
            for _ in 0..wanted.min(rest.specified_binders()) {
                let variable = self.open_to_specified(&mut rest);
                patterns.push(self.type_binder(variable, binders));
            }
            if terms_left > 0 {
                let Ty::Arrow(from, to) = self.skolemise(&rest, Depth::Shallow) else {
                    unreachable!("the shape fits the type")
                };
                patterns.push(self.pattern(&from, binders));
                rest = (*to).clone();
            }
        }
        (patterns, rest)
    }

    /// Skolemises up to and including the first specified binder, and gives its skolem.
    pub(super) fn open_to_specified(&mut self, ty: &mut Ty) -> Variable {
        loop {
            let Ty::Forall(specificity, binder, body) = ty.clone() else {
                unreachable!("it has a specified binder")
            };
            let skolem = self.skolem();
            *ty = body.substitute(binder, &Ty::Var(skolem));
            if specificity == Specificity::Specified {
                return skolem;
            }
        }
    }

    /// The equations of a binding without a signature, and its generalised type.
    pub(super) fn inferred_binding(&mut self, name: Name, size: usize) -> (Vec<Decl>, Ty) {
        let own = self.own_variables();
        let arity = self.count(Feature::ManyArguments, [0, 0, 0, 0, 1, 1, 1, 2, 2, 3, 4]);
        let descriptors: Vec<Descriptor> =
            self.scoped(|this| (0..arity).map(|_| this.detail(Self::descriptor)).collect());
        let descents = self.plain_equations(arity > 0);
        let mut goal = Goal::Any;
        let equations = self.inferred_equations(name, &descriptors, descents, &mut goal, size);
        let ty = descriptors.into_iter().rfold(goal.into_type(), |rest, it| match it {
            Descriptor::Term(from) => Ty::arrow(from, rest),
            Descriptor::Type(variable) => Ty::forall(Specificity::Specified, variable, rest),
        });
        (equations, ty.generalise(&own))
    }

    fn descriptor(&mut self) -> Descriptor {
        if self.chance(Feature::TypeBinder, 20) && !self.dialect.is_ghc() {
            let variable = self.fresh();
            self.bind_descriptor(variable);
            Descriptor::Type(variable)
        } else {
            Descriptor::Term(self.parameter_type())
        }
    }

    /// The name hides no other, so that every later descriptor can be written.
    fn bind_descriptor(&mut self, variable: Variable) -> Pattern {
        let name = self.unused_type_name(&TYPE_BINDERS);
        self.scope.add_variable(variable);
        self.scope.name_type(name, Ty::Var(variable));
        self.unguessable.push(variable);
        node(PatternKind::TypeBinder(Some(name)))
    }

    pub(super) fn inferred_equations(
        &mut self,
        name: Name,
        descriptors: &[Descriptor],
        descents: Vec<Option<Descent>>,
        goal: &mut Goal,
        size: usize,
    ) -> Vec<Decl> {
        let count = descents.len();
        if count > 1 {
            goal.share_between_branches();
        }
        let mut equation = |this: &mut Self, index: usize, descent: Option<Descent>, size| {
            let mut binders = Binders { descent, ..this.branch_binders(index + 1 == count) };
            let pattern = |descriptor: &Descriptor| match descriptor {
                Descriptor::Type(variable) => this.bind_descriptor(*variable),
                Descriptor::Term(ty) => {
                    this.synthesised_pattern(ty, &mut binders).expect("it can be written")
                }
            };
            let patterns: Vec<Pattern> = descriptors.iter().map(pattern).collect();
            build::equation(name, patterns, this.rhs(goal, size))
        };
        let numbered = descents.into_iter().enumerate();
        numbered
            .map(|(index, descent)| {
                self.branch(size / count, |this, size| equation(this, index, descent, size))
            })
            .collect()
    }
}
