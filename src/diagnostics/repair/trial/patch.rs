//! The declarations that a repair touches, parsed as they would be after it.

use std::ops::RangeInclusive;

use mplc_syntax::surface::{Decl, DeclKind};
use mplc_syntax::{Span, parse};

use crate::diagnostics::declarations::Declarations;
use crate::diagnostics::repair::Repair;
use crate::unit::Unit;

pub struct Patch {
    /// The positions of the old declarations.
    pub replaced: RangeInclusive<u32>,
    pub declarations: Vec<Decl>,
    /// Where the header and the imports end.
    pub body_start: u32,
}

pub fn is_broken(decl: &Decl) -> bool {
    matches!(decl.node, DeclKind::Broken(_))
}

impl Patch {
    /// `None` if the repair adds a syntax error.
    ///
    /// The edited declarations are parsed between the text before the file's first declaration and
    /// the text after its last, which keeps the imports, the top level's column and any braces.
    pub fn of(repair: &Repair, unit: &Unit, file: &Declarations) -> Option<Patch> {
        let (source, all) = (&unit.source, file.written());
        let indentation = |at: usize| {
            let start = all[at].span.start;
            source.slice(Span { start: source.lines_around(all[at].span).start, end: start })
        };
        let starts_line = |at: usize| indentation(at).trim_start().is_empty();

        let top = all.iter().position(|decl| !is_broken(decl))?;
        let mut first = file.around(repair.edits.first()?.span)? as usize;
        let mut last = file.around(repair.edits.last()?.span)? as usize;
        // Layout depends on columns, so a declaration stays with the others on its lines.
        while first > top && !(starts_line(first) && indentation(first) == indentation(top)) {
            first -= 1;
        }
        while last + 1 < all.len() && !starts_line(last + 1) {
            last += 1;
        }

        let body_start = all[top].span.start;
        let text = [
            &source.text[..body_start as usize],
            &repair.apply(source, all[first].span.to(all[last].span)),
            &source.text[all.last()?.span.end as usize..],
        ];
        let mut declarations = parse::parse_module(&text.concat(), &unit.limits).0.declarations;
        declarations.retain(|decl| decl.span.end > body_start);
        let count_broken = |decls: &[Decl]| decls.iter().filter(|decl| is_broken(decl)).count();
        (count_broken(&declarations) <= count_broken(&all[first..=last])).then_some(Patch {
            replaced: first as u32..=last as u32,
            declarations,
            body_start,
        })
    }
}
