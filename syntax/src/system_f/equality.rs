//! Equality up to the renaming of bound variables.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Binding, Branch, Case, Decl, Descriptor, Pattern, Program, Term};
use crate::{Limit, Limits, Type};

/// Whether two types differ only in the names of bound variables. Specificity counts.
pub fn same_type(left: &Type, right: &Type, limits: &Limits) -> Result<bool, Limit> {
    verdict(Comparison::new(limits).ty(left, right))
}

/// As [`same_type`], but `∀a` and `∀{a}` are alike, as they are in System F.
pub fn same_type_ignoring_specificity(
    left: &Type,
    right: &Type,
    limits: &Limits,
) -> Result<bool, Limit> {
    verdict(Comparison { specificity_counts: false, ..Comparison::new(limits) }.ty(left, right))
}

/// Whether two terms differ only in the names of bound variables. Free ones must have the same ids.
pub fn same_term(left: &Term, right: &Term, limits: &Limits) -> Result<bool, Limit> {
    verdict(Comparison::new(limits).term(left, right))
}

/// Whether the declarations of two programs differ only in the names of bound variables. Top-level
/// variables that have names must have the same ones.
pub fn same_program(left: &Program, right: &Program, limits: &Limits) -> Result<bool, Limit> {
    let mut comparison = Comparison::new(limits);
    verdict(pairwise(&left.declarations, &right.declarations, |left, right| {
        comparison.declaration(left, right)
    }))
}

/// Why a comparison ended early.
enum Stop {
    Different,
    Limit(Limit),
}

type Compared = Result<(), Stop>;

fn verdict(compared: Compared) -> Result<bool, Limit> {
    match compared {
        Ok(()) => Ok(true),
        Err(Stop::Different) => Ok(false),
        Err(Stop::Limit(limit)) => Err(limit),
    }
}

fn require(holds: bool) -> Compared {
    if holds { Ok(()) } else { Err(Stop::Different) }
}

fn pairwise<T>(left: &[T], right: &[T], mut compare: impl FnMut(&T, &T) -> Compared) -> Compared {
    require(left.len() == right.len())?;
    left.iter().zip(right).try_for_each(|(left, right)| compare(left, right))
}

/// A binder's depth, from 1. Free variables have [`FREE`].
type Level = usize;
const FREE: Level = 0;

/// The binders in scope on the two sides, paired off.
#[derive(Default)]
struct Pairing {
    levels: [FxHashMap<u32, Level>; 2],
    scope: Vec<Pair>,
    /// How many pairs there have been.
    count: u64,
}

struct Pair {
    ids: [u32; 2],
    hidden: [Level; 2],
    serial: u64,
}

impl Pairing {
    fn bind(&mut self, left: u32, right: u32) {
        let (ids, level) = ([left, right], self.scope.len() + 1);
        let hidden = [0, 1].map(|side| self.levels[side].insert(ids[side], level).unwrap_or(FREE));
        self.count += 1;
        self.scope.push(Pair { ids, hidden, serial: self.count });
    }

    fn leave_to(&mut self, depth: Level) {
        for Pair { ids, hidden, .. } in self.scope.drain(depth..).rev() {
            for side in [0, 1] {
                self.levels[side].insert(ids[side], hidden[side]);
            }
        }
    }

    /// The level that the two variables share.
    fn level(&self, left: u32, right: u32) -> Result<Level, Stop> {
        let find = |side: usize, id: u32| self.levels[side].get(&id).copied().unwrap_or(FREE);
        let level = find(0, left);
        require(level == find(1, right) && (level != FREE || left == right))?;
        Ok(level)
    }

    /// Tells this scope from every other.
    fn serial(&self) -> u64 {
        self.scope.last().map_or(0, |pair| pair.serial)
    }
}

/// Comparing a type of fewer nodes again is cheaper than remembering it.
const WORTH_REMEMBERING: usize = 32;

struct Comparison {
    specificity_counts: bool,
    types: Pairing,
    terms: Pairing,
    /// How many more nodes may be visited.
    fuel: usize,
    /// The outermost level mentioned so far in the type at hand.
    outermost: Level,
    /// Shared types found equal, by address: in which scope, and the outermost level they mention.
    /// Those that mention no variable from outside are equal in every scope.
    equal: FxHashMap<[usize; 2], Option<(u64, Level)>>,
}

/// Identifies a type that has parts, for as long as it lives.
pub(super) fn address(ty: &Type) -> Option<usize> {
    match ty {
        Type::Con(_, arguments) if !arguments.is_empty() => Some(arguments.as_ptr().addr()),
        Type::Arrow(arrow) => Some(Arc::as_ptr(arrow).addr()),
        Type::Forall(forall) => Some(Arc::as_ptr(forall).addr()),
        Type::Con(..) | Type::Var(_) | Type::Unknown(_) => None,
    }
}

impl Comparison {
    fn new(limits: &Limits) -> Comparison {
        Comparison {
            specificity_counts: true,
            types: Pairing::default(),
            terms: Pairing::default(),
            fuel: limits.type_size,
            outermost: Level::MAX,
            equal: FxHashMap::default(),
        }
    }

    fn spend(&mut self) -> Compared {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stop::Limit(Limit::TypeSize))?;
        Ok(())
    }

    fn scoped(&mut self, compare: impl FnOnce(&mut Comparison) -> Compared) -> Compared {
        let (types, terms) = (self.types.scope.len(), self.terms.scope.len());
        compare(self)?;
        self.types.leave_to(types);
        self.terms.leave_to(terms);
        Ok(())
    }

    fn ty(&mut self, left: &Type, right: &Type) -> Compared {
        self.spend()?;
        if let (Type::Con(left, _), Type::Con(right, _)) = (left, right) {
            require(left == right)?;
        }
        let (Some(left_address), Some(right_address)) = (address(left), address(right)) else {
            return self.type_parts(left, right);
        };
        let key = [left_address, right_address];
        match self.equal.get(&key) {
            Some(None) => return Ok(()),
            Some(&Some((serial, level))) if serial == self.types.serial() => {
                self.outermost = self.outermost.min(level);
                return Ok(());
            }
            _ => {}
        }
        let fuel = self.fuel;
        let around = std::mem::replace(&mut self.outermost, Level::MAX);
        self.type_parts(left, right)?;
        if fuel - self.fuel > WORTH_REMEMBERING {
            let is_open = self.outermost <= self.types.scope.len();
            self.equal.insert(key, is_open.then_some((self.types.serial(), self.outermost)));
        }
        self.outermost = self.outermost.min(around);
        Ok(())
    }

    fn type_parts(&mut self, left: &Type, right: &Type) -> Compared {
        match (left, right) {
            (Type::Var(left), Type::Var(right)) => {
                self.outermost = self.outermost.min(self.types.level(left.id, right.id)?);
                Ok(())
            }
            (Type::Unknown(left), Type::Unknown(right)) => require(left == right),
            (Type::Con(_, left), Type::Con(_, right)) => self.type_list(left, right),
            (Type::Arrow(left), Type::Arrow(right)) => {
                self.ty(&left.from, &right.from)?;
                self.ty(&left.to, &right.to)
            }
            (Type::Forall(left), Type::Forall(right)) => self.scoped(|this| {
                require(left.specificity == right.specificity || !this.specificity_counts)?;
                this.types.bind(left.binder.id, right.binder.id);
                this.ty(&left.body, &right.body)
            }),
            _ => Err(Stop::Different),
        }
    }

    fn type_list(&mut self, left: &[Type], right: &[Type]) -> Compared {
        pairwise(left, right, |left, right| self.ty(left, right))
    }

    fn declaration(&mut self, left: &Decl, right: &Decl) -> Compared {
        pairwise(left.bindings(), right.bindings(), |left, right| {
            require(left.var.name.zip(right.var.name).is_none_or(|(left, right)| left == right))
        })?;
        match (left, right) {
            (Decl::Let(left), Decl::Let(right)) => {
                self.definition(left, right)?;
                self.terms.bind(left.var.id, right.var.id);
                Ok(())
            }
            (Decl::LetRec(left), Decl::LetRec(right)) => self.recursive(left, right),
            _ => Err(Stop::Different),
        }
    }

    fn definition(&mut self, left: &Binding, right: &Binding) -> Compared {
        self.ty(&left.ty, &right.ty)?;
        self.term(&left.term, &right.term)
    }

    fn recursive(&mut self, left: &[Binding], right: &[Binding]) -> Compared {
        for (left, right) in left.iter().zip(right) {
            self.terms.bind(left.var.id, right.var.id);
        }
        pairwise(left, right, |left, right| self.definition(left, right))
    }

    fn term(&mut self, left: &Term, right: &Term) -> Compared {
        self.spend()?;
        match (left.bare(), right.bare()) {
            (Term::Var(left), Term::Var(right)) => self.terms.level(left.id, right.id).map(drop),
            (Term::Con(left), Term::Con(right)) => require(left == right),
            (Term::Primitive(left), Term::Primitive(right)) => require(left == right),
            (Term::Literal(left), Term::Literal(right)) => require(left == right),
            (Term::App(left, left_argument), Term::App(right, right_argument)) => {
                self.term(left, right)?;
                self.term(left_argument, right_argument)
            }
            (Term::TyApp(left, left_type), Term::TyApp(right, right_type)) => {
                self.term(left, right)?;
                self.ty(left_type, right_type)
            }
            (Term::Abs(x, left_type, left), Term::Abs(y, right_type, right)) => {
                self.scoped(|this| {
                    this.ty(left_type, right_type)?;
                    this.terms.bind(x.id, y.id);
                    this.term(left, right)
                })
            }
            (Term::TyAbs(a, left), Term::TyAbs(b, right)) => self.scoped(|this| {
                this.types.bind(a.id, b.id);
                this.term(left, right)
            }),
            (Term::Case(left), Term::Case(right)) => self.case(left, right),
            (Term::LetRec(left_bindings, left), Term::LetRec(right_bindings, right)) => self
                .scoped(|this| {
                    this.recursive(left_bindings, right_bindings)?;
                    this.term(left, right)
                }),
            (Term::Unwrap(left_con, left), Term::Unwrap(right_con, right)) => {
                require(left_con == right_con)?;
                self.term(left, right)
            }
            _ => Err(Stop::Different),
        }
    }

    fn case(&mut self, left: &Case, right: &Case) -> Compared {
        self.scoped(|this| {
            pairwise(&left.descriptors, &right.descriptors, |left, right| match (left, right) {
                (Descriptor::Term(left), Descriptor::Term(right)) => this.ty(left, right),
                (Descriptor::Type(a), Descriptor::Type(b)) => {
                    this.types.bind(a.id, b.id);
                    Ok(())
                }
                _ => Err(Stop::Different),
            })
        })?;
        let cases = [left, right];
        pairwise(&left.branches, &right.branches, |left, right| {
            self.scoped(|this| this.branch(cases, left, right))
        })
    }

    fn branch(&mut self, cases: [&Case; 2], left: &Branch, right: &Branch) -> Compared {
        let mut descriptors = cases[0].descriptors.iter().zip(&cases[1].descriptors);
        pairwise(&left.patterns, &right.patterns, |left, right| {
            if let Some((Descriptor::Type(a), Descriptor::Type(b))) = descriptors.next() {
                self.types.bind(a.id, b.id);
            }
            self.pattern(left, right)
        })?;
        pairwise(left.fallthrough.as_slice(), right.fallthrough.as_slice(), |left, right| {
            self.terms.bind(left.0.id, right.0.id);
            self.ty(&left.1, &right.1)
        })?;
        self.term(&left.body, &right.body)
    }

    fn pattern(&mut self, left: &Pattern, right: &Pattern) -> Compared {
        match (left, right) {
            (Pattern::Type, Pattern::Type) => Ok(()),
            (Pattern::Var(x, left), Pattern::Var(y, right)) => {
                self.terms.bind(x.id, y.id);
                self.ty(left, right)
            }
            (Pattern::As(x, left_type, left), Pattern::As(y, right_type, right)) => {
                self.terms.bind(x.id, y.id);
                self.ty(left_type, right_type)?;
                self.pattern(left, right)
            }
            (
                Pattern::Con { scrutinee_types: left_types, con: left_con, fields: left },
                Pattern::Con { scrutinee_types: right_types, con: right_con, fields: right },
            ) => {
                require(left_con == right_con)?;
                self.type_list(left_types, right_types)?;
                pairwise(left, right, |left, right| self.pattern(left, right))
            }
            (
                Pattern::Literal { scrutinee_types: left_types, literal: left },
                Pattern::Literal { scrutinee_types: right_types, literal: right },
            ) => {
                require(left == right)?;
                self.type_list(left_types, right_types)
            }
            _ => Err(Stop::Different),
        }
    }
}
