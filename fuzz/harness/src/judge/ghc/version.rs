//! Which GHC is on the path, and what depends on that.

use std::fmt;
use std::process::{Command, Stdio};

use crate::generate::Dialect;
use crate::judge::JudgeError;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version([u32; 3]);

/// The first with `forall {a}.` and simple subsumption.
const OLDEST: Version = Version([9, 0, 0]);

/// The extensions that make Haskell 2010 our language, each with the first GHC that has it.
const EXTENSIONS: [(&str, Version); 11] = [
    ("RankNTypes", OLDEST),
    ("ScopedTypeVariables", OLDEST),
    ("TypeApplications", OLDEST),
    ("NoMonomorphismRestriction", OLDEST),
    ("LambdaCase", OLDEST),
    ("PostfixOperators", OLDEST),
    ("LiberalTypeSynonyms", OLDEST),
    ("PartialTypeSignatures", OLDEST),
    ("UnicodeSyntax", OLDEST),
    // `Haskell2010` implies it wherever it exists.
    ("NoDeepSubsumption", Version([9, 2, 4])),
    ("TypeAbstractions", Version([9, 8, 0])),
];

impl Version {
    pub fn on_path() -> Result<Version, JudgeError> {
        let asked = Command::new("ghc").arg("--numeric-version").stdin(Stdio::null()).output();
        let asked = asked.map_err(|cause| JudgeError::Start { program: "ghc".into(), cause })?;
        let [out, err] = [&asked.stdout, &asked.stderr].map(|it| String::from_utf8_lossy(it));
        // A wrapper may print lines of its own first.
        match out.lines().rev().find_map(Version::read) {
            Some(version) if version >= OLDEST => Ok(version),
            Some(version) => Err(JudgeError::Failed {
                what: format!("is GHC {version}, and must be 9.0 or later"),
                output: String::new(),
            }),
            None => Err(JudgeError::Failed {
                what: "does not answer `ghc --numeric-version` with a version".to_owned(),
                output: format!("{out}{err}"),
            }),
        }
    }

    /// Reads `9.10.3`, or a snapshot's `9.15.20250811` or `9.14.0.20250819`.
    fn read(line: &str) -> Option<Version> {
        let mut numbers = line.trim().split('.').map(|number| number.parse().ok());
        Some(Version([numbers.next()??, numbers.next()??, numbers.next().flatten().unwrap_or(0)]))
    }

    pub(super) fn language_flags(self) -> impl Iterator<Item = String> {
        let known = EXTENSIONS.into_iter().filter(move |&(_, since)| since <= self);
        let names = ["Haskell2010"].into_iter().chain(known.map(|(name, _)| name));
        names.map(|name| format!("-X{name}"))
    }

    /// `K @σ π`.
    pub(in crate::judge) fn has_type_arguments_in_patterns(self) -> bool {
        self >= Version([9, 2, 0])
    }

    /// `@a` in an equation or a λ.
    pub(in crate::judge) fn has_type_binders(self) -> bool {
        self >= Version([9, 10, 0])
    }

    /// The programs to generate for it.
    pub fn dialect(self) -> Dialect {
        if self.has_type_binders() { Dialect::GhcWithBinders } else { Dialect::Ghc }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [major, minor, patch] = self.0;
        write!(f, "{major}.{minor}.{patch}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_version_gets_only_the_flags_that_it_knows() {
        let newer_flags = |text| {
            let flags = Version::read(text).expect("it is a version").language_flags();
            flags.skip_while(|flag| flag != "-XUnicodeSyntax").skip(1).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(["9.0.2", "9.2.3"].map(newer_flags), [""; 2]);
        assert_eq!(["9.2.4", "9.6.7"].map(newer_flags), ["-XNoDeepSubsumption"; 2]);
        assert_eq!(
            ["9.8.1", "9.10.3\r", "9.15.20250811", "10.0"].map(newer_flags),
            ["-XNoDeepSubsumption -XTypeAbstractions"; 4]
        );
    }
}
