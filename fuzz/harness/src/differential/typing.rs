//! Comparing verdicts: acceptance, errors and types.

use mplc_spec::engine::{Typing, Verdict};
use mplc_spec::error::TypeError;
use mplc_syntax::print::print_type;
use mplc_syntax::system_f::same_type;
use mplc_syntax::{Limit, Name, Span};

use super::wording::{describe_wording, same_wording};
use super::{Aspect, Pair, Stop};

/// A type in a report is cut after this many bytes.
const TYPE_BYTES: usize = 2000;

impl Pair<'_> {
    pub(super) fn compare_typings(
        &self,
        left: &Typing,
        right: &Typing,
        source: &str,
    ) -> Result<(), Stop> {
        match self.first_difference(left, right)? {
            None => self.compare_wordings(left, right),
            Some(aspect) => {
                let alike = |index: usize| {
                    let (left, right) = (left.verdicts.get(index)?, right.verdicts.get(index)?);
                    (self.difference(&left.1, &right.1) == Ok(None)).then_some(&left.1)
                };
                // Where the engines agree, both sides show one engine's choice of names.
                let listing = |typing: &Typing| -> String {
                    let lines =
                        typing.verdicts.iter().enumerate().map(|(index, (var, verdict))| {
                            describe(var.name, alike(index).unwrap_or(verdict), source)
                        });
                    lines.collect()
                };
                Err(self.differ(aspect, [listing(left), listing(right)]).into())
            }
        }
    }

    fn compare_wordings(&self, left: &Typing, right: &Typing) -> Result<(), Stop> {
        let mut pairs = left.verdicts.iter().zip(&right.verdicts);
        match pairs.find(|((_, left), (_, right))| !same_wording(left, right)) {
            None => Ok(()),
            Some(((var, left), (_, right))) => {
                let describe = |verdict: &Verdict| describe_wording(var.name, verdict);
                Err(self.differ(Aspect::Wording, [left, right].map(describe)).into())
            }
        }
    }

    fn first_difference(&self, left: &Typing, right: &Typing) -> Result<Option<Aspect>, Limit> {
        if !left.verdicts.iter().map(|(var, _)| var).eq(right.verdicts.iter().map(|(var, _)| var)) {
            return Ok(Some(Aspect::Acceptance));
        }
        for ((_, left), (_, right)) in left.verdicts.iter().zip(&right.verdicts) {
            if let Some(aspect) = self.difference(left, right)? {
                return Ok(Some(aspect));
            }
        }
        Ok(None)
    }

    fn difference(&self, left: &Verdict, right: &Verdict) -> Result<Option<Aspect>, Limit> {
        Ok(match (left, right) {
            (Verdict::Accepted(left), Verdict::Accepted(right)) => {
                (!same_type(left, right, &self.limits)?).then_some(Aspect::Type)
            }
            (Verdict::Rejected(left), Verdict::Rejected(right)) => {
                (!same_error(left, right)).then_some(Aspect::Error)
            }
            (Verdict::Blocked, Verdict::Blocked) => None,
            _ => Some(Aspect::Acceptance),
        })
    }
}

fn same_error(left: &TypeError, right: &TypeError) -> bool {
    (left.kind, left.rule, left.span) == (right.kind, right.rule, right.span)
}

pub fn describe(name: Option<Name>, verdict: &Verdict, source: &str) -> String {
    let name = name.map_or("_", Name::as_str);
    match verdict {
        Verdict::Accepted(ty) => format!("{name} :: {}\n", print_type(ty, TYPE_BYTES).text),
        Verdict::Rejected(error) => {
            format!(
                "{name} is rejected: {:?} in {}, at {}\n",
                error.kind,
                error.rule,
                place(error.span, source)
            )
        }
        Verdict::Blocked => format!("{name} is not judged\n"),
    }
}

pub fn place(span: Span, source: &str) -> String {
    let text = source.get(span.range()).and_then(|text| text.lines().next()).unwrap_or_default();
    format!("{}-{} `{text}`", position(span.start, source), position(span.end, source))
}

/// `LINE:COLUMN`.
pub fn position(offset: u32, source: &str) -> String {
    let before = &source[..source.floor_char_boundary(offset as usize)];
    let line = before.rsplit('\n').next().unwrap_or_default();
    format!("{}:{}", before.matches('\n').count() + 1, line.chars().count() + 1)
}
