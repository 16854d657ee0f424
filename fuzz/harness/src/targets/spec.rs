//! The `spec` target.

use mplc_spec::Flavour;
use mplc_spec::validate::Failure;
use mplc_syntax::resolve;
use mplc_syntax::surface::Module;

use super::{Input, check_shrinking};
use crate::differential::fuzzing_limits;
use crate::validate::validate;

/// Every derivation of the reference engine must follow the rules of the spec, in each flavour.
pub fn spec(Input(generated): &Input) -> Result<(), String> {
    let limits = fuzzing_limits();
    check_shrinking(&generated.module, |module: &Module| {
        let (program, _) = resolve::resolve(module.clone(), &limits);
        Flavour::ALL.into_iter().try_for_each(|flavour| {
            match validate(&program, flavour, &limits) {
                Ok(()) | Err(Failure::Limit(_)) => Ok(()),
                Err(failure) => {
                    Err(format!("Under {flavour}, a derivation breaks the spec.\n{failure}"))
                }
            }
        })
    })
}
