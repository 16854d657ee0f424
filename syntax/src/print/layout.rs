//! Breaks a line of text to fit a width.
//!
//! A group that is wider than the page must break, and a stretch that fits need not. Only the
//! stretches in between go through the search of [`pretty`], so the work is linear at any depth.

use std::ops::Range;

use pretty::{Arena, Doc, DocAllocator};

use super::flat::{Break, Flat, Group};

/// Appends the text, which starts at `left`. Stops soon after `out` passes `most_bytes`.
pub fn fit(flat: &mut Flat, left: usize, width: usize, most_bytes: usize, out: &mut String) {
    flat.finish();
    let mut stretch = Stretch { flat, first: 0, at: 0, column: 0, left, width };
    loop {
        let index = next_forced(flat, stretch.first, width);
        let place = flat.breaks[index];
        if stretch.left + (place.column - stretch.column) <= width {
            out.push_str(&flat.text[stretch.at..place.at]);
        } else {
            stretch.search(index, out);
        }
        if index + 1 == flat.breaks.len() || out.len() > most_bytes {
            return;
        }
        (stretch.first, stretch.at, stretch.column) = (index + 1, place.at + 1, place.column + 1);
        stretch.left = place.indent as usize;
        out.push('\n');
        indent(stretch.left, out);
    }
}

/// The first break from this index on that must be taken. The last of all is one.
fn next_forced(flat: &Flat, mut index: usize, width: usize) -> usize {
    loop {
        let mut group = flat.groups[flat.breaks[index].group as usize];
        if must_break(flat, group, width) {
            return index;
        }
        // Nothing inside a group that might fit is forced.
        while !must_break(flat, group, width) {
            (index, group) = (group.end as usize, flat.groups[group.outer as usize]);
        }
    }
}

/// A group needs room for all the text from the break before it to the break after it.
#[inline]
fn must_break(flat: &Flat, group: Group, width: usize) -> bool {
    let start = || group.first.checked_sub(1).map_or(0, |before| flat.column(before) + 1);
    group.is_spread || flat.column(group.end) - start() > width
}

fn indent(mut columns: usize, out: &mut String) {
    const SPACES: &str = "                                ";
    while columns > 0 {
        let some = columns.min(SPACES.len());
        out.push_str(&SPACES[..some]);
        columns -= some;
    }
}

/// Text that starts a line, and goes on to the next break that must be taken.
struct Stretch<'f> {
    flat: &'f Flat,
    /// Where it starts: among the breaks, in bytes, and in the columns of the flat text.
    first: usize,
    at: usize,
    column: usize,
    left: usize,
    width: usize,
}

/// What the search has to decide.
#[derive(Clone, Copy)]
enum Choice {
    Open,
    Close,
    Break(Break),
}

impl Stretch<'_> {
    /// Lays out the stretch, which ends at the break of this index.
    fn search(&self, end: usize, out: &mut String) {
        let choices = self.choices(self.first..end);
        let mut spaces = String::new();
        let indents = choices.iter().map(|choice| match choice {
            Choice::Break(place) => place.indent as usize,
            _ => 0,
        });
        indent(indents.max().unwrap_or(0), &mut spaces);

        let arena: Arena<'_> = Arena::new();
        let join = |left, right: Option<_>| match right {
            Some(right) => arena.alloc(Doc::Append(left, right)),
            None => left,
        };
        let text = |(at, column): (usize, usize), to: Break| {
            let text = arena.alloc(Doc::BorrowedText(&self.flat.text[at..to.at]));
            arena.alloc(Doc::RenderLen(to.column - column, text))
        };
        let margin = |columns: usize| arena.alloc(Doc::BorrowedText(&spaces[..columns]));
        let (space, newline) = (arena.alloc(Doc::BorrowedText(" ")), arena.alloc(Doc::Hardline));

        // Built from the right, since the search reads a list fastest if it nests that way.
        let mut next = self.flat.breaks[end];
        let mut doc = None;
        let mut outer = Vec::new();
        for &choice in choices.iter().rev() {
            match choice {
                Choice::Close => outer.push(doc.take()),
                Choice::Open => {
                    let after = outer.pop().expect("a group is open");
                    doc = doc.map(|inner| join(arena.alloc(Doc::Group(inner)), after)).or(after);
                }
                Choice::Break(place) => {
                    let taken = join(newline, Some(margin(place.indent as usize)));
                    let rest = join(text((place.at + 1, place.column + 1), next), doc);
                    doc = Some(join(arena.alloc(Doc::FlatAlt(taken, space)), Some(rest)));
                    next = place;
                }
            }
        }
        let doc = join(text((self.at, self.column), next), doc);
        // The margin takes room, but is not this stretch's to write.
        let start = arena.alloc(Doc::RenderLen(self.left, margin(0)));
        join(start, Some(doc)).render_fmt(self.width, out).expect("a string takes any text");
    }

    /// The groups and breaks in this range, less those that fit wherever the earlier ones put them.
    fn choices(&self, breaks: Range<usize>) -> Vec<Choice> {
        let groups = &self.flat.groups;
        let earlier = groups.partition_point(|group| (group.first as usize) < breaks.start);
        let mut inside = groups[earlier..]
            .iter()
            .take_while(|group| (group.first as usize) < breaks.end)
            .filter(|&&group| !must_break(self.flat, group, self.width))
            .peekable();
        let mut choices = Vec::with_capacity(3 * breaks.len());
        let mut ends = Vec::new();
        // The flat text surely fits up to this column.
        let mut safe = (self.column + self.width).saturating_sub(self.left);
        // The breaks before this one have been dealt with.
        let mut settled = breaks.start;
        for index in breaks.clone() {
            while let Some(group) = inside.next_if(|group| group.first as usize == index) {
                if index < settled || self.flat.column(group.end) <= safe {
                    settled = settled.max(group.end as usize);
                } else {
                    choices.push(Choice::Open);
                    ends.push(group.end as usize);
                }
            }
            if index >= settled {
                let place = self.flat.breaks[index];
                let limit = place.column + 1 + self.width;
                safe = safe.min(limit.saturating_sub(place.indent as usize));
                choices.push(Choice::Break(place));
            }
            while ends.pop_if(|end| *end == index + 1).is_some() {
                choices.push(Choice::Close);
            }
        }
        choices
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use pretty::RcDoc;

    use super::{Flat, fit};

    /// Writes a random text, and gives the same as a document.
    fn random(rng: &mut Rng, depth: usize, flat: &mut Flat) -> RcDoc<'static> {
        (0..rng.usize(1..6)).fold(RcDoc::nil(), |doc, _| match rng.usize(0..3) {
            0 if depth > 0 => {
                flat.open();
                let inner = random(rng, depth - 1, flat);
                flat.close();
                doc.append(inner.group())
            }
            1 => {
                let indent = rng.u32(0..12);
                flat.allow_break(indent);
                flat.push(" ");
                let taken = RcDoc::hardline().append(" ".repeat(indent as usize));
                doc.append(taken.flat_alt(" "))
            }
            _ => {
                let text = ["x", "λ→", "word", "漢字", "a_longer_word"][rng.usize(0..5)];
                flat.push(text);
                doc.append(text)
            }
        })
    }

    #[test]
    fn the_short_cuts_agree_with_a_search_of_the_whole() {
        let (mut rng, mut flat) = (Rng::with_seed(0), Flat::default());
        for _ in 0..20_000 {
            flat.begin();
            let doc = random(&mut rng, 5, &mut flat);
            let (width, mut out) = (rng.usize(0..60), String::new());
            fit(&mut flat, 0, width, usize::MAX, &mut out);
            assert_eq!(out, doc.pretty(width).to_string(), "at width {width}");
        }
    }
}
