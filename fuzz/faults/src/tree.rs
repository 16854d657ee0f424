//! The copy of the project in which the faults are planted.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use crate::Result;

/// Lists the files of the latest copy, so that the next can remove those that have gone.
const INVENTORY: &str = ".copied";

/// Copies what git does not ignore, with `planted` in place of the originals. A file that is
/// already right is left alone, so that cargo rebuilds only what has changed.
/// The working `folder`, which holds `tree`, may lie inside `root`, and is not copied.
pub fn copy(
    root: &Path,
    folder: &Path,
    tree: &Path,
    planted: &BTreeMap<PathBuf, String>,
) -> Result<()> {
    let listing = Command::new("git")
        .args(["ls-files", "-z", "--cached", "--others", "--exclude-standard"])
        .current_dir(root)
        .output()?;
    if !listing.status.success() {
        return Err(String::from_utf8_lossy(&listing.stderr).trim().into());
    }
    let listing = String::from_utf8(listing.stdout)?;
    let files: BTreeSet<_> = listing
        .split_terminator('\0')
        .filter(|file| root.join(file).is_file() && !root.join(file).starts_with(folder))
        .collect();

    let earlier = fs::read_to_string(tree.join(INVENTORY)).unwrap_or_default();
    for gone in earlier.lines().filter(|file| !files.contains(file)) {
        unless_absent(fs::remove_file(tree.join(gone)))?;
    }
    for file in &files {
        let (original, copy) = (root.join(file), tree.join(file));
        let content = match planted.get(Path::new(file)) {
            Some(text) => text.clone().into_bytes(),
            None => fs::read(&original)?,
        };
        if fs::read(&copy).ok().as_ref() != Some(&content) {
            fs::create_dir_all(copy.parent().unwrap_or(tree))?;
            fs::write(&copy, content)?;
        }
        fs::set_permissions(&copy, original.metadata()?.permissions())?;
    }
    Ok(fs::write(tree.join(INVENTORY), Vec::from_iter(files).join("\n"))?)
}

/// What is already gone need not be removed.
pub fn unless_absent(removal: io::Result<()>) -> io::Result<()> {
    match removal {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        other => other,
    }
}
