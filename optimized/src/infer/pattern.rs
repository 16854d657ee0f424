//! One term pattern, synthesised or checked against its argument's type (Figure 4).

use mplc_spec::Rule;
use mplc_syntax::data::Con;
use mplc_syntax::scoped::{Pattern, PatternKind, WrittenType};
use smallvec::SmallVec;

use super::Checker;
use super::draft::{self, PatternId};
use super::errors::Judged;
use super::instantiate::Opening;
use crate::types::{Cursor, Descriptors, Ty};

pub(super) type PatternIds = SmallVec<[PatternId; 4]>;

/// The rule that checks a pattern of this form.
pub(super) fn checking_rule(pattern: &Pattern) -> Rule {
    match pattern.node {
        PatternKind::Var(_) => Rule::PatCheckVar,
        PatternKind::TyVar(_) => Rule::PatCheckTyVar,
        PatternKind::Con { .. } => Rule::PatCheckCon,
        PatternKind::Literal(_) => Rule::ExtPatCheckLiteral,
        PatternKind::As(..) => Rule::ExtPatCheckAs,
        PatternKind::Annotated(..) => Rule::ExtPatCheckAnn,
    }
}

impl Checker<'_> {
    /// Gives the pattern's descriptor. Checking against a fresh unknown does just what Pat-InfVar,
    /// Pat-InfCon and Ext-PatInfAs ask: it demands a monotype.
    pub(super) fn infer_pattern(&mut self, pattern: &Pattern) -> Judged<(Ty, PatternId)> {
        match &pattern.node {
            PatternKind::Annotated(inner, annotation) => {
                let ty = self.written(annotation)?;
                Ok((ty, self.check_pattern(inner, ty)?))
            }
            _ => {
                let ty = self.unknown();
                Ok((ty, self.pattern(pattern, ty, Rule::PatInfCon)?))
            }
        }
    }

    pub(super) fn check_pattern(&mut self, pattern: &Pattern, argument: Ty) -> Judged<PatternId> {
        self.pattern(pattern, argument, checking_rule(pattern))
    }

    fn pattern(&mut self, pattern: &Pattern, argument: Ty, rule: Rule) -> Judged<PatternId> {
        let mut wrapper = Descriptors::new();
        let types = |wrapper: &Descriptors| wrapper.iter().filter_map(|s| s.variable()).collect();
        match pattern.node {
            PatternKind::Var(var) => {
                self.assume(var, argument);
                Ok(self.draft.pattern(|| draft::Pattern::Var(var, argument)))
            }
            PatternKind::Con { con, ref type_arguments, ref fields } => {
                let rho = self.instantiate_scrutinee(argument, &mut wrapper)?;
                let (result, fields) = self.fields(con, type_arguments, fields)?;
                self.unify(result, rho, (rule, pattern.span))?;
                Ok(self.draft.pattern(|| draft::Pattern::Con {
                    scrutinee_types: types(&wrapper),
                    con,
                    fields: fields.into_boxed_slice(),
                }))
            }
            PatternKind::Literal(literal) => {
                let rho = self.instantiate_scrutinee(argument, &mut wrapper)?;
                let result = self.importer.literal(&mut self.types, literal)?;
                self.unify(result, rho, (rule, pattern.span))?;
                Ok(self.draft.pattern(|| draft::Pattern::Literal {
                    scrutinee_types: types(&wrapper),
                    literal,
                }))
            }
            PatternKind::As(var, ref inner) => {
                self.assume(var, argument);
                let inner = self.check_pattern(inner, argument)?;
                Ok(self.draft.pattern(|| draft::Pattern::As(var, argument, inner)))
            }
            PatternKind::Annotated(ref inner, ref annotation) => {
                let written = self.written(annotation)?;
                self.unify(written, argument, (rule, pattern.span))?;
                self.check_pattern(inner, written)
            }
            PatternKind::TyVar(_) => unreachable!("`@a` stands only among an equation's patterns"),
        }
    }

    fn instantiate_scrutinee(&mut self, argument: Ty, wrapper: &mut Descriptors) -> Judged<Ty> {
        self.open(argument, self.flavour.depth, Opening::Instantiate, wrapper)
    }

    /// Checks a constructor's fields, and gives its result type.
    fn fields(
        &mut self,
        con: Con,
        type_arguments: &[WrittenType],
        fields: &[Pattern],
    ) -> Judged<(Ty, PatternIds)> {
        let mut cursor = Cursor::new(self.importer.constructor(&mut self.types, con)?);
        let mut type_arguments = type_arguments.iter();
        while cursor.quantifier(&mut self.types).is_some() {
            let argument = match type_arguments.next() {
                Some(written) => self.written(written)?,
                None => self.unknown(),
            };
            cursor.open(&self.types, argument);
        }
        let mut checked = PatternIds::new();
        for field in fields {
            let ty = cursor.parameter(&mut self.types)?.expect("scoping has checked the arity");
            checked.push(self.check_pattern(field, ty)?);
        }
        Ok((cursor.rest(&mut self.types)?, checked))
    }
}
