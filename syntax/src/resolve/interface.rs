//! Import and export lists.

use rustc_hash::FxHashSet;

use super::Resolver;
use super::names::{Constructor, Names};
use crate::Name;
use crate::error::{FrontErrorKind, Namespace};
use crate::surface::{Entity, Ident, Import};

/// An import list may name these, which a `deriving` clause needs in Haskell.
const DERIVABLE_CLASSES: [&str; 9] =
    ["Eq", "Ord", "Show", "Read", "Enum", "Bounded", "Functor", "Foldable", "Traversable"];

type NameSet = FxHashSet<(Namespace, Name)>;

/// The part of the prelude that a file sees.
#[derive(Default)]
pub(super) struct Imports {
    /// `None` for all of it.
    shown: Option<NameSet>,
    all_qualified: bool,
    /// A refused import may have been meant to bring in the names that are not in scope.
    pub has_unknown: bool,
}

impl Imports {
    pub fn shows(&self, namespace: Namespace, name: Name) -> bool {
        self.shown.as_ref().is_none_or(|shown| shown.contains(&(namespace, name)))
    }

    pub fn shows_qualified(&self, namespace: Namespace, name: Name) -> bool {
        self.all_qualified || self.shows(namespace, name)
    }
}

impl Names {
    pub(super) fn in_namespace(&self, namespace: Namespace) -> Box<dyn Iterator<Item = Name> + '_> {
        match namespace {
            Namespace::Variable => Box::new(self.values.names()),
            Namespace::Constructor => Box::new(self.constructors.names()),
            Namespace::Type => Box::new(self.types.names()),
            Namespace::TypeVariable => Box::new(std::iter::empty()),
        }
    }

    fn all(&self) -> impl Iterator<Item = (Namespace, Name)> {
        [Namespace::Variable, Namespace::Constructor, Namespace::Type]
            .into_iter()
            .flat_map(|namespace| self.in_namespace(namespace).map(move |name| (namespace, name)))
    }

    /// The names that an import list stands for, whether or not they are here.
    fn listed(&self, entities: &[Entity], is_hiding: bool) -> NameSet {
        let mut listed = NameSet::default();
        let constructor = |name: Name| (Namespace::Constructor, name);
        for entity in entities {
            match entity {
                Entity::Value(name) => listed.extend([(Namespace::Variable, name.node)]),
                Entity::Type(name, constructors) => {
                    listed.insert((Namespace::Type, name.node));
                    listed.extend(constructors.iter().map(|it| constructor(it.node)));
                    // A bare name after `hiding` hides a constructor too.
                    listed.extend(is_hiding.then_some(constructor(name.node)));
                }
                Entity::TypeWithAll(name) => {
                    listed.insert((Namespace::Type, name.node));
                    let belongs = |&it: &Name| {
                        self.constructors.get(it).is_some_and(|it| it.parent == Some(name.node))
                    };
                    listed.extend(self.constructors.names().filter(belongs).map(constructor));
                }
                Entity::Module(_) => {}
            }
        }
        listed
    }
}

impl Resolver {
    /// Called while all of the prelude is in scope, and none of the file.
    pub(super) fn import(&mut self, imports: &[Import]) {
        self.imports.has_unknown = imports.contains(&Import::Unknown);
        let has_prelude = imports.iter().any(|import| *import != Import::Unknown);
        let Some(prelude) = self.prelude.filter(|_| has_prelude) else { return };
        let mut shown = NameSet::default();
        for import in imports {
            match import {
                Import::Everything => shown.extend(prelude.names.all()),
                Import::Unknown => {}
                Import::Qualified => self.imports.all_qualified = true,
                Import::Only(entities) => {
                    let is_class = |entity: &&Entity| {
                        matches!(entity, Entity::Type(name, _) | Entity::TypeWithAll(name)
                            if DERIVABLE_CLASSES.contains(&name.node.as_str()))
                    };
                    entities.iter().filter(|it| !is_class(it)).for_each(|it| self.check_entity(it));
                    shown.extend(prelude.names.listed(entities, false));
                }
                // As in GHC, it is no error to hide what is not there.
                Import::Hiding(entities) => {
                    let hidden = prelude.names.listed(entities, true);
                    shown.extend(prelude.names.all().filter(|name| !hidden.contains(name)));
                }
            }
        }
        self.imports.shown = Some(shown);
    }

    pub(super) fn check_exports(&mut self, exports: &[Entity]) {
        exports.iter().for_each(|entity| self.check_entity(entity));
    }

    fn check_entity(&mut self, entity: &Entity) {
        match entity {
            Entity::Value(name) => {
                if self.find_value(name.node).is_none() {
                    self.report_unbound(Namespace::Variable, *name);
                }
            }
            Entity::Type(name, constructors) => self.check_type_entity(*name, constructors),
            Entity::TypeWithAll(name) => self.check_type_entity(*name, &[]),
            Entity::Module(name) => {
                if Some(name.node) != self.module_name && name.node.as_str() != "Prelude" {
                    let message = format!("the module `{}` is not imported", name.node);
                    self.report(name.span, FrontErrorKind::Declaration(message));
                }
            }
        }
    }

    fn check_type_entity(&mut self, ty: Ident, constructors: &[Ident]) {
        if self.find_type(ty.node).is_none() {
            return self.report_unbound(Namespace::Type, ty);
        }
        let unqualified = ty.node.as_str().rsplit('.').next();
        for &name in constructors {
            match self.find_constructor(name.node) {
                Some(Constructor { parent: Some(parent), .. })
                    if Some(parent.as_str()) != unqualified =>
                {
                    let message = format!(
                        "`{}` is a constructor of `{parent}`, not of `{}`",
                        name.node, ty.node
                    );
                    self.report(name.span, FrontErrorKind::Declaration(message));
                }
                Some(_) => {}
                // A field of a record that did not parse.
                None if self.find_value(name.node).is_some() => {}
                None => self.report_unbound(Namespace::Constructor, name),
            }
        }
    }
}
