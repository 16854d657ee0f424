//! The walk over a type, as a tree. A visitor that may meet shared nodes must bound its own work.

macro_rules! visitor {
    ($Visit:ident$(<$lt:lifetime>)? $(, $mut:ident)?; open: $open:path) => {
        use crate::types::*;

        pub trait $Visit$(<$lt>)?: Sized {
            fn visit_type(&mut self, ty: &$($lt)? $($mut)? Type) {
                walk_type(self, ty);
            }
        }

        pub fn walk_type<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, ty: &$($lt)? $($mut)? Type) {
            match ty {
                Type::Var(_) | Type::Unknown(_) => {}
                Type::Con(_, arguments) => {
                    for argument in $open(arguments) {
                        visitor.visit_type(argument);
                    }
                }
                Type::Arrow(arrow) => {
                    let Arrow { from, to } = $open(arrow);
                    visitor.visit_type(from);
                    visitor.visit_type(to);
                }
                Type::Forall(forall) => visitor.visit_type(&$($mut)? $open(forall).body),
            }
        }
    };
}

/// By reference.
pub mod visit {
    visitor!(Visit<'t>; open: std::ops::Deref::deref);
}

/// By mutable reference. A node that is shared is copied first.
pub mod visit_mut {
    visitor!(VisitMut, mut; open: std::sync::Arc::make_mut);
}
