//! The `parse` target.

use mplc_optimized::Optimized;
use mplc_spec::{Engine, Flavour};
use mplc_syntax::{parse, system_f};

use crate::differential::{fuzzing_limits, read};

/// Reads raw bytes as source and as System F, and checks what comes of it. Beyond not panicking or
/// hanging, every error must have a place in the text.
pub fn parse(bytes: &[u8]) -> Result<(), String> {
    let limits = fuzzing_limits();
    let (text, mut errors) = parse::decode(bytes.to_vec());
    let (program, front_errors) = read(&text, &limits);
    errors.extend(front_errors);
    // A verdict or a limit is as good as any other here.
    let _ = Optimized.check(&program, Flavour::default(), &limits);
    match system_f::parse(&text, &limits) {
        Ok(core) => drop(Optimized.check_core(&core, &limits)),
        Err(error) => errors.push(error),
    }
    match errors.iter().find(|error| text.get(error.span.range()).is_none()) {
        Some(error) => {
            Err(format!("the error `{error}` is at {:?}, which is no part of {text:?}", error.span))
        }
        None => Ok(()),
    }
}
