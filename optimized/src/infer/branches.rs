//! `case` and guards, whose alternatives are equations of one pattern.

use mplc_spec::Rule;
use mplc_spec::flavour::Depth;
use mplc_syntax::Span;
use mplc_syntax::scoped::{Equation, Expr, Guard};

use super::draft::{Branch, Pattern, PatternId, Term, TermId};
use super::equations::Rows;
use super::errors::Judged;
use super::{Checker, Typed};
use crate::types::{Descriptor, Ty};

impl Checker<'_> {
    /// Ext-InfCase.
    #[inline(never)]
    pub(super) fn infer_case(
        &mut self,
        span: Span,
        scrutinee: &Expr,
        alternatives: &[Equation],
    ) -> Judged<Typed> {
        let scrutinee = self.infer_instantiated(scrutinee)?;
        let rows = self.alternatives(span, alternatives, scrutinee.ty)?;
        let Typed { ty, term } = self.infer_bodies(&rows, alternatives, Rule::ExtInfCase)?;
        Ok(Typed { ty, term: self.draft.term(|| Term::App(term, scrutinee.term)) })
    }

    /// Ext-CheckCase.
    #[inline(never)]
    pub(super) fn check_case(
        &mut self,
        span: Span,
        scrutinee: &Expr,
        alternatives: &[Equation],
        expected: Ty,
    ) -> Judged<TermId> {
        self.skolemised(expected, Depth::Shallow, |this, rho| {
            let scrutinee = this.infer_instantiated(scrutinee)?;
            let function = this.check_alternatives(span, alternatives, scrutinee.ty, rho)?;
            Ok(this.draft.term(|| Term::App(function, scrutinee.term)))
        })
    }

    pub(super) fn check_alternatives(
        &mut self,
        span: Span,
        alternatives: &[Equation],
        from: Ty,
        to: Ty,
    ) -> Judged<TermId> {
        let rows = self.alternatives(span, alternatives, from)?;
        self.check_bodies(&rows, alternatives, to)
    }

    fn alternatives(
        &mut self,
        span: Span,
        alternatives: &[Equation],
        argument: Ty,
    ) -> Judged<Rows> {
        let mut rows = Rows::at(span);
        rows.descriptors.push(Descriptor::Term(argument));
        for alternative in alternatives {
            rows.patterns.push(self.check_pattern(&alternative.patterns[0], argument)?);
        }
        Ok(rows)
    }

    /// Synthesises a type that is instantiated in every flavour.
    pub(super) fn infer_instantiated(&mut self, expr: &Expr) -> Judged<Typed> {
        let typed = self.infer(expr)?;
        self.instantiate_if_lazy(typed)
    }

    /// Ext-InfGuard.
    #[inline(never)]
    pub(super) fn infer_guard(&mut self, guard: &Guard) -> Judged<Typed> {
        let scrutinee = self.infer_instantiated(&guard.scrutinee)?;
        let pattern = self.check_pattern(&guard.pattern, scrutinee.ty)?;
        let body = self.infer_instantiated(&guard.body)?;
        let otherwise = self.draft.term(|| Term::Var(guard.otherwise));
        Ok(Typed { ty: body.ty, term: self.guarded(scrutinee, pattern, body.term, otherwise) })
    }

    /// Ext-CheckGuard.
    #[inline(never)]
    pub(super) fn check_guard(
        &mut self,
        span: Span,
        guard: &Guard,
        expected: Ty,
    ) -> Judged<TermId> {
        self.skolemised(expected, Depth::Shallow, |this, rho| {
            let scrutinee = this.infer_instantiated(&guard.scrutinee)?;
            let pattern = this.check_pattern(&guard.pattern, scrutinee.ty)?;
            let body = this.check(&guard.body, rho)?;
            let otherwise = this.variable(guard.otherwise)?;
            let otherwise = this.instantiate(otherwise, Depth::Shallow)?;
            this.unify(otherwise.ty, rho, (Rule::ExtCheckGuard, span))?;
            Ok(this.guarded(scrutinee, pattern, body, otherwise.term))
        })
    }

    fn guarded(
        &mut self,
        scrutinee: Typed,
        pattern: PatternId,
        body: TermId,
        otherwise: TermId,
    ) -> TermId {
        let ignored = self.fresh_variable();
        let wildcard = self.draft.pattern(|| Pattern::Var(ignored, scrutinee.ty));
        let case = self.case_of(scrutinee.ty, &[(pattern, body), (wildcard, otherwise)]);
        self.draft.term(|| Term::App(case, scrutinee.term))
    }

    /// `case π̄ : ρ → t̄`.
    pub(super) fn case_of(&mut self, rho: Ty, branches: &[(PatternId, TermId)]) -> TermId {
        let branch = |&(pattern, body): &(PatternId, TermId)| Branch {
            patterns: [pattern].into(),
            fallthrough: None,
            body,
        };
        self.draft.term(|| {
            Term::Case([Descriptor::Term(rho)].into(), branches.iter().map(branch).collect())
        })
    }
}
