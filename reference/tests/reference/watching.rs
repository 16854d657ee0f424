//! The small steps, one at a time.

use std::ops::ControlFlow;

use mplc_reference::{Ending, Reference};
use mplc_spec::{Flavour, Rule};
use mplc_syntax::Limits;

use crate::support::{elaborate, main_of};

/// A line for each of the first steps: indented by its depth, and marked if it is first or last.
fn watch(text: &str, most_steps: usize) -> (Vec<String>, Ending) {
    let core = elaborate(text, Flavour::LAZY_SHALLOW);
    let (main, mut lines) = (main_of(&core).unwrap(), Vec::new());
    let stepped = Reference.small_steps(&core, &main, usize::MAX, &Limits::default(), |step| {
        let names: Vec<_> = step.rules.iter().copied().map(Rule::name).collect();
        let first = if step.is_first { "> " } else { "" };
        let last = if step.after.is_none() { " !" } else { "" };
        lines.push(format!("{}{first}{}{last}", "  ".repeat(step.depth), names.join(" ")));
        if lines.len() < most_steps { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    (lines, stepped.ending)
}

#[test]
fn steps_go_on_into_scrutinees_and_fields() {
    let (lines, ending) = watch("main = (\\() -> [(\\x -> x) 1]) ((\\x -> x) ())", 99);
    let expected = [
        "> Ext-EvalGlobal",
        "FEval-CaseEmpty",
        "  > FEval-AppAbs",
        "FEval-CaseMatch",
        "FEval-CaseEmpty",
        "> FEval-AppAbs",
    ];
    assert_eq!((lines, ending), (expected.map(String::from).to_vec(), Ending::Whole));
}

#[test]
fn the_step_that_fails_is_the_last() {
    let (lines, ending) = watch("main = (\\() -> 1) (error \"no\")", 99);
    assert_eq!(lines[2..], ["  > Ext-EvalError", "  FEval-TyApp FEval-Undef !"]);
    assert_eq!(ending, Ending::Diverges);
}

#[test]
fn the_watcher_can_end_a_loop() {
    let (lines, ending) = watch("main = not main", 20);
    assert_eq!((lines.len(), ending), (20, Ending::Interrupted));
}
