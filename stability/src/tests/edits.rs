//! The similarities fit where they should, and capture nothing.

use mplc_spec::Flavour;
use mplc_syntax::surface::{Decl, Expr};
use mplc_syntax::{Name, Type};

use super::decls;
use crate::lab::show;
use crate::similarity::{self as edit, as_block, as_expr, edit_body};
use crate::substitute::Substitution::{self, Head, Textual};
use crate::table::small_lab;
use crate::trial::{it, print};
use crate::types::other_signatures;
use crate::written::TypeWriter;

/// An empty `after` says that the edit does not fit.
#[track_caller]
fn check(change: impl Fn(&[Decl], Name) -> Option<Vec<Decl>>, before: &str, after: &str) {
    let edited = change(&decls(before), it()).unwrap_or_default();
    assert_eq!(print(&edited), print(&decls(after)));
}

#[track_caller]
fn check_expr(change: impl Fn(&Expr) -> Option<Expr>, before: &str, after: &str) {
    let after = if after.is_empty() { String::new() } else { format!("it = {after}") };
    check(|decls, f| edit_body(decls, f, &change), &format!("it = {before}"), &after);
}

#[track_caller]
fn inlines(reading: Substitution, before: &str, after: &str) {
    let inline = |e: &Expr| as_expr(&edit::inline_binding(&as_block(e)?, Name::new("f"), reading)?);
    check_expr(inline, before, after);
}

fn type_of(program: &str) -> Type {
    small_lab(Flavour::LAZY_SHALLOW, Head).type_of(&decls(program), it()).expect("it is accepted")
}

#[test]
fn the_readings_differ_only_at_a_lone_variable() {
    inlines(Head, r"let f = \y -> y in k f (f 1)", r"k (| \y -> y |) ((\y -> y) 1)");
    inlines(Textual, r"let f = \y -> y in k f (f 1)", r"k (\y -> y) ((\y -> y) 1)");
    for reading in [Head, Textual] {
        inlines(reading, "let f = g 1 in f @Int (f 2) f", "g 1 @Int (g 1 2) (g 1)");
    }
}

#[test]
fn inlining_renames_every_kind_of_term_binder() {
    inlines(Head, r"let f = g in \g -> f g", r"\x -> g x");
    inlines(Head, r"let f = g in \g@(_, x) -> f g x", r"\y@(_, x) -> g y x");
    inlines(Head, "let f = g in let { g :: Int; g = f } in g", "let { x :: Int; x = g } in x");
    inlines(Head, "let f = g in let (g, h) = f in 1 `g` h", "let (x, h) = g in 1 `x` h");
    inlines(Head, "let f = g in case g of { g -> f g }", "case g of { x -> g x }");
    inlines(
        Head,
        "let f = g in case 1 of { _ | g <- g -> f g }",
        "case 1 of { _ | x <- g -> g x }",
    );
    inlines(
        Head,
        "let f = g in case 1 of { _ -> f g where g = 1 }",
        "case 1 of { _ -> g x where x = 1 }",
    );
}

#[test]
fn inlining_renames_type_binders() {
    inlines(Head, r"let f = id @a in \ @a (y :: a) -> f", r"\ @b (y :: b) -> id @a");
    inlines(Head, "let f = id @a in (f :: forall a. a)", "(id @a :: forall b. b)");
    inlines(
        Head,
        "let f = id @a in let { g :: forall a. a; g = f @a } in g",
        "let { g :: forall b. b; g = id @a @b } in g",
    );
}

#[test]
fn inlining_respects_hiding_and_siblings() {
    inlines(Head, r"let f = 1 in (f, \f -> f)", r"(1, \f -> f)");
    inlines(Head, "let { f = g 1; g = id; h = f } in h", "let { g = id; h = g 1 } in h");
}

#[test]
fn inlining_declines_what_it_cannot_do_soundly() {
    for before in [
        "let f = 1 in 2",
        "let f = 1 : f in f",
        "let { f = g; g = f } in f",
        "let { f :: Int; f = 1 } in f",
        "let f y = y in f",
        "let f = const in 1 `f` 2",
        r"let f = (id :: a -> a) in \(y :: a) -> f",
    ] {
        inlines(Head, before, "");
    }
}

#[test]
fn extraction_splits_a_spine() {
    let at = |arguments, reading| {
        move |e: &Expr| edit::extract_let(e, arguments, Name::new("x"), reading)
    };
    check_expr(at(0, Head), "g @Int 1", "let x = g in x @Int 1");
    check_expr(at(2, Head), "g @Int 1", "let x = g @Int 1 in x");
    check_expr(at(3, Head), "g @Int 1", "");
    check_expr(at(0, Head), r"\y -> y", "");
    check_expr(at(0, Textual), r"\y -> y", r"let x = \y -> y in x");
}

#[test]
fn a_new_signature_captures_no_type_variable() {
    let ty = type_of("it = id");
    let sign = |decls: &[Decl], f: Name| edit::sign(decls, f, &ty, &TypeWriter::for_file(decls));
    check(sign, "it = (id :: a -> a)", "it :: forall b. b -> b\nit = (id :: a -> a)");
    check(sign, "g, it :: Int\nit = id", "g :: Int\nit :: forall a. a -> a\nit = id");
    check(sign, "it :: forall a. a\nit = id @a", "it :: forall a. a -> a\nit = id @a");
}

#[test]
fn a_signature_qualifies_a_hidden_type() {
    let ty = type_of("it = not");
    let sign = |decls: &[Decl], f: Name| edit::sign(decls, f, &ty, &TypeWriter::for_file(decls));
    let signed = "data Bool = B\nit :: Prelude.Bool -> Prelude.Bool\nit = not";
    check(sign, "data Bool = B\nit = not", signed);
}

#[test]
fn other_signatures_move_flip_and_instantiate_a_quantifier() {
    let ty = type_of("it :: Int -> forall a. () -> a\nit _ _ = undefined");
    let others: Vec<_> = other_signatures(&ty).iter().flat_map(show).collect();
    assert_eq!(
        others,
        [
            "forall a. Int -> () -> a",
            "Int -> () -> forall a. a",
            "Int -> forall {a}. () -> a",
            "Int -> () -> Bool",
            "Int -> () -> Bool -> Bool",
        ]
    );
}

#[test]
fn only_variables_cross_the_equals_sign() {
    check(edit::inline_patterns, "it @a (x :: a) _ = x", r"it = \ @a (x :: a) _ -> x");
    check(edit::inline_patterns, "it x = y where y = x", r"it = \x -> let y = x in y");
    check(edit::inline_patterns, "it (Just x) = x", "");
    check(edit::inline_patterns, "it x | x = x", "");
    check(edit::extract_patterns, r"it = \ @a x () y -> x", r"it @a x = \() y -> x");
    check(edit::extract_patterns, r"it x = \y x -> x", r"it x y = \x -> x");
    check(edit::extract_patterns, r"it = \x -> y where y = x", "");
}

#[test]
fn equations_are_repeated_and_merged() {
    check(edit::duplicate_equation, "it () = id", "it () = id\nit () = id");
    check(edit::merge_equations, "it () = id\nit () = id", "it () = id");
    check(edit::merge_equations, "it () = id\nit () = not", "");
}

#[test]
fn eta_uses_fresh_variables() {
    check_expr(|e| Some(edit::eta_expand(e, 2)), "g x", r"\y z -> g x y z");
    check_expr(edit::eta_reduce, r"\x y -> g x y", r"\x -> g x");
    check_expr(edit::eta_reduce, r"\x -> g x x", "");
}
