//! A file's declarations, each resolved when dependency order first needs it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::members::Members;
use super::search::Search;
use super::{Resolver, dependency, names, signatures};
use crate::data::DataTypes;
use crate::scoped::{Decl, Program};
use crate::surface::block::Block;
use crate::surface::{self, DeclKind, Ident, Module};
use crate::{Name, Spanned};

/// What is known of a file before any definition is resolved, and how far that has come.
pub(super) struct TopLevel<B> {
    pub resolver: Resolver,
    pub block: B,
    pub data: Arc<DataTypes>,
    synonyms: Vec<Spanned<Name>>,
    pub members: Members,
    search: Search<Decl>,
    /// The members of a pattern binding that were resolved along with another, and what each mentions.
    early: FxHashMap<usize, (Decl, Vec<usize>)>,
}

impl<B: Block> TopLevel<B> {
    /// Takes the header and imports from `module`. `parsed` gives at least those declarations of
    /// `block` that are no equations or signatures.
    pub fn new(
        mut resolver: Resolver,
        module: Module,
        block: B,
        parsed: fn(&B) -> &[surface::Decl],
    ) -> TopLevel<B> {
        resolver.module_name = module.header.as_ref().map(|header| header.name.node);
        resolver.import(&module.imports);

        let mut unparsed: Vec<Ident> = Vec::new();
        let mut synonyms = Vec::new();
        for Spanned { span, node } in parsed(&block) {
            match node {
                DeclKind::Broken(names) => unparsed.extend(names),
                DeclKind::Synonym(synonym) => synonyms.push(Spanned::new(*span, synonym.name.node)),
                _ => {}
            }
        }
        let (unparsed_types, unparsed_values): (Vec<Ident>, Vec<Ident>) =
            unparsed.into_iter().partition(|name| names::is_capitalised(name.node));
        let data = resolver.type_declarations(parsed(&block), &unparsed_types);

        const ROOM_FOR_LOCALS: usize = 32;
        resolver.names.values.reserve(block.count() + ROOM_FOR_LOCALS);
        let mut members = Members::of_top_level(block.count());
        resolver.declare_members(&block, &unparsed_values, &mut members);
        resolver.open_group(&members);
        if let Some(exports) = module.header.and_then(|header| header.exports) {
            resolver.check_exports(&exports);
        }
        TopLevel {
            resolver,
            block,
            data: Arc::new(data),
            synonyms,
            search: Search::new(members.list.len()),
            members,
            early: FxHashMap::default(),
        }
    }

    /// A declaration that mentions only those given before it, and perhaps itself.
    pub fn next(&mut self) -> Option<Decl> {
        let TopLevel { resolver, block, members, early, .. } = self;
        let visit = |position: usize, mentioned: &mut Vec<usize>| {
            if !early.contains_key(&position) {
                let defined = resolver.definition(block, members, position);
                signatures::replace_aliases(&mut resolver.declarations, &mut resolver.aliases);
                if defined.len() == 1 {
                    let edges = resolver.innermost_group().edges.drain(..);
                    mentioned.extend(edges.map(|(_, to)| to as usize));
                    return resolver.declarations.pop().expect("the member has been defined");
                }
                early.extend(defined.zip(resolver.declarations.drain(..).map(|it| (it, vec![]))));
                for (from, to) in resolver.innermost_group().edges.drain(..) {
                    early.entry(from as usize).and_modify(|(_, all)| all.push(to as usize));
                }
            }
            let (declaration, all) = early.remove(&position).expect("the member has been defined");
            mentioned.extend(all);
            declaration
        };
        self.search.next(visit).map(dependency::declaration)
    }

    pub fn program(&self, declarations: Vec<Decl>) -> Program {
        Program {
            data: Arc::clone(&self.data),
            synonyms: self.synonyms.clone(),
            declarations,
            top_level: self.members.written(),
            variable_count: self.resolver.variable_count,
            type_variable_count: self.resolver.type_variable_count,
        }
    }
}
