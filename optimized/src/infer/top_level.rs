//! A whole program, one top-level declaration after another.

use mplc_spec::Flavour;
use mplc_spec::engine::{Elaboration, Typing, Verdict};
use mplc_syntax::scoped::{Binding, Decl, Group, Program};
use mplc_syntax::{Limit, Limits, Matching, Type, Var, system_f};

use super::draft::{Definition, Draft};
use super::errors::{Judged, Stop};
use super::finish::Finisher;
use super::{Checker, Goal};
use crate::types::{Exporter, Importer, Level, Types};

pub(crate) fn program(
    program: &Program,
    flavour: Flavour,
    limits: &Limits,
    goal: Goal,
) -> Result<Elaboration, Limit> {
    let mut top = TopLevel::new(program, flavour, limits, goal);
    let mut declarations = Vec::new();
    for declaration in &program.declarations {
        top.declaration(declaration)?;
        if let Some(bindings) = &mut top.bindings {
            declarations.extend(match declaration {
                Decl::Recursive(_) => Some(system_f::Decl::LetRec(std::mem::take(bindings))),
                _ => bindings.pop().map(system_f::Decl::Let),
            });
        }
    }
    let core = top.bindings.map(|_| system_f::Program {
        data: program.data.clone(),
        declarations,
        matching: Matching::default(),
    });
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

impl<'p> TopLevel<'p> {
    fn new(program: &'p Program, flavour: Flavour, limits: &'p Limits, goal: Goal) -> TopLevel<'p> {
        TopLevel {
            checker: Checker {
                flavour,
                types: Types::new(&program.data, program.type_variable_count, limits),
                importer: Importer::default(),
                context: vec![None; program.variable_count as usize],
                level: Level::TOP,
                draft: Draft::new(goal),
                next_variable: program.variable_count,
            },
            exporter: Exporter::default(),
            verdicts: Vec::with_capacity(program.declarations.len()),
            bindings: (goal == Goal::Terms).then(Vec::new),
            limits,
        }
    }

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
        let signature = binding.signature.as_ref().map(|signature| &signature.ty);
        self.judge([binding.var], signature, |checker| Ok([checker.binding(binding)?]))
    }

    /// Records a verdict for each of `vars`, which `judge` types together.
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
                        self.checker.retract(var);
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
        let ty = match signature {
            Some(written) => written.clone(),
            None => self.exporter.export(types, definition.ty)?,
        };
        if let Some(bindings) = &mut self.bindings {
            let mut finisher =
                Finisher { draft, types, exporter: &mut self.exporter, limits: self.limits };
            let term = finisher.term(definition.term, 0)?;
            bindings.push(system_f::Binding { var: definition.var, ty: ty.clone(), term });
        }
        self.verdicts.push((definition.var, Verdict::Accepted(ty)));
        Ok(())
    }
}
