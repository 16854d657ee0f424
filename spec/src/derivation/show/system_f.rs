//! What the rules elaborate to.

use mplc_syntax::system_f::{
    Binding, Descriptor, PaperNames, Pattern, Term, paper_patterns, paper_term,
};
use mplc_syntax::{Name, TyVar, Type, Var, surface};

use super::pen::Pen;
use super::types::Origin;
use crate::derivation::{CoreArg, Wrapper};

impl PaperNames for Pen<'_> {
    fn variable(&mut self, x: Var) -> Name {
        self.variable_name(x)
    }

    fn type_variable(&mut self, a: TyVar) -> Name {
        self.names.of_type_variable(a).unwrap_or_else(|| Name::new("_"))
    }

    fn ty(&mut self, ty: &Type) -> surface::Type {
        self.surface_type(ty, Origin::Engine)
    }
}

impl Pen<'_> {
    pub(super) fn term(&mut self, term: &Term) -> String {
        let most_bytes = self.most_bytes();
        paper_term(term, self, most_bytes)
    }

    pub(super) fn core_patterns(&mut self, patterns: &[Pattern], psis: &[Descriptor]) -> String {
        let most_bytes = self.most_bytes();
        paper_patterns(patterns, psis, self, most_bytes)
    }

    pub(super) fn core_bindings(&mut self, bindings: &[Binding]) -> String {
        self.separated("; ", bindings, |pen, binding| {
            format!("{} = {}", pen.term(&Term::Var(binding.var)), pen.term(&binding.term))
        })
    }

    pub(super) fn descriptor(&mut self, descriptor: &Descriptor) -> String {
        match descriptor {
            Descriptor::Term(ty) => self.ty(ty),
            Descriptor::Type(a) => self.type_argument(&Type::Var(*a)),
        }
    }

    pub(super) fn core_argument(&mut self, argument: &CoreArg) -> String {
        match argument {
            CoreArg::Term(term) => self.term(term),
            CoreArg::Type(ty) => self.type_argument(ty),
        }
    }

    /// `x : σ`.
    pub(super) fn typed_variable(&mut self, x: Var, ty: &Type) -> String {
        format!("{} : {}", self.term(&Term::Var(x)), self.ty(ty))
    }

    /// As the term that it makes of `•`.
    pub(super) fn wrapper(&mut self, mut wrapper: &Wrapper) -> String {
        let (mut text, mut arguments) = (String::new(), vec![]);
        while text.len() + arguments.len() <= self.most_bytes() {
            wrapper = match wrapper {
                Wrapper::Hole => break,
                Wrapper::TyApp(ty, inner) => {
                    arguments.push(CoreArg::Type(ty.clone()));
                    inner
                }
                Wrapper::TyAbs(a, inner) => {
                    text += &format!("Λ{}. ", self.type_variable(*a));
                    inner
                }
                Wrapper::Eta(x, ty, inner) => {
                    text += &format!("λ({}). ", self.typed_variable(*x, ty));
                    arguments.push(CoreArg::Term(Term::Var(*x)));
                    inner
                }
            };
        }
        let arguments = self.separated(" ", &arguments, Pen::core_argument);
        format!("{text}• {arguments}").trim_end().to_owned()
    }
}
