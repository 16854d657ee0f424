//! Errors found before typing.

use crate::{Limit, Name, Span};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{kind}")]
pub struct FrontError {
    pub span: Span,
    pub kind: FrontErrorKind,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum FrontErrorKind {
    /// Bytes that are not text, or a character that a word processor put in.
    #[error("{0}")]
    Encoding(String),
    #[error("{0}")]
    Syntax(String),
    #[error("{0} are not supported")]
    Unsupported(Feature),
    /// `near` has the names in scope with a similar spelling, closest first.
    #[error("the {namespace} `{name}` is not in scope")]
    Unbound { namespace: Namespace, name: Name, near: Vec<Name> },
    /// `binder` is the written `forall` or the signature that would bring it into scope if it were
    /// written otherwise.
    #[error("the type variable `{name}` is not in scope")]
    UnboundTypeVariable { name: Name, binder: Option<Span>, near: Vec<Name> },
    #[error("the {namespace} `{name}` is defined twice")]
    Duplicate { namespace: Namespace, name: Name, first: Span },
    #[error("the {namespace} `{name}` takes {expected} argument{}, but has {found}", if *.expected == 1 { "" } else { "s" })]
    Arity { namespace: Namespace, name: Name, expected: usize, found: usize },
    /// Operators that cannot stand together without parentheses.
    #[error("{0}")]
    Fixity(String),
    /// A declaration that parses but makes no sense: a lone signature, a cycle of synonyms.
    #[error("{0}")]
    Declaration(String),
    #[error(transparent)]
    Limit(Limit),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum Namespace {
    #[error("variable")]
    Variable,
    #[error("constructor")]
    Constructor,
    #[error("type")]
    Type,
    #[error("type variable")]
    TypeVariable,
}

/// A part of Haskell that the language leaves out. Each prints as a plural.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Feature {
    #[error("type classes")]
    Classes,
    #[error("class constraints")]
    Constraints,
    #[error("higher-kinded type variables")]
    HigherKinds,
    #[error("records")]
    Records,
    #[error("GADTs")]
    Gadts,
    #[error("existential types")]
    Existentials,
    #[error("`do` blocks")]
    DoBlocks,
    #[error("imports other than `Prelude`")]
    Imports,
    #[error("type class instances")]
    Instances,
    #[error("`default` declarations")]
    Defaults,
    #[error("`foreign` declarations")]
    Foreign,
    #[error("kind signatures")]
    KindSignatures,
    #[error("higher-kinded (partially applied) types")]
    PartialTypes,
    #[error("type families")]
    TypeFamilies,
    #[error("type operators")]
    TypeOperators,
    #[error("role annotations")]
    Roles,
    #[error("promoted constructors and type-level literals")]
    Promotion,
    #[error("linear types")]
    LinearTypes,
    #[error("visible quantifiers (`forall a ->`)")]
    VisibleForall,
    #[error("implicit parameters")]
    ImplicitParameters,
    #[error("strictness annotations on fields")]
    StrictFields,
    #[error("bang patterns")]
    BangPatterns,
    #[error("lazy patterns")]
    LazyPatterns,
    #[error("view patterns")]
    ViewPatterns,
    #[error("pattern synonyms")]
    PatternSynonyms,
    #[error("list comprehensions")]
    ListComprehensions,
    #[error("ranges with a step")]
    SteppedRanges,
    #[error("floating-point literals")]
    FloatingPoint,
    #[error("tuple sections")]
    TupleSections,
    #[error("multi-way `if` expressions")]
    MultiWayIf,
    #[error("empty `case` expressions")]
    EmptyCase,
    #[error("`\\cases` expressions")]
    LambdaCases,
    #[error("block arguments (a λ, `let`, `if` or `case` without parentheses)")]
    BlockArguments,
    #[error("typed holes")]
    TypedHoles,
    #[error("Template Haskell splices and quotations")]
    TemplateHaskell,
    #[error("preprocessor directives")]
    Preprocessor,
}
