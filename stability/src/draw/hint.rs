//! The types that terms are drawn for.

use mplc_syntax::data::TyCon;
use mplc_syntax::surface;
use mplc_syntax::types::Specificity;
use mplc_syntax::{TyVar, Type, prelude};

use super::Generator;
use crate::types::{Parameter, Telescope, boolean, free_variables, numargs, substitute};
use crate::written::TypeWriter;

#[derive(Clone, Copy)]
enum Shape {
    Variable,
    Bool,
    Unit,
    Arrow,
    Forall,
    Maybe,
    Pair,
    List,
}

impl Generator {
    /// A type no deeper than `depth`, not counting quantifiers.
    pub fn hint(&mut self, depth: usize) -> Type {
        let own = self.choices.pick(&self.variables).map(|head| head.ty.clone());
        let known = self.choices.pick(self.library).map(|head| head.ty.clone());
        match (self.choices.weighted(&[(2, 0), (1, 1), (7, 2)]), own, known) {
            (0, Some(ty), _) => self.result_of(&ty),
            (1, _, Some(ty)) if self.has_types => ty,
            _ => self.type_over(&mut self.named.clone(), depth, self.has_types),
        }
    }

    pub fn function_hint(&mut self, depth: usize) -> Type {
        let ty = self.hint(depth);
        if numargs(&ty) > 0 { ty } else { Type::arrow(self.hint(1), ty) }
    }

    pub fn monotype(&mut self) -> Type {
        let depth = self.choices.weighted(&[(3, 0), (1, 1)]);
        self.type_over(&mut self.named.clone(), depth, false)
    }

    /// The type of a head of this type, once it has had some of its arguments.
    pub fn result_of(&mut self, ty: &Type) -> Type {
        let telescope = Telescope::of(ty, |_| self.type_variable());
        let given = self.choices.within(0..=telescope.parameters.len());
        let mut guesses = Vec::new();
        for parameter in &telescope.parameters[..given] {
            if let Parameter::Type(_, binder) = parameter {
                guesses.push((*binder, self.monotype()));
            }
        }
        substitute(&telescope.after(given), &guesses)
    }

    fn type_over(&mut self, scope: &mut Vec<TyVar>, depth: usize, may_quantify: bool) -> Type {
        let when = |condition: bool, weight: usize| if condition { weight } else { 0 };
        let shape = self.choices.weighted(&[
            (when(!scope.is_empty(), 8), Shape::Variable),
            (3, Shape::Bool),
            (1, Shape::Unit),
            (when(depth > 0, 8 + 2 * depth), Shape::Arrow),
            (when(may_quantify, (5 + 3 * depth) / (1 + scope.len())), Shape::Forall),
            (when(depth > 0, 2), Shape::Maybe),
            (when(depth > 0, 1), Shape::Pair),
            (when(depth > 0 && !self.has_types, 3), Shape::List),
        ]);
        // Quantifiers to the left of an arrow or inside a data type are the rarer kind.
        let mut inner = |generator: &mut Generator| {
            let may_quantify = may_quantify && generator.choices.percent(50);
            let depth = generator.choices.within(0..=depth - 1);
            generator.type_over(scope, depth, may_quantify)
        };
        match shape {
            Shape::Variable => {
                self.choices.pick_recent(scope).copied().map_or_else(boolean, Type::Var)
            }
            Shape::Bool => boolean(),
            Shape::Unit => Type::unit(),
            Shape::Arrow => {
                Type::arrow(inner(self), self.type_over(scope, depth - 1, may_quantify))
            }
            Shape::Maybe => Type::con(maybe(), [inner(self)]),
            Shape::Pair => Type::con(TyCon::Tuple(2), [inner(self), inner(self)]),
            Shape::List => Type::con(TyCon::List, [inner(self)]),
            Shape::Forall => {
                let specificity = self
                    .choices
                    .weighted(&[(4, Specificity::Specified), (1, Specificity::Inferred)]);
                let binder = self.type_variable();
                scope.push(binder);
                let body = self.type_over(scope, depth, may_quantify);
                scope.pop();
                Type::forall(specificity, binder, body)
            }
        }
    }

    /// A type can be written only if each of its free variables has been named.
    pub fn write(&self, ty: &Type) -> Option<surface::Type> {
        let is_named = free_variables(ty).iter().all(|var| self.named.contains(var));
        let taken: Vec<_> = self.named.iter().filter_map(|var| var.name).collect();
        (self.has_types && is_named).then(|| TypeWriter::default().write(ty, &taken))
    }
}

fn maybe() -> TyCon {
    let mut declared = prelude::program().data.types.iter().map(|data| data.con);
    let found = declared
        .find(|con| matches!(con, TyCon::Declared { name, .. } if name.as_str() == "Maybe"));
    found.expect("the prelude declares `Maybe`")
}
