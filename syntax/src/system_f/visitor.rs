//! The walk over a System F term.
//!
//! Each method defaults to the `walk_` function of the same node, which visits the node's children
//! in source order. An override calls that function to go on below the node.

macro_rules! visitor {
    ($Visit:ident$(<$lt:lifetime>)? $(, $mut:ident)?; open: $open:path) => {
        use crate::system_f::*;

        pub trait $Visit$(<$lt>)?: Sized {
            fn visit_binding(&mut self, binding: &$($lt)? $($mut)? Binding) {
                walk_binding(self, binding);
            }

            fn visit_term(&mut self, term: &$($lt)? $($mut)? Term) {
                walk_term(self, term);
            }

            fn visit_branch(&mut self, branch: &$($lt)? $($mut)? Branch) {
                walk_branch(self, branch);
            }

            fn visit_pattern(&mut self, pattern: &$($lt)? $($mut)? Pattern) {
                walk_pattern(self, pattern);
            }

            /// Not entered, since a type may be far larger as a tree than in memory.
            fn visit_type(&mut self, _ty: &$($lt)? $($mut)? Type) {}
        }

        pub fn walk_binding<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, binding: &$($lt)? $($mut)? Binding) {
            visitor.visit_type(&$($mut)? binding.ty);
            visitor.visit_term(&$($mut)? binding.term);
        }

        pub fn walk_term<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, term: &$($lt)? $($mut)? Term) {
            match term {
                Term::Var(_) | Term::Con(_) | Term::Primitive(_) | Term::Literal(_) => {}
                Term::App(function, argument) => {
                    visitor.visit_term($open(function));
                    visitor.visit_term($open(argument));
                }
                Term::Abs(_, ty, body) => {
                    visitor.visit_type($open(ty));
                    visitor.visit_term($open(body));
                }
                Term::TyApp(function, ty) => {
                    visitor.visit_term($open(function));
                    visitor.visit_type($open(ty));
                }
                Term::TyAbs(_, inner) | Term::Unwrap(_, inner) | Term::At(_, inner) => {
                    visitor.visit_term($open(inner));
                }
                Term::Case(case) => {
                    let Case { descriptors, branches } = $open(case);
                    for descriptor in descriptors {
                        if let Descriptor::Term(ty) = descriptor {
                            visitor.visit_type(ty);
                        }
                    }
                    for branch in branches {
                        visitor.visit_branch(branch);
                    }
                }
                Term::LetRec(bindings, body) => {
                    for binding in $open(bindings) {
                        visitor.visit_binding(binding);
                    }
                    visitor.visit_term($open(body));
                }
            }
        }

        pub fn walk_branch<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, branch: &$($lt)? $($mut)? Branch) {
            for pattern in &$($mut)? branch.patterns {
                visitor.visit_pattern(pattern);
            }
            if let Some((_, ty)) = &$($mut)? branch.fallthrough {
                visitor.visit_type(ty);
            }
            visitor.visit_term(&$($mut)? branch.body);
        }

        pub fn walk_pattern<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, pattern: &$($lt)? $($mut)? Pattern) {
            match pattern {
                Pattern::Var(_, ty) => visitor.visit_type(ty),
                Pattern::Type => {}
                Pattern::Con { scrutinee_types, fields, .. } => {
                    walk_types(visitor, scrutinee_types);
                    for field in fields {
                        visitor.visit_pattern(field);
                    }
                }
                Pattern::Literal { scrutinee_types, .. } => walk_types(visitor, scrutinee_types),
                Pattern::As(_, ty, inner) => {
                    visitor.visit_type(ty);
                    visitor.visit_pattern(inner);
                }
            }
        }

        fn walk_types<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, types: &$($lt)? $($mut)? [Type]) {
            for ty in types {
                visitor.visit_type(ty);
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
