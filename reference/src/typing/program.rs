//! A whole program: its declarations in turn, each with a verdict of its own.

use std::sync::Arc;

use mplc_spec::derivation::{Derivations, Root, Solution};
use mplc_spec::engine::{Elaboration, Typing, Verdict};
use mplc_syntax::scoped::{self, Decl, Group};
use mplc_syntax::system_f::{self, Binding};
use mplc_syntax::types::Unknown;
use mplc_syntax::{Limit, Type, Var};
use rustc_hash::FxHashMap;

use super::Typer;
use super::context::Context;
use super::failure::{Failure, Judged};
use super::resolve::{Resolver, Unsolved};
use super::unknowns::Guess;

/// What the declarations came to.
#[derive(Default)]
struct Findings<'p> {
    typing: Typing,
    /// The terms of the accepted bindings, with their unknowns still in them.
    declarations: Vec<system_f::Decl>,
    roots: Vec<Root<'p>>,
}

impl<'p> Typer<'p> {
    pub(crate) fn check_program(&mut self) -> Result<Typing, Limit> {
        Ok(self.declarations()?.typing)
    }

    pub(crate) fn elaborate_program(&mut self) -> Result<Elaboration, Limit> {
        let Findings { typing, declarations, .. } = self.declarations()?;
        if !typing.is_accepted() {
            return Ok(Elaboration { typing, core: None });
        }
        let resolver = Resolver(self, Unsolved::BecomesUnit);
        let resolve = |decl: system_f::Decl| match decl {
            system_f::Decl::Let(binding) => resolver.binding(&binding).map(system_f::Decl::Let),
            system_f::Decl::LetRec(bindings) => {
                let bindings = bindings.iter().map(|binding| resolver.binding(binding));
                bindings.collect::<Result<_, Limit>>().map(system_f::Decl::LetRec)
            }
        };
        let declarations = declarations.into_iter().map(resolve).collect::<Result<_, Limit>>()?;
        let data = Arc::clone(&self.program.data);
        Ok(Elaboration { typing, core: Some(system_f::Program { data, declarations }) })
    }

    pub(crate) fn derive_program(&mut self) -> Result<Derivations<'p>, Limit> {
        let roots = self.declarations()?.roots;
        let solved = |(id, guess): (u32, Guess)| match guess {
            Guess::Solved(tau) => Some((Unknown(id), tau)),
            Guess::Open(_) => None,
        };
        let unknowns: FxHashMap<Unknown, Type> =
            (0..).zip(self.guesses.take()).filter_map(solved).collect();
        Ok(Derivations { roots, solution: Solution { unknowns, written: self.written.take() } })
    }

    fn declarations(&mut self) -> Result<Findings<'p>, Limit> {
        let mut findings = Findings::default();
        for decl in &self.program.declarations {
            let (x, signature) = match decl {
                Decl::Binding(binding) => (binding.var, signature(binding)),
                Decl::Projection(projection) => (projection.var, None),
                Decl::Broken(x, signature) => (*x, signature.as_ref()),
                Decl::Recursive(groups) => {
                    self.groups(groups, &mut findings)?;
                    continue;
                }
            };
            let judged =
                self.declare(&self.begin_declaration(), decl).map(|(_, binding)| vec![binding]);
            match self.conclude(&[x], judged, &mut findings)?.pop() {
                Some(binding) => findings.declarations.push(system_f::Decl::Let(binding)),
                // Its users can still rely on its signature.
                None => {
                    signature.into_iter().for_each(|sigma| self.top_level.add(x, sigma.clone()))
                }
            }
        }
        Ok(findings)
    }

    /// Ext-DeclRec, except that one group's failure does not stop the others.
    fn groups(&mut self, groups: &'p [Group], findings: &mut Findings<'p>) -> Result<(), Limit> {
        for binding in groups.iter().flat_map(members) {
            if let Some(sigma) = signature(binding) {
                self.top_level.add(binding.var, sigma.clone());
            }
        }
        let mut bindings = Vec::new();
        for group in groups {
            let variables: Vec<Var> = members(group).iter().map(|binding| binding.var).collect();
            let judged = self.group(&self.begin_declaration(), group).map(|(_, bindings)| bindings);
            bindings.extend(self.conclude(&variables, judged, findings)?);
        }
        findings.declarations.push(system_f::Decl::LetRec(bindings));
        Ok(())
    }

    /// Starts the count of rules afresh, and gives the Γ of the next top-level declaration.
    fn begin_declaration(&self) -> Context {
        self.rules_applied.set(0);
        Context::of_top_level(self.top_level.context())
    }

    /// Gives some variables the verdicts of their declaration, and returns its bindings if any.
    fn conclude(
        &mut self,
        variables: &[Var],
        judged: Judged<Vec<Binding>>,
        findings: &mut Findings<'p>,
    ) -> Result<Vec<Binding>, Limit> {
        let verdicts = &mut findings.typing.verdicts;
        let derivation = self.log.take_last();
        let (bindings, error) = match judged {
            Ok(bindings) => {
                for Binding { var, ty, .. } in &bindings {
                    self.top_level.add(*var, ty.clone());
                    verdicts.push((*var, Verdict::Accepted(ty.clone())));
                }
                (bindings, None)
            }
            Err(Failure::Rejected { error, member }) => {
                let culprit = member.filter(|x| variables.contains(x)).unwrap_or(variables[0]);
                for &x in variables {
                    let verdict = if x == culprit {
                        Verdict::Rejected(error.clone())
                    } else {
                        Verdict::Blocked
                    };
                    verdicts.push((x, verdict));
                }
                (Vec::new(), Some(*error))
            }
            Err(Failure::Blocked) => {
                verdicts.extend(variables.iter().map(|&x| (x, Verdict::Blocked)));
                return Ok(Vec::new());
            }
            Err(Failure::Limit(limit)) => return Err(limit),
        };
        if let Some(derivation) = derivation {
            findings.roots.push(Root { variables: variables.to_vec(), derivation, error });
        }
        Ok(bindings)
    }
}

pub(super) fn members(group: &Group) -> &[scoped::Binding] {
    match group {
        Group::Single(binding) => std::slice::from_ref(binding),
        Group::Mutual(bindings) => bindings,
    }
}

pub(super) fn signature(binding: &scoped::Binding) -> Option<&Type> {
    binding.signature.as_ref().map(|signature| &signature.ty)
}
