//! The prelude in System F. It is elaborated once, when an evaluation first needs it.

use std::sync::OnceLock;

use mplc_spec::Flavour;
use mplc_syntax::system_f::{Binding, Decl, Program, Term};
use mplc_syntax::{Limits, Var, prelude};
use rustc_hash::FxHashMap;

use crate::log::Log;
use crate::typing::Typer;

pub(crate) struct Core {
    pub(crate) program: Program,
    pub(crate) definitions: FxHashMap<Var, Term>,
    /// Every id in it is below this.
    pub(crate) unused_id: u64,
}

pub(crate) fn core() -> &'static Core {
    static CORE: OnceLock<Core> = OnceLock::new();
    CORE.get_or_init(|| {
        let mut typer =
            Typer::new(prelude::program(), Flavour::default(), &Limits::default(), Log::of_names());
        let elaborated = typer.elaborate_program().ok().and_then(|done| done.core);
        let program = elaborated.expect("the prelude is well typed");
        let definitions = bindings(&program).map(|b| (b.var, b.term.clone())).collect();
        Core { program, definitions, unused_id: typer.unused_id() }
    })
}

/// The top-level bindings of a program, be it the prelude or the user's.
pub(crate) fn bindings(program: &Program) -> impl Iterator<Item = &Binding> {
    program.declarations.iter().flat_map(Decl::bindings)
}

/// Every id in the prelude's signatures and data types is below this.
pub(crate) fn unused_id() -> u64 {
    let program = prelude::program();
    program.variable_count.max(program.type_variable_count).into()
}
