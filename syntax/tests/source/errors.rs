//! What is refused, what is said of it, and how parsing goes on.

use mplc_syntax::Limits;
use mplc_syntax::error::{Feature, FrontErrorKind};
use mplc_syntax::resolve::resolve;
use mplc_syntax::surface::{DeclKind, Module};

use crate::{only_error, read};

#[test]
fn unsupported_features_are_named() {
    use Feature::*;
    for (text, feature) in [
        ("class C a where\n  m :: a", Classes),
        ("instance C T where\n  m = 1", Instances),
        ("f :: Eq a => a", Constraints),
        ("f :: forall m a. (Monad m, Eq a) => m a", Constraints),
        ("f :: (a ~ b) => a", Constraints),
        ("data Eq a => T a = K a", Constraints),
        ("data T a = Eq a => K a", Constraints),
        ("f :: m a -> a", HigherKinds),
        ("data Fix f = In (f (Fix f))", HigherKinds),
        ("a = f @[]", PartialTypes),
        ("a = f @((->) r)", PartialTypes),
        ("f :: forall (a :: Type). a", KindSignatures),
        ("f :: (a :: *) -> a", KindSignatures),
        ("data T (a :: Type) = K", KindSignatures),
        ("type T :: Type -> Type", KindSignatures),
        ("data T = K { x :: Int }", Records),
        ("a = K { x = 1 }", Records),
        ("f K{} = 1", Records),
        ("data T a where\n  K :: T Int", Gadts),
        ("data T :: * -> * where\n  K :: T Int", Gadts),
        ("data T = forall a. K a", Existentials),
        ("main = do\n  x <- y\n  z", DoBlocks),
        ("main = f do z", DoBlocks),
        ("import Data.List (sort)", Imports),
        ("import qualified Data.Map as M", Imports),
        ("default (Int)", Defaults),
        ("foreign import ccall \"sin\" sine :: Int", Foreign),
        ("type family F a where\n  F a = a", TypeFamilies),
        ("data instance D Int = K", TypeFamilies),
        ("data a :+: b = L a", TypeOperators),
        ("f :: a `Either` b", TypeOperators),
        ("type role T nominal", Roles),
        ("f :: T 'True", Promotion),
        ("a = f @3", Promotion),
        ("f :: a %1 -> a", LinearTypes),
        ("f :: forall a -> a", VisibleForall),
        ("a = ?x", ImplicitParameters),
        ("data T = K {-# UNPACK #-} !Int", StrictFields),
        ("data T = !a :+ b", StrictFields),
        ("f !x = x", BangPatterns),
        ("a = let !x = 1 in x", BangPatterns),
        ("f ~(a, b) = a", LazyPatterns),
        ("f (g x -> Just y) = y", ViewPatterns),
        ("{-# LANGUAGE PatternSynonyms #-}\npattern P x = Just x", PatternSynonyms),
        ("a = [x | x <- xs]", ListComprehensions),
        ("a = [1, 3 ..]", SteppedRanges),
        ("a = 1.5", FloatingPoint),
        ("f (-1e-3) = 1", FloatingPoint),
        ("a = (, 1)", TupleSections),
        ("a = (1,)", TupleSections),
        ("a = if | b -> 1", MultiWayIf),
        ("a = case b of {}", EmptyCase),
        ("a = \\cases { K L -> 1 }", LambdaCases),
        ("a = f \\x -> x", BlockArguments),
        ("a = f _", TypedHoles),
        ("a = $(b)", TemplateHaskell),
        ("#include \"a.h\"", Preprocessor),
    ] {
        assert_eq!(only_error(text).kind, FrontErrorKind::Unsupported(feature), "in:\n{text}");
    }
}

#[test]
fn a_syntax_error_has_a_place_and_a_cause() {
    for (text, place, message) in [
        ("a = (b]", "]", "expected `)`, found `]`"),
        ("a = if b else c", "else", "expected `then`, found `else`"),
        ("a = b +", "", "expected an expression, found the end of the input"),
        ("a = b)", ")", "expected the end of the declaration, found `)`"),
        ("a = f @ T", "@", "no space after it"),
        ("a = f@T", "@", "needs a space before"),
        ("f (K x @a) = 1", "@", "come before its fields"),
        ("f (g x) = 1", "x", "expected `)`"),
        ("(g x) = 1", "(g x)", "not a pattern"),
        ("f Prelude.x = 1", "Prelude.x", "cannot be bound"),
        ("f :: Maybe forall a. a", "forall", "needs parentheses"),
        ("f :: [a] b", "[a] b", "too many arguments"),
        ("data T = a", "a", "expected a constructor"),
        ("infixl 10 +", "10", "from 0 to 9"),
        ("a = let data T in 1", "data", "top level"),
        ("a = 1\nimport Prelude", "import", "imports come before"),
        ("a = 9223372036854775808", "9223372036854775808", "out of range"),
        ("a = 0xFFFFFFFFFFFFFFFFFF", "0xFFFFFFFFFFFFFFFFFF", "out of range"),
        ("a = \"b\\qc\"", "\\q", "not an escape"),
        ("a = '\\1114112'", "\\1114112", "not a Unicode character"),
        ("a = 'bc'", "'b", "one character"),
        ("a = \"bc", "\"bc", "not closed"),
        ("a = 1 {- b {- c -}\nd e", "{-", "never closed"),
        ("module m where\na = 1", "m", "a module name"),
        ("module M where { a = 1", "", "expected `}`"),
    ] {
        let error = only_error(text);
        assert_eq!(&text[error.span.range()], place, "{error} in:\n{text}");
        assert!(error.to_string().contains(message), "{error} in:\n{text}");
    }
}

/// Each declaration as its name, or as the names that it leaves broken in brackets.
fn outline(module: &Module) -> String {
    let parts = module.declarations.iter().map(|decl| match &decl.node {
        DeclKind::Equation { name, .. } => name.node.to_string(),
        DeclKind::Broken(names) => {
            let names: Vec<&str> = names.iter().map(|name| name.node.as_str()).collect();
            format!("[{}]", names.join(" "))
        }
        other => format!("{other:?}"),
    });
    parts.collect::<Vec<String>>().join(" ")
}

#[test]
fn an_error_costs_only_its_declaration() {
    for (text, errors, expected) in [
        ("a = (\nb = 1\nc = ]\nd = 2", 2, "[a] b [c] d"),
        ("a = \"open\nb = “x”\nc = '\nd = 1", 3, "[a] [b] [c] d"),
        ("a = (1\n)\nb =\nx + 1\nc = 1", 2, "[a] [b x] c"),
        ("a = ); b = 1", 1, "[a] b"),
        ("a = let x = ); y = 1 in x\nb = 1", 1, "[a] b"),
        ("module M where { a = let { x = ); y = 1 } in x; b = 1 }", 1, "[a] b"),
        ("a = let { x = 1\nb y = 2\nc = 3", 1, "[a b] c"),
        ("module M (a b) where\na = 1", 1, "a"),
        ("module M\na = 1", 1, "a"),
        ("f, (+) :: C a => a\nx <+> !y = 1\nx `g` y = )\n(*) !x = 1", 4, "[f +] [<+>] [g] [*]"),
        ("(a, K b) = )\nc : d = )", 2, "[a b] [c d]"),
        ("class Eq a => C a where\n  m, (<>) :: a -> b\n  n :: a\n  n = x", 1, "[C m <> n]"),
        ("data T = K { x, y :: Int, z :: [a] } | L deriving Eq", 1, "[T K L x y z]"),
        ("data T = forall a. Eq a => K a | Int :+ a | T `M` a", 1, "[T K :+ M]"),
        ("data T a where\n  K, L :: T a\n  M :: a -> T a", 1, "[T K L M]"),
        ("import Data.Kind (Type, f)\ntype S = m a", 2, "[Type f] [S]"),
    ] {
        let (module, found) = read(text);
        assert_eq!((found.len(), &*outline(&module)), (errors, expected), "{found:?} in:\n{text}");
    }
}

#[test]
fn names_from_a_refused_import_raise_no_further_error() {
    let text = "import qualified Data.Map as M\nimport Data.List (sort)\n\
        a :: M.Map\na = M.insert (sort Data.List.nub) M.Tip M.! 1";
    let (module, errors) = read(text);
    assert_eq!(errors.len(), 2);
    assert_eq!(resolve(module, &Limits::default()).1, []);
}
