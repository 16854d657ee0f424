//! A whole program: its declarations in turn, each with a verdict of its own.

use std::sync::Arc;

use mplc_spec::derivation::{Derivations, Root, Solution};
use mplc_spec::engine::{Elaboration, Typing, Verdict};
use mplc_syntax::scoped::Decl;
use mplc_syntax::system_f::{self, Binding};
use mplc_syntax::types::Unknown;
use mplc_syntax::{Limit, Matching, Var};

use super::failure::{Failure, Judged};
use super::resolve::Unsolved;
use super::unknowns::Guess;
use super::{Context, Typer};

/// What the declarations came to.
#[derive(Default)]
pub(super) struct Results<'p> {
    typing: Typing,
    /// The terms of the accepted bindings, with their unknowns still in them.
    pub(super) declarations: Vec<system_f::Decl>,
    roots: Vec<Root<'p>>,
}

impl<'p> Typer<'p> {
    pub(crate) fn check_program(&mut self) -> Result<Typing, Limit> {
        Ok(self.declarations()?.typing)
    }

    pub(crate) fn elaborate_program(&mut self) -> Result<Elaboration, Limit> {
        let Results { typing, mut declarations, .. } = self.declarations()?;
        if !typing.is_accepted() {
            return Ok(Elaboration { typing, core: None });
        }
        for decl in &mut declarations {
            let bindings = match decl {
                system_f::Decl::Let(binding) => std::slice::from_mut(binding),
                system_f::Decl::LetRec(bindings) => bindings,
            };
            bindings.iter_mut().try_for_each(|b| self.resolve_in(b, Unsolved::BecomesUnit))?;
        }
        let data = Arc::clone(&self.program.data);
        let core = system_f::Program { data, declarations, matching: Matching::default() };
        Ok(Elaboration { typing, core: Some(core) })
    }

    pub(crate) fn derive_program(&mut self) -> Result<Derivations<'p>, Limit> {
        let roots = self.declarations()?.roots;
        let solved = |(id, guess)| match guess {
            Guess::Solved(tau) => Some((Unknown(id), tau)),
            Guess::Open(_) => None,
        };
        let unknowns = (0..).zip(self.guesses.take()).filter_map(solved).collect();
        Ok(Derivations { roots, solution: Solution { unknowns, written: self.written.take() } })
    }

    fn declarations(&mut self) -> Result<Results<'p>, Limit> {
        let mut results = Results::default();
        for decl in &self.program.declarations {
            let (x, signature) = match decl {
                Decl::Binding(binding) => {
                    (binding.var, binding.signature.as_ref().map(|it| &it.ty))
                }
                Decl::Projection(projection) => (projection.var, None),
                Decl::Broken(x, signature) => (*x, signature.as_ref()),
                Decl::Recursive(groups) => {
                    self.ext_top_level(groups, &mut results)?;
                    continue;
                }
            };
            let judged =
                self.declare(&self.begin_declaration(), decl).map(|(_, binding)| vec![binding]);
            match self.record(&[x], judged, &mut results)?.pop() {
                Some(binding) => results.declarations.push(system_f::Decl::Let(binding)),
                // Its users can still rely on its signature.
                None => {
                    signature.into_iter().for_each(|sigma| self.top_level.add(x, sigma.clone()))
                }
            }
        }
        Ok(results)
    }

    /// Starts the count of rules afresh, and gives the Γ of the next top-level declaration.
    pub(super) fn begin_declaration(&self) -> Context {
        self.rules_applied.set(0);
        Context::of_top_level(self.top_level.context())
    }

    /// Gives some variables the verdicts of their declaration, and returns its bindings if any.
    pub(super) fn record(
        &mut self,
        variables: &[Var],
        judged: Judged<Vec<Binding>>,
        results: &mut Results<'p>,
    ) -> Result<Vec<Binding>, Limit> {
        let verdicts = &mut results.typing.verdicts;
        let derivation = self.log.take_last();
        let (bindings, error) = match judged {
            Ok(bindings) => {
                for Binding { var, ty, .. } in &bindings {
                    self.top_level.add(*var, ty.clone());
                    verdicts.push((*var, Verdict::Accepted(ty.clone())));
                }
                (bindings, None)
            }
            Err(Failure::Rejected(rejection)) => {
                let culprit = rejection.culprit.filter(|x| variables.contains(x));
                let error = self.explain(*rejection)?;
                for &x in variables {
                    let verdict = if x == culprit.unwrap_or(variables[0]) {
                        Verdict::Rejected(error.clone().into())
                    } else {
                        Verdict::Blocked
                    };
                    verdicts.push((x, verdict));
                }
                (Vec::new(), Some(error))
            }
            Err(Failure::Blocked) => {
                verdicts.extend(variables.iter().map(|&x| (x, Verdict::Blocked)));
                return Ok(Vec::new());
            }
            Err(Failure::Limit(limit)) => return Err(limit),
        };
        if let Some(derivation) = derivation {
            results.roots.push(Root { variables: variables.to_vec(), derivation, error });
        }
        Ok(bindings)
    }
}
