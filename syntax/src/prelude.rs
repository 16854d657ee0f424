//! The names that every file starts with: `prelude.mplc`, read only as far as it is needed.

use std::sync::{Arc, LazyLock};

use mplc_library::PRELUDE;

use crate::Type;
use crate::data::DataTypes;
use crate::resolve::Names;
use crate::resolve::prelude::{definitions, interface};
use crate::scoped::Program;

/// The ids of variables and of type variables below this are the prelude's. A fixed bound lets a
/// file be resolved before the prelude's definitions are.
pub(crate) const RESERVED_IDS: u32 = 1024;

/// All that resolving and typing a file needs, since every binding has a rank-1 signature.
pub(crate) struct Interface {
    pub names: Names,
    pub data: Arc<DataTypes>,
    pub signatures: Vec<Type>,
}

pub(crate) static INTERFACE: LazyLock<Interface> =
    LazyLock::new(|| interface(PRELUDE).expect("the prelude is sound, and signs every binding"));

static PROGRAM: LazyLock<Program> = LazyLock::new(|| {
    let program = definitions(PRELUDE).expect("the prelude has no errors");
    assert!(program.variable_count.max(program.type_variable_count) <= RESERVED_IDS);
    Program { variable_count: RESERVED_IDS, type_variable_count: RESERVED_IDS, ..program }
});

/// The prelude, whose ids come before those of any other program. The spans of its expressions and
/// patterns are places in `prelude.mplc`.
pub fn program() -> &'static Program {
    &PROGRAM
}

/// The type of each top-level prelude variable, indexed by id: they have the first ids.
pub fn signatures() -> &'static [Type] {
    &INTERFACE.signatures
}
