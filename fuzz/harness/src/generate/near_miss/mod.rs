//! One edit to a well-typed program. The result may be rejected, or only mean something else.

mod terms;
mod types;

use mplc_syntax::surface::{DeclKind, Expr, ExprKind, Module, PatternKind, Type, TypeKind};
use mplc_syntax::{Limits, Name, resolve};

use super::kernel::is_kernel;
use super::state::Generator;
use crate::walk::{self, Node, unparenthesised};

const ATTEMPTS: usize = 24;

/// The parts of a program, for an edit to put where they do not belong.
#[derive(Default)]
struct Parts {
    nodes: usize,
    /// Which of the nodes are `forall`s.
    quantifiers: Vec<usize>,
    variables: Vec<Name>,
    type_variables: Vec<Name>,
    /// Those written whole in a signature or an annotation.
    types: Vec<Type>,
}

impl Parts {
    fn of(module: &mut Module) -> Parts {
        let mut parts = Parts::default();
        walk::for_each(module, |node| {
            parts.nodes += 1;
            match node {
                Node::Decl(decl) => match &decl.node {
                    DeclKind::Equation { name, .. } => parts.variables.push(name.node),
                    DeclKind::Signature(_, ty) => parts.types.push(unparenthesised(ty).clone()),
                    _ => {}
                },
                Node::Expr(Expr { node: ExprKind::Annotated(_, ty), .. }) => {
                    parts.types.push(unparenthesised(ty).clone())
                }
                Node::Pattern(pattern) => match &pattern.node {
                    PatternKind::Var(name) => parts.variables.push(*name),
                    PatternKind::TypeBinder(name) => parts.type_variables.extend(name),
                    PatternKind::Annotated(_, ty) => parts.types.push((**ty).clone()),
                    _ => {}
                },
                Node::Type(Type { node: TypeKind::Var(name), .. }) => {
                    parts.type_variables.push(*name)
                }
                Node::Type(Type { node: TypeKind::Forall(..), .. }) => {
                    parts.quantifiers.push(parts.nodes - 1);
                }
                _ => {}
            }
        });
        parts
    }
}

impl Generator {
    /// The edits know nothing of scope, so one that breaks it is thrown away and another tried.
    pub fn near_miss(&mut self, module: &mut Module) -> Option<Module> {
        let parts = Parts::of(module);
        let mut edited = module.clone();
        for _ in 0..ATTEMPTS {
            if self.edit_somewhere(&mut edited, &parts).is_none() {
                continue;
            }
            walk::normalise(&mut edited);
            if edited != *module && self.is_in_dialect(&edited) {
                return Some(edited);
            }
            edited = module.clone();
        }
        None
    }

    fn edit_somewhere(&mut self, module: &mut Module, parts: &Parts) -> Option<()> {
        // A brace matters only where two polytypes meet, which few of the flips will hit.
        if self.beyond_ghc(22) {
            return walk::at(module, *self.choices.pick(&parts.quantifiers)?, |node| match node {
                Node::Type(ty) => self.flip_specificity(ty),
                _ => None,
            })?;
        }
        // The first node is the top level, whose edits deserve more than one node's share.
        let last = if self.choices.percent(17) { 0 } else { parts.nodes - 1 };
        let index = self.choices.within(0..=last);
        walk::at(module, index, |node| self.edit(node, parts))?
    }

    /// `None` if the edit drawn does not fit the node, which is then as it was.
    fn edit(&mut self, node: Node, parts: &Parts) -> Option<()> {
        match node {
            Node::Block(block) => self.edit_block(block),
            Node::Decl(decl) => self.edit_declaration(decl),
            Node::Expr(expr) => self.edit_expr(expr, parts),
            Node::Pattern(pattern) => self.edit_pattern(pattern, parts),
            Node::Type(ty) => self.edit_type(ty, parts),
            Node::Rhs(_) | Node::Operator(_) => None,
        }
    }

    fn is_in_dialect(&self, module: &Module) -> bool {
        let (program, errors) = resolve::resolve(module.clone(), &Limits::default());
        errors.is_empty() && (!self.dialect.is_kernel() || is_kernel(&program))
    }
}

#[cfg(test)]
mod tests {
    use mplc_spec::Flavour;
    use mplc_syntax::parse::parse_module;
    use mplc_syntax::print::print_module;

    use super::*;
    use crate::generate::Choices;

    /// Dropping the annotation leaves an application as the head of another.
    #[test]
    fn a_near_miss_keeps_spines_whole() {
        let parse = |text: &str| parse_module(text, &Limits::default()).0;
        let mut module = parse("f = (const 'a' :: Char -> Char) 'b'");
        let mut is_reached = false;
        for index in 0..300 {
            let choices = Choices::from_seed(0, index);
            let mut generator =
                Generator::new(choices, crate::generate::Dialect::Haskell, Flavour::default());
            let Some(edited) = generator.near_miss(&mut module) else { continue };
            let text = print_module(&edited, 100);
            assert!(parse(&text) == edited, "this reads back otherwise:\n{text}");
            is_reached |= edited == parse("f = const 'a' 'b'");
        }
        assert!(is_reached, "no edit dropped the annotation");
    }
}
