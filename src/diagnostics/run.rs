//! Why a run has no value.

use mplc_syntax::scoped::visit::{self, Visit};
use mplc_syntax::scoped::{Expr, ExprKind, Head};
use mplc_syntax::value::{Cause, Failure, Place};
use mplc_syntax::{Span, Var, prelude};
use rustc_hash::FxHashSet;

use super::{Code, Diagnostic, Diagnostics};
use crate::unit::{Core, Unit, prefix_form};

/// Of the calls that may have led into the prelude.
const MOST_CALLS_SHOWN: usize = 5;

pub fn of_failure(core: &Core, failure: &Failure, note: Option<String>) -> Diagnostics {
    let (code, message, label) = match &failure.cause {
        Cause::Undefined => (Code::Diverges, "`undefined` was reached".to_owned(), "needed here"),
        Cause::Error { text, is_whole } => {
            (Code::Diverges, error_message(text, *is_whole), "`error` is called here")
        }
        Cause::DivisionByZero => (Code::Diverges, "division by zero".to_owned(), "divided here"),
        Cause::NoCharacter => {
            (Code::Diverges, "no character has this number".to_owned(), "converted here")
        }
        Cause::NoMatch => {
            (Code::NoMatch, "a match failed".to_owned(), "nothing here fits the value")
        }
    };
    let mut diagnostic = Diagnostic::new(code, message);
    diagnostic = match failure.place {
        Place::Program(Some(span)) => diagnostic.label(span, label),
        Place::Program(None) => diagnostic,
        Place::Prelude(var) => in_prelude(diagnostic, var, core),
    };
    diagnostic.notes.extend(note);
    Diagnostics::new(&core.source, [diagnostic])
}

/// The program chooses the text, and must not steer the terminal with it.
fn error_message(text: &str, is_whole: bool) -> String {
    let text = text.replace(|it: char| it.is_control() && it != '\n', "?");
    match (text.as_str(), is_whole) {
        ("", true) => "`error` was called with an empty text".to_owned(),
        ("", false) => "`error` was called with a text that has no value itself".to_owned(),
        (_, true) => text,
        (_, false) => text + "…",
    }
}

/// Evaluation keeps no call stack, so this points at every call that can lead to `failed`.
fn in_prelude(mut diagnostic: Diagnostic, failed: Var, core: &Core) -> Diagnostic {
    let name = |var: Var| var.name.map(prefix_form).unwrap_or_default();
    let leading = leading_to(failed);
    let mut calls = calls_in_file(core);
    calls.retain(|(var, _)| leading.contains(var));
    let certainty = if calls.len() == 1 { "in" } else { "perhaps in" };
    for &(var, span) in calls.iter().take(MOST_CALLS_SHOWN) {
        diagnostic = diagnostic.label(span, format!("{certainty} this call of `{}`", name(var)));
    }
    diagnostic.note(format!("it happened inside the prelude's `{}`", name(failed)))
}

/// A variable of the prelude, and those that use it, directly or not.
fn leading_to(target: Var) -> FxHashSet<Var> {
    let mut leading = FxHashSet::from_iter([target]);
    for declaration in &prelude::program().declarations {
        let mut calls = Calls::default();
        calls.visit_decl(declaration);
        if calls.0.iter().any(|(var, _)| leading.contains(var)) {
            leading.extend(declaration.bindings().map(|binding| binding.var));
        }
    }
    leading
}

/// In source order. A System F file does not read as source, and so has none.
fn calls_in_file(core: &Core) -> Vec<(Var, Span)> {
    let unit = Unit::read(String::new(), core.source.text.clone().into(), &core.limits);
    let mut calls = Calls::default();
    for unit in unit.iter().filter(|unit| unit.errors.is_empty()) {
        unit.program.declarations.iter().for_each(|declaration| calls.visit_decl(declaration));
    }
    calls.0.sort_by_key(|&(_, span)| span);
    calls.0
}

/// Each use of a variable, with the application that it heads.
#[derive(Default)]
struct Calls(Vec<(Var, Span)>);

impl Visit<'_> for Calls {
    fn visit_expr(&mut self, expr: &Expr) {
        if let ExprKind::App(Head::Var(var), _) | ExprKind::Section(Head::Var(var), _) = expr.node {
            self.0.push((var, expr.span));
        }
        visit::walk_expr(self, expr);
    }
}
