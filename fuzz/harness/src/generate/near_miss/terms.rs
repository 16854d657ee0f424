//! Edits to declarations, expressions and patterns.

use mplc_syntax::Name;
use mplc_syntax::primitive::Literal;
use mplc_syntax::surface::{
    Body, Decl, DeclKind, Expr, ExprKind, Pattern, PatternKind, Rhs, TypeKind,
};

use super::Parts;
use crate::build::{self, node};
use crate::generate::Dialect;
use crate::generate::state::Generator;
use crate::walk::{Node, owner, take};

/// Names that no generator binds, so a binder made of one captures nothing.
const NEW_VARIABLE: &str = "o";
const NEW_TYPE_VARIABLE: &str = "z";

#[derive(Clone, Copy)]
enum Edit {
    /// The edit that suits the form of the expression.
    Own,
    SelfApply,
    AddArgument,
    AddTypeArgument,
    ThroughIdentity,
    Bracket,
    EtaExpand,
    AbstractType,
    Annotate,
    /// `(\o -> e[o]) undefined`, from `e[x]`.
    GuessOutside,
}

impl Generator {
    pub(super) fn edit_block(&mut self, block: &mut Vec<Decl>) -> Option<()> {
        if self.choices.percent(35) {
            let is_signature = |&at: &usize| matches!(block[at].node, DeclKind::Signature(..));
            let signatures: Vec<usize> = (0..block.len()).filter(is_signature).collect();
            block.remove(*self.choices.pick(&signatures)?);
            return Some(());
        }
        if self.beyond_ghc(15) {
            return self.add_equation(block);
        }
        // `f = (\o -> let f x = e[o] in f) undefined`, from `f x = e[x]`.
        let name = owner(self.choices.pick(block)?)?;
        let (mut own, mut rest): (Vec<Decl>, Vec<Decl>) =
            block.iter().cloned().partition(|decl| owner(decl) == Some(name));
        self.replace_a_parameter(Node::Block(&mut own))?;
        let binder = build::var_pattern(Name::new(NEW_VARIABLE));
        let function = build::lambda(binder, build::let_in(own, build::var(name)));
        rest.push(build::equation(
            name,
            vec![],
            build::plain(build::call(function, [build::undefined()])),
        ));
        *block = rest;
        Some(())
    }

    /// A second equation with one pattern more or fewer, which a signature may well have room for.
    fn add_equation(&mut self, block: &mut Vec<Decl>) -> Option<()> {
        let at = self.choices.within(0..=block.len().checked_sub(1)?);
        let DeclKind::Equation { name, patterns, .. } = &block[at].node else { return None };
        let mut patterns = patterns.clone();
        if self.choices.percent(50) || patterns.pop().is_none() {
            patterns.push(new_type_binder());
        }
        block
            .insert(at + 1, build::equation(name.node, patterns, build::plain(build::undefined())));
        Some(())
    }

    /// Turns one use of a variable bound under `root` into the new variable, which the caller binds
    /// outside. Its guessed type then meets skolems and guesses younger than itself.
    fn replace_a_parameter(&mut self, mut root: Node) -> Option<()> {
        let (mut bound, mut passed) = (Vec::new(), 0);
        let mut is_use = |node: &Node| {
            if let Node::Pattern(Pattern { node: PatternKind::Var(name), .. }) = node {
                bound.push(*name);
            }
            matches!(node, Node::Expr(Expr { node: ExprKind::Var(name), .. }) if bound.contains(name))
        };
        let mut places = Vec::new();
        root.reborrow().for_each(|node| {
            places.extend(is_use(&node).then_some(passed));
            passed += 1;
        });
        root.at(*self.choices.pick(&places)?, |node| {
            if let Node::Expr(expr) = node {
                *expr = build::named(NEW_VARIABLE);
            }
        })
    }

    pub(super) fn edit_declaration(&mut self, decl: &mut Decl) -> Option<()> {
        match &mut decl.node {
            DeclKind::Equation { patterns, .. } => self.edit_binders(patterns),
            DeclKind::Signature(_, ty) => self.flip_specificity(ty),
            _ => None,
        }
    }

    fn edit_binders(&mut self, patterns: &mut Vec<Pattern>) -> Option<()> {
        let at = self.choices.within(0..=patterns.len());
        match self.choices.within(0..=3) {
            0 if self.dialect != Dialect::Ghc => patterns.insert(at, new_type_binder()),
            1 => patterns.insert(at, node(PatternKind::Wildcard)),
            2 if at + 1 < patterns.len() => patterns.swap(at, at + 1),
            // GHC refuses several equations without patterns.
            3 if at < patterns.len() && (patterns.len() > 1 || !self.dialect.is_ghc()) => {
                patterns.remove(at);
            }
            _ => return None,
        }
        Some(())
    }

    pub(super) fn edit_expr(&mut self, expr: &mut Expr, parts: &Parts) -> Option<()> {
        let edit = self.choices.weighted(&[
            (30, Edit::Own),
            (2, Edit::SelfApply),
            (2, Edit::AddArgument),
            (2 * usize::from(self.takes_types(expr)), Edit::AddTypeArgument),
            (2, Edit::ThroughIdentity),
            (self.unless_ghc(2), Edit::Bracket),
            (2, Edit::EtaExpand),
            (self.unless_ghc(1), Edit::AbstractType),
            (3, Edit::Annotate),
            (8, Edit::GuessOutside),
        ]);
        let fresh = Name::new(NEW_VARIABLE);
        *expr = match edit {
            Edit::Own => return self.edit_form(expr, parts),
            Edit::SelfApply if matches!(expr.node, ExprKind::Var(_)) => {
                build::call(expr.clone(), [take(expr)])
            }
            Edit::SelfApply | Edit::AddArgument => {
                let argument = build::var(*self.choices.pick(&parts.variables)?);
                build::call(take(expr), [argument])
            }
            Edit::AddTypeArgument => {
                let ty = self.choices.one_of([build::unit_type, || node(TypeKind::Wildcard)])();
                build::apply(take(expr), [build::type_argument(ty)])
            }
            Edit::ThroughIdentity => build::call(build::named("id"), [take(expr)]),
            Edit::Bracket => build::head(take(expr)),
            Edit::EtaExpand => build::lambda(
                build::var_pattern(fresh),
                build::call(take(expr), [build::var(fresh)]),
            ),
            Edit::AbstractType => build::lambda(new_type_binder(), take(expr)),
            Edit::Annotate => {
                let ty = self.choices.pick(&parts.types)?.clone();
                build::annotated(take(expr), ty)
            }
            Edit::GuessOutside => {
                self.replace_a_parameter(Node::Expr(expr))?;
                build::call(
                    build::lambda(build::var_pattern(fresh), take(expr)),
                    [build::undefined()],
                )
            }
        };
        Some(())
    }

    fn edit_form(&mut self, expr: &mut Expr, parts: &Parts) -> Option<()> {
        match &mut expr.node {
            ExprKind::Var(name) => *name = *self.choices.pick(&parts.variables)?,
            ExprKind::App(_, arguments) => {
                let mut spine = std::mem::take(arguments).into_vec();
                let at = self.choices.within(0..=spine.len() - 1);
                if at > 0 && self.choices.percent(40) {
                    spine.swap(at - 1, at);
                } else {
                    spine.remove(at);
                }
                *arguments = spine.into();
            }
            ExprKind::Head(inner) | ExprKind::Annotated(inner, _) => match inner.node {
                ExprKind::Literal(_) => return None,
                _ => *expr = take(inner),
            },
            ExprKind::Lambda(binders, _) => {
                let mut patterns = binders.to_vec();
                self.edit_binders(&mut patterns)?;
                *binders = patterns.into();
            }
            // A λ does not generalise as the `let` did.
            ExprKind::Let(block, body) => {
                let DeclKind::Equation { name, patterns, rhs } = &block.last()?.node else {
                    return None;
                };
                let Rhs { body: Body::Plain(bound), .. } = rhs else { return None };
                let argument =
                    node(ExprKind::Lambda(patterns.clone().into(), Box::new(bound.clone())));
                *expr = build::call(
                    build::lambda(build::var_pattern(name.node), take(body)),
                    [argument],
                );
            }
            ExprKind::Case(_, alternatives) | ExprKind::LambdaCase(alternatives) => {
                let mut kept = std::mem::take(alternatives).into_vec();
                kept.reverse();
                kept.truncate(self.choices.within(1..=kept.len()));
                *alternatives = kept.into();
            }
            ExprKind::If(parts) => parts.swap(0, self.choices.within(1..=2)),
            ExprKind::Tuple(items) if !items.is_empty() => items.reverse(),
            _ => *expr = build::var(*self.choices.pick(&parts.variables)?),
        }
        Some(())
    }

    pub(super) fn edit_pattern(&mut self, pattern: &mut Pattern, parts: &Parts) -> Option<()> {
        let is_sugar = !self.dialect.is_kernel();
        match &mut pattern.node {
            PatternKind::Annotated(inner, _) => *pattern = (**inner).clone(),
            PatternKind::Constructor { type_arguments, .. } if !type_arguments.is_empty() => {
                *type_arguments = type_arguments[1..].into();
            }
            PatternKind::Constructor { type_arguments, .. }
                if self.has_pattern_type_arguments() =>
            {
                *type_arguments = Box::new([self.choices.pick(&parts.types)?.clone()]);
            }
            PatternKind::Var(_) | PatternKind::Wildcard if self.choices.percent(60) => {
                let ty = self.choices.pick(&parts.types)?.clone();
                *pattern = build::annotated_pattern(pattern.clone(), ty);
            }
            PatternKind::Var(name) if is_sugar => {
                let inner = match self.choices.within(0..=1) {
                    0 => PatternKind::Literal(Literal::Char('a')),
                    _ => {
                        PatternKind::Tuple(Box::new([(); 2].map(|()| node(PatternKind::Wildcard))))
                    }
                };
                pattern.node = PatternKind::As(node(*name), Box::new(node(inner)));
            }
            PatternKind::Tuple(fields) | PatternKind::Constructor { fields, .. } => {
                fields.reverse()
            }
            PatternKind::Literal(_) | PatternKind::Wildcard => {
                pattern.node = PatternKind::Tuple(Box::new([]))
            }
            _ => return None,
        }
        Some(())
    }
}

fn new_type_binder() -> Pattern {
    node(PatternKind::TypeBinder(Some(Name::new(NEW_TYPE_VARIABLE))))
}
