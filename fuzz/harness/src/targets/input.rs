//! What the fuzz targets take.

use std::fmt;

use arbitrary::{Arbitrary, Unstructured};
use mplc_syntax::parse::parse_module;
use mplc_syntax::print::print_module;

use crate::differential::{SOURCE_WIDTH, fuzzing_limits, is_saved_finding};
use crate::generate::{Dialect, Generated, Mode, program};

/// A program made from the fuzzer's bytes. `cargo fuzz fmt` shows it as source.
pub struct Input(pub Generated);

impl<'a> Arbitrary<'a> for Input {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> arbitrary::Result<Input> {
        // cargo-fuzz shows every new file among its artifacts as an input, saved findings too.
        let text = bytes.peek_bytes(bytes.len()).and_then(|all| str::from_utf8(all).ok());
        if let Some(text) = text.filter(|text| is_saved_finding(text)) {
            let module = parse_module(text, &fuzzing_limits()).0;
            return Ok(Input(Generated { module, mode: Mode::Undirected, well_typed_in: None }));
        }
        Ok(Input(program(bytes, Dialect::Haskell)))
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&print_module(&self.0.module, SOURCE_WIDTH))
    }
}
