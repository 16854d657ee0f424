//! Typing and elaboration of source programs: the state of the checker, and the top level.

mod branches;
mod declaration;
mod draft;
mod equations;
mod errors;
mod expression;
mod finish;
mod instantiate;
mod pattern;
mod spine;

use mplc_spec::engine::{Elaboration, Typing, Verdict};
use mplc_spec::scoped::{Binding, Decl, Group, Program, WrittenType};
use mplc_spec::{Flavour, Limit, Limits, TyVar, Type, Var, prelude, system_f};

use crate::types::{Exporter, ImportError, Importer, Level, Ty, Types, Unsolved};
use draft::{Definition, Draft, TermId};
use errors::{Judged, Stop};
use finish::Finisher;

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

    #[inline(always)]
    fn lookup(&mut self, var: Var) -> Judged<Ty> {
        self.context[var.id as usize].map_or_else(|| self.lookup_in_prelude(var), Ok)
    }

    /// A prelude variable's signature is imported on its first use.
    #[cold]
    fn lookup_in_prelude(&mut self, var: Var) -> Judged<Ty> {
        let signature: &Type = prelude::signatures().get(var.id as usize).ok_or(Stop::Blocked)?;
        let ty: Ty = self.import(signature)?;
        self.assume(var, ty);
        Ok(ty)
    }

    fn import(&mut self, ty: &Type) -> Result<Ty, Limit> {
        self.importer.import(&mut self.types, ty).map_err(ImportError::in_closed_type)
    }

    fn written(&mut self, written: &WrittenType) -> Judged<Ty> {
        for &variable in &written.guessed {
            let unknown: Ty = self.unknown();
            self.importer.bind(variable, unknown);
        }
        Ok(self.import(&written.ty)?)
    }

    #[inline(always)]
    fn unknown(&mut self) -> Ty {
        self.types.unknown(self.level)
    }

    /// Brings a new type variable into scope, until the enclosing [`Checker::scoped`] ends.
    fn rigid(&mut self, like: TyVar) -> Ty {
        self.level = self.level.deeper();
        self.types.rigid(like, self.level)
    }

    #[inline(always)]
    fn scoped<T>(&mut self, judge: impl FnOnce(&mut Self) -> Judged<T>) -> Judged<T> {
        let outer: Level = self.level;
        let judged: Judged<T> = judge(self);
        self.level = outer;
        judged
    }

    fn invented_variable(&mut self) -> Var {
        self.next_variable += 1;
        Var { id: self.next_variable, name: None }
    }
}

pub(crate) fn program(
    program: &Program,
    flavour: Flavour,
    limits: &Limits,
    goal: Goal,
) -> Result<Elaboration, Limit> {
    let mut top: TopLevel = TopLevel {
        checker: Checker {
            flavour,
            types: Types::new(&program.data, program.type_variable_count, limits),
            importer: Importer::default(),
            context: vec![None; program.variable_count as usize],
            level: Level::TOP,
            draft: Draft::new(goal),
            next_variable: program.variable_count,
        },
        exporter: Exporter::new(Unsolved::Unit),
        verdicts: Vec::with_capacity(program.declarations.len()),
        bindings: (goal == Goal::Terms).then(Vec::new),
        limits,
    };
    let mut declarations: Vec<system_f::Decl> = Vec::new();
    for declaration in &program.declarations {
        top.declaration(declaration)?;
        if let Some(bindings) = &mut top.bindings {
            declarations.extend(match declaration {
                Decl::Recursive(_) => Some(system_f::Decl::LetRec(std::mem::take(bindings))),
                _ => bindings.pop().map(system_f::Decl::Let),
            });
        }
    }
    let core: Option<system_f::Program> =
        top.bindings.map(|_| system_f::Program { data: program.data.clone(), declarations });
    Ok(Elaboration { typing: Typing { verdicts: top.verdicts }, core })
}

/// Judges each group of bindings apart, so that one error does not hide the others.
struct TopLevel<'p> {
    checker: Checker<'p>,
    exporter: Exporter,
    verdicts: Vec<(Var, Verdict)>,
    /// The terms of the current declaration, while terms are wanted and nothing has failed.
    bindings: Option<Vec<system_f::Binding>>,
    limits: &'p Limits,
}

impl TopLevel<'_> {
    fn declaration(&mut self, declaration: &Decl) -> Result<(), Limit> {
        match declaration {
            Decl::Binding(binding) => self.binding(binding),
            Decl::Projection(projection) => {
                self.judge([projection.var], None, |checker| Ok([checker.projection(projection)?]))
            }
            Decl::Broken(var, signature) => self.judge([*var], signature.as_ref(), |checker| {
                if let Some(signature) = signature {
                    checker.declare(*var, signature)?;
                }
                Err::<[Definition; 0], _>(Stop::Blocked.into())
            }),
            Decl::Recursive(groups) => {
                self.checker.declare_signatures(groups)?;
                groups.iter().try_for_each(|group| match group {
                    Group::Single(binding) => self.binding(binding),
                    Group::Mutual(bindings) => {
                        let vars = bindings.iter().map(|binding| binding.var);
                        self.judge(vars, None, |checker| checker.mutual(bindings))
                    }
                })
            }
        }
    }

    fn binding(&mut self, binding: &Binding) -> Result<(), Limit> {
        let signature: Option<&Type> = binding.signature.as_ref().map(|signature| &signature.ty);
        self.judge([binding.var], signature, |checker| Ok([checker.binding(binding)?]))
    }

    fn judge<Definitions: AsRef<[Definition]>>(
        &mut self,
        vars: impl IntoIterator<Item = Var>,
        signature: Option<&Type>,
        judge: impl FnOnce(&mut Checker) -> Judged<Definitions>,
    ) -> Result<(), Limit> {
        match judge(&mut self.checker).map_err(|stop| *stop) {
            Ok(definitions) => {
                for &definition in definitions.as_ref() {
                    self.accept(definition, signature)?;
                }
            }
            Err(Stop::Limit(limit)) => return Err(limit),
            Err(stop) => {
                self.bindings = None;
                for (position, var) in vars.into_iter().enumerate() {
                    if signature.is_none() {
                        self.checker.context[var.id as usize] = None;
                    }
                    self.verdicts.push((var, stop.verdict(position)));
                }
            }
        }
        self.checker.types.clear_scratch();
        self.checker.draft.clear();
        self.exporter.forget_scratch();
        Ok(())
    }

    fn accept(&mut self, definition: Definition, signature: Option<&Type>) -> Result<(), Limit> {
        let Checker { types, draft, .. } = &mut self.checker;
        let ty: Type = match signature {
            Some(written) => written.clone(),
            None => self.exporter.export(types, definition.ty)?,
        };
        if let Some(bindings) = &mut self.bindings {
            let mut finisher: Finisher =
                Finisher { draft, types, exporter: &mut self.exporter, limits: self.limits };
            let term: system_f::Term = finisher.term(definition.term, 0)?;
            bindings.push(system_f::Binding { var: definition.var, ty: ty.clone(), term });
        }
        self.verdicts.push((definition.var, Verdict::Accepted(ty)));
        Ok(())
    }
}
