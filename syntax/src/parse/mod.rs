//! From bytes to a [`Module`].
//!
//! One pass of recursive descent pulls tokens from the lexer as it goes, and never backtracks.

mod binding;
pub(crate) mod characters;
mod data;
mod decode;
mod expr;
mod layout;
pub(crate) mod lexer;
mod module;
mod name_cache;
mod parser;
mod pattern;
pub(crate) mod pragma;
mod recover;
pub(crate) mod token;
mod types;

pub use decode::decode;

use self::expr::JoinSpines;
use self::parser::{Parsed, Parser, Reported};
use crate::Limits;
use crate::error::FrontError;
use crate::surface::visit_mut::VisitMut;
use crate::surface::{Expr, Module, Type};

/// A top-level declaration with an error becomes [`Broken`](crate::surface::DeclKind::Broken), and
/// parsing goes on with the next.
pub fn parse_module(text: &str, limits: &Limits) -> (Module, Vec<FrontError>) {
    let mut parser = match Parser::new(text, limits) {
        Ok(parser) => parser,
        Err(error) => return (Module::default(), vec![error]),
    };
    parser.errors.extend(pragma::matching(text).err());
    let module = parser.module();
    (module, parser.errors)
}

pub fn parse_expr(text: &str, limits: &Limits) -> Result<Expr, FrontError> {
    let mut expr = parse_whole(text, limits, Parser::expr)?;
    JoinSpines.visit_expr(&mut expr);
    Ok(expr)
}

pub fn parse_type(text: &str, limits: &Limits) -> Result<Type, FrontError> {
    parse_whole(text, limits, Parser::ty)
}

fn parse_whole<'a, T>(
    text: &'a str,
    limits: &Limits,
    parse: fn(&mut Parser<'a>) -> Parsed<T>,
) -> Result<T, FrontError> {
    let mut parser = Parser::new(text, limits)?;
    parse(&mut parser)
        .and_then(|whole| parser.end().and(Ok(whole)))
        .map_err(|Reported| parser.errors.remove(0))
}
