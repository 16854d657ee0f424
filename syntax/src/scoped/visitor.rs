//! The walk over a scoped program.
//!
//! Each method defaults to the `walk_` function of the same node, which visits the node's children
//! in source order. An override calls that function to go on below the node.

macro_rules! visitor {
    ($Visit:ident$(<$lt:lifetime>)? $(, $mut:ident)?) => {
        use crate::scoped::*;

        pub trait $Visit$(<$lt>)?: Sized {
            fn visit_decl(&mut self, decl: &$($lt)? $($mut)? Decl) {
                walk_decl(self, decl);
            }

            fn visit_binding(&mut self, binding: &$($lt)? $($mut)? Binding) {
                walk_binding(self, binding);
            }

            fn visit_equation(&mut self, equation: &$($lt)? $($mut)? Equation) {
                walk_equation(self, equation);
            }

            fn visit_expr(&mut self, expr: &$($lt)? $($mut)? Expr) {
                walk_expr(self, expr);
            }

            fn visit_head(&mut self, head: &$($lt)? $($mut)? Head) {
                walk_head(self, head);
            }

            fn visit_pattern(&mut self, pattern: &$($lt)? $($mut)? Pattern) {
                walk_pattern(self, pattern);
            }

            /// Not entered, since a type may be far larger as a tree than in memory.
            fn visit_type(&mut self, _ty: &$($lt)? $($mut)? Type) {}
        }

        pub fn walk_decl<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, decl: &$($lt)? $($mut)? Decl) {
            match decl {
                Decl::Binding(binding) => visitor.visit_binding(binding),
                Decl::Recursive(groups) => {
                    for group in groups {
                        match group {
                            Group::Single(binding) => visitor.visit_binding(binding),
                            Group::Mutual(bindings) => {
                                for binding in bindings {
                                    visitor.visit_binding(binding);
                                }
                            }
                        }
                    }
                }
                Decl::Projection(projection) => {
                    visitor.visit_pattern(&$($mut)? projection.pattern);
                    visitor.visit_expr(&$($mut)? projection.source);
                }
                Decl::Broken(_, Some(ty)) => visitor.visit_type(ty),
                Decl::Broken(_, None) => {}
            }
        }

        pub fn walk_binding<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, binding: &$($lt)? $($mut)? Binding) {
            if let Some(signature) = &$($mut)? binding.signature {
                visitor.visit_type(&$($mut)? signature.ty);
            }
            walk_equations(visitor, &$($mut)? binding.equations);
        }

        pub fn walk_equation<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, equation: &$($lt)? $($mut)? Equation) {
            for pattern in &$($mut)? equation.patterns {
                visitor.visit_pattern(pattern);
            }
            visitor.visit_expr(&$($mut)? equation.body);
        }

        pub fn walk_expr<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, expr: &$($lt)? $($mut)? Expr) {
            match &$($mut)? expr.node {
                ExprKind::App(head, arguments) => {
                    visitor.visit_head(head);
                    for argument in arguments {
                        match argument {
                            Arg::Term(term) => visitor.visit_expr(term),
                            Arg::Type(written) => visitor.visit_type(&$($mut)? written.ty),
                        }
                    }
                }
                ExprKind::Abs(_, body) | ExprKind::TyAbs(_, body) => visitor.visit_expr(body),
                ExprKind::Let(decl, body) => {
                    visitor.visit_decl(decl);
                    visitor.visit_expr(body);
                }
                ExprKind::AnnotatedAbs(binder, body) => {
                    visitor.visit_type(&$($mut)? binder.annotation.ty);
                    visitor.visit_expr(body);
                }
                ExprKind::Match(alternatives) => walk_equations(visitor, alternatives),
                ExprKind::Case(scrutinee, alternatives) => {
                    visitor.visit_expr(scrutinee);
                    walk_equations(visitor, alternatives);
                }
                ExprKind::Guard(guard) => {
                    visitor.visit_pattern(&$($mut)? guard.pattern);
                    visitor.visit_expr(&$($mut)? guard.scrutinee);
                    visitor.visit_expr(&$($mut)? guard.body);
                }
                ExprKind::Section(head, operand) => {
                    visitor.visit_head(head);
                    visitor.visit_expr(operand);
                }
            }
        }

        pub fn walk_head<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, head: &$($lt)? $($mut)? Head) {
            match head {
                Head::Var(_) | Head::Con(_) | Head::Primitive(_) | Head::Literal(_) => {}
                Head::Annotated(annotated) => {
                    visitor.visit_expr(&$($mut)? annotated.expr);
                    visitor.visit_type(&$($mut)? annotated.signature.ty);
                }
                Head::Expr(expr) => visitor.visit_expr(expr),
            }
        }

        pub fn walk_pattern<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, pattern: &$($lt)? $($mut)? Pattern) {
            match &$($mut)? pattern.node {
                PatternKind::Var(_) | PatternKind::TyVar(_) | PatternKind::Literal(_) => {}
                PatternKind::Con { type_arguments, fields, .. } => {
                    for written in type_arguments {
                        visitor.visit_type(&$($mut)? written.ty);
                    }
                    for field in fields {
                        visitor.visit_pattern(field);
                    }
                }
                PatternKind::As(_, inner) => visitor.visit_pattern(inner),
                PatternKind::Annotated(inner, written) => {
                    visitor.visit_pattern(inner);
                    visitor.visit_type(&$($mut)? written.ty);
                }
            }
        }

        fn walk_equations<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, equations: &$($lt)? $($mut)? [Equation]) {
            for equation in equations {
                visitor.visit_equation(equation);
            }
        }
    };
}

/// By reference.
pub mod visit {
    visitor!(Visit<'t>);
}

/// By mutable reference.
pub mod visit_mut {
    visitor!(VisitMut, mut);
}
