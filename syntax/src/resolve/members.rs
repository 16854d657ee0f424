//! The variables that a file, a `let` or a `where` defines, found before any definition is read.

use smallvec::SmallVec;

use super::Resolver;
use super::names::{self, Referent, Value};
use super::scope::Mark;
use crate::error::{FrontErrorKind, Namespace};
use crate::scoped::{Decl, Signature};
use crate::surface::{self, DeclKind, Ident};
use crate::{Name, Spanned, Var};

/// One variable that a group defines.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub var: Spanned<Var>,
    pub definition: Definition,
    /// The index of its signature in the block.
    pub signature: Option<u32>,
    pub state: State,
}

impl Member {
    pub fn broken(self, signature: Option<Box<Signature>>) -> Decl {
        Decl::Broken(self.var.node, signature.map(|signature| signature.ty))
    }
}

/// Where in the block a member is defined.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Definition {
    Equations { first: u32, count: u32 },
    PatternBinding { index: u32 },
    Missing,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    Sound,
    Broken,
    /// Broken, and a later member has taken its name.
    Redefined,
}

/// A group's members in the order of their definitions, and then those that have none. They have
/// consecutive ids.
pub(super) struct Members {
    pub list: SmallVec<[Member; 1]>,
    first_binder: Mark,
}

impl Members {
    /// The variables that the user wrote, in source order.
    pub fn written(&self) -> Vec<Spanned<Var>> {
        let is_written = |it: &&Member| it.var.node.name.is_some() && it.state != State::Redefined;
        let mut variables = Vec::with_capacity(self.list.len());
        variables.extend(self.list.iter().filter(is_written).map(|it| it.var));
        if !variables.is_sorted_by_key(|var| var.span.start) {
            variables.sort_by_key(|var| var.span.start);
        }
        variables
    }

    fn get_mut(&mut self, var: Var) -> &mut Member {
        let first_id = self.list[0].var.node.id;
        &mut self.list[(var.id - first_id) as usize]
    }
}

impl Resolver {
    /// Finds the members and binds their names. `unparsed` has the variables of the declarations
    /// that did not parse.
    pub(super) fn declare_members(
        &mut self,
        block: &[surface::Decl],
        unparsed: &[Ident],
    ) -> Members {
        let list = SmallVec::with_capacity(block.len());
        let mut members = Members { list, first_binder: self.names.values.mark() };
        self.names.values.reserve(block.len());
        let mut has_annotations = false;
        for (index, declaration) in (0..).zip(block) {
            match declaration.node {
                DeclKind::Equation { name, .. } => match members.list.last_mut() {
                    Some(Member {
                        var,
                        definition: Definition::Equations { first, count },
                        ..
                    }) if *first + *count == index && var.node.name == Some(name.node) => {
                        *count += 1;
                    }
                    _ => self.declare(
                        name,
                        Definition::Equations { first: index, count: 1 },
                        &mut members,
                    ),
                },
                DeclKind::PatternBinding(ref pattern, _) => {
                    let definition = Definition::PatternBinding { index };
                    let variables = pattern.binders();
                    // One member for the right-hand side, and one to match a pattern that binds nothing.
                    for _ in 0..if variables.is_empty() { 2 } else { 1 } {
                        let var = Spanned::new(pattern.span, self.fresh_var(None));
                        let state = State::Sound;
                        members.list.push(Member { var, definition, signature: None, state });
                    }
                    variables
                        .into_iter()
                        .for_each(|name| self.declare(name, definition, &mut members));
                }
                DeclKind::Signature(..) | DeclKind::Fixity(..) => has_annotations = true,
                DeclKind::Data(_) | DeclKind::Synonym(_) | DeclKind::Broken(_) => {}
            }
        }
        for &name in unparsed {
            match self.member_named(name.node, &members) {
                Some((_, var)) => members.get_mut(var).state = State::Broken,
                None => self.declare(name, Definition::Missing, &mut members),
            }
        }
        if has_annotations {
            self.attach_signatures(block, &mut members);
            self.attach_fixities(block, &members);
        }
        members
    }

    fn declare(&mut self, name: Ident, definition: Definition, members: &mut Members) {
        let mut state =
            if definition == Definition::Missing { State::Broken } else { State::Sound };
        let var = self.fresh_var(Some(name.node));
        let referent = Referent::Declared(var, self.open_groups.len() as u32);
        let hidden = self.names.values.bind(name, Value { referent, fixity: None });
        if let Some((_, earlier)) = hidden.and_then(|at| self.member_at(at, members)) {
            let earlier = members.get_mut(earlier);
            (earlier.state, state) = (State::Redefined, State::Broken);
            self.report_duplicate(Namespace::Variable, name, earlier.var.span);
        }
        let var = Spanned::new(name.span, var);
        members.list.push(Member { var, definition, signature: None, state });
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

    fn attach_signatures(&mut self, block: &[surface::Decl], members: &mut Members) {
        for (index, declaration) in (0..).zip(block) {
            let DeclKind::Signature(names, _) = &declaration.node else { continue };
            for &name in names {
                let member = match self.member_named(name.node, members) {
                    Some((_, var)) => members.get_mut(var),
                    None => {
                        self.report_about(name, "has a signature but no definition beside it");
                        let last = members.list.len();
                        self.declare(name, Definition::Missing, members);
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

    fn attach_fixities(&mut self, block: &[surface::Decl], members: &Members) {
        for declaration in block {
            let DeclKind::Fixity(fixity, ref operators) = declaration.node else { continue };
            for &name in operators {
                match self.member_named(name.node, members) {
                    Some((at, _)) => {
                        let declared = &mut self.names.values[at].fixity;
                        if declared.replace(fixity).is_some() {
                            self.report_second_fixity(name);
                        }
                    }
                    None if self.open_groups.is_empty() && names::is_capitalised(name.node) => {}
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
}
