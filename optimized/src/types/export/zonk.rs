//! Zonking: from the scratch types of a finished term to hash-consed ones without unknowns.
//!
//! The variable of a Λ is replaced by a canonical one that depends only on its name and on how many
//! Λs enclose it. So `(a, b)` is one node in all the bindings of a file, and is exported once.

use mplc_syntax::data::TyCon;
use mplc_syntax::{Limit, Name, TyVar};
use rustc_hash::FxHashMap;

use crate::types::{Level, Shape, Ty, Types};

#[derive(Default)]
pub(super) struct Zonker {
    /// What each scratch node has become, by its index.
    images: Vec<Option<Ty>>,
    /// The nodes with an image, other than the variables of the enclosing Λs.
    zonked: Vec<Ty>,
    /// The variable of a Λ, by its depth and name.
    canonical: FxHashMap<(u32, Option<Name>), Ty>,
    /// How many Λs enclose the term at hand.
    depth: u32,
}

impl Zonker {
    pub(super) fn forget(&mut self) {
        for ty in self.zonked.drain(..) {
            self.images[ty.index()] = None;
        }
    }

    /// Gives the canonical variable for a rigid variable or a generalised unknown.
    pub(super) fn bind(&mut self, types: &mut Types, variable: Ty) -> Ty {
        let name = match types.node(variable).shape {
            Shape::Rigid(binder) => types.variable(binder).name,
            _ => None,
        };
        let new = || types.permanent_rigid(TyVar { name, ..TyVar::anonymous(0) }, Level::TOP);
        let canonical = *self.canonical.entry((self.depth, name)).or_insert_with(new);
        *self.image(variable) = Some(canonical);
        self.depth += 1;
        canonical
    }

    pub(super) fn unbind(&mut self, variable: Ty) {
        *self.image(variable) = None;
        self.depth -= 1;
    }

    /// An unknown that is neither solved nor generalised becomes `()`.
    pub(super) fn zonk(&mut self, types: &mut Types, ty: Ty, depth: usize) -> Result<Ty, Limit> {
        let ty = types.resolve(ty);
        if !ty.is_scratch() {
            return Ok(ty);
        }
        match self.images.get(ty.index()) {
            Some(&Some(image)) => Ok(image),
            _ => self.zonk_uncached(types, ty, depth),
        }
    }

    fn zonk_uncached(&mut self, types: &mut Types, ty: Ty, depth: usize) -> Result<Ty, Limit> {
        let image = match types.node(ty).shape {
            Shape::Forall(specificity, binder, body) => {
                let body = self.zonk(types, body, types.descend(depth)?)?;
                types.forall(specificity, binder, body)
            }
            Shape::Fork(label, left, right) => {
                let depth = types.descend(depth)?;
                let left = self.zonk(types, left, depth)?;
                let right = self.zonk(types, right, depth)?;
                types.fork(label, left, right)
            }
            Shape::Unknown => return Ok(types.constructed(TyCon::Tuple(0), &[])),
            // A rigid variable outside its Λ is left for the System F checker to find.
            _ => return Ok(ty),
        };
        *self.image(ty) = Some(image);
        self.zonked.push(ty);
        Ok(image)
    }

    #[inline]
    fn image(&mut self, ty: Ty) -> &mut Option<Ty> {
        if self.images.len() <= ty.index() {
            self.images.resize(ty.index() + 1, None);
        }
        &mut self.images[ty.index()]
    }
}
