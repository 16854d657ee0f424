//! Declarations (Figure 3): signatures, generalisation and recursion.

use mplc_spec::Rule;
use mplc_syntax::scoped::{Binding, Group, Projection, Signature};
use mplc_syntax::{Limit, Type, Var};
use rustc_hash::FxHashMap;

use super::draft::{Definition, Term, TermId};
use super::errors::Judged;
use super::{Checker, Typed};
use crate::types::{Cursor, Ty, Tys};

impl Checker<'_> {
    /// Types a binding that is not in a mutual group, and adds it to Γ.
    pub(super) fn binding(&mut self, binding: &Binding) -> Judged<Definition> {
        let Binding { var, ref signature, ref equations } = *binding;
        let Some(signature) = signature else {
            let typed = self.generalisable(|this| {
                this.infer_function(equations[0].span, equations, Rule::DeclNoAnnMulti)
            })?;
            return Ok(self.generalise(var, typed)?.0);
        };
        let ty = self.declare(var, &signature.ty)?;
        let rule = if signature.scoped == 0 { Rule::DeclAnn } else { Rule::ExtDeclScoped };
        let term = self
            .under_signature(signature, ty, |this, ty| this.check_function(equations, ty, rule))?;
        Ok(Definition { var, ty, term })
    }

    pub(super) fn declare(&mut self, var: Var, signature: &Type) -> Result<Ty, Limit> {
        let ty = self.import(signature)?;
        self.assume(var, ty);
        Ok(ty)
    }

    /// Brings the signature's scoped variables into scope for `check`, which gets the rest of `ty`.
    #[inline(never)]
    pub(super) fn under_signature(
        &mut self,
        signature: &Signature,
        ty: Ty,
        check: impl FnOnce(&mut Self, Ty) -> Judged<TermId>,
    ) -> Judged<TermId> {
        self.scoped(|this| {
            let (mut cursor, mut rigids) = (Cursor::new(ty), Tys::new());
            let mut written = &signature.ty;
            while rigids.len() < signature.scoped as usize
                && let Type::Forall(forall) = written
            {
                let rigid = this.rigid(forall.binder);
                this.importer.bind(forall.binder, rigid);
                cursor.open(&this.types, rigid);
                rigids.push(rigid);
                written = &forall.body;
            }
            let rest = cursor.rest(&mut this.types)?;
            let term = check(this, rest)?;
            Ok(this.draft.type_abstractions(&rigids, term))
        })
    }

    /// Runs `judge` one level deeper, which is how generalisation knows its unknowns from Γ's.
    fn generalisable<T>(&mut self, judge: impl FnOnce(&mut Self) -> Judged<T>) -> Judged<T> {
        self.scoped(|this| {
            this.level = this.level.deeper();
            judge(this)
        })
    }

    /// Adds the variable to Γ, and also gives the unknowns that were bound.
    fn generalise(&mut self, var: Var, typed: Typed) -> Judged<(Definition, Tys)> {
        let (ty, unknowns) = self.types.generalise(typed.ty, self.level.deeper())?;
        self.assume(var, ty);
        let term = self.draft.type_abstractions(&unknowns, typed.term);
        Ok((Definition { var, ty, term }, unknowns))
    }

    /// Ext-DeclProjection.
    #[inline(never)]
    pub(super) fn projection(&mut self, projection: &Projection) -> Judged<Definition> {
        let typed = self.generalisable(|this| {
            let source = this.infer_instantiated(&projection.source)?;
            let pattern = this.check_pattern(&projection.pattern, source.ty)?;
            let Typed { ty, term } = this.variable(projection.selected)?;
            let case = this.case_of(source.ty, &[(pattern, term)]);
            let case = this.draft.at(projection.pattern.span, case);
            Ok(Typed { ty, term: this.draft.term(|| Term::App(case, source.term)) })
        })?;
        Ok(self.generalise(projection.var, typed)?.0)
    }

    /// Ext-DeclRec.
    #[inline(never)]
    pub(super) fn recursive(&mut self, groups: &[Group]) -> Judged<Vec<Definition>> {
        self.declare_signatures(groups)?;
        let mut definitions = Vec::new();
        for group in groups {
            match group {
                Group::Single(binding) => definitions.push(self.binding(binding)?),
                // The error belongs to the enclosing binding, whichever local member had it.
                Group::Mutual(bindings) => {
                    definitions.extend(self.mutual(bindings).map_err(|stop| stop.in_member(0))?);
                }
            }
        }
        Ok(definitions)
    }

    pub(super) fn declare_signatures(&mut self, groups: &[Group]) -> Result<(), Limit> {
        for group in groups {
            if let Group::Single(Binding { var, signature: Some(signature), .. }) = group {
                self.declare(*var, &signature.ty)?;
            }
        }
        Ok(())
    }

    /// Ext-DeclMutual.
    pub(super) fn mutual(&mut self, bindings: &[Binding]) -> Judged<Vec<Definition>> {
        let start = self.draft.next();
        let members: Vec<Typed> = self.generalisable(|this| {
            for binding in bindings {
                let unknown = this.unknown();
                this.assume(binding.var, unknown);
            }
            let member = |(position, binding): (usize, &Binding)| {
                this.member(binding).map_err(|stop| stop.in_member(position))
            };
            bindings.iter().enumerate().map(member).collect()
        })?;
        let mut definitions = Vec::with_capacity(bindings.len());
        let mut arguments = FxHashMap::default();
        for (binding, typed) in bindings.iter().zip(members) {
            let (definition, unknowns) = self.generalise(binding.var, typed)?;
            let term = self.draft.term(|| Term::Member(definition.term));
            definitions.push(Definition { term, ..definition });
            arguments.insert(binding.var, unknowns);
        }
        self.draft.apply_uses(start, &arguments);
        Ok(definitions)
    }

    fn member(&mut self, binding: &Binding) -> Judged<Typed> {
        let first = binding.equations[0].span;
        let typed = self.infer_function(first, &binding.equations, Rule::ExtDeclMutual)?;
        let uses = self.lookup(binding.var)?;
        self.unify(typed.ty, uses, (Rule::ExtDeclMutual, first))?;
        Ok(typed)
    }
}
