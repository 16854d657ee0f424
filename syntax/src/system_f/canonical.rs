//! Names that depend only on where a binder stands.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::equality::address;
use super::{Binding, Branch, Case, Decl, Descriptor, Pattern, Program, Term};
use crate::{Limit, Limits, Name, TyVar, Type, Var};

/// The program with its local binders renamed, so that a diff of two shows only what really differs.
///
/// A term variable is named after the number of them around it. Type variables lose their names,
/// which leaves the printer to do the same for them. Ids stay as they are.
pub fn canonical(program: &Program, limits: &Limits) -> Result<Program, Limit> {
    let mut renamer = Renamer { fuel: limits.type_size, ..Renamer::default() };
    let declarations = program.declarations.iter().map(|declaration| match declaration {
        Decl::Let(binding) => renamer.binding(binding).map(Decl::Let),
        Decl::LetRec(bindings) => renamer.bindings(bindings).map(Decl::LetRec),
    });
    Ok(Program {
        data: Arc::clone(&program.data),
        declarations: declarations.collect::<Result<_, _>>()?,
    })
}

#[derive(Default)]
struct Renamer {
    /// How many more term nodes may be visited.
    fuel: usize,
    /// The new name of each local variable in scope.
    names: FxHashMap<u32, Name>,
    /// Each binder in scope, with the name that it hides.
    scope: Vec<(u32, Option<Name>)>,
    /// The renamed copy of each type, by address.
    types: FxHashMap<usize, Type>,
}

fn nameless(var: TyVar) -> TyVar {
    TyVar { name: None, ..var }
}

impl Renamer {
    fn bind(&mut self, var: Var) -> Var {
        let name = Name::new(&format!("x{}", self.scope.len() + 1));
        self.scope.push((var.id, self.names.insert(var.id, name)));
        self.var(var)
    }

    fn var(&self, var: Var) -> Var {
        Var { id: var.id, name: self.names.get(&var.id).copied().or(var.name) }
    }

    fn scoped<T>(&mut self, rename: impl FnOnce(&mut Renamer) -> T) -> T {
        let depth = self.scope.len();
        let renamed = rename(self);
        for (id, hidden) in self.scope.drain(depth..).rev() {
            match hidden {
                Some(name) => self.names.insert(id, name),
                None => self.names.remove(&id),
            };
        }
        renamed
    }

    fn ty(&mut self, ty: &Type) -> Type {
        if let Some(known) = address(ty).and_then(|address| self.types.get(&address)) {
            return known.clone();
        }
        let renamed = match ty {
            Type::Var(var) => Type::Var(nameless(*var)),
            Type::Unknown(_) => ty.clone(),
            Type::Con(con, arguments) => Type::con(*con, self.type_list(arguments)),
            Type::Arrow(arrow) => Type::arrow(self.ty(&arrow.from), self.ty(&arrow.to)),
            Type::Forall(forall) => {
                Type::forall(forall.specificity, nameless(forall.binder), self.ty(&forall.body))
            }
        };
        self.types.extend(address(ty).map(|address| (address, renamed.clone())));
        renamed
    }

    fn type_list(&mut self, types: &[Type]) -> Vec<Type> {
        types.iter().map(|ty| self.ty(ty)).collect()
    }

    fn binding(&mut self, Binding { var, ty, term }: &Binding) -> Result<Binding, Limit> {
        Ok(Binding { var: self.var(*var), ty: self.ty(ty), term: self.term(term)? })
    }

    fn bindings(&mut self, bindings: &[Binding]) -> Result<Vec<Binding>, Limit> {
        bindings.iter().map(|binding| self.binding(binding)).collect()
    }

    fn term(&mut self, term: &Term) -> Result<Term, Limit> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Limit::TypeSize)?;
        self.scoped(|this| {
            Ok(match term {
                Term::Var(var) => Term::Var(this.var(*var)),
                Term::Con(_) | Term::Primitive(_) | Term::Literal(_) => term.clone(),
                Term::App(head, argument) => Term::app(this.term(head)?, this.term(argument)?),
                Term::TyApp(head, argument) => Term::ty_app(this.term(head)?, this.ty(argument)),
                Term::Abs(var, ty, body) => {
                    Term::abs(this.bind(*var), this.ty(ty), this.term(body)?)
                }
                Term::TyAbs(var, body) => Term::ty_abs(nameless(*var), this.term(body)?),
                Term::Case(case) => this.case(case)?,
                Term::LetRec(bindings, body) => {
                    for binding in bindings.iter() {
                        this.bind(binding.var);
                    }
                    Term::LetRec(this.bindings(bindings)?.into(), Arc::new(this.term(body)?))
                }
                Term::Unwrap(con, inner) => Term::Unwrap(*con, Arc::new(this.term(inner)?)),
                Term::At(_, inner) => this.term(inner)?,
            })
        })
    }

    fn case(&mut self, case: &Case) -> Result<Term, Limit> {
        let descriptors = case.descriptors.iter().map(|descriptor| match descriptor {
            Descriptor::Term(ty) => Descriptor::Term(self.ty(ty)),
            Descriptor::Type(var) => Descriptor::Type(nameless(*var)),
        });
        let descriptors: Vec<Descriptor> = descriptors.collect();
        let branches = case.branches.iter().map(|Branch { patterns, fallthrough, body }| {
            self.scoped(|this| {
                Ok(Branch {
                    patterns: this.patterns(patterns),
                    fallthrough: fallthrough
                        .as_ref()
                        .map(|(var, ty)| (this.bind(*var), this.ty(ty))),
                    body: this.term(body)?,
                })
            })
        });
        Ok(Term::case(descriptors, branches.collect::<Result<_, _>>()?))
    }

    fn patterns(&mut self, patterns: &[Pattern]) -> Vec<Pattern> {
        patterns.iter().map(|pattern| self.pattern(pattern)).collect()
    }

    fn pattern(&mut self, pattern: &Pattern) -> Pattern {
        match pattern {
            Pattern::Type => Pattern::Type,
            Pattern::Var(var, ty) => Pattern::Var(self.bind(*var), self.ty(ty)),
            Pattern::As(var, ty, inner) => {
                Pattern::As(self.bind(*var), self.ty(ty), Box::new(self.pattern(inner)))
            }
            Pattern::Con { scrutinee_types, con, fields } => Pattern::Con {
                scrutinee_types: self.type_list(scrutinee_types),
                con: *con,
                fields: self.patterns(fields),
            },
            Pattern::Literal { scrutinee_types, literal } => Pattern::Literal {
                scrutinee_types: self.type_list(scrutinee_types),
                literal: *literal,
            },
        }
    }
}
