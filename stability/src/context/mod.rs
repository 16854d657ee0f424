//! The search for a System F context that tells two terms of one type apart (Appendix E.2).
//!
//! A context takes a path into the term, by applying it to types and terms and by selecting fields,
//! and then asks a question of type `Bool`: whether what it reached has a value, or which
//! constructor or literal that is. Paths are tried shortest first.

mod arguments;
mod source;

use mplc_syntax::data::{Con, Constructor, DataTypes, TyCon};
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::print::print_value;
use mplc_syntax::system_f::{
    Binding, Branch, Decl, Descriptor, Notation, Pattern, Term, print_term,
};
use mplc_syntax::value::{Outcome, Value};
use mplc_syntax::{Name, Type, Var};

use crate::lab::{Change, Elaborated, Fault, Lab, NoTrial};
use crate::types::{boolean, constructors, fields, substitute, unused_id};
use arguments::Arguments;

/// The most steps in a path.
const MAX_PATH_LENGTH: usize = 8;
/// The usual [`Lab::breadth`].
pub const BREADTH: usize = 12;
/// After this many paths have reached a limit, the rest are likely to, and each costs the most.
const MAX_INCONCLUSIVE: usize = 3;

#[derive(Clone, Debug)]
enum Step {
    /// `• σ`.
    Instantiate(Type),
    /// `• t`.
    Apply(Term),
    /// `f •`.
    PassTo(Term),
}

/// A term with one hole, which is under no binder.
#[derive(Clone, Debug, Default)]
pub struct Context(Vec<Step>);

impl Context {
    fn then(&self, step: Step) -> Context {
        Context(self.0.iter().cloned().chain([step]).collect())
    }

    fn plug(&self, term: Term) -> Term {
        self.0.iter().cloned().fold(term, |inner, step| match step {
            Step::Instantiate(ty) => Term::ty_app(inner, ty),
            Step::Apply(argument) => Term::app(inner, argument),
            Step::PassTo(function) => Term::app(function, inner),
        })
    }

    /// Goes on from a value of this type to one that is not quantified.
    fn instantiated(mut self, mut ty: Type) -> (Context, Type) {
        while let Type::Forall(forall) = &ty {
            self.0.push(Step::Instantiate(boolean()));
            ty = substitute(&forall.body, &[(forall.binder, boolean())]);
        }
        (self, ty)
    }

    /// `seq • result`.
    fn forcing(&self, ty: &Type, result: Term, result_type: Type) -> Context {
        let seq = Term::ty_app(Term::Primitive(Primitive::Seq), ty.clone());
        self.then(Step::PassTo(Term::ty_app(seq, result_type))).then(Step::Apply(result))
    }
}

/// A context in which two terms have different outcomes.
#[derive(Clone, Debug)]
pub struct Distinction {
    /// The context without its last question.
    path: Context,
    context: Context,
    outcomes: [Outcome; 2],
}

impl Distinction {
    pub fn to_change(&self, lab: &Lab, data: &DataTypes) -> Result<Change, NoTrial> {
        let hole = Term::Var(Var { id: u32::MAX, name: Some(Name::new("hole")) });
        let notation = Notation { raw: false, ascii: true, width: usize::from(u16::MAX) };
        let context = print_term(&self.context.plug(hole), data, notation, &lab.limits)?;
        let show = |outcome: &Outcome| match outcome {
            Outcome::Value(value) => print_value(value, &boolean(), data, &lab.limits),
            Outcome::Diverges => Ok("diverges".to_owned()),
            Outcome::MatchFailure => Ok("match failure".to_owned()),
        };
        let outcomes = [show(&self.outcomes[0])?, show(&self.outcomes[1])?];
        Ok(Change::Behaviour { context: context.trim_end().to_owned(), outcomes })
    }
}

/// Divergence and a match failure are one observation.
pub fn same_observation([left, right]: &[Outcome; 2]) -> bool {
    match (left, right) {
        (Outcome::Value(_), _) | (_, Outcome::Value(_)) => left == right,
        _ => true,
    }
}

/// The first context found that tells apart two bindings of the same type. If there is none and some
/// evaluation reached a limit, the search is inconclusive.
pub fn distinguish(lab: &Lab, terms: &[Elaborated; 2]) -> Result<Option<Distinction>, NoTrial> {
    let first_id = terms[0].unused_id.max(terms[1].unused_id).max(unused_id(&terms[0].ty));
    let mut search =
        Search { lab, terms, arguments: Arguments::new(&terms[0].program.data, first_id) };
    let mut paths = vec![(Context::default(), terms[0].ty.clone())];
    let mut inconclusive = 0;
    for _ in 0..=MAX_PATH_LENGTH {
        let mut longer = Vec::new();
        for (path, ty) in spread(paths, lab.breadth) {
            let (path, ty) = path.instantiated(ty);
            match search.examine(&path, &ty) {
                Ok(Observation::Different(distinction)) => return Ok(Some(distinction)),
                Ok(Observation::Alike) => longer.extend(search.arguments.steps(&path, &ty)),
                // Every longer path forces this one first.
                Ok(Observation::NoValue) => {}
                Err(NoTrial::Inconclusive) if inconclusive + 1 < MAX_INCONCLUSIVE => {
                    inconclusive += 1
                }
                Err(other) => return Err(other),
            }
        }
        paths = longer;
    }
    if inconclusive > 0 { Err(NoTrial::Inconclusive) } else { Ok(None) }
}

/// At most this many items, evenly spaced from the first to the last.
fn spread<T: Clone>(items: Vec<T>, most: usize) -> Vec<T> {
    if items.len() <= most {
        return items;
    }
    (0..most).map(|index| items[index * (items.len() - 1) / (most - 1)].clone()).collect()
}

enum Observation {
    Different(Distinction),
    Alike,
    NoValue,
}

struct Search<'a> {
    lab: &'a Lab<'a>,
    terms: &'a [Elaborated; 2],
    arguments: Arguments<'a>,
}

impl Search<'_> {
    fn examine(&mut self, path: &Context, ty: &Type) -> Result<Observation, NoTrial> {
        let forced = self.ask(path, path.forcing(ty, Term::Con(Con::bool(true)), boolean()))?;
        if !matches!(forced, Observation::Alike) {
            return Ok(forced);
        }
        for pattern in self.shapes(path, ty)? {
            let otherwise = Pattern::Var(self.arguments.variable(None), ty.clone());
            let branches = [(pattern, true), (otherwise, false)]
                .map(|(pattern, truth)| branch(pattern, Term::Con(Con::bool(truth))));
            let test = Term::case(vec![Descriptor::Term(ty.clone())], branches.into());
            if let different @ Observation::Different(_) =
                self.ask(path, path.then(Step::PassTo(test)))?
            {
                return Ok(different);
            }
        }
        Ok(Observation::Alike)
    }

    /// Patterns of which one fits only the first term, if the two values differ at the top.
    fn shapes(&mut self, path: &Context, ty: &Type) -> Result<Vec<Pattern>, NoTrial> {
        let Type::Con(con, arguments) = ty else { return Ok(Vec::new()) };
        if let TyCon::Int | TyCon::Char = con {
            let literal = match self.evaluate(path, &self.terms[0])? {
                Outcome::Value(Value::Int(number)) => Literal::Int(number),
                Outcome::Value(Value::Char(character)) => Literal::Char(character),
                _ => return Err(NoTrial::Fault(Fault::Stuck)),
            };
            return Ok(vec![Pattern::Literal { scrutinee_types: Vec::new(), literal }]);
        }
        let constructors = constructors(&self.terms[0].program.data, *con);
        let shape = |constructor: &Constructor| {
            self.arguments.pattern(constructor.con, &fields(constructor, arguments), None)
        };
        Ok(constructors.iter().skip(1).take(BREADTH).map(shape).collect())
    }

    fn ask(&self, path: &Context, context: Context) -> Result<Observation, NoTrial> {
        let outcomes =
            [self.evaluate(&context, &self.terms[0])?, self.evaluate(&context, &self.terms[1])?];
        if same_observation(&outcomes) {
            let has_value = matches!(outcomes[0], Outcome::Value(_));
            return Ok(if has_value { Observation::Alike } else { Observation::NoValue });
        }
        self.terms.iter().try_for_each(|term| self.check(&context, term))?;
        Ok(Observation::Different(Distinction { path: path.clone(), context, outcomes }))
    }

    fn evaluate(&self, context: &Context, term: &Elaborated) -> Result<Outcome, NoTrial> {
        let whole = context.plug(Term::Var(term.var));
        Ok(self.lab.engine.evaluate(&term.program, &whole, &self.lab.limits)?)
    }

    /// A difference counts only in a context that the System F checker accepts at `Bool`.
    fn check(&self, context: &Context, term: &Elaborated) -> Result<(), NoTrial> {
        let mut program = term.program.clone();
        program.declarations.push(Decl::Let(Binding {
            var: Var { id: term.unused_id, name: None },
            ty: boolean(),
            term: context.plug(Term::Var(term.var)),
        }));
        let checked = self.lab.engine.check_core(&program, &self.lab.limits)?;
        checked.map_err(|_| NoTrial::Fault(Fault::IllTyped))
    }
}

fn branch(pattern: Pattern, body: Term) -> Branch {
    Branch { patterns: vec![pattern], fallthrough: None, body }
}
