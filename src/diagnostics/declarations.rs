//! A file's top-level declarations as written, found by place or by name.

use mplc_syntax::surface::visit::{self, Visit};
use mplc_syntax::surface::{
    Decl, DeclKind, Expr, ExprKind, Module, Operator, OperatorKind, Pattern, PatternKind, Type,
    TypeKind,
};
use mplc_syntax::{Name, Span, parse};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::unit::Unit;

/// Positions in the list of declarations.
pub type Positions = SmallVec<[u32; 4]>;

#[derive(Default)]
pub struct Declarations {
    pub module: Module,
    /// Where each of the parser's errors starts, in order.
    pub syntax_errors: Vec<u32>,
    /// Types and constructors share the table, and `M.x` is in it beside `x`.
    by_name: FxHashMap<Name, Positions>,
}

impl Declarations {
    /// The file is parsed again, since keeping its tree would cost every accepted file.
    pub fn of(unit: &Unit) -> Declarations {
        let (module, errors) = parse::parse_module(&unit.source.text, &unit.limits);
        let mut syntax_errors: Vec<u32> = errors.iter().map(|error| error.span.start).collect();
        syntax_errors.sort_unstable();

        let mut by_name: FxHashMap<Name, Positions> = FxHashMap::default();
        by_name.reserve(module.declarations.len());
        let own_name = module.header.as_ref().map_or("Main", |header| header.name.node.as_str());
        let qualifies_names = unit.source.text.contains(&format!("{own_name}."));
        for (position, decl) in (0..).zip(&module.declarations) {
            for name in declared_names(decl) {
                by_name.entry(name).or_default().push(position);
                if qualifies_names {
                    let qualified = Name::new(&format!("{own_name}.{name}"));
                    by_name.entry(qualified).or_default().push(position);
                }
            }
        }
        Declarations { module, syntax_errors, by_name }
    }

    pub fn get(&self, position: u32) -> &Decl {
        &self.module.declarations[position as usize]
    }

    /// Those that have a place, in order. The parser may add a last one that has none.
    pub fn written(&self) -> &[Decl] {
        match self.module.declarations.as_slice() {
            [written @ .., last] if last.span == Span::NOWHERE => written,
            all => all,
        }
    }

    /// The position of the one that holds a place.
    pub fn around(&self, at: Span) -> Option<u32> {
        let after = self.written().partition_point(|decl| decl.span.start <= at.start);
        (after as u32).checked_sub(1).filter(|&position| self.get(position).span.contains(at))
    }

    /// Those that define a name, or give it a signature or a fixity.
    pub fn declaring(&self, name: Name) -> &[u32] {
        self.by_name.get(&name).map_or(&[], |positions| positions)
    }
}

pub fn declared_names(decl: &Decl) -> SmallVec<[Name; 2]> {
    match &decl.node {
        DeclKind::Equation { name, .. } => [name.node].into_iter().collect(),
        DeclKind::Synonym(synonym) => [synonym.name.node].into_iter().collect(),
        DeclKind::Data(data) => {
            let constructors = data.constructors.iter().map(|constructor| constructor.name.node);
            [data.name.node].into_iter().chain(constructors).collect()
        }
        DeclKind::Signature(names, _) | DeclKind::Fixity(_, names) | DeclKind::Broken(names) => {
            names.iter().map(|name| name.node).collect()
        }
        DeclKind::PatternBinding(pattern, _) => {
            let mut binders = Binders::default();
            binders.visit_pattern(pattern);
            binders.0
        }
    }
}

#[derive(Default)]
struct Binders(SmallVec<[Name; 2]>);

impl Visit<'_> for Binders {
    fn visit_pattern(&mut self, pattern: &Pattern) {
        match &pattern.node {
            PatternKind::Var(name) => self.0.push(*name),
            PatternKind::As(name, _) => self.0.push(name.node),
            _ => {}
        }
        visit::walk_pattern(self, pattern);
    }
}

/// Reports each use of a variable, a constructor or a type, whatever binds it.
pub fn for_each_mention(decl: &Decl, report: impl FnMut(Name)) {
    Mentions(report).visit_decl(decl);
}

struct Mentions<F>(F);

impl<F: FnMut(Name)> Visit<'_> for Mentions<F> {
    fn visit_expr(&mut self, expr: &Expr) {
        match expr.node {
            ExprKind::Var(name) | ExprKind::Con(name) => self.0(name),
            _ => visit::walk_expr(self, expr),
        }
    }

    fn visit_operator(&mut self, operator: &Operator) {
        let (OperatorKind::Var(name) | OperatorKind::Con(name)) = operator.node;
        self.0(name);
    }

    fn visit_pattern(&mut self, pattern: &Pattern) {
        if let PatternKind::Constructor { name, .. } = pattern.node {
            self.0(name.node);
        }
        visit::walk_pattern(self, pattern);
    }

    fn visit_type(&mut self, ty: &Type) {
        if let TypeKind::Con(name, _) = ty.node {
            self.0(name.node);
        }
        visit::walk_type(self, ty);
    }
}
