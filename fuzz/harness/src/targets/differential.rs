//! The `differential` target.

use std::path::Path;

use super::{Input, unwind_on_panic};
use crate::differential::{Pair, fuzzing_limits};

/// To be called once, before libFuzzer starts.
pub fn prepare_differential() {
    unwind_on_panic();
}

/// Compares the engines. A finding is shrunk and saved in `folder`.
pub fn differential(Input(generated): &Input, folder: &Path) -> Result<(), String> {
    let pair = Pair::standard(fuzzing_limits());
    let Err(found) = pair.examine(generated) else { return Ok(()) };
    let shrunk = pair.minimise(generated, found);
    Err(match shrunk.save(folder) {
        Ok(path) => format!("{shrunk}\nReplay it with: mplc diff {}", path.display()),
        Err(cause) => format!("{shrunk}\nIt could not be saved in {}: {cause}", folder.display()),
    })
}
