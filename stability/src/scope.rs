//! Which names of a syntax tree are free and which are bound, for terms and for types.

use mplc_syntax::surface::visit_mut::{self, VisitMut};
use mplc_syntax::surface::{
    Alternative, Body, Decl, DeclKind, Expr, ExprKind, Operator, OperatorKind, Pattern,
    PatternKind, Qualifier, Rhs, Type, TypeKind,
};
use mplc_syntax::{Name, Span};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Space {
    Term,
    Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A binder inside the tree, or a use of one.
    Bound,
    Free,
    /// A free type variable of a pattern's annotation, which binds it unless it is in scope.
    Annotating,
    /// What a declaration at the root of the tree declares. Its uses count as free.
    Declared,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Occurrence {
    pub space: Space,
    pub role: Role,
    pub span: Span,
}

/// An expression, a guarded body or a list of declarations.
pub(super) trait Tree: Clone {
    fn visit(&mut self, visitor: &mut impl VisitMut);

    fn walk(&mut self, walker: &mut Walker<'_>);

    /// Shows `each` every variable, binders included, and lets it rename them.
    fn each_name(&mut self, mut each: impl FnMut(&mut Name, Occurrence)) {
        self.walk(&mut Walker {
            each: &mut each,
            binders: Vec::new(),
            depths: FxHashMap::default(),
            unbound_type: Role::Free,
            is_declaring: false,
        });
    }

    fn occurrences(&self) -> Vec<(Name, Occurrence)> {
        let mut found = Vec::new();
        self.clone().each_name(|name, occurrence| found.push((*name, occurrence)));
        found
    }

    fn free_names(&self) -> FxHashSet<(Space, Name)> {
        self.occurrences()
            .into_iter()
            .filter(|(_, occurrence)| matches!(occurrence.role, Role::Free | Role::Annotating))
            .map(|(name, occurrence)| (occurrence.space, name))
            .collect()
    }

    fn mentions(&self, variable: Name) -> bool {
        self.free_names().contains(&(Space::Term, variable))
    }

    /// Renames a free or declared variable to one that the tree does not bind.
    fn rename(&mut self, from: Name, to: Name) {
        self.each_name(|name, Occurrence { space, role, .. }| {
            if *name == from && space == Space::Term && role != Role::Bound {
                *name = to;
            }
        });
    }
}

impl Tree for Expr {
    fn visit(&mut self, visitor: &mut impl VisitMut) {
        visitor.visit_expr(self);
    }

    fn walk(&mut self, walker: &mut Walker<'_>) {
        walker.visit_expr(self);
    }
}

impl Tree for Body {
    fn visit(&mut self, visitor: &mut impl VisitMut) {
        match self {
            Body::Plain(expr) => visitor.visit_expr(expr),
            Body::Guarded(arms) => {
                for arm in arms {
                    arm.qualifiers.iter_mut().for_each(|each| visitor.visit_qualifier(each));
                    visitor.visit_expr(&mut arm.body);
                }
            }
        }
    }

    fn walk(&mut self, walker: &mut Walker<'_>) {
        match self {
            Body::Plain(expr) => walker.visit_expr(expr),
            Body::Guarded(arms) => {
                for arm in arms {
                    walker.scoped(|walker| {
                        arm.qualifiers.iter_mut().for_each(|each| walker.visit_qualifier(each));
                        walker.visit_expr(&mut arm.body);
                    });
                }
            }
        }
    }
}

impl Tree for Vec<Decl> {
    fn visit(&mut self, visitor: &mut impl VisitMut) {
        self.iter_mut().for_each(|decl| visitor.visit_decl(decl));
    }

    fn walk(&mut self, walker: &mut Walker<'_>) {
        walker.declarations(self);
    }
}

/// The variables that a declaration defines. A signature defines none.
pub(super) fn defined(decl: &Decl) -> Vec<Name> {
    match &decl.node {
        DeclKind::Equation { name, .. } => vec![name.node],
        DeclKind::PatternBinding(pattern, _) => pattern_variables(pattern),
        DeclKind::Broken(names) => names.iter().map(|name| name.node).collect(),
        _ => Vec::new(),
    }
}

pub(super) fn pattern_variables(pattern: &Pattern) -> Vec<Name> {
    struct Variables(Vec<Name>);
    impl VisitMut for Variables {
        fn visit_pattern(&mut self, pattern: &mut Pattern) {
            match &pattern.node {
                PatternKind::Var(name) => self.0.push(*name),
                PatternKind::As(name, _) => self.0.push(name.node),
                _ => {}
            }
            visit_mut::walk_pattern(self, pattern);
        }
    }
    let mut variables = Variables(Vec::new());
    variables.visit_pattern(&mut pattern.clone());
    variables.0
}

/// The binders of a written outer `forall`, which scope over what the type describes.
fn scoped_variables(ty: &Type) -> Vec<Name> {
    match &ty.node {
        TypeKind::Forall(binders, _) => binders.iter().map(|(_, name)| name.node).collect(),
        _ => Vec::new(),
    }
}

pub(super) struct Walker<'a> {
    each: &'a mut dyn FnMut(&mut Name, Occurrence),
    binders: Vec<(Space, Name)>,
    /// How often each name stands in `binders`.
    depths: FxHashMap<(Space, Name), u32>,
    unbound_type: Role,
    /// Inside the pattern of a pattern binding, whose variables the enclosing block has bound.
    is_declaring: bool,
}

impl Walker<'_> {
    fn scoped(&mut self, inside: impl FnOnce(&mut Self)) {
        let outer = self.binders.len();
        inside(self);
        for binder in self.binders.drain(outer..) {
            *self.depths.entry(binder).or_default() -= 1;
        }
    }

    fn bind(&mut self, space: Space, names: impl IntoIterator<Item = Name>) {
        for name in names {
            self.binders.push((space, name));
            *self.depths.entry((space, name)).or_default() += 1;
        }
    }

    fn meet(&mut self, name: &mut Name, space: Space, span: Span, if_unbound: Role) {
        let is_bound = self.depths.get(&(space, *name)).is_some_and(|depth| *depth > 0);
        let role = if is_bound { Role::Bound } else { if_unbound };
        (self.each)(name, Occurrence { space, role, span });
    }

    fn binder(&mut self, name: &mut Name, space: Space, span: Span) {
        if !self.is_declaring {
            self.bind(space, [*name]);
        }
        self.meet(name, space, span, Role::Declared);
    }

    /// Binds what the declarations define, up to the end of the enclosing scope.
    fn block(&mut self, decls: &mut [Decl]) {
        self.bind(Space::Term, decls.iter().flat_map(defined));
        self.declarations(decls);
    }

    fn declarations(&mut self, decls: &mut [Decl]) {
        let mut scoped = FxHashMap::default();
        for decl in decls.iter() {
            if let DeclKind::Signature(names, ty) = &decl.node {
                scoped.extend(names.iter().map(|name| (name.node, scoped_variables(ty))));
            }
        }
        for decl in decls {
            self.scoped(|walker| match &mut decl.node {
                DeclKind::Equation { name, .. } => {
                    walker.bind(Space::Type, scoped.get(&name.node).into_iter().flatten().copied());
                    walker.meet(&mut name.node, Space::Term, name.span, Role::Declared);
                    visit_mut::walk_decl(walker, decl);
                }
                DeclKind::Signature(names, _) | DeclKind::Fixity(_, names) => {
                    for name in names {
                        walker.meet(&mut name.node, Space::Term, name.span, Role::Declared);
                    }
                    visit_mut::walk_decl(walker, decl);
                }
                DeclKind::PatternBinding(pattern, rhs) => {
                    walker.is_declaring = true;
                    walker.visit_pattern(pattern);
                    walker.is_declaring = false;
                    walker.visit_rhs(rhs);
                }
                DeclKind::Data(_) | DeclKind::Synonym(_) | DeclKind::Broken(_) => {}
            });
        }
    }
}

impl VisitMut for Walker<'_> {
    fn visit_rhs(&mut self, rhs: &mut Rhs) {
        self.scoped(|walker| {
            walker.bind(Space::Term, rhs.wheres.iter().flat_map(defined));
            rhs.body.walk(walker);
            walker.declarations(&mut rhs.wheres);
        });
    }

    fn visit_qualifier(&mut self, qualifier: &mut Qualifier) {
        match qualifier {
            Qualifier::Condition(expr) => self.visit_expr(expr),
            Qualifier::Match(pattern, expr) => {
                self.visit_expr(expr);
                self.visit_pattern(pattern);
            }
            Qualifier::Let(decls) => self.block(decls),
        }
    }

    fn visit_alternative(&mut self, alternative: &mut Alternative) {
        self.scoped(|walker| visit_mut::walk_alternative(walker, alternative));
    }

    fn visit_expr(&mut self, expr: &mut Expr) {
        self.scoped(|walker| match &mut expr.node {
            ExprKind::Var(name) => walker.meet(name, Space::Term, expr.span, Role::Free),
            ExprKind::Let(decls, body) => {
                walker.block(decls);
                walker.visit_expr(body);
            }
            ExprKind::Annotated(_, ty) => {
                walker.bind(Space::Type, scoped_variables(ty));
                visit_mut::walk_expr(walker, expr);
            }
            _ => visit_mut::walk_expr(walker, expr),
        });
    }

    fn visit_pattern(&mut self, pattern: &mut Pattern) {
        match &mut pattern.node {
            PatternKind::Var(name) => self.binder(name, Space::Term, pattern.span),
            PatternKind::TypeBinder(Some(name)) => self.binder(name, Space::Type, pattern.span),
            PatternKind::As(name, inner) => {
                self.binder(&mut name.node, Space::Term, name.span);
                self.visit_pattern(inner);
            }
            PatternKind::Annotated(inner, ty) => {
                self.unbound_type = Role::Annotating;
                self.visit_type(ty);
                self.unbound_type = Role::Free;
                self.visit_pattern(inner);
            }
            _ => visit_mut::walk_pattern(self, pattern),
        }
    }

    fn visit_type(&mut self, ty: &mut Type) {
        match &mut ty.node {
            TypeKind::Var(name) => self.meet(name, Space::Type, ty.span, self.unbound_type),
            TypeKind::Forall(binders, body) => self.scoped(|walker| {
                for (_, name) in binders {
                    walker.bind(Space::Type, [name.node]);
                    walker.meet(&mut name.node, Space::Type, name.span, Role::Bound);
                }
                walker.visit_type(body);
            }),
            _ => visit_mut::walk_type(self, ty),
        }
    }

    fn visit_operator(&mut self, operator: &mut Operator) {
        if let OperatorKind::Var(name) = &mut operator.node {
            self.meet(name, Space::Term, operator.span, Role::Free);
        }
    }
}

/// A source of short names that are not yet taken.
#[derive(Clone, Debug, Default)]
pub(super) struct Supply {
    taken: FxHashSet<(Space, Name)>,
}

impl Supply {
    /// Takes every name in the tree.
    pub fn avoiding(mut self, tree: &impl Tree) -> Supply {
        let names = tree.occurrences().into_iter();
        self.taken.extend(names.map(|(name, occurrence)| (occurrence.space, name)));
        self
    }

    pub fn fresh(&mut self, space: Space) -> Name {
        let mut index = 0;
        while !self.taken.insert((space, nth_name(space, index))) {
            index += 1;
        }
        nth_name(space, index)
    }
}

/// `x`, `y`, `z` and so on for terms; `a`, `b`, `c` and so on for types.
pub(super) fn nth_name(space: Space, index: usize) -> Name {
    let stems = match space {
        Space::Term => ["x", "y", "z", "u", "v", "w"],
        Space::Type => ["a", "b", "c", "d", "e", "t"],
    };
    match (stems[index % stems.len()], index / stems.len()) {
        (stem, 0) => Name::new(stem),
        (stem, round) => Name::new(&format!("{stem}{round}")),
    }
}
