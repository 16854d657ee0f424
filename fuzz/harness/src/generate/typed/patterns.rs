//! Patterns for a given type. Each brings its variables into scope.

use mplc_spec::flavour::Depth;
use std::rc::Rc;

use mplc_syntax::Name;
use mplc_syntax::primitive::Literal;
use mplc_syntax::surface::{Pattern, PatternKind, Type};

use crate::build::{self, node};
use crate::generate::features::Feature;
use crate::generate::scope::{BINDERS, GUESS_NAMES, TYPE_BINDERS};
use crate::generate::state::Generator;
use crate::generate::tape::Part;
use crate::generate::ty::{Former, Ty, Variable};
use crate::generate::write::Nameless;

/// How far patterns go in taking their argument apart.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum Reach {
    Variables,
    /// Patterns that cannot fail.
    #[default]
    Products,
    Anything,
}

/// The first pattern of an equation of a function that recurses on a list.
#[derive(Clone)]
pub enum Descent {
    Empty,
    /// The functions that may be called on the tail, each with the type of that call.
    Longer(Rc<[(Name, Ty)]>),
}

/// The state of the patterns of one equation, alternative or λ.
#[derive(Default)]
pub struct Binders {
    pub reach: Reach,
    pub taken: Vec<Name>,
    /// In a pattern binding, the only names that may be bound.
    pub supply: Option<Vec<Name>>,
    /// The form of the next pattern, in a recursive function.
    pub descent: Option<Descent>,
}

impl Binders {
    pub fn reaching(reach: Reach) -> Binders {
        Binders { reach, ..Binders::default() }
    }
}

impl Generator {
    pub(super) fn lambda_binders(&self) -> Binders {
        let is_kernel = self.dialect.is_kernel();
        Binders::reaching(if is_kernel { Reach::Variables } else { Reach::Products })
    }

    /// The last of several branches mostly catches everything, so that most runs give a value.
    pub(super) fn branch_binders(&mut self, is_last: bool) -> Binders {
        let is_total = is_last && self.choices.percent(75);
        Binders::reaching(if is_total { Reach::Products } else { Reach::Anything })
    }

    /// `@a`, or at times `@_`.
    pub(super) fn type_binder(&mut self, variable: Variable, binders: &mut Binders) -> Pattern {
        if self.sugar(8) {
            return node(PatternKind::TypeBinder(None));
        }
        let name = self.distinct_name(&TYPE_BINDERS, &mut binders.taken);
        self.scope.name_type(name, Ty::Var(variable));
        node(PatternKind::TypeBinder(Some(name)))
    }

    /// A pattern that synthesises `ty`. Fails if that takes an annotation that cannot be written.
    pub(super) fn synthesised_pattern(
        &mut self,
        ty: &Ty,
        binders: &mut Binders,
    ) -> Option<Pattern> {
        if self.is_guessable(ty) {
            return Some(self.pattern(ty, binders));
        }
        let written = self.write(ty, Nameless::Fail)?;
        let inner =
            if self.sugar(30) { self.pattern(ty, binders) } else { self.variable(ty, binders) };
        Some(build::annotated_pattern(inner, written))
    }

    /// A pattern that checks against `ty`.
    pub(super) fn pattern(&mut self, ty: &Ty, binders: &mut Binders) -> Pattern {
        match binders.descent.take() {
            Some(descent) => self.descending_pattern(descent, ty, binders),
            None => self.pattern_within(ty, binders, 3),
        }
    }

    fn pattern_within(&mut self, ty: &Ty, binders: &mut Binders, depth: usize) -> Pattern {
        self.sized(Part::Pattern, depth, |this, depth| this.any_pattern_for(ty, binders, depth))
    }

    fn any_pattern_for(&mut self, ty: &Ty, binders: &mut Binders, depth: usize) -> Pattern {
        if depth > 0
            && binders.reach > Reach::Variables
            && self.chance(Feature::Destructuring, 15 + 20 * depth.min(3))
            && let Some(inner) = self.destructuring(ty, binders, depth)
        {
            if self.sugar(12)
                && let PatternKind::Var(name) = self.variable(ty, binders).node
            {
                return node(PatternKind::As(node(name), Box::new(inner)));
            }
            return inner;
        }
        let binder = self.variable(ty, binders);
        if binders.supply.is_some() {
            return binder;
        }
        let annotation = if self.chance(Feature::PatternAnnotation, 6) && !self.dialect.is_kernel()
        {
            self.binding_annotation(ty)
        } else {
            self.chance(Feature::PatternAnnotation, 10)
                .then(|| self.write(ty, Nameless::Fail))
                .flatten()
        };
        match annotation {
            Some(written) => build::annotated_pattern(binder, written),
            None => binder,
        }
    }

    fn variable(&mut self, ty: &Ty, binders: &mut Binders) -> Pattern {
        let name = match &mut binders.supply {
            Some(supply) => supply.pop(),
            None if self.choices.percent(10) => None,
            None => Some(self.distinct_name(&BINDERS, &mut binders.taken)),
        };
        name.map_or(node(PatternKind::Wildcard), |name| {
            self.scope.bind(name, ty.clone());
            build::var_pattern(name)
        })
    }

    /// An annotation that binds a new name to the type, or to a variable in it.
    fn binding_annotation(&mut self, ty: &Ty) -> Option<Type> {
        let variables = self.scope.variables().iter().filter(|&&variable| ty.mentions(variable));
        let mut parts: Vec<Ty> = variables.copied().map(Ty::Var).chain([ty.clone()]).collect();
        parts.retain(|part| self.is_guessable(part));
        let part = self.choices.pick(&parts)?;
        let name = self.unused_type_name(&GUESS_NAMES);
        let written = self.scoped(|this| {
            this.scope.name_type(name, part.clone());
            this.write(ty, Nameless::Fail)
        })?;
        if self.unbound_names(&written).contains(&name) {
            self.scope.name_type(name, part.clone());
        }
        Some(written)
    }

    /// Pat-CheckCon and the patterns for literals and lists.
    pub(super) fn destructuring(
        &mut self,
        ty: &Ty,
        binders: &mut Binders,
        depth: usize,
    ) -> Option<Pattern> {
        let rho = self.instantiate(ty, Depth::Shallow);
        let Ty::Con(former, arguments) = &rho else { return None };
        let may_fail = binders.reach == Reach::Anything;
        let literal = match (former, &**arguments) {
            _ if !may_fail || self.dialect.is_kernel() => None,
            (Former::Int, _) => Some(Literal::Int(self.number())),
            (Former::Char, _) => Some(Literal::Char(self.character())),
            (Former::List, [Ty::Con(Former::Char, _)]) if self.choices.percent(40) => {
                Some(self.string())
            }
            (Former::List, [element]) if element.is_mono() && self.choices.percent(30) => {
                let count = self.count(Feature::ManyArguments, [1, 1, 2, 3]);
                let items = (0..count).map(|_| self.pattern_within(element, binders, depth - 1));
                return Some(node(PatternKind::List(items.collect())));
            }
            _ => None,
        };
        if let Some(literal) = literal {
            return Some(node(PatternKind::Literal(literal)));
        }
        let data = self.declaration_of(&rho)?;
        if data.constructors.len() > 1 && !may_fail {
            return None;
        }
        let constructor = self.choices.pick(&data.constructors)?;
        // The constructor's variables are guesses, up to the last one that is written.
        let needed = arguments.iter().rposition(|it| !it.is_mono()).map_or(0, |at| at + 1);
        let written = if self.chance(Feature::TypeArgument, 15) && self.has_pattern_type_arguments()
        {
            self.choices.within(needed..=arguments.len())
        } else {
            needed
        };
        let types = arguments[..written].iter().map(|it| self.type_argument_for(it)).collect();
        let field = |ty: Ty| self.pattern_within(&ty, binders, depth - 1);
        let fields = data.fields_at(constructor, &rho).into_iter().map(field).collect();
        Some(self.constructor_pattern(constructor.name, types, fields))
    }
}
