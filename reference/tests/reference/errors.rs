//! The rule, place and detail of type errors, and what an error does to other bindings.

use mplc_reference::Reference;
use mplc_spec::engine::{Typing, Verdict};
use mplc_spec::error::{TypeError, TypeErrorDetail, TypeErrorKind};
use mplc_spec::{Engine, Flavour, Rule};
use mplc_syntax::print::print_types;
use mplc_syntax::{Limits, Var};

use crate::support::{scope, show};

fn check(text: &str) -> Typing {
    Reference.check(&scope(text), Flavour::LAZY_SHALLOW, &Limits::default()).unwrap()
}

fn first_error(text: &str) -> TypeError {
    let error = check(text).verdicts.into_iter().find_map(|(_, verdict)| match verdict {
        Verdict::Rejected(error) => Some(*error),
        _ => None,
    });
    error.unwrap_or_else(|| panic!("this is accepted:\n{text}"))
}

#[test]
fn each_error_has_its_rule_and_place() {
    use Rule::*;
    use TypeErrorKind::*;
    let cases = [
        ("f = not 'c'", Mismatch, TmCheckInf, "'c'"),
        ("f x = x x", Occurs, TmCheckInf, "x"),
        (
            "f = Just (\\(g :: forall a. a) -> ())",
            Impredicative,
            ExtCheckAbsAnn,
            "(g :: forall a. a)",
        ),
        ("f x @a = (x :: a)", Escape, TmCheckInf, "x"),
        ("f = not True ()", UnexpectedArgument, ArgApp, "not True ()"),
        ("f = not @Int", UnexpectedTypeArgument, ArgTyApp, "not @Int"),
        ("f = not @_", UnexpectedTypeArgument, ExtArgWildcard, "not @_"),
        ("f = not (\\x -> x)", UnexpectedBinder, TmCheckAbs, "\\x -> x"),
        ("f = not (\\ @a -> ())", UnexpectedTypeBinder, TmCheckTyAbs, "\\ @a -> ()"),
        ("f :: Int\nf True = 1", UnexpectedBinder, PatCheckCon, "True"),
        ("f :: Int -> Int\nf True = 1", Mismatch, PatCheckCon, "True"),
        ("f (Just @(forall a. a) x) = ()", Impredicative, PatInfCon, "Just @(forall a. a) x"),
        ("f True = ()\nf 'c' = ()", Mismatch, DeclNoAnnMulti, "'c'"),
        ("f True = ()\nf False = 'c'", Mismatch, DeclNoAnnMulti, "'c'"),
        ("f @a x = ()\nf x @a = ()", EquationShape, DeclNoAnnMulti, "f x @a = ()"),
        ("f x = f", Occurs, ExtDeclMutual, "f x = f"),
        ("f True = f False\nf 'c' = ()", Mismatch, ExtDeclMutual, "'c'"),
    ];
    for (text, kind, rule, place) in cases {
        let error = first_error(text);
        let bare = |place: &str| place.trim_matches(['(', ')']).to_owned();
        assert_eq!(
            (error.kind, error.rule, bare(&text[error.span.range()])),
            (kind, rule, bare(place))
        );
    }
}

#[test]
fn unequal_types_come_whole_and_with_their_clash() {
    let detail = first_error("f :: (Int, [Bool])\nf = (| (1, \"c\") |)").detail;
    let TypeErrorDetail::Unequal { found, expected, clash, escapee: None } = detail else {
        panic!("{detail:?}")
    };
    let types = [&found, &expected, &clash.0, &clash.1];
    let shown: Vec<String> = print_types(&types, 100).into_iter().map(|ty| ty.text).collect();
    assert_eq!(shown, ["(Int, [Char])", "(Int, [Bool])", "Char", "Bool"]);
}

#[test]
fn an_escaping_skolem_keeps_the_name_and_site_of_its_binder() {
    let text = "k :: (forall s. s -> r) -> r\nk g = g ()\nf = k (\\x -> x)";
    let detail = first_error(text).detail;
    let TypeErrorDetail::Unequal { escapee: Some(s), .. } = detail else { panic!("{detail:?}") };
    assert_eq!((s.name.unwrap().as_str(), s.site.start as usize), ("s", text.find('s').unwrap()));
}

#[test]
fn an_unexpected_argument_shows_the_type_before_instantiation() {
    let text = "k :: Int -> forall {a}. a -> a\nk n x = x\nf = k 1 @Bool";
    let detail = first_error(text).detail;
    let TypeErrorDetail::Argument { argument, head, remaining } = detail else {
        panic!("{detail:?}")
    };
    assert!(text[argument.range()].ends_with("Bool"));
    assert_eq!(
        [show(&head), show(&remaining)],
        ["Int -> forall {a}. a -> a", "forall {a}. a -> a"]
    );
}

#[test]
fn an_unexpected_binder_shows_the_type_before_skolemisation() {
    for text in ["f :: Int -> forall a. [a]\nf n x = []", "f :: forall a. [a]\nf = \\x -> []"] {
        let detail = first_error(text).detail;
        let TypeErrorDetail::Binder { expected } = detail else { panic!("{detail:?}") };
        assert_eq!(show(&expected), "forall a. [a]");
    }
}

#[test]
fn an_error_stops_only_the_bindings_that_need_a_missing_type() {
    let text = "\
signed :: Int
signed = True
usesSigned = signed
unsigned = not ()
usesUnsigned = unsigned
failsFirst = (not (), unsigned)
ping n = pong n
pong n = ping (not ())";
    let describe = |(x, verdict): &(Var, Verdict)| {
        let verdict = match verdict {
            Verdict::Accepted(ty) => show(ty),
            Verdict::Rejected(_) => "rejected".to_owned(),
            Verdict::Blocked => "blocked".to_owned(),
        };
        format!("{} {verdict}", x.name.unwrap())
    };
    let mut verdicts: Vec<String> = check(text).verdicts.iter().map(describe).collect();
    verdicts.sort();
    let expected = [
        "failsFirst rejected",
        "ping blocked",
        "pong rejected",
        "signed rejected",
        "unsigned rejected",
        "usesSigned Int",
        "usesUnsigned blocked",
    ];
    assert_eq!(verdicts, expected);
}
