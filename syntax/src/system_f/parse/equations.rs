//! The equations under a signature, which gives the types of their parameters.

use super::tokens::Tokens;
use super::{Node, Parsed, Parser, syntax_error};
use crate::error::Namespace;
use crate::parse::token::Kind;
use crate::system_f::readable::lift_binders;
use crate::system_f::substitution::Instance;
use crate::system_f::{Branch, Case, Descriptor, Pattern, Term};
use crate::{Name, Span, Type, Var};

enum RightHandSide {
    /// With the variable after `else`, if any.
    Plain(Option<(Var, Type)>, Node),
    /// At least one condition, each with its result.
    Guarded(Vec<[Node; 2]>),
}

impl Parser<'_> {
    /// What follows the name in the first equation, and any further ones. `next` takes the name
    /// of the next, if there is one.
    pub(super) fn function(
        &mut self,
        start: Span,
        signature: &Type,
        mut next: impl FnMut(&mut Self) -> Parsed<bool>,
    ) -> Parsed<Node> {
        if self.tokens.eat(Kind::Equals) {
            return self.term();
        }
        let mut rest = Instance::of(signature.clone());
        let mut case = Case { descriptors: Vec::new(), branches: Vec::new() };
        let mut below = 0;
        loop {
            let equation = |this: &mut Self| {
                let depth = this.scope.variables.depth();
                let patterns = match case.branches.is_empty() {
                    true => this.first_parameters(&mut rest, &mut case.descriptors)?,
                    false => this.later_parameters(&case.descriptors)?,
                };
                this.scope.variables.check_distinct(depth, Namespace::Variable)?;
                Ok((patterns, this.right_hand_side(&mut rest)?))
            };
            let (patterns, right) = self.nested(|this| this.scoped(equation))?;
            let end = self.tokens.position();
            let is_last = !next(self)?;
            let (fallthrough, body) = match right {
                RightHandSide::Plain(fallthrough, body) => (fallthrough, body),
                RightHandSide::Guarded(guards) => {
                    self.guarded(guards, (!is_last).then_some(&mut rest))?
                }
            };
            below = below.max(body.height);
            case.branches.push(Branch { patterns, fallthrough, body: body.term });
            if is_last {
                self.tokens.seek(end);
                let below = below + case.descriptors.len();
                return self.node(start, lift_binders(case), below);
            }
        }
    }

    fn right_hand_side(&mut self, rest: &mut Instance) -> Parsed<RightHandSide> {
        let mut guards = Vec::new();
        while self.tokens.eat(Kind::Bar) {
            let condition = self.term()?;
            self.tokens.expect(Kind::Equals, "`=`, as a guard is one condition")?;
            guards.push([condition, self.term()?]);
        }
        if !guards.is_empty() {
            return Ok(RightHandSide::Guarded(guards));
        }
        let falls = self.tokens.eat(Kind::Else);
        let fallthrough = falls.then(|| self.fallthrough(rest)).transpose()?;
        self.tokens.expect(Kind::Equals, "`=`")?;
        Ok(RightHandSide::Plain(fallthrough, self.term()?))
    }

    /// `rest` is what is left of the signature, if there are equations to fall through to.
    fn guarded(
        &mut self,
        guards: Vec<[Node; 2]>,
        rest: Option<&mut Instance>,
    ) -> Parsed<(Option<(Var, Type)>, Node)> {
        let end = guards[guards.len() - 1][1].span;
        let fallthrough = match rest {
            Some(rest) => Some((self.scope.fresh_variable(None), self.result_type(rest, end)?)),
            None => None,
        };
        let next = fallthrough.as_ref().map(|(var, _)| Node {
            term: Term::Var(*var),
            height: 1,
            span: end,
        });
        let body = guards.into_iter().try_rfold(next, |no, [condition, yes]| {
            self.choice(condition.span.to(end), condition, yes, no).map(Some)
        })?;
        Ok((fallthrough, body.expect("there is a guard")))
    }

    fn result_type(&mut self, rest: &mut Instance, span: Span) -> Parsed<Type> {
        let ty = self.derive(span, |evident, _| rest.rest(&mut evident.supply))?;
        Ok(ty.expect("substitution fails only for want of fuel"))
    }

    /// Takes `name`, unless it is not next or starts a signature.
    pub(super) fn eat_name_of_equation(&mut self, name: Name) -> Parsed<bool> {
        let word = self.tokens.word_if(Tokens::prefix_word, false)?;
        let is_named = word.is_some_and(|word| word.name == name && !word.is_qualified);
        Ok(is_named && self.tokens.kind() != Kind::DoubleColon)
    }

    fn is_at_parameter(&self) -> bool {
        let kind = self.tokens.kind();
        kind.starts_atom() || matches!(kind, Kind::TypeAt | Kind::LooseAt | Kind::AsAt)
    }

    /// The first equation decides how much of the signature becomes descriptors.
    fn first_parameters(
        &mut self,
        rest: &mut Instance,
        descriptors: &mut Vec<Descriptor>,
    ) -> Parsed<Vec<Pattern>> {
        let mut patterns = Vec::new();
        while self.is_at_parameter() {
            let span = self.tokens.span();
            if let Type::Forall(_) = rest.root() {
                if !self.tokens.eat_at() {
                    return self.tokens.unexpected("`@`, as the signature has a `forall` here");
                }
                let var = self.type_binder("a type variable")?;
                rest.apply(Type::Var(var));
                descriptors.push(Descriptor::Type(var));
                patterns.push(Pattern::Type);
            } else if self.tokens.eat_at() {
                return syntax_error(span, "the signature has no `forall` for this parameter");
            } else if let Some(ty) = self.derive(span, |it, _| rest.parameter(&mut it.supply))? {
                rest.skip_parameter();
                patterns.push(self.argument_pattern(&ty, Self::pattern_atom)?);
                descriptors.push(Descriptor::Term(ty));
            } else {
                return syntax_error(span, "the signature has no arrow for this parameter");
            }
        }
        if patterns.is_empty() {
            self.tokens.unexpected("a parameter or `=`")
        } else {
            Ok(patterns)
        }
    }

    fn later_parameters(&mut self, descriptors: &[Descriptor]) -> Parsed<Vec<Pattern>> {
        let parameter = |descriptor: &Descriptor| match descriptor {
            _ if !self.is_at_parameter() => {
                self.tokens.unexpected("as many parameters as the first equation has")
            }
            Descriptor::Term(ty) => self.argument_pattern(ty, Self::pattern_atom),
            Descriptor::Type(var) => self.type_pattern(*var),
        };
        let patterns = descriptors.iter().map(parameter).collect::<Parsed<_>>()?;
        if self.is_at_parameter() {
            return syntax_error(self.tokens.span(), "the first equation has fewer parameters");
        }
        Ok(patterns)
    }

    /// What follows `else`. A variable alone has the type that is left of the signature.
    fn fallthrough(&mut self, rest: &mut Instance) -> Parsed<(Var, Type)> {
        let Some(binder) = self.binder_if_any()? else { return self.annotated_binder() };
        let ty = self.result_type(rest, binder.span)?;
        self.scope.evident.enter(binder.node, &ty, None);
        Ok((self.scope.enter(binder), ty))
    }
}
