//! Our prelude as a module for GHC. It has our types and fixities, and is never run.

use mplc_syntax::primitive::Primitive;
use mplc_syntax::print::{print_module, print_type};
use mplc_syntax::surface::{Decl, DeclKind, Module};
use mplc_syntax::{Limits, parse};

use crate::build;
use crate::differential::SOURCE_WIDTH;

/// What stays GHC's own, beside our data types: the classes that `deriving` may name, and `$`, since
/// only that one has a typing rule.
const BORROWED: &str =
    "Int, Char, Eq, Ord, Show, Read, Enum, Bounded, Functor, Foldable, Traversable, ($)";

pub fn text() -> String {
    let mut borrowed = BORROWED.to_owned();
    let mut declarations = Vec::new();
    for mut decl in parse::parse_module(mplc_library::PRELUDE, &Limits::default()).0.declarations {
        match &mut decl.node {
            DeclKind::Data(data) => borrowed += &format!(", {}(..)", data.name.node),
            DeclKind::Synonym(synonym) => borrowed += &format!(", {}", synonym.name.node),
            DeclKind::Signature(names, _) | DeclKind::Fixity(_, names) => {
                names.retain(|name| name.node.as_str() != "$");
                if !names.is_empty() {
                    declarations.extend(definitions(&decl).into_iter().chain([decl]));
                }
            }
            _ => {}
        }
    }
    let primitives: String = (Primitive::ALL.into_iter())
        .filter(|primitive| !primitive.name().starts_with("prim"))
        .map(|it| (it.name(), print_type(&it.ty(), usize::MAX).text))
        .map(|(name, ty)| format!("{name} :: {ty}\n{name} = undefined\n"))
        .collect();
    format!(
        "{{-# LANGUAGE NoImplicitPrelude, PackageImports #-}}\n\
         module Prelude (module Prelude) where\n\
         import \"base\" Prelude ({borrowed})\n\
         infixr 0 `seq`\n{primitives}{}",
        print_module(&Module { declarations, ..Module::default() }, SOURCE_WIDTH)
    )
}

/// `x = undefined` for each name of a signature.
fn definitions(decl: &Decl) -> Vec<Decl> {
    let DeclKind::Signature(names, _) = &decl.node else { return Vec::new() };
    let body = || build::plain(build::undefined());
    names.iter().map(|name| build::equation(name.node, Vec::new(), body())).collect()
}
