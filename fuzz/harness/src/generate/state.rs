//! The state that the typed and the undirected generator share.

use std::rc::Rc;

use mplc_spec::Flavour;
use mplc_syntax::Name;

use super::Dialect;
use super::choices::Choices;
use super::features::{Feature, Swarm};
use super::library::{DataType, FIRST_VARIABLE, Library, Synonym};
use super::scope::{Pool, Scope};
use super::tape::Part;
use super::ty::{Former, Ty, Variable};

/// Past so many parts a program gets only leaves and usual counts, so that it ends soon.
const MOST_PARTS: usize = 600;

pub struct Generator {
    pub choices: Choices,
    pub dialect: Dialect,
    pub flavour: Flavour,
    pub scope: Scope,
    pub library: Rc<Library>,
    pub data: Vec<Rc<DataType>>,
    pub synonyms: Vec<Rc<Synonym>>,
    /// The variables of each `∀` that is being synthesised. The algorithm cannot solve an unknown
    /// with one of them once the `∀` is built, so no guess that reaches the type may mention them.
    pub unguessable: Vec<Variable>,
    /// Whether this point is inside a call that was made with no size left.
    pub in_leaf_call: bool,
    /// Whether a type may be taken for more general than it is, which makes a near miss.
    pub may_overgeneralise: bool,
    pub has_overgeneralised: bool,
    swarm: Swarm,
    parts: usize,
    next_variable: u32,
}

impl Generator {
    pub fn new(mut choices: Choices, dialect: Dialect, flavour: Flavour) -> Generator {
        let library = Library::of(dialect);
        Generator {
            swarm: Swarm::draw(&mut choices),
            choices,
            dialect,
            flavour,
            scope: Scope::default(),
            data: library.data.clone(),
            library,
            synonyms: Vec::new(),
            unguessable: Vec::new(),
            in_leaf_call: false,
            may_overgeneralise: false,
            has_overgeneralised: false,
            parts: 0,
            next_variable: FIRST_VARIABLE,
        }
    }

    /// Runs `build` on a node of the tape of its own. It gets the node's size, or else `size`.
    pub fn sized<T>(
        &mut self,
        part: Part,
        size: usize,
        build: impl FnOnce(&mut Self, usize) -> T,
    ) -> T {
        self.parts += 1;
        let (parent, size) = self.choices.enter(part, size);
        let built = build(self, if self.is_full() { 0 } else { size });
        self.choices.leave_subtree(parent);
        built
    }

    pub fn part<T>(&mut self, part: Part, build: impl FnOnce(&mut Self) -> T) -> T {
        self.sized(part, 0, |this, _| build(this))
    }

    /// Keeps the choices of `build`, however many, from shifting those that follow.
    pub fn detail<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        self.part(Part::Detail, build)
    }

    pub fn is_full(&self) -> bool {
        self.parts > MOST_PARTS
    }

    /// An equation or an alternative, whose names stay inside it.
    pub fn branch<T>(&mut self, size: usize, build: impl FnOnce(&mut Self, usize) -> T) -> T {
        self.scoped(|this| this.sized(Part::Branch, size, build))
    }

    /// Runs `build`, and forgets what it bound.
    pub fn scoped<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let (mark, unguessable) = (self.scope.mark(), self.unguessable.len());
        let built = build(self);
        self.scope.restore(mark);
        self.unguessable.truncate(unguessable);
        built
    }

    /// The weight of a feature in this program.
    pub fn weight(&self, feature: Feature, usual: usize) -> usize {
        self.swarm.weight(feature, self.dialect, usual)
    }

    /// True so many times in a hundred, in a program that has the feature at its usual weight.
    pub fn chance(&mut self, feature: Feature, percent: usize) -> bool {
        self.choices.weighted(&[(100 - percent, false), (self.weight(feature, percent), true)])
    }

    /// One of the usual counts, or at times up to six more.
    pub fn count<const N: usize>(&mut self, feature: Feature, usual: [usize; N]) -> usize {
        let rare = if self.is_full() { 0 } else { self.weight(feature, 8) };
        let odds = [(800, 0), (rare, 1), (2 * rare, 2), (rare, 3), (rare / 2, 4), (rare / 4, 6)];
        self.choices.one_of(usual) + self.choices.weighted(&odds)
    }

    /// True at times in a near miss. The caller then takes a type for more general than it is.
    pub fn overgeneralises(&mut self, percent: usize) -> bool {
        let does = self.choices.percent(percent) && self.may_overgeneralise;
        self.has_overgeneralised |= does;
        does
    }

    /// True at times, and only where the dialect goes beyond the kernel.
    pub fn sugar(&mut self, percent: usize) -> bool {
        self.choices.percent(percent) && !self.dialect.is_kernel()
    }

    /// True at times, and never for GHC.
    pub fn beyond_ghc(&mut self, percent: usize) -> bool {
        self.choices.percent(percent) && !self.dialect.is_ghc()
    }

    /// The weight of a form that the kernel lacks.
    pub fn if_sugar(&self, weight: usize) -> usize {
        if self.dialect.is_kernel() { 0 } else { weight }
    }

    /// The weight of a form that GHC lacks, or reads otherwise.
    pub fn unless_ghc(&self, weight: usize) -> usize {
        if self.dialect.is_ghc() { 0 } else { weight }
    }

    pub fn has_pattern_type_arguments(&self) -> bool {
        self.dialect != Dialect::Ghc
    }

    pub fn fresh(&mut self) -> Variable {
        self.next_variable += 1;
        Variable(self.next_variable)
    }

    /// A new variable in scope, as yet without a name.
    pub fn skolem(&mut self) -> Variable {
        let variable = self.fresh();
        self.scope.add_variable(variable);
        variable
    }

    /// New variables for the guesses inside a binding. Nothing outside mentions them, so they will
    /// be generalised.
    pub fn own_variables(&mut self) -> Vec<Variable> {
        (0..self.count(Feature::ManyQuantifiers, [2, 2, 3])).map(|_| self.skolem()).collect()
    }

    /// A name that is not among `taken`, and is added to it.
    pub fn distinct_name(&mut self, pool: &Pool, taken: &mut Vec<Name>) -> Name {
        let name = pool.draw(&mut self.choices, |name| taken.contains(&name));
        taken.push(name);
        name
    }

    /// A name for a type variable that hides no other.
    pub fn unused_type_name(&mut self, pool: &Pool) -> Name {
        pool.draw(&mut self.choices, |name| self.scope.has_type_name(name))
    }

    /// The declaration of `ty`, if it has constructors.
    pub fn declaration_of(&self, ty: &Ty) -> Option<Rc<DataType>> {
        let Ty::Con(former, arguments) = ty else { return None };
        let declares = |data: &&Rc<DataType>| {
            data.former == *former && data.parameters.len() == arguments.len()
        };
        self.data.iter().find(declares).cloned()
    }

    /// Often one of the program's own, which would otherwise go unused.
    pub fn some_data_type(&mut self) -> Rc<DataType> {
        let own = &self.data[self.library.data.len()..];
        let among = if self.choices.percent(40) && !own.is_empty() { own } else { &self.data };
        let data = self.choices.pick(among).expect("there is a prelude");
        Rc::clone(data)
    }

    pub fn base_type(&mut self) -> Ty {
        match self.choices.within(0..=5) {
            0 | 1 => Ty::bool(),
            2 | 3 => Ty::con(Former::Int, []),
            4 => Ty::con(Former::Char, []),
            _ => Ty::con(Former::Tuple, []),
        }
    }
}
