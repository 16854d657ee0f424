//! Σ, the static context: type constructors and data constructors.

use std::borrow::Cow;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::fixity::Fixity;
pub use crate::types::TyCon;
use crate::{Name, TyVar, Type};

/// The most components that a tuple may have.
pub const WIDEST_TUPLE: u8 = 62;

/// Type variable ids below this belong to built-in constructors and primitives.
pub const BUILT_IN_TYPE_VARIABLES: u32 = WIDEST_TUPLE as u32;

/// K.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Con {
    Nil,
    Cons,
    Tuple(u8),
    /// Constructors are numbered from 0 across all declarations, the prelude's first.
    Declared {
        id: u32,
        name: Name,
    },
}

impl Con {
    pub fn bool(truth: bool) -> Con {
        static NAMES: LazyLock<[Name; 2]> = LazyLock::new(|| ["False", "True"].map(Name::new));
        Con::Declared { id: u32::from(truth), name: NAMES[usize::from(truth)] }
    }
}

/// `K : ā; σ̄; T`.
#[derive(Clone, Debug)]
pub struct Constructor {
    pub con: Con,
    pub parameters: Vec<TyVar>,
    pub fields: Vec<Type>,
    pub result: TyCon,
    /// A newtype's constructor is strict in its field, and matching it forces nothing.
    pub is_newtype: bool,
    /// Present when it was declared between its fields, and so is shown there.
    pub infix: Option<Fixity>,
}

#[derive(Clone, Debug)]
pub struct DataType {
    pub con: TyCon,
    pub parameters: Vec<TyVar>,
    pub constructors: Vec<Con>,
}

/// One file's declarations, on top of the prelude's.
#[derive(Clone, Debug, Default)]
pub struct DataTypes {
    /// `None` in the prelude itself.
    pub outer: Option<&'static DataTypes>,
    /// In order of id.
    pub types: Vec<DataType>,
    /// In order of id.
    pub constructors: Vec<Constructor>,
    pub vocabulary: Vocabulary,
}

/// How a file writes its types and operators. It means nothing to an engine, and lets System F be
/// printed in the file's own words.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    /// Each uses only earlier ones. None is larger than [`Synonym::LARGEST`].
    pub synonyms: Vec<Synonym>,
    /// Those declared for top-level variables and constructors.
    pub fixities: FxHashMap<Name, Fixity>,
    /// Empty in a file without synonyms.
    pub written: FxHashMap<Owner, SynonymUses>,
}

/// What a type is written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    TopLevel(Name),
    /// A top-level variable, and one that is defined inside it.
    Local(Name, Name),
    /// A constructor, and the position of a field.
    Field(Name, usize),
}

#[derive(Clone, Debug)]
pub struct Synonym {
    pub name: Name,
    pub parameters: Vec<TyVar>,
    /// With the synonyms in it unfolded.
    pub body: Type,
    pub uses: SynonymUses,
}

impl Synonym {
    /// The most nodes of a body that is worth looking for in the types that are printed.
    pub const LARGEST: usize = 500;
}

/// Where a written type has synonyms: its tree without `forall`s, cut off where there are no more.
#[derive(Clone, Debug, Default)]
pub struct SynonymUses {
    pub root: Option<Name>,
    parts: Vec<SynonymUses>,
}

impl SynonymUses {
    pub fn new(root: Option<Name>, mut parts: Vec<SynonymUses>) -> SynonymUses {
        if parts.iter().all(|part| part.root.is_none() && part.parts.is_empty()) {
            parts = Vec::new();
        }
        SynonymUses { root, parts }
    }

    /// Those in an argument, or on a side of an arrow.
    pub fn part(&self, index: usize) -> &SynonymUses {
        static NONE: SynonymUses = SynonymUses { root: None, parts: Vec::new() };
        self.parts.get(index).unwrap_or(&NONE)
    }
}

impl DataTypes {
    /// How many data types are declared here and outside: the next free id.
    pub fn type_count(&self) -> u32 {
        self.outer.map_or(0, DataTypes::type_count) + self.types.len() as u32
    }

    /// How many constructors are declared here and outside: the next free id.
    pub fn constructor_count(&self) -> u32 {
        self.outer.map_or(0, DataTypes::constructor_count) + self.constructors.len() as u32
    }

    /// The declaration of `TyCon::Declared { id, .. }`.
    pub fn declared_type(&self, id: u32) -> &DataType {
        match self.outer {
            Some(outer) if id < outer.type_count() => outer.declared_type(id),
            outer => &self.types[(id - outer.map_or(0, DataTypes::type_count)) as usize],
        }
    }

    pub fn constructor(&self, con: Con) -> Cow<'_, Constructor> {
        let variable = |id: u8| TyVar::anonymous(u32::from(id));
        let element = variable(0);
        let (parameters, fields, result) = match con {
            Con::Declared { id, .. } => return Cow::Borrowed(self.declared_constructor(id)),
            Con::Nil => (vec![element], vec![], TyCon::List),
            Con::Cons => {
                let tail = Type::con(TyCon::List, [Type::Var(element)]);
                (vec![element], vec![Type::Var(element), tail], TyCon::List)
            }
            Con::Tuple(width) => {
                let components = (0..width).map(variable);
                (
                    components.clone().collect(),
                    components.map(Type::Var).collect(),
                    TyCon::Tuple(width),
                )
            }
        };
        Cow::Owned(Constructor { con, parameters, fields, result, is_newtype: false, infix: None })
    }

    fn declared_constructor(&self, id: u32) -> &Constructor {
        match self.outer {
            Some(outer) if id < outer.constructor_count() => outer.declared_constructor(id),
            outer => {
                &self.constructors[(id - outer.map_or(0, DataTypes::constructor_count)) as usize]
            }
        }
    }
}
