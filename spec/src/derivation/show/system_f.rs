//! Writes what the rules elaborate to, in the notation of the rules.

use mplc_syntax::system_f::{Binding, Case, Descriptor, Pattern, Term};
use mplc_syntax::{Type, Var};

use super::pen::{Pen, Place};
use super::types::Origin;
use crate::derivation::{CoreArg, Wrapper};

impl Pen<'_> {
    pub(super) fn term(&mut self, term: &Term) {
        self.term_at(term, Place::Free);
    }

    fn term_at(&mut self, term: &Term, place: Place) {
        let (is_argument, is_inner) = (place == Place::Argument, place > Place::Free);
        match term {
            _ if self.is_full() => {}
            Term::Var(x) => self.variable(*x),
            Term::Con(con) => self.constructor(*con),
            Term::Primitive(primitive) => self.put(primitive.name()),
            Term::Literal(literal) => self.literal(*literal),
            Term::App(function, argument) => self.parenthesised_if(is_argument, |pen| {
                pen.term_at(function, Place::Operand);
                pen.put(" ");
                pen.term_at(argument, Place::Argument);
            }),
            Term::TyApp(function, ty) => self.parenthesised_if(is_argument, |pen| {
                pen.term_at(function, Place::Operand);
                pen.spaced([&**ty], Pen::core_type_argument);
            }),
            Term::Abs(x, ty, body) => self.parenthesised_if(is_inner, |pen| {
                pen.between("λ", ". ", |pen| pen.typed_variable(*x, ty));
                pen.term(body);
            }),
            Term::TyAbs(a, body) => self.parenthesised_if(is_inner, |pen| {
                pen.between("Λ", ". ", |pen| pen.type_variable(*a));
                pen.term(body);
            }),
            Term::Case(case) => self.parenthesised_if(is_inner, |pen| pen.case(case)),
            Term::LetRec(bindings, body) => self.parenthesised_if(is_inner, |pen| {
                pen.between("letrec ", " in ", |pen| pen.core_bindings(bindings));
                pen.term(body);
            }),
            Term::Unwrap(con, inner) => self.parenthesised_if(is_argument, |pen| {
                pen.between("unwrap ", " ", |pen| pen.constructor(*con));
                pen.term_at(inner, Place::Argument);
            }),
            Term::At(_, inner) => self.term_at(inner, place),
        }
    }

    fn core_type_argument(&mut self, ty: &Type) {
        self.type_argument(ty, Origin::Engine);
    }

    fn typed_variable(&mut self, x: Var, ty: &Type) {
        self.between("(", ")", |pen| {
            pen.variable(x);
            pen.put(" : ");
            pen.ty(ty);
        });
    }

    fn case(&mut self, case: &Case) {
        self.between("case { ", " }", |pen| {
            pen.separated("; ", &case.branches, |pen, branch| {
                pen.core_patterns(&branch.patterns, &case.descriptors);
                if let Some((k, ty)) = &branch.fallthrough {
                    pen.put(" ▹ ");
                    pen.typed_variable(*k, ty);
                }
                pen.put(" → ");
                pen.term(&branch.body);
            });
        });
    }

    pub(super) fn core_bindings(&mut self, bindings: &[Binding]) {
        self.separated("; ", bindings, |pen, binding| {
            pen.variable(binding.var);
            pen.put(" = ");
            pen.term(&binding.term);
        });
    }

    pub(super) fn core_patterns(&mut self, patterns: &[Pattern], descriptors: &[Descriptor]) {
        self.list(patterns.iter().zip(descriptors), |pen, pair| match pair {
            (Pattern::Type, descriptor) => pen.descriptor(descriptor),
            (pattern, _) => pen.core_pattern(pattern),
        });
    }

    fn core_pattern(&mut self, pattern: &Pattern) {
        let scrutinee_types = match pattern {
            _ if self.is_full() => return,
            Pattern::Type => return,
            Pattern::Var(x, ty) => return self.typed_variable(*x, ty),
            Pattern::As(x, ty, inner) => {
                self.typed_variable(*x, ty);
                return self.between("@", "", |pen| pen.core_pattern(inner));
            }
            Pattern::Con { scrutinee_types, con, fields } => {
                self.parenthesised_if(!fields.is_empty(), |pen| {
                    pen.constructor(*con);
                    pen.spaced(fields, Pen::core_pattern);
                });
                scrutinee_types
            }
            Pattern::Literal { scrutinee_types, literal } => {
                self.literal(*literal);
                scrutinee_types
            }
        };
        self.put(if scrutinee_types.is_empty() { "" } else { " at" });
        self.spaced(scrutinee_types, Pen::core_type_argument);
    }

    pub(super) fn descriptor(&mut self, descriptor: &Descriptor) {
        match descriptor {
            Descriptor::Term(ty) => self.ty(ty),
            Descriptor::Type(a) => self.core_type_argument(&Type::Var(*a)),
        }
    }

    pub(super) fn core_argument(&mut self, argument: &CoreArg) {
        match argument {
            CoreArg::Term(term) => self.term(term),
            CoreArg::Type(ty) => self.core_type_argument(ty),
        }
    }

    /// As the term that it makes of `•`.
    pub(super) fn wrapper(&mut self, mut wrapper: &Wrapper) {
        let mut arguments = Vec::new();
        while !self.is_full() {
            wrapper = match wrapper {
                Wrapper::Hole => break,
                Wrapper::TyApp(ty, inner) => {
                    arguments.push(CoreArg::Type(ty.clone()));
                    inner
                }
                Wrapper::TyAbs(a, inner) => {
                    self.between("Λ", ". ", |pen| pen.type_variable(*a));
                    inner
                }
                Wrapper::Eta(x, ty, inner) => {
                    self.between("λ", ". ", |pen| pen.typed_variable(*x, ty));
                    arguments.push(CoreArg::Term(Term::Var(*x)));
                    inner
                }
            };
        }
        self.put("•");
        self.spaced(&arguments, Pen::core_argument);
    }
}
