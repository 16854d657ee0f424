//! Repairs. The other files here propose edits freely; one is offered only after it has passed
//! its trial.

mod eta;
mod quantifier;
mod signature;
mod trial;
mod type_argument;

use mplc_spec::Flavour;
use mplc_spec::engine::Typing;
use mplc_spec::error::{TypeError, TypeErrorDetail, TypeErrorKind};
use mplc_syntax::error::{FrontError, FrontErrorKind};
use mplc_syntax::print::{Printed, print_type};
use mplc_syntax::{Name, Span, Type};

pub use signature::candidates as signature_candidates;

use super::TYPE_BYTES;
use super::declarations::Declarations;
use super::flavours::OtherFlavours;
use super::outline::Outline;
use crate::source::Source;
use crate::unit::Unit;
use trial::Trials;

/// A repair may affect the whole file, so a file gets as many attempts as its text fits into this.
const MOST_BYTES_RECHECKED: usize = 8 << 20;
/// A shorter file counts as this long.
const LEAST_FILE_BYTES: usize = 8 << 10;
/// A file whose types are out of proportion to its text is too dear to try many times.
const MOST_TYPE_NODES_PER_BYTE: usize = 16;

#[derive(Clone, Debug)]
pub struct Repair {
    pub title: String,
    /// In order, and not overlapping.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    fn insert(at: u32, text: impl Into<String>) -> Edit {
        Edit { span: Span { start: at, end: at }, text: text.into() }
    }
}

impl Repair {
    fn new(title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Repair {
        let mut edits: Vec<Edit> = edits.into_iter().collect();
        edits.sort_by_key(|edit| edit.span);
        Repair { title: title.into(), edits }
    }

    /// A part of the source, with the edits that lie in it made.
    pub fn apply(&self, source: &Source, part: Span) -> String {
        let (mut text, mut done) = (String::new(), part.start);
        for edit in self.edits.iter().filter(|edit| part.contains(edit.span)) {
            text += source.slice(Span { start: done, end: edit.span.start });
            text += &edit.text;
            done = edit.span.end;
        }
        text + source.slice(Span { start: done, end: part.end })
    }
}

/// What a proposal may look at.
#[derive(Clone, Copy)]
struct Site<'a> {
    source: &'a Source,
    outline: &'a Outline<'a>,
    at: Span,
}

impl Site<'_> {
    /// The span with the parentheses that stand around it.
    fn with_parentheses(&self, mut span: Span) -> Span {
        let text = &self.source.text;
        while let (Some(before), Some(after)) = (
            text[..span.start as usize].trim_end().strip_suffix('('),
            text[span.end as usize..].trim_start().strip_prefix(')'),
        ) {
            span = Span { start: before.len() as u32, end: (text.len() - after.len()) as u32 };
        }
        span
    }
}

/// Looks for the repairs of one file.
pub struct Repairer<'a> {
    unit: &'a Unit,
    file: &'a Declarations,
    typing: &'a Typing,
    flavour: Flavour,
    /// Made for the first proposal.
    trials: Option<Trials<'a>>,
    attempts_left: usize,
}

fn counted_bytes(unit: &Unit) -> usize {
    unit.source.text.len().max(LEAST_FILE_BYTES)
}

/// The type variable that an error finds unbound. No other error before typing has a repair.
pub fn unbound_type_variable(error: &FrontError) -> Option<Name> {
    let FrontErrorKind::UnboundTypeVariable { name, .. } = error.kind else { return None };
    Some(name)
}

impl<'a> Repairer<'a> {
    pub fn new(
        unit: &'a Unit,
        file: &'a Declarations,
        typing: &'a Typing,
        flavour: Flavour,
    ) -> Repairer<'a> {
        let attempts_left = MOST_BYTES_RECHECKED / counted_bytes(unit);
        Repairer { unit, file, typing, flavour, trials: None, attempts_left }
    }

    pub fn mend_front_error(&mut self, error: &FrontError) -> Option<Repair> {
        let name = unbound_type_variable(error)?;
        let outline = &Outline::around(self.file, error.span);
        let site = Site { source: &self.unit.source, outline, at: error.span };
        self.first_accepted(site, quantifier::bring_into_scope(site, name))
    }

    /// `others` knows the types of the error's [`signature_candidates`].
    pub fn mend_type_error(
        &mut self,
        error: &TypeError,
        outline: &Outline,
        others: &OtherFlavours,
    ) -> Option<Repair> {
        let site = Site { source: &self.unit.source, outline, at: error.span };
        let proposals = (signature::specify_head(site, error).into_iter())
            .chain(quantifier::rescope(site, error))
            .chain(signature::borrow_from_flavours(site, others))
            .chain(eta::expansions(site, error, None));
        self.first_accepted(site, proposals)
            .or_else(|| self.annotate_parameter(site, error))
            .or_else(|| {
                let polytype = polytype_needed(error)?;
                let annotated = eta::expansions(site, error, Some(&polytype));
                self.first_accepted(
                    site,
                    annotated.into_iter().chain(type_argument::proposals(site, &polytype)),
                )
            })
    }

    /// An annotated parameter gives the binding a type, which reads better as its signature.
    fn annotate_parameter(&mut self, site: Site, error: &TypeError) -> Option<Repair> {
        let annotation = self.first_accepted(site, signature::annotate_parameter(site, error))?;
        let signature = (site.outline.definitions_around(site.at).last()).and_then(|outermost| {
            let ty = self.trials.as_ref()?.type_after(&annotation, outermost.name)?;
            signature::add(site, outermost, ty)
        });
        self.first_accepted(site, signature).or(Some(annotation))
    }

    fn first_accepted(
        &mut self,
        site: Site,
        proposals: impl IntoIterator<Item = Repair>,
    ) -> Option<Repair> {
        let culprit = site.outline.definitions_around(site.at).last().map(|it| it.name);
        proposals.into_iter().take(self.attempts_left).find(|repair| {
            self.attempts_left -= 1;
            self.trials().passes(repair, site.at, culprit)
        })
    }

    fn trials(&mut self) -> &mut Trials<'a> {
        self.trials.get_or_insert_with(|| {
            let mut limits = self.unit.limits;
            limits.type_size =
                limits.type_size.min(MOST_TYPE_NODES_PER_BYTE * counted_bytes(self.unit));
            Trials::new(self.unit, self.file, self.typing, self.flavour, limits)
        })
    }
}

/// The type with a `forall` that a guess would have had to be, with `_` for its unknowns.
fn polytype_needed(error: &TypeError) -> Option<String> {
    let TypeErrorDetail::Unequal { clash: (Type::Unknown(_), needed) | (needed, _), .. } =
        &error.detail
    else {
        return None;
    };
    let Printed { text, is_cut } = print_type(needed, TYPE_BYTES);
    let is_word = |character: char| character.is_alphanumeric() || matches!(character, '_' | '\'');
    let blank = |piece: &str| {
        let word = piece.trim_end_matches(|character| !is_word(character));
        let is_unknown = word.strip_prefix('_').is_some_and(|number| number.parse::<u32>().is_ok());
        if is_unknown { piece.replacen(word, "_", 1) } else { piece.to_owned() }
    };
    let pieces = text.split_inclusive(|character| !is_word(character));
    (error.kind == TypeErrorKind::Impredicative && !is_cut).then(|| pieces.map(blank).collect())
}
