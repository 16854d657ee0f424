//! What the name of a variable, a constructor or a type means.

use std::sync::{Arc, LazyLock};

use super::Resolver;
use super::measured::Synonym;
use super::scope::{Mark, Scope};
use crate::data::{Con, TyCon, WIDEST_TUPLE};
use crate::error::Namespace;
use crate::parse::characters::{Class, split_qualified};
use crate::primitive::Primitive;
use crate::scoped::Head;
use crate::surface::{Associativity, Fixity, Ident};
use crate::{Name, Spanned, Var};

/// The names that one module binds.
#[derive(Default)]
pub(super) struct Names {
    pub(super) values: Scope<Value>,
    pub(super) constructors: Scope<Constructor>,
    pub(super) types: Scope<TypeName>,
}

#[derive(Clone, Copy)]
pub(super) struct Value {
    pub referent: Referent,
    pub fixity: Option<Fixity>,
}

#[derive(Clone, Copy)]
pub(super) enum Referent {
    /// Bound by a pattern.
    Parameter(Var),
    /// Bound by a declaration, whose group stood at this position among the open ones.
    Declared(Var, u32),
    Primitive(Primitive),
}

#[derive(Clone, Copy)]
pub(super) struct Constructor {
    /// `None` if its declaration is broken.
    pub shape: Option<Shape>,
    /// The data type that it builds, if that has a name and is known.
    pub parent: Option<Name>,
    pub fixity: Option<Fixity>,
}

#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub con: Con,
    pub parameters: usize,
    pub fields: usize,
}

#[derive(Clone)]
pub(super) enum TypeName {
    Data { con: TyCon, parameters: usize },
    Synonym(Arc<Synonym>),
    Broken,
}

/// The prelude's functions that sugar stands for, or that resolving treats specially.
pub(super) struct Special {
    pub apply: Name,
    pub otherwise: Name,
    pub negate: Name,
    pub enum_from: Name,
    pub enum_from_to: Name,
}

pub(super) static SPECIAL: LazyLock<Special> = LazyLock::new(|| Special {
    apply: Name::new("$"),
    otherwise: Name::new("otherwise"),
    negate: Name::new("negate"),
    enum_from: Name::new("enumFrom"),
    enum_from_to: Name::new("enumFromTo"),
});

impl Names {
    /// What the prelude starts from.
    pub(super) fn primitive() -> Names {
        let mut names = Names::default();
        let ident = |spelling: &str| Spanned::nowhere(Name::new(spelling));
        for primitive in Primitive::ALL {
            let fixity = (primitive == Primitive::Seq)
                .then_some(Fixity { associativity: Associativity::Right, precedence: 0 });
            let value = Value { referent: Referent::Primitive(primitive), fixity };
            names.values.bind(ident(primitive.name()), value);
        }
        for (spelling, con) in [("Int", TyCon::Int), ("Char", TyCon::Char)] {
            names.types.bind(ident(spelling), TypeName::Data { con, parameters: 0 });
        }
        names
    }

    pub(super) fn binder_count(&self) -> usize {
        self.values.mark() + self.constructors.mark() + self.types.mark()
    }

    pub(super) fn without_private_primitives(mut self) -> Names {
        for primitive in Primitive::ALL {
            if !matches!(primitive, Primitive::Undefined | Primitive::Seq | Primitive::Error) {
                self.values.conceal(Name::new(primitive.name()));
            }
        }
        self
    }
}

/// Whether it is spelled as a type or a constructor is.
pub(super) fn is_capitalised(name: Name) -> bool {
    let unqualified = split_qualified(name.as_str()).1;
    unqualified.starts_with(|first: char| first == ':' || Class::of(first) == Class::Upper)
}

/// The width of `()`, `(,)`, `(,,)` and so on.
fn tuple_width(spelling: &str) -> Option<u8> {
    let commas = spelling.strip_prefix('(')?.strip_suffix(')')?;
    let width = if commas.is_empty() { 0 } else { commas.len() + 1 };
    (commas.bytes().all(|byte| byte == b',') && width <= usize::from(WIDEST_TUPLE))
        .then_some(width as u8)
}

fn built_in_constructor(name: Name) -> Option<Constructor> {
    let (con, parameters, fields) = match name.as_str() {
        "[]" => (Con::Nil, 1, 0),
        ":" => (Con::Cons, 1, 2),
        other => tuple_width(other).map(|width| (Con::Tuple(width), width, width))?,
    };
    Some(Constructor {
        shape: Some(Shape { con, parameters: parameters.into(), fields: fields.into() }),
        parent: None,
        fixity: Some(Fixity { associativity: Associativity::Right, precedence: 5 }),
    })
}

/// `name` without a leading `module.`.
fn strip_qualifier(name: Name, module: &str) -> Option<Name> {
    name.as_str().strip_prefix(module)?.strip_prefix('.').map(Name::new)
}

impl Resolver {
    /// The file's own meaning of an unqualified name, or else the prelude's.
    fn find<T>(
        &self,
        name: Name,
        namespace: Namespace,
        scope: impl Fn(&Names) -> &Scope<T>,
    ) -> Option<&T> {
        scope(&self.names).get(name).or_else(|| {
            scope(&self.prelude?.names).get(name).filter(|_| self.imports.shows(namespace, name))
        })
    }

    /// `Prelude.x`, or `M.x` in module `M`, whose top-level binders lie below `top_level_end`.
    fn find_qualified<T>(
        &self,
        name: Name,
        namespace: Namespace,
        scope: impl Fn(&Names) -> &Scope<T>,
        top_level_end: Mark,
    ) -> Option<&T> {
        if let Some(name) = strip_qualifier(name, "Prelude") {
            let found = scope(&self.prelude?.names).get(name);
            return found.filter(|_| self.imports.shows_qualified(namespace, name));
        }
        let name = strip_qualifier(name, self.module_name.map_or("Main", Name::as_str))?;
        let own = scope(&self.names);
        own.outermost(name).filter(|&at| at < top_level_end).map(|at| &own[at])
    }

    pub(super) fn find_value(&self, name: Name) -> Option<&Value> {
        self.names.values.get(name).or_else(|| self.find_outer_value(name))
    }

    #[inline(never)]
    fn find_outer_value(&self, name: Name) -> Option<&Value> {
        let namespace = Namespace::Variable;
        self.find(name, namespace, |names| &names.values).or_else(|| {
            let end = self.open_groups.first().map_or(Mark::MAX, |top| top.binders_end);
            self.find_qualified(name, namespace, |names| &names.values, end)
        })
    }

    pub(super) fn find_constructor(&self, name: Name) -> Option<Constructor> {
        let namespace = Namespace::Constructor;
        let qualified =
            || self.find_qualified(name, namespace, |names| &names.constructors, Mark::MAX);
        self.find(name, namespace, |names| &names.constructors)
            .copied()
            .or_else(|| built_in_constructor(name))
            .or_else(|| qualified().copied())
    }

    pub(super) fn find_type(&self, name: Name) -> Option<TypeName> {
        self.find(name, Namespace::Type, |names| &names.types)
            .or_else(|| self.find_qualified(name, Namespace::Type, |names| &names.types, Mark::MAX))
            .cloned()
    }

    /// The position of the file's own type of this name, qualified or not.
    pub(super) fn own_type(&self, name: Name) -> Option<Mark> {
        self.names.types.position(name).or_else(|| {
            let module = self.module_name.map_or("Main", Name::as_str);
            self.names.types.position(strip_qualifier(name, module)?)
        })
    }

    /// A use of a variable. It has a fixity unless it is not in scope. Inlining it saves 2% of `check`.
    #[inline(always)]
    pub(super) fn variable(&mut self, name: Ident) -> (Head, Option<Fixity>) {
        match self.find_value(name.node) {
            Some(&value) => (self.mention(value), Some(value.fixity.unwrap_or(Fixity::DEFAULT))),
            None => {
                self.report_unbound(Namespace::Variable, name);
                (Head::Primitive(Primitive::Undefined), None)
            }
        }
    }

    /// A use of a constructor. It has a shape and a fixity if it is in scope and sound.
    pub(super) fn constructor(&mut self, name: Ident) -> Option<(Shape, Fixity)> {
        match self.find_constructor(name.node) {
            Some(Constructor { shape: Some(shape), fixity, .. }) => {
                return Some((shape, fixity.unwrap_or(Fixity::DEFAULT)));
            }
            Some(_) => self.failures += 1,
            None => self.report_unbound(Namespace::Constructor, name),
        }
        None
    }

    fn mention(&mut self, value: Value) -> Head {
        match value.referent {
            Referent::Parameter(var) => Head::Var(var),
            Referent::Primitive(primitive) => Head::Primitive(primitive),
            Referent::Declared(var, group) => {
                if let Some(group) = self.open_groups.get_mut(group as usize) {
                    group.mention(var);
                }
                Head::Var(var)
            }
        }
    }

    fn prelude_value(&self, name: Name) -> Value {
        let values = &self.prelude.map_or(&self.names, |it| &it.names).values;
        values[values.outermost(name).expect("the prelude defines every special name")]
    }

    /// A use of one of the [`SPECIAL`] functions, whatever the file hides.
    pub(super) fn special(&mut self, name: Name) -> Head {
        self.mention(self.prelude_value(name))
    }

    pub(super) fn is_special(&self, head: &Head, name: Name) -> bool {
        matches!(head, Head::Var(var) if var.name == Some(name)
            && matches!(self.prelude_value(name).referent, Referent::Declared(it, _) if it == *var))
    }
}
