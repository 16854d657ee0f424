//! From a [`Module`] to a [`Program`]: scope, fixity, synonyms, dependency order and sugar.
//!
//! One pass consumes the surface tree. After an error it goes on with a placeholder, to find the
//! other errors, and the enclosing top-level binding is then thrown away.

mod bindings;
mod build;
mod dependency;
mod expressions;
mod fixity;
mod guards;
mod interface;
mod measured;
mod members;
mod names;
mod pattern_bindings;
mod patterns;
pub mod prelude;
mod scope;
mod signatures;
pub(crate) mod suggestions;
mod synonyms;
mod top_level;
mod type_declarations;
mod types;

use rustc_hash::FxHashMap;

use crate::data::BUILT_IN_TYPE_VARIABLES;
use crate::error::{FrontError, FrontErrorKind, Namespace};
use crate::scoped::{Decl, Program};
use crate::surface::{Ident, Module};
use crate::{Limit, Limits, Name, Span, Spanned, TyVar, Type, Var};
use bindings::OpenGroup;
use interface::Imports;
use names::Names;
use prelude::{PRELUDE, Prelude};
use scope::{Mark, Scope};
use types::TypeVariable;

/// A top-level binding with an error becomes [`Broken`](crate::scoped::Decl::Broken), so that the
/// rest can still be typed. The errors are in source order.
pub fn resolve(module: Module, limits: &Limits) -> (Program, Vec<FrontError>) {
    let mut resolver = Resolver::new(Some(&PRELUDE), Names::default(), limits);
    (resolver.module(module), resolver.into_errors())
}

/// Resolves a list. An expression or a pattern is as large as its surface form, so the standard
/// library writes the results over the items, and allocates nothing.
fn in_place<T, U>(items: impl Into<Vec<T>>, resolve: impl FnMut(T) -> U) -> Box<[U]> {
    items.into().into_iter().map(resolve).collect::<Vec<U>>().into_boxed_slice()
}

struct Resolver {
    /// `None` in the prelude itself.
    prelude: Option<&'static Prelude>,
    imports: Imports,
    module_name: Option<Name>,
    names: Names,
    type_variables: Scope<TypeVariable>,
    /// The variables met so far in the type being read that it binds without saying so.
    implicit: Scope<TyVar>,
    /// The signatures of the enclosing bindings and annotations, outermost first.
    enclosing_signatures: Vec<Spanned<Type>>,
    /// The scoped variable that each removed `@b` was another name for.
    aliases: FxHashMap<TyVar, TyVar>,

    /// The top level, and each `let` or `where` whose right-hand sides are being resolved.
    open_groups: Vec<OpenGroup>,
    /// Finished declarations: the top level's, then those of each `let` that awaits its body.
    declarations: Vec<Decl>,
    variable_count: u32,
    type_variable_count: u32,

    errors: Vec<FrontError>,
    /// Counts errors, and uses of what an earlier error has broken.
    failures: usize,
    /// How many more steps may be spent on improving messages.
    suggestion_budget: usize,

    /// At least the depth at which the node being built will end up.
    depth: usize,
    deepest: usize,
    type_budget: usize,
    limit_reached: bool,
}

/// What to go back to on leaving a construct.
#[derive(Clone, Copy)]
struct Checkpoint {
    values: Mark,
    type_variables: Mark,
    depth: usize,
}

impl Resolver {
    fn new(prelude: Option<&'static Prelude>, names: Names, limits: &Limits) -> Resolver {
        Resolver {
            prelude,
            imports: Imports::default(),
            module_name: None,
            names,
            type_variables: Scope::default(),
            implicit: Scope::default(),
            enclosing_signatures: Vec::new(),
            aliases: FxHashMap::default(),
            open_groups: Vec::new(),
            declarations: Vec::new(),
            variable_count: prelude.map_or(0, |it| it.program.variable_count),
            type_variable_count: prelude
                .map_or(BUILT_IN_TYPE_VARIABLES, |it| it.program.type_variable_count),
            errors: Vec::new(),
            failures: 0,
            suggestion_budget: suggestions::BUDGET,
            depth: 0,
            deepest: limits.nesting,
            type_budget: limits.type_size,
            limit_reached: false,
        }
    }

    /// A shared signature and a binding's pattern are resolved once for each name, and so are their
    /// errors found several times.
    fn into_errors(self) -> Vec<FrontError> {
        let mut errors = self.errors;
        errors.sort_by_key(|error| error.span);
        errors.dedup_by(|a, b| a.span == b.span && a.to_string() == b.to_string());
        errors
    }

    fn fresh_var(&mut self, name: Option<Name>) -> Var {
        self.variable_count += 1;
        Var { id: self.variable_count - 1, name }
    }

    fn fresh_type_var(&mut self, name: Option<Name>, site: Span) -> TyVar {
        let site = if self.prelude.is_some() { site } else { Span::NOWHERE };
        self.type_variable_count += 1;
        TyVar { id: self.type_variable_count - 1, name, site }
    }

    fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            values: self.names.values.mark(),
            type_variables: self.type_variables.mark(),
            depth: self.depth,
        }
    }

    fn restore(&mut self, checkpoint: Checkpoint) {
        self.names.values.unbind_since(checkpoint.values);
        self.type_variables.unbind_since(checkpoint.type_variables);
        self.depth = checkpoint.depth;
    }

    /// Past a limit parts of the tree are skipped, so that later errors would be unfounded.
    #[cold]
    fn report(&mut self, span: Span, kind: FrontErrorKind) {
        self.failures += 1;
        if !self.limit_reached {
            self.limit_reached = matches!(kind, FrontErrorKind::Limit(_));
            self.errors.push(FrontError { span, kind });
        }
    }

    #[cold]
    fn report_duplicate(&mut self, namespace: Namespace, name: Ident, first: Span) {
        self.report(name.span, FrontErrorKind::Duplicate { namespace, name: name.node, first });
    }

    /// Goes `levels` deeper, until the next [`Self::restore`]. False if that is too deep to build.
    #[must_use]
    fn descend(&mut self, levels: usize, span: Span) -> bool {
        self.depth += levels;
        if self.depth > self.deepest {
            self.report(span, FrontErrorKind::Limit(Limit::Nesting));
        }
        self.depth <= self.deepest
    }

    /// Counts nodes against the type size limit. False if there is no room for them.
    #[must_use]
    fn spend(&mut self, nodes: usize, span: Span) -> bool {
        let affordable = nodes <= self.type_budget;
        if !affordable {
            self.report(span, FrontErrorKind::Limit(Limit::TypeSize));
        }
        self.type_budget = self.type_budget.saturating_sub(nodes);
        affordable
    }
}
