//! What the differential fuzzer cannot see: names, sharing, limits, and ill-typed System F.

use std::sync::Arc;

use mplc_optimized::Optimized;
use mplc_spec::engine::{EvalError, Typing, Verdict};
use mplc_spec::error::{CoreErrorKind, TypeErrorDetail};
use mplc_spec::{Engine, Flavour};
use mplc_syntax::data::Con;
use mplc_syntax::print::print_type;
use mplc_syntax::system_f::{self, Binding, Decl, Term};
use mplc_syntax::types::Specificity;
use mplc_syntax::value::{Outcome, Value};
use mplc_syntax::{Limit, Limits, Matching, TyVar, Type, Var, parse, resolve, scoped};

fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.nesting, limits.type_size, limits.steps) = (5_000, 200_000, 2_000_000);
    limits
}

fn program(text: &str) -> scoped::Program {
    let (module, syntax_errors) = parse::parse_module(text, &limits());
    let (program, scope_errors) = resolve::resolve(module, &limits());
    assert!(syntax_errors.is_empty() && scope_errors.is_empty(), "{text}");
    program
}

fn check(text: &str) -> Result<Typing, Limit> {
    limits().with_stack(|| Optimized.check(&program(text), Flavour::LAZY_SHALLOW, &limits()))
}

fn last_verdict(text: &str) -> Verdict {
    check(text).expect("within the limits").verdicts.pop().expect("a binding").1
}

/// Elaborates, checks the result, and evaluates the last binding.
fn run(text: &str, flavour: Flavour) -> Result<Outcome, EvalError> {
    limits().with_stack(|| {
        let source = program(text);
        let core = Optimized.elaborate(&source, flavour, &limits())?.core.expect("well typed");
        Optimized.check_core(&core, &limits())?.expect("elaboration keeps types");
        let main = Term::Var(source.top_level.last().expect("a binding").node);
        Optimized.evaluate(&core, &main, &limits())
    })
}

fn shown(ty: &Type) -> String {
    print_type(ty, 1000).text
}

#[test]
fn equal_types_keep_their_own_names() {
    let text = "h :: forall y. y -> y\nh = id\nf :: forall x. x -> x\nf = h\ng = f";
    let Verdict::Accepted(ty) = last_verdict(text) else { panic!("`g` is well typed") };
    assert_eq!(shown(&ty), "forall x. x -> x");
}

#[test]
fn an_escape_names_its_variable_and_the_parts_that_clash() {
    let text = "k :: (forall s. s -> r) -> r\nk f = f ()\nbad = k (\\x -> [x])";
    let Verdict::Rejected(error) = last_verdict(text) else { panic!("`bad` is ill typed") };
    let TypeErrorDetail::Unequal { clash, escapee: Some(escapee), .. } = error.detail else {
        panic!("{error:?} is no escape")
    };
    assert_eq!(shown(&clash.0), "[s]");
    assert!(matches!(clash.1, Type::Unknown(_)));
    assert_eq!(&text[escapee.site.range()], "s");
}

/// The type size limit counts work, so each of these would meet it if a walk were quadratic.
#[test]
fn work_is_linear_in_the_shared_graph() {
    const SIZE: usize = 1_000;
    let pairs = |name: char| -> String {
        (0..SIZE).map(|i| format!("let {name}{} = ({name}{i}, {name}{i}) in ", i + 1)).collect()
    };
    let bodies = [
        format!("{}()", "id ".repeat(SIZE)),
        format!("{}{}[x{SIZE}, y{SIZE}]", pairs('x'), pairs('y')),
        format!("{}x0{}", "Just (".repeat(SIZE), ")".repeat(SIZE)),
        format!("{}id", "Just . ".repeat(SIZE)),
    ];
    for body in bodies {
        for flavour in Flavour::ALL {
            let outcome = run(&format!("f x0 y0 = {body}"), flavour);
            assert_eq!(outcome, Ok(Outcome::Value(Value::Function)));
        }
    }
}

#[test]
fn types_that_really_grow_meet_a_limit() {
    let tower = |step: fn(usize) -> String| -> String {
        (0..40).fold("f0 x = (x, x)".to_owned(), |text, i| {
            format!("{text}\nf{} x = {}", i + 1, step(i))
        })
    };
    assert_eq!(check(&tower(|i| format!("f{i} (f{i} x)"))).err(), Some(Limit::Nesting));
    assert_eq!(
        check(&tower(|i| format!("(f{i} [x], f{i} (Just x))"))).err(),
        Some(Limit::TypeSize)
    );
}

#[test]
fn endless_evaluation_meets_a_limit() {
    for (text, limit) in [
        ("main = let x = x + 1 in x", Limit::Steps),
        ("data D = D (D -> ())\nw (D f) = f (D f)\nmain = w (D w)", Limit::Steps),
        ("main = let ones = 1 : ones in ones", Limit::Steps),
        ("main = foldr (+) 0 [1 ..]", Limit::Nesting),
        ("data N = S N\nmain = let n = S n in n", Limit::Nesting),
    ] {
        assert_eq!(run(text, Flavour::default()), Err(limit.into()), "{text}");
    }
}

#[test]
fn a_loop_through_seq_and_guards_needs_no_stack() {
    let text = "go n | n == 0 = 0\ngo n = n `seq` go (n - 1)\nmain = go 25000";
    assert_eq!(run(text, Flavour::default()), Ok(Outcome::Value(Value::Int(0))));
}

fn core_error(ty: Type, term: Term) -> Option<CoreErrorKind> {
    let binding = Binding { var: Var { id: 1 << 20, name: None }, ty, term };
    let core = system_f::Program {
        data: program("").data,
        declarations: vec![Decl::Let(binding)],
        matching: Matching::Paper,
    };
    Optimized.check_core(&core, &limits()).expect("within the limits").err().map(|it| it.kind)
}

#[test]
fn a_shared_type_is_read_in_the_scope_of_each_use() {
    let (a, x) = (TyVar::anonymous(1000), Var { id: 1 << 21, name: None });
    let forall = |body: Type| Type::forall(Specificity::Specified, a, body);
    let shared = Type::arrow(Type::Var(a), Type::Var(a));
    let over_shared = |body: Term| Term::abs(x, shared.clone(), body);
    let identity = Term::ty_abs(a, over_shared(Term::Var(x)));
    let identity_type = forall(Type::arrow(shared.clone(), shared.clone()));
    assert!(core_error(identity_type.clone(), identity.clone()).is_none());

    let escaped = Term::TyApp(Arc::new(identity), Arc::new(shared.clone()));
    let error = core_error(Type::unit(), escaped);
    assert!(matches!(error, Some(CoreErrorKind::UnboundTypeVariable(_))));

    // `Λa. λx: a → a. Λa. x`, whose `x` is of the outer `a`.
    let hiding = Term::ty_abs(a, over_shared(Term::ty_abs(a, Term::Var(x))));
    let captured = forall(Type::arrow(shared.clone(), forall(shared.clone())));
    assert!(matches!(core_error(captured, hiding), Some(CoreErrorKind::Mismatch { .. })));
}

#[test]
fn a_type_variable_is_out_of_scope_in_the_patterns_before_its_own() {
    let (a, b) = (TyVar::anonymous(1000), TyVar::anonymous(1001));
    let forall = |var, body| Type::forall(Specificity::Specified, var, body);
    let argument = forall(a, Type::unit());
    let applied_to = |ty| {
        let unit = system_f::Pattern::Con {
            scrutinee_types: vec![ty],
            con: Con::Tuple(0),
            fields: vec![],
        };
        let patterns = vec![unit, system_f::Pattern::Type];
        let branch =
            system_f::Branch { patterns, fallthrough: None, body: Term::Con(Con::Tuple(0)) };
        let descriptors =
            vec![system_f::Descriptor::Term(argument.clone()), system_f::Descriptor::Type(b)];
        core_error(
            Type::arrow(argument.clone(), forall(b, Type::unit())),
            Term::case(descriptors, vec![branch]),
        )
    };
    assert!(applied_to(Type::unit()).is_none());
    assert!(matches!(applied_to(Type::Var(b)), Some(CoreErrorKind::UnboundTypeVariable(_))));
}
