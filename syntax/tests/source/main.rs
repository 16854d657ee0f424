//! Reading and printing source files.

mod encodings;
mod errors;
mod grammar;
mod layout;
mod limits;
mod printing;
mod random_trees;

use mplc_syntax::Limits;
use mplc_syntax::error::FrontError;
use mplc_syntax::parse::parse_module;
use mplc_syntax::print::print_module;
use mplc_syntax::surface::Module;

const WIDTHS: [usize; 7] = [1, 8, 15, 25, 40, 80, usize::MAX];

fn read(text: &str) -> (Module, Vec<FrontError>) {
    parse_module(text, &Limits::default())
}

#[track_caller]
fn parsed(text: &str) -> Module {
    let (module, errors) = read(text);
    assert_eq!(errors, [], "in:\n{text}");
    module
}

#[track_caller]
fn assert_round_trips(module: &Module) {
    for width in WIDTHS {
        let text = print_module(module, width);
        assert!(parsed(&text) == *module, "at width {width} this is another tree:\n{text}");
    }
}

/// Each text prints as the plain form beside it, and so has its tree.
#[track_caller]
fn assert_read_as(cases: &[(&str, &str)]) {
    for (text, plain) in cases {
        let module = parsed(text);
        assert_eq!(print_module(&module, usize::MAX).trim_end(), *plain, "from:\n{text}");
        assert_round_trips(&module);
    }
}

#[track_caller]
fn only_error(text: &str) -> FrontError {
    let mut errors = read(text).1;
    assert_eq!(errors.len(), 1, "{errors:?} in:\n{text}");
    errors.remove(0)
}
