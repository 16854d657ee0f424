//! Typed patterns, one row for each equation, and the `case` that they make.

use std::collections::VecDeque;
use std::iter::zip;
use std::mem::{discriminant, take};

use mplc_spec::error::{TypeErrorDetail, TypeErrorKind};
use mplc_syntax::scoped::Equation;
use mplc_syntax::system_f::{Branch, Case, Descriptor, Pattern, Term};
use mplc_syntax::{TyVar, Type};

use super::failure::{Fault, Judged};
use super::{Context, Typer};

/// `Δ ⇝ π̄F : ψ̄F`. The source's ψ̄ is the same list as ψ̄F.
pub(super) struct Row {
    /// `Γ, Δ`, which is the only use that a rule has for Δ.
    pub(super) gamma: Context,
    pub(super) patterns: VecDeque<Pattern>,
    pub(super) descriptors: VecDeque<Descriptor>,
}

impl Row {
    pub(super) fn empty(gamma: &Context) -> Row {
        Row { gamma: gamma.clone(), patterns: VecDeque::new(), descriptors: VecDeque::new() }
    }

    /// `πF, π̄F : σ, ψ̄F`.
    pub(super) fn after_term(mut self, pattern: Pattern, sigma: Type) -> Row {
        self.patterns.push_front(pattern);
        self.descriptors.push_front(Descriptor::Term(sigma));
        self
    }

    /// `@a, π̄F : @a, ψ̄F`.
    pub(super) fn after_type(mut self, a: TyVar) -> Row {
        self.patterns.push_front(Pattern::Type);
        self.descriptors.push_front(Descriptor::Type(a));
        self
    }
}

/// A position in a row. All rows have the same ψ̄, so a later one takes its type variables from the
/// first. The default is for patterns that have no row above them.
#[derive(Clone, Copy, Default)]
pub(super) struct Column<'r> {
    first_row: Option<&'r Row>,
    index: usize,
}

impl<'r> Column<'r> {
    /// The start of the row that follows these.
    pub(super) fn below(rows: &'r [Row]) -> Self {
        Column { first_row: rows.first(), index: 0 }
    }

    pub(super) fn next(self) -> Self {
        Column { index: self.index + 1, ..self }
    }

    /// The type variable of this column, under the name of `a`.
    pub(super) fn variable(self, a: TyVar) -> TyVar {
        match self.first_row.and_then(|row| row.descriptors.get(self.index)) {
            Some(Descriptor::Type(first)) => TyVar { id: first.id, ..a },
            _ => a,
        }
    }
}

/// Where a rule has one ψ̄ or one ρ for all equations, each later one is held against the first.
impl Typer<'_> {
    /// The newest row has the first one's sequence of term and type descriptors.
    pub(super) fn same_shape(&self, equations: &[Equation], rows: &[Row]) -> Judged<()> {
        let [first, .., last] = rows else { return Ok(()) };
        if last.descriptors.iter().map(discriminant).eq(first.descriptors.iter().map(discriminant))
        {
            return Ok(());
        }
        let detail = TypeErrorDetail::Equation { first: equations[0].span };
        let place = equations[rows.len() - 1].span;
        Err(Fault::Differ(TypeErrorKind::EquationShape, detail, Some(place)).into())
    }

    /// The newest row has the first one's ψ̄. Synthesis gives one descriptor for each pattern.
    pub(super) fn same_descriptors(&self, equations: &[Equation], rows: &[Row]) -> Judged<()> {
        self.same_shape(equations, rows)?;
        let [first, .., last] = rows else { return Ok(()) };
        let pairs = zip(&last.descriptors, &first.descriptors);
        for (pattern, pair) in zip(&equations[rows.len() - 1].patterns, pairs) {
            if let (Descriptor::Term(found), Descriptor::Term(expected)) = pair {
                self.unify_at(Some(pattern.span), found, expected)?;
            }
        }
        Ok(())
    }

    /// The ρ of all the bodies, given that of one and the bodies above it.
    pub(super) fn same_result(
        &self,
        equation: &Equation,
        found: Type,
        above: &[(Type, Term)],
    ) -> Judged<Type> {
        let Some((rho, _)) = above.first() else { return Ok(found) };
        self.unify_at(Some(equation.body.span), &found, rho)?;
        Ok(rho.clone())
    }
}

/// `case π̄Fᵢ : ψ̄F → tᵢ`, from each body's `σᵢ ⇝ tᵢ`.
pub(super) fn case(equations: &[Equation], mut rows: Vec<Row>, bodies: Vec<(Type, Term)>) -> Case {
    let descriptors = take(&mut rows[0].descriptors).into();
    let branches = zip(equations, zip(rows, bodies)).map(|(equation, (row, (sigma, body)))| {
        let fallthrough = equation.fallthrough.map(|k| (k, sigma));
        Branch { patterns: row.patterns.into(), fallthrough, body }
    });
    Case { descriptors, branches: branches.collect() }
}
