//! The walk over a file as written.
//!
//! Each method defaults to the `walk_` function of the same node, which visits the node's children
//! in source order. An override calls that function to go on below the node.

macro_rules! visitor {
    ($Visit:ident$(<$lt:lifetime>)? $(, $mut:ident)?) => {
        use crate::surface::*;

        pub trait $Visit$(<$lt>)?: Sized {
            fn visit_module(&mut self, module: &$($lt)? $($mut)? Module) {
                walk_module(self, module);
            }

            fn visit_decl(&mut self, decl: &$($lt)? $($mut)? Decl) {
                walk_decl(self, decl);
            }

            fn visit_rhs(&mut self, rhs: &$($lt)? $($mut)? Rhs) {
                walk_rhs(self, rhs);
            }

            fn visit_qualifier(&mut self, qualifier: &$($lt)? $($mut)? Qualifier) {
                walk_qualifier(self, qualifier);
            }

            fn visit_alternative(&mut self, alternative: &$($lt)? $($mut)? Alternative) {
                walk_alternative(self, alternative);
            }

            fn visit_expr(&mut self, expr: &$($lt)? $($mut)? Expr) {
                walk_expr(self, expr);
            }

            fn visit_pattern(&mut self, pattern: &$($lt)? $($mut)? Pattern) {
                walk_pattern(self, pattern);
            }

            fn visit_type(&mut self, ty: &$($lt)? $($mut)? Type) {
                walk_type(self, ty);
            }

            /// An operator in a chain or a section: a use of a name that is not an [`Expr`].
            fn visit_operator(&mut self, _operator: &$($lt)? $($mut)? Operator) {}
        }

        pub fn walk_module<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, module: &$($lt)? $($mut)? Module) {
            walk_decls(visitor, &$($mut)? module.declarations);
        }

        pub fn walk_decl<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, decl: &$($lt)? $($mut)? Decl) {
            match &$($mut)? decl.node {
                DeclKind::Data(data) => {
                    for constructor in &$($mut)? data.constructors {
                        walk_types(visitor, &$($mut)? constructor.fields);
                    }
                }
                DeclKind::Synonym(synonym) => visitor.visit_type(&$($mut)? synonym.body),
                DeclKind::Signature(_, ty) => visitor.visit_type(ty),
                DeclKind::Equation { patterns, rhs, .. } => {
                    walk_patterns(visitor, patterns);
                    visitor.visit_rhs(rhs);
                }
                DeclKind::PatternBinding(pattern, rhs) => {
                    visitor.visit_pattern(pattern);
                    visitor.visit_rhs(rhs);
                }
                DeclKind::Fixity(..) | DeclKind::Broken(_) => {}
            }
        }

        pub fn walk_rhs<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, rhs: &$($lt)? $($mut)? Rhs) {
            match &$($mut)? rhs.body {
                Body::Plain(expr) => visitor.visit_expr(expr),
                Body::Guarded(arms) => {
                    for arm in arms {
                        for qualifier in &$($mut)? arm.qualifiers {
                            visitor.visit_qualifier(qualifier);
                        }
                        visitor.visit_expr(&$($mut)? arm.body);
                    }
                }
            }
            walk_decls(visitor, &$($mut)? rhs.wheres);
        }

        pub fn walk_qualifier<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, qualifier: &$($lt)? $($mut)? Qualifier) {
            match qualifier {
                Qualifier::Condition(expr) => visitor.visit_expr(expr),
                Qualifier::Match(pattern, expr) => {
                    visitor.visit_pattern(pattern);
                    visitor.visit_expr(expr);
                }
                Qualifier::Let(decls) => walk_decls(visitor, decls),
            }
        }

        pub fn walk_alternative<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, alternative: &$($lt)? $($mut)? Alternative) {
            visitor.visit_pattern(&$($mut)? alternative.pattern);
            visitor.visit_rhs(&$($mut)? alternative.rhs);
        }

        pub fn walk_expr<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, expr: &$($lt)? $($mut)? Expr) {
            match &$($mut)? expr.node {
                ExprKind::Var(_) | ExprKind::Con(_) | ExprKind::Literal(_) => {}
                ExprKind::App(function, arguments) => {
                    visitor.visit_expr(function);
                    for argument in arguments {
                        match argument {
                            Argument::Term(term) => visitor.visit_expr(term),
                            Argument::Type(ty) => visitor.visit_type(ty),
                        }
                    }
                }
                ExprKind::Head(inner) => visitor.visit_expr(inner),
                ExprKind::Annotated(inner, ty) => {
                    visitor.visit_expr(inner);
                    visitor.visit_type(ty);
                }
                ExprKind::Lambda(patterns, body) => {
                    walk_patterns(visitor, patterns);
                    visitor.visit_expr(body);
                }
                ExprKind::LambdaCase(alternatives) => walk_alternatives(visitor, alternatives),
                ExprKind::Let(decls, body) => {
                    walk_decls(visitor, decls);
                    visitor.visit_expr(body);
                }
                ExprKind::If(parts) => walk_exprs(visitor, &$($mut)? parts[..]),
                ExprKind::Case(scrutinee, alternatives) => {
                    visitor.visit_expr(scrutinee);
                    walk_alternatives(visitor, alternatives);
                }
                ExprKind::Tuple(items) | ExprKind::List(items) => walk_exprs(visitor, items),
                ExprKind::Range(from, to) => {
                    visitor.visit_expr(from);
                    if let Some(to) = to {
                        visitor.visit_expr(to);
                    }
                }
                ExprKind::Infix(chain) => walk_chain(visitor, chain),
                ExprKind::LeftSection(chain, operator) => {
                    walk_chain(visitor, chain);
                    visitor.visit_operator(operator);
                }
                ExprKind::RightSection(operator, chain) => {
                    visitor.visit_operator(operator);
                    walk_chain(visitor, chain);
                }
            }
        }

        pub fn walk_pattern<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, pattern: &$($lt)? $($mut)? Pattern) {
            match &$($mut)? pattern.node {
                PatternKind::Var(_)
                | PatternKind::Wildcard
                | PatternKind::TypeBinder(_)
                | PatternKind::Literal(_) => {}
                PatternKind::Constructor { type_arguments, fields, .. } => {
                    walk_types(visitor, type_arguments);
                    walk_patterns(visitor, fields);
                }
                PatternKind::Tuple(items) | PatternKind::List(items) => walk_patterns(visitor, items),
                PatternKind::As(_, inner) => visitor.visit_pattern(inner),
                PatternKind::Annotated(inner, ty) => {
                    visitor.visit_pattern(inner);
                    visitor.visit_type(ty);
                }
                PatternKind::Infix(chain) => {
                    visitor.visit_pattern(&$($mut)? chain.first);
                    for (operator, operand) in &$($mut)? chain.rest {
                        visitor.visit_operator(operator);
                        visitor.visit_pattern(operand);
                    }
                }
            }
        }

        pub fn walk_type<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, ty: &$($lt)? $($mut)? Type) {
            match &$($mut)? ty.node {
                TypeKind::Var(_) | TypeKind::Wildcard => {}
                TypeKind::Con(_, items) | TypeKind::Tuple(items) => walk_types(visitor, items),
                TypeKind::Arrow(argument, result) => {
                    visitor.visit_type(argument);
                    visitor.visit_type(result);
                }
                TypeKind::Forall(_, inner) | TypeKind::List(inner) => visitor.visit_type(inner),
            }
        }

        fn walk_chain<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, chain: &$($lt)? $($mut)? Chain<Operand>) {
            visitor.visit_expr(&$($mut)? chain.first.expr);
            for (operator, operand) in &$($mut)? chain.rest {
                visitor.visit_operator(operator);
                visitor.visit_expr(&$($mut)? operand.expr);
            }
        }

        fn walk_decls<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, decls: &$($lt)? $($mut)? [Decl]) {
            for decl in decls {
                visitor.visit_decl(decl);
            }
        }

        fn walk_alternatives<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, alternatives: &$($lt)? $($mut)? [Alternative]) {
            for alternative in alternatives {
                visitor.visit_alternative(alternative);
            }
        }

        fn walk_exprs<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, exprs: &$($lt)? $($mut)? [Expr]) {
            for expr in exprs {
                visitor.visit_expr(expr);
            }
        }

        fn walk_patterns<$($lt)?>(visitor: &mut impl $Visit$(<$lt>)?, patterns: &$($lt)? $($mut)? [Pattern]) {
            for pattern in patterns {
                visitor.visit_pattern(pattern);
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
    visitor!(Visit<'t>);
}

/// By mutable reference.
pub mod visit_mut {
    visitor!(VisitMut, mut);
}
