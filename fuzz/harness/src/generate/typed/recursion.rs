//! Groups of bindings that mention each other, nearly always in a way that terminates.

use std::rc::Rc;

use mplc_syntax::Name;
use mplc_syntax::surface::{Decl, Pattern};
use mplc_syntax::types::Specificity;

use super::Goal;
use super::equations::Descriptor;
use super::patterns::{Binders, Descent};
use crate::build;
use crate::generate::state::Generator;
use crate::generate::ty::{Former, Ty, Variable};
use crate::generate::types::Rank;

struct Member {
    name: Name,
    /// `∀ā. [τ] → σ` with a signature, and a monotype without.
    ty: Ty,
    has_signature: bool,
}

impl Member {
    /// Its type outside the bindings that are generalised with it.
    fn scheme(&self, own: &[Variable]) -> Ty {
        self.ty.clone().generalise(own)
    }

    /// The list argument has already instantiated `ā`, which is what braces say too.
    fn type_of_call(&self) -> Ty {
        let Ty::Arrow(_, rest) = self.ty.body() else { unreachable!("it takes a list") };
        let binders: Vec<Variable> = self.ty.quantifiers().map(|(_, binder)| binder).collect();
        (**rest).clone().generalise(&binders)
    }
}

impl Generator {
    /// Brings `names` into scope.
    pub(super) fn recursive_group(&mut self, names: &[Name], size: usize) -> Vec<Decl> {
        let own = self.scoped(Self::own_variables);
        let share = size / names.len();
        let (members, declarations) = if self.choices.percent(if names.len() > 2 { 65 } else { 35 })
        {
            self.scoped(|this| this.cycle(names, &own, share))
        } else {
            let members = self.scoped(|this| this.list_functions(names, &own));
            let define =
                |member| self.scoped(|this| this.list_function(member, &members, &own, share));
            let declarations: Vec<Decl> = members.iter().flat_map(define).collect();
            (members, declarations)
        };
        for member in members {
            self.scope.bind(member.name, member.scheme(&own));
        }
        declarations
    }

    /// `x = const e y; y = const e x`: recursive for the type checker, and only by chance beyond.
    fn cycle(&mut self, names: &[Name], own: &[Variable], size: usize) -> (Vec<Member>, Vec<Decl>) {
        own.iter().for_each(|&variable| self.scope.add_variable(variable));
        let member = |&name: &Name| {
            let ty = if self.choices.percent(50) { self.guess_data() } else { self.guess() };
            Member { name, ty, has_signature: false }
        };
        let members: Vec<Member> = names.iter().map(member).collect();
        if self.choices.percent(25) {
            members.iter().for_each(|member| self.scope.bind(member.name, member.ty.clone()));
        }
        let define = |(member, &next): (&Member, &Name)| {
            let parts = [self.check(&member.ty, size), build::var(next)];
            let body = build::call(build::named("const"), parts);
            build::equation(member.name, Vec::new(), build::plain(body))
        };
        let declarations: Vec<Decl> =
            members.iter().zip(names.iter().cycle().skip(1)).map(define).collect();
        (members, declarations)
    }

    fn list_functions(&mut self, names: &[Name], own: &[Variable]) -> Vec<Member> {
        let signatures: Vec<bool> = names.iter().map(|_| self.choices.percent(40)).collect();
        let element = signatures.contains(&true).then(|| self.base_type());
        own.iter().for_each(|&variable| self.scope.add_variable(variable));
        let list = Ty::con(Former::List, [element.unwrap_or_else(|| self.guess())]);
        let member = |(&name, has_signature): (&Name, bool)| {
            let ty = if has_signature {
                let binder = self.fresh();
                let size = self.choices.within(0..=2);
                let rest = self.writable_type(Rank::Poly, size);
                if self.choices.percent(60) {
                    let result = if self.choices.percent(50) { rest } else { Ty::Var(binder) };
                    let body = Ty::arrow(list.clone(), Ty::arrow(Ty::Var(binder), result));
                    Ty::forall(Specificity::Specified, binder, body)
                } else {
                    Ty::arrow(list.clone(), rest)
                }
            } else if self.choices.percent(40) {
                Ty::arrow(list.clone(), Ty::arrow(self.guess(), self.guess()))
            } else {
                Ty::arrow(list.clone(), self.guess())
            };
            Member { name, ty, has_signature }
        };
        names.iter().zip(signatures).map(member).collect()
    }

    fn list_function(
        &mut self,
        member: &Member,
        group: &[Member],
        own: &[Variable],
        size: usize,
    ) -> Vec<Decl> {
        let call = |callee: &Member| match callee.type_of_call() {
            ty if member.has_signature => (callee.name, ty.generalise(own)),
            ty => (callee.name, ty),
        };
        let calls: Rc<[(Name, Ty)]> = group.iter().map(call).collect();
        let mut descents = vec![Some(Descent::Empty), Some(Descent::Longer(calls))];
        self.choices.shuffle(&mut descents);
        if member.has_signature {
            let signature = self.write_signature(&member.ty).expect("it can be written");
            let ty: (&Ty, &[Name]) = (&member.ty, &signature.binders);
            let mut declarations =
                self.checked_equations(member.name, ty, Some(descents), size + 2);
            declarations.insert(0, build::signature(member.name, signature.written));
            return declarations;
        }
        own.iter().for_each(|&variable| self.scope.add_variable(variable));
        let (mut descriptors, mut result) = (Vec::new(), &member.ty);
        while let Ty::Arrow(from, to) = result
            && (descriptors.is_empty() || self.choices.percent(70))
        {
            descriptors.push(Descriptor::Term((**from).clone()));
            result = to;
        }
        let mut goal = Goal::Instance(result.clone());
        self.inferred_equations(member.name, &descriptors, descents, &mut goal, size + 2)
    }

    pub(super) fn descending_pattern(
        &mut self,
        descent: Descent,
        list: &Ty,
        binders: &mut Binders,
    ) -> Pattern {
        let Descent::Longer(calls) = descent else {
            return self.constructor_pattern(Name::new("[]"), Vec::new(), Vec::new());
        };
        let Ty::Con(_, element) = list else { unreachable!("it is a list") };
        let tail = Name::new("xs");
        self.scope.bind(tail, list.clone());
        calls.iter().for_each(|(name, ty)| self.scope.bind_call(*name, tail, ty.clone()));
        let fields = vec![self.pattern(&element[0], binders), build::var_pattern(tail)];
        self.constructor_pattern(Name::new(":"), Vec::new(), fields)
    }
}
