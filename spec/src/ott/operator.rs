//! The names that tie the productions of the Ott files to Rust.
//!
//! The files say what each one looks like and in what order it takes its parts. Rust says how a
//! derivation is written with syntax and judgements, and what metafunctions and side conditions mean.

macro_rules! operators {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Op {
            $($name,)*
        }

        impl Op {
            /// The operator of a production. What follows `_` only keeps Ott's names distinct.
            pub(super) fn named(production: &str) -> Option<Op> {
                match production.split('_').next()? {
                    $(stringify!($name) => Some(Op::$name),)*
                    "judgement" => Some(Op::Just),
                    _ => None,
                }
            }
        }
    };
}

operators! {
    // Source syntax, types and contexts.
    Nil Cons Shallow Deep Zero Successor
    TypeVar Data Arrow Forall InfForall DataCon NewtypeCon Scalar Text Unary Binary NoMatch
    Application Lambda TypeLambda Let AnnotatedLambda LambdaCase CaseOf Guard Section LetRecursive
    VarHead ConHead AnnotatedHead ExprHead ScopedHead TermArg TypeArg WildcardArg
    Unsigned Signed Scoped Projection Mutual Recursive Equation Alternative
    VarPattern ConPattern TypePattern LiteralPattern AsPattern AnnotatedPattern
    TermDescriptor TypeDescriptor TermEntry TypeEntry Static Extend

    // System F.
    Var Con App TyApp Abs TyAbs Case Undefined Seq Literal Primitive LetRec Unwrap Branch Binding
    CoreVarPattern CoreConPattern CoreTypePattern CoreLiteralPattern CoreAsPattern
    Hole TyAppWrapper TyAbsWrapper EtaWrapper Fail Bound

    // Judgements, from `Head` to `BigStep`.
    Head Infer Check Arguments Declare Member InferPatterns CheckPatterns Instantiate Skolemise
    Telescope InstantiateAtOnce SkolemiseAtOnce Binders Wrap Numargs
    Core CorePatterns Match Step BigStep

    // Notation, which parsing removes, and the ways to combine premises.
    Just Parens List One PlainEquation PlainBranch Conditional Both

    // Metafunctions.
    FlavourDepth Foralls InfForalls Arrows Instance TypeOf TypeVars TypeArguments TermDescriptors
    Substitute SubstituteAll SubstituteUnit Generalisable Without Append Concat Literals
    ExtendTypes ExtendAll AssumeAll Domain Signatures
    TyAbses Apps TyApps Spine Fill Bind Select Unpack Compute

    // Side conditions.
    Equal Differ HasType HasConstructor HasDefinition Fresh AllFresh InScope Saturated
    Eager Lazy Several
}

impl Op {
    /// Whether a premise of this form has a derivation of its own.
    pub(crate) fn is_judgement(self) -> bool {
        (Op::Head as u8..=Op::BigStep as u8).contains(&(self as u8))
    }
}
