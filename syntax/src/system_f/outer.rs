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

#[derive(Clone, Copy)]
pub enum TypeName {
    /// With its arity.
    Data(TyCon, usize),
    /// By its position among the file's.
    Synonym(usize),
    /// By its position among the prelude's.
    OuterSynonym(usize),
}

pub struct Outer {
    pub variables: FxHashMap<Name, Global>,
    pub constructors: FxHashMap<Name, Con>,
    pub types: FxHashMap<Name, TypeName>,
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
        TyCon::Declared { name, .. } => {
            Some((name, TypeName::Data(known.con, known.parameters.len())))
        }
        _ => None,
    });
    let built_in = [("Int", TyCon::Int), ("Char", TyCon::Char)]
        .map(|(name, con)| (Name::new(name), TypeName::Data(con, 0)));
    let synonyms = (prelude.data.vocabulary.synonyms.iter().enumerate())
        .map(|(position, synonym)| (synonym.name, TypeName::OuterSynonym(position)));
    Outer {
        variables: variables
            .chain(primitives)
            .chain([(Name::new(UNWRAP), Global::Unwrap)])
            .collect(),
        constructors: constructors.collect(),
        types: types.chain(built_in).chain(synonyms).collect(),
    }
});
