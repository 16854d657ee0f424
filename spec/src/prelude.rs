//! The names that every file starts with: `prelude.mplc`, read once.

use std::sync::LazyLock;

use crate::resolve::{Names, resolve_prelude};
use crate::scoped::{Binding, Decl, Group, Program};
use crate::{Limits, Type, parse};

/// The text of the prelude.
const SOURCE: &str = include_str!("../prelude.mplc");

pub(crate) struct Prelude {
    pub program: Program,
    pub names: Names,
    signatures: Vec<Type>,
}

static PRELUDE: LazyLock<Prelude> = LazyLock::new(|| {
    let (module, mut errors) = parse::parse_module(SOURCE, &Limits::default());
    let (program, names, scope_errors) = resolve_prelude(module);
    errors.extend(scope_errors);
    assert!(errors.is_empty(), "the prelude has errors: {errors:?}");
    Prelude { signatures: signatures_by_id(&program), program, names }
});

fn signatures_by_id(program: &Program) -> Vec<Type> {
    let mut bindings: Vec<&Binding> = Vec::with_capacity(program.top_level.len());
    for declaration in &program.declarations {
        match declaration {
            Decl::Binding(binding) => bindings.push(binding),
            Decl::Recursive(groups) => {
                bindings.extend(groups.iter().flat_map(|group| match group {
                    Group::Single(binding) => std::slice::from_ref(binding),
                    Group::Mutual(bindings) => bindings,
                }))
            }
            Decl::Projection(_) | Decl::Broken(..) => {
                unreachable!("the prelude has only functions")
            }
        }
    }
    bindings.sort_unstable_by_key(|binding| binding.var.id);
    let signature = |binding: &Binding| Some(binding.signature.as_ref()?.ty.clone());
    bindings.into_iter().map(|it| signature(it).expect("the prelude signs every binding")).collect()
}

pub(crate) fn get() -> &'static Prelude {
    &PRELUDE
}

/// The prelude, whose ids come before those of any other program. Every binding has a rank-1
/// signature, so typing a file needs no more of it than [`signatures`].
///
/// The spans of its expressions and patterns are places in `prelude.mplc`.
pub fn program() -> &'static Program {
    &PRELUDE.program
}

/// The type of each top-level prelude variable, indexed by id: they have the first ids.
pub fn signatures() -> &'static [Type] {
    &PRELUDE.signatures
}
