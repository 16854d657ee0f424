//! Evaluation, beyond the outcomes that the test programs state.

use std::sync::Arc;

use mplc_reference::Reference;
use mplc_spec::derivation::Judgement;
use mplc_spec::engine::{EvalError, outcome};
use mplc_spec::{Engine, Flavour};
use mplc_syntax::data::{Con, TyCon};
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::system_f::{Binding, Decl, Program, Term, same_term};
use mplc_syntax::value::{Node, Outcome, Value};
use mplc_syntax::{Limits, Matching, Type, Var};

use crate::support::{as_stepped, elaborate, little_work, main_of, small_steps, test_programs};

fn int(n: i64) -> Term {
    Term::Literal(Literal::Int(n))
}

fn evaluate(bindings: Vec<Binding>, term: &Term) -> Result<Outcome, EvalError> {
    let declarations = bindings.into_iter().map(Decl::Let).collect();
    let program = Program { data: Arc::default(), declarations, matching: Matching::Paper };
    let limits = Limits::default();
    let forced = Reference.force(&program, term, usize::MAX, &limits);
    assert_eq!(small_steps(&program, term, usize::MAX, &limits), as_stepped(&forced));
    outcome(&forced, &limits)
}

#[test]
fn a_binder_does_not_capture_a_top_level_variable_with_its_id() {
    let (x, y) = (Var { id: 9000, name: None }, Var { id: 9001, name: None });
    let ty = || Type::con(TyCon::Int, []);
    // With y = 1: (λx. λy. x) y 2
    let first = Term::abs(x, ty(), Term::abs(y, ty(), Term::Var(x)));
    let term = Term::app(Term::app(first, Term::Var(y)), int(2));
    let outcome = evaluate(vec![Binding { var: y, ty: ty(), term: int(1) }], &term);
    assert_eq!(outcome, Ok(Outcome::Value(Value::Int(1))));
}

#[test]
fn arithmetic_wraps_and_its_gaps_diverge() {
    use Primitive::*;
    let number = |n: i64| Outcome::Value(Value::Int(n));
    let cases: [(Primitive, &[i64], Outcome); 8] = [
        (Add, &[i64::MAX, 1], number(i64::MIN)),
        (Quotient, &[-7, 2], number(-3)),
        (Quotient, &[i64::MIN, -1], number(i64::MIN)),
        (Remainder, &[-7, 2], number(-1)),
        (Remainder, &[1, 0], Outcome::Diverges),
        (Chr, &[0xD800], Outcome::Diverges),
        (Chr, &[97], Outcome::Value(Value::Char('a'))),
        (Add, &[1], Outcome::Value(Value::Function)),
    ];
    for (op, operands, outcome) in cases {
        let term = operands.iter().copied().map(int).fold(Term::Primitive(op), Term::app);
        assert_eq!(evaluate(Vec::new(), &term), Ok(outcome), "{op:?} {operands:?}");
    }
}

#[test]
fn an_ill_typed_term_is_stuck() {
    assert_eq!(evaluate(Vec::new(), &Term::app(int(1), int(2))), Err(EvalError::Stuck));
}

#[test]
fn the_branches_of_a_case_do_not_each_pay_for_its_argument() {
    let text = format!("main = {}True{}", "not (".repeat(60), ")".repeat(60));
    let core = elaborate(&text, Flavour::LAZY_SHALLOW);
    let limits = Limits::default();
    let stepped = limits.with_stack(|| small_steps(&core, &main_of(&core).unwrap(), 1, &limits));
    assert_eq!(stepped.nodes, [Node::Con(Con::bool(true), 0)]);
}

/// A captured type variable would not change any outcome, but it would break this.
#[test]
fn steps_preserve_the_type_of_main() {
    let limits = Limits::default();
    let mut steps = 0;
    for (path, program) in &test_programs() {
        let Some(mut core) =
            Reference.elaborate(program, Flavour::LAZY_DEEP, &limits).unwrap().core
        else {
            continue;
        };
        let Some(main @ Term::Var(x)) = main_of(&core) else { continue };
        let trace =
            limits.with_stack(|| Reference.derive_steps(&core, &main, 12, &little_work())).unwrap();
        let stated = trace.definitions.iter().rfind(|binding| binding.var == x).unwrap();
        let mut current = main;
        for step in &trace.steps {
            let Judgement::Step { term, result } = &step.conclusion else { panic!("not a step") };
            // Later steps work on the fields of the value, or end evaluation.
            let follows_on = same_term(term, &current, &limits).unwrap();
            if !follows_on || matches!(result, Term::Primitive(Primitive::NoMatch)) {
                break;
            }
            current = result.clone();
            core.declarations.push(Decl::Let(Binding { term: result.clone(), ..stated.clone() }));
            steps += 1;
        }
        let checked = Reference.check_core(&core, &limits).unwrap();
        assert!(checked.is_ok(), "{}: {checked:?}", path.display());
    }
    assert!(steps > 200, "only {steps} steps were checked");
}
