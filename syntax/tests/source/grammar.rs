//! The forms of the language, and the tokens that they are made of.

use mplc_syntax::Limits;
use mplc_syntax::parse::{parse_expr, parse_type};
use mplc_syntax::print::print_written_type;
use mplc_syntax::surface::{Argument, ExprKind};

use crate::{assert_read_as, parsed};

#[test]
fn names_and_symbols() {
    assert_read_as(&[
        ("f' x'y _z = x'y 'x' f''", "f' x'y _z = x'y 'x' f''"),
        ("größe α₁ 名 = Ä ⊕ α₁", "größe α₁ 名 = Ä ⊕ α₁"),
        ("a = b-->c --- comment", "a = b --> c"),
        ("a = b |-- c {- {- nested -} -} {-# PRAGMA #-}", "a = b |-- c"),
        ("#!/usr/bin/env runghc\na = forall as hiding", "a = forall as hiding"),
        ("a = Prelude.map Prelude.Just (Prelude..)", "a = Prelude.map Prelude.Just (Prelude..)"),
        ("a = f.g Prelude.+ K . h", "a = f . g Prelude.+ K . h"),
    ]);
}

#[test]
fn greek_forms() {
    assert_read_as(&[
        ("f ∷ ∀a.a→∀{b}.b", "f :: forall a. a -> forall {b}. b"),
        ("f = Λa.λx.x", "f = \\ @a -> \\x -> x"),
        ("f = Λ a _ → λ@b (x ∷ a) → x", "f = \\ @a @_ -> \\ @b (x :: a) -> x"),
        ("f = Λa.\\x -> x", "f = \\ @a -> \\x -> x"),
        ("f = \\@a -> aλ", "f = \\ @a -> aλ"),
        ("f = λcase K → 1", "f = \\case { K -> 1 }"),
    ]);
}

#[test]
fn literals() {
    assert_read_as(&[
        ("a = [0xfF, 0O17, 0b101, 1_000, 0x_1_0, 007]", "a = [255, 15, 5, 1000, 16, 7]"),
        ("a = f 0x 1e", "a = f 0 x 1 e"),
        ("f (-9223372036854775808) = [1..2]", "f (-9223372036854775808) = [1 .. 2]"),
        (
            r#"a = ['\'', '"', '\"', '\\', 'é', '\^A', ' ']"#,
            r#"a = ['\'', '"', '"', '\\', '\233', '\SOH', ' ']"#,
        ),
        (r#"a = "\x41\o101\65\&1\SOH\SO\&H\DEL\SP\'""#, r#"a = "AAA1\SOH\SO\&H\DEL '""#),
        (r#"a = "\a\b\f\n\r\t\v\1114111\&0 -- {-""#, r#"a = "\a\b\f\n\r\t\v\1114111\&0 -- {-""#),
        ("a = \"one \\\n   \\two\\ \\\"", "a = \"one two\""),
    ]);
}

#[test]
fn bars_next_to_parentheses() {
    assert_read_as(&[
        ("a = f (||) (|>) (|> t) (x <|) (|| b)", "a = f (||) (|>) (|> t) (x <|) (|| b)"),
        ("a = (|(|f|) x|) y", "a = (| (| f |) x |) y"),
        ("a = (| case x of K | y -> 1 |)", "a = (| case x of { K | y -> 1 } |)"),
    ]);
}

#[test]
fn the_space_before_an_at_sign_decides() {
    assert_read_as(&[
        ("f x@y z @a = g @a @_ @[a] @(T a) x", "f x@y z @a = g @a @_ @[a] @(T a) x"),
        ("f K @a (K @a @_ x) = 1", "f K @a (K @a @_ x) = 1"),
        ("f x{- -}@a = 1", "f x @a = 1"),
    ]);
}

#[test]
fn expressions() {
    assert_read_as(&[
        ("a = ((f x) @T y) (z)", "a = f x @T y z"),
        ("a = (f :: T) x", "a = (f :: T) x"),
        ("a = (b + c) * - d `div` e", "a = (b + c) * -d `div` e"),
        ("a = f (-) (- 1) (x -) (`g` 1) (: xs) (:)", "a = f (-) (-1) (x -) (`g` 1) (: xs) (:)"),
        ("a = ((a + b *)) ((+ a * b))", "a = (a + b *) (+ a * b)"),
        ("a = (,,) () [] [x] [x ..] (x, y :: T)", "a = (,,) () [] [x] [x ..] (x, y :: T)"),
        ("a = f $ \\x -> x + 1 :: T", "a = f $ \\x -> x + 1 :: T"),
        ("a = (\\x -> x) :: T", "a = (\\x -> x) :: T"),
        ("a = case x of { K -> 1 } + 2", "a = (case x of { K -> 1 }) + 2"),
        ("a = if b; then c; else d", "a = if b then c else d"),
    ]);
}

#[test]
fn left_sides() {
    assert_read_as(&[
        ("x `f` K y = 1", "f x (K y) = 1"),
        ("(<+>) (x : xs) ys = 1", "(x : xs) <+> ys = 1"),
        ("K x - y = 1", "K x - y = 1"),
        ("xs ! n = 1\nxs!n = 1", "xs ! n = 1\nxs ! n = 1"),
        ("(f . g) x = 1", "(.) f g x = 1"),
        ("((f x) @a) y = 1", "f x @a y = 1"),
        ("(a, b) = c\n[x] = y\nz@(K _) = w", "(a, b) = c\n[x] = y\nz@(K _) = w"),
        ("x : y `K` z = w\n(:) a b = c\n(,) a b = c", "x : y `K` z = w\n(:) a b = c\n(,) a b = c"),
        ("x :: T = e\n(y) = e", "(x :: T) = e\ny = e"),
        ("f, (+), (-) :: T\n(*) :: T", "f, (+), (-) :: T\n(*) :: T"),
        ("infixr 5 +++, `f`, :+\ninfix -", "infixr 5 +++, `f`, :+\ninfix 9 -"),
    ]);
}

#[test]
fn guards() {
    assert_read_as(&[
        ("f | K y <- g, y > 0, let z = y = z", "f | K y <- g, y > 0, let { z = y } = z"),
        ("f | let y = 1, y = y | (a, _) ← b = a", "f | let { y = 1 }, y = y | (a, _) <- b = a"),
        ("f | let y = 1 in y = 2", "f | (let y = 1 in y) = 2"),
        ("f | g :: a -> a <- h = 1", "f | (g :: a -> a) <- h = 1"),
    ]);
}

#[test]
fn declared_types() {
    assert_read_as(&[
        ("data Void\ndata T a deriving Show", "data Void\ndata T a"),
        ("data T = T a :+ b | a `K` [b] | (:*) a", "data T = T a :+ b | a `K` [b] | (:*) a"),
        (
            "data T = K (forall a. a) deriving (Eq, Prelude.Ord) deriving ()",
            "data T = K (forall a. a)",
        ),
        (
            "newtype N = N T deriving newtype Eq deriving stock (Show) deriving (C f) via (f a)",
            "newtype N = N T",
        ),
        ("deriving instance Show (f a) => Show (T f)\ntype S a = a -> a", "type S a = a -> a"),
    ]);
}

#[test]
fn types() {
    for (text, plain) in [
        ("[] a -> (,) a b -> (->) a b", "[a] -> (a, b) -> a -> b"),
        ("((Either) a) ((->) a b)", "Either a (a -> b)"),
        ("(((,,) a) b) ()", "(a, b, ())"),
        (
            "(forall a {b}.a) -> forall c.forall d.[c]",
            "(forall a {b}. a) -> forall c. forall d. [c]",
        ),
    ] {
        let ty = parse_type(text, &Limits::default()).unwrap();
        assert_eq!(print_written_type(&ty, 80), plain);
    }
}

#[test]
fn headers_and_imports() {
    assert_read_as(&[
        (
            "module A.B\n( f, (+)\n, T(..), U(K, (:+)), V(), module M,\n) where",
            "module A.B (f, (+), T(..), U(K, (:+)), V, module M) where",
        ),
        (
            "import Prelude ()\nimport Prelude hiding (id, (.))",
            "import Prelude ()\nimport Prelude hiding (id, (.))",
        ),
        (
            "import qualified Prelude as P\na = P.id P.+ Q.b",
            "import qualified Prelude\na = Prelude.id Prelude.+ Q.b",
        ),
        ("import Prelude qualified\nimport Prelude", "import qualified Prelude\nimport Prelude"),
    ]);
    assert_eq!(parsed(""), parsed("-- nothing\n{- at all -}"));
}

#[test]
fn a_span_has_the_parentheses_of_its_parts_but_not_its_own() {
    let text = "((f x) (g (y)) ((a) + (b)) (c +))";
    let expr = parse_expr(text, &Limits::default()).unwrap();
    assert_eq!(&text[expr.span.range()], "(f x) (g (y)) ((a) + (b)) (c +)");
    let ExprKind::App(_, arguments) = &expr.node else { panic!("{expr:?}") };
    let spanned = arguments.iter().map(|argument| match argument {
        Argument::Term(term) => &text[term.span.range()],
        Argument::Type(ty) => &text[ty.span.range()],
    });
    assert_eq!(spanned.collect::<Vec<&str>>(), ["x", "g (y)", "(a) + (b)", "(c +)"]);
}
