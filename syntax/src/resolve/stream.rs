//! A file that is parsed and resolved a declaration at a time.

use std::sync::Arc;

use memchr::memchr_iter;

use super::top_level::TopLevel;
use super::{Resolver, ahead};
use crate::data::DataTypes;
use crate::parse::Skimmed;
use crate::scoped::{Decl, Program};
use crate::{Limits, Spanned, Var};

/// The declarations of a file, in dependency order. Each is made when it is asked for, so a caller
/// that drops one before taking the next never holds the tree of the file, and stays in cache.
///
/// This is the short way for a file without errors, and it reports none: it ends early at the first,
/// and at some rare layouts. What it gave counts only if [`Stream::finish`] says so. It is then
/// exactly what [`parse_module`](crate::parse::parse_module) and [`resolve`](super::resolve) give.
pub struct Stream<'a> {
    top_level: TopLevel<Skimmed<'a>>,
    /// The stack for a second thread, if the file is long enough to be worth one.
    stack_ahead: Option<usize>,
}

const LINES_WORTH_A_THREAD: usize = 1500;

/// Spares that thread a stack as vast as the caller's. A deeper file merely ends the stream early.
const NESTING_AHEAD: usize = 10_000;

impl<'a> Stream<'a> {
    /// Skims the text. Gives `None` if that shows an error.
    pub fn open(text: &'a str, limits: &Limits) -> Option<Stream<'a>> {
        let is_long = memchr_iter(b'\n', text.as_bytes()).count() >= LINES_WORTH_A_THREAD;
        let nesting = limits.nesting.min(if is_long { NESTING_AHEAD } else { usize::MAX });
        let limits = Limits { nesting, ..*limits };
        let (module, skimmed) = Skimmed::new(text, &limits)?;
        let resolver = Resolver::for_file(&limits);
        Some(Stream {
            top_level: TopLevel::new(resolver, module, skimmed, |skimmed| &skimmed.parsed),
            stack_ahead: is_long.then(|| limits.stack_size()),
        })
    }

    pub fn data(&self) -> &Arc<DataTypes> {
        &self.top_level.data
    }

    /// Shows `consume` each declaration until it fails. A long file is read meanwhile on another core.
    pub fn try_each<E>(
        &mut self,
        mut consume: impl FnMut(&Decl) -> Result<(), E>,
    ) -> Result<(), E> {
        match self.stack_ahead {
            Some(stack_size) => ahead::try_each(self, stack_size, consume),
            None => self.try_for_each(|declaration| consume(&declaration)),
        }
    }

    /// The program that the declarations not yet taken make.
    pub fn rest(&mut self) -> Program {
        let mut declarations = Vec::with_capacity(self.top_level.members.list.len());
        declarations.extend(&mut *self);
        self.top_level.program(declarations)
    }

    /// Reads what is left. If the stream has been the whole file, gives its [`Program::top_level`].
    pub fn finish(mut self) -> Option<Vec<Spanned<Var>>> {
        self.by_ref().for_each(drop);
        self.is_sound().then(|| self.top_level.members.written())
    }

    fn is_sound(&self) -> bool {
        self.top_level.block.is_sound() && self.top_level.resolver.failures == 0
    }
}

impl Iterator for Stream<'_> {
    type Item = Decl;

    fn next(&mut self) -> Option<Decl> {
        self.is_sound().then(|| self.top_level.next())?.filter(|_| self.is_sound())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.top_level.members.list.len()))
    }
}
