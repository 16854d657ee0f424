//! What GHCi prints when it loads a module.

use mplc_syntax::data::TyCon;
use mplc_syntax::prelude;

use crate::judge::{Answer, JudgeError, read_listing};

/// The name that the program has in GHC's messages.
pub const FILE: &str = "program.hs";

/// Errors that say nothing of the program, in lower case.
const REFUSALS: [&str; 7] = [
    "unsupported extension",
    "cannot parse language pragma",
    "unknown flag in",
    "error while parsing options_ghc",
    "could not find module",
    "could not load module",
    "missing argument for flag",
];

/// `module` is the program's name. A rejection must point into the program: a crash does not.
pub fn read_answer(output: &str, module: &str) -> Result<Answer, JudgeError> {
    let errors = output.lines().skip_while(|line| !starts_error(line));
    let errors = Vec::from_iter(errors.take_while(|line| !line.starts_with("Failed"))).join("\n");
    if output.lines().any(|line| line.starts_with("Ok, ")) {
        // Before it may come the prelude's.
        let dump = output.lines().skip_while(|line| !line.contains(FILE));
        let listing = dump.skip_while(|&line| line != "TYPE SIGNATURES").skip(1);
        let listing = read_listing(listing.map_while(|line| line.strip_prefix("  ")))?;
        let plain = |(name, ty): (String, String)| {
            (requalify(&name, module), name_wildcard(&requalify(&ty, module)))
        };
        Ok(Answer::Accepted(listing.into_iter().map(plain).collect()))
    } else if output.contains("panic! (the 'impossible' happened)") {
        Err(JudgeError::Crash(output.to_owned()))
    } else if errors.is_empty() {
        let what = "neither accepts the program nor finds an error in it".to_owned();
        Err(JudgeError::Failed { what, output: output.to_owned() })
    } else if is_refusal(&errors) {
        Err(JudgeError::Refusal(errors))
    } else {
        Ok(Answer::Rejected(errors))
    }
}

fn starts_error(line: &str) -> bool {
    line.strip_prefix(FILE).is_some_and(|rest| rest.starts_with(':'))
}

/// Each error of a rejection, from its place on.
pub fn errors(rejection: &str) -> impl Iterator<Item = &str> {
    rejection.split("\nprogram.hs:")
}

/// Only the start of a message counts, since the rest may quote the program.
fn is_refusal(rejection: &str) -> bool {
    errors(rejection).filter_map(|error| error.split_once("error:")).any(|(_, message)| {
        let words = message.split_whitespace().skip_while(|word| word.starts_with("[GHC-"));
        let message = Vec::from_iter(words).join(" ").to_lowercase();
        REFUSALS.iter().any(|refusal| message.starts_with(refusal))
    })
}

/// GHC qualifies a name that is ambiguous or out of scope. The program's own lose their qualifier,
/// and the prelude's types get `Prelude`, since one of the program's may hide them.
fn requalify(text: &str, module: &str) -> String {
    let is_separator = |character: char| character.is_whitespace() || "()[],".contains(character);
    let requalified = text.split_inclusive(is_separator).map(|piece| {
        let word = piece.trim_end_matches(is_separator);
        let (qualifier, name) = split_qualifier(word);
        if qualifier == module {
            piece[word.len() - name.len()..].to_owned()
        } else if !qualifier.is_empty() && is_prelude_type(name) {
            format!("Prelude{}", &piece[qualifier.len()..])
        } else {
            piece.to_owned()
        }
    });
    requalified.collect()
}

/// A variable that comes from a `_` in a pattern's type argument may be printed as `_`.
fn name_wildcard(ty: &str) -> String {
    let is_separator = |character: char| !character.is_alphanumeric() && !"_'".contains(character);
    let name = |piece: &str| match piece.trim_end_matches(is_separator) {
        "_" => piece.replacen('_', "_'", 1),
        _ => piece.to_owned(),
    };
    ty.split_inclusive(is_separator).map(name).collect()
}

/// `A.B` and `.+` from `A.B..+`.
fn split_qualifier(word: &str) -> (&str, &str) {
    let mut name = word;
    while name.starts_with(char::is_uppercase)
        && let Some((_, rest)) = name.split_once('.')
    {
        name = rest;
    }
    (&word[..(word.len() - name.len()).saturating_sub(1)], name)
}

fn is_prelude_type(spelling: &str) -> bool {
    let is_it = |con| matches!(con, TyCon::Declared { name, .. } if name.as_str() == spelling);
    ["Int", "Char", "String"].contains(&spelling)
        || prelude::program().data.types.iter().any(|ty| is_it(ty.con))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_programs_signatures_are_read_from_a_dump() {
        let output = "[1 of 2] Compiling Prelude\nTYPE SIGNATURES\n  id :: a\n\
            [2 of 2] Compiling A.M ( program.hs, nothing )\nTYPE SIGNATURES\n  (A.M..) :: Int\n  \
            A.M.f ::\n    [GHC.Types.Char]\n    -> (A.M.Maybe _, GHC.Types.Any)\n\
            DATA CONSTRUCTORS\n  K :: T\nOk, two modules loaded.\n";
        let expected = [(".", "Int"), ("f", "[Prelude.Char] -> (Maybe _', GHC.Types.Any)")];
        let expected = expected.map(|(name, ty)| (name.into(), ty.into()));
        assert_eq!(read_answer(output, "A.M").ok(), Some(Answer::Accepted(expected.into())));
    }

    #[test]
    fn a_crash_or_a_refusal_is_no_rejection() {
        let error = "program.hs:1:1: error: parse error on input ‘\"unsupported extension\"’";
        let failing = |cause| read_answer(&format!("{cause}\nFailed, no modules loaded."), "M");
        assert_eq!(failing(error).ok(), Some(Answer::Rejected(error.into())));
        assert!(failing("<no location info>: error: out of memory").is_err());
        assert!(
            failing("program.hs:1:14: error: [GHC-46537]\n  Unsupported extension: X").is_err()
        );
        assert!(
            failing("program.hs:1:1: error:\nghc: panic! (the 'impossible' happened)").is_err()
        );
    }
}
