//! From the arena back to the syntax tree's types.
//!
//! Each node is exported once and shared from then on, so the result is as small as the graph, and
//! a thousand bindings of one type cost one export.

mod settle;

use std::sync::Arc;

use mplc_syntax::types::Unknown;
use mplc_syntax::{Limit, TyVar, Type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Kind, Label, Node, Ty, Types};
use settle::Settler;

/// What becomes of an unknown that is neither solved nor generalised.
#[derive(Clone, Copy)]
pub(crate) enum Unsolved {
    Kept,
    /// It becomes `()`, and the type is settled before it is exported.
    Unit,
}

#[derive(Clone)]
struct Exported {
    ty: Type,
    /// A shared part is not walked again, so the nesting limit needs its height.
    height: usize,
}

/// A node with loose indices is keyed with the id of the innermost variable around it.
type Memo = FxHashMap<(Ty, Option<u32>), Exported>;

pub(crate) struct Exporter {
    unsolved: Unsolved,
    lasting: Memo,
    scratch: Memo,
    /// The variables of the `forall`s that are being exported, innermost last.
    enclosing: Vec<TyVar>,
    settler: Settler,
    /// The types that terms point to, by their index among the hash-consed nodes.
    annotations: Vec<Option<Arc<Type>>>,
}

impl Exporter {
    pub(crate) fn new(unsolved: Unsolved) -> Exporter {
        Exporter {
            unsolved,
            lasting: Memo::default(),
            scratch: Memo::default(),
            enclosing: Vec::new(),
            settler: Settler::default(),
            annotations: Vec::new(),
        }
    }

    /// Must be called when the meaning of an unknown changes.
    pub(crate) fn forget_scratch(&mut self) {
        // Clearing takes as long as the table is large, however little is in it.
        const MOST_KEPT: usize = 64;
        if !self.scratch.is_empty() {
            self.scratch.clear();
            self.scratch.shrink_to(MOST_KEPT);
        }
        self.settler.forget();
    }

    /// The variable that a Λ binds, for a rigid variable or a generalised unknown.
    pub(crate) fn bind(&mut self, types: &mut Types, variable: Ty) -> TyVar {
        let stand_in = self.settler.bind(types, variable);
        let Kind::Rigid(binder) = types.node(stand_in).kind else {
            unreachable!("a stand-in is rigid")
        };
        types.variable(binder)
    }

    /// Ends the scope of a variable that was given to [`Exporter::bind`].
    pub(crate) fn unbind(&mut self, variable: Ty) {
        self.settler.unbind(variable);
    }

    /// As [`Exporter::export`], for a term to point to. Equal types are one allocation.
    #[inline]
    pub(crate) fn annotation(&mut self, types: &mut Types, ty: Ty) -> Result<Arc<Type>, Limit> {
        let ty = self.settled(types, ty)?;
        match self.annotations.get(ty.index()) {
            Some(Some(known)) if !ty.is_scratch() => Ok(Arc::clone(known)),
            _ => self.new_annotation(types, ty),
        }
    }

    #[inline(never)]
    fn new_annotation(&mut self, types: &mut Types, ty: Ty) -> Result<Arc<Type>, Limit> {
        let annotation = Arc::new(self.export(types, ty)?);
        if !ty.is_scratch() {
            self.annotations.resize(self.annotations.len().max(ty.index() + 1), None);
            self.annotations[ty.index()] = Some(Arc::clone(&annotation));
        }
        Ok(annotation)
    }

    pub(crate) fn export(&mut self, types: &mut Types, ty: Ty) -> Result<Type, Limit> {
        let ty = self.settled(types, ty)?;
        let Exported { ty, height } = self.export_part(types, ty, 0)?;
        types.descend(height)?;
        Ok(ty)
    }

    #[inline(always)]
    fn settled(&mut self, types: &mut Types, ty: Ty) -> Result<Ty, Limit> {
        match self.unsolved {
            Unsolved::Kept => Ok(ty),
            Unsolved::Unit => self.settler.settle(types, ty, 0),
        }
    }

    fn export_part(&mut self, types: &mut Types, ty: Ty, depth: usize) -> Result<Exported, Limit> {
        let ty = types.resolve(ty);
        let leaf = match types.node(ty).kind {
            Kind::Bound(index) => {
                Type::Var(self.enclosing[self.enclosing.len() - 1 - index as usize])
            }
            Kind::Rigid(binder) => Type::Var(types.variable(binder)),
            Kind::Unknown => Type::Unknown(Unknown(ty.0)),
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
        let Node { kind, loose, .. } = *types.node(ty);
        let innermost = self.enclosing.last().filter(|_| loose != 0);
        let key = (ty, innermost.map(|variable| variable.id));
        if let Some(known) = self.memo(key).get(&key) {
            return Ok(known.clone());
        }
        types.built += EXPORTED_NODE_COST;
        let depth = types.descend(depth)?;
        let mut height = 0;
        let mut part = |exporter: &mut Exporter, types: &mut Types, part: Ty| {
            let part = exporter.export_part(types, part, depth)?;
            height = height.max(part.height + 1);
            Ok::<Type, Limit>(part.ty)
        };
        let exported = match kind {
            Kind::Forall(specificity, binder, body) => {
                let variable = types.renamed(types.variable(binder));
                self.enclosing.push(variable);
                let body = part(self, types, body)?;
                self.enclosing.pop();
                Type::forall(specificity, variable, body)
            }
            Kind::Fork(Label::ARROW, from, to) => {
                Type::arrow(part(self, types, from)?, part(self, types, to)?)
            }
            _ => {
                let (con, arguments) = types.as_constructed(ty).expect("only `T σ̄` is left");
                let mut exported: SmallVec<[Type; 2]> = SmallVec::new();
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
        if ty.is_scratch() || innermost.is_some() { &mut self.scratch } else { &mut self.lasting }
    }
}

/// An exported node and its memo take about as much memory as this many nodes of the arena.
const EXPORTED_NODE_COST: usize = 2;
