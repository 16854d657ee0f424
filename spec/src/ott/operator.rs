//! The names of the productions and judgements, which `build.rs` takes from the Ott files.
//!
//! The files say what each one looks like and in what order it takes its parts. Rust says how a
//! derivation is written with syntax and judgements, and what metafunctions and side conditions mean.

macro_rules! operators {
    ($($production:ident)*; $($judgement:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Op {
            $($production,)*
            $($judgement,)*
            /// A variable of θ with its term. Only metafunctions build or read one.
            Bound,
        }

        impl Op {
            /// The operator of a production. What follows `_` only keeps Ott's names distinct.
            pub fn named(production: &str) -> Option<Op> {
                match production.split('_').next()? {
                    $(stringify!($production) => Some(Op::$production),)*
                    $(stringify!($judgement) => Some(Op::$judgement),)*
                    "judgement" => Some(Op::Just),
                    _ => None,
                }
            }

            /// Whether a premise of this form has a derivation of its own.
            pub fn is_judgement(self) -> bool {
                matches!(self, $(Op::$judgement)|*)
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/operators.rs"));
