//! The module that every file starts from, and the only one that sees the primitives.

use std::sync::LazyLock;

use super::Resolver;
use super::names::Names;
use crate::parse::parse_module;
use crate::scoped::{Binding, Program};
use crate::{Limits, Type};

pub(super) struct Prelude {
    pub names: Names,
    pub program: Program,
    signatures: Vec<Type>,
}

pub(super) static PRELUDE: LazyLock<Prelude> = LazyLock::new(|| {
    let limits = Limits::default();
    let (module, errors) = parse_module(mplc_library::PRELUDE, &limits);
    let mut resolver = Resolver::new(None, Names::primitive(), &limits);
    let program = resolver.module(module);
    assert!(errors.is_empty() && resolver.errors.is_empty(), "the prelude has no errors");

    let mut bindings: Vec<&Binding> =
        program.declarations.iter().flat_map(|declaration| declaration.bindings()).collect();
    bindings.sort_by_key(|binding| binding.var.id);
    let signatures = (bindings.iter())
        .map(|it| it.signature.as_ref().expect("every binding has a signature").ty.clone())
        .collect();
    Prelude { names: resolver.names.without_private_primitives(), program, signatures }
});

/// The prelude, whose ids come before those of any other program. The spans of its expressions and
/// patterns are places in `prelude.mplc`.
pub fn program() -> &'static Program {
    &PRELUDE.program
}

/// The type of each top-level prelude variable, indexed by id: they have the first ids. All are of
/// rank 1, and so mean the same in every flavour.
pub fn signatures() -> &'static [Type] {
    &PRELUDE.signatures
}
