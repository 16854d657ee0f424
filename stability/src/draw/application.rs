//! Spines: a head with the arguments that bring it near a type.

use std::iter::repeat_n;

use mplc_harness::build;
use mplc_syntax::surface::{Argument, Expr, TypeKind};
use mplc_syntax::types::Specificity;
use mplc_syntax::{TyVar, Type};

use super::{Generator, Head};
use crate::types::{Parameter, Telescope, has_forall, substitute};

impl Generator {
    pub fn application(&mut self, head: Head, want: &Type, size: usize) -> Option<Expr> {
        let telescope = Telescope::of(&head.ty, |_| self.type_variable());
        let terms =
            |given: usize| telescope.parameters[..given].iter().filter(|it| it.is_term()).count();
        let options: Vec<_> = (0..=telescope.parameters.len())
            .filter(|given| terms(*given) <= size)
            .filter_map(|given| Some((given, Matcher::of(&telescope, given, want)?)))
            .collect();
        let (given, matcher) = self.choices.pick(&options)?;

        let mut guesses = matcher.solved.clone();
        let mut spine = Vec::new();
        // Specified variables passed over since the last argument: a later `@σ` needs `@_` for each.
        let mut passed = 0;
        for parameter in &telescope.parameters[..*given] {
            match parameter {
                Parameter::Term(from) => {
                    passed = 0;
                    let from = substitute(from, &guesses);
                    spine.push(Argument::Term(self.term(&from, (size - 1) / terms(*given))));
                }
                Parameter::Type(specificity, binder) => {
                    let guess = match guesses.iter().find(|(var, _)| var == binder) {
                        Some((_, solution)) => solution.clone(),
                        None if self.choices.percent(25) => self.hint(1),
                        None => self.monotype(),
                    };
                    let is_visible = self.choices.percent(if has_forall(&guess) { 85 } else { 35 });
                    let written = self.write(&guess).filter(|_| is_visible);
                    guesses.push((*binder, guess));
                    match (specificity, written) {
                        (Specificity::Inferred, _) => {}
                        (Specificity::Specified, None) => passed += 1,
                        (Specificity::Specified, Some(written)) => {
                            let types = repeat_n(build::node(TypeKind::Wildcard), passed);
                            spine.extend(types.chain([written]).map(build::type_argument));
                            passed = 0;
                        }
                    }
                }
            }
        }
        Some(build::apply(head.expr, spine))
    }
}

/// Finds types for a head's variables that make its result look like the type wanted. It sees
/// through every quantifier on either side, which is more than any flavour does.
#[derive(Default)]
struct Matcher {
    open: Vec<TyVar>,
    solved: Vec<(TyVar, Type)>,
}

impl Matcher {
    fn of(telescope: &Telescope, given: usize, want: &Type) -> Option<Matcher> {
        let mut matcher = Matcher::default();
        for parameter in &telescope.parameters[..given] {
            if let Parameter::Type(_, binder) = parameter {
                matcher.open.push(*binder);
            }
        }
        matcher.fits(&telescope.after(given), want).then_some(matcher)
    }

    fn fits(&mut self, have: &Type, want: &Type) -> bool {
        match (have, want) {
            (Type::Var(var), _) if self.open.contains(var) => {
                self.open.retain(|each| each != var);
                self.solved.push((*var, want.clone()));
                true
            }
            (Type::Var(var), _)
                if let Some((_, solution)) = self.solved.iter().find(|(each, _)| each == var) =>
            {
                Matcher::default().fits(solution, want)
            }
            (Type::Forall(forall), _) => {
                self.open.push(forall.binder);
                self.fits(&forall.body, want)
            }
            (_, Type::Forall(forall)) => self.fits(have, &forall.body),
            (Type::Var(left), Type::Var(right)) => left == right,
            (Type::Arrow(left), Type::Arrow(right)) => {
                self.fits(&left.from, &right.from) && self.fits(&left.to, &right.to)
            }
            (Type::Con(left, these), Type::Con(right, those)) => {
                left == right && these.iter().zip(those.iter()).all(|(l, r)| self.fits(l, r))
            }
            _ => false,
        }
    }
}
