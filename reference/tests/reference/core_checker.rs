//! The System F checker, on what elaboration never builds.

use std::sync::Arc;

use mplc_reference::Reference;
use mplc_spec::error::{CoreError, CoreErrorKind};
use mplc_spec::{Engine, Rule};
use mplc_syntax::system_f::{self, Binding, Decl, Program, Term};
use mplc_syntax::types::Specificity::Specified;
use mplc_syntax::types::Unknown;
use mplc_syntax::{Limits, TyVar, Type, Var};

fn check(program: &Program) -> Result<(), CoreError> {
    Reference.check_core(program, &Limits::default()).unwrap()
}

fn check_binding(ty: Type, term: Term) -> Result<(), CoreError> {
    let binding = Binding { var: Var { id: 9000, name: None }, ty, term };
    check(&Program {
        data: Arc::default(),
        declarations: vec![Decl::Let(binding)],
        matching: Default::default(),
    })
}

#[test]
fn an_error_names_the_innermost_term_whose_rule_failed() {
    let cases = [
        ("Just @Bool (not 'c')", Rule::FTmApp, "not 'c'"),
        ("Just @Bool (True True)", Rule::FTmApp, "True True"),
        ("Just @Bool (True @Int)", Rule::FTmTyApp, "True @Int"),
        ("λcase Int { True → 1 }", Rule::FPatCon, "λcase Int { True → 1 }"),
        ("λcase Bool { 1 → 1 }", Rule::ExtFPatLiteral, "λcase Bool { 1 → 1 }"),
        ("λcase Int { 1 → 1; 2 → 'c' }", Rule::FTmCase, "λcase Int { 1 → 1; 2 → 'c' }"),
    ];
    for (term, rule, place) in cases {
        let text = format!("x :: Maybe Bool\nx = {term}\n");
        let error = check(&system_f::parse(&text, &Limits::default()).unwrap()).unwrap_err();
        assert_eq!(
            (error.rule, text[error.span.unwrap().range()].trim_matches(['(', ')'])),
            (rule, place)
        );
    }
}

#[test]
fn an_inner_type_binder_may_reuse_the_id_of_an_outer_one() {
    let (a, b) = (TyVar::anonymous(9001), TyVar::anonymous(9002));
    let x = Var { id: 9003, name: None };
    // Λa. λx:a. Λa. x
    let term = Term::ty_abs(a, Term::abs(x, Type::Var(a), Term::ty_abs(a, Term::Var(x))));
    let giving = |result: TyVar| {
        let inner = Type::forall(Specified, b, Type::Var(result));
        Type::forall(Specified, a, Type::arrow(Type::Var(a), inner))
    };
    check_binding(giving(a), term.clone()).unwrap();
    assert!(matches!(
        check_binding(giving(b), term).unwrap_err().kind,
        CoreErrorKind::Mismatch { .. }
    ));
}

#[test]
fn free_variables_and_unknowns_are_refused() {
    let x = Var { id: 9003, name: None };
    let kind = |ty: Type, term: Term| check_binding(ty, term).unwrap_err().kind;
    let identity = |ty: Type| Term::abs(x, ty, Term::Var(x));
    assert!(matches!(kind(Type::unit(), Term::Var(x)), CoreErrorKind::Unbound(_)));
    assert!(matches!(
        kind(Type::unit(), identity(Type::Var(TyVar::anonymous(9001)))),
        CoreErrorKind::UnboundTypeVariable(_)
    ));
    assert!(matches!(
        kind(Type::unit(), identity(Type::Unknown(Unknown(0)))),
        CoreErrorKind::Unsolved
    ));
}

#[test]
fn an_ill_formed_type_in_a_recursive_group_is_the_fault_of_its_own_binding() {
    let (user, faulty) = (Var { id: 9001, name: None }, Var { id: 9002, name: None });
    let bindings = vec![
        Binding { var: user, ty: Type::unit(), term: Term::Var(faulty) },
        Binding { var: faulty, ty: Type::Var(TyVar::anonymous(9003)), term: Term::Var(faulty) },
    ];
    let program = Program {
        data: Arc::default(),
        declarations: vec![Decl::LetRec(bindings)],
        matching: Default::default(),
    };
    assert_eq!(check(&program).unwrap_err().binding, faulty);
}
