//! The resolver, from source text to scoped trees and errors.

mod bindings;
mod errors;
mod limits;
mod render;
mod sugar;
mod types;

use mplc_syntax::error::FrontError;
use mplc_syntax::scoped::Program;
use mplc_syntax::{Limits, parse, resolve};

/// The program, and the errors that are the resolver's.
fn resolved(text: &str) -> (Program, Vec<FrontError>) {
    resolve::resolve(parse::parse_module(text, &Limits::default()).0, &Limits::default())
}

#[track_caller]
fn becomes(text: &str, expected: &str) {
    assert_eq!(parse::parse_module(text, &Limits::default()).1, []);
    recovers(text, &[], expected);
}

/// Each error is the text that it points at, `: `, and a part of its message.
#[track_caller]
fn fails(text: &str, expected: &[&str]) -> String {
    let (program, errors) = resolved(text);
    let found: Vec<String> =
        errors.iter().map(|error| format!("{}: {error}", &text[error.span.range()])).collect();
    let fits = |(found, expected): (&String, &&str)| {
        let (place, words) = expected.split_once(": ").expect("it has two parts");
        found.strip_prefix(&format!("{place}: ")).is_some_and(|message| message.contains(words))
    };
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(fits), "{found:#?}");
    render::render(&program)
}

#[track_caller]
fn recovers(text: &str, errors: &[&str], expected: &str) {
    assert_eq!(fails(text, errors), expected);
}

#[test]
fn the_prelude_keeps_the_invariants_and_has_the_first_ids() {
    let program = mplc_syntax::prelude::program();
    assert!(render::render(program).starts_with("id :: ∀a.(a -> a) x = x; "));
    let ids: Vec<usize> = program.top_level.iter().map(|var| var.node.id as usize).collect();
    assert_eq!(ids, (0..mplc_syntax::prelude::signatures().len()).collect::<Vec<usize>>());
    assert_eq!(program.data.declared_type(0).con, mplc_syntax::data::TyCon::bool());
}
