//! Repairs. The other files here propose edits freely; one is offered only after the edited file
//! has been checked.

mod eta;
mod quantifier;
mod signature;
mod type_argument;

use std::collections::HashMap;

use mplc_spec::Flavour;
use mplc_spec::engine::Typing;
use mplc_spec::error::{TypeError, TypeErrorDetail, TypeErrorKind};
use mplc_syntax::error::{FrontError, FrontErrorKind};
use mplc_syntax::print::{Printed, print_type};
use mplc_syntax::{Name, Span, Type};

use super::outline::Outline;
use super::{TYPE_BYTES, type_errors};
use crate::engine::Engine;
use crate::source::Source;
use crate::unit::Unit;

/// How many bytes may be checked again for one file, which bounds the time that a rejection takes.
const MOST_BYTES_RECHECKED: usize = 8 << 20;
/// Each attempt counts as at least this many.
const LEAST_BYTES_AN_ATTEMPT: usize = 8 << 10;

#[derive(Clone, Debug)]
pub struct Repair {
    pub title: String,
    /// In order, and not overlapping.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug)]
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
    outline: &'a Outline,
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

/// Tries repairs on one file.
pub struct Workshop<'a> {
    unit: &'a Unit,
    outline: &'a Outline,
    flavour: Flavour,
    before: Standing,
    bytes_left: usize,
}

/// How well a version of the file does.
struct Standing {
    errors: usize,
    accepted: HashMap<Name, Type>,
}

impl Standing {
    fn of(unit: &Unit, typing: &Typing) -> Standing {
        let accepted = unit.types(typing).map(|(name, ty)| (name, ty.clone()));
        Standing {
            errors: unit.errors.len() + type_errors(typing).len(),
            accepted: accepted.collect(),
        }
    }
}

impl<'a> Workshop<'a> {
    pub fn new(
        unit: &'a Unit,
        outline: &'a Outline,
        typing: &Typing,
        flavour: Flavour,
    ) -> Workshop<'a> {
        Workshop {
            unit,
            outline,
            flavour,
            before: Standing::of(unit, typing),
            bytes_left: MOST_BYTES_RECHECKED,
        }
    }

    pub fn mend_front_error(&mut self, error: &FrontError) -> Option<Repair> {
        let FrontErrorKind::UnboundTypeVariable { name, .. } = error.kind else { return None };
        let site = self.site(error.span);
        self.first_accepted(site, quantifier::bring_into_scope(site, name))
    }

    /// `others` are the typings of the file in the other flavours.
    pub fn mend_type_error(
        &mut self,
        error: &TypeError,
        others: &[(Flavour, Typing)],
    ) -> Option<Repair> {
        let site = self.site(error.span);
        let proposals = (signature::specify_head(site, error).into_iter())
            .chain(quantifier::rescope(site, error))
            .chain(signature::borrow_from_flavours(site, self.unit, others))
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
        let annotation = signature::annotate_parameter(site, error)?;
        let after = self.attempt(site, &annotation)?;
        let signature = (site.outline.definitions_around(site.at).last()).and_then(|outermost| {
            signature::add(site, outermost, after.accepted.get(&outermost.name)?)
        });
        self.first_accepted(site, signature).or(Some(annotation))
    }

    fn site(&self, at: Span) -> Site<'a> {
        Site { source: &self.unit.source, outline: self.outline, at }
    }

    fn first_accepted(
        &mut self,
        site: Site,
        proposals: impl IntoIterator<Item = Repair>,
    ) -> Option<Repair> {
        proposals.into_iter().find(|repair| self.attempt(site, repair).is_some())
    }

    /// The edited file's standing, if it has fewer errors, the binding at fault is accepted, and so is
    /// all that was before.
    fn attempt(&mut self, site: Site, repair: &Repair) -> Option<Standing> {
        let length = site.source.text.len();
        self.bytes_left = self.bytes_left.checked_sub(length.max(LEAST_BYTES_AN_ATTEMPT))?;
        let text = repair.apply(site.source, Span { start: 0, end: length as u32 });
        // A file whose types are out of proportion to its text is too dear to try many times.
        let mut limits = self.unit.limits;
        limits.type_size = limits.type_size.min(16 * length.max(LEAST_BYTES_AN_ATTEMPT));
        let unit = Unit::read(String::new(), text.into_bytes(), &limits).ok()?;
        let after = Standing::of(&unit, &unit.check(Engine::Optimized, self.flavour).ok()?);
        let outermost =
            site.outline.definitions_around(site.at).last().map(|definition| definition.name);
        let at_fault = outermost.filter(|name| self.unit.top_level(name.as_str()).is_some());
        let is_kept = |name: &Name| after.accepted.contains_key(name);
        (after.errors < self.before.errors
            && self.before.accepted.keys().chain(&at_fault).all(is_kept))
        .then_some(after)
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
