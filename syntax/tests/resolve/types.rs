//! Quantification, scoped type variables, wildcards and synonyms.

use mplc_syntax::scoped::Decl;
use mplc_syntax::{Span, TyVar, Type, prelude};

use crate::{becomes, fails, resolved};

#[test]
fn free_variables_are_quantified_left_to_right() {
    becomes(
        "f :: b -> (forall a. a) -> a -> b\nf = 1",
        "f :: ∀b.∀a.(b -> (∀a'.a' -> (a -> b))) = 1",
    );
    becomes("f, g :: a\nf = 1\ng = 2", "f :: ∀a.a = 1; g :: ∀a'.a' = 2");
    becomes("f @a = (1 :: a -> b)", "f @a = (1 :: ∀b.(a -> b))");
    fails("f :: forall a. a -> b\nf = 1", &["b: not in scope"]);
}

#[test]
fn a_written_forall_is_scoped_only_if_the_body_mentions_it() {
    becomes("f :: forall a {b}. a\nf = (1 :: b)", "f ::!! ∀a.∀{b}.a = (1 :: b)");
    becomes("f :: forall a. a\nf = 1", "f :: ∀a.a = 1");
    becomes("f :: forall a. a\nf @a = (1 :: a)", "f :: ∀a.a @a' = (1 :: a')");
    becomes("f :: a\nf = (1 :: a)", "f :: ∀a.a = (1 :: ∀a'.a')");
    becomes(
        "f :: forall a. forall b. a\nf = (1 :: a -> b)",
        "f ::! ∀a.∀b.a = (1 :: ∀b'.(a -> b'))",
    );
    becomes("f = (id @a :: forall a. a)", "f = ((id @a) ::! ∀a.a)");
}

#[test]
fn a_forall_in_parentheses_is_not_the_outer_one() {
    becomes("f :: (forall a. a -> b)\nf = (1 :: a)", "f :: ∀b.∀a.(a -> b) = (1 :: ∀a'.a')");
    becomes("f = 1 :: ((forall a. b))", "f = (1 :: ∀b.∀a.b)");
}

#[test]
fn leading_type_binders_rename_the_scoped_variables() {
    becomes(
        "f :: forall a {k} b. a\nf @x @y @z = id @(a, x, y, z)",
        "f ::!!! ∀a.∀{k}.∀b.a @z = (id @(a, a, b, z))",
    );
    becomes(
        "f :: forall a b. a\nf @x = let g (u :: x) = u in \\ @y -> id @(a, y) where h = 1",
        "f ::!! ∀a.∀b.a = let h = 1 in let g (u :: a) = u in (id @(a, b))",
    );
    becomes("f :: forall a. a\nf u = \\ @x -> id @a", "f ::! ∀a.a u = Λx.(id @a)");
    becomes("f :: forall a. a\nf @x = id @x\nf @y = id @a", "f ::! ∀a.a = (id @a) | = (id @a)");
    becomes("f = (\\ @x -> id @(x, a)) :: forall a. a", "f = ((id @(a, a)) ::! ∀a.a)");
}

#[test]
fn annotations_bind_what_is_not_in_scope() {
    becomes("f (x :: a -> _) (y :: a) = id @a", "f (x :: <a><_1>(a -> _1)) (y :: a) = (id @a)");
    fails("f = (\\(x :: a) -> x) @a", &["a: not in scope"]);
    fails("f (Just @a x) = x", &["a: not in scope"]);
    fails("(x :: a, y) = 1", &["a: not in scope"]);
}

#[test]
fn each_wildcard_is_its_own_guess() {
    becomes("f = id @(_, [_])", "f = (id @<_1><_2>(_1, [_2]))");
    fails("f :: _\nf = (1 :: _)\ndata T = T _\ntype S = _", &["_: `_` may stand"; 4]);
}

#[test]
fn synonyms_unfold_in_any_order_without_capture() {
    becomes(
        "f :: forall b. D b\nf = 1\ntype D b = C (b, String)\ntype C a = forall b. b -> a",
        "f :: ∀b.∀b'.(b' -> (b, [Char])) = 1",
    );
}

#[test]
fn a_synonym_may_leave_out_its_last_arguments() {
    becomes("type R = Either Int\ntype S = R\nf :: S a\nf = 1", "f :: ∀a.Either(Int, a) = 1");
    fails("type P a = a\ntype Q = P", &["P: takes 1 argument, but has 0"]);
}

#[test]
fn a_binders_site_is_where_it_is_written() {
    fn binder(ty: &Type) -> TyVar {
        let Type::Forall(forall) = ty else { panic!("{ty:?} has no forall") };
        forall.binder
    }
    let text = "type C = forall t. t\nf :: C\nf = 1\ng :: () -> u -> u\ng = 1";
    let (program, _) = resolved(text);
    let sites = program.declarations.iter().map(|declaration| match declaration {
        Decl::Binding(it) => binder(&it.signature.as_ref().expect("it is signed").ty).site,
        _ => panic!("{declaration:?} is no binding"),
    });
    let sites: Vec<Span> = sites.collect();
    assert_eq!(sites, [Span { start: 16, end: 17 }, Span { start: 45, end: 46 }]);
    assert!(program.synonyms[0].span.contains(sites[0]));
    assert_eq!(binder(&prelude::signatures()[0]).site, Span::NOWHERE);
}
