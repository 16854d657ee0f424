//! Types printed against one allowance, so that many huge types cost no more than one.

use std::sync::Arc;

use mplc_syntax::data::DataTypes;
use mplc_syntax::print::{Printed, TypePrinter};
use mplc_syntax::{Limit, Limits, Type};
use rustc_hash::FxHashMap;

/// What is shown of a type that is too large to print.
const PREVIEW_BYTES: usize = 500;

/// Common types come early in a file; past this many, remembering more costs more than it saves.
const MOST_CACHED: usize = 400;

pub struct Listing {
    printer: TypePrinter,
    bytes_left: usize,
    is_cut: bool,
    latest: Printed,
    /// Short texts, each with its type, which is kept so that no other can have its address.
    cached: Vec<(Type, Printed)>,
    /// Where in `cached` each address is. The optimized engine gives equal inferred types one
    /// address, and a file has few distinct ones.
    addresses: FxHashMap<*const (), usize>,
}

impl Listing {
    pub fn new(data: &DataTypes, limits: &Limits) -> Listing {
        let printer = TypePrinter::new(limits.printed_size).in_file(data);
        Listing {
            printer,
            bytes_left: limits.printed_size,
            is_cut: false,
            latest: Printed { text: String::new(), is_cut: false },
            cached: Vec::new(),
            addresses: FxHashMap::default(),
        }
    }

    /// The type on one line, or its start if the allowance has run out.
    pub fn print(&mut self, ty: &Type) -> &Printed {
        let address: Option<*const ()> = match ty {
            Type::Forall(forall) => Some(Arc::as_ptr(forall).cast()),
            Type::Arrow(arrow) => Some(Arc::as_ptr(arrow).cast()),
            _ => None,
        };
        if let Some(&index) = address.and_then(|address| self.addresses.get(&address))
            && let Some(bytes_left) = self.bytes_left.checked_sub(self.cached[index].1.text.len())
        {
            self.bytes_left = bytes_left;
            return &self.cached[index].1;
        }
        self.print_uncached(ty);
        if let Some(address) = address
            && self.cached.len() < MOST_CACHED
            && !self.latest.is_cut
            && self.latest.text.len() <= PREVIEW_BYTES
        {
            self.addresses.insert(address, self.cached.len());
            self.cached.push((ty.clone(), self.latest.clone()));
        }
        &self.latest
    }

    fn print_uncached(&mut self, ty: &Type) {
        let preview = if self.is_cut { PREVIEW_BYTES } else { 0 };
        self.print_within(ty, self.bytes_left.max(preview));
        self.bytes_left = self.bytes_left.saturating_sub(self.latest.text.len());
        self.is_cut |= self.latest.is_cut;
        if self.latest.is_cut && self.latest.text.len() > PREVIEW_BYTES {
            self.print_within(ty, PREVIEW_BYTES);
        }
    }

    fn print_within(&mut self, ty: &Type, most_bytes: usize) {
        self.printer.cut_after(most_bytes);
        self.latest.text.clear();
        self.latest.is_cut = self.printer.append(ty, &mut self.latest.text);
    }

    /// An error if any type was cut short.
    pub fn finish(&self) -> Result<(), Limit> {
        if self.is_cut { Err(Limit::PrintedSize) } else { Ok(()) }
    }
}
