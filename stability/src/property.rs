//! The thirteen properties of the paper's section 5.2.
//!
//! Each is a function of a kernel program that defines `it`. The rest of the program is the Γ of the
//! statement, so Γ is closed. If `it = e` has a signature then `e` is checked, and otherwise its type
//! is synthesised: one function covers both halves of a property. A `?` is a premise.

use std::fmt;

use mplc_spec::Flavour;
use mplc_syntax::Name;
use mplc_syntax::surface::{Decl, Expr, Rhs};

use crate::lab::{Lab, NoTrial, fits, premise};
use crate::scope::defined;
use crate::similarity::{
    self as edit, as_block, as_expr, edit_body, equation, has_signature, only_equation,
};
use crate::trial::{Trial, at_instance, it};
use crate::types::{has_forall_left_of_an_arrow, instance, numargs, other_signatures};
use crate::written::TypeWriter;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Property {
    LetInlining,
    LetExtraction,
    LetAtRunTime,
    Signature,
    SignatureOfOneEquation,
    SignatureAtRunTime,
    OtherSignature,
    PatternInlining,
    PatternsAtRunTime,
    PatternExtraction,
    Duplication,
    Eta,
    EtaAtRankOne,
}

impl Property {
    /// In the order of Table 2.
    pub const ALL: [Property; 13] = {
        use Property::*;
        [
            LetInlining,
            LetExtraction,
            LetAtRunTime,
            Signature,
            SignatureOfOneEquation,
            SignatureAtRunTime,
            OtherSignature,
            PatternInlining,
            PatternsAtRunTime,
            PatternExtraction,
            Duplication,
            Eta,
            EtaAtRankOne,
        ]
    };

    /// Its number in the paper, what it says, and the paper's marks in the order of [`Flavour::ALL`].
    fn row(self) -> (&'static str, &'static str, [bool; 4]) {
        const Y: bool = true;
        const N: bool = false;
        match self {
            Property::LetInlining => ("1", "let inlining keeps the type", [Y, Y, Y, Y]),
            Property::LetExtraction => ("2", "let extraction keeps the type", [N, N, Y, Y]),
            Property::LetAtRunTime => ("3", "let inlining keeps behaviour", [Y, N, Y, N]),
            Property::Signature => ("4", "the inferred signature is accepted", [N, N, N, N]),
            Property::SignatureOfOneEquation => ("4b", "the same, for one equation", [N, N, Y, Y]),
            Property::SignatureAtRunTime => {
                ("5", "the inferred signature keeps behaviour", [Y, N, Y, N])
            }
            Property::OtherSignature => ("6", "another signature keeps behaviour", [Y, N, Y, N]),
            Property::PatternInlining => ("7", "pattern inlining keeps the type", [N, N, Y, Y]),
            Property::PatternsAtRunTime => ("8", "pattern inlining keeps behaviour", [Y, N, Y, Y]),
            Property::PatternExtraction => ("9", "pattern extraction keeps the type", [N, N, Y, Y]),
            Property::Duplication => ("10", "a repeated equation keeps the type", [Y, Y, N, N]),
            Property::Eta => ("11", "η-expansion keeps the type", [N, N, N, N]),
            Property::EtaAtRankOne => ("11b", "the same, at rank 1", [N, Y, N, N]),
        }
    }

    pub fn number(self) -> &'static str {
        self.row().0
    }

    pub fn summary(self) -> &'static str {
        self.row().1
    }

    /// Whether Table 2 has a ✓ here. It is for display: no search looks at it.
    pub fn holds_in_paper(self, flavour: Flavour) -> bool {
        Flavour::ALL.into_iter().zip(self.row().2).any(|cell| cell == (flavour, true))
    }

    pub(crate) fn try_on(self, lab: &Lab, program: &[Decl]) -> Trial {
        match self {
            Property::LetInlining => let_inlining(lab, program),
            Property::LetExtraction => let_extraction(lab, program),
            Property::LetAtRunTime => let_at_run_time(lab, program),
            Property::Signature => signature(lab, program),
            Property::SignatureOfOneEquation => signature_of_one_equation(lab, program),
            Property::SignatureAtRunTime => signature_at_run_time(lab, program),
            Property::OtherSignature => other_signature(lab, program),
            Property::PatternInlining => pattern_inlining(lab, program),
            Property::PatternsAtRunTime => patterns_at_run_time(lab, program),
            Property::PatternExtraction => pattern_extraction(lab, program),
            Property::Duplication => duplication(lab, program),
            Property::Eta => eta(lab, program),
            Property::EtaAtRankOne => eta_at_rank_one(lab, program),
        }
    }
}

impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.number())
    }
}

/// 1. If `let x = e1 in e2` has a type, `[e1/x] e2` has it.
fn let_inlining(lab: &Lab, program: &[Decl]) -> Trial {
    lab.keeps_type(program, &inlined(lab, program)?)
}

/// 2. If `[e1/x] e2` has a type and `e1` synthesises one, `let x = e1 in e2` has the former.
fn let_extraction(lab: &Lab, program: &[Decl]) -> Trial {
    let (block, x) = fits(outer_let(&body(program)?))?;
    let e1 = fits(edit::definition(&block.wheres, x))?;
    let alone = Name::new("e1");
    lab.type_of(&[program, &[equation(alone, Vec::new(), e1)]].concat(), alone)?;
    lab.keeps_type(&inlined(lab, program)?, program)
}

/// 3. If `let x = e1 in e2` and `[e1/x] e2` have the same type, they are equivalent.
fn let_at_run_time(lab: &Lab, program: &[Decl]) -> Trial {
    lab.keeps_behaviour(program, &inlined(lab, program)?, it())
}

/// 4. If equations are given the type σ, they are accepted under the signature σ.
fn signature(lab: &Lab, program: &[Decl]) -> Trial {
    lab.keeps_type(program, &with_inferred_signature(lab, program)?)
}

/// 4b. Property 4, for a single equation.
fn signature_of_one_equation(lab: &Lab, program: &[Decl]) -> Trial {
    fits(only_equation(program, it()))?;
    signature(lab, program)
}

/// 5. If equations are accepted with their inferred signature, it does not change what they do.
fn signature_at_run_time(lab: &Lab, program: &[Decl]) -> Trial {
    lab.keeps_behaviour(program, &with_inferred_signature(lab, program)?, it())
}

/// 6. If equations are accepted under σ1 and under σ2, and both instantiate to ρ, the two are
///    equivalent once instantiated. One trial takes each σ2 that is near σ1.
fn other_signature(lab: &Lab, program: &[Decl]) -> Trial {
    premise(has_signature(program, it()))?;
    let (writer, used) = (TypeWriter::default(), Name::new("used"));
    let mut so_far = Err(NoTrial::Premise);
    for sigma2 in other_signatures(&lab.type_of(program, it())?) {
        let resigned = fits(edit::sign(program, it(), &sigma2, &writer))?;
        let rho = instance(&sigma2, lab.flavour.depth);
        let [before, after] =
            [program, &resigned].map(|each| at_instance(each, it(), &rho, used, &writer));
        match lab.keeps_behaviour(&before, &after, used) {
            Err(NoTrial::Premise) => {}
            Ok(None) => so_far = Ok(None),
            decided => return decided,
        }
    }
    so_far
}

/// 7. If `x π = e` has a type, `x = \π -> e` has it.
fn pattern_inlining(lab: &Lab, program: &[Decl]) -> Trial {
    lab.keeps_type(unsigned(program)?, &fits(edit::inline_patterns(program, it()))?)
}

/// 8. If `x π = e` and `x = \π -> e` have the same type, they are equivalent.
fn patterns_at_run_time(lab: &Lab, program: &[Decl]) -> Trial {
    lab.keeps_behaviour(unsigned(program)?, &fits(edit::inline_patterns(program, it()))?, it())
}

/// 9. If `x = \π -> e` has a type, `x π = e` has it.
fn pattern_extraction(lab: &Lab, program: &[Decl]) -> Trial {
    lab.keeps_type(unsigned(program)?, &fits(edit::extract_patterns(program, it()))?)
}

/// 10. If `x π = e` has a type, `x π = e; x π = e` has it.
fn duplication(lab: &Lab, program: &[Decl]) -> Trial {
    lab.keeps_type(unsigned(program)?, &fits(edit::duplicate_equation(program, it()))?)
}

/// 11. If `e` has a type that takes n arguments, `\x1 … xn -> e x1 … xn` has it.
fn eta(lab: &Lab, program: &[Decl]) -> Trial {
    body(program)?;
    let n = numargs(&lab.type_of(program, it())?);
    premise(n > 0)?;
    lab.keeps_type(program, &fits(edit_body(program, it(), |e| Some(edit::eta_expand(e, n))))?)
}

/// 11b. Property 11, for a type with no `forall` to the left of an arrow.
fn eta_at_rank_one(lab: &Lab, program: &[Decl]) -> Trial {
    premise(!has_forall_left_of_an_arrow(&lab.type_of(program, it())?))?;
    eta(lab, program)
}

/// The `e` of `it = e`.
fn body(program: &[Decl]) -> Result<Expr, NoTrial> {
    let (_, patterns, rhs) = fits(only_equation(program, it()))?;
    premise(patterns.is_empty())?;
    fits(as_expr(rhs))
}

/// A `let` of one declaration, and the variable that it binds.
fn outer_let(expr: &Expr) -> Option<(Rhs, Name)> {
    let block = as_block(expr)?;
    let [decl] = &block.wheres[..] else { return None };
    let x = *defined(decl).first()?;
    Some((block, x))
}

fn inlined(lab: &Lab, program: &[Decl]) -> Result<Vec<Decl>, NoTrial> {
    let (block, x) = fits(outer_let(&body(program)?))?;
    fits(edit_body(program, it(), |_| as_expr(&edit::inline_binding(&block, x, lab.substitution)?)))
}

fn unsigned(program: &[Decl]) -> Result<&[Decl], NoTrial> {
    premise(!has_signature(program, it())).map(|()| program)
}

fn with_inferred_signature(lab: &Lab, program: &[Decl]) -> Result<Vec<Decl>, NoTrial> {
    let sigma = lab.type_of(unsigned(program)?, it())?;
    fits(edit::sign(program, it(), &sigma, &TypeWriter::default()))
}
