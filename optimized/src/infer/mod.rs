//! Typing and elaboration of source programs: the state of the checker.

mod branches;
mod declaration;
mod draft;
mod equations;
mod errors;
mod expression;
mod finish;
mod instantiate;
mod pattern;
mod places;
mod spine;
mod top_level;

use mplc_spec::Flavour;
use mplc_syntax::scoped::WrittenType;
use mplc_syntax::{Limit, TyVar, Type, Var, prelude};

use crate::types::{ImportError, Importer, Level, Ty, Types};
use draft::{Draft, TermId};
use errors::{Judged, Stop};
pub(crate) use top_level::program;

/// Whether to build System F terms.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Types,
    Terms,
}

#[derive(Clone, Copy)]
struct Typed {
    ty: Ty,
    term: TermId,
}

struct Checker<'p> {
    flavour: Flavour,
    types: Types<'p>,
    /// Γ's type variables. Scoping has been checked, so none is ever taken out.
    importer: Importer,
    /// Γ's term variables, by id: a look-up is one load, and leaving a scope costs nothing.
    context: Vec<Option<Ty>>,
    level: Level,
    draft: Draft,
    next_variable: u32,
}

impl Checker<'_> {
    fn assume(&mut self, var: Var, ty: Ty) {
        self.context[var.id as usize] = Some(ty);
    }

    fn retract(&mut self, var: Var) {
        self.context[var.id as usize] = None;
    }

    fn lookup(&mut self, var: Var) -> Judged<Ty> {
        self.context[var.id as usize].map_or_else(|| self.lookup_in_prelude(var), Ok)
    }

    /// A prelude variable's signature is imported on its first use.
    #[cold]
    fn lookup_in_prelude(&mut self, var: Var) -> Judged<Ty> {
        let signature = prelude::signatures().get(var.id as usize).ok_or(Stop::Blocked)?;
        let ty = self.import(signature)?;
        self.assume(var, ty);
        Ok(ty)
    }

    fn import(&mut self, ty: &Type) -> Result<Ty, Limit> {
        self.importer.import(&mut self.types, ty).map_err(ImportError::in_closed_type)
    }

    fn written(&mut self, written: &WrittenType) -> Judged<Ty> {
        for &variable in &written.guessed {
            let unknown = self.unknown();
            self.importer.bind(variable, unknown);
        }
        Ok(self.import(&written.ty)?)
    }

    fn unknown(&mut self) -> Ty {
        self.types.unknown(self.level)
    }

    /// Brings a new type variable into scope, until the enclosing [`Checker::scoped`] ends.
    fn rigid(&mut self, like: TyVar) -> Ty {
        self.level = self.level.deeper();
        self.types.rigid(like, self.level)
    }

    fn scoped<T>(&mut self, judge: impl FnOnce(&mut Self) -> Judged<T>) -> Judged<T> {
        let outer = self.level;
        let judged = judge(self);
        self.level = outer;
        judged
    }

    fn fresh_variable(&mut self) -> Var {
        self.next_variable += 1;
        Var { id: self.next_variable, name: None }
    }
}
