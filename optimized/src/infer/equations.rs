//! Functions defined by equations: all the patterns, then all the bodies (Figures 3 and 4).

use mplc_spec::Rule;
use mplc_spec::error::{TypeErrorDetail, TypeErrorKind};
use mplc_syntax::scoped::{Equation, Pattern, PatternKind};
use mplc_syntax::types::Specificity;
use mplc_syntax::{Span, TyVar};
use smallvec::SmallVec;

use super::draft::{self, Branch, PatternId, Term, TermId};
use super::errors::{Judged, Stop};
use super::pattern::{PatternIds, checking_rule};
use super::{Checker, Typed};
use crate::types::{Cursor, Descriptor, Descriptors, Ty, Tys};

/// The typed patterns of some equations.
#[derive(Default)]
pub(super) struct Rows {
    /// Where it is reported that none of them fits.
    place: Span,
    /// Those of the first equation, followed by those of a later one while it is being typed.
    pub(super) descriptors: Descriptors,
    /// One for each descriptor, equation after equation.
    pub(super) patterns: PatternIds,
    /// The variables of the type descriptors, which all the equations share.
    rigids: Tys,
    /// How many of `rigids` the current equation has bound.
    bound: usize,
}

impl Rows {
    pub(super) fn at(place: Span) -> Rows {
        Rows { place, ..Rows::default() }
    }

    fn push(&mut self, descriptor: Descriptor, pattern: PatternId) {
        self.descriptors.push(descriptor);
        self.patterns.push(pattern);
    }
}

impl Checker<'_> {
    /// The Decl-NoAnn rules up to generalisation, and Ext-InfMatch.
    #[inline(never)]
    pub(super) fn infer_function(
        &mut self,
        place: Span,
        equations: &[Equation],
        rule: Rule,
    ) -> Judged<Typed> {
        self.scoped(|this| {
            let mut rows = Rows::at(place);
            this.each_row(&mut rows, equations, rule, |this, rows, patterns| {
                patterns.iter().try_for_each(|pattern| this.infer_parameter(rows, pattern))
            })?;
            let Typed { ty, term } = this.infer_bodies(&rows, equations, rule)?;
            Ok(Typed { ty: this.types.telescope(&rows.descriptors, ty)?, term })
        })
    }

    /// Decl-Ann.
    pub(super) fn check_function(
        &mut self,
        equations: &[Equation],
        ty: Ty,
        rule: Rule,
    ) -> Judged<TermId> {
        self.scoped(|this| {
            let mut rows = Rows::at(equations[0].span);
            // Equations of one shape bind the same variables, so they leave the same type.
            let mut result = ty;
            this.each_row(&mut rows, equations, rule, |this, rows, patterns| {
                let mut cursor = Cursor::new(ty);
                for pattern in patterns {
                    this.check_parameter(rows, &mut cursor, pattern)?;
                }
                result = cursor.rest(&mut this.types)?;
                Ok(())
            })?;
            this.check_bodies(&rows, equations, result)
        })
    }

    /// Types each equation's patterns, and holds them to the first equation's descriptors.
    #[inline]
    fn each_row(
        &mut self,
        rows: &mut Rows,
        equations: &[Equation],
        rule: Rule,
        mut row: impl FnMut(&mut Self, &mut Rows, &[Pattern]) -> Judged<()>,
    ) -> Judged<()> {
        let outer = self.level;
        row(self, rows, &equations[0].patterns)?;
        let width = rows.descriptors.len();
        for equation in &equations[1..] {
            (self.level, rows.bound) = (outer, 0);
            row(self, rows, &equation.patterns)?;
            let (first, later) = rows.descriptors.split_at(width);
            let variable = |descriptor: &Descriptor| descriptor.variable();
            if !first.iter().map(variable).eq(later.iter().map(variable)) {
                let detail = TypeErrorDetail::Equation { first: equations[0].span };
                let kind = TypeErrorKind::EquationShape;
                return Err(Stop::rejected(kind, (rule, equation.span), detail));
            }
            // Under a signature they are equal already.
            for (pair, pattern) in first.iter().zip(later).zip(&equation.patterns) {
                if let (&Descriptor::Term(expected), &Descriptor::Term(found)) = pair {
                    self.unify(found, expected, (rule, pattern.span))?;
                }
            }
            rows.descriptors.truncate(width);
        }
        Ok(())
    }

    fn type_parameter(&mut self, rows: &mut Rows, like: TyVar) -> Ty {
        self.level = self.level.deeper();
        if rows.bound == rows.rigids.len() {
            rows.rigids.push(self.types.rigid(like, self.level));
        }
        let rigid = rows.rigids[rows.bound];
        rows.bound += 1;
        rows.push(Descriptor::Type(rigid), self.draft.pattern(|| draft::Pattern::Type));
        rigid
    }

    fn infer_parameter(&mut self, rows: &mut Rows, pattern: &Pattern) -> Judged<()> {
        if let PatternKind::TyVar(variable) = pattern.node {
            let rigid = self.type_parameter(rows, variable);
            self.importer.bind(variable, rigid);
        } else {
            let (ty, pattern) = self.infer_pattern(pattern)?;
            rows.push(Descriptor::Term(ty), pattern);
        }
        Ok(())
    }

    /// Pat-CheckForall and Pat-CheckInfForall, as often as they apply, then the pattern's own rule.
    fn check_parameter(
        &mut self,
        rows: &mut Rows,
        cursor: &mut Cursor,
        pattern: &Pattern,
    ) -> Judged<()> {
        let start = cursor.checkpoint();
        while let Some(specificity) = cursor.quantifier(&mut self.types) {
            if let (&PatternKind::TyVar(variable), Specificity::Specified) =
                (&pattern.node, specificity)
            {
                let rigid = self.type_parameter(rows, variable);
                self.importer.bind(variable, rigid);
                cursor.open(&self.types, rigid);
                return Ok(());
            }
            let rigid = self.type_parameter(rows, cursor.binder(&self.types));
            cursor.open(&self.types, rigid);
        }
        let kind = if let PatternKind::TyVar(_) = pattern.node {
            TypeErrorKind::UnexpectedTypeBinder
        } else if let Some(parameter) = cursor.parameter(&mut self.types)? {
            rows.push(Descriptor::Term(parameter), self.check_pattern(pattern, parameter)?);
            return Ok(());
        } else {
            TypeErrorKind::UnexpectedBinder
        };
        self.unexpected_binder(kind, (checking_rule(pattern), pattern.span), cursor, start)
    }

    /// Gives the common result, and the `case`.
    pub(super) fn infer_bodies(
        &mut self,
        rows: &Rows,
        equations: &[Equation],
        rule: Rule,
    ) -> Judged<Typed> {
        let mut bodies: SmallVec<[Typed; 2]> = SmallVec::new();
        for equation in equations {
            bodies.push(self.infer(&equation.body)?);
        }
        if equations.len() > 1 || rule == Rule::ExtDeclMutual {
            for (position, equation) in equations.iter().enumerate() {
                bodies[position] = self.instantiate_if_lazy(bodies[position])?;
                self.unify(bodies[position].ty, bodies[0].ty, (rule, equation.body.span))?;
            }
        }
        let ty = bodies[0].ty;
        Ok(Typed { ty, term: self.case(rows, equations, &bodies) })
    }

    pub(super) fn check_bodies(
        &mut self,
        rows: &Rows,
        equations: &[Equation],
        ty: Ty,
    ) -> Judged<TermId> {
        let mut bodies: SmallVec<[Typed; 2]> = SmallVec::new();
        for equation in equations {
            if let Some(fallthrough) = equation.fallthrough {
                self.assume(fallthrough, ty);
            }
            bodies.push(Typed { ty, term: self.check(&equation.body, ty)? });
        }
        Ok(self.case(rows, equations, &bodies))
    }

    #[inline]
    fn case(&mut self, rows: &Rows, equations: &[Equation], bodies: &[Typed]) -> TermId {
        let width = rows.descriptors.len();
        let branch = |(position, equation): (usize, &Equation)| Branch {
            patterns: rows.patterns[position * width..][..width].into(),
            fallthrough: equation.fallthrough.map(|var| (var, bodies[0].ty)),
            body: bodies[position].term,
        };
        let case = self.draft.term(|| {
            let branches = equations.iter().enumerate().map(branch).collect();
            Term::Case(rows.descriptors.as_slice().into(), branches)
        });
        self.draft.case_at(rows.place, equations, case)
    }
}
