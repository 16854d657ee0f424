//! Instantiation and skolemisation (Figure 5), with their wrappers.
//!
//! Both read the same quantifiers and arrows off a type, so a wrapper is just the list of those.

use mplc_spec::flavour::{Depth, Eagerness};
use mplc_syntax::Var;
use smallvec::SmallVec;

use super::draft::{Term, TermId};
use super::errors::Judged;
use super::{Checker, Typed};
use crate::types::{Cursor, Descriptor, Descriptors, Ty};

/// What takes the place of a quantified variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Opening {
    Instantiate,
    Skolemise,
}

impl Checker<'_> {
    /// The `inst δ` premise of the eager flavours.
    pub(super) fn instantiate_if_eager(&mut self, typed: Typed) -> Judged<Typed> {
        match self.flavour.eagerness {
            Eagerness::Eager => self.instantiate(typed, self.flavour.depth),
            Eagerness::Lazy => Ok(typed),
        }
    }

    /// The `inst δ` premise of the lazy flavours.
    pub(super) fn instantiate_if_lazy(&mut self, typed: Typed) -> Judged<Typed> {
        match self.flavour.eagerness {
            Eagerness::Eager => Ok(typed),
            Eagerness::Lazy => self.instantiate(typed, self.flavour.depth),
        }
    }

    pub(super) fn instantiate(&mut self, typed: Typed, depth: Depth) -> Judged<Typed> {
        // Most types are monotypes, and one cached bit says so.
        if self.types.has_forall(typed.ty) {
            self.instantiate_polytype(typed, depth)
        } else {
            Ok(typed)
        }
    }

    #[inline(never)]
    fn instantiate_polytype(&mut self, typed: Typed, depth: Depth) -> Judged<Typed> {
        let mut wrapper = Descriptors::new();
        let ty = self.open(typed.ty, depth, Opening::Instantiate, &mut wrapper)?;
        Ok(Typed { ty, term: self.wrap(&wrapper, Opening::Instantiate, typed.term) })
    }

    /// Builds a term of type `expected` from one that `check` builds for its skolemised form.
    pub(super) fn skolemised(
        &mut self,
        expected: Ty,
        depth: Depth,
        check: impl FnOnce(&mut Self, Ty) -> Judged<TermId>,
    ) -> Judged<TermId> {
        if self.types.has_forall(expected) {
            self.skolemised_polytype(expected, depth, check)
        } else {
            check(self, expected)
        }
    }

    #[inline(never)]
    fn skolemised_polytype(
        &mut self,
        expected: Ty,
        depth: Depth,
        check: impl FnOnce(&mut Self, Ty) -> Judged<TermId>,
    ) -> Judged<TermId> {
        self.scoped(|this| {
            let mut wrapper = Descriptors::new();
            let rho = this.open(expected, depth, Opening::Skolemise, &mut wrapper)?;
            let term = check(this, rho)?;
            Ok(this.wrap(&wrapper, Opening::Skolemise, term))
        })
    }

    /// Gives ρ, and lists in `wrapper` the quantifiers and arrows passed on the way.
    pub(super) fn open(
        &mut self,
        ty: Ty,
        depth: Depth,
        opening: Opening,
        wrapper: &mut Descriptors,
    ) -> Judged<Ty> {
        let mut cursor = Cursor::new(ty);
        loop {
            if cursor.quantifier(&mut self.types).is_some() {
                let variable = match opening {
                    Opening::Instantiate => self.unknown(),
                    Opening::Skolemise => self.rigid(cursor.binder(&self.types)),
                };
                cursor.open(&self.types, variable);
                wrapper.push(Descriptor::Type(variable));
            } else if depth == Depth::Deep
                && cursor.has_forall(&self.types)
                && let Some(parameter) = cursor.parameter(&mut self.types)?
            {
                wrapper.push(Descriptor::Term(parameter));
            } else {
                break;
            }
        }
        let result = cursor.rest(&mut self.types)?;
        Ok(wrapper.iter().rfold(result, |result, &step| match step {
            Descriptor::Term(parameter) => self.types.arrow(parameter, result),
            Descriptor::Type(_) => result,
        }))
    }

    /// Fills a wrapper's hole. Each arrow passed is an η-expansion; each quantifier is a type
    /// application inside those, or a type abstraction among them.
    #[inline]
    fn wrap(&mut self, wrapper: &[Descriptor], opening: Opening, mut term: TermId) -> TermId {
        if !self.draft.builds_terms() {
            return term;
        }
        let mut parameters: SmallVec<[Var; 4]> = SmallVec::new();
        for &step in wrapper {
            match (step, opening) {
                (Descriptor::Term(_), _) => {
                    let var = self.fresh_variable();
                    parameters.push(var);
                    let argument = self.draft.term(|| Term::Var(var));
                    term = self.draft.term(|| Term::App(term, argument));
                }
                (Descriptor::Type(unknown), Opening::Instantiate) => {
                    term = self.draft.term(|| Term::TyApp(term, unknown));
                }
                (Descriptor::Type(_), Opening::Skolemise) => {}
            }
        }
        wrapper.iter().rfold(term, |body, &step| match (step, opening) {
            (Descriptor::Term(ty), _) => {
                let var = parameters.pop().expect("each arrow has a variable");
                self.draft.term(|| Term::Abs(var, ty, body))
            }
            (Descriptor::Type(_), Opening::Instantiate) => body,
            (Descriptor::Type(rigid), Opening::Skolemise) => {
                self.draft.term(|| Term::TyAbs(rigid, body))
            }
        })
    }
}
