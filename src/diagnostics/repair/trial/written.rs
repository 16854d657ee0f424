//! A type as a signature would write it, so that it can pass from one program to another.

use mplc_syntax::data::{DataTypes, TyCon};
use mplc_syntax::surface::{self, TypeKind};
use mplc_syntax::types::visit_mut::{self, VisitMut};
use mplc_syntax::{Name, Spanned, TyVar, Type};

/// A type may be far larger as a tree than in memory.
const MOST_NODES: usize = 2000;

/// Starts the names that are made up for variables. No written name does.
const MADE_UP: char = '#';

/// `None` if it is too large. The prelude's types are qualified, since a file may hide them.
pub fn written(ty: &Type, data: &DataTypes) -> Option<surface::Type> {
    let prelude_types = data.outer.map_or(0, DataTypes::type_count);
    Writer { prelude_types, scope: Vec::new(), nodes_left: MOST_NODES }.ty(ty)
}

/// Takes the made-up names off a type that has been read back.
pub fn forget_made_up_names(ty: &mut Type) {
    struct Forget;

    impl VisitMut for Forget {
        fn visit_type(&mut self, ty: &mut Type) {
            visit_mut::walk_type(self, ty);
            let var = match ty {
                Type::Var(var) => var,
                Type::Forall(forall) => &mut std::sync::Arc::make_mut(forall).binder,
                _ => return,
            };
            var.name.take_if(|name| name.as_str().starts_with(MADE_UP));
        }
    }

    Forget.visit_type(ty);
}

struct Writer {
    prelude_types: u32,
    /// The variables of the enclosing `forall`s, whose names all differ.
    scope: Vec<(TyVar, Name)>,
    nodes_left: usize,
}

impl Writer {
    fn ty(&mut self, ty: &Type) -> Option<surface::Type> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        Some(Spanned::nowhere(match ty {
            Type::Unknown(_) => return None,
            Type::Var(var) => TypeKind::Var(self.scope.iter().rfind(|(it, _)| it == var)?.1),
            Type::Arrow(arrow) => {
                TypeKind::Arrow(Box::new(self.ty(&arrow.from)?), Box::new(self.ty(&arrow.to)?))
            }
            Type::Con(con, arguments) => {
                let arguments = arguments.iter().map(|it| self.ty(it)).collect::<Option<_>>()?;
                self.application(*con, arguments)?
            }
            Type::Forall(forall) => {
                let name = (forall.binder.name)
                    .filter(|name| self.scope.iter().all(|(_, taken)| taken != name))
                    .unwrap_or_else(|| Name::new(&format!("{MADE_UP}{}", self.scope.len())));
                self.scope.push((forall.binder, name));
                let body = self.ty(&forall.body)?;
                self.scope.pop();
                let binder = (forall.specificity, Spanned::nowhere(name));
                TypeKind::Forall(Box::new([binder]), Box::new(body))
            }
        }))
    }

    fn application(&self, con: TyCon, mut arguments: Vec<surface::Type>) -> Option<TypeKind> {
        let in_prelude = |name: &str| Name::new(&format!("Prelude.{name}"));
        let name = match con {
            TyCon::List => return Some(TypeKind::List(Box::new(arguments.pop()?))),
            TyCon::Tuple(_) => return Some(TypeKind::Tuple(arguments.into())),
            TyCon::Int => in_prelude("Int"),
            TyCon::Char => in_prelude("Char"),
            TyCon::Declared { id, name } if id < self.prelude_types => in_prelude(name.as_str()),
            TyCon::Declared { name, .. } => name,
        };
        Some(TypeKind::Con(Spanned::nowhere(name), arguments.into()))
    }
}
