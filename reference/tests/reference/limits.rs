//! Hostile programs meet a limit, with no more stack than the limits provide.

use mplc_reference::{Ending, Reference};
use mplc_spec::engine::EvalError;
use mplc_spec::{Engine, Flavour};
use mplc_syntax::{Limit, Limits};

use crate::support::{elaborate, main_of, scope, small_steps};

fn small() -> Limits {
    let mut limits = Limits::default();
    (limits.nesting, limits.type_size, limits.steps) = (1_000, 300_000, 300_000);
    limits
}

/// Runs `work` on a thread whose own stack is too small to hide an overflow.
fn within<T: Send>(limits: &Limits, work: impl FnOnce() -> T + Send) -> T {
    let thread = std::thread::Builder::new().stack_size(64 << 10);
    std::thread::scope(|scope| {
        thread.spawn_scoped(scope, || limits.with_stack(work)).unwrap().join().unwrap()
    })
}

fn assert_typing_meets(limit: Limit, text: &str) {
    let (limits, flavour) = (small(), Flavour::EAGER_DEEP);
    Limits::default().with_stack(|| {
        let program = scope(text);
        within(&limits, || {
            assert_eq!(Reference.elaborate(&program, flavour, &limits).err(), Some(limit));
            // A derivation leaves its unknowns unresolved, so it may fit. It too must not overflow.
            drop(Reference.derive(&program, flavour, &limits));
        });
    });
}

fn assert_running_meets(limit: Limit, text: &str) {
    let limits = small();
    let core = elaborate(text, Flavour::LAZY_SHALLOW);
    let main = main_of(&core).unwrap();
    within(&limits, || {
        assert_eq!(Reference.evaluate(&core, &main, &limits), Err(EvalError::Limit(limit)));
        assert_eq!(small_steps(&core, &main, usize::MAX, &limits).ending, Ending::Limit(limit));
        Reference.derive_steps(&core, &main, usize::MAX, &limits).unwrap();
    });
}

#[test]
fn types_that_double() {
    assert_typing_meets(Limit::TypeSize, &format!("r = {}()", "id ".repeat(100)));
    let doubling: String = (1..40).map(|i| format!("f{i} x = f{0} (f{0} x)\n", i - 1)).collect();
    assert_typing_meets(Limit::TypeSize, &format!("f0 x = (x, x)\n{doubling}"));
}

#[test]
fn deep_programs() {
    assert_typing_meets(Limit::Nesting, &format!("xs = [{}()]", "(), ".repeat(2_000)));
    assert_typing_meets(Limit::Nesting, &format!("f = {}()", "\\_ -> ".repeat(2_000)));
    assert_typing_meets(Limit::Nesting, &format!("f {}= ()", "_ ".repeat(2_000)));
    assert_typing_meets(
        Limit::Nesting,
        &format!("f :: {}()\nf = undefined", "() -> ".repeat(2_000)),
    );
}

#[test]
fn a_shallow_program_whose_wrappers_make_a_deep_term() {
    let signature = format!("k :: {}()", "(forall a. a) -> ".repeat(200));
    let body = format!("{}k{}", "(| ".repeat(200), " |)".repeat(200));
    assert_typing_meets(Limit::Nesting, &format!("{signature}\nk = undefined\nf = {body}"));
}

#[test]
fn loops() {
    assert_running_meets(Limit::Steps, "data R = R (R -> ())\nw r@(R f) = f r\nmain = w (R w)");
    assert_running_meets(Limit::Steps, "main = () : main");
    assert_running_meets(Limit::Steps, "f x = f (x || x)\nmain = f True");
}

#[test]
fn deep_evaluation() {
    assert_running_meets(Limit::Nesting, "f x = not (f x)\nmain = f ()");
    assert_running_meets(Limit::Nesting, "data N = S N\nmain = S main");
}
