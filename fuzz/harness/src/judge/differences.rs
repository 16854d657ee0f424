//! The known differences between eager-shallow and GHC.

/// Each has a program of the same name in `tests/programs/unlike-ghc`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Difference {
    RepresentationArgument,
    PolytypeArgument,
    PatternAnnotation,
    AnnotatedPatternBinding,
    RecursivePatternBinding,
    PremiseOrder,
    NestedSpecificity,
    TypeAbstraction,
    UnevenBinders,
    PatternTypeArgument,
    InfixApplication,
    RightSection,
    Dollar,
    Kinds,
    EquationsWithoutPatterns,
    PreludeNames,
    Deriving,
    Unsupported,
}

impl Difference {
    /// Its name in `docs/judges.md` and in JSON, and what GHC does.
    pub fn words(self) -> (&'static str, &'static str) {
        use Difference::*;
        match self {
            RepresentationArgument => (
                "representation-argument",
                "GHC's `($)` takes a representation as its first type argument",
            ),
            PolytypeArgument => (
                "polytype-argument",
                "GHC refuses a polytype as an argument of a type or after `@`",
            ),
            PatternAnnotation => (
                "pattern-annotation",
                "GHC lets a pattern's annotation be any instance of its argument's type",
            ),
            AnnotatedPatternBinding => (
                "annotated-pattern-binding",
                "in GHC the annotation of a pattern binding is no signature",
            ),
            RecursivePatternBinding => (
                "recursive-pattern-binding",
                "in GHC a polymorphic field stays so in a recursive pattern binding",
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
                "GHC has no `(| e |)`, and has `@a` binders only from 9.10, against a known `forall`",
            ),
            UnevenBinders => (
                "uneven-binders",
                "in GHC the equations of a function need not end in the same `@a` binders",
            ),
            PatternTypeArgument => {
                ("pattern-type-argument", "in GHC a pattern's type argument binds its variables")
            }
            InfixApplication => (
                "infix-application",
                "GHC 9.0 instantiates an infix application before it meets a type argument",
            ),
            RightSection => (
                "right-section",
                "GHC fits the operator of a right section to the type `a -> b -> c`",
            ),
            Dollar => ("dollar", "GHC types `f $ x` as a call of `($)`, and not as `f x`"),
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
            Deriving => ("deriving", "GHC checks `deriving` clauses, which mplc ignores"),
            Unsupported => ("unsupported", "GHC has features that mplc leaves out"),
        }
    }
}
