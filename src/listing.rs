//! Types printed against one allowance, so that many huge types cost no more than one.

use mplc_spec::print::{Printed, print_type};
use mplc_spec::{Limit, Limits, Type};

/// What is shown of a type that is too large to print.
const GLIMPSE_BYTES: usize = 500;

pub struct Listing {
    bytes_left: usize,
    is_cut: bool,
}

impl Listing {
    pub fn new(limits: &Limits) -> Listing {
        Listing { bytes_left: limits.printed_size, is_cut: false }
    }

    /// The type on one line, or its start if the allowance has run out.
    pub fn print(&mut self, ty: &Type) -> Printed {
        let glimpse: usize = if self.is_cut { GLIMPSE_BYTES } else { 0 };
        let printed: Printed = print_type(ty, self.bytes_left.max(glimpse));
        self.bytes_left = self.bytes_left.saturating_sub(printed.text.len());
        self.is_cut |= printed.is_cut;
        if printed.is_cut && printed.text.len() > GLIMPSE_BYTES {
            print_type(ty, GLIMPSE_BYTES)
        } else {
            printed
        }
    }

    /// An error if any type was cut short.
    pub fn finish(&self) -> Result<(), Limit> {
        if self.is_cut { Err(Limit::PrintedSize) } else { Ok(()) }
    }
}
