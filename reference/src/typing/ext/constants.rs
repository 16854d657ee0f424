//! Heads with a fixed type.

use mplc_spec::Rule;
use mplc_syntax::Type;
use mplc_syntax::primitive::{Literal, Primitive};
use mplc_syntax::system_f::Term;

use crate::log::Goal;
use crate::typing::Typer;
use crate::typing::failure::Judged;

impl<'p> Typer<'p> {
    /// `Γ ⊢ᴴ literal ⇒ τ ⇝ literal`
    pub(in crate::typing) fn ext_h_literal(
        &self,
        goal: impl Goal<'p, (Type, Term)>,
        literal: Literal,
    ) -> Judged<(Type, Term)> {
        self.rule(Rule::ExtHLiteral, goal, || Ok((literal.ty(), Term::Literal(literal))))
    }

    /// `Γ ⊢ᴴ primitive ⇒ σ ⇝ primitive`
    pub(in crate::typing) fn ext_h_primitive(
        &self,
        goal: impl Goal<'p, (Type, Term)>,
        primitive: Primitive,
    ) -> Judged<(Type, Term)> {
        self.rule(Rule::ExtHPrimitive, goal, || Ok((primitive.ty(), Term::Primitive(primitive))))
    }
}
