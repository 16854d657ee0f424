//! The relations that occur in no derivation. The harness's `spec` tests hold them against the
//! Ott rules, and Figure 5 against Appendix D.1.

use mplc_reference::auxiliary;
use mplc_spec::flavour::Depth::{Deep, Shallow};
use mplc_syntax::scoped::{Binding, Decl, Equation, ExprKind, PatternKind};
use mplc_syntax::system_f::same_type;
use mplc_syntax::types::Specificity::Specified;
use mplc_syntax::{Limits, TyVar, Type};

use crate::support::{scope, show};

fn only_binding(text: &str) -> Binding {
    let program = scope(text);
    let [Decl::Binding(binding)] = program.declarations.as_slice() else { panic!("{text}") };
    binding.clone()
}

fn ty(text: &str) -> Type {
    only_binding(&format!("x :: {text}\nx = undefined")).signature.unwrap().ty
}

fn close(variables: &[TyVar], rho: Type) -> Type {
    variables.iter().rfold(rho, |body, &a| Type::forall(Specified, a, body))
}

fn assert_same(left: &Type, right: &Type) {
    let is_same = same_type(left, right, &Limits::default()).unwrap();
    assert!(is_same, "{} is not {}", show(left), show(right));
}

#[test]
fn binders_reach_as_far_as_the_depth_says() {
    let cases = [
        (Shallow, "Int -> forall a. a", 0, "Int -> forall a. a"),
        (Shallow, "forall a. a -> forall b. b -> b", 1, "forall a. a -> forall b. b -> b"),
        (Shallow, "forall {a} b. a -> b", 2, "forall a b. a -> b"),
        (Deep, "Int -> Bool", 0, "Int -> Bool"),
        (Deep, "forall a. a -> forall b. b -> b", 2, "forall a b. a -> b -> b"),
        (Deep, "Int -> forall {a}. a", 1, "forall a. Int -> a"),
        (Deep, "(forall a. a) -> Int", 0, "(forall a. a) -> Int"),
        (Deep, "Int -> Maybe (forall a. a)", 0, "Int -> Maybe (forall a. a)"),
    ];
    for (depth, sigma, count, prenex) in cases {
        let (variables, rho) = auxiliary::binders(depth, &ty(sigma), &Limits::default()).unwrap();
        assert_eq!(variables.len(), count, "{sigma}");
        assert_same(&close(&variables, rho), &ty(prenex));
    }
}

#[test]
fn binders_that_share_an_id_are_told_apart() {
    let text = "type Id r = forall a. a -> r\nx :: Id (Id Int)\nx = undefined";
    let sigma = only_binding(text).signature.unwrap().ty;
    let (variables, rho) = auxiliary::binders(Deep, &sigma, &Limits::default()).unwrap();
    assert_same(&close(&variables, rho), &ty("forall a b. a -> b -> Int"));
}

#[test]
fn a_skolem_is_not_in_the_context_already() {
    let sigma = ty("forall a. a -> a");
    let gamma: Vec<TyVar> = (0..5000).map(TyVar::anonymous).collect();
    let (_, extended) = auxiliary::skolemise(&gamma, Shallow, &sigma, &Limits::default()).unwrap();
    let (skolem, before) = extended.split_last().unwrap();
    assert!(before == gamma && !gamma.contains(skolem));
}

#[test]
fn wrap_turns_variable_patterns_into_abstractions() {
    let Equation { patterns, body, .. } = only_binding("f x @a = ()").equations[0].clone();
    let wrapped = auxiliary::wrap(&patterns, body.clone()).unwrap();
    let ExprKind::Abs(x, inner) = wrapped.node else { panic!("{wrapped:?}") };
    let ExprKind::TyAbs(a, innermost) = inner.node else { panic!("{inner:?}") };
    assert!(matches!(patterns[0].node, PatternKind::Var(y) if y == x));
    assert!(matches!(patterns[1].node, PatternKind::TyVar(b) if b == a));
    assert!(matches!(innermost.node, ExprKind::App(..)) && innermost.span == body.span);
    assert!(matches!(auxiliary::wrap(&[], body).unwrap().node, ExprKind::App(..)));
}

#[test]
fn wrap_has_no_rule_for_a_constructor() {
    let Equation { patterns, body, .. } = only_binding("f x True = x").equations[0].clone();
    assert!(auxiliary::wrap(&patterns, body).is_none());
}

#[test]
fn numargs_counts_the_arrows_past_any_quantifier() {
    let cases = [
        ("forall a. a", 0),
        ("Maybe (Int -> Int)", 0),
        ("(Int -> Int) -> Int", 1),
        ("forall a. a -> forall b. b -> a", 2),
        ("Int -> forall {a}. a -> a -> a", 3),
    ];
    for (sigma, count) in cases {
        assert_eq!(auxiliary::numargs(&ty(sigma)), count, "{sigma}");
    }
}
