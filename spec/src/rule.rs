//! The names of the rules, which `build.rs` takes from the Ott files. The rule `Tm_InfApp` there
//! is `Rule::TmInfApp` here, and prints as `Tm-InfApp`.

use std::fmt;

use mplc_syntax::Matching;

macro_rules! rules {
    ($($variant:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Rule {
            $($variant,)*
        }

        impl Rule {
            /// In the order of the files.
            pub const ALL: &[Rule] = &[$(Rule::$variant,)*];

            /// As the paper spells it.
            pub fn name(self) -> &'static str {
                match self {
                    $(Rule::$variant => $name,)*
                }
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/rules.rs"));

impl Rule {
    /// Whether it defines a relation that no derivation uses: Figure 5's, `binders`, `wrap`, `numargs`.
    pub fn is_auxiliary(self) -> bool {
        ["Inst-", "Skol-", "Bndr-", "PatWrap-", "Numargs-"]
            .iter()
            .any(|family| self.name().starts_with(family))
    }

    /// Whether it is a transition of the call-by-need machine, of which no derivation is kept.
    pub fn is_transition(self) -> bool {
        self.name().starts_with("Need-")
    }

    /// Whether it is a rule under this order of matching.
    pub fn belongs_to(self, matching: Matching) -> bool {
        let is_in = |families: &[&str]| families.iter().any(|it| self.name().starts_with(it));
        match matching {
            Matching::Haskell => !is_in(&["FEval-CaseMatch", "Need-Case", "Need-Sift"]),
            _ => !is_in(&["Haskell-", "Need-Haskell"]),
        }
    }

    pub fn named(name: &str) -> Option<Rule> {
        Rule::ALL.iter().copied().find(|rule| rule.name() == name)
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
