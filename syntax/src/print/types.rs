//! Types in source syntax. The work is bounded by the bytes asked for, however large the type.

use super::page::{Draft, Margins, Page, Written};
use super::type_syntax::TypePlace;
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
    TypePrinter::new(most_bytes).print_together(types)
}

/// Prints types with options. It keeps its buffers, so one printer for many types allocates nothing.
pub struct TypePrinter {
    page: Page,
    most_bytes: usize,
}

impl TypePrinter {
    /// A printer that puts each type on one line, and cuts it after `most_bytes`.
    pub fn new(most_bytes: usize) -> TypePrinter {
        TypePrinter { page: Page::default(), most_bytes }
    }

    /// Writes `Prelude.T` for every type of the prelude that one of the file's hides. Otherwise that
    /// is done only once both have been met.
    pub fn in_file(mut self, data: &DataTypes) -> TypePrinter {
        self.page.enter_file(data);
        self
    }

    /// Fits `width`, for a type that starts at `column`. Later lines are indented that far.
    pub fn within(mut self, column: usize, width: usize) -> TypePrinter {
        self.page.margins = Some(Margins::new(column, width));
        self
    }

    /// Writes `∀` and `→`.
    pub fn unicode(mut self) -> TypePrinter {
        self.page.is_unicode = true;
        self
    }

    /// Changes the length after which later types are cut.
    pub fn cut_after(&mut self, most_bytes: usize) {
        self.most_bytes = most_bytes;
    }

    /// Appends a type to `out`, and says whether it was cut.
    pub fn append(&mut self, ty: &Type, out: &mut String) -> bool {
        self.page.clear_names();
        let written = self.write(ty);
        self.page.choose_names();
        self.finish(written, out)
    }

    pub fn print(&mut self, ty: &Type) -> Printed {
        let mut text = String::new();
        let is_cut = self.append(ty, &mut text);
        Printed { text, is_cut }
    }

    /// As [`print_types`].
    fn print_together(&mut self, types: &[&Type]) -> Vec<Printed> {
        self.page.clear_names();
        let drafts: Vec<(Written, Draft)> =
            types.iter().map(|ty| (self.write(ty), self.page.set_aside())).collect();
        self.page.choose_names();
        let finish = |(written, draft): (Written, Draft)| {
            let mut text = String::new();
            self.page.take_up(draft);
            let is_cut = self.finish(written, &mut text);
            Printed { text, is_cut }
        };
        drafts.into_iter().map(finish).collect()
    }

    fn write(&mut self, ty: &Type) -> Written {
        self.page.begin(self.most_bytes);
        let written = self.page.ty(ty, TypePlace::Anywhere);
        self.page.type_variables.leave_to(0);
        written
    }

    fn finish(&mut self, written: Written, out: &mut String) -> bool {
        let end = out.len().saturating_add(self.most_bytes);
        let is_cut = self.page.render(out).and(written).is_err();
        if is_cut {
            out.truncate(out.floor_char_boundary(end));
            out.push_str("...");
        }
        is_cut
    }
}
