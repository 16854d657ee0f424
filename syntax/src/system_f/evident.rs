//! The types that a reader can see, and that the readable notation therefore leaves out.
//!
//! The printer omits a type only if it finds that very type here, and the parser puts back what it
//! finds here. Nothing is guessed and nothing is checked.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::spine::{Argument, Spine};
use super::substitution::{Bindings, Instance, Reach, Supply};
use super::{Case, Descriptor, Pattern, Term};
use crate::data::{Con, Constructor, DataTypes, TyCon};
use crate::fixity::{Associativity, Fixity};
use crate::types::Specificity;
use crate::{TyVar, Type, Var, prelude};

pub type Types = SmallVec<[Type; 4]>;

/// That of `:`.
pub const CONS_FIXITY: Fixity = Fixity { associativity: Associativity::Right, precedence: 5 };

/// What a binder says of its variable.
struct Declaration {
    ty: Type,
    fixity: Option<Fixity>,
}

/// The variables in scope, beyond the prelude's.
#[derive(Default)]
pub struct Evident {
    pub supply: Supply,
    variables: FxHashMap<u32, Declaration>,
    /// The id of each, with the declaration that it hides.
    scope: Vec<(u32, Option<Declaration>)>,
}

impl Evident {
    pub fn enter(&mut self, var: Var, ty: &Type, fixity: Option<Fixity>) {
        let hidden = self.variables.insert(var.id, Declaration { ty: ty.clone(), fixity });
        self.scope.push((var.id, hidden));
    }

    /// Brings the variables of a pattern into scope.
    pub fn enter_pattern(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Var(var, ty) => self.enter(*var, ty, None),
            Pattern::As(var, ty, inner) => {
                self.enter(*var, ty, None);
                self.enter_pattern(inner);
            }
            Pattern::Con { fields, .. } => fields.iter().for_each(|it| self.enter_pattern(it)),
            Pattern::Type | Pattern::Literal { .. } => {}
        }
    }

    pub fn depth(&self) -> usize {
        self.scope.len()
    }

    pub fn leave_to(&mut self, depth: usize) {
        for (id, hidden) in self.scope.drain(depth..).rev() {
            match hidden {
                Some(declaration) => self.variables.insert(id, declaration),
                None => self.variables.remove(&id),
            };
        }
    }

    /// The fixity that is declared for a variable or a constructor.
    pub fn fixity(&self, operator: &Term, data: &DataTypes) -> Option<Fixity> {
        let outer = &*prelude::program().data;
        let (name, owner) = match *operator {
            Term::Var(var) if let Some(declared) = self.variables.get(&var.id) => {
                return declared.fixity;
            }
            Term::Var(var) => (
                var.name?,
                if (var.id as usize) < prelude::signatures().len() { outer } else { data },
            ),
            Term::Con(Con::Cons) => return Some(CONS_FIXITY),
            Term::Con(Con::Declared { id, name }) => {
                (name, if id < outer.constructor_count() { outer } else { data })
            }
            _ => return None,
        };
        owner.vocabulary.fixities.get(&name).copied()
    }

    /// Reads the type off the head of a term. Term arguments and later branches play no part, so
    /// this takes no walk over the whole.
    pub fn type_of(&mut self, term: &Term, data: &DataTypes) -> Option<Type> {
        let Spine { head, arguments } = Spine::of(term);
        self.supply.spend(1 + arguments.len())?;
        if let Term::Con(con) = *head
            && let Some(ty) = constructed_type(con, &arguments, data)
        {
            return Some(ty);
        }
        let depth = self.depth();
        let ty = self.type_of_head(head, data);
        self.leave_to(depth);
        let mut instance = Instance::of(ty?);
        for argument in arguments {
            match argument {
                Argument::Type(ty) => instance.apply(ty.clone())?,
                Argument::Term(_) => instance.skip_parameter()?,
            }
        }
        instance.rest(&mut self.supply)
    }

    fn type_of_head(&mut self, head: &Term, data: &DataTypes) -> Option<Type> {
        match head {
            Term::Var(var) => match self.variables.get(&var.id) {
                Some(declared) => Some(declared.ty.clone()),
                None => prelude::signatures().get(var.id as usize).cloned(),
            },
            Term::Con(con) => {
                let constructor = data.constructor(*con);
                self.supply.spend(constructor.parameters.len() + constructor.fields.len())?;
                Some(constructor_type(&constructor))
            }
            Term::Primitive(primitive) => Some(primitive.ty()),
            Term::Literal(literal) => Some(literal.ty()),
            Term::Abs(var, ty, body) => {
                self.enter(*var, ty, None);
                Some(Type::arrow(Type::clone(ty), self.type_of(body, data)?))
            }
            Term::TyAbs(var, body) => Some(quantified(*var, self.type_of(body, data)?)),
            Term::Case(case) => self.type_of_case(case, data),
            Term::LetRec(bindings, body) => {
                bindings.iter().for_each(|binding| self.enter(binding.var, &binding.ty, None));
                self.type_of(body, data)
            }
            Term::Unwrap(con, inner) => {
                let wrapped = self.type_of(inner, data)?;
                self.fields(*con, &[], &wrapped, data)?.pop()
            }
            Term::App(..) | Term::TyApp(..) | Term::At(..) => {
                unreachable!("no spine has this head")
            }
        }
    }

    fn type_of_case(&mut self, case: &Case, data: &DataTypes) -> Option<Type> {
        let first = case.branches.first()?;
        first.patterns.iter().for_each(|pattern| self.enter_pattern(pattern));
        if let Some((var, ty)) = &first.fallthrough {
            self.enter(*var, ty, None);
        }
        let result = self.type_of(&first.body, data)?;
        Some(case.descriptors.iter().rfold(result, |result, descriptor| match descriptor {
            Descriptor::Term(ty) => Type::arrow(ty.clone(), result),
            Descriptor::Type(var) => quantified(*var, result),
        }))
    }

    /// The types of the fields of `con`, in a scrutinee that is first applied to `scrutinee_types`.
    pub fn fields(
        &mut self,
        con: Con,
        scrutinee_types: &[Type],
        scrutinee: &Type,
        data: &DataTypes,
    ) -> Option<Types> {
        let mut instance = Instance::of(scrutinee.clone());
        scrutinee_types.iter().try_for_each(|ty| instance.apply(ty.clone()))?;
        let matched = instance.rest(&mut self.supply)?;
        let Type::Con(result, arguments) = &matched else { return None };
        if let (Con::Cons, TyCon::List) = (con, result) {
            return Some(smallvec![arguments.first()?.clone(), matched.clone()]);
        }
        let constructor = data.constructor(con);
        if constructor.result != *result {
            return None;
        }
        let parameters = constructor.parameters.iter().copied();
        let mut bindings: Bindings = parameters.zip(arguments.iter().cloned()).collect();
        constructor
            .fields
            .iter()
            .map(|field| self.supply.substitute(field, &mut bindings))
            .collect()
    }

    /// The type arguments of an operator: for each, what the operands' types have in the first
    /// place where its two parameters have that variable.
    pub fn type_arguments(
        &mut self,
        operator: &Term,
        operands: [&Term; 2],
        data: &DataTypes,
    ) -> Option<Types> {
        let mut ty = &self.type_of(operator, data)?;
        let mut variables: SmallVec<[TyVar; 4]> = SmallVec::new();
        while let Type::Forall(forall) = ty {
            self.supply.spend(1 + variables.len() / 16)?;
            if variables.contains(&forall.binder) {
                return None;
            }
            variables.push(forall.binder);
            ty = &forall.body;
        }
        let mut found: SmallVec<[Option<Type>; 4]> = smallvec![None; variables.len()];
        for operand in operands {
            let (Type::Arrow(arrow), true) = (ty, found.iter().any(Option::is_none)) else { break };
            ty = &arrow.to;
            let Some(operand) = self.type_of(operand, data) else { continue };
            for (var, found) in variables.iter().zip(&mut found).filter(|(_, it)| it.is_none()) {
                let reach = Reach::OutsideQuantifiers;
                *found = self.supply.find(*var, &arrow.from, &operand, reach).cloned();
            }
        }
        // With more fuel, an earlier place might have been found.
        self.supply.spend(0)?;
        found.into_iter().collect()
    }
}

fn quantified(var: TyVar, body: Type) -> Type {
    Type::forall(Specificity::Specified, var, body)
}

/// The type of a constructor with all its arguments, which takes no substitution.
fn constructed_type(con: Con, arguments: &[Argument<'_>], data: &DataTypes) -> Option<Type> {
    let (result, types, terms) = match con {
        Con::Nil => (TyCon::List, 1, 0),
        Con::Cons => (TyCon::List, 1, 2),
        Con::Tuple(width) => (TyCon::Tuple(width), width.into(), width.into()),
        Con::Declared { .. } => {
            let constructor = data.constructor(con);
            (constructor.result, constructor.parameters.len(), constructor.fields.len())
        }
    };
    let type_arguments = arguments.iter().filter_map(|argument| argument.ty().cloned());
    Argument::are(arguments, types, terms).then(|| Type::con(result, type_arguments))
}

fn constructor_type(Constructor { parameters, fields, result, .. }: &Constructor) -> Type {
    let result = Type::con(*result, parameters.iter().copied().map(Type::Var));
    let function = fields.iter().rfold(result, |to, from| Type::arrow(from.clone(), to));
    parameters.iter().rfold(function, |body, var| quantified(*var, body))
}
