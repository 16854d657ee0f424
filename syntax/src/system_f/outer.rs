//! The names that a System F file starts with.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::data::{Con, TyCon};
use crate::primitive::Primitive;
use crate::{Name, Var, prelude};

/// The spelling of [`Term::Unwrap`](super::Term::Unwrap), which a file may hide like any other name.
pub const UNWRAP: &str = "unwrap";

/// What a variable's name means unless the file binds it.
#[derive(Clone, Copy)]
pub enum Global {
    Var(Var),
    Primitive(Primitive),
    Unwrap,
}

pub struct Outer {
    pub variables: FxHashMap<Name, Global>,
    pub constructors: FxHashMap<Name, Con>,
    /// With their arities.
    pub types: FxHashMap<Name, (TyCon, usize)>,
}

pub static OUTER: LazyLock<Outer> = LazyLock::new(|| {
    let prelude = prelude::program();
    let variables =
        prelude.top_level.iter().filter_map(|var| Some((var.node.name?, Global::Var(var.node))));
    let primitives =
        Primitive::ALL.map(|primitive| (Name::new(primitive.name()), Global::Primitive(primitive)));
    let constructors = prelude.data.constructors.iter().filter_map(|known| match known.con {
        Con::Declared { name, .. } => Some((name, known.con)),
        _ => None,
    });
    let types = prelude.data.types.iter().filter_map(|known| match known.con {
        TyCon::Declared { name, .. } => Some((name, (known.con, known.parameters.len()))),
        _ => None,
    });
    let built_in = [(Name::new("Int"), (TyCon::Int, 0)), (Name::new("Char"), (TyCon::Char, 0))];
    Outer {
        variables: variables
            .chain(primitives)
            .chain([(Name::new(UNWRAP), Global::Unwrap)])
            .collect(),
        constructors: constructors.collect(),
        types: types.chain(built_in).collect(),
    }
});
