//! The known differences behind a disagreement with GHC. None is named on its symptoms alone: either
//! the side that rejects names the very construct, or the disagreement goes when it is taken out.

use mplc_spec::Rule;
use mplc_spec::error::{TypeError, TypeErrorDetail, TypeErrorKind};
use mplc_syntax::Type;
use mplc_syntax::error::{FrontError, FrontErrorKind};
use mplc_syntax::print::{print_module, print_type};
use mplc_syntax::scoped::visit::{Visit, walk_decl};
use mplc_syntax::scoped::{Decl, Program};
use mplc_syntax::surface::{ExprKind, Module, PatternKind};

use super::differences::Difference;
use super::ghc::{self, Relaxations, Version};
use super::{Answer, JudgeError, edits};
use crate::differential::SOURCE_WIDTH;
use crate::walk::{self, Node};

/// A program on which we and GHC disagree, and what each said.
pub struct Dispute<'a> {
    pub source: &'a str,
    pub module: Module,
    pub program: &'a Program,
    pub errors: &'a [FrontError],
    pub type_errors: Vec<&'a TypeError>,
    pub answer: &'a Answer,
    pub version: Version,
}

impl Dispute<'_> {
    /// `agreement` compares the two on another text, and gives whether they accept it if they agree.
    pub fn causes(
        &self,
        mut agreement: impl FnMut(&str, Relaxations) -> Result<Option<bool>, JudgeError>,
    ) -> Result<Vec<Difference>, JudgeError> {
        if let Some(cause) = self.stated_cause() {
            return Ok(vec![cause]);
        }
        if !self.errors.is_empty() {
            return Ok(Vec::new());
        }
        // An edited program is printed, which by itself drops `deriving` clauses and the layout.
        if agreement(&self.print(&self.module), Relaxations::default())?.is_some() {
            let is_deriving = self.ghc_says("deriv") && self.source.contains("deriving");
            return Ok(Vec::from_iter(is_deriving.then_some(Difference::Deriving)));
        }
        let mut suspects = self.suspects();
        suspects.retain(|&suspect| self.without(&[suspect]).is_some());
        let singles = suspects.iter().map(|&it| vec![it]);
        let pairs = suspects.iter().flat_map(|&second| {
            suspects.iter().filter(move |&&first| first < second).map(move |&it| vec![it, second])
        });
        for causes in singles.chain(pairs) {
            let Some((module, relaxations)) = self.without(&causes) else { continue };
            // If both now reject, the edit may only have broken the program.
            let may_reject =
                !self.type_errors.is_empty() && causes.iter().all(|&it| edits::keeps_our_types(it));
            let agreed = agreement(&self.print(&module), relaxations)?;
            if agreed.is_some_and(|accepted| accepted || may_reject) {
                return Ok(causes);
            }
        }
        Ok(Vec::new())
    }

    fn stated_cause(&self) -> Option<Difference> {
        let is_unsupported = |it: &FrontError| matches!(it.kind, FrontErrorKind::Unsupported(_));
        match self.answer {
            Answer::Rejected(reasons) => {
                let lacks_forall = |error: &str| error.contains("has no associated forall");
                (self.has_form_that_ghc_lacks() || ghc::errors(reasons).all(lacks_forall))
                    .then_some(Difference::TypeAbstraction)
            }
            Answer::Accepted(_) if self.errors.iter().any(is_unsupported) => {
                Some(Difference::Unsupported)
            }
            Answer::Accepted(_) if self.errors.is_empty() => {
                let causes: Option<Vec<_>> =
                    self.type_errors.iter().map(|it| cause_of(it)).collect();
                causes?.into_iter().min()
            }
            Answer::Accepted(_) => None,
        }
    }

    fn has_form_that_ghc_lacks(&self) -> bool {
        let mut found = false;
        walk::for_each(&mut self.module.clone(), |node| {
            found |= match node {
                Node::Expr(expr) => matches!(expr.node, ExprKind::Head(_)),
                Node::Pattern(pattern) => match &pattern.node {
                    PatternKind::TypeBinder(_) => !self.version.has_type_binders(),
                    PatternKind::Constructor { type_arguments, .. } => {
                        !type_arguments.is_empty() && !self.version.has_type_arguments_in_patterns()
                    }
                    _ => false,
                },
                _ => false,
            }
        });
        found
    }

    /// The differences whose symptoms are there.
    fn suspects(&self) -> Vec<Difference> {
        use Difference::*;
        let has_error = |kind| self.type_errors.iter().any(|error| error.kind == kind);
        let is_redefined =
            self.ghc_says("Multiple declarations") || self.ghc_says("Conflicting definitions");
        let symptoms = [
            (RepresentationArgument, true),
            (PolytypeArgument, self.ghc_says("Illegal polymorphic type")),
            (AnnotatedPatternBinding, true),
            (RecursivePatternBinding, may_recurse_through_a_polytype(self.program)),
            (PremiseOrder, has_error(TypeErrorKind::Escape)),
            (NestedSpecificity, has_error(TypeErrorKind::Mismatch)),
            (PatternTypeArgument, true),
            (InfixApplication, self.ghc_says("Cannot apply")),
            (RightSection, true),
            (Dollar, true),
            (Kinds, true),
            (EquationsWithoutPatterns, is_redefined),
            (PreludeNames, self.ghc_says("Ambiguous occurrence")),
        ];
        symptoms.into_iter().filter_map(|(it, is_seen)| is_seen.then_some(it)).collect()
    }

    fn ghc_says(&self, phrase: &str) -> bool {
        matches!(self.answer, Answer::Rejected(reasons) if reasons.contains(phrase))
    }

    /// The program with these differences taken out, unless that changes nothing.
    fn without(&self, differences: &[Difference]) -> Option<(Module, Relaxations)> {
        let mut module = self.module.clone();
        differences.iter().for_each(|&difference| edits::remove(difference, &mut module));
        let relaxations = Relaxations {
            kinds: differences.contains(&Difference::Kinds),
            impredicativity: differences.contains(&Difference::PolytypeArgument),
        };
        (module != self.module || relaxations != Relaxations::default())
            .then_some((module, relaxations))
    }

    fn print(&self, module: &Module) -> String {
        format!("{}\n{}", ghc::preamble(self.source), print_module(module, SOURCE_WIDTH))
    }
}

/// Whether a pattern binding is recursive, and a field has a `forall`.
fn may_recurse_through_a_polytype(program: &Program) -> bool {
    struct Search(bool);

    impl Visit<'_> for Search {
        fn visit_decl(&mut self, decl: &Decl) {
            // The right side of a pattern binding is a binding without a name.
            self.0 |= matches!(decl, Decl::Recursive(_))
                && decl.bindings().any(|it| it.var.name.is_none());
            walk_decl(self, decl);
        }
    }

    let mut search = Search(false);
    program.declarations.iter().for_each(|decl| search.visit_decl(decl));
    // Printing is bounded, as a walk over a type with shared parts is not.
    let has_forall = |ty: &Type| print_type(ty, 10_000).text.contains("forall ");
    search.0 && program.data.constructors.iter().flat_map(|it| &it.fields).any(has_forall)
}

/// The difference that this error of ours is, given that GHC accepts the program.
fn cause_of(error: &TypeError) -> Option<Difference> {
    // GHC too wants the same number of term patterns.
    if error.kind == TypeErrorKind::EquationShape {
        return Some(Difference::UnevenBinders);
    }
    annotates_a_polytype(error).then_some(Difference::PatternAnnotation)
}

/// Whether the error is between a pattern's annotation and its argument, and one has an outer `forall`.
fn annotates_a_polytype(error: &TypeError) -> bool {
    let TypeErrorDetail::Unequal { found, expected, .. } = &error.detail else { return false };
    matches!(error.rule, Rule::ExtPatCheckAnn | Rule::ExtCheckAbsAnn)
        && [found, expected].iter().any(|ty| matches!(ty, Type::Forall(_)))
}
