//! The bodies of the fuzz targets. Each gives `Err` with a readable report on a finding.

mod differential;
mod erasure;
mod input;
mod parse;
mod roundtrip;
mod soundness;
mod spec;

use std::process;

use mplc_syntax::print::print_module;
use mplc_syntax::surface::Module;

pub use differential::{differential, prepare_differential};
pub use input::Input;
pub use parse::parse;
pub use roundtrip::roundtrip;
pub use soundness::soundness;
pub use spec::spec;

use crate::differential::SOURCE_WIDTH;
use crate::shrink::shrink;

/// Ends the run in the way that libFuzzer takes for a crash, if there is a finding.
pub fn report(result: Result<(), String>) {
    if let Err(report) = result {
        eprintln!("\n{report}");
        process::abort();
    }
}

/// Tests a property of a program. A failure is reported on the smallest program found that fails too.
pub fn check_shrinking(
    module: &Module,
    property: impl Fn(&Module) -> Result<(), String>,
) -> Result<(), String> {
    let Err(first) = property(module) else { return Ok(()) };
    let small = shrink(module.clone(), |module| property(module).is_err());
    Err(format!(
        "{}\n{}",
        print_module(&small, SOURCE_WIDTH),
        property(&small).err().unwrap_or(first)
    ))
}
