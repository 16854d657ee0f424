//! Every independent error is reported, and no other.

use mplc_syntax::error::FrontErrorKind;

use crate::{becomes, fails, recovers, resolved};

#[test]
fn a_binding_with_an_error_is_broken_and_keeps_a_sound_signature() {
    recovers(
        "a :: Int\na = x a y\nb :: T\nb = z\nc = (a, b)",
        &["x: not in scope", "y: not in scope", "T: not in scope", "z: not in scope"],
        "broken a :: Int; broken b; c = (, a b)",
    );
    recovers("a = let b = x in 1", &["x: not in scope"], "broken a");
}

#[test]
fn a_broken_binding_leaves_its_recursive_group() {
    recovers("a = b\nb = a x", &["x: not in scope"], "broken b; a = b");
}

#[test]
fn names_are_bound_once() {
    recovers("f 1 = 1\ng = 2\nf 2 = 3", &["f: defined twice"], "broken f; g = 2; broken f'");
    fails("f x x = 1\ng = \\y (Just y) -> 1", &["x: defined twice", "y: defined twice"]);
    fails("f @a @a = 1\ng :: forall b b. b\ng = 1", &["@a: twice", "b: twice"]);
    fails("(a, a) = 1", &["a: twice"]);
    fails("data T a a = K | K\ntype T = Int", &["a: twice", "K: twice", "T: twice"]);
    fails("a :: Int\na :: Int\na = 1", &["a: more than one signature"]);
    fails("infix 1 ?\ninfix 1 ?\n(?) = 1", &["?: more than one fixity"]);
}

#[test]
fn signatures_and_fixities_need_a_definition_beside_them() {
    recovers("a :: Int\nb = a", &["a: no definition"], "broken a :: Int; b = a");
    fails("a = 1\nb = a where a :: Int", &["a: no definition"]);
    fails(
        "infixl 5 +, :+\na = let infix 1 : in 1",
        &["+: no definition", ":+: no def", ":: no def"],
    );
}

#[test]
fn the_number_of_patterns_is_left_to_the_engines() {
    becomes("f x = 1\nf = 2", "f x = 1 | = 2");
}

#[test]
fn arities_are_checked() {
    fails("f Just (Nothing x) = x", &["Just: takes 1 argument, but has 0", "Nothing x: takes 0"]);
    fails("f (a `Just` b) = a", &["`Just`: takes 1 argument, but has 2"]);
    fails("f (Just @Int @Int x) = x", &["Just @Int @Int x: at most 1"]);
    fails("f :: Maybe -> String Int\nf = 1", &["Maybe: takes 1", "String Int: takes 0"]);
}

#[test]
fn synonyms_may_not_form_a_cycle() {
    recovers(
        "type A = [B]\ntype B = (A, Nope)\ntype C = A\ntype D = D\nf :: C\nf = 1",
        &["A: `A` mentions itself through `B`", "Nope: not in scope", "D: mentions itself"],
        "broken f",
    );
    becomes("type A = [T]\ndata T = T A\nf = T", "f = T");
}

#[test]
fn users_of_a_broken_type_break_in_silence() {
    recovers(
        "data U = U S\ntype S = [T]\ndata T = T a | V\ndata W = W\nf (U x) = x\ng = V\nh = W",
        &["a: not in scope"],
        "broken f; broken g; h = W",
    );
}

#[test]
fn what_did_not_parse_raises_no_further_error() {
    recovers("f :: Eq a => a\nf = x\ng = f", &["x: not in scope"], "broken f; g = f");
    recovers("f :: Int\nf 1 = 1\nf 2 = do\nf 3 = 3", &[], "broken f :: Int");
    recovers(
        "module M (R(n)) where\ndata R = K { n :: Int }\na = K\nb :: R\nb = 1\nc = n",
        &[],
        "broken a; broken b; broken n; c = n",
    );
}

#[test]
fn a_refused_import_excuses_all_but_misspellings() {
    recovers("import Data.List\na = nub\nb = id", &[], "broken a; b = id");
    fails("import Data.List hiding (sort)\na = nub revrese", &["revrese: not in scope"]);
    fails("import Data.List (sort)\na = sort nub", &["nub: not in scope"]);
    fails("import qualified Data.List\na = nub", &["nub: not in scope"]);
}

#[test]
fn what_is_resolved_once_a_name_is_reported_once() {
    recovers("f, g :: T\nf = 1\ng = 2", &["T: not in scope"], "broken f; broken g");
    recovers("K a b = 1", &["K: not in scope"], "_1 = 1; broken a; broken b");
}

#[test]
fn near_names_come_closest_first() {
    let near = |text: &str| match &resolved(text).1[0].kind {
        FrontErrorKind::Unbound { near, .. } | FrontErrorKind::UnboundTypeVariable { near, .. } => {
            near.iter().map(|name| name.as_str()).collect::<Vec<&str>>()
        }
        other => panic!("{other}"),
    };
    assert_eq!(near("f lengthy = lenght"), ["length", "lengthy"]);
    assert_eq!(near("a = Nothign"), ["Nothing"]);
    assert_eq!(near("f @item = id @itme"), ["item"]);
    assert!(near("f x = y").is_empty());
}

#[test]
fn a_class_method_is_explained() {
    fails("a = show 1", &["show: type classes are not supported"]);
}

#[test]
fn an_unbound_type_variable_points_at_what_fails_to_bind_it() {
    let binder = |text: &'static str| match resolved(text).1[0].kind {
        FrontErrorKind::UnboundTypeVariable { binder, .. } => binder.map(|it| &text[it.range()]),
        ref other => panic!("{other}"),
    };
    assert_eq!(binder("f :: a -> a\nf = id @a"), Some("a -> a"));
    assert_eq!(binder("type I = forall a. a\nf :: I\nf = id @a"), Some("I"));
    assert_eq!(binder("f :: forall a. a -> b\nf = 1"), Some("forall a"));
    assert_eq!(binder("f :: a\nf = id @b"), None);
}
