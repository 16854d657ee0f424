//! The names that the printer keeps, changes and invents.

use mplc_syntax::data::{Con, TyCon};
use mplc_syntax::primitive::Primitive;
use mplc_syntax::system_f::{
    Binding, Branch, Decl, Descriptor, Pattern, Program, Term, print_term,
};
use mplc_syntax::types::Unknown;
use mplc_syntax::{Limits, Name, Type, Var, prelude};

use crate::{READABLE, assert_round_trips, print, read};

/// A variable that is not the prelude's, nameless if `name` is empty.
fn var(number: u32, name: &str) -> Var {
    Var { id: 100_000 + number, name: (!name.is_empty()).then(|| Name::new(name)) }
}

fn of_prelude(name: &str) -> Term {
    let mut variables = prelude::program().top_level.iter().map(|var| var.node);
    Term::Var(variables.find(|var| var.name == Some(Name::new(name))).unwrap())
}

fn int() -> Type {
    Type::con(TyCon::Int, [])
}

fn apply<const N: usize>(terms: [Term; N]) -> Term {
    terms.into_iter().reduce(Term::app).unwrap()
}

fn over<const N: usize>(binders: [Var; N], body: Term) -> Term {
    binders.into_iter().rfold(body, |body, binder| Term::abs(binder, int(), body))
}

fn text(term: &Term) -> String {
    print_term(term, &prelude::program().data, READABLE, &Limits::default()).unwrap()
}

#[test]
fn invented_names_follow_the_type_and_avoid_written_ones() {
    let (f, n, written) = (var(1, ""), var(2, ""), var(3, "n"));
    let body = over([n, var(4, ""), written], apply([Term::Var(f), Term::Var(n)]));
    assert_eq!(
        text(&Term::abs(f, Type::arrow(int(), int()), body)),
        "λ(f :: Int → Int) (m :: Int) (_ :: Int) (n :: Int) → f m"
    );
}

#[test]
fn a_binder_that_would_capture_is_renamed() {
    let (outer, inner) = (var(1, "x"), var(2, "x"));
    assert_eq!(text(&over([outer, inner], Term::Var(inner))), "λ(x :: Int) (x :: Int) → x");
    assert_eq!(text(&over([outer, inner], Term::Var(outer))), "λ(x :: Int) (x1 :: Int) → x");
    let seq = Term::Primitive(Primitive::Seq);
    assert_eq!(text(&over([var(1, "seq")], seq)), "λ(seq1 :: Int) → seq");
    let plus = var(1, "+");
    let sum = apply([Term::Var(plus), of_prelude("+"), of_prelude("id")]);
    assert_eq!(text(&over([plus], sum)), "λ(n :: Int) → (+) `n` id");
}

#[test]
fn a_nameless_variable_that_is_used_is_no_wildcard() {
    let (bool, other) = (Type::con(TyCon::bool(), []), var(1, ""));
    let branch =
        |pattern: Pattern, body: Term| Branch { patterns: vec![pattern], fallthrough: None, body };
    let truth = Pattern::Con { scrutinee_types: vec![], con: Con::bool(true), fields: vec![] };
    let branches = vec![
        branch(truth, of_prelude("otherwise")),
        branch(Pattern::Var(other, bool.clone()), apply([of_prelude("not"), Term::Var(other)])),
    ];
    let term = Term::case(vec![Descriptor::Term(bool)], branches);
    assert_eq!(text(&term), "λcase Bool { True → otherwise; b → not b }");
}

#[test]
fn an_open_term_tells_its_free_variables_apart() {
    let free = [var(1, "id"), var(2, ""), var(3, "x")].map(Term::Var);
    let term = Term::ty_app(Term::app(apply(free), of_prelude("id")), Type::Unknown(Unknown(7)));
    assert_eq!(text(&term), "id1 y x id @_1");
}

#[test]
fn top_level_names_stay_and_hide_the_preludes() {
    let define = |var: Var, term: Term| Decl::Let(Binding { var, ty: int(), term });
    let program = Program {
        declarations: vec![
            define(var(1, ""), of_prelude(".")),
            define(var(2, "."), Term::Var(var(1, ""))),
            define(var(3, "whole1"), Term::Primitive(Primitive::Add)),
            define(var(4, "primAdd"), over([var(5, "whole2")], Term::Var(var(1, "")))),
            Decl::LetRec(vec![Binding {
                var: var(6, "rec"),
                ty: int(),
                term: Term::Var(var(6, "rec")),
            }]),
        ],
        ..read("")
    };
    let printed = print(&program, READABLE);
    assert_eq!(
        printed.lines().filter(|line| line.contains('=')).collect::<Vec<&str>>(),
        [
            "whole2 = (Prelude..)",
            "(.) = whole2",
            "whole1 = Prelude.primAdd",
            "primAdd = λ(whole1 :: Int) → whole2",
            "rec = rec"
        ]
    );
    assert_round_trips(&program);
}
