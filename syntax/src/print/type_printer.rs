//! Types as text. The work is bounded by the bytes asked for, however large the type.

use pretty::Arena;

use super::document::{Document, Margins};
use super::types::{TypeNames, TypePlace, TypeWriter};
use crate::Type;
use crate::data::DataTypes;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Printed {
    pub text: String,
    /// The text stops short, with `...`.
    pub is_cut: bool,
}

/// A type in source syntax on one line, cut after `most_bytes`.
pub fn print_type(ty: &Type, most_bytes: usize) -> Printed {
    TypePrinter::new(most_bytes).print(ty)
}

/// The types of one message: a free variable or unknown has the same name in all, and no other's.
pub fn print_types(types: &[&Type], most_bytes: usize) -> Vec<Printed> {
    let mut printer = TypePrinter::new(most_bytes);
    let starts: Vec<usize> = types.iter().map(|ty| printer.collect_names(ty)).collect();
    printer.names.variables.choose();
    let print = |(ty, start): (&&Type, usize)| {
        let mut text = String::new();
        printer.names.variables.seek(start);
        let is_cut = printer.write(ty, &mut text);
        Printed { text, is_cut }
    };
    types.iter().zip(starts).map(print).collect()
}

/// Prints types with options. It keeps its buffers from one type to the next.
pub struct TypePrinter {
    names: TypeNames,
    margins: Option<Margins>,
    most_bytes: usize,
    scratch: String,
}

impl TypePrinter {
    /// A printer that puts each type on one line, and cuts it after `most_bytes`.
    pub fn new(most_bytes: usize) -> TypePrinter {
        let (names, scratch) = Default::default();
        TypePrinter { names, margins: None, most_bytes, scratch }
    }

    /// Writes `Prelude.T` for every type of the prelude that one of the file's hides. Otherwise that
    /// is done only once both have been met.
    pub fn in_file(mut self, data: &DataTypes) -> TypePrinter {
        self.names.enter_file(data);
        self
    }

    /// Fits `width`, for a type that starts at `column`. Later lines are indented that far.
    pub fn within(mut self, column: usize, width: usize) -> TypePrinter {
        self.margins = Some(Margins::new(column, width));
        self
    }

    /// Changes the length after which later types are cut.
    pub fn cut_after(&mut self, most_bytes: usize) {
        self.most_bytes = most_bytes;
    }

    /// Appends a type to `out`, and says whether it was cut.
    pub fn append(&mut self, ty: &Type, out: &mut String) -> bool {
        self.names.variables.clear();
        self.collect_names(ty);
        self.names.variables.choose();
        self.write(ty, out)
    }

    pub fn print(&mut self, ty: &Type) -> Printed {
        let mut text = String::new();
        let is_cut = self.append(ty, &mut text);
        Printed { text, is_cut }
    }

    /// The first pass over a type. Gives the position of its first name.
    fn collect_names(&mut self, ty: &Type) -> usize {
        let start = self.names.variables.position();
        let text = std::mem::take(&mut self.scratch);
        self.scratch = self.pass(ty, Document::on_one_line(text, self.most_bytes, false));
        self.scratch.clear();
        start
    }

    /// The second pass.
    fn write(&mut self, ty: &Type, out: &mut String) -> bool {
        let end = out.len().saturating_add(self.most_bytes);
        if let Some(margins) = self.margins {
            *out += &self.pass(ty, Document::new(&Arena::new(), margins, self.most_bytes, false));
        } else {
            *out =
                self.pass(ty, Document::on_one_line(std::mem::take(out), self.most_bytes, false));
        }
        let is_cut = out.len() > end;
        if is_cut {
            out.truncate(out.floor_char_boundary(end));
            out.push_str("...");
        }
        is_cut
    }

    fn pass(&mut self, ty: &Type, mut out: Document<'_>) -> String {
        // A document that is full shows it by its length.
        let _ = TypeWriter { out: &mut out, names: &mut self.names }.ty(ty, TypePlace::Anywhere);
        self.names.variables.leave_to(0);
        out.render()
    }
}
