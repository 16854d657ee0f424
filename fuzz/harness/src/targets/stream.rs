//! The two ways of reading a file, held against each other.

use mplc_syntax::Limits;
use mplc_syntax::resolve::Stream;
use mplc_syntax::scoped::Program;

use crate::differential::{line_diff, read};

/// A stream may give up. If it does not, the text has no error, and both ways give one program,
/// down to its ids and places.
pub(super) fn same_when_streamed(text: &str, limits: &Limits) -> Result<(), String> {
    let Some(mut stream) = Stream::open(text, limits) else { return Ok(()) };
    let streamed = stream.rest();
    if stream.finish().is_none() {
        return Ok(());
    }
    let (whole, errors) = read(text, limits);
    if let Some(error) = errors.first() {
        return Err(format!("A stream overlooks the error `{error}` in:\n{text}"));
    }
    let tree =
        |it: &Program| format!("{:?}", (&it.declarations, &it.top_level, &it.data.constructors));
    let trees = [tree(&whole), tree(&streamed)];
    if trees[0] == trees[1] {
        return Ok(());
    }
    let [whole, streamed] = trees.map(|tree| tree.replace(", ", ",\n"));
    Err(format!(
        "A stream reads this otherwise:\n{text}\n{}",
        line_diff(["whole", "streamed"], [&whole, &streamed])
    ))
}

/// The same for the text, and for edits of it that are made to mislead skimming. Raw bytes seldom
/// hit on those in a file with no error. `die` chooses the lines.
pub(super) fn same_when_disguised(text: &str, die: usize, limits: &Limits) -> Result<(), String> {
    same_when_streamed(text, limits)?;
    let starts_item = |at: &usize| !text[at + 1..].starts_with([' ', '\n']);
    let ends: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).filter(starts_item).collect();
    let Some(&end) = ends.get(die % ends.len().max(1)) else { return Ok(()) };
    let (before, after) = (&text[..end], &text[end + 1..]);
    [
        format!("{before}; {after}"),
        format!("{before} {{-\n{after}\n-- -}}"),
        format!("{before} {{-\nid = ()\n-- -}}\n{after}"),
    ]
    .iter()
    .try_for_each(|disguised| same_when_streamed(disguised, limits))
}
