//! Where the notation of the rules, which derivations use, differs from that of a raw file.

use super::form::Place;
use super::names::Position;
use super::{File, Printer};
use crate::data::DataTypes;
use crate::print::document::{Document, Writer, Written};
use crate::system_f::{Binding, Case, Descriptor, Pattern, Term};
use crate::{Name, TyVar, Type, Var, surface};

/// Names that hold across many terms, and so are the caller's to choose.
pub trait PaperNames {
    fn variable(&mut self, var: Var) -> Name;
    fn type_variable(&mut self, var: TyVar) -> Name;
    fn ty(&mut self, ty: &Type) -> surface::Type;
}

/// A term on one line, which stops soon after `most_bytes`.
pub fn paper_term(term: &Term, names: &mut dyn PaperNames, most_bytes: usize) -> String {
    print(names, most_bytes, |this| this.term(term, Place::Anywhere))
}

/// As [`paper_term`], for the patterns of a branch.
pub fn paper_patterns(
    patterns: &[Pattern],
    descriptors: &[Descriptor],
    names: &mut dyn PaperNames,
    most_bytes: usize,
) -> String {
    print(names, most_bytes, |this| this.paper_patterns(patterns, descriptors))
}

fn print(
    names: &mut dyn PaperNames,
    most_bytes: usize,
    write: impl FnOnce(&mut Printer<'_, '_>) -> Written,
) -> String {
    let data = DataTypes::default();
    let mut printer = Printer {
        out: Document::on_one_line(String::new(), most_bytes, true),
        file: &File::new(&data),
        is_raw: true,
        types: &mut Default::default(),
        variables: &mut Default::default(),
        evident: &mut Default::default(),
        inside: None,
        paper: Some(names),
    };
    // A document that is full shows it by its length.
    let _ = write(&mut printer);
    printer.out.render()
}

impl Printer<'_, '_> {
    pub(super) fn paper_recursive(&mut self, bindings: &[Binding]) -> Written {
        for (index, binding) in bindings.iter().enumerate() {
            self.out.text(if index == 0 { "letrec " } else { "; " });
            self.variable(binding.var, Position::Prefix);
            self.out.text(" = ");
            self.term(&binding.term, Place::Anywhere)?;
        }
        self.out.line();
        Ok(())
    }

    pub(super) fn paper_case(&mut self, case: &Case) -> Written {
        self.out.text("case ");
        self.block(case.branches.iter(), |this, branch| {
            this.paper_patterns(&branch.patterns, &case.descriptors)?;
            if let Some((var, ty)) = &branch.fallthrough {
                this.out.text(" ▹ ");
                this.bracketed(["(", ")"], |this| this.annotated(*var, ty))?;
            }
            this.arrow();
            this.hanging(&branch.body)
        })
    }

    fn paper_patterns(&mut self, patterns: &[Pattern], descriptors: &[Descriptor]) -> Written {
        self.out.text(if patterns.is_empty() { "·" } else { "" });
        patterns.iter().zip(descriptors).enumerate().try_for_each(|(index, pair)| {
            self.out.text(if index == 0 { "" } else { ", " });
            match pair {
                (Pattern::Type, Descriptor::Type(var)) => self.type_argument(&Type::Var(*var)),
                (pattern, _) => self.pattern(pattern, None, Place::Argument),
            }
        })
    }
}
