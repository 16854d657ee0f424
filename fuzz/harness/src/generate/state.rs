//! The state that the typed and the undirected generator share.

use std::rc::Rc;

use mplc_spec::Flavour;
use mplc_syntax::Name;

use super::Dialect;
use super::choices::Choices;
use super::data::Synonym;
use super::library::{DataType, FIRST_VARIABLE, Library};
use super::scope::{Pool, Scope};
use super::ty::{Former, Ty, Variable};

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
    /// How many calls around this point were made with no size left to pay for them.
    pub unpaid_calls: usize,
    next_variable: u32,
}

impl Generator {
    pub fn new(choices: Choices, dialect: Dialect, flavour: Flavour) -> Generator {
        let library = Library::of(dialect);
        Generator {
            choices,
            dialect,
            flavour,
            scope: Scope::default(),
            data: library.data.clone(),
            library,
            synonyms: Vec::new(),
            unguessable: Vec::new(),
            unpaid_calls: 0,
            next_variable: FIRST_VARIABLE,
        }
    }

    /// Runs `build` on a stream of choices of its own.
    pub fn subtree<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let parent = self.choices.enter_subtree();
        let built = build(self);
        self.choices.leave_subtree(parent);
        built
    }

    /// Runs `build`, and forgets what it bound.
    pub fn scoped<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let (mark, unguessable) = (self.scope.mark(), self.unguessable.len());
        let built = build(self);
        self.scope.restore(mark);
        self.unguessable.truncate(unguessable);
        built
    }

    /// True at times, and only where the dialect goes beyond the kernel.
    pub fn sugar(&mut self, percent: usize) -> bool {
        self.choices.percent(percent) && self.dialect != Dialect::Kernel
    }

    /// True at times, and never for GHC.
    pub fn beyond_ghc(&mut self, percent: usize) -> bool {
        self.choices.percent(percent) && self.dialect != Dialect::Ghc
    }

    /// The weight of a form that the kernel lacks.
    pub fn if_sugar(&self, weight: usize) -> usize {
        if self.dialect == Dialect::Kernel { 0 } else { weight }
    }

    /// The weight of a form that GHC lacks, or reads otherwise.
    pub fn unless_ghc(&self, weight: usize) -> usize {
        if self.dialect == Dialect::Ghc { 0 } else { weight }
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

    pub fn some_data_type(&mut self) -> Rc<DataType> {
        let data = self.choices.pick_recent(&self.data).expect("there is a prelude");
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
