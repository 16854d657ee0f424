//! What the fuzz targets take.

use std::fmt;

use arbitrary::{Arbitrary, Unstructured};
use mplc_syntax::print::print_module;

use super::{Dialect, Generated, program};

/// A program made from the fuzzer's bytes. `cargo fuzz fmt` shows it as source.
pub struct Input(pub Generated);

impl<'a> Arbitrary<'a> for Input {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> arbitrary::Result<Input> {
        Ok(Input(program(bytes, Dialect::Haskell)))
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&print_module(&self.0.module, 100))
    }
}
