//! The premises that range over all the equations of a binding, or all the alternatives of a `case`.
//!
//! Each is done for every equation, top to bottom, before the next premise is begun.

use std::iter::zip;
use std::mem::discriminant;

use mplc_spec::derivation::{Entry, Pending};
use mplc_spec::error::{TypeErrorDetail, TypeErrorKind};
use mplc_syntax::Type;
use mplc_syntax::scoped::Equation;
use mplc_syntax::system_f::{Branch, Case, Descriptor, Pattern, Term};

use super::Typer;
use super::context::Context;
use super::failure::Judged;
use super::patterns::{Column, Patterns};
use super::wrapper::fill;

/// An equation whose patterns are typed.
pub(super) struct Clause<'p> {
    equation: &'p Equation,
    /// `Γ, Δᵢ`.
    gamma: Context,
    patterns: Vec<Pattern>,
    descriptors: Vec<Descriptor>,
}

/// A clause whose body has been synthesised: `ηᵢ ⇝ tᵢ`.
pub(super) struct Synthesised<'p> {
    clause: Clause<'p>,
    eta: Type,
    t: Term,
    /// The place of the fall-through variable in Γ. Its type is the common result.
    fallthrough: Pending,
}

impl<'p> Typer<'p> {
    /// Each `Γ ⊢ᴾ π̄ᵢ ⇒ ψ̄; Δᵢ`.
    pub(super) fn infer_each_patterns(
        &self,
        gamma: &Context,
        equations: &'p [Equation],
    ) -> Judged<Vec<Clause<'p>>> {
        let mut clauses = Vec::new();
        for equation in equations {
            let patterns =
                self.infer_patterns(gamma, &equation.patterns, column_below(clauses.first()))?;
            let clause = Clause::new(equation, patterns);
            if let Some(first) = clauses.first() {
                self.same_shape(&clause, first)?;
                self.same_descriptors(&clause, first)?;
            }
            clauses.push(clause);
        }
        Ok(clauses)
    }

    /// Each `Γ ⊢ᴾ π̄ᵢ ⇐ σ ⇒ σᵢ′; Δᵢ`, with its σᵢ′.
    pub(super) fn check_each_patterns(
        &self,
        gamma: &Context,
        equations: &'p [Equation],
        sigma: &Type,
    ) -> Judged<Vec<(Clause<'p>, Type)>> {
        let mut clauses = Vec::new();
        for equation in equations {
            let first = clauses.first().map(|(clause, _)| clause);
            let (residual, patterns) =
                self.check_patterns(gamma, &equation.patterns, sigma, column_below(first))?;
            let clause = Clause::new(equation, patterns);
            if let Some(first) = first {
                self.same_shape(&clause, first)?;
            }
            clauses.push((clause, residual));
        }
        Ok(clauses)
    }

    /// Each `Γ, Δᵢ ⊢ eᵢ ⇒ ηᵢ ⇝ tᵢ`.
    pub(super) fn infer_each_body(&self, clauses: Vec<Clause<'p>>) -> Judged<Vec<Synthesised<'p>>> {
        let infer_body = |clause: Clause<'p>| {
            let (gamma, fallthrough) = clause.gamma.with_pending();
            let (eta, t) = self.infer(&gamma, &clause.equation.body)?;
            Ok(Synthesised { clause: Clause { gamma, ..clause }, eta, t, fallthrough })
        };
        clauses.into_iter().map(infer_body).collect()
    }

    /// Each `Γ, Δᵢ ⊢ eᵢ ⇐ σᵢ′ ⇝ tᵢ`. Gives `case π̄Fᵢ : ψ̄F → tᵢ`.
    pub(super) fn check_each_body(
        &self,
        clauses: impl IntoIterator<Item = (Clause<'p>, Type)>,
    ) -> Judged<Case> {
        let mut case = no_branches();
        for (clause, sigma) in clauses {
            let gamma = match clause.equation.fallthrough {
                Some(k) => clause.gamma.with_term(k, &sigma),
                None => clause.gamma.clone(),
            };
            let t = self.check(&gamma, &clause.equation.body, &sigma)?;
            clause.add_to(&mut case, &sigma, t);
        }
        Ok(case)
    }

    /// Each `Γ, Δᵢ ⊢ ηᵢ ⟶inst δ ρ ⇝ ṫᵢ`, if lazy. Gives ρ and `case π̄Fᵢ : ψ̄F → ṫᵢ[tᵢ]`.
    pub(super) fn instantiate_each(&self, bodies: Vec<Synthesised<'p>>) -> Judged<(Type, Case)> {
        let mut common = None;
        let mut case = no_branches();
        for Synthesised { clause, eta, t, fallthrough } in bodies {
            let (found, wrapper) = self.instantiate_if_lazy(&clause.gamma, eta)?;
            if let Some(rho) = &common {
                self.unify(&found, rho, clause.equation.body.span)?;
            }
            let rho = common.get_or_insert(found);
            fallthrough.fill(clause.equation.fallthrough.map(|k| Entry::Term(k, rho.clone())));
            clause.add_to(&mut case, rho, fill(&wrapper, t));
        }
        Ok((common.expect("there is at least one equation"), case))
    }

    /// The same sequence of term and type descriptors.
    fn same_shape(&self, later: &Clause<'_>, first: &Clause<'_>) -> Judged<()> {
        if later.descriptors.iter().map(discriminant).eq(first.descriptors.iter().map(discriminant))
        {
            return Ok(());
        }
        let detail = TypeErrorDetail::Equation { first: first.equation.span };
        self.reject(TypeErrorKind::EquationShape, later.equation.span, detail)
    }

    /// Synthesis gives one descriptor for each pattern.
    fn same_descriptors(&self, later: &Clause<'_>, first: &Clause<'_>) -> Judged<()> {
        let pairs = zip(&later.descriptors, &first.descriptors);
        for (pattern, pair) in zip(&later.equation.patterns, pairs) {
            if let (Descriptor::Term(found), Descriptor::Term(expected)) = pair {
                self.unify(found, expected, pattern.span)?;
            }
        }
        Ok(())
    }
}

impl<'p> Clause<'p> {
    pub(super) fn new(equation: &'p Equation, patterns: Patterns) -> Self {
        let Patterns { gamma, core, descriptors } = patterns;
        Clause { equation, gamma, patterns: core.into(), descriptors: descriptors.into() }
    }

    /// Adds the branch `π̄F → t`, where `t` has type σ.
    fn add_to(self, case: &mut Case, sigma: &Type, t: Term) {
        if case.branches.is_empty() {
            case.descriptors = self.descriptors;
        }
        let fallthrough = self.equation.fallthrough.map(|k| (k, sigma.clone()));
        case.branches.push(Branch { patterns: self.patterns, fallthrough, body: t });
    }
}

impl Synthesised<'_> {
    /// η and `case π̄F : ψ̄F → t`, when there is no other equation.
    pub(super) fn alone(self) -> (Type, Case) {
        let mut case = no_branches();
        self.clause.add_to(&mut case, &self.eta, self.t);
        (self.eta, case)
    }
}

fn column_below<'t>(first: Option<&'t Clause<'_>>) -> Column<'t> {
    first.map_or_else(Column::default, |first| Column::below(&first.descriptors))
}

fn no_branches() -> Case {
    Case { descriptors: Vec::new(), branches: Vec::new() }
}
