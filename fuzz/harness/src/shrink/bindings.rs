//! Replacements for declarations and blocks of them.

use mplc_syntax::Name;
use mplc_syntax::surface::{
    Body, Constructor, Data, Decl, DeclKind, Expr, ExprKind, Module, Pattern, PatternKind, Rhs,
};

use super::parts::{as_expression, owners, substitute, without_first_parameter};
use super::{shorter, types, without_one};
use crate::build::{self, node};
use crate::walk::{self, Node, owner};

/// For each binding: its name, something to put for it, and the block without it.
pub fn definitions(block: &[Decl]) -> Vec<(Name, Expr, Vec<Decl>)> {
    let mut found = Vec::new();
    for name in owners(block) {
        let (own, rest): (Vec<Decl>, Vec<Decl>) =
            block.iter().cloned().partition(|decl| owner(decl) == Some(name));
        let mut values = vec![build::undefined()];
        values.extend(own.iter().filter_map(|decl| {
            let DeclKind::Equation { patterns, rhs, .. } = &decl.node else { return None };
            Some(node(ExprKind::Lambda(patterns.clone().into(), Box::new(as_expression(rhs)?))))
        }));
        for decl in &own {
            if let DeclKind::Signature(_, ty) = &decl.node {
                let annotate = |value: &Expr| build::annotated(value.clone(), ty.clone());
                values.extend(values.iter().map(annotate).collect::<Vec<Expr>>());
            }
        }
        found.extend(values.into_iter().map(|value| (name, value, rest.clone())));
    }
    found
}

pub fn smaller_blocks(block: &[Decl]) -> Vec<Vec<Decl>> {
    let mut smaller = Vec::new();
    for (name, value, mut rest) in definitions(block) {
        let kept =
            [&rest[..], &[build::equation(name, vec![], build::plain(value.clone()))]].concat();
        substitute(Node::Block(&mut rest), name, &value);
        smaller.extend([rest, kept]);
    }
    smaller.extend(without_one(block));
    smaller.extend(owners(block).into_iter().flat_map(|name| with_fewer_parameters(block, name)));
    smaller.extend(types::without_synonyms(block));
    smaller.extend(with_fewer_fields(block));
    // A `where` or a `let` that can stand beside its binding.
    for (at, decl) in block.iter().enumerate() {
        if let DeclKind::Equation { rhs, .. } | DeclKind::PatternBinding(_, rhs) = &decl.node {
            smaller.extend(
                local_declarations(rhs)
                    .map(|inner| [&block[..at], inner, &block[at + 1..]].concat()),
            );
        }
    }
    smaller
}

fn local_declarations(rhs: &Rhs) -> Option<&[Decl]> {
    match &rhs.body {
        Body::Plain(Expr { node: ExprKind::Let(block, _), .. }) => Some(block),
        _ => (!rhs.wheres.is_empty()).then_some(&rhs.wheres),
    }
}

/// Drops one column of patterns, with or without the first parameter of the signature, and with or
/// without that argument in the calls.
fn with_fewer_parameters(block: &[Decl], name: Name) -> Vec<Vec<Decl>> {
    let arity = |decl: &Decl| match &decl.node {
        DeclKind::Equation { patterns, .. } if owner(decl) == Some(name) => patterns.len(),
        _ => 0,
    };
    let columns = block.iter().map(arity).max().unwrap_or(0);
    let variants = [(false, false), (false, true), (true, false), (true, true)];
    let drop_column = |(column, (in_signature, in_calls)): (usize, (bool, bool))| {
        let mut block = block.to_vec();
        for decl in block.iter_mut().filter(|decl| owner(decl) == Some(name)) {
            match &mut decl.node {
                DeclKind::Equation { patterns, .. } if column < patterns.len() => {
                    drop(patterns.remove(column))
                }
                DeclKind::Signature(_, ty) if in_signature => *ty = without_first_parameter(ty)?,
                _ => {}
            }
        }
        if in_calls {
            drop_argument(&mut block, &ExprKind::Var(name), column);
        }
        Some(block)
    };
    (0..columns)
        .flat_map(|column| variants.map(|it| (column, it)))
        .filter_map(drop_column)
        .collect()
}

fn drop_argument(block: &mut Vec<Decl>, function: &ExprKind, at: usize) {
    Node::Block(block).for_each(|node| {
        if let Node::Expr(Expr { node: ExprKind::App(head, arguments), .. }) = node
            && head.node == *function
            && at < arguments.len()
        {
            *arguments = [&arguments[..at], &arguments[at + 1..]].concat().into();
        }
    });
}

/// Drops a constructor's field from its declaration, its patterns and its calls.
fn with_fewer_fields(block: &[Decl]) -> Vec<Vec<Decl>> {
    let mut smaller = Vec::new();
    for (index, decl) in block.iter().enumerate() {
        let DeclKind::Data(data) = &decl.node else { continue };
        let droppable = |(_, it): &(usize, &Constructor)| !it.is_infix && !data.is_newtype;
        for (which, constructor) in data.constructors.iter().enumerate().filter(droppable) {
            for at in 0..constructor.fields.len() {
                let (mut block, mut data) = (block.to_vec(), data.clone());
                data.constructors[which].fields.remove(at);
                block[index] = node(DeclKind::Data(data));
                drop_argument(&mut block, &ExprKind::Con(constructor.name.node), at);
                Node::Block(&mut block).for_each(|node| {
                    if let Node::Pattern(Pattern {
                        node: PatternKind::Constructor { name, fields, .. },
                        ..
                    }) = node
                        && *name == constructor.name
                        && at < fields.len()
                    {
                        *fields = [&fields[..at], &fields[at + 1..]].concat().into();
                    }
                });
                smaller.push(block);
            }
        }
    }
    smaller
}

pub fn smaller_declarations(decl: &mut Decl) -> Vec<Decl> {
    match &mut decl.node {
        DeclKind::Data(data) => {
            let rebuild = |data: Data| node(DeclKind::Data(Box::new(data)));
            let constructors = shorter(&data.constructors)
                .map(|constructors| Data { constructors, ..(**data).clone() });
            let parameters = without_one(&data.parameters)
                .map(|parameters| Data { parameters, ..(**data).clone() });
            constructors.chain(parameters).map(rebuild).collect()
        }
        DeclKind::Signature(names, ty) => {
            shorter(names).map(|names| node(DeclKind::Signature(names, ty.clone()))).collect()
        }
        DeclKind::PatternBinding(pattern, rhs) => {
            let names: Vec<Name> = pattern.variables().chain([Name::new("f0")]).collect();
            names.into_iter().map(|name| build::equation(name, Vec::new(), rhs.clone())).collect()
        }
        _ => Vec::new(),
    }
}

/// Each local block or expression as the whole program, beside the declarations of types.
pub fn isolated(module: &mut Module) -> Vec<Module> {
    let declares_type =
        |decl: &&Decl| matches!(decl.node, DeclKind::Data(_) | DeclKind::Synonym(_));
    let types: Vec<Decl> = module.declarations.iter().filter(declares_type).cloned().collect();
    let mut blocks = Vec::new();
    walk::for_each(module, |node| match node {
        Node::Block(block) => blocks.push(block.clone()),
        Node::Expr(expr) => {
            blocks.push(vec![build::equation(
                Name::new("main"),
                vec![],
                build::plain(expr.clone()),
            )]);
        }
        _ => {}
    });
    let program = |block: Vec<Decl>| Module {
        declarations: [&types[..], &block].concat(),
        ..Module::default()
    };
    blocks.into_iter().skip(1).map(program).collect()
}
