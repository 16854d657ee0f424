//! The choices that made a program, as a tree with a node for each of its parts.
//!
//! In one flat sequence, a part that took one choice more would shift the meaning of all that
//! follows. Here it shifts nothing outside its own node.

use arbitrary::Unstructured;

/// The bytes before the tree, which only seed the choices that it leaves open.
pub const SEED_BYTES: usize = 8;

/// Deeper nodes are ignored, which keeps programs within the engines' nesting limit.
const DEEPEST: usize = 40;

/// A number from here up is written as this byte and then four more.
const ESCAPE: u8 = u8::MAX;

/// What a node's choices build. They mean much the same in any other place that wants this part.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Part {
    /// What is not worth changing alone, such as the names in a written type.
    #[default]
    Detail,
    Declaration,
    Binding,
    /// An equation or an alternative.
    Branch,
    Pattern,
    Type,
    Guess,
    Checked,
    Instance,
    Synthesised,
    Undirected,
    Call,
    NearMiss,
}

impl Part {
    /// In the order of their declaration.
    const ALL: [Part; 13] = {
        use Part::*;
        [
            Detail,
            Declaration,
            Binding,
            Branch,
            Pattern,
            Type,
            Guess,
            Checked,
            Instance,
            Synthesised,
            Undirected,
            Call,
            NearMiss,
        ]
    };
}

#[derive(Clone, Copy, Debug)]
pub struct Choice {
    /// The index of the option.
    pub taken: usize,
    /// How many there were. It is not stored, so it is 0 until the tape has been played.
    pub options: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Tape {
    pub part: Part,
    /// Roughly how many compound forms the part may have.
    pub size: usize,
    pub choices: Vec<Choice>,
    pub children: Vec<Tape>,
}

impl Tape {
    /// A part with every choice left open.
    pub fn blank(part: Part, size: usize) -> Tape {
        Tape { part, size, ..Tape::default() }
    }

    /// Any bytes are a tape, which ends where they do.
    pub fn read(bytes: &mut Unstructured) -> Tape {
        Tape::read_at(bytes, 0)
    }

    fn read_at(bytes: &mut Unstructured, depth: usize) -> Tape {
        let part = Part::ALL[read_number(bytes) % Part::ALL.len()];
        let size = read_number(bytes);
        let choice = |bytes: &mut Unstructured| Choice { taken: read_number(bytes), options: 0 };
        let choices = read_list(bytes, choice);
        let children = match depth {
            DEEPEST => Vec::new(),
            _ => read_list(bytes, |bytes| Tape::read_at(bytes, depth + 1)),
        };
        Tape { part, size, choices, children }
    }

    pub fn write(&self, bytes: &mut Vec<u8>) {
        self.write_at(bytes, 0);
    }

    fn write_at(&self, bytes: &mut Vec<u8>, depth: usize) {
        let header = [self.part as usize, self.size, self.choices.len()];
        for number in header.into_iter().chain(self.choices.iter().map(|choice| choice.taken)) {
            write_number(bytes, number);
        }
        if depth < DEEPEST {
            write_number(bytes, self.children.len());
            self.children.iter().for_each(|child| child.write_at(bytes, depth + 1));
        }
    }

    /// This node and all below it, parents first.
    pub fn nodes(&self) -> Vec<&Tape> {
        let (mut nodes, mut pending) = (Vec::new(), vec![self]);
        while let Some(node) = pending.pop() {
            nodes.push(node);
            pending.extend(node.children.iter().rev());
        }
        nodes
    }

    /// The node at this index of [`nodes`](Self::nodes).
    pub fn node_mut(&mut self, index: usize) -> &mut Tape {
        let mut pending = vec![self];
        for _ in 0..index {
            let node = pending.pop().expect("there are so many nodes");
            pending.extend(node.children.iter_mut().rev());
        }
        pending.pop().expect("there are so many nodes")
    }
}

fn read_number(bytes: &mut Unstructured) -> usize {
    match bytes.arbitrary().unwrap_or(0) {
        ESCAPE => bytes.arbitrary::<u32>().unwrap_or(0) as usize,
        small => usize::from(small),
    }
}

fn write_number(bytes: &mut Vec<u8>, number: usize) {
    match u8::try_from(number) {
        Ok(small) if small != ESCAPE => bytes.push(small),
        _ => bytes.extend([ESCAPE].into_iter().chain((number as u32).to_le_bytes())),
    }
}

fn read_list<T>(bytes: &mut Unstructured, read: impl Fn(&mut Unstructured) -> T) -> Vec<T> {
    let length = read_number(bytes);
    (0..length).map_while(|_| (!bytes.is_empty()).then(|| read(bytes))).collect()
}
