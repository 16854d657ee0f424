//! Rewriting the engine's source so that it has every fault, each behind a switch.
//!
//! The switch is tested wherever the original text ran, and on nothing but the environment. So it
//! adds no branch from which the fuzzer could learn when the fault makes a difference.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::Result;
use crate::fault::Fault;

/// The environment variable that names the one fault to switch on.
pub const SWITCH: &str = "MPLC_FAULT";

/// The new text of each file that changes, by its path from `root`.
pub fn plant(root: &Path, faults: &[Fault]) -> Result<BTreeMap<PathBuf, String>> {
    let engine = Path::new("optimized/src");
    let mut by_file = BTreeMap::from([(engine.join("lib.rs"), Vec::new())]);
    for (number, fault) in faults.iter().enumerate() {
        by_file.entry(engine.join(&fault.file)).or_default().push((number, fault));
    }
    let mut planted = BTreeMap::new();
    for (path, faults_here) in by_file {
        let in_file = |error| format!("{}: {error}", path.display());
        let source = fs::read_to_string(root.join(&path)).map_err(|error| in_file(error.into()))?;
        let mut text = plant_in(&source, &faults_here).map_err(in_file)?;
        if path == engine.join("lib.rs") {
            text.insert_str(0, "#![allow(warnings)]\n");
            text += &switches(faults);
        }
        planted.insert(path, text);
    }
    Ok(planted)
}

fn switches(faults: &[Fault]) -> String {
    let names: Vec<_> = faults.iter().map(|fault| &fault.name).collect();
    format!(
        "
static FAULTS: std::sync::LazyLock<[bool; {}]> = std::sync::LazyLock::new(|| {{
    let chosen = std::env::var({SWITCH:?}).unwrap_or_default();
    {names:?}.map(|name| name == chosen)
}});
",
        names.len()
    )
}

/// The original text stays as the `else` arm, so one fault may lie within another.
fn plant_in(source: &str, faults: &[(usize, &Fault)]) -> Result<String> {
    let mut insertions = Vec::new();
    for &(number, fault) in faults {
        let Range { start, end } = locate(source, fault)?;
        let opening = format!("if crate::FAULTS[{number}] {{ {} }} else {{ ", fault.faulty);
        insertions.extend([(start, end - start, opening), (end, usize::MAX, " }".to_owned())]);
    }
    // At one place, what ends there is closed first, and then the longest text is opened.
    insertions.sort_by_key(|&(place, length, _)| (place, Reverse(length)));
    let mut text = source.to_owned();
    for (place, _, insertion) in insertions.iter().rev() {
        text.insert_str(*place, insertion);
    }
    Ok(text)
}

/// Ignores white space, so that a fault survives reformatting.
fn locate(source: &str, fault: &Fault) -> Result<Range<usize>> {
    let Fault { name, function, text, .. } = fault;
    let wanted: Vec<_> = text.bytes().filter(|byte| !byte.is_ascii_whitespace()).collect();
    if wanted.is_empty() {
        return Err(format!("{name} has no text").into());
    }
    let mut found = Vec::new();
    for range in functions(source, function) {
        let (places, bytes): (Vec<_>, Vec<_>) = range
            .map(|place| (place, source.as_bytes()[place]))
            .filter(|(_, byte)| !byte.is_ascii_whitespace())
            .unzip();
        let starts = (0..bytes.len()).filter(|&start| bytes[start..].starts_with(&wanted));
        found.extend(starts.map(|start| places[start]..places[start + wanted.len() - 1] + 1));
    }
    match found.as_slice() {
        [only] => Ok(only.clone()),
        _ => Err(format!("{name}: `{text}` occurs {} times in `{function}`", found.len()).into()),
    }
}

/// Each function of this name, taken to run until the next function begins.
fn functions(source: &str, name: &str) -> impl Iterator<Item = Range<usize>> {
    source.match_indices("fn ").filter_map(move |(place, keyword)| {
        let start = place + keyword.len();
        let rest = &source[start..];
        let end = start + rest.find("fn ").unwrap_or(rest.len());
        rest.strip_prefix(name)?.starts_with(['(', '<']).then_some(start..end)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fault::{self, Witness};

    /// When this fails, give the fault the engine's new text, and run `run FOLDER --witnesses`.
    #[test]
    fn every_fault_has_its_text_in_the_engine() {
        if let Err(error) = plant(&crate::root(), &fault::all().unwrap()) {
            panic!("{error}");
        }
    }

    fn in_f(text: &str, faulty: &str) -> Fault {
        Fault {
            name: "example".to_owned(),
            description: String::new(),
            file: String::new(),
            function: "f".to_owned(),
            text: text.to_owned(),
            faulty: faulty.to_owned(),
            witness: Witness::Source(String::new()),
        }
    }

    #[test]
    fn faults_nest() {
        let faults = [(0, &in_f("a", "c")), (1, &in_f("a+b", "d"))];
        assert_eq!(
            plant_in("fn f() { a + b } fn g() { a }", &faults).unwrap(),
            "fn f() { if crate::FAULTS[1] { d } else { if crate::FAULTS[0] { c } else { a } + b } } \
             fn g() { a }"
        );
    }

    #[test]
    fn a_text_must_occur_once_in_its_function() {
        for source in ["fn f() { b } fn g() { a }", "fn f() { a + a }", "fn ff() { a }"] {
            assert!(locate(source, &in_f("a", "c")).is_err(), "{source}");
        }
    }
}
