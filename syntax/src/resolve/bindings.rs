//! The definitions of a file, a `let` or a `where`, which all see each other.

use std::ops::Range;

use super::members::{Definition, Member, Members, State};
use super::scope::Mark;
use super::{Resolver, dependency};
use crate::scoped::{Binding, Decl, Equation, Expr, ExprKind, Signature};
use crate::surface::{self, DeclKind};
use crate::{Span, Spanned, Var};

/// A group whose right-hand sides are being resolved.
pub(super) struct OpenGroup {
    first_id: u32,
    member_count: u32,
    /// The member whose definition is being resolved.
    current: u32,
    /// Which member mentions which.
    pub edges: Vec<(u32, u32)>,
    /// The position just above its binders in the scope.
    pub binders_end: Mark,
}

impl OpenGroup {
    /// `var` may also belong to a group that stood here before and has closed.
    pub fn mention(&mut self, var: Var) {
        let member = var.id.wrapping_sub(self.first_id);
        if member < self.member_count {
            self.edges.push((self.current, member));
        }
    }
}

impl Resolver {
    /// Brings a `let` or `where` into scope, and leaves its declarations for [`Self::close_lets`].
    pub(super) fn open_let(&mut self, block: Vec<surface::Decl>) {
        if !block.is_empty() {
            self.local_group(block);
        }
    }

    /// Wraps `body` in a `let` for each declaration from position `first` on.
    pub(super) fn close_lets(&mut self, first: usize, span: Span, body: Expr) -> Expr {
        if self.declarations.len() == first {
            return body;
        }
        self.declarations.drain(first..).rfold(body, |body, declaration| {
            Spanned::new(span, ExprKind::Let(Box::new(declaration), Box::new(body)))
        })
    }

    fn local_group(&mut self, mut block: Vec<surface::Decl>) {
        let members = self.declare_members(&block, &[]);
        if !self.descend(members.list.len(), block[0].span) {
            return;
        }
        let first = self.declarations.len();
        self.open_group(&members);
        let mut next = 0;
        while next < members.list.len() {
            next = self.definition(&mut block, &members, next);
        }
        if let Some(group) = self.open_groups.pop() {
            dependency::order(&mut self.declarations, first, group.edges);
        }
    }

    /// Called just after [`Self::declare_members`].
    pub(super) fn open_group(&mut self, members: &Members) {
        let member_count = members.list.len() as u32;
        self.open_groups.push(OpenGroup {
            first_id: self.variable_count - member_count,
            member_count,
            current: 0,
            edges: Vec::new(),
            binders_end: self.names.values.mark(),
        });
    }

    pub(super) fn innermost_group(&mut self) -> &mut OpenGroup {
        self.open_groups.last_mut().expect("a group is open")
    }

    /// Resolves the definition of a member of the innermost group, and leaves a declaration in
    /// `self.declarations` for each member that it defines. Gives the position of the next member.
    pub(super) fn definition(
        &mut self,
        block: &mut [surface::Decl],
        members: &Members,
        position: usize,
    ) -> usize {
        let member = members.list[position];
        match member.definition {
            Definition::Equations { first, count } => {
                self.function_binding(block, member, first as usize..(first + count) as usize);
            }
            Definition::PatternBinding { index } => {
                let Spanned { span, node: DeclKind::PatternBinding(pattern, rhs) } =
                    take(&mut block[index as usize])
                else {
                    unreachable!("the member was declared by a pattern binding")
                };
                self.pattern_binding(span, *pattern, rhs, block, &members.list[position..]);
            }
            Definition::Missing => {
                let failures = self.failures;
                let signature = self.member_signature(block, member);
                self.define(member, member.broken(signature), failures);
            }
        }
        self.innermost_group().current as usize
    }

    /// The signature of a member, if it has one that is sound.
    pub(super) fn member_signature(
        &mut self,
        block: &mut [surface::Decl],
        member: Member,
    ) -> Option<Box<Signature>> {
        let failures = self.failures;
        let written = self.written_signature(block, member)?;
        let signature = self.signature(&written);
        (self.failures == failures).then_some(signature)
    }

    /// Past a limit there is none, or many names with one large signature would take quadratic time.
    fn written_signature(
        &self,
        block: &mut [surface::Decl],
        member: Member,
    ) -> Option<surface::Type> {
        let declaration = &mut block[member.signature.filter(|_| !self.limit_reached)? as usize];
        if let DeclKind::Signature(names, shared) = &declaration.node
            && names.len() > 1
        {
            return Some(shared.clone());
        }
        if let DeclKind::Signature(_, ty) = take(declaration).node { Some(ty) } else { None }
    }

    fn function_binding(&mut self, block: &mut [surface::Decl], member: Member, at: Range<usize>) {
        let failures = self.failures;
        let (signature, equations) = match self.written_signature(block, member) {
            None => (None, self.equations(&mut block[at])),
            Some(written) => {
                let mut signature = self.signature(&written);
                let is_sound = self.failures == failures;
                let mut equations = self
                    .under_signature(&written, &mut signature, |it| it.equations(&mut block[at]));
                equations.iter_mut().for_each(|it| self.remove_renaming_patterns(&signature, it));
                (is_sound.then_some(signature), equations)
            }
        };
        let binding = Binding { var: member.var.node, signature, equations };
        self.define(member, Decl::Binding(binding), failures);
    }

    fn equations(&mut self, written: &mut [surface::Decl]) -> Box<[Equation]> {
        let count = written.len();
        let equation = |(index, declaration)| match take(declaration) {
            Spanned { span, node: DeclKind::Equation { patterns, rhs, .. } } => {
                self.equation(span, patterns, rhs, index + 1 < count)
            }
            _ => unreachable!("the member was declared by equations"),
        };
        written.iter_mut().enumerate().map(equation).collect()
    }

    /// Gives the current member its declaration, which is sound if nothing has failed since there
    /// were `failures`. A local one need not be marked, as its top-level binding will be.
    pub(super) fn define(&mut self, member: Member, mut declaration: Decl, failures: usize) {
        let is_sound = member.state == State::Sound && self.failures == failures;
        let group = self.innermost_group();
        if !is_sound {
            while group.edges.pop_if(|&mut (from, _)| from == group.current).is_some() {}
            declaration = match declaration {
                Decl::Binding(binding) => member.broken(binding.signature),
                Decl::Broken(..) => declaration,
                Decl::Projection(_) | Decl::Recursive(_) => member.broken(None),
            };
        }
        group.current += 1;
        self.declarations.push(declaration);
    }
}

/// Resolving consumes a declaration, so that its memory serves for the result.
fn take(declaration: &mut surface::Decl) -> surface::Decl {
    std::mem::replace(declaration, Spanned::nowhere(DeclKind::Broken(Vec::new())))
}
