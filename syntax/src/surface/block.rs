//! Declarations that see each other, as the resolver meets them: first what each declares, and only
//! then, one at a time, what it says.

use super::{Decl, DeclKind, Fixity, Ident, Pattern, Type};
use crate::Spanned;

/// What a declaration says of the names of values.
pub(crate) enum Heading<'a> {
    Equation(Ident),
    PatternBinding(&'a Pattern),
    Signature(&'a [Ident]),
    Fixity(Fixity, &'a [Ident]),
    Other,
}

/// The two methods that give a tree give `None` if it turns out not to fit its heading.
pub(crate) trait Block {
    fn count(&self) -> usize;

    fn heading(&self, index: usize) -> Heading<'_>;

    /// An equation or a pattern binding, once.
    fn take(&mut self, index: usize) -> Option<Decl>;

    /// The type of a signature, once for each of its names.
    fn signature(&mut self, index: usize) -> Option<Type>;
}

impl Block for Vec<Decl> {
    fn count(&self) -> usize {
        self.len()
    }

    #[inline]
    fn heading(&self, index: usize) -> Heading<'_> {
        match &self[index].node {
            DeclKind::Equation { name, .. } => Heading::Equation(*name),
            DeclKind::PatternBinding(pattern, _) => Heading::PatternBinding(pattern),
            DeclKind::Signature(names, _) => Heading::Signature(names),
            DeclKind::Fixity(fixity, operators) => Heading::Fixity(*fixity, operators),
            DeclKind::Data(_) | DeclKind::Synonym(_) | DeclKind::Broken(_) => Heading::Other,
        }
    }

    #[inline]
    fn take(&mut self, index: usize) -> Option<Decl> {
        Some(std::mem::replace(&mut self[index], Spanned::nowhere(DeclKind::Broken(Vec::new()))))
    }

    fn signature(&mut self, index: usize) -> Option<Type> {
        match &self[index].node {
            DeclKind::Signature(names, ty) if names.len() > 1 => Some(ty.clone()),
            _ => self.take(index)?.node.into_signature(),
        }
    }
}

impl DeclKind {
    pub(crate) fn into_signature(self) -> Option<Type> {
        if let DeclKind::Signature(_, ty) = self { Some(ty) } else { None }
    }
}
