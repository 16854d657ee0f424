//! A definition as equations, whose parameters have the types that its signature gives.

use super::Printer;
use super::form::{Place, alike};
use super::guards::{self, Guards};
use super::names::family_of;
use crate::print::document::{Writer, Written};
use crate::print::spelling::Family;
use crate::system_f::substitution::Instance;
use crate::system_f::{Case, Descriptor, Term};
use crate::{Name, TyVar, Type, Var};

pub enum Parameter<'t> {
    Type(TyVar),
    Term(Var, &'t Type),
}

pub struct Equations<'t> {
    /// The λs and Λs that the term starts with. Every equation starts with them.
    parameters: Vec<Parameter<'t>>,
    rest: Rest<'t>,
}

enum Rest<'t> {
    Body(&'t Term),
    /// Only after Λs. With the type of its bodies.
    Branches(&'t Case, Option<Type>),
}

impl Equations<'_> {
    pub fn has_parameters(&self) -> bool {
        !self.parameters.is_empty() || matches!(self.rest, Rest::Branches(..))
    }
}

impl Printer<'_, '_> {
    /// Takes as many parameters from a definition as its signature agrees with.
    pub(super) fn as_equations<'t>(
        &mut self,
        name: Option<Name>,
        signature: &Type,
        mut term: &'t Term,
    ) -> Equations<'t> {
        let mut parameters = Vec::new();
        // `rec x` starts a group, and `_` has no equations.
        if self.is_raw || name.is_none_or(|name| name.as_str() == "rec") {
            return Equations { parameters, rest: Rest::Body(term) };
        }
        let mut rest = Instance::of(signature.clone());
        loop {
            term = match term.bare() {
                Term::TyAbs(var, body) if rest.apply(Type::Var(*var)).is_some() => {
                    parameters.push(Parameter::Type(*var));
                    body
                }
                Term::Abs(var, ty, body) if self.takes(&mut rest, ty) => {
                    parameters.push(Parameter::Term(*var, ty));
                    body
                }
                Term::Case(case)
                    if parameters.iter().all(|it| matches!(it, Parameter::Type(_)))
                        && self.takes_all(&mut rest, case) =>
                {
                    let falls = case.branches.iter().any(|branch| branch.fallthrough.is_some());
                    let result = falls.then(|| rest.rest(&mut self.evident().supply)).flatten();
                    return Equations { parameters, rest: Rest::Branches(case, result) };
                }
                _ => return Equations { parameters, rest: Rest::Body(term) },
            };
        }
    }

    /// Takes the next parameter of a signature, if it is of this type.
    fn takes(&mut self, rest: &mut Instance, ty: &Type) -> bool {
        rest.parameter(&mut self.evident().supply).is_some_and(|given| alike(&given, ty))
            && rest.skip_parameter().is_some()
    }

    fn takes_all(&mut self, rest: &mut Instance, case: &Case) -> bool {
        matches!(case.descriptors.first(), Some(Descriptor::Term(_)))
            && case.descriptors.iter().all(|descriptor| match descriptor {
                Descriptor::Term(ty) => self.takes(rest, ty),
                Descriptor::Type(var) => rest.apply(Type::Var(*var)).is_some(),
            })
    }

    /// Writes each equation after a call of `start`, which writes the name.
    pub(super) fn equations(
        &mut self,
        Equations { parameters, rest }: &Equations<'_>,
        start: impl Fn(&mut Self),
    ) -> Written {
        let (case, result) = match rest {
            Rest::Branches(case, result) => (case, result),
            Rest::Body(body) => {
                start(self);
                let guards = if parameters.is_empty() { None } else { guards::failing(body) };
                return self.scoped(|this| {
                    this.parameters(parameters)?;
                    this.right_hand_side(body, guards)
                });
            }
        };
        let is_result = |ty: &Type| result.as_ref().is_some_and(|result| alike(result, ty));
        case.branches.iter().enumerate().try_for_each(|(index, branch)| {
            let guards = match (&branch.fallthrough, index + 1 == case.branches.len()) {
                (None, true) => guards::failing(&branch.body),
                (Some((var, ty)), false) if is_result(ty) => {
                    guards::falling_through(&branch.body, *var)
                }
                _ => None,
            };
            start(self);
            self.scoped(|this| {
                this.parameters(parameters)?;
                this.argument_patterns(case, branch, Place::Argument, true)?;
                if let (Some((var, ty)), None) = (&branch.fallthrough, &guards) {
                    this.filled(4, |this| {
                        if !is_result(ty) {
                            return this.fallthrough(*var, ty);
                        }
                        this.keyword("else ");
                        this.bind(*var, ty, Family::Word("next"));
                        Ok(())
                    })?;
                }
                this.right_hand_side(&branch.body, guards)
            })
        })
    }

    fn parameters(&mut self, parameters: &[Parameter<'_>]) -> Written {
        let depth = self.variables.depth();
        parameters.iter().try_for_each(|parameter| {
            self.filled(4, |this| match *parameter {
                Parameter::Type(var) => this.type_binder(var),
                Parameter::Term(var, ty) => {
                    this.bind(var, ty, family_of(ty));
                    this.out.check_room()
                }
            })
        })?;
        self.variables.keep_distinct(depth);
        Ok(())
    }

    /// `= body`, or the guards that stand for the body.
    fn right_hand_side(&mut self, body: &Term, guards: Option<Guards<'_>>) -> Written {
        let Some(guards) = guards else {
            self.out.text(" =");
            return self.group(2, |this| this.hanging(body));
        };
        self.group(2, |this| {
            if guards.len() > 1 {
                this.force_break();
            }
            guards.into_iter().try_for_each(|[condition, result]| {
                this.out.line();
                this.out.text("| ");
                this.group(2, |this| this.term(condition, Place::Closed))?;
                this.right_hand_side(result, None)
            })
        })
    }
}
