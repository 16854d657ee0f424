//! The bindings of a file, a `let` or a `where`, which all see each other.

use smallvec::SmallVec;

use super::names::{self, Referent, Value};
use super::pattern_bindings::Outline;
use super::scope::Mark;
use super::{Resolver, dependency};
use crate::error::{FrontErrorKind, Namespace};
use crate::scoped::{Binding, Decl, Equation, Expr, ExprKind, Signature};
use crate::syntax::{self, DeclKind, Fixity, Ident};
use crate::{Name, Span, Spanned, Var};

/// A group whose right-hand sides are being resolved. Its members have consecutive ids.
pub(super) struct OpenGroup {
    first_id: u32,
    member_count: u32,
    /// The member whose definition is being resolved.
    current: u32,
    /// Which member mentions which.
    edges: Vec<(u32, u32)>,
    /// The position just above its binders in the scope.
    pub binders_end: Mark,
}

impl OpenGroup {
    /// `var` may also belong to a group that stood here before and has closed.
    pub fn mention(&mut self, var: Var) {
        let member: u32 = var.id.wrapping_sub(self.first_id);
        if member < self.member_count {
            self.edges.push((self.current, member));
        }
    }
}

/// One variable that a group defines.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub var: Spanned<Var>,
    /// An index into [`Members::signatures`].
    signature: Option<u32>,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Sound,
    Broken,
    /// Broken, and a later member has taken its name.
    Redefined,
}

/// A group's members in the order of their definitions, and then those that have none.
#[derive(Default)]
pub(super) struct Members {
    list: SmallVec<[Member; 1]>,
    signatures: Vec<syntax::Type>,
    /// How many of the members have become declarations.
    defined: usize,
    first_binder: Mark,
    is_top_level: bool,
}

impl Members {
    /// The member to define next.
    pub fn next(&self) -> Member {
        self.list[self.defined]
    }

    pub fn signature(&self, member: Member) -> Option<&syntax::Type> {
        member.signature.map(|index| &self.signatures[index as usize])
    }

    fn get_mut(&mut self, var: Var) -> &mut Member {
        let first_id: u32 = self.list[0].var.node.id;
        &mut self.list[(var.id - first_id) as usize]
    }
}

impl Resolver {
    /// Leaves the file's declarations in `self.declarations`, and gives its variables. `unparsed`
    /// has the variables of the declarations that did not parse.
    pub(super) fn top_level(
        &mut self,
        declarations: Vec<syntax::Decl>,
        unparsed: &[Ident],
    ) -> Vec<Spanned<Var>> {
        self.names.values.reserve(declarations.len() + 32);
        self.declarations.reserve(declarations.len() + 8);
        let mut members: Members = Members { is_top_level: true, ..Members::default() };
        members.list.reserve(declarations.len());
        self.group(declarations, unparsed, &mut members);
        let written = |it: &&Member| it.var.node.name.is_some() && it.state != State::Redefined;
        let mut variables: Vec<Spanned<Var>> = Vec::with_capacity(members.list.len());
        variables.extend(members.list.iter().filter(written).map(|it| it.var));
        if !variables.is_sorted_by_key(|var| var.span.start) {
            variables.sort_by_key(|var| var.span.start);
        }
        variables
    }

    /// Brings a `let` or `where` into scope, and leaves its declarations for [`Self::close_lets`].
    pub(super) fn open_let(&mut self, declarations: Vec<syntax::Decl>) {
        if !declarations.is_empty() {
            self.group(declarations, &[], &mut Members::default());
        }
    }

    /// Wraps `body` in a `let` for each declaration from position `first` on.
    pub(super) fn close_lets(&mut self, first: usize, span: Span, body: Expr) -> Expr {
        self.declarations.drain(first..).rfold(body, |body, declaration| {
            Spanned::new(span, ExprKind::Let(Box::new(declaration), Box::new(body)))
        })
    }

    fn group(
        &mut self,
        mut declarations: Vec<syntax::Decl>,
        unparsed: &[Ident],
        members: &mut Members,
    ) {
        members.first_binder = self.names.values.mark();
        let first_id: u32 = self.variable_count;
        self.declare_members(&mut declarations, unparsed, members);
        let member_count: usize = members.list.len();
        if !members.is_top_level && !self.descend(member_count, declarations[0].span) {
            return;
        }

        let first: usize = self.declarations.len();
        self.open_groups.push(OpenGroup {
            first_id,
            member_count: member_count as u32,
            current: 0,
            edges: Vec::new(),
            binders_end: self.names.values.mark(),
        });
        let mut rest: std::vec::IntoIter<syntax::Decl> = declarations.into_iter();
        while let Some(declaration) = rest.as_slice().first() {
            if let DeclKind::Equation { name, .. } = declaration.node {
                let is_its = |it: &&syntax::Decl| defines(it) == Some(name.node);
                let count: usize = rest.as_slice().iter().take_while(is_its).count();
                self.function_binding(rest.by_ref().take(count), members);
            } else if let Some(Spanned { span, node: DeclKind::PatternBinding(pattern, rhs) }) =
                rest.next()
            {
                self.pattern_binding(span, *pattern, rhs, members);
            }
        }
        while members.defined < member_count {
            let failures: usize = self.failures;
            let signature: Option<Box<Signature>> = self.member_signature(members);
            self.define(members, broken(members.next(), signature), failures);
        }
        if let Some(group) = self.open_groups.pop() {
            dependency::order(&mut self.declarations, first, group.edges);
        }
    }

    /// Finds the members, binds their names, and moves the signatures out of `declarations`.
    fn declare_members(
        &mut self,
        declarations: &mut [syntax::Decl],
        unparsed: &[Ident],
        members: &mut Members,
    ) {
        let mut previous: Option<Name> = None;
        let mut has_annotations: bool = false;
        for declaration in &*declarations {
            match &declaration.node {
                DeclKind::Equation { name, .. } if previous == Some(name.node) => {}
                DeclKind::Equation { name, .. } => self.declare(*name, State::Sound, members),
                DeclKind::PatternBinding(pattern, _) => {
                    let variables: Vec<Ident> = Outline::of(pattern).variables;
                    // One member for the right-hand side, and one to match a pattern that binds nothing.
                    for _ in 0..if variables.is_empty() { 2 } else { 1 } {
                        let var: Spanned<Var> = Spanned::new(pattern.span, self.fresh_var(None));
                        members.list.push(Member { var, signature: None, state: State::Sound });
                    }
                    variables.into_iter().for_each(|it| self.declare(it, State::Sound, members));
                }
                _ => has_annotations = true,
            }
            previous = defines(declaration);
        }
        for &name in unparsed {
            match self.member_named(name.node, members) {
                Some((_, var)) => members.get_mut(var).state = State::Broken,
                None => self.declare(name, State::Broken, members),
            }
        }
        if has_annotations {
            self.attach_signatures(declarations, members);
            self.attach_fixities(declarations, members);
        }
    }

    fn declare(&mut self, name: Ident, mut state: State, members: &mut Members) {
        let var: Var = self.fresh_var(Some(name.node));
        let referent: Referent = Referent::Declared(var, self.open_groups.len() as u32);
        let hidden: Option<Mark> = self.names.values.bind(name, Value { referent, fixity: None });
        if let Some((_, earlier)) = hidden.and_then(|at| self.member_at(at, members)) {
            let earlier: &mut Member = members.get_mut(earlier);
            (earlier.state, state) = (State::Redefined, State::Broken);
            self.report_duplicate(Namespace::Variable, name, earlier.var.span);
        }
        members.list.push(Member { var: Spanned::new(name.span, var), signature: None, state });
    }

    fn member_named(&self, name: Name, members: &Members) -> Option<(Mark, Var)> {
        self.member_at(self.names.values.position(name)?, members)
    }

    fn member_at(&self, at: Mark, members: &Members) -> Option<(Mark, Var)> {
        match self.names.values[at].referent {
            Referent::Declared(var, _) if at >= members.first_binder => Some((at, var)),
            _ => None,
        }
    }

    fn attach_signatures(&mut self, declarations: &mut [syntax::Decl], members: &mut Members) {
        for declaration in declarations {
            let DeclKind::Signature(names, ty) = &mut declaration.node else { continue };
            let index: u32 = members.signatures.len() as u32;
            members
                .signatures
                .push(std::mem::replace(ty, Spanned::nowhere(syntax::TypeKind::Wildcard)));
            for &name in &*names {
                let member: &mut Member = match self.member_named(name.node, members) {
                    Some((_, var)) => members.get_mut(var),
                    None => {
                        self.report_about(name, "has a signature but no definition beside it");
                        let last: usize = members.list.len();
                        self.declare(name, State::Broken, members);
                        &mut members.list[last]
                    }
                };
                if member.signature.replace(index).is_some() {
                    member.state = State::Broken;
                    self.report_about(name, "has more than one signature");
                }
            }
        }
    }

    fn attach_fixities(&mut self, declarations: &[syntax::Decl], members: &Members) {
        for declaration in declarations {
            let DeclKind::Fixity(fixity, operators) = &declaration.node else { continue };
            for &name in operators {
                match self.member_named(name.node, members) {
                    Some((at, _)) => {
                        let declared: &mut Option<Fixity> = &mut self.names.values[at].fixity;
                        if declared.replace(*fixity).is_some() {
                            self.report_second_fixity(name);
                        }
                    }
                    None if members.is_top_level && names::is_capitalised(name.node) => {}
                    None => self.report_lone_fixity(name),
                }
            }
        }
    }

    pub(super) fn report_second_fixity(&mut self, name: Ident) {
        self.report_about(name, "has more than one fixity declaration");
    }

    pub(super) fn report_lone_fixity(&mut self, name: Ident) {
        self.report_about(name, "has a fixity declaration but no definition beside it");
    }

    #[cold]
    fn report_about(&mut self, name: Ident, complaint: &str) {
        self.report(name.span, FrontErrorKind::Declaration(format!("`{}` {complaint}", name.node)));
    }

    /// The signature of the next member, if it has one that is sound.
    pub(super) fn member_signature(&mut self, members: &Members) -> Option<Box<Signature>> {
        let failures: usize = self.failures;
        let signature: Box<Signature> = self.signature(members.signature(members.next())?);
        (self.failures == failures).then_some(signature)
    }

    fn function_binding(
        &mut self,
        equations: impl ExactSizeIterator<Item = syntax::Decl>,
        members: &mut Members,
    ) {
        let failures: usize = self.failures;
        let member: Member = members.next();
        let (signature, equations) = match members.signature(member) {
            None => (None, self.equations(equations)),
            Some(written) => {
                let mut signature: Box<Signature> = self.signature(written);
                let is_sound: bool = self.failures == failures;
                let mut equations: Box<[Equation]> =
                    self.under_signature(written, &mut signature, |it| it.equations(equations));
                equations.iter_mut().for_each(|it| self.remove_renaming_patterns(&signature, it));
                (is_sound.then_some(signature), equations)
            }
        };
        let binding: Binding = Binding { var: member.var.node, signature, equations };
        self.define(members, Decl::Binding(binding), failures);
    }

    fn equations(
        &mut self,
        mut written: impl ExactSizeIterator<Item = syntax::Decl>,
    ) -> Box<[Equation]> {
        let mut equations: Vec<Equation> = Vec::with_capacity(written.len());
        while let Some(Spanned { span, node: DeclKind::Equation { patterns, rhs, .. } }) =
            written.next()
        {
            equations.push(self.equation(span, patterns, rhs, written.len() > 0));
        }
        equations.into_boxed_slice()
    }

    /// Notes that the definition being resolved mentions another member of the same group.
    pub(super) fn depend_on(&mut self, var: Var) {
        if let Some(group) = self.open_groups.last_mut() {
            group.mention(var);
        }
    }

    /// Gives the next member its declaration, which is sound if nothing has failed since there
    /// were `failures`. A local one need not be marked, as its top-level binding will be.
    pub(super) fn define(&mut self, members: &mut Members, mut declaration: Decl, failures: usize) {
        let member: Member = members.next();
        let group: &mut OpenGroup =
            self.open_groups.last_mut().expect("the member's group is open");
        if member.state != State::Sound || self.failures > failures {
            while group.edges.pop_if(|&mut (from, _)| from == group.current).is_some() {}
            declaration = match declaration {
                Decl::Binding(binding) => broken(member, binding.signature),
                Decl::Broken(..) => declaration,
                Decl::Projection(_) | Decl::Recursive(_) => broken(member, None),
            };
        }
        group.current += 1;
        members.defined += 1;
        self.declarations.push(declaration);
    }
}

pub(super) fn broken(member: Member, signature: Option<Box<Signature>>) -> Decl {
    Decl::Broken(member.var.node, signature.map(|signature| signature.ty))
}

/// The name that an equation defines.
fn defines(declaration: &syntax::Decl) -> Option<Name> {
    match declaration.node {
        DeclKind::Equation { name, .. } => Some(name.node),
        _ => None,
    }
}
