//! A whole file: its imports, its types, and then its definitions as one group.

use std::sync::Arc;

use super::{Resolver, dependency, names, signatures};
use crate::Spanned;
use crate::scoped::Program;
use crate::surface::{DeclKind, Ident, Module};

impl Resolver {
    pub(super) fn module(&mut self, module: Module) -> Program {
        let Module { header, imports, declarations: mut block } = module;
        self.module_name = header.as_ref().map(|header| header.name.node);
        self.import(&imports);

        // What did not parse is taken out, so that it parts no function's equations.
        let mut unparsed = Vec::new();
        let mut synonyms = Vec::new();
        block.retain(|Spanned { span, node }| {
            match node {
                DeclKind::Broken(names) => unparsed.extend_from_slice(names),
                DeclKind::Synonym(synonym) => synonyms.push(Spanned::new(*span, synonym.name.node)),
                _ => {}
            }
            !matches!(node, DeclKind::Broken(_))
        });
        let (unparsed_types, unparsed_values): (Vec<Ident>, Vec<Ident>) =
            unparsed.into_iter().partition(|name| names::is_capitalised(name.node));
        let data = Arc::new(self.type_declarations(&block, &unparsed_types));

        let members = self.declare_members(&block, &unparsed_values);
        self.open_group(&members);
        if let Some(exports) = header.and_then(|header| header.exports) {
            self.check_exports(&exports);
        }
        self.declarations.reserve(members.list.len());
        let mut next = 0;
        while next < members.list.len() {
            let end = self.definition(&mut block, &members, next);
            signatures::replace_aliases(&mut self.declarations[next..], &mut self.aliases);
            next = end;
        }
        let mut declarations = std::mem::take(&mut self.declarations);
        dependency::order(&mut declarations, 0, std::mem::take(&mut self.innermost_group().edges));
        Program {
            data,
            synonyms,
            declarations,
            top_level: members.written(),
            variable_count: self.variable_count,
            type_variable_count: self.type_variable_count,
        }
    }
}
