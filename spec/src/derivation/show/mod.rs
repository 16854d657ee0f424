//! Typing derivations in words that a reader can follow.

mod names;
mod pen;
mod source;
mod system_f;
mod types;

use mplc_syntax::{Limit, Limits, Type};

use super::{Context, Declaration, Derivation, Entry, Judgement, Patterns, Root, Solution, Typed};
use crate::Rule;
use crate::error::{TypeError, TypeErrorDetail, TypeErrorKind};
use crate::flavour::Depth;
use names::Names;
use pen::Pen;

/// Characters of source text in one judgement. The premises show what is cut.
const SOURCE_ROOM: usize = 60;
/// Characters of a type, a list or a System F term.
const ROOM: usize = 200;

/// A node of a typing derivation.
#[derive(Clone, Debug)]
pub struct Shown {
    pub rule: Rule,
    /// `Γ` stands for the context of the parent, so that only what is new is spelt out. `?` stands
    /// for the results of a judgement that failed.
    pub judgement: String,
    /// What it elaborates to.
    pub term: Option<String>,
    pub has_failed: bool,
    /// In the innermost failed node, what went wrong after its premises.
    pub fault: Option<String>,
    pub premises: Vec<Shown>,
}

pub fn show(root: &Root, solution: &Solution, limits: &Limits) -> Result<Shown, Limit> {
    let mut pen = Pen::new(Names::of(root, solution), solution, root.error.is_some());
    let top = root.derivation.conclusion.context().cloned().unwrap_or_default();
    let mut bytes_left = limits.printed_size;
    pen.node(&root.derivation, &top, root.error.as_ref(), 0, &mut bytes_left)
}

impl Pen<'_> {
    fn node(
        &mut self,
        derivation: &Derivation,
        outer: &Context,
        error: Option<&TypeError>,
        depth: usize,
        bytes_left: &mut usize,
    ) -> Result<Shown, Limit> {
        /// JSON indents each of a node's lines, and so takes the most.
        const BYTES_PER_LEVEL: usize = 32;
        let context = derivation.conclusion.context().unwrap_or(outer);
        let gamma = self.extension(context, outer);
        let (subject, result) = self.judgement(&derivation.conclusion, &gamma);
        let has_failed = result.is_none();
        let (result, term) = result.unwrap_or((" ?".to_owned(), None));
        let judgement = subject + &result;
        let bytes = judgement.len() + term.as_ref().map_or(0, String::len);
        *bytes_left =
            bytes_left.checked_sub(bytes + depth * BYTES_PER_LEVEL).ok_or(Limit::PrintedSize)?;
        let premises: Vec<Shown> = (derivation.premises.iter())
            .map(|premise| self.node(premise, context, error, depth + 1, bytes_left))
            .collect::<Result<_, _>>()?;
        let is_at_fault = has_failed && premises.iter().all(|premise| !premise.has_failed);
        let fault = error.filter(|_| is_at_fault).map(|error| self.fault(error));
        Ok(Shown { rule: derivation.rule, judgement, term, has_failed, fault, premises })
    }

    /// What the judgement is given; then, unless it failed, what it finds and what it builds.
    fn judgement(
        &mut self,
        judgement: &Judgement,
        gamma: &str,
    ) -> (String, Option<(String, Option<String>)>) {
        match judgement {
            Judgement::Head { head, output, .. } => {
                let head = self.write(SOURCE_ROOM, |pen| pen.head(head));
                (format!("{gamma} ⊢ᴴ {head} ⇒"), output.as_ref().map(|typed| self.typed(typed)))
            }
            Judgement::Infer { expr, output, .. } => {
                let expr = self.write(SOURCE_ROOM, |pen| pen.expr(expr));
                (format!("{gamma} ⊢ {expr} ⇒"), output.as_ref().map(|typed| self.typed(typed)))
            }
            Judgement::Member { binding, output, .. } => {
                let binding =
                    self.write(SOURCE_ROOM, |pen| pen.declaration(Declaration::Binding(binding)));
                (format!("{gamma} ⊢ᴹ {binding} ⇒"), output.as_ref().map(|typed| self.typed(typed)))
            }
            Judgement::Check { expr, expected, output, .. } => {
                let expr = self.write(SOURCE_ROOM, |pen| pen.expr(expr));
                let given = format!("{gamma} ⊢ {expr} ⇐ {}", self.type_text(expected));
                let term = |term| (String::new(), Some(self.write(ROOM, |pen| pen.term(term))));
                (given, output.as_ref().map(term))
            }
            Judgement::Arguments { arguments, function, output, .. } => {
                let arguments = self.write(SOURCE_ROOM, |pen| pen.arguments(*arguments));
                let given = format!("{gamma} ⊢ᴬ {arguments} ⇐ {} ⇒", self.type_text(function));
                let found = output.as_ref().map(|(ty, core)| {
                    let core = self.write(ROOM, |pen| pen.list(core, Pen::core_argument));
                    (format!(" {}", self.type_text(ty)), Some(core))
                });
                (given, found)
            }
            Judgement::Declare { context, declaration, output } => {
                let source = self.write(SOURCE_ROOM, |pen| pen.declaration(*declaration));
                let found = output.as_ref().map(|declared| {
                    let core = self.write(ROOM, |pen| pen.core_bindings(&declared.bindings));
                    (
                        format!(" {}", self.result_context(&declared.context, context, gamma)),
                        Some(core),
                    )
                });
                (format!("{gamma} ⊢ {source} ⇒"), found)
            }
            Judgement::InferPatterns { patterns, output, .. } => {
                let source = self.write(SOURCE_ROOM, |pen| pen.list(*patterns, Pen::pattern));
                let found = output.as_ref().map(|typed| {
                    let psis =
                        self.write(ROOM, |pen| pen.list(&typed.descriptors, Pen::descriptor));
                    self.typed_patterns(&psis, typed)
                });
                (format!("{gamma} ⊢ᴾ {source} ⇒"), found)
            }
            Judgement::CheckPatterns { patterns, expected, output, .. } => {
                let source = self.write(SOURCE_ROOM, |pen| pen.list(*patterns, Pen::pattern));
                let given = format!("{gamma} ⊢ᴾ {source} ⇐ {} ⇒", self.type_text(expected));
                let found = output.as_ref().map(|(ty, typed)| {
                    let ty = self.type_text(ty);
                    self.typed_patterns(&ty, typed)
                });
                (given, found)
            }
            Judgement::Instantiate { depth, ty, output, .. } => {
                let given = format!("{gamma} ⊢ {} —inst{}→", self.type_text(ty), mark(*depth));
                let found = output.as_ref().map(|(ty, wrapper)| {
                    let ty = format!(" {}", self.type_text(ty));
                    (ty, Some(self.write(ROOM, |pen| pen.wrapper(wrapper))))
                });
                (given, found)
            }
            Judgement::Skolemise { context, depth, ty, output } => {
                let given = format!("{gamma} ⊢ {} —skol{}→", self.type_text(ty), mark(*depth));
                let found = output.as_ref().map(|found| {
                    let ty = self.type_text(&found.ty);
                    let extended = self.result_context(&found.context, context, gamma);
                    (
                        format!(" {ty}; {extended}"),
                        Some(self.write(ROOM, |pen| pen.wrapper(&found.wrapper))),
                    )
                });
                (given, found)
            }
            Judgement::Telescope { descriptors, result, ty } => {
                let psis = self.write(ROOM, |pen| pen.list(descriptors, Pen::descriptor));
                let (result, ty) = (self.type_text(result), self.type_text(ty));
                (format!("type({psis}; {result} ∼ {ty})"), Some((String::new(), None)))
            }
            // No typing derivation has these.
            Judgement::Core { .. }
            | Judgement::CorePatterns { .. }
            | Judgement::Step { .. }
            | Judgement::BigStep { .. }
            | Judgement::Match { .. } => (String::new(), None),
        }
    }

    fn type_text(&mut self, ty: &Type) -> String {
        self.write(ROOM, |pen| pen.ty(ty))
    }

    fn typed(&mut self, typed: &Typed) -> (String, Option<String>) {
        let ty = format!(" {}", self.type_text(&typed.ty));
        (ty, Some(self.write(ROOM, |pen| pen.term(&typed.term))))
    }

    fn typed_patterns(&mut self, first: &str, typed: &Patterns) -> (String, Option<String>) {
        let bound = self.write(ROOM, |pen| pen.list(&typed.bound, Pen::entry));
        let core = self.write(ROOM, |pen| pen.core_patterns(&typed.patterns, &typed.descriptors));
        (format!(" {first}; {bound}"), Some(core))
    }

    fn extension(&mut self, context: &Context, outer: &Context) -> String {
        self.result_context(context, outer, "Γ")
    }

    /// `context`, where `outer` is written `gamma`.
    fn result_context(&mut self, context: &Context, outer: &Context, gamma: &str) -> String {
        let added = context.beyond(outer);
        if added.is_empty() {
            return gamma.to_owned();
        }
        format!("{gamma}, {}", self.write(ROOM, |pen| pen.list(added, Pen::entry)))
    }

    fn entry(&mut self, entry: &Entry) -> String {
        match entry {
            Entry::Term(x, ty) => self.typed_variable(*x, ty),
            Entry::Type(a) => self.ty(&Type::Var(*a)),
        }
    }

    fn fault(&mut self, error: &TypeError) -> String {
        match &error.detail {
            TypeErrorDetail::Unequal { found, expected, .. } => {
                let why = match error.kind {
                    TypeErrorKind::Impredicative => ": a guess must be a monotype",
                    TypeErrorKind::Occurs => ": a guess cannot contain itself",
                    TypeErrorKind::Escape => ": a guess may mention only variables in its scope",
                    _ => "",
                };
                format!("{} ≠ {}{why}", self.type_text(found), self.type_text(expected))
            }
            TypeErrorDetail::Argument { remaining: ty, .. }
            | TypeErrorDetail::Binder { expected: ty } => {
                let needed = match error.kind {
                    TypeErrorKind::UnexpectedArgument | TypeErrorKind::UnexpectedBinder => {
                        "is not a function type"
                    }
                    _ => "does not start with a specified ∀",
                };
                format!("{} {needed}", self.type_text(ty))
            }
            TypeErrorDetail::Equation { .. } => {
                "the equations differ in their term and type arguments".to_owned()
            }
        }
    }
}

fn mark(depth: Depth) -> char {
    match depth {
        Depth::Shallow => 'ˢ',
        Depth::Deep => 'ᴰ',
    }
}
