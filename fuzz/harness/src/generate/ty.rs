//! The generator's own types. They have no unknowns: it knows every guess in advance.

use std::rc::Rc;

use mplc_spec::flavour::Depth;
use mplc_syntax::Name;
use mplc_syntax::types::Specificity;

/// A free variable is never also a binder, so substitution cannot capture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Former {
    Int,
    Char,
    List,
    Tuple,
    Declared(Name),
}

/// `==` tells apart types that differ only in their bound variables; [`Matcher`] does not.
#[derive(Clone, Debug, PartialEq)]
pub enum Ty {
    Var(Variable),
    Con(Former, Rc<[Ty]>),
    Arrow(Rc<Ty>, Rc<Ty>),
    Forall(Specificity, Variable, Rc<Ty>),
}

impl Ty {
    pub fn con(former: Former, arguments: impl IntoIterator<Item = Ty>) -> Ty {
        Ty::Con(former, arguments.into_iter().collect())
    }

    pub fn bool() -> Ty {
        Ty::con(Former::Declared(Name::new("Bool")), [])
    }

    pub fn arrow(from: Ty, to: Ty) -> Ty {
        Ty::Arrow(Rc::new(from), Rc::new(to))
    }

    pub fn forall(specificity: Specificity, binder: Variable, body: Ty) -> Ty {
        Ty::Forall(specificity, binder, Rc::new(body))
    }

    /// Whether the type or any part of it passes the test.
    pub fn any(&self, test: &mut impl FnMut(&Ty) -> bool) -> bool {
        test(self)
            || match self {
                Ty::Var(_) => false,
                Ty::Con(_, arguments) => arguments.iter().any(|argument| argument.any(test)),
                Ty::Arrow(from, to) => from.any(test) || to.any(test),
                Ty::Forall(_, _, body) => body.any(test),
            }
    }

    pub fn is_mono(&self) -> bool {
        !self.any(&mut |part| matches!(part, Ty::Forall(..)))
    }

    pub fn mentions(&self, variable: Variable) -> bool {
        self.any(&mut |part| matches!(part, Ty::Var(other) if *other == variable))
    }

    pub fn is_larger_than(&self, limit: usize) -> bool {
        let mut nodes = 0;
        self.any(&mut |_| {
            nodes += 1;
            nodes > limit
        })
    }

    /// What is under the leading quantifiers.
    pub fn body(&self) -> &Ty {
        match self {
            Ty::Forall(_, _, body) => body.body(),
            _ => self,
        }
    }

    pub fn quantifiers(&self) -> impl Iterator<Item = (Specificity, Variable)> {
        let mut rest = self;
        std::iter::from_fn(move || {
            let Ty::Forall(specificity, binder, body) = rest else { return None };
            rest = body;
            Some((*specificity, *binder))
        })
    }

    /// How many of the leading quantifiers are specified.
    pub fn specified_binders(&self) -> usize {
        self.quantifiers().filter(|(specificity, _)| *specificity == Specificity::Specified).count()
    }

    pub fn has_only_outer_braces(&self) -> bool {
        !self.body().any(&mut |part| matches!(part, Ty::Forall(Specificity::Inferred, ..)))
    }

    /// How many arguments it takes, looking under quantifiers.
    pub fn arity(&self) -> usize {
        match self.body() {
            Ty::Arrow(_, to) => 1 + to.arity(),
            _ => 0,
        }
    }

    /// What is left after every quantifier and argument.
    pub fn result(&self) -> &Ty {
        match self.body() {
            Ty::Arrow(_, to) => to.result(),
            body => body,
        }
    }

    pub fn substitute(&self, variable: Variable, replacement: &Ty) -> Ty {
        self.replace(&Ty::Var(variable), replacement)
    }

    /// `old` must not mention a variable bound in `self`, unless it is that variable.
    pub fn replace(&self, old: &Ty, new: &Ty) -> Ty {
        let within = |part: &Ty| part.replace(old, new);
        match self {
            _ if self == old => new.clone(),
            _ if !self.any(&mut |part| part == old) => self.clone(),
            Ty::Con(former, arguments) => Ty::con(*former, arguments.iter().map(within)),
            Ty::Arrow(from, to) => Ty::arrow(within(from), within(to)),
            Ty::Forall(specificity, binder, body) if *old != Ty::Var(*binder) => {
                Ty::forall(*specificity, *binder, within(body))
            }
            Ty::Forall(..) | Ty::Var(_) => self.clone(),
        }
    }

    /// Replaces each quantifier that `depth` reaches by a type from `next`.
    pub fn open(&self, depth: Depth, next: &mut impl FnMut() -> Ty) -> Ty {
        match self {
            Ty::Forall(_, binder, body) => body.substitute(*binder, &next()).open(depth, next),
            Ty::Arrow(from, to) if depth == Depth::Deep => {
                Ty::Arrow(Rc::clone(from), Rc::new(to.open(depth, next)))
            }
            _ => self.clone(),
        }
    }

    /// Binds those of `variables` that occur, as inferred.
    pub fn generalise(self, variables: &[Variable]) -> Ty {
        variables.iter().fold(self, |ty, &variable| {
            if ty.mentions(variable) { Ty::forall(Specificity::Inferred, variable, ty) } else { ty }
        })
    }
}

/// Finds the types for some variables that make one type equal to another.
pub struct Matcher {
    solutions: Vec<(Variable, Option<Ty>)>,
    /// The binders passed on the way down, in the pattern and in the target.
    binders: Vec<(Variable, Variable)>,
}

impl Matcher {
    pub fn new(variables: impl IntoIterator<Item = Variable>) -> Matcher {
        let solutions = variables.into_iter().map(|variable| (variable, None));
        Matcher { solutions: solutions.collect(), binders: Vec::new() }
    }

    pub fn solution(&self, variable: Variable) -> Option<&Ty> {
        self.solutions.iter().find(|(other, _)| *other == variable)?.1.as_ref()
    }

    pub fn matches(&mut self, pattern: &Ty, target: &Ty) -> bool {
        match (pattern, target) {
            (Ty::Var(variable), _) => self.matches_variable(*variable, target),
            (Ty::Con(left, lefts), Ty::Con(right, rights)) => {
                left == right
                    && lefts.len() == rights.len()
                    && lefts.iter().zip(&**rights).all(|(left, right)| self.matches(left, right))
            }
            (Ty::Arrow(left_from, left_to), Ty::Arrow(right_from, right_to)) => {
                self.matches(left_from, right_from) && self.matches(left_to, right_to)
            }
            (Ty::Forall(left, left_binder, lefts), Ty::Forall(right, right_binder, rights)) => {
                self.binders.push((*left_binder, *right_binder));
                let equal = left == right && self.matches(lefts, rights);
                self.binders.pop();
                equal
            }
            _ => false,
        }
    }

    fn matches_variable(&mut self, variable: Variable, target: &Ty) -> bool {
        if let Some(index) = self.binders.iter().rposition(|(left, _)| *left == variable) {
            let partner = self.binders.iter().rposition(|(_, right)| *target == Ty::Var(*right));
            return partner == Some(index);
        }
        if self.binders.iter().any(|(_, right)| target.mentions(*right)) {
            return false;
        }
        match self.solutions.iter_mut().find(|(other, _)| *other == variable) {
            Some((_, Some(solution))) => Matcher::new([]).matches(solution, target),
            Some((_, unsolved)) => {
                *unsolved = Some(target.clone());
                true
            }
            None => *target == Ty::Var(variable),
        }
    }
}
