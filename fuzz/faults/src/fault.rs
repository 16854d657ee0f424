//! The faults, as the `.toml` files of this folder describe them.

use serde::Deserialize;

use crate::Result;

const FILES: [&str; 5] = [
    include_str!("../types.toml"),
    include_str!("../typing.toml"),
    include_str!("../elaboration.toml"),
    include_str!("../core-checker.toml"),
    include_str!("../evaluation.toml"),
];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Fault {
    pub name: String,
    pub description: String,
    /// Relative to `optimized/src`.
    pub file: String,
    pub function: String,
    /// An expression or some statements, which occur once in that function, white space aside.
    pub text: String,
    /// What runs in their place. Both become arms of an `if`, so they have one type, and a `let`
    /// in either ends with it.
    pub faulty: String,
    pub witness: Witness,
}

/// A program that shows the fault to be real.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Witness {
    /// On which `mplc diff` tells the engines apart.
    Source(String),
    /// System F that only the faulty checker accepts.
    IllTypedCore(String),
}

pub fn all() -> Result<Vec<Fault>> {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct File {
        fault: Vec<Fault>,
    }
    let mut faults = Vec::new();
    for text in FILES {
        faults.extend(toml::from_str::<File>(text)?.fault);
    }
    Ok(faults)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn names_are_unique_and_witnesses_short() {
        let mut names = HashSet::new();
        for Fault { name, witness, .. } in all().unwrap() {
            let (Witness::Source(text) | Witness::IllTypedCore(text)) = witness;
            assert!((1..=crate::MAX_LINES).contains(&text.lines().count()), "{name}");
            assert!(names.insert(name.clone()), "{name} is used twice");
        }
    }
}
