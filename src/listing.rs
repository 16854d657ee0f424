//! Types printed against one allowance, so that many huge types cost no more than one.

use std::sync::Arc;

use mplc_spec::data::DataTypes;
use mplc_spec::print::{Printed, TypePrinter};
use mplc_spec::{Limit, Limits, Type};
use rustc_hash::FxHashMap;

/// What is shown of a type that is too large to print.
const GLIMPSE_BYTES: usize = 500;

/// Common types come early in a file; past this many, remembering more costs more than it saves.
const MOST_KNOWN: usize = 400;

pub struct Listing {
    printer: TypePrinter,
    bytes_left: usize,
    is_cut: bool,
    /// Short texts by the address of their type, which is kept so that no other can have it. The
    /// optimized engine gives equal inferred types one address, and a file has few distinct ones.
    known: FxHashMap<*const (), (Type, Printed)>,
}

impl Listing {
    pub fn new(data: &DataTypes, limits: &Limits) -> Listing {
        let printer: TypePrinter = TypePrinter::new(limits.printed_size).in_file(data);
        Listing {
            printer,
            bytes_left: limits.printed_size,
            is_cut: false,
            known: FxHashMap::default(),
        }
    }

    /// The type on one line, or its start if the allowance has run out.
    pub fn print(&mut self, ty: &Type) -> Printed {
        let address: *const () = match ty {
            Type::Forall(forall) => Arc::as_ptr(forall).cast(),
            Type::Arrow(arrow) => Arc::as_ptr(arrow).cast(),
            _ => return self.print_anew(ty),
        };
        if let Some((_, known)) = self.known.get(&address)
            && let Some(bytes_left) = self.bytes_left.checked_sub(known.text.len())
        {
            self.bytes_left = bytes_left;
            return known.clone();
        }
        let printed: Printed = self.print_anew(ty);
        if !printed.is_cut && printed.text.len() <= GLIMPSE_BYTES && self.known.len() < MOST_KNOWN {
            self.known.insert(address, (ty.clone(), printed.clone()));
        }
        printed
    }

    fn print_anew(&mut self, ty: &Type) -> Printed {
        let glimpse: usize = if self.is_cut { GLIMPSE_BYTES } else { 0 };
        self.printer.cut_after(self.bytes_left.max(glimpse));
        let printed: Printed = self.printer.print(ty);
        self.bytes_left = self.bytes_left.saturating_sub(printed.text.len());
        self.is_cut |= printed.is_cut;
        if printed.is_cut && printed.text.len() > GLIMPSE_BYTES {
            self.printer.cut_after(GLIMPSE_BYTES);
            self.printer.print(ty)
        } else {
            printed
        }
    }

    /// An error if any type was cut short.
    pub fn finish(&self) -> Result<(), Limit> {
        if self.is_cut { Err(Limit::PrintedSize) } else { Ok(()) }
    }
}
