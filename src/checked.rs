//! The types of one source file, by the shortest way: nothing else of the file is kept.

use std::sync::Arc;

use mplc_spec::Flavour;
use mplc_spec::engine::Typing;
use mplc_syntax::data::DataTypes;
use mplc_syntax::{Limit, Limits, Name, Spanned, Type, Var};

use crate::diagnostics::{self, Diagnostics};
use crate::engine::Engine;
use crate::unit::{self, Unit};

/// The types that were found, even beside errors.
#[derive(Default)]
pub struct Checked {
    /// In source order.
    pub bindings: Vec<(Name, Type)>,
    pub data: Arc<DataTypes>,
    pub errors: Option<Diagnostics>,
}

impl Checked {
    /// Runs inside [`Limits::with_stack`].
    pub fn read(
        name: String,
        bytes: Vec<u8>,
        engine: Engine,
        flavour: Flavour,
        limits: &Limits,
    ) -> Result<Checked, Limit> {
        let unit = Unit::read(name, bytes, limits)?;
        let typing = unit.check(engine, flavour)?;
        let errors =
            (!unit.is_accepted(&typing)).then(|| diagnostics::of_unit(&unit, &typing, flavour));
        Ok(Checked::new(&unit.program.top_level, &typing, Arc::clone(&unit.program.data), errors))
    }

    fn new(
        top_level: &[Spanned<Var>],
        typing: &Typing,
        data: Arc<DataTypes>,
        errors: Option<Diagnostics>,
    ) -> Checked {
        let mut bindings = Vec::with_capacity(top_level.len());
        bindings.extend(unit::types(top_level, typing).map(|(name, ty)| (name, ty.clone())));
        Checked { bindings, data, errors }
    }
}
