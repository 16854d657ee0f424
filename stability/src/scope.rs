//! Which names of a syntax tree are free and which are bound, for terms and for types.

use mplc_syntax::surface::visit::{self, Visit};
use mplc_syntax::surface::visit_mut::VisitMut;
use mplc_syntax::surface::*;
use mplc_syntax::{Name, Span};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Space {
    Term,
    Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A binder inside the tree, or a use of one.
    Bound,
    Free,
    /// A free type variable of a pattern's annotation, which binds it unless it is in scope.
    Annotating,
    /// What a declaration at the root of the tree declares. Its uses count as free.
    Declared,
}

/// A binder or a use of a variable.
#[derive(Clone, Copy, Debug)]
pub struct Occurrence<'t> {
    pub name: &'t Name,
    pub space: Space,
    pub role: Role,
    pub span: Span,
}

/// An expression, a right-hand side or a list of declarations.
pub trait Tree {
    /// In source order.
    fn occurrences(&self) -> Vec<Occurrence<'_>>;

    fn visit_mut(&mut self, visitor: &mut impl VisitMut);

    fn free_names(&self, space: Space) -> impl Iterator<Item = Name> {
        let is_free = move |it: &Occurrence| {
            it.space == space && matches!(it.role, Role::Free | Role::Annotating)
        };
        self.occurrences().into_iter().filter(is_free).map(|it| *it.name)
    }

    fn mentions(&self, variable: Name) -> bool {
        self.free_names(Space::Term).any(|name| name == variable)
    }
}

impl Tree for Expr {
    fn occurrences(&self) -> Vec<Occurrence<'_>> {
        Scopes::collect(|scopes| scopes.visit_expr(self))
    }

    fn visit_mut(&mut self, visitor: &mut impl VisitMut) {
        visitor.visit_expr(self);
    }
}

impl Tree for Rhs {
    fn occurrences(&self) -> Vec<Occurrence<'_>> {
        Scopes::collect(|scopes| scopes.visit_rhs(self))
    }

    fn visit_mut(&mut self, visitor: &mut impl VisitMut) {
        visitor.visit_rhs(self);
    }
}

impl Tree for [Decl] {
    fn occurrences(&self) -> Vec<Occurrence<'_>> {
        Scopes::collect(|scopes| scopes.declarations(self))
    }

    fn visit_mut(&mut self, visitor: &mut impl VisitMut) {
        self.iter_mut().for_each(|decl| visitor.visit_decl(decl));
    }
}

/// The variables that a declaration defines. A signature defines none.
pub fn defined(decl: &Decl) -> Vec<Name> {
    match &decl.node {
        DeclKind::Equation { name, .. } => vec![name.node],
        DeclKind::PatternBinding(pattern, _) => pattern.variables().collect(),
        DeclKind::Broken(names) => names.iter().map(|name| name.node).collect(),
        _ => Vec::new(),
    }
}

/// The binders of a written outer `forall`, which scope over what the type describes.
fn scoped_variables(ty: &Type) -> Vec<Name> {
    match &ty.node {
        TypeKind::Forall(binders, _) => binders.iter().map(|(_, name)| name.node).collect(),
        _ => Vec::new(),
    }
}

#[derive(Default)]
struct Scopes<'t> {
    found: Vec<Occurrence<'t>>,
    binders: Vec<(Space, Name)>,
    /// How often each name stands in `binders`.
    depths: FxHashMap<(Space, Name), u32>,
    in_annotation: bool,
    /// The variables of a pattern binding are bound by the block around it.
    in_pattern_binding: bool,
}

impl<'t> Scopes<'t> {
    fn collect(walk: impl FnOnce(&mut Self)) -> Vec<Occurrence<'t>> {
        let mut scopes = Scopes::default();
        walk(&mut scopes);
        scopes.found
    }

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

    fn record(&mut self, name: &'t Name, space: Space, span: Span, if_unbound: Role) {
        let is_bound = self.depths.get(&(space, *name)).is_some_and(|depth| *depth > 0);
        let role = if is_bound { Role::Bound } else { if_unbound };
        self.found.push(Occurrence { name, space, role, span });
    }

    fn binder(&mut self, name: &'t Name, space: Space, span: Span) {
        if !self.in_pattern_binding {
            self.bind(space, [*name]);
        }
        self.record(name, space, span, Role::Declared);
    }

    /// Binds what the declarations define, up to the end of the enclosing scope.
    fn block(&mut self, decls: &'t [Decl]) {
        self.bind(Space::Term, decls.iter().flat_map(defined));
        self.declarations(decls);
    }

    fn declarations(&mut self, decls: &'t [Decl]) {
        let mut scoped = FxHashMap::default();
        for decl in decls {
            if let DeclKind::Signature(names, ty) = &decl.node {
                scoped.extend(names.iter().map(|name| (name.node, scoped_variables(ty))));
            }
        }
        for decl in decls {
            self.scoped(|this| match &decl.node {
                DeclKind::Equation { name, .. } => {
                    this.bind(Space::Type, scoped.get(&name.node).into_iter().flatten().copied());
                    this.record(&name.node, Space::Term, name.span, Role::Declared);
                    visit::walk_decl(this, decl);
                }
                DeclKind::Signature(names, _) | DeclKind::Fixity(_, names) => {
                    for name in names {
                        this.record(&name.node, Space::Term, name.span, Role::Declared);
                    }
                    visit::walk_decl(this, decl);
                }
                DeclKind::PatternBinding(pattern, rhs) => {
                    this.in_pattern_binding = true;
                    this.visit_pattern(pattern);
                    this.in_pattern_binding = false;
                    this.visit_rhs(rhs);
                }
                DeclKind::Data(_) | DeclKind::Synonym(_) | DeclKind::Broken(_) => {}
            });
        }
    }
}

impl<'t> Visit<'t> for Scopes<'t> {
    fn visit_rhs(&mut self, rhs: &'t Rhs) {
        self.scoped(|this| {
            this.bind(Space::Term, rhs.wheres.iter().flat_map(defined));
            match &rhs.body {
                Body::Plain(expr) => this.visit_expr(expr),
                Body::Guarded(arms) => {
                    for arm in arms {
                        this.scoped(|this| {
                            arm.qualifiers.iter().for_each(|each| this.visit_qualifier(each));
                            this.visit_expr(&arm.body);
                        });
                    }
                }
            }
            this.declarations(&rhs.wheres);
        });
    }

    fn visit_qualifier(&mut self, qualifier: &'t Qualifier) {
        match qualifier {
            Qualifier::Condition(expr) => self.visit_expr(expr),
            Qualifier::Match(pattern, expr) => {
                self.visit_expr(expr);
                self.visit_pattern(pattern);
            }
            Qualifier::Let(decls) => self.block(decls),
        }
    }

    fn visit_alternative(&mut self, alternative: &'t Alternative) {
        self.scoped(|this| visit::walk_alternative(this, alternative));
    }

    fn visit_expr(&mut self, expr: &'t Expr) {
        self.scoped(|this| match &expr.node {
            ExprKind::Var(name) => this.record(name, Space::Term, expr.span, Role::Free),
            ExprKind::Let(decls, body) => {
                this.block(decls);
                this.visit_expr(body);
            }
            ExprKind::Annotated(_, ty) => {
                this.bind(Space::Type, scoped_variables(ty));
                visit::walk_expr(this, expr);
            }
            _ => visit::walk_expr(this, expr),
        });
    }

    fn visit_pattern(&mut self, pattern: &'t Pattern) {
        match &pattern.node {
            PatternKind::Var(name) => self.binder(name, Space::Term, pattern.span),
            PatternKind::TypeBinder(Some(name)) => self.binder(name, Space::Type, pattern.span),
            PatternKind::As(name, inner) => {
                self.binder(&name.node, Space::Term, name.span);
                self.visit_pattern(inner);
            }
            PatternKind::Annotated(inner, ty) => {
                self.in_annotation = true;
                self.visit_type(ty);
                self.in_annotation = false;
                self.visit_pattern(inner);
            }
            _ => visit::walk_pattern(self, pattern),
        }
    }

    fn visit_type(&mut self, ty: &'t Type) {
        let if_unbound = if self.in_annotation { Role::Annotating } else { Role::Free };
        match &ty.node {
            TypeKind::Var(name) => self.record(name, Space::Type, ty.span, if_unbound),
            TypeKind::Forall(binders, body) => self.scoped(|this| {
                for (_, name) in binders {
                    this.bind(Space::Type, [name.node]);
                    this.record(&name.node, Space::Type, name.span, Role::Bound);
                }
                this.visit_type(body);
            }),
            _ => visit::walk_type(self, ty),
        }
    }

    fn visit_operator(&mut self, operator: &'t Operator) {
        if let OperatorKind::Var(name) = &operator.node {
            self.record(name, Space::Term, operator.span, Role::Free);
        }
    }
}

/// A source of short names that are not yet taken.
pub struct Supply(FxHashSet<(Space, Name)>);

impl Supply {
    pub fn avoiding(taken: &[Occurrence]) -> Supply {
        Supply(taken.iter().map(|it| (it.space, *it.name)).collect())
    }

    pub fn fresh(&mut self, space: Space) -> Name {
        let mut names = (0..).map(|index| nth_name(space, index));
        names.find(|name| self.0.insert((space, *name))).expect("the names never run out")
    }
}

/// `x`, `y`, `z` and so on for terms; `a`, `b`, `c` and so on for types.
pub fn nth_name(space: Space, index: usize) -> Name {
    let stems = match space {
        Space::Term => ["x", "y", "z", "u", "v", "w"],
        Space::Type => ["a", "b", "c", "d", "e", "t"],
    };
    match (stems[index % stems.len()], index / stems.len()) {
        (stem, 0) => Name::new(stem),
        (stem, round) => Name::new(&format!("{stem}{round}")),
    }
}
