//! The similarities, applied wherever they fit in a user's file.

mod edit;
mod local_type;
mod site;
mod slice;

use std::iter::repeat;

use mplc_optimized::Optimized;
use mplc_spec::Flavour;
use mplc_syntax::print::print_expr;
use mplc_syntax::surface::{Decl, Module};
use mplc_syntax::{Limits, Matching, Name, Span};
use rayon::prelude::{IntoParallelRefIterator, ParallelIterator};

use crate::context::BREADTH;
use crate::lab::{Change, Fault, Lab, NoTrial};
use crate::substitute::Substitution;
use crate::trial::print;
use crate::written::TypeWriter;
use edit::{Edit, Editor, Part};
use site::{Site, sites};
use slice::{Bindings, Slice};

/// The bytes of source, summed over all sites, that one analysis checks. Each site checks its whole
/// slice, so the work can grow with the square of the file.
const MAX_BYTES: u64 = 20_000_000;
/// What a site costs even in an empty slice, mostly in evaluation.
const BYTES_PER_SITE: u64 = 1_000;
/// Most sites are extractions, so for those the search for a context is as narrow as it can be.
const EXTRACTION_BREADTH: usize = 2;
/// There are thousands of checks and evaluations, so each gets far less than a whole command does.
const MAX_STEPS: u64 = 20_000;
const MAX_TYPE_NODES: usize = 200_000;
const SPARE_NESTING: usize = 5_000;

/// A similarity of the paper's section 3, in one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Similarity {
    InlineLet,
    ExtractLet,
    /// The extraction that a top-level definition has already made, seen from a new use of it.
    UseName,
    AddSignature,
    ChangeSignature,
    InlinePatterns,
    ExtractPatterns,
    DuplicateEquation,
    MergeEquations,
    EtaExpand,
    EtaReduce,
}

impl Similarity {
    pub fn name(self) -> &'static str {
        match self {
            Similarity::InlineLet => "inline-let",
            Similarity::ExtractLet => "extract-let",
            Similarity::UseName => "use-name",
            Similarity::AddSignature => "add-signature",
            Similarity::ChangeSignature => "change-signature",
            Similarity::InlinePatterns => "inline-patterns",
            Similarity::ExtractPatterns => "extract-patterns",
            Similarity::DuplicateEquation => "duplicate-equation",
            Similarity::MergeEquations => "merge-equations",
            Similarity::EtaExpand => "eta-expand",
            Similarity::EtaReduce => "eta-reduce",
        }
    }

    /// Whether the paper marks it as one that holds at compile time.
    fn should_keep_types(self) -> bool {
        self != Similarity::ChangeSignature
    }

    /// Whether the paper marks it as one that holds at run time.
    fn should_keep_behaviour(self) -> bool {
        use Similarity::*;
        !matches!(self, DuplicateEquation | MergeEquations | EtaExpand | EtaReduce)
    }
}

/// An edit that changes what its similarity should keep.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instability {
    pub similarity: Similarity,
    pub span: Span,
    /// The top-level binding that the edit is in.
    pub binding: Name,
    /// The expression or declarations that are replaced, and what replaces them. One may be empty.
    pub before: String,
    pub after: String,
    /// In each flavour where something changes. The reference engine has confirmed each.
    pub changes: Vec<(Flavour, Change)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Analysis {
    /// In source order.
    pub instabilities: Vec<Instability>,
    /// The edits that were judged, each once for each flavour.
    pub trials: u64,
    /// The edits that reached a limit, counted likewise.
    pub inconclusive: u64,
    /// The top-level bindings that were left out, because the work would have been too much.
    pub skipped: usize,
}

/// A broken check, and the edit that broke it.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{} in `{binding}` under {flavour}: {fault}", similarity.name())]
pub struct BrokenEdit {
    similarity: Similarity,
    binding: Name,
    flavour: Flavour,
    fault: Fault,
}

/// Call it inside [`Limits::with_stack`].
pub fn analyse(
    module: &Module,
    flavours: &[Flavour],
    matching: Matching,
    substitution: Substitution,
    limits: &Limits,
) -> Result<Analysis, BrokenEdit> {
    let (slices, skipped) = within_budget(&module.declarations);
    let longest = slices.iter().map(|(slice, _)| slice.bytes()).max().unwrap_or(0);
    let mut limits = *limits;
    // Each thread reserves a stack for this. No syntax tree is deeper than its text is long.
    limits.nesting = limits.nesting.min(SPARE_NESTING + longest as usize);
    limits.steps = limits.steps.min(MAX_STEPS);
    limits.type_size = limits.type_size.min(MAX_TYPE_NODES);
    let lab = Lab {
        engine: &Optimized,
        flavour: Flavour::default(),
        matching,
        substitution,
        limits,
        breadth: BREADTH,
        imports: &module.imports,
    };
    let writer = TypeWriter::for_file(&module.declarations);
    let work: Vec<_> = slices.iter().flat_map(|(slice, sites)| repeat(slice).zip(sites)).collect();

    let at_site = |&(slice, &site): &(&Slice, &Site)| {
        let mut found = Analysis::default();
        for &flavour in flavours {
            let editor = Editor { lab: Lab { flavour, ..lab }, slice, writer: &writer };
            editor.edits(site).iter().try_for_each(|edit| found.try_edit(&editor, edit))?;
        }
        Ok(found)
    };
    let results: Vec<_> = work.par_iter().map(|each| limits.with_stack(|| at_site(each))).collect();
    let mut all = Analysis { skipped, ..Analysis::default() };
    for result in results {
        let Analysis { instabilities, trials, inconclusive, .. } = result?;
        all.instabilities.extend(instabilities);
        all.trials += trials;
        all.inconclusive += inconclusive;
    }
    all.instabilities.sort_by_key(|each| (each.span.start, each.similarity));
    Ok(all)
}

/// The bindings that there is time for, in source order, and how many others there are.
fn within_budget(decls: &[Decl]) -> (Vec<(Slice, Vec<Site>)>, usize) {
    let bindings = Bindings::of(decls);
    let mut left = MAX_BYTES;
    let mut chosen = Vec::new();
    for binding in 0..bindings.count() {
        let mut slice = bindings.slice(binding);
        let sites = sites(&mut slice);
        let bytes = slice.bytes() + BYTES_PER_SITE;
        if let Some(rest) = left.checked_sub(bytes.saturating_mul(sites.len() as u64)) {
            left = rest;
            chosen.push((slice, sites));
        } else if let Some(rest) = left.checked_sub(bytes) {
            // Even a slice that is turned down took work to make.
            left = rest;
        } else {
            break;
        }
    }
    let skipped = bindings.count() - chosen.len();
    (chosen, skipped)
}

impl Analysis {
    fn try_edit(&mut self, editor: &Editor, edit: &Edit) -> Result<(), BrokenEdit> {
        let (similarity, flavour) = (edit.similarity, editor.lab.flavour);
        let binding = editor.slice.names[0];
        // One signature that changes a binding's behaviour says all that the others would.
        let is_repeat = |each: &Instability| {
            each.similarity == similarity && each.changes.iter().any(|(known, _)| *known == flavour)
        };
        if similarity == Similarity::ChangeSignature && self.instabilities.iter().any(is_repeat) {
            return Ok(());
        }
        let broken = |fault| BrokenEdit { similarity, binding, flavour, fault };
        let confirmed = |change: Change| match judge(&editor.lab.with_reference(), edit)? {
            Some(again) if again.is_same_kind(&change) => Ok(change),
            _ => Err(NoTrial::Fault(Fault::Unconfirmed)),
        };
        match judge(&editor.lab, edit).and_then(|change| change.map(confirmed).transpose()) {
            Ok(None) => self.trials += 1,
            Ok(Some(change)) => {
                self.trials += 1;
                let [before, after] = edit.parts.each_ref().map(Part::print);
                let is_same_edit = |each: &&mut Instability| {
                    (each.similarity, &each.before, &each.after) == (similarity, &before, &after)
                };
                match self.instabilities.iter_mut().find(is_same_edit) {
                    Some(known) => known.changes.push((flavour, change)),
                    None => self.instabilities.push(Instability {
                        similarity,
                        span: edit.span,
                        binding,
                        before,
                        after,
                        changes: vec![(flavour, change)],
                    }),
                }
            }
            Err(NoTrial::Premise) => {}
            Err(NoTrial::Inconclusive) => self.inconclusive += 1,
            Err(NoTrial::Fault(fault)) => return Err(broken(fault)),
        }
        Ok(())
    }
}

/// The first change that the edit makes and should not.
fn judge(lab: &Lab, edit: &Edit) -> Result<Option<Change>, NoTrial> {
    let programs = edit.programs.each_ref().map(Vec::as_slice);
    let is_extraction = edit.similarity == Similarity::ExtractLet;
    let lab = Lab { breadth: if is_extraction { EXTRACTION_BREADTH } else { lab.breadth }, ..*lab };
    let keeps_types = edit.similarity.should_keep_types();
    for &name in &edit.judged {
        if keeps_types && let Some(change) = lab.typing_change(programs, name)? {
            return Ok(Some(change));
        }
        if edit.similarity.should_keep_behaviour() {
            match lab.behaviour_change(programs, name) {
                Ok(Some((_, change))) => return Ok(Some(change)),
                Ok(None) => {}
                // Rejected before and after: there is nothing to run, but the types were compared.
                Err(NoTrial::Premise) if keeps_types => {}
                Err(other) => return Err(other),
            }
        }
    }
    Ok(None)
}

impl Part {
    fn print(&self) -> String {
        let text = match self {
            Part::Expr(expr) => print_expr(expr, 80),
            Part::Decls(decls) => print(decls),
        };
        text.trim_end().to_owned()
    }
}
