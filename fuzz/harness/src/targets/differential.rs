//! The `differential` target.

use std::path::Path;

use super::Input;
use crate::differential::Pair;

/// Compares the engines. A finding is shrunk and saved in `folder`.
pub fn differential(Input(generated): &Input, pair: &Pair, folder: &Path) -> Result<(), String> {
    let Err(found) = pair.examine(generated) else { return Ok(()) };
    let shrunk = pair.minimise(generated, found);
    Err(match shrunk.save(folder) {
        Ok(path) => format!("{shrunk}\nReplay it with: mplc diff {}", path.display()),
        Err(cause) => format!("{shrunk}\nIt could not be saved in {}: {cause}", folder.display()),
    })
}
