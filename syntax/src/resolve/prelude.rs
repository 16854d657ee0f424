//! The one module that sees the primitives.

use super::top_level::TopLevel;
use super::{Names, Resolver};
use crate::error::FrontError;
use crate::parse::{Skimmed, parse_module};
use crate::prelude::Interface;
use crate::scoped::Program;
use crate::{Limits, Type};

fn resolver() -> Resolver {
    Resolver::new(None, Names::primitive(), &Limits::default())
}

/// Skips the equations, which are most of the text.
pub(crate) fn interface(text: &str) -> Option<Interface> {
    let (module, skimmed) = Skimmed::new(text, &Limits::default())?;
    let TopLevel { mut resolver, mut block, data, members, .. } =
        TopLevel::new(resolver(), module, skimmed, |skimmed| &skimmed.parsed);
    let signatures = (members.list.iter())
        .map(|&member| Some(resolver.member_signature(&mut block, member)?.ty))
        .collect::<Option<Vec<Type>>>()?;
    Some(Interface { names: resolver.names.without_private_primitives(), data, signatures })
}

pub(crate) fn definitions(text: &str) -> Result<Program, Vec<FrontError>> {
    let (module, mut errors) = parse_module(text, &Limits::default());
    let (program, scope_errors) = resolver().module(module);
    errors.extend(scope_errors);
    if errors.is_empty() { Ok(program) } else { Err(errors) }
}
