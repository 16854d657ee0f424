//! Errors to add to a workload.

#[derive(Clone, Copy)]
pub enum Mistake {
    /// A type error that every flavour rejects and every proposal fails to mend.
    Mismatch,
    /// A type error that a signature on another binding mends.
    Repairable,
    /// A name that is not in scope, and is close to one that is.
    Misspelling,
}

impl Mistake {
    pub const ALL: [Mistake; 3] = [Mistake::Mismatch, Mistake::Repairable, Mistake::Misspelling];

    pub fn name(self) -> &'static str {
        match self {
            Mistake::Mismatch => "type error, no repair",
            Mistake::Repairable => "type error with a repair",
            Mistake::Misspelling => "misspelt name",
        }
    }

    /// The text with `count` faulty bindings more. They use definitions at even distances from the
    /// last one up, and so depend on much of the file.
    pub fn added_to(self, text: &str, count: usize) -> String {
        let defined: Vec<&str> = text.lines().filter_map(defined_name).collect();
        let used = defined.iter().rev().step_by(defined.len() / count).take(count);
        let faulty = used.enumerate().map(|(i, used)| match self {
            Mistake::Mismatch => format!("bad{i} z = ({used} `seq` z, not 'c')\n"),
            Mistake::Repairable => format!("same{i} z = {used} `seq` z\nbad{i} = same{i} @Int 1\n"),
            Mistake::Misspelling => format!("bad{i} = {used}'\n"),
        });
        text.to_owned() + &faulty.collect::<String>()
    }
}

/// A workload's top-level names end in a number, unlike its keywords.
fn defined_name(line: &str) -> Option<&str> {
    let (first_word, _) = line.split_once(' ')?;
    first_word.ends_with(|last: char| last.is_ascii_digit()).then_some(first_word)
}
