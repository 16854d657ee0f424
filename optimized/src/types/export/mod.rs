//! From the arena back to the syntax tree's types.
//!
//! Each node is exported once and shared from then on, so the result is as small as the graph, and
//! a thousand bindings of one type cost one export.

mod zonk;

use std::sync::Arc;

use mplc_syntax::types::Unknown;
use mplc_syntax::{Limit, TyVar, Type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Label, Node, Shape, Ty, Types};
use zonk::Zonker;

#[derive(Clone)]
struct Exported {
    ty: Type,
    /// A shared part is not walked again, so the nesting limit needs its height.
    height: usize,
}

/// A node with loose indices is keyed with the id of the innermost variable around it.
type Memo = FxHashMap<(Ty, Option<u32>), Exported>;

#[derive(Default)]
pub(crate) struct Exporter {
    permanent: Memo,
    scratch: Memo,
    /// The variables of the `forall`s that are being exported, innermost last.
    enclosing: Vec<TyVar>,
    zonker: Zonker,
    /// The types that terms point to, by their index among the hash-consed nodes.
    annotations: Vec<Option<Arc<Type>>>,
}

impl Exporter {
    /// Must be called when the meaning of an unknown changes.
    pub(crate) fn forget_scratch(&mut self) {
        // Clearing takes as long as the table is large, however little is in it.
        const MAX_CAPACITY: usize = 64;
        if !self.scratch.is_empty() {
            self.scratch.clear();
            self.scratch.shrink_to(MAX_CAPACITY);
        }
        self.zonker.forget();
    }

    /// The variable that a Λ binds, for a rigid variable or a generalised unknown.
    pub(crate) fn bind(&mut self, types: &mut Types, variable: Ty) -> TyVar {
        let canonical = self.zonker.bind(types, variable);
        let Shape::Rigid(binder) = types.node(canonical).shape else {
            unreachable!("a canonical variable is rigid")
        };
        types.variable(binder)
    }

    /// Ends the scope of a variable that was given to [`Exporter::bind`].
    pub(crate) fn unbind(&mut self, variable: Ty) {
        self.zonker.unbind(variable);
    }

    /// As [`Exporter::export`], for a term to point to. Equal types are one allocation.
    #[inline]
    pub(crate) fn annotation(&mut self, types: &mut Types, ty: Ty) -> Result<Arc<Type>, Limit> {
        let ty = self.zonker.zonk(types, ty, 0)?;
        match self.annotations.get(ty.index()) {
            Some(Some(known)) if !ty.is_scratch() => Ok(Arc::clone(known)),
            _ => self.new_annotation(types, ty),
        }
    }

    #[inline(never)]
    fn new_annotation(&mut self, types: &mut Types, ty: Ty) -> Result<Arc<Type>, Limit> {
        let annotation = Arc::new(self.export_unzonked(types, ty)?);
        if !ty.is_scratch() {
            self.annotations.resize(self.annotations.len().max(ty.index() + 1), None);
            self.annotations[ty.index()] = Some(Arc::clone(&annotation));
        }
        Ok(annotation)
    }

    /// An unknown that is neither solved nor generalised becomes `()`.
    pub(crate) fn export(&mut self, types: &mut Types, ty: Ty) -> Result<Type, Limit> {
        let ty = self.zonker.zonk(types, ty, 0)?;
        self.export_unzonked(types, ty)
    }

    /// Exports a type as it stands, with its unknowns, for an error to show.
    pub(crate) fn for_error(types: &mut Types, ty: Ty) -> Result<Type, Limit> {
        Exporter::default().export_unzonked(types, ty)
    }

    fn export_unzonked(&mut self, types: &mut Types, ty: Ty) -> Result<Type, Limit> {
        let Exported { ty, height } = self.export_part(types, ty, 0)?;
        types.descend(height)?;
        Ok(ty)
    }

    fn export_part(&mut self, types: &mut Types, ty: Ty, depth: usize) -> Result<Exported, Limit> {
        let ty = types.resolve(ty);
        let leaf = match types.node(ty).shape {
            Shape::Bound(index) => {
                Type::Var(self.enclosing[self.enclosing.len() - 1 - index as usize])
            }
            Shape::Rigid(binder) => Type::Var(types.variable(binder)),
            Shape::Unknown => Type::Unknown(Unknown(ty.0)),
            _ => return self.export_compound(types, ty, depth),
        };
        Ok(Exported { ty: leaf, height: 0 })
    }

    fn export_compound(
        &mut self,
        types: &mut Types,
        ty: Ty,
        depth: usize,
    ) -> Result<Exported, Limit> {
        let Node { shape, loose, .. } = *types.node(ty);
        let innermost = self.enclosing.last().filter(|_| loose != 0);
        let key = (ty, innermost.map(|variable| variable.id));
        if let Some(known) = self.memo(key).get(&key) {
            return Ok(known.clone());
        }
        types.work += EXPORTED_NODE_COST;
        let depth = types.descend(depth)?;
        let mut height = 0;
        let mut part = |exporter: &mut Exporter, types: &mut Types, part: Ty| {
            let part = exporter.export_part(types, part, depth)?;
            height = height.max(part.height + 1);
            Ok::<Type, Limit>(part.ty)
        };
        let exported = match shape {
            Shape::Forall(specificity, binder, body) => {
                let variable = types.renamed(types.variable(binder));
                self.enclosing.push(variable);
                let body = part(self, types, body)?;
                self.enclosing.pop();
                Type::forall(specificity, variable, body)
            }
            Shape::Fork(Label::ARROW, from, to) => {
                Type::arrow(part(self, types, from)?, part(self, types, to)?)
            }
            _ => {
                let (con, arguments) = types.as_constructed(ty).expect("only `T σ̄` is left");
                let mut exported = SmallVec::<[Type; 2]>::new();
                for argument in arguments {
                    exported.push(part(self, types, argument)?);
                }
                Type::Con(con, exported.as_slice().into())
            }
        };
        let exported = Exported { ty: exported, height };
        self.memo(key).insert(key, exported.clone());
        Ok(exported)
    }

    fn memo(&mut self, (ty, innermost): (Ty, Option<u32>)) -> &mut Memo {
        if ty.is_scratch() || innermost.is_some() { &mut self.scratch } else { &mut self.permanent }
    }
}

/// An exported node and its memo take about as much memory as this many nodes of the arena.
const EXPORTED_NODE_COST: usize = 2;
