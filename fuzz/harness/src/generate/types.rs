//! Random types: guesses, and types to be written.

use std::rc::Rc;

use mplc_syntax::types::Specificity;

use super::features::Feature;
use super::state::Generator;
use super::tape::Part;
use super::ty::{Ty, Variable};

/// Guesses are copied into other types, which would otherwise double at each step.
const LARGEST_GUESS: usize = 5;

#[derive(Clone, Copy, PartialEq)]
pub enum Rank {
    Mono,
    Poly,
}

#[derive(Clone, Copy)]
enum Form {
    Variable,
    Base,
    Data,
    Synonym,
    Arrow,
    Forall,
}

impl Generator {
    pub fn is_guessable(&self, ty: &Ty) -> bool {
        ty.is_mono() && !self.unguessable.iter().any(|&variable| ty.mentions(variable))
    }

    /// A monotype for the algorithm to find: often that of a term in scope, so that it has values.
    pub fn guess(&mut self) -> Ty {
        self.part(Part::Guess, Self::any_guess)
    }

    fn any_guess(&mut self) -> Ty {
        if self.choices.percent(45) {
            let types: Vec<&Ty> = self.scope.terms().map(|(_, ty)| ty).collect();
            if let Some(&ty) = self.choices.pick_recent(&types)
                && self.is_guessable(ty)
                && !ty.is_larger_than(LARGEST_GUESS)
            {
                return ty.clone();
            }
        }
        let mut variables = self.scope.variables().to_vec();
        variables.retain(|variable| !self.unguessable.contains(variable));
        let size = self.choices.one_of([0, 0, 0, 0, 0, 1, 1, 2]);
        self.type_over(&mut variables, Rank::Mono, size)
    }

    /// A type whose free variables all have names here.
    pub fn writable_type(&mut self, rank: Rank, size: usize) -> Ty {
        let mut variables = self.named_variables();
        self.sized(Part::Type, size, |this, size| this.type_over(&mut variables, rank, size))
    }

    /// A writable type for a signature or an annotation: most begin with a quantifier.
    pub fn signature_type(&mut self, size: usize) -> Ty {
        let mut variables = self.named_variables();
        self.sized(Part::Type, size, |this, size| {
            if this.choices.percent(60) {
                this.quantified(&mut variables, size, true)
            } else {
                this.type_over(&mut variables, Rank::Poly, size)
            }
        })
    }

    /// A monotype in `ty` that mentions only variables in scope.
    pub fn monotype_within(&mut self, ty: &Ty) -> Option<Ty> {
        let mut is_bound =
            |it: &Ty| matches!(it, Ty::Var(v) if !self.scope.variables().contains(v));
        let mut parts = Vec::new();
        ty.any(&mut |part| {
            parts.extend((part.is_mono() && !part.any(&mut is_bound)).then(|| part.clone()));
            false
        });
        self.choices.pick_recent(&parts).cloned()
    }

    fn named_variables(&self) -> Vec<Variable> {
        let has_name = |variable: &Variable| self.scope.name_of(&Ty::Var(*variable)).is_some();
        self.scope.variables().iter().copied().filter(has_name).collect()
    }

    pub fn type_over(&mut self, variables: &mut Vec<Variable>, rank: Rank, size: usize) -> Ty {
        let (leaf, inner) = if size == 0 { (1, 0) } else { (0, 1) };
        let form = self.choices.weighted(&[
            (leaf * 3 * variables.len().min(2), Form::Variable),
            (leaf * 2, Form::Base),
            (self.weight(Feature::Constructors, inner * 3), Form::Data),
            (inner * 2 * self.synonyms.len().min(1), Form::Synonym),
            (inner * 6, Form::Arrow),
            (
                self.weight(Feature::HigherRank, inner * 5 * usize::from(rank == Rank::Poly)),
                Form::Forall,
            ),
        ]);
        match form {
            Form::Variable => Ty::Var(*self.choices.pick_recent(variables).expect("it has weight")),
            Form::Base => self.base_type(),
            Form::Data => {
                let data = self.some_data_type();
                let rank = if self.beyond_ghc(35) { rank } else { Rank::Mono };
                let share = (size - 1).div_ceil(data.parameters.len().max(1));
                let arguments =
                    data.parameters.iter().map(|_| self.type_over(variables, rank, share));
                Ty::con(data.former, arguments)
            }
            Form::Synonym => {
                let synonym = Rc::clone(self.choices.pick(&self.synonyms).expect("it has weight"));
                if rank == Rank::Mono && !synonym.body.is_mono() {
                    return self.base_type();
                }
                synonym.parameters.iter().fold(synonym.body.clone(), |body, &parameter| {
                    body.substitute(parameter, &self.type_over(variables, Rank::Mono, 0))
                })
            }
            Form::Arrow => {
                let (left, right) = self.choices.split(size);
                let from = self.type_over(variables, rank, left);
                let mut to = self.type_over(variables, rank, right);
                for _ in 0..self.count(Feature::ManyArguments, [0]) {
                    to = Ty::arrow(self.type_over(variables, rank, 0), to);
                }
                Ty::arrow(from, to)
            }
            Form::Forall => self.quantified(variables, size, false),
        }
    }

    /// Most bound variables get an argument of their own, so that the type has values.
    fn quantified(&mut self, variables: &mut Vec<Variable>, size: usize, is_outer: bool) -> Ty {
        let outer = variables.len();
        for _ in 0..self.count(Feature::ManyQuantifiers, [1, 1, 1, 1, 1, 2, 2, 3]) {
            variables.push(self.fresh());
        }
        let rest = size.saturating_sub(variables.len() - outer);
        let mut ty = self.type_over(variables, Rank::Poly, rest);
        let mut binders = variables.split_off(outer);
        self.choices.shuffle(&mut binders);
        // Polymorphic data, which a pattern must instantiate.
        let is_data = self.chance(Feature::Constructors, 8);
        if is_data {
            let data = self.some_data_type();
            let mut arguments = binders.iter().copied().map(Ty::Var).cycle();
            ty = Ty::con(data.former, data.parameters.iter().filter_map(|_| arguments.next()));
        }
        for &binder in &binders {
            if !is_data
                && self.choices.percent(if *ty.result() == Ty::Var(binder) { 94 } else { 55 })
            {
                ty = Ty::arrow(Ty::Var(binder), ty);
            }
        }
        self.choices.shuffle(&mut binders);
        // GHC gives specificity a meaning only in the outermost quantifier.
        let inferred =
            if is_outer || !self.dialect.is_ghc() { self.weight(Feature::Braces, 20) } else { 0 };
        binders.into_iter().fold(ty, |body, binder| {
            let specificity = self
                .choices
                .weighted(&[(inferred, Specificity::Inferred), (80, Specificity::Specified)]);
            Ty::forall(specificity, binder, body)
        })
    }
}
