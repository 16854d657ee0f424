//! Turns a line of a rule into the paper's notation.

use super::Spec;
use super::grammar::split_suffix;

/// A premise, conclusion or judgement form in Unicode: `Γ ⊢ λx. e ⇒ τ₁ → η₂`.
pub fn typeset(line: &str) -> String {
    let tokens: Vec<_> = line.split_whitespace().collect();
    if let ["</", premise @ .., "//", "i", "/>"] = &tokens[..] {
        return format!("for each i:  {}", typeset(&premise.join(" ")));
    }
    let mut text = String::new();
    let mut previous = "(";
    let mut rest = &tokens[..];
    loop {
        let token;
        (token, rest) = match rest {
            [] => return text,
            ["[|", "|]", later @ ..] => ("none", later),
            ["//", "i", "/>", later @ ..] => ("/>", later),
            ["[|" | "|]" | "(:" | ":)", later @ ..] => {
                rest = later;
                continue;
            }
            [relation @ ("inst" | "skol"), depth, later @ ..] => {
                text += &format!(" —{relation} {}→", symbol(depth));
                (previous, rest) = (depth, later);
                continue;
            }
            [token, later @ ..] => (*token, later),
        };
        if is_spaced(previous, token) {
            text.push(' ');
        }
        text.push_str(&symbol(token));
        previous = token;
    }
}

fn is_spaced(previous: &str, token: &str) -> bool {
    const FUNCTIONS: &str = "fv dom type types typeof wrap numargs match signatures unpack compute literals \
        dropcolumn rows sift try compare each erase terms result E H";
    let is_function = FUNCTIONS.split(' ').any(|name| name == previous);
    let root = split_suffix(previous).map_or("", |(root, _)| root);
    let is_call = token == "(" && is_function || token == "[" && matches!(root, "w" | "H");
    let opens = matches!(
        previous,
        "(" | "[" | "{" | "(|" | "</" | "<" | "\\" | "/\\" | "forall" | "@" | "/"
    );
    let closes = matches!(
        token,
        ")" | "]" | "}" | "|)" | "/>" | ">" | "," | "++" | ";;" | ";" | "." | "/" | "else"
    );
    !(is_call || opens || closes)
}

fn symbol(token: &str) -> String {
    match split_suffix(token) {
        Some((root, suffix)) if Spec::standard().is_metavariable(token) => {
            let marks = suffix.chars().filter_map(|mark| match mark {
                '_' => None,
                'i' => Some('ᵢ'),
                '\'' => Some('′'),
                digit => char::from_u32('₀' as u32 + digit.to_digit(10)?),
            });
            metavariable(root).chars().chain(marks).collect()
        }
        _ => terminal(token).to_owned(),
    }
}

fn metavariable(root: &str) -> &str {
    match root {
        "delta" => "δ",
        "sigma" => "σ",
        "sigmas" => "σ̄",
        "tau" => "τ",
        "taus" => "τ̄",
        "rho" => "ρ",
        "rhoS" => "ρˢ",
        "rhoD" => "ρᴰ",
        "eta" => "η",
        "as" => "ā",
        "pi" => "π",
        "pis" => "π̄",
        "piF" => "πᶠ",
        "piFs" => "π̄ᶠ",
        "psi" => "ψ",
        "psis" => "ψ̄",
        "args" => "arḡ",
        "argFs" => "arḡᶠ",
        "ks" => "k̄",
        "ts" => "t̄",
        "G" => "Γ",
        "D" => "Δ",
        "w" => "ṫ",
        "r" => "θ",
        "l" => "ℓ",
        "ls" => "ℓ̄",
        "Rs" => "R̄",
        other => other,
    }
}

fn terminal(token: &str) -> &str {
    match token {
        "|-" => "⊢",
        "|-H" => "⊢ᴴ",
        "|-A" => "⊢ᴬ",
        "|-P" => "⊢ᴾ",
        "|-M" => "⊢ᴹ",
        "=>" => "⇒",
        "<=" => "⇐",
        "~>" => "⇝",
        "->" => "→",
        "<-" => "←",
        "-->" => "↪",
        "==>" => "⇓",
        "=>>" => "⟶",
        "|->" => "↦",
        "~" => "∼",
        "\\" => "λ",
        "/\\" => "Λ",
        "forall" => "∀",
        "</" | "<" => "⟨",
        ">" => "⟩",
        "/>" => "⟩ᵢ",
        "++" | ";;" => ",",
        "|>" => "▹",
        "==" => "=",
        "/=" | "/==" => "≠",
        "isin" => "∈",
        "notin" => "∉",
        "minus" => "∖",
        "none" | "empty" => "·",
        "hole" => "•",
        "it" => "t",
        "new" => "x",
        "unit" => "()",
        "zero" => "0",
        "+1" => "+ 1",
        "several" => "i > 1",
        "Sigma" => "Σ",
        "Shallow" => "S",
        "Deep" => "D",
        "depth" => "δ",
        "if" => "  if",
        "else" => ", else",
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use super::typeset;

    #[test]
    fn lines_read_as_in_the_paper() {
        assert_eq!(typeset("G |- /\\ a . e => eta2 ~> w [ t_i' ]"), "Γ ⊢ Λa. e ⇒ η₂ ⇝ ṫ[tᵢ′]");
        assert_eq!(typeset("as = fv ( sigma ) minus dom ( G )"), "ā = fv(σ) ∖ dom(Γ)");
        assert_eq!(typeset("</ x : sigma_i isin G // i />"), "for each i:  x : σᵢ ∈ Γ");
        assert_eq!(typeset("H [ l |-> < t , E > ] ; l ; S"), "H[ℓ ↦ ⟨t, E⟩]; ℓ; S");
        assert_eq!(typeset("[| </ t_i // i /> |] == [| |]"), "⟨tᵢ⟩ᵢ = ·");
    }
}
