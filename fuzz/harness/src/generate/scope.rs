//! What the names mean at a point in the program. The pools of names are small, so that shadowing
//! is common.

use std::sync::LazyLock;

use mplc_syntax::Name;

use super::choices::Choices;
use super::ty::{Ty, Variable};

pub struct Pool {
    spellings: &'static str,
    names: LazyLock<Vec<Name>>,
}

macro_rules! pool {
    ($spellings:literal) => {
        Pool {
            spellings: $spellings,
            names: LazyLock::new(|| $spellings.split(' ').map(Name::new).collect()),
        }
    };
}

pub static BINDERS: Pool = pool!("x y z w u v");
pub static LOCALS: Pool = pool!("i j k l m n x y");
pub static GLOBALS: Pool = pool!("f g h p q r s t");
pub static OPERATORS: Pool = pool!("<+> <.> % +++");
pub static TYPE_BINDERS: Pool = pool!("a b c d e");
/// For the variables that a pattern's annotation binds.
pub static GUESS_NAMES: Pool = pool!("r s t");

impl Pool {
    /// A name that is not taken. When the pool runs out, numbered names follow.
    pub fn draw(&self, choices: &mut Choices, is_taken: impl Fn(Name) -> bool) -> Name {
        let start = self.names.len() - 1 - choices.recent_index(self.names.len());
        let pooled = self.names[start..].iter().chain(&self.names[..start]).copied();
        let stem = self.spellings.chars().find(char::is_ascii_lowercase).unwrap_or('o');
        let numbered = (1..).map(|number: u32| Name::new(&format!("{stem}{number}")));
        pooled.chain(numbered).find(|&name| !is_taken(name)).expect("the numbers never run out")
    }
}

#[derive(Clone)]
pub struct Term {
    pub name: Name,
    /// `None` while the name must not be used: it hides an outer one, or would recurse.
    pub ty: Option<Ty>,
    /// A recursive function is called only on this smaller argument, so that it terminates.
    /// `ty` is then the type of that call.
    pub argument: Option<Name>,
}

struct TypeName {
    name: Name,
    /// `None` for a name that is bound but must not be used.
    meaning: Option<Ty>,
}

#[derive(Default)]
pub struct Scope {
    terms: Vec<Term>,
    type_names: Vec<TypeName>,
    /// The variables that a guess may mention, whether or not they have a name.
    variables: Vec<Variable>,
}

#[derive(Clone, Copy)]
pub struct Mark {
    terms: usize,
    type_names: usize,
    variables: usize,
}

impl Scope {
    pub fn mark(&self) -> Mark {
        Mark {
            terms: self.terms.len(),
            type_names: self.type_names.len(),
            variables: self.variables.len(),
        }
    }

    pub fn restore(&mut self, mark: Mark) {
        self.terms.truncate(mark.terms);
        self.type_names.truncate(mark.type_names);
        self.variables.truncate(mark.variables);
    }

    pub fn bind(&mut self, name: Name, ty: Ty) {
        self.terms.push(Term { name, ty: Some(ty), argument: None });
    }

    pub fn bind_call(&mut self, name: Name, argument: Name, ty: Ty) {
        self.terms.push(Term { name, ty: Some(ty), argument: Some(argument) });
    }

    pub fn hide(&mut self, name: Name) {
        self.terms.push(Term { name, ty: None, argument: None });
    }

    pub fn has_term(&self, name: Name) -> bool {
        self.terms.iter().any(|term| term.name == name)
    }

    /// The terms that may be used, outermost first.
    pub fn terms(&self) -> impl Iterator<Item = (&Term, &Ty)> {
        self.terms.iter().enumerate().filter_map(|(index, term)| {
            let hides = |later: &Term| later.name == term.name || Some(later.name) == term.argument;
            let ty = term.ty.as_ref()?;
            (!self.terms[index + 1..].iter().any(hides)).then_some((term, ty))
        })
    }

    pub fn add_variable(&mut self, variable: Variable) {
        self.variables.push(variable);
    }

    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    pub fn name_type(&mut self, name: Name, meaning: Ty) {
        self.type_names.push(TypeName { name, meaning: Some(meaning) });
    }

    pub fn hide_type(&mut self, name: Name) {
        self.type_names.push(TypeName { name, meaning: None });
    }

    pub fn has_type_name(&self, name: Name) -> bool {
        self.type_names.iter().any(|entry| entry.name == name)
    }

    pub fn meaning_of(&self, name: Name) -> Option<&Ty> {
        self.type_names.iter().rfind(|entry| entry.name == name)?.meaning.as_ref()
    }

    pub fn name_of(&self, ty: &Ty) -> Option<Name> {
        let mut names = self.type_names.iter().rev().filter(|it| it.meaning.as_ref() == Some(ty));
        names.find(|entry| self.meaning_of(entry.name) == Some(ty)).map(|entry| entry.name)
    }
}
