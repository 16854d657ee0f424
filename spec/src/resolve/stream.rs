//! A file that is parsed and resolved a declaration at a time.

use std::sync::Arc;

use super::top_level::TopLevel;
use super::{Names, Resolver};
use crate::data::DataTypes;
use crate::parse::Skimmed;
use crate::scoped::{Decl, Program};
use crate::syntax::Module;
use crate::{Limits, Spanned, Var, prelude};

/// The declarations of a file, in dependency order. Each is made when it is asked for, so a caller
/// that drops one before taking the next never holds the tree of the file, and stays in cache.
///
/// This is the short way for a file without errors, and it reports none: it ends early at the first,
/// and at some rare layouts. What it gave counts only if [`Stream::finish`] says so. It is then
/// exactly what [`parse_module`](crate::parse::parse_module) and [`resolve`](super::resolve) give.
pub struct Stream<'a>(TopLevel<Skimmed<'a>>);

impl<'a> Stream<'a> {
    /// Skims the text. Gives `None` if that shows an error.
    pub fn open(text: &'a str, limits: &Limits) -> Option<Stream<'a>> {
        let (module, skimmed): (Module, Skimmed<'a>) = Skimmed::new(text, limits)?;
        let resolver: Resolver = Resolver::new(Some(prelude::get()), Names::default(), limits);
        Some(Stream(TopLevel::new(resolver, module, skimmed, |skimmed| &skimmed.parsed)))
    }

    pub fn data(&self) -> &Arc<DataTypes> {
        &self.0.data
    }

    /// The program that the declarations not yet taken make.
    pub fn rest(&mut self) -> Program {
        let mut declarations: Vec<Decl> = Vec::with_capacity(self.0.members.list.len());
        declarations.extend(&mut *self);
        self.0.program(declarations)
    }

    /// Reads what is left. If the stream has been the whole file, gives its [`Program::top_level`].
    pub fn finish(mut self) -> Option<Vec<Spanned<Var>>> {
        self.by_ref().for_each(drop);
        self.is_sound().then(|| self.0.members.written())
    }

    fn is_sound(&self) -> bool {
        self.0.block.is_sound() && self.0.resolver.failures == 0
    }
}

impl Iterator for Stream<'_> {
    type Item = Decl;

    fn next(&mut self) -> Option<Decl> {
        self.is_sound().then(|| self.0.next())?.filter(|_| self.is_sound())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.0.members.list.len()))
    }
}
