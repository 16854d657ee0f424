//! A derivation as a LaTeX document, set with mathpartir.
//!
//! A proof tree is soon wider than any page, so premises that do not fit become derivations of their
//! own, 𝒟₂ and so on.

use std::collections::VecDeque;

use mplc_spec::derivation::Shown;
use unicode_width::UnicodeWidthStr;

use super::{LEGEND, Proof, line};

/// The characters that fit across the page, and the rules that fit up it.
const WIDTH: usize = 150;
const HEIGHT: usize = 12;
/// More premises than this are named by the first and the last.
const MOST_NAMED: usize = 12;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\usepackage{amsmath,amssymb,graphicx,mathpartir}
\setlength{\parindent}{0pt}
\newcommand{\code}[1]{\mbox{\ttfamily\frenchspacing#1}}
\newsavebox{\tree}
\newcommand{\derivation}[2]{\par\bigskip$\mathcal{D}_{#1}$\par\nopagebreak
  \sbox{\tree}{\small\hsize=500cm $#2$}%
  \ifdim\wd\tree>\linewidth\resizebox{\linewidth}{!}{\usebox{\tree}}%
  \else\makebox[\linewidth]{\usebox{\tree}}\fi\par}
\begin{document}
";

impl Proof {
    pub fn to_latex(&self, with_terms: bool) -> String {
        let verdict = if self.has_failed() { "Rejected" } else { "Accepted" };
        let mut text = format!(
            "{PREAMBLE}\\section*{{Typing derivation of {}}}\n{verdict} under {}. {}\n",
            code(&self.name),
            self.flavour,
            LEGEND.replace('Γ', r"$\Gamma$"),
        );
        let mut typesetter = Typesetter { with_terms, waiting: [&self.tree].into(), named: 1 };
        while let Some(tree) = typesetter.waiting.pop_front() {
            let number = typesetter.named - typesetter.waiting.len();
            text +=
                &format!("\\derivation{{{number}}}{{{}}}\n", typesetter.set(tree, WIDTH, HEIGHT));
        }
        text + "\\end{document}\n"
    }
}

struct Typesetter<'t> {
    with_terms: bool,
    /// The derivations that have a number and are not yet set.
    waiting: VecDeque<&'t Shown>,
    named: usize,
}

impl<'t> Typesetter<'t> {
    fn set(&mut self, node: &'t Shown, width: usize, height: usize) -> String {
        let mut premises = Vec::new();
        let mut room = width.saturating_sub(label_width(node));
        let is_crowded = node.premises.len() > MOST_NAMED;
        for (index, premise) in node.premises.iter().enumerate() {
            let is_last = index + 1 == node.premises.len();
            // The last premise may take the room that is left, if that is ample, and be split itself.
            let needed = match self.width(premise, height - 1) {
                Some(whole) if whole <= room => Some(whole),
                _ => Some(self.own_width(premise))
                    .filter(|&own| is_last && own <= room && room > WIDTH / 2),
            };
            match needed.filter(|_| height > 1 && !is_crowded) {
                Some(needed) => {
                    premises.push(self.set(premise, room, height - 1));
                    room = room.saturating_sub(needed + GAP);
                }
                None => {
                    self.named += 1;
                    self.waiting.push_back(premise);
                    premises.push(format!(r"\mathcal{{D}}_{{{}}}", self.named));
                    room = room.saturating_sub(2 * GAP);
                }
            }
        }
        if is_crowded {
            premises.splice(1..premises.len() - 1, [r"\cdots".to_owned()]);
        }
        premises.extend(node.fault.iter().map(|fault| format!(r"\fbox{{{}}}", code(fault))));
        let premises = if premises.is_empty() { "~".to_owned() } else { premises.join("\n\\\\ ") };
        let conclusion = code(&line(node, self.with_terms));
        format!("\\inferrule*[right={}]{{{premises}}}\n{{{conclusion}}}", node.rule)
    }

    fn own_width(&self, node: &Shown) -> usize {
        line(node, self.with_terms).width() + label_width(node)
    }

    /// `None` if the tree is higher than this.
    fn width(&self, node: &Shown, height: usize) -> Option<usize> {
        let below = height.checked_sub(1)?;
        let premises = node.premises.iter().map(|premise| Some(self.width(premise, below)? + GAP));
        let above = premises.sum::<Option<usize>>()? + node.fault.as_deref().map_or(0, str::width);
        Some(self.own_width(node).max(above + label_width(node)))
    }
}

/// Characters between two premises.
const GAP: usize = 4;

fn label_width(node: &Shown) -> usize {
    node.rule.name().len() + 2
}

/// Typewriter text in which no character means anything to TeX.
fn code(text: &str) -> String {
    let character = |c: char| match (c, math_command(c)) {
        (_, Some(command)) => format!("${command}$"),
        ('a'..='z' | 'A'..='Z' | '0'..='9' | ' ' | '(' | ')' | '.' | ',' | ':' | ';' | '=', _) => {
            c.to_string()
        }
        // The group keeps a ligature from forming.
        ('!'..='~', _) => format!(r"{{\char{}}}", u32::from(c)),
        ('À'..='ÿ', _) if !"ÐÞðþ×÷".contains(c) => c.to_string(),
        // pdfLaTeX has no font for the rest.
        _ => format!(r"$\langle$U+{:04X}$\rangle$", u32::from(c)),
    };
    let spell = |text: &str| text.chars().map(character).collect::<String>();
    let mut spelt = spell(text);
    for (relation, (mark, depth)) in
        ["inst", "skol"].into_iter().flat_map(|name| [(name, ('ˢ', 'S')), (name, ('ᴰ', 'D'))])
    {
        let arrow = format!(r"$\xrightarrow{{\mathit{{{relation}}}\ \mathcal{{{depth}}}}}$");
        spelt = spelt.replace(&spell(&format!("—{relation}{mark}→")), &arrow);
    }
    format!(r"\code{{{spelt}}}")
}

fn math_command(c: char) -> Option<&'static str> {
    const SYMBOLS: &str = r"⊢\vdash ⇒\Rightarrow ⇐\Leftarrow ⇝\leadsto →\to ←\gets ∀\forall ∼\sim ≠\neq
        ·\cdot •\bullet …\ldots ▹\triangleright ᴴ^H ᴬ^A ᴾ^P ᴹ^M
        ∘\circ ×\times ÷\div ≤\leq ≥\geq ∧\wedge ∨\vee ⊕\oplus ⊗\otimes ≡\equiv
        α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda
        μ\mu ν\nu ξ\xi π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega
        Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega";
    if c.is_ascii() {
        return None;
    }
    SYMBOLS.split_whitespace().find_map(|entry| entry.strip_prefix(c))
}
