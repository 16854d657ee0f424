//! From the syntax tree's types into the arena.
//!
//! A written type may be a graph far smaller than its tree, and the types of an elaborated term
//! share parts with each other. So a node that has several owners is remembered by its address,
//! for as long as its variables keep their meanings.

use std::mem::{Discriminant, discriminant};
use std::sync::Arc;

use mplc_syntax::data::{Con, Constructor};
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::types::{Forall, Specificity};
use mplc_syntax::{Limit, Name, TyVar, Type};
use rustc_hash::FxHashMap;

use super::{Binder, Rank, Ty, Types, Tys};

#[derive(Clone, Copy, Debug)]
pub(crate) enum ImportError {
    Unbound(TyVar),
    Unsolved,
    Limit(Limit),
}

impl ImportError {
    /// Only a limit can stop the import of a type whose scoping has been checked.
    pub(crate) fn in_closed_type(self) -> Limit {
        match self {
            ImportError::Limit(limit) => limit,
            _ => unreachable!("a scoped type has no unknown and no unbound variable: {self:?}"),
        }
    }
}

impl From<Limit> for ImportError {
    fn from(limit: Limit) -> ImportError {
        ImportError::Limit(limit)
    }
}

#[derive(Default)]
pub(crate) struct Importer {
    /// System F does not tell `∀{a}` from `∀a`, and its errors point at no binder. So there is one
    /// binder for each name, and signatures that read the same are one type.
    binders_by_name: Option<FxHashMap<Option<Name>, Binder>>,
    /// The type variables in scope, innermost last.
    scope: Vec<ScopeEntry>,
    /// The entries most recently popped from `scope`, the latest last.
    exited: Vec<ScopeEntry>,
    /// Where in `scope` each id is, counting from 1.
    positions: FxHashMap<u32, usize>,
    /// Counts bindings, to tell an entry from an earlier one at the same position.
    clock: u64,
    cache: FxHashMap<*const (), CacheEntry>,
    /// Imported on first use, so that a small program pays only for what it mentions.
    constants: FxHashMap<Constant, Ty>,
}

struct ScopeEntry {
    id: u32,
    /// `None` for the variable of a `forall` that is being imported.
    meaning: Option<Ty>,
    /// The position of the outer variable with the same id.
    hidden: Option<usize>,
    /// By [`Importer::clock`].
    created: u64,
    /// When the latest entry up to here that hides another was created.
    last_hiding: u64,
}

struct CacheEntry {
    /// Keeps the address from being used again.
    _owner: Type,
    imported: Imported,
    created: u64,
}

#[derive(Clone, Copy)]
struct Imported {
    ty: Ty,
    /// How many entries of the scope it may depend on.
    needs: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Constant {
    Con(Con),
    Primitive(Primitive),
    Literal(Discriminant<Literal>),
}

impl Importer {
    pub(crate) fn for_system_f() -> Importer {
        Importer { binders_by_name: Some(FxHashMap::default()), ..Importer::default() }
    }

    pub(crate) fn bind(&mut self, variable: TyVar, meaning: Ty) {
        self.enter(variable, Some(meaning));
    }

    fn enter(&mut self, variable: TyVar, meaning: Option<Ty>) {
        let id = variable.id;
        let hidden = self.positions.insert(id, self.scope.len() + 1);
        // When a scope is entered again, what was imported under it holds again.
        let is_same = |old: &mut ScopeEntry| {
            (old.id, old.meaning, old.hidden) == (id, meaning, None) && hidden.is_none()
        };
        let entry = self.exited.pop_if(is_same).unwrap_or_else(|| {
            self.exited.clear();
            self.clock += 1;
            let last_hiding = if hidden.is_some() { self.clock } else { self.last_hiding() };
            ScopeEntry { id, meaning, hidden, created: self.clock, last_hiding }
        });
        self.scope.push(entry);
    }

    /// Ends the scope of the latest variable.
    pub(crate) fn unbind(&mut self) {
        let entry = self.scope.pop().expect("a variable is in scope");
        match entry.hidden {
            Some(position) => self.positions.insert(entry.id, position),
            None => self.positions.remove(&entry.id),
        };
        self.exited.push(entry);
    }

    fn last_hiding(&self) -> u64 {
        self.scope.last().map_or(0, |entry| entry.last_hiding)
    }

    #[inline]
    pub(crate) fn import(&mut self, types: &mut Types, ty: &Type) -> Result<Ty, ImportError> {
        Ok(self.import_part(types, ty, 0)?.ty)
    }

    /// `∀ā. σ̄ → T ā`.
    pub(crate) fn constructor(&mut self, types: &mut Types, con: Con) -> Result<Ty, Limit> {
        let data = types.data;
        self.constant(types, Constant::Con(con), || {
            let Constructor { parameters, fields, result, .. } = &*data.constructor(con);
            let result = Type::con(*result, parameters.iter().copied().map(Type::Var));
            let body = fields.iter().rfold(result, |to, from| Type::arrow(from.clone(), to));
            parameters.iter().rfold(body, |body, &a| Type::forall(Specificity::Specified, a, body))
        })
    }

    pub(crate) fn primitive(&mut self, types: &mut Types, of: Primitive) -> Result<Ty, Limit> {
        self.constant(types, Constant::Primitive(of), || of.ty())
    }

    pub(crate) fn literal(&mut self, types: &mut Types, of: Literal) -> Result<Ty, Limit> {
        self.constant(types, Constant::Literal(discriminant(&of)), || of.ty())
    }

    fn constant(
        &mut self,
        types: &mut Types,
        constant: Constant,
        written: impl FnOnce() -> Type,
    ) -> Result<Ty, Limit> {
        if let Some(&known) = self.constants.get(&constant) {
            return Ok(known);
        }
        let ty = self.import(types, &written()).map_err(ImportError::in_closed_type)?;
        self.constants.insert(constant, ty);
        Ok(ty)
    }

    fn import_part(
        &mut self,
        types: &mut Types,
        written: &Type,
        depth: usize,
    ) -> Result<Imported, ImportError> {
        if let Type::Var(variable) = written {
            types.descend(depth)?;
            return self.variable(types, variable);
        }
        let address = shared_address(written);
        match address.and_then(|address| self.cached(types, address)) {
            Some(known) => Ok(known),
            None => self.import_compound(types, written, address, depth),
        }
    }

    fn variable(&self, types: &mut Types, variable: &TyVar) -> Result<Imported, ImportError> {
        let position = *self.positions.get(&variable.id).ok_or(ImportError::Unbound(*variable))?;
        Ok(match self.scope[position - 1].meaning {
            Some(ty) => Imported { ty, needs: position },
            None => {
                let index = (self.scope.len() - position) as u32;
                Imported { ty: types.bound(index), needs: self.scope.len() }
            }
        })
    }

    fn import_compound(
        &mut self,
        types: &mut Types,
        written: &Type,
        address: Option<*const ()>,
        depth: usize,
    ) -> Result<Imported, ImportError> {
        let depth = types.descend(depth)?;
        let (ty, needs) = match written {
            Type::Unknown(_) => return Err(ImportError::Unsolved),
            Type::Var(variable) => return self.variable(types, variable),
            Type::Arrow(arrow) => {
                let from = self.import_part(types, &arrow.from, depth)?;
                let to = self.import_part(types, &arrow.to, depth)?;
                (types.arrow(from.ty, to.ty), from.needs.max(to.needs))
            }
            Type::Con(con, written) => {
                let (mut arguments, mut needs) = (Tys::new(), 0);
                for argument in written.iter() {
                    let argument = self.import_part(types, argument, depth)?;
                    arguments.push(argument.ty);
                    needs = needs.max(argument.needs);
                }
                (types.constructed(*con, &arguments), needs)
            }
            Type::Forall(forall) => {
                self.enter(forall.binder, None);
                let body = self.import_part(types, &forall.body, depth)?;
                self.unbind();
                let (specificity, binder) = self.quantifier(types, forall);
                (types.forall(specificity, binder, body.ty), body.needs.min(self.scope.len()))
            }
        };
        // An index counts from the innermost entry, so it depends on them all.
        let needs = match (types.node(ty).loose, types.node(ty).rank) {
            (0, Rank::GROUND) => 0,
            (0, _) => needs,
            _ => self.scope.len(),
        };
        let imported = Imported { ty, needs };
        if let Some(address) = address {
            let entry = CacheEntry { _owner: written.clone(), imported, created: self.clock };
            self.cache.insert(address, entry);
        }
        Ok(imported)
    }

    fn quantifier(&mut self, types: &mut Types, forall: &Forall) -> (Specificity, Binder) {
        let Some(binders) = &mut self.binders_by_name else {
            return (forall.specificity, types.binder(forall.binder));
        };
        let name = forall.binder.name;
        let new = || types.binder(TyVar { name, ..TyVar::anonymous(0) });
        (Specificity::Specified, *binders.entry(name).or_insert_with(new))
    }

    /// What the node at `address` was imported as, if its variables still mean the same.
    fn cached(&self, types: &Types, address: *const ()) -> Option<Imported> {
        let &CacheEntry { imported, created, .. } = self.cache.get(&address)?;
        let needed = self.scope.get(..imported.needs)?;
        let is_valid = needed.last().is_none_or(|entry| entry.created <= created)
            && self.last_hiding() <= created
            && (types.node(imported.ty).loose == 0 || needed.len() == self.scope.len());
        is_valid.then_some(imported)
    }
}

/// The address of a node that can be reached in more than one way.
fn shared_address(ty: &Type) -> Option<*const ()> {
    fn of<T: ?Sized>(node: &Arc<T>) -> Option<*const ()> {
        (Arc::strong_count(node) > 1).then_some(Arc::as_ptr(node).cast())
    }
    match ty {
        Type::Con(_, arguments) if !arguments.is_empty() => of(arguments),
        Type::Arrow(arrow) => of(arrow),
        Type::Forall(forall) => of(forall),
        _ => None,
    }
}
