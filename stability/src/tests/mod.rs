//! Tests of the parts. `tests/stability.rs` at the root tries the whole.

mod contexts;
mod edits;
mod search;

use mplc_syntax::Limits;
use mplc_syntax::parse::parse_module;
use mplc_syntax::surface::Decl;

#[track_caller]
fn decls(text: &str) -> Vec<Decl> {
    let (module, errors) = parse_module(text, &Limits::default());
    assert_eq!(errors, [], "in {text}");
    module.declarations
}
