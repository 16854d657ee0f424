//! A file's top-level declarations as written, found by place or by name.

use mplc_syntax::surface::{Decl, Module};
use mplc_syntax::{Name, Span, parse};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::unit::Unit;

/// Positions in the list of declarations.
pub type Positions = SmallVec<[u32; 4]>;

#[derive(Default)]
pub struct Declarations {
    pub module: Module,
    /// Where each of the parser's errors starts, in order.
    pub syntax_errors: Vec<u32>,
    /// Types and constructors share the table, and `M.x` is in it beside `x`.
    by_name: FxHashMap<Name, Positions>,
}

impl Declarations {
    /// The file is parsed again, since keeping its tree would cost every accepted file.
    pub fn of(unit: &Unit) -> Declarations {
        let (module, errors) = parse::parse_module(&unit.source.text, &unit.limits);
        let mut syntax_errors: Vec<u32> = errors.iter().map(|error| error.span.start).collect();
        syntax_errors.sort_unstable();

        let mut by_name: FxHashMap<Name, Positions> = FxHashMap::default();
        by_name.reserve(module.declarations.len());
        let own_name = module.header.as_ref().map_or("Main", |header| header.name.node.as_str());
        let qualifies_names = unit.source.text.contains(&format!("{own_name}."));
        for (position, decl) in (0..).zip(&module.declarations) {
            for name in decl.declared_names() {
                by_name.entry(name).or_default().push(position);
                if qualifies_names {
                    let qualified = Name::new(&format!("{own_name}.{name}"));
                    by_name.entry(qualified).or_default().push(position);
                }
            }
        }
        Declarations { module, syntax_errors, by_name }
    }

    pub fn get(&self, position: u32) -> &Decl {
        &self.module.declarations[position as usize]
    }

    /// Those that have a place, in order. The parser may add a last one that has none.
    pub fn written(&self) -> &[Decl] {
        match self.module.declarations.as_slice() {
            [written @ .., last] if last.span == Span::NOWHERE => written,
            all => all,
        }
    }

    /// The position of the one that holds a place.
    pub fn around(&self, at: Span) -> Option<u32> {
        let after = self.written().partition_point(|decl| decl.span.start <= at.start);
        (after as u32).checked_sub(1).filter(|&position| self.get(position).span.contains(at))
    }

    /// Those that define a name, or give it a signature or a fixity.
    pub fn declaring(&self, name: Name) -> &[u32] {
        self.by_name.get(&name).map_or(&[], |positions| positions)
    }
}
