//! The search for a context finds differences wherever in a value they are, and only real ones.

use mplc_spec::Flavour;

use super::decls;
use crate::lab::{Change, NoTrial};
use crate::substitute::Substitution;
use crate::table::small_lab;
use crate::trial::{Counterexample, Trial, it};

fn compare(flavour: Flavour, ty: &str, bodies: [&str; 2]) -> Trial {
    let lab = small_lab(flavour, Substitution::Head);
    let [before, after] = bodies.map(|body| decls(&format!("it :: {ty}\nit = {body}")));
    lab.limits.with_stack(|| lab.keeps_behaviour(&before, &after, it()))
}

#[test]
fn different_terms_are_told_apart_in_the_source_too() {
    for (ty, bodies) in [
        ("Bool", ["True", "False"]),
        ("Int", ["41", "42"]),
        ("Bool -> Bool", ["undefined", r"\x -> undefined"]),
        ("Bool -> Bool", [r"\x -> True", r"\x -> seq x True"]),
        ("forall a. a -> a -> a", [r"\x y -> x", r"\x y -> y"]),
        ("Maybe ((), Bool)", ["Just ((), True)", "Just (undefined, True)"]),
        ("[Char]", [r#""ab""#, r#""ac""#]),
        ("Maybe Bool -> Bool", ["maybe True id", "maybe True not"]),
        ("(Bool -> Bool) -> Bool", [r"\f -> f True", r"\f -> f undefined"]),
        ("((() -> ()) -> ()) -> ()", [r"\k -> k undefined", r"\k -> k (\x -> undefined)"]),
        ("(forall a. a -> a) -> Bool", [r"\f -> f True", r"\f -> f False"]),
    ] {
        for flavour in Flavour::ALL {
            let found = compare(flavour, ty, bodies);
            assert!(
                matches!(found, Ok(Some(Counterexample { replays: true, .. }))),
                "{bodies:?} under {flavour}: {found:?}"
            );
        }
    }
}

#[test]
fn equivalent_terms_are_not() {
    for (ty, bodies) in [
        ("Bool -> Bool", ["id", r"\x -> not (not x)"]),
        ("forall a. a -> a", ["id", r"\ @b x -> seq x x"]),
        ("[Bool]", ["repeat True", "cycle [True]"]),
        ("Bool", ["undefined", "case True of False -> True"]),
    ] {
        assert_eq!(compare(Flavour::LAZY_SHALLOW, ty, bodies), Ok(None), "{bodies:?}");
    }
}

#[test]
fn a_difference_comes_with_its_context_and_outcomes() {
    let found =
        compare(Flavour::LAZY_SHALLOW, "forall a. a -> Bool", [r"\x -> True", r"\x -> seq x True"]);
    let expected = Change::Behaviour {
        context: "seq @Bool @Bool (hole @Bool (undefined @Bool)) True".to_owned(),
        outcomes: ["True".to_owned(), "diverges".to_owned()],
    };
    assert_eq!(found.map(|found| found.map(|found| found.change)), Ok(Some(expected)));
}

#[test]
fn a_loop_is_inconclusive() {
    let looping = "let { spin :: Int -> Bool; spin n = seq n (spin (n + 1)) } in spin 0";
    for other in ["True", "undefined"] {
        let found = compare(Flavour::LAZY_SHALLOW, "Bool", [other, looping]);
        assert_eq!(found, Err(NoTrial::Inconclusive));
    }
}
