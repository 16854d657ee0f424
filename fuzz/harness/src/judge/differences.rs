//! The known differences between eager-shallow and GHC, and the signs of each.

use mplc_spec::Rule;
use mplc_spec::error::{TypeError, TypeErrorDetail, TypeErrorKind};
use mplc_syntax::error::{FrontError, FrontErrorKind};
use mplc_syntax::primitive::Literal;
use mplc_syntax::print::print_module;
use mplc_syntax::surface::visit::{self, Visit};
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

/// The difference that explains all our errors, if that can be told from them alone.
pub fn certain_cause(errors: &[FrontError], type_errors: &[&TypeError]) -> Option<Difference> {
    let all_annotate = type_errors.iter().all(|error| annotates_a_polytype(error));
    (errors.is_empty() && !type_errors.is_empty() && all_annotate)
        .then_some(Difference::PatternAnnotation)
}

/// The module as Haskell with the kind `*` written on every variable of a `forall`.
pub fn with_kinds(mut module: Module) -> String {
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
pub fn resembled(
    module: &Module,
    errors: &[FrontError],
    type_errors: &[&TypeError],
    answer: &Answer,
) -> Vec<Difference> {
    use Difference::*;
    let mut used = UsedForms::default();
    used.visit_module(module);
    let mut found = Vec::from_iter(used.representation_argument.then_some(RepresentationArgument));
    match answer {
        Answer::Rejected(reasons) => {
            const CLASS_ERRORS: &[&str] = &[
                "No instance for",
                "Ambiguous type variable",
                "Could not deduce",
                "Expected kind",
            ];
            let says = |phrases: &[&str]| phrases.iter().any(|phrase| reasons.contains(phrase));
            let is_redefined = says(&["Multiple declarations", "Conflicting definitions"]);
            let signs = [
                (PolytypeArgument, says(&["Illegal polymorphic type"])),
                (TypeAbstraction, used.type_abstraction),
                (InfixApplication, used.applied_infix && says(&["Cannot apply expression"])),
                (PreludeNames, says(&["Ambiguous occurrence"])),
                (EquationsWithoutPatterns, is_redefined),
                (Overloading, used.overloading && says(CLASS_ERRORS)),
            ];
            found.extend(signs.into_iter().filter_map(|(it, is_seen)| is_seen.then_some(it)));
        }
        Answer::Accepted(listing) => {
            use TypeErrorKind::{Mismatch, UnexpectedTypeArgument};
            let lists = |text| listing.iter().any(|(_, ty)| ty.contains(text));
            let is_unsupported =
                |it: &FrontError| matches!(it.kind, FrontErrorKind::Unsupported(_));
            let is_mismatch =
                |it: &&TypeError| matches!(it.kind, Mismatch | UnexpectedTypeArgument);
            found.extend(type_errors.iter().filter_map(|error| of_type_error(error)));
            found.extend(errors.iter().any(is_unsupported).then_some(Unsupported));
            found.extend(lists("GHC.Types.Any").then_some(Kinds));
            let is_unexplained = found.is_empty() && type_errors.iter().any(is_mismatch);
            let may_be_a_class = lists("=>") || lists("Integer") || is_unexplained;
            found.extend((may_be_a_class && used.overloading).then_some(Overloading));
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
    representation_argument: bool,
    type_abstraction: bool,
    applied_infix: bool,
    overloading: bool,
}

impl UsedForms {
    fn note_variable(&mut self, name: Name) {
        self.overloading |= OVERLOADED.split_whitespace().any(|it| it == unqualified(name));
    }
}

fn unqualified(name: Name) -> &'static str {
    name.as_str().trim_start_matches("Prelude.")
}

impl Visit<'_> for UsedForms {
    fn visit_expr(&mut self, expr: &Expr) {
        match &expr.node {
            ExprKind::Var(name) => self.note_variable(*name),
            ExprKind::Literal(Literal::Int(_)) | ExprKind::Range(..) => self.overloading = true,
            ExprKind::Head(_) => self.type_abstraction = true,
            ExprKind::App(function, arguments) => {
                self.applied_infix |=
                    matches!(function.node, ExprKind::Infix(_) | ExprKind::LeftSection(..));
                if let (ExprKind::Var(name), [Argument::Type(_), ..]) =
                    (&function.node, &**arguments)
                {
                    self.representation_argument |=
                        ["undefined", "error", "errorWithoutStackTrace", "$", "$!"]
                            .contains(&unqualified(*name));
                }
            }
            _ => {}
        }
        visit::walk_expr(self, expr);
    }

    fn visit_operator(&mut self, operator: &Operator) {
        if let OperatorKind::Var(name) = operator.node {
            self.note_variable(name);
        }
    }

    fn visit_pattern(&mut self, pattern: &Pattern) {
        match &pattern.node {
            PatternKind::TypeBinder(_) => self.type_abstraction = true,
            PatternKind::Constructor { type_arguments, .. } => {
                self.type_abstraction |= !type_arguments.is_empty();
            }
            PatternKind::Literal(Literal::Int(_)) => self.overloading = true,
            _ => {}
        }
        visit::walk_pattern(self, pattern);
    }
}
