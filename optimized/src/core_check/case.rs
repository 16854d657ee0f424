//! FTm-Case and the rules for core patterns.

use mplc_spec::Rule;
use mplc_spec::error::CoreErrorKind;
use mplc_syntax::data::Con;
use mplc_syntax::primitive::Literal;
use mplc_syntax::system_f::{self, Branch, Case, Pattern};
use mplc_syntax::{Type, Var};

use super::{Checked, Checker};
use crate::types::{Cursor, Descriptor, Descriptors, Ty, Tys};

impl Checker<'_> {
    #[inline(never)]
    pub(super) fn case(&mut self, case: &Case, depth: usize) -> Checked<Ty> {
        let mut descriptors = Descriptors::new();
        for descriptor in &case.descriptors {
            descriptors.push(match descriptor {
                system_f::Descriptor::Term(ty) => Descriptor::Term(self.import(ty, Rule::FTmCase)?),
                system_f::Descriptor::Type(variable) => self.bind_type(*variable),
            });
        }
        let Some((first, others)) = case.branches.split_first() else {
            return self.fail(Rule::FTmCase, CoreErrorKind::Malformed);
        };
        let result = self.branch(first, case, &descriptors, depth)?;
        for branch in others {
            let found = self.branch(branch, case, &descriptors, depth)?;
            self.equal(found, result, Rule::FTmCase)?;
        }
        self.close(&descriptors, result)
    }

    fn branch(
        &mut self,
        branch: &Branch,
        case: &Case,
        descriptors: &[Descriptor],
        depth: usize,
    ) -> Checked<Ty> {
        if branch.patterns.len() != descriptors.len() {
            return self.fail(Rule::FTmCase, CoreErrorKind::Malformed);
        }
        let mark = self.context.mark();
        // A type variable comes into scope at its pattern, and not for the patterns before that.
        descriptors.iter().filter_map(|it| it.variable()).for_each(|_| self.importer.unbind());
        for ((pattern, descriptor), written) in
            branch.patterns.iter().zip(descriptors).zip(&case.descriptors)
        {
            match (pattern, *descriptor, written) {
                (_, Descriptor::Term(argument), _) => self.pattern(pattern, argument)?,
                (Pattern::Type, Descriptor::Type(rigid), system_f::Descriptor::Type(variable)) => {
                    self.importer.bind(*variable, rigid);
                }
                _ => return self.fail(Rule::FTmCase, CoreErrorKind::Malformed),
            }
        }
        let mut stated = None;
        if let Some((var, ty)) = &branch.fallthrough {
            let ty = self.import(ty, Rule::FTmCase)?;
            self.context.bind(*var, ty);
            stated = Some(ty);
        }
        let found = self.type_of(&branch.body, depth)?;
        self.equal(found, stated.unwrap_or(found), Rule::FTmCase)?;
        self.context.restore(mark);
        Ok(found)
    }

    fn pattern(&mut self, pattern: &Pattern, argument: Ty) -> Checked<()> {
        match pattern {
            Pattern::Var(var, ty) => self.pattern_variable(*var, ty, argument, Rule::FPatVar),
            Pattern::As(var, ty, inner) => {
                self.pattern_variable(*var, ty, argument, Rule::ExtFPatAs)?;
                self.pattern(inner, argument)
            }
            Pattern::Con { scrutinee_types, con, fields } => {
                let scrutinee = self.scrutinee(argument, scrutinee_types, Rule::FPatCon)?;
                let types = self.fields(*con, scrutinee, Rule::FPatCon)?;
                if fields.len() != types.len() {
                    return self.fail(Rule::FPatCon, CoreErrorKind::Malformed);
                }
                fields.iter().zip(types).try_for_each(|(field, ty)| self.pattern(field, ty))
            }
            Pattern::Literal { literal: Literal::String(_), .. } => {
                self.fail(Rule::ExtFPatLiteral, CoreErrorKind::Malformed)
            }
            Pattern::Literal { scrutinee_types, literal } => {
                let rule = Rule::ExtFPatLiteral;
                let scrutinee = self.scrutinee(argument, scrutinee_types, rule)?;
                let ty = self.importer.literal(&mut self.types, *literal)?;
                if !self.types.same(scrutinee, ty) {
                    return self.wrong_scrutinee(scrutinee, rule);
                }
                Ok(())
            }
            Pattern::Type => self.fail(Rule::FPatTyVar, CoreErrorKind::Malformed),
        }
    }

    fn pattern_variable(&mut self, var: Var, ty: &Type, argument: Ty, rule: Rule) -> Checked<()> {
        let ty = self.import(ty, rule)?;
        self.context.bind(var, ty);
        self.equal(ty, argument, rule)
    }

    fn scrutinee(&mut self, argument: Ty, types: &[Type], rule: Rule) -> Checked<Ty> {
        let mut cursor = Cursor::new(argument);
        for ty in types {
            self.apply_type(&mut cursor, ty, rule)?;
        }
        Ok(cursor.rest(&mut self.types)?)
    }

    /// The types of the constructor's fields in a value of type `scrutinee`.
    pub(super) fn fields(&mut self, con: Con, scrutinee: Ty, rule: Rule) -> Checked<Tys> {
        let arguments = match self.types.as_constructed(scrutinee) {
            Some((head, arguments)) if head == self.types.data.constructor(con).result => arguments,
            _ => return self.wrong_scrutinee(scrutinee, rule),
        };
        let mut cursor = Cursor::new(self.importer.constructor(&mut self.types, con)?);
        for argument in arguments {
            cursor.open(&self.types, argument);
        }
        let mut fields = Tys::new();
        while let Some(field) = cursor.parameter(&mut self.types)? {
            fields.push(field);
        }
        Ok(fields)
    }

    fn wrong_scrutinee<T>(&mut self, scrutinee: Ty, rule: Rule) -> Checked<T> {
        self.unexpected_type(&Cursor::new(scrutinee), rule, CoreErrorKind::WrongScrutinee)
    }
}
