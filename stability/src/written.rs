//! From an engine's types and constructors to those that a program can write.

use mplc_syntax::data::{Con, TyCon};
use mplc_syntax::surface::{self, Decl, DeclKind, TypeKind};
use mplc_syntax::{Name, Spanned, TyVar, Type, prelude};

use crate::scope::{Space, nth_name};

#[derive(Clone, Debug, Default)]
pub struct TypeWriter {
    /// The types that the file declares, which hide the prelude's.
    own_types: Vec<Name>,
}

impl TypeWriter {
    pub fn for_file(decls: &[Decl]) -> TypeWriter {
        let own_type = |decl: &Decl| match &decl.node {
            DeclKind::Data(data) => Some(data.name.node),
            DeclKind::Synonym(synonym) => Some(synonym.name.node),
            _ => None,
        };
        TypeWriter { own_types: decls.iter().filter_map(own_type).collect() }
    }

    /// A quantifier keeps its name unless that is `taken` or would capture. A free variable is
    /// written by its name, which should be among the taken ones, or else as `_`.
    pub fn write(&self, ty: &Type, taken: &[Name]) -> surface::Type {
        self.write_under(ty, taken, &mut Vec::new())
    }

    fn write_under(
        &self,
        ty: &Type,
        taken: &[Name],
        bound: &mut Vec<(TyVar, Name)>,
    ) -> surface::Type {
        let mut write = |inner: &Type| self.write_under(inner, taken, bound);
        Spanned::nowhere(match ty {
            Type::Var(var) => {
                let chosen = bound.iter().rfind(|(each, _)| each == var);
                chosen.map(|(_, name)| *name).or(var.name).map_or(TypeKind::Wildcard, TypeKind::Var)
            }
            Type::Unknown(_) => TypeKind::Wildcard,
            Type::Arrow(arrow) => {
                TypeKind::Arrow(Box::new(write(&arrow.from)), Box::new(write(&arrow.to)))
            }
            Type::Con(con, arguments) => self.applied(*con, arguments.iter().map(write).collect()),
            Type::Forall(_) => {
                let outer = bound.len();
                let mut binders = Vec::new();
                let mut rest = ty;
                while let Type::Forall(forall) = rest {
                    let name = unused(forall.binder.name, taken, bound);
                    bound.push((forall.binder, name));
                    binders.push((forall.specificity, Spanned::nowhere(name)));
                    rest = &forall.body;
                }
                let body = self.write_under(rest, taken, bound);
                bound.truncate(outer);
                TypeKind::Forall(binders.into(), Box::new(body))
            }
        })
    }

    fn applied(&self, con: TyCon, mut arguments: Vec<surface::Type>) -> TypeKind {
        let (name, is_own) = match con {
            TyCon::Tuple(_) => return TypeKind::Tuple(arguments.into()),
            TyCon::List => return TypeKind::List(Box::new(arguments.remove(0))),
            TyCon::Int => (Name::new("Int"), false),
            TyCon::Char => (Name::new("Char"), false),
            TyCon::Declared { id, name } => (name, id >= prelude::program().data.type_count()),
        };
        let is_hidden = !is_own && self.own_types.contains(&name);
        let spelling = if is_hidden { Name::new(&format!("Prelude.{name}")) } else { name };
        TypeKind::Con(Spanned::nowhere(spelling), arguments.into())
    }
}

fn unused(wish: Option<Name>, taken: &[Name], bound: &[(TyVar, Name)]) -> Name {
    let is_free = |name: &Name| !taken.contains(name) && bound.iter().all(|(_, each)| each != name);
    let mut candidates = wish.into_iter().chain((0..).map(|index| nth_name(Space::Type, index)));
    candidates.find(is_free).expect("the names never run out")
}

pub fn spelling(con: Con) -> Name {
    match con {
        Con::Nil => Name::new("[]"),
        Con::Cons => Name::new(":"),
        Con::Tuple(width) => {
            Name::new(&format!("({})", ",".repeat(width.saturating_sub(1).into())))
        }
        Con::Declared { name, .. } => name,
    }
}
