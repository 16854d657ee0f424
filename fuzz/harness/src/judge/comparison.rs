//! An engine against a judge on one program: acceptance, and then the type of each binding.

use mplc_spec::Engine;
use mplc_spec::engine::{Typing, Verdict};
use mplc_spec::error::TypeError;
use mplc_syntax::error::{FrontError, FrontErrorKind};
use mplc_syntax::print::print_type;
use mplc_syntax::scoped::{self, Program};
use mplc_syntax::surface::{self, DeclKind, Module};
use mplc_syntax::system_f::same_type;
use mplc_syntax::types::Specificity;
use mplc_syntax::types::visit::{Visit, walk_type};
use mplc_syntax::{Limit, Limits, Name, TyVar, Type, Var, parse, resolve};
use rustc_hash::{FxHashMap, FxHashSet};

use super::differences::{self, Difference};
use super::{Answer, Judge, JudgeError, Session, quoted};
use crate::build;
use crate::differential::{place, read};

/// The most of one type that a report shows.
const MAX_TYPE_BYTES: usize = 2000;

/// An engine and a running judge.
pub struct Comparison<'a> {
    judge: &'a Judge,
    session: Box<dyn Session>,
    engine: &'a dyn Engine,
    limits: Limits,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Agree { accepted: bool },
    Differ(Disagreement),
    Inconclusive(Limit),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Disagreement {
    pub engine_accepts: bool,
    pub judge_accepts: bool,
    /// The reasons of the side that rejects, or a diff of the types.
    pub evidence: String,
    /// The known differences from GHC that it looks like.
    pub resembles: Vec<Difference>,
    /// The one among them that is certainly the whole cause.
    pub cause: Option<Difference>,
}

impl Disagreement {
    pub fn heading(&self, judge: &Judge) -> String {
        match (self.engine_accepts, self.judge_accepts) {
            (true, true) => format!("mplc and {} give different types", judge.name()),
            (true, false) => format!("mplc accepts and {} rejects", judge.name()),
            (false, _) => format!("mplc rejects and {} accepts", judge.name()),
        }
    }
}

impl<'a> Comparison<'a> {
    pub fn start(
        judge: &'a Judge,
        engine: &'a dyn Engine,
        limits: Limits,
    ) -> Result<Self, JudgeError> {
        Ok(Comparison { judge, session: judge.start()?, engine, limits })
    }

    /// Runs inside [`Limits::with_stack`].
    pub fn compare(&mut self, source: &str) -> Result<Outcome, JudgeError> {
        let (program, errors) = read(source, &self.limits);
        let typing = match errors.iter().find_map(limit_of) {
            Some(limit) => Err(limit),
            None => self.engine.check(&program, self.judge.flavour(), &self.limits),
        };
        let typing = match typing {
            Ok(typing) => typing,
            Err(limit) => return Ok(Outcome::Inconclusive(limit)),
        };
        let answer = self.session.check(source)?;
        let engine_accepts = errors.is_empty() && typing.is_accepted();
        let limits = self.limits;
        let module = || parse::parse_module(source, &limits).0;
        let ours = || named_types(&program, &typing);
        let evidence = match (&answer, engine_accepts) {
            (Answer::Rejected(_), false) => return Ok(Outcome::Agree { accepted: false }),
            (Answer::Rejected(reasons), true) => quoted(reasons),
            (Answer::Accepted(_), false) => quoted(&reasons(&errors, &typing, source)),
            (Answer::Accepted(listing), true) => {
                match self.compare_types(module(), &ours(), listing) {
                    Ok(None) => return Ok(Outcome::Agree { accepted: true }),
                    Ok(Some(diff)) => diff,
                    Err(limit) => return Ok(Outcome::Inconclusive(limit)),
                }
            }
        };
        let evidence = evidence.trim_start_matches('\n').to_owned();
        let judge_accepts = matches!(answer, Answer::Accepted(_));
        let (mut resembles, mut cause) = (Vec::new(), None);
        if let Judge::Ghc = self.judge {
            let type_errors: Vec<_> = type_errors(&typing).collect();
            if engine_accepts && self.agrees_given_kinds(module(), &ours())? {
                (resembles, cause) = (vec![Difference::Kinds], Some(Difference::Kinds));
            } else {
                resembles = differences::resembled(&module(), &errors, &type_errors, &answer);
                cause = differences::certain_cause(&errors, &type_errors);
            }
        }
        let found = Disagreement { engine_accepts, judge_accepts, evidence, resembles, cause };
        Ok(Outcome::Differ(found))
    }

    /// Whether GHC gives our types once it has no kind to infer.
    fn agrees_given_kinds(
        &mut self,
        module: Module,
        ours: &[(Name, &Type)],
    ) -> Result<bool, JudgeError> {
        Ok(match self.session.check(&differences::with_kinds(module.clone())) {
            Ok(Answer::Accepted(listing)) => self.compare_types(module, ours, &listing) == Ok(None),
            Ok(Answer::Rejected(_)) | Err(JudgeError::Crash(_)) => false,
            Err(error) => return Err(error),
        })
    }

    /// A line `-` of ours and a line `+` of the judge's for each name on which they differ, if any.
    fn compare_types(
        &self,
        module: Module,
        ours: &[(Name, &Type)],
        listing: &[(String, String)],
    ) -> Result<Option<String>, Limit> {
        let theirs = read_types(module, listing, &self.limits)?;
        // In reverse, so that a name listed twice stands for its first line.
        let lines = listing.iter().enumerate().rev();
        let mut unmatched: FxHashMap<_, _> = lines.map(|(at, it)| (it.0.as_str(), at)).collect();
        let mut is_matched = vec![false; listing.len()];
        let their_line = |index: usize| {
            let (name, text) = &listing[index];
            format!("\n+ {name} :: {}", &text[..text.floor_char_boundary(MAX_TYPE_BYTES)])
        };
        let mut diff = String::new();
        for &(name, ty) in ours {
            let index = unmatched.remove(name.as_str());
            index.inspect(|&index| is_matched[index] = true);
            let agrees = match index.and_then(|index| theirs[index].as_ref()) {
                Some(theirs) => same_type(&in_order(ty), &in_order(theirs), &self.limits)?,
                None => false,
            };
            if !agrees {
                diff += &format!("\n- {name} :: {}", print_type(ty, MAX_TYPE_BYTES).text);
                diff.extend(index.map(their_line));
            }
        }
        diff.extend((0..listing.len()).filter(|&index| !is_matched[index]).map(their_line));
        Ok((!diff.is_empty()).then(|| format!("--- mplc\n+++ {}{diff}", self.judge.name())))
    }
}

fn limit_of(error: &FrontError) -> Option<Limit> {
    if let FrontErrorKind::Limit(limit) = error.kind { Some(limit) } else { None }
}

fn type_errors(typing: &Typing) -> impl Iterator<Item = &TypeError> {
    typing.verdicts.iter().filter_map(|(_, verdict)| match verdict {
        Verdict::Rejected(error) => Some(&**error),
        Verdict::Accepted(_) | Verdict::Blocked => None,
    })
}

/// Enough of our errors to fill a report.
fn reasons(errors: &[FrontError], typing: &Typing, source: &str) -> String {
    let before_typing = errors.iter().map(|it| format!("{}: {it}\n", place(it.span, source)));
    let in_typing = type_errors(typing)
        .map(|it| format!("{}: {:?} in {}\n", place(it.span, source), it.kind, it.rule));
    before_typing.chain(in_typing).take(20).collect()
}

/// The accepted bindings that the user wrote, in source order.
fn named_types<'a>(program: &Program, typing: &'a Typing) -> Vec<(Name, &'a Type)> {
    let verdicts: FxHashMap<_, _> = typing.verdicts.iter().map(|(var, it)| (*var, it)).collect();
    let typed = |var: Var| match verdicts.get(&var)? {
        Verdict::Accepted(ty) => Some((var.name?, ty)),
        Verdict::Rejected(_) | Verdict::Blocked => None,
    };
    program.top_level.iter().filter_map(|binder| typed(binder.node)).collect()
}

/// Reads the judge's types as signatures beside the module's own types, which expands synonyms and
/// gives data types the same ids. A type is `None` if it is not one of our language.
fn read_types(
    module: Module,
    listing: &[(String, String)],
    limits: &Limits,
) -> Result<Vec<Option<Type>>, Limit> {
    let mut declarations = module.declarations;
    declarations.retain(|it| matches!(it.node, DeclKind::Data(_) | DeclKind::Synonym(_)));
    let names: Vec<_> = (0..listing.len()).map(|index| Name::new(&format!("t{index}"))).collect();
    for (&name, (_, text)) in names.iter().zip(listing) {
        match parse::parse_type(text, limits) {
            Ok(ty) => declarations.extend([
                build::signature(name, ty),
                build::equation(name, Vec::new(), build::plain(build::unit())),
            ]),
            Err(error) => limit_of(&error).map_or(Ok(()), Err)?,
        }
    }
    let header = module.header.map(|header| surface::Header { exports: None, ..header });
    let (program, errors) =
        resolve::resolve(Module { header, imports: Vec::new(), declarations }, limits);
    errors.iter().find_map(limit_of).map_or(Ok(()), Err)?;
    let signature = |declaration: scoped::Decl| match declaration {
        scoped::Decl::Binding(it) => Some((it.var.name?, it.signature?.ty)),
        _ => None,
    };
    let mut types: FxHashMap<_, _> =
        program.declarations.into_iter().filter_map(signature).collect();
    Ok(names.iter().map(|name| types.remove(name)).collect())
}

/// The type with its leading inferred variables in order of first occurrence. The paper leaves their
/// order open, and no use of the binding can tell.
fn in_order(ty: &Type) -> Type {
    let mut binders = Vec::new();
    let mut body = ty;
    while let Type::Forall(forall) = body
        && forall.specificity == Specificity::Inferred
    {
        binders.push(forall.binder);
        body = &forall.body;
    }
    let mut order = VariableOrder::default();
    order.visit_type(body);
    binders.sort_by_key(|binder| order.ranks.get(binder).copied());
    let quantify = |body, binder| Type::forall(Specificity::Inferred, binder, body);
    binders.into_iter().rfold(body.clone(), quantify)
}

#[derive(Default)]
struct VariableOrder {
    ranks: FxHashMap<TyVar, usize>,
    /// The nodes that were entered, since they may be shared.
    seen: FxHashSet<*const ()>,
}

impl Visit<'_> for VariableOrder {
    fn visit_type(&mut self, ty: &Type) {
        match ty {
            Type::Var(var) if !self.ranks.contains_key(var) => {
                self.ranks.insert(*var, self.ranks.len());
            }
            Type::Con(_, arguments) if !self.seen.insert(arguments.as_ptr().cast()) => {}
            Type::Arrow(arrow) if !self.seen.insert(std::ptr::from_ref(&**arrow).cast()) => {}
            _ => walk_type(self, ty),
        }
    }
}
