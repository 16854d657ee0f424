//! What names mean: first local binders, then the file's own names, then the prelude's.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::tokens::Word;
use super::{Parsed, fail, syntax_error};
use crate::data::Con;
use crate::error::{FrontErrorKind, Namespace};
use crate::resolve::suggestions::near;
use crate::system_f::evident::Evident;
use crate::system_f::outer::{Global, OUTER, TypeName};
use crate::system_f::substitution::Supply;
use crate::{Name, Span, Spanned, TyVar, Var, prelude};

/// The binders in scope, innermost last.
#[derive(Default)]
pub struct Binders {
    stack: Vec<Binder>,
    innermost: FxHashMap<Name, usize>,
}

#[derive(Clone, Copy)]
struct Binder {
    name: Name,
    id: u32,
    span: Span,
    hidden: Option<usize>,
}

impl Binders {
    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    /// Brings a binder into scope, unless it is `_`.
    pub fn enter(&mut self, name: Option<Name>, id: u32, span: Span) {
        if let Some(name) = name {
            let hidden = self.innermost.insert(name, self.stack.len());
            self.stack.push(Binder { name, id, span, hidden });
        }
    }

    pub fn leave_to(&mut self, depth: usize) {
        for Binder { name, hidden, .. } in self.stack.drain(depth..).rev() {
            match hidden {
                Some(hidden) => self.innermost.insert(name, hidden),
                None => self.innermost.remove(&name),
            };
        }
    }

    /// The binders that have entered since `depth` must differ in name.
    pub fn check_distinct(&self, depth: usize, namespace: Namespace) -> Parsed<()> {
        self.stack[depth..].iter().try_for_each(|&Binder { name, span, hidden, .. }| match hidden {
            Some(hidden) if hidden >= depth => fail(
                span,
                FrontErrorKind::Duplicate { namespace, name, first: self.stack[hidden].span },
            ),
            _ => Ok(()),
        })
    }

    fn find(&self, name: Name) -> Option<Binder> {
        self.innermost.get(&name).map(|&at| self.stack[at])
    }
}

/// The file's own names of one namespace. Each hides the prelude's throughout the file.
pub struct Declared<T> {
    namespace: Namespace,
    names: FxHashMap<Name, Spanned<T>>,
}

impl<T: Copy> Declared<T> {
    fn new(namespace: Namespace) -> Declared<T> {
        Declared { namespace, names: FxHashMap::default() }
    }

    pub fn declare(&mut self, word: Word, meaning: T) -> Parsed<()> {
        let name = unqualified(word)?;
        match self.names.entry(name) {
            Entry::Occupied(first) => {
                let (namespace, first) = (self.namespace, first.get().span);
                fail(word.span, FrontErrorKind::Duplicate { namespace, name, first })
            }
            Entry::Vacant(entry) => {
                entry.insert(Spanned::new(word.span, meaning));
                Ok(())
            }
        }
    }

    pub fn own(&self, word: Word) -> Option<T> {
        self.names.get(&word.name).filter(|_| !word.is_qualified).map(|meaning| meaning.node)
    }

    fn find(&self, word: Word, outer: &FxHashMap<Name, T>) -> Parsed<T> {
        match self.own(word).or_else(|| outer.get(&word.name).copied()) {
            Some(meaning) => Ok(meaning),
            None => unbound(self.namespace, word, self.names.keys().chain(outer.keys())),
        }
    }
}

/// The name of a binder.
pub fn unqualified(word: Word) -> Parsed<Name> {
    if word.is_qualified {
        return syntax_error(word.span, "a name cannot be qualified where it is defined");
    }
    Ok(word.name)
}

fn unbound<'n, T>(
    namespace: Namespace,
    word: Word,
    known: impl Iterator<Item = &'n Name>,
) -> Parsed<T> {
    let near = near(word.name, known.copied().filter(|name| *name != word.name));
    fail(word.span, FrontErrorKind::Unbound { namespace, name: word.name, near })
}

pub struct Scope {
    pub variables: Binders,
    pub type_variables: Binders,
    /// Every top-level variable, with the position of its signature's `::`. It enters `variables`
    /// once it may be used.
    pub top_level: Declared<usize>,
    pub constructors: Declared<Con>,
    pub types: Declared<TypeName>,
    /// No id is used twice, so its variables need never leave.
    pub evident: Evident,
    variable_count: u32,
}

impl Scope {
    pub fn new(type_nodes: usize) -> Scope {
        let mut evident = Evident::default();
        let next_id = prelude::program().type_variable_count;
        evident.supply = Supply { fuel: type_nodes.saturating_add(1), next_id };
        Scope {
            variables: Binders::default(),
            type_variables: Binders::default(),
            top_level: Declared::new(Namespace::Variable),
            constructors: Declared::new(Namespace::Constructor),
            types: Declared::new(Namespace::Type),
            variable_count: prelude::program().variable_count,
            evident,
        }
    }

    pub fn fresh_variable(&mut self, name: Option<Name>) -> Var {
        self.variable_count += 1;
        Var { id: self.variable_count - 1, name }
    }

    pub fn enter(&mut self, Spanned { span, node: var }: Spanned<Var>) -> Var {
        self.variables.enter(var.name, var.id, span);
        var
    }

    pub fn bind_type_variable(&mut self, name: Spanned<Option<Name>>) -> TyVar {
        let var = self.evident.supply.fresh(TyVar { id: 0, name: name.node, site: name.span });
        self.type_variables.enter(var.name, var.id, var.site);
        var
    }

    pub fn variable(&self, word: Word) -> Parsed<Global> {
        let name = word.name;
        if let Some(binder) = self.variables.find(name).filter(|_| !word.is_qualified) {
            return Ok(Global::Var(Var { id: binder.id, name: Some(name) }));
        }
        match (self.top_level.own(word), OUTER.variables.get(&name)) {
            (Some(_), _) => {
                let message = format!(
                    "`{name}` is used before its definition is complete: move the definition up or, \
                     if it is recursive, name it in a `rec` line above"
                );
                fail(word.span, FrontErrorKind::Declaration(message))
            }
            (None, Some(meaning)) => Ok(*meaning),
            (None, None) => {
                let known = self.variables.innermost.keys().chain(OUTER.variables.keys());
                unbound(Namespace::Variable, word, known)
            }
        }
    }

    pub fn type_variable(&self, word: Word) -> Parsed<TyVar> {
        match self.type_variables.find(word.name).filter(|_| !word.is_qualified) {
            Some(Binder { name, id, span, .. }) => Ok(TyVar { id, name: Some(name), site: span }),
            None => unbound(Namespace::TypeVariable, word, self.type_variables.innermost.keys()),
        }
    }

    pub fn constructor(&self, word: Word) -> Parsed<Con> {
        if word.name.as_str() == ":" {
            Ok(Con::Cons)
        } else {
            self.constructors.find(word, &OUTER.constructors)
        }
    }

    pub fn type_constructor(&self, word: Word) -> Parsed<TypeName> {
        self.types.find(word, &OUTER.types)
    }
}
