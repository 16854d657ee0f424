//! libFuzzer's mutations: edits to a [`Tape`], each of which changes one part of its program.

use super::Dialect;
use super::choices::Choices;
use super::program::generate;
use super::tape::{Part, SEED_BYTES, Tape};

/// How many mutations in a hundred give a wholly new program, as blind search would.
const FRESH: usize = 40;

/// How many of the others keep only the program's setting, and draw all its bindings anew.
const SAME_SETTING: usize = 40;

/// Larger programs reach more code, so the corpus would drift to them, and they are slow. One with
/// more nodes than this is not mutated further.
const MOST_NODES: usize = 400;

#[derive(Clone, Copy)]
enum Edit {
    /// Another option for one of the node's choices.
    Choose,
    Redraw,
    /// Redraws it larger.
    Grow,
    /// A new form around the part.
    Wrap,
    /// The part gives way to a smaller one within it, or to a leaf.
    Shrink,
    /// A like part of another program, or of this one, takes its place.
    Graft,
}

/// An input like `input`, of at most `max_size` bytes, perhaps with a part of `donor`. The same
/// arguments give the same result.
pub fn mutate(input: &[u8], donor: Option<&[u8]>, seed: u32, max_size: usize) -> Vec<u8> {
    let mut random = Choices::from_seed(seed.into(), input.len() as u64);
    let mut bytes: Vec<u8> = (0..SEED_BYTES).map(|_| random.within(0..=255) as u8).collect();
    if !random.percent(FRESH)
        && let mut tape = record(input)
        && tape.nodes().len() <= MOST_NODES
    {
        if random.percent(SAME_SETTING) {
            // The root's first children are the weights of the features, and the type declarations.
            tape.children.truncate(random.within(1..=2));
        } else {
            for _ in 0..random.one_of([1, 1, 2, 3]) {
                edit(&mut tape, donor.unwrap_or(input), &mut random);
            }
        }
        tape.write(&mut bytes);
    }
    bytes.truncate(max_size);
    bytes
}

/// The whole tape of an input, with the choices that it leaves open filled in.
fn record(input: &[u8]) -> Tape {
    generate(Choices::from_bytes(input), Dialect::Haskell).1
}

/// How often a node is the one to be edited.
fn weight(node: &Tape) -> usize {
    match node.part {
        Part::Detail => 0,
        Part::Guess => 1,
        Part::Pattern | Part::Checked | Part::Instance => 2,
        Part::Branch | Part::Type | Part::Declaration | Part::Undirected => 3,
        Part::Binding | Part::Synthesised | Part::Call => 4,
        Part::NearMiss => 20,
    }
}

fn edit(tape: &mut Tape, donor: &[u8], random: &mut Choices) {
    let mut weights: Vec<(usize, usize)> = tape.nodes().into_iter().map(weight).zip(0..).collect();
    // The root's choices are the mode, the flavour and the dialect.
    weights[0].0 = 8;
    let index = random.weighted(&weights);
    let node = tape.node_mut(index);
    if index == 0 {
        return choose_again(node, random);
    }
    let edit = random.weighted(&[
        (6, Edit::Choose),
        (4, Edit::Redraw),
        (3, Edit::Grow),
        (3, Edit::Wrap),
        (2, Edit::Shrink),
        (3, Edit::Graft),
    ]);
    let (part, size) = (node.part, node.size);
    *node = match edit {
        Edit::Choose => return choose_again(node, random),
        Edit::Redraw => Tape::blank(part, size),
        Edit::Grow => Tape::blank(part, size + random.within(1..=3)),
        Edit::Wrap => Tape { children: vec![node.clone()], ..Tape::blank(part, size + 2) },
        Edit::Shrink => part_within(node, part, random),
        Edit::Graft => part_within(&record(donor), part, random),
    };
}

/// The node's later choices may now be about other things, so at times they are left open.
fn choose_again(node: &mut Tape, random: &mut Choices) {
    let has_options = |at: &usize| node.choices[*at].options > 1;
    let places: Vec<usize> = (0..node.choices.len()).filter(has_options).collect();
    let Some(&at) = random.pick(&places) else { return };
    let choice = &mut node.choices[at];
    choice.taken = (choice.taken + random.within(1..=choice.options - 1)) % choice.options;
    if random.percent(40) {
        node.choices.truncate(at + 1);
    }
}

/// Such a part from below the root of `tape`, or else a leaf.
fn part_within(tape: &Tape, part: Part, random: &mut Choices) -> Tape {
    let below = tape.nodes().into_iter().skip(1);
    let like: Vec<&Tape> = below.filter(|node| node.part == part).collect();
    random.pick(&like).map_or(Tape::blank(part, 0), |&node| node.clone())
}

#[cfg(test)]
mod tests {
    use mplc_syntax::surface::Module;

    use super::*;
    use crate::generate::Mode;

    fn play(tape: &Tape, seed: u8) -> Module {
        let mut bytes = vec![seed; SEED_BYTES];
        tape.write(&mut bytes);
        generate(Choices::from_bytes(&bytes), Dialect::Haskell).0.module
    }

    #[test]
    fn a_whole_tape_is_its_program_whatever_the_seed() {
        for index in 0..200 {
            let (generated, tape) = generate(Choices::from_seed(1, index), Dialect::Haskell);
            assert!(play(&tape, index as u8) == generated.module, "program {index}");
        }
    }

    /// Nothing outside a checked expression depends on what it is.
    #[test]
    fn a_checked_expression_grows_without_changing_another_declaration() {
        let mut changed = 0;
        for index in 0..200 {
            let (generated, mut tape) = generate(Choices::from_seed(2, index), Dialect::Haskell);
            let nodes = tape.nodes();
            let first = nodes.iter().position(|node| node.part == Part::Checked);
            let is_small = nodes.len() < 150;
            let Some(at) = first.filter(|_| generated.mode == Mode::Typed && is_small) else {
                continue;
            };
            *tape.node_mut(at) = Tape::blank(Part::Checked, 2);
            let (before, after) = (generated.module.declarations, play(&tape, 0).declarations);
            assert_eq!(before.len(), after.len(), "program {index}");
            let differing = before.iter().zip(&after).filter(|(old, new)| old != new).count();
            assert!(differing <= 1, "program {index}");
            changed += differing;
        }
        assert!(changed > 40, "only {changed} programs changed");
    }
}
