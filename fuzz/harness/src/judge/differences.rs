//! The known differences between eager-shallow and GHC, and the signs of each.

use mplc_spec::Rule;
use mplc_spec::error::{TypeError, TypeErrorDetail, TypeErrorKind};
use mplc_syntax::error::{FrontError, FrontErrorKind};
use mplc_syntax::primitive::Literal;
use mplc_syntax::print::print_module;
use mplc_syntax::surface::visit_mut::{self, VisitMut};
use mplc_syntax::surface::{
    self, Argument, Expr, ExprKind, Module, Operator, OperatorKind, Pattern, PatternKind, TypeKind,
};
use mplc_syntax::types::Specificity;
use mplc_syntax::{Name, Spanned, Type};

use super::Answer;
use crate::differential::SOURCE_WIDTH;

/// Each has a program of the same name in `tests/programs/unlike-ghc`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Difference {
    RepresentationArgument,
    PolytypeArgument,
    PatternAnnotation,
    PremiseOrder,
    NestedSpecificity,
    TypeAbstraction,
    Overloading,
    InfixApplication,
    Kinds,
    EquationsWithoutPatterns,
    PreludeNames,
    Unsupported,
}

impl Difference {
    /// Its name in `docs/judges.md` and in JSON, and what GHC does.
    pub fn words(self) -> (&'static str, &'static str) {
        use Difference::*;
        match self {
            RepresentationArgument => (
                "representation-argument",
                "GHC's `undefined`, `error` and `($)` take a representation as their first type argument",
            ),
            PolytypeArgument => (
                "polytype-argument",
                "GHC refuses a polytype as an argument of a type or after `@`",
            ),
            PatternAnnotation => (
                "pattern-annotation",
                "GHC lets a pattern's annotation be any instance of its argument's type",
            ),
            PremiseOrder => (
                "premise-order",
                "GHC skolemises a signature before it instantiates a pattern's argument",
            ),
            NestedSpecificity => {
                ("nested-specificity", "GHC ignores the specificity of nested binders")
            }
            TypeAbstraction => (
                "type-abstraction",
                "GHC 9.0 has no `@a` binders, no type arguments in patterns and no `(| e |)`",
            ),
            Overloading => ("overloading", "GHC overloads numbers, comparison and folds"),
            InfixApplication => (
                "infix-application",
                "GHC 9.0 instantiates an infix application before it meets a type argument",
            ),
            Kinds => {
                ("kinds", "GHC does not take every variable of a `forall` to have the kind `*`")
            }
            EquationsWithoutPatterns => {
                ("equations-without-patterns", "GHC allows a variable only one equation")
            }
            PreludeNames => (
                "prelude-names",
                "in GHC a file's names clash with the prelude's, and do not hide them",
            ),
            Unsupported => ("unsupported", "GHC has features that mplc leaves out"),
        }
    }
}

/// What is known of a disagreement.
pub(super) struct Symptoms<'a> {
    pub module: Module,
    pub front_errors: &'a [FrontError],
    pub type_errors: Vec<&'a TypeError>,
    pub answer: &'a Answer,
}

impl Symptoms<'_> {
    /// Whether mplc rejects, and only ever for a [`Difference::PatternAnnotation`].
    pub fn are_all_annotations(&self) -> bool {
        self.front_errors.is_empty()
            && !self.type_errors.is_empty()
            && self.type_errors.iter().all(|error| annotates_a_polytype(error))
    }
}

/// The module as Haskell with the kind `*` written on every variable of a `forall`.
pub(super) fn with_kinds(mut module: Module) -> String {
    struct Kinded;

    impl VisitMut for Kinded {
        fn visit_type(&mut self, ty: &mut surface::Type) {
            if let TypeKind::Forall(binders, _) = &mut ty.node {
                // The syntax has no kinds, so the kind becomes part of the binder's spelling.
                for (specificity, Spanned { node: name, .. }) in binders {
                    *name = Name::new(&match specificity {
                        Specificity::Specified => format!("({name} :: * )"),
                        Specificity::Inferred => format!("{name} :: * "),
                    });
                }
            }
            visit_mut::walk_type(self, ty);
        }
    }

    Kinded.visit_module(&mut module);
    format!("{{-# LANGUAGE KindSignatures #-}}\n{}", print_module(&module, SOURCE_WIDTH))
}

/// The differences whose signs are there. That is no proof that they are the cause.
pub(super) fn resembled(mut symptoms: Symptoms) -> Vec<Difference> {
    use Difference::*;
    let mut written = UsedForms::default();
    written.visit_module(&mut symptoms.module);
    let mut found = Vec::new();
    found.extend(written.has_representation_argument.then_some(RepresentationArgument));
    match symptoms.answer {
        Answer::Rejected(reasons) => {
            let says = |phrases: &[&str]| phrases.iter().any(|phrase| reasons.contains(phrase));
            found.extend(says(&["Illegal polymorphic type"]).then_some(PolytypeArgument));
            found.extend(written.has_type_abstraction.then_some(TypeAbstraction));
            let is_too_late = says(&["Cannot apply expression"]);
            found.extend((is_too_late && written.has_applied_infix).then_some(InfixApplication));
            found.extend(says(&["Ambiguous occurrence"]).then_some(PreludeNames));
            found.extend(
                says(&["Multiple declarations", "Conflicting definitions"])
                    .then_some(EquationsWithoutPatterns),
            );
            let is_about_a_class = says(&[
                "No instance for",
                "Ambiguous type variable",
                "Could not deduce",
                "Expected kind",
            ]);
            found.extend((is_about_a_class && written.has_overloading).then_some(Overloading));
        }
        Answer::Accepted(listing) => {
            found.extend(symptoms.type_errors.iter().filter_map(|error| of_type_error(error)));
            let is_unsupported =
                |error: &FrontError| matches!(error.kind, FrontErrorKind::Unsupported(_));
            found.extend(symptoms.front_errors.iter().any(is_unsupported).then_some(Unsupported));
            found.extend(
                listing.iter().any(|(_, ty)| ty.contains("GHC.Types.Any")).then_some(Kinds),
            );
            let shows_a_class =
                |(_, ty): &(String, String)| ty.contains("=>") || ty.contains("Integer");
            let is_mismatch = |error: &&TypeError| {
                matches!(
                    error.kind,
                    TypeErrorKind::Mismatch | TypeErrorKind::UnexpectedTypeArgument
                )
            };
            let may_be_a_class = listing.iter().any(shows_a_class)
                || found.is_empty() && symptoms.type_errors.iter().any(is_mismatch);
            found.extend((may_be_a_class && written.has_overloading).then_some(Overloading));
        }
    }
    found.sort();
    found.dedup();
    found
}

/// Whether the error is between a pattern's annotation and its argument, and one has an outer `forall`.
fn annotates_a_polytype(error: &TypeError) -> bool {
    let TypeErrorDetail::Unequal { found, expected, .. } = &error.detail else { return false };
    matches!(error.rule, Rule::ExtPatCheckAnn | Rule::ExtCheckAbsAnn)
        && [found, expected].iter().any(|ty| matches!(ty, Type::Forall(_)))
}

fn of_type_error(error: &TypeError) -> Option<Difference> {
    let TypeErrorDetail::Unequal { clash, .. } = &error.detail else { return None };
    if annotates_a_polytype(error) {
        return Some(Difference::PatternAnnotation);
    }
    match (error.kind, clash) {
        (TypeErrorKind::Mismatch, (Type::Forall(left), Type::Forall(right)))
            if left.specificity != right.specificity =>
        {
            Some(Difference::NestedSpecificity)
        }
        (TypeErrorKind::Escape, _) => Some(Difference::PremiseOrder),
        _ => None,
    }
}

/// The prelude's functions whose types have a class in GHC.
const OVERLOADED: &str = "+ - * ^ quot rem div mod subtract min max gcd lcm quotRem divMod negate abs \
    signum succ pred == /= < <= > >= compare even odd enumFrom enumFromTo fromEnum toEnum null length \
    foldr foldl foldl' foldr1 foldl1 and or any all concat concatMap sum product maximum minimum elem \
    notElem lookup";

/// The forms that a module uses.
#[derive(Default)]
struct UsedForms {
    has_representation_argument: bool,
    has_type_abstraction: bool,
    has_applied_infix: bool,
    has_overloading: bool,
}

impl UsedForms {
    fn note_variable(&mut self, name: Name) {
        self.has_overloading |= OVERLOADED.split_whitespace().any(|it| it == unqualified(name));
    }
}

fn unqualified(name: Name) -> &'static str {
    name.as_str().trim_start_matches("Prelude.")
}

impl VisitMut for UsedForms {
    fn visit_expr(&mut self, expr: &mut Expr) {
        match &expr.node {
            ExprKind::Var(name) => self.note_variable(*name),
            ExprKind::Literal(Literal::Int(_)) | ExprKind::Range(..) => self.has_overloading = true,
            ExprKind::Head(_) => self.has_type_abstraction = true,
            ExprKind::App(function, arguments) => {
                self.has_applied_infix |=
                    matches!(function.node, ExprKind::Infix(_) | ExprKind::LeftSection(..));
                if let (ExprKind::Var(name), [Argument::Type(_), ..]) =
                    (&function.node, &**arguments)
                {
                    self.has_representation_argument |=
                        ["undefined", "error", "errorWithoutStackTrace", "$", "$!"]
                            .contains(&unqualified(*name));
                }
            }
            _ => {}
        }
        visit_mut::walk_expr(self, expr);
    }

    fn visit_operator(&mut self, operator: &mut Operator) {
        if let OperatorKind::Var(name) = operator.node {
            self.note_variable(name);
        }
    }

    fn visit_pattern(&mut self, pattern: &mut Pattern) {
        match &pattern.node {
            PatternKind::TypeBinder(_) => self.has_type_abstraction = true,
            PatternKind::Constructor { type_arguments, .. } => {
                self.has_type_abstraction |= !type_arguments.is_empty();
            }
            PatternKind::Literal(Literal::Int(_)) => self.has_overloading = true,
            _ => {}
        }
        visit_mut::walk_pattern(self, pattern);
    }
}
