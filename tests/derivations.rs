//! `mplc derive` and `mplc rules`. The manual's transcripts show their ordinary output.

mod support;

use std::fs;
use std::process::Command;

use mplc_spec::Rule;
use serde_json::Value;
use support::{Ran, files_in, mplc, mplc_reading};

/// Everything that means something to HTML or to TeX, and letters that pdfLaTeX has or lacks.
const AWKWARD: &str = "(<&%) :: forall α. α -> Int -> α\nx_1 <&% n = x_1\n(^#$~) = \\x -> x\n\
    main = let a_b = \"<b>&%\\\\{}\" in (a_b <&% 1, (^#$~) '`', \\é世 -> é世)\n";

fn derive(source: &str, name: &str, flags: &[&str]) -> Ran {
    mplc_reading(source, &[&["derive", "-", name], flags].concat())
}

fn innermost_failure(node: &Value) -> &Value {
    match node["premises"].as_array().and_then(|premises| premises.last()) {
        Some(last) if last["failed"] == true => innermost_failure(last),
        _ => node,
    }
}

#[test]
fn a_rejected_binding_is_derived_up_to_the_rule_that_its_error_names() {
    for (source, fault) in [
        ("f = not 'c'", "Char ≠ Bool"),
        ("f x = x x", "?1 → ?2 ≠ ?1: a guess cannot contain itself"),
        ("f = True ()", "Bool is not a function type"),
        ("f = not @Int", "Bool → Bool does not start with a specified ∀"),
        ("f :: Int; f x = 1", "Int is not a function type"),
        ("f x = 1; f = 2", "the equations differ in their term and type arguments"),
    ] {
        let ran = derive(source, "f", &["--format", "json"]);
        let report = ran.json();
        let node = innermost_failure(&report["derivation"]);
        assert_eq!((ran.status, &report["status"]), (1, &"rejected".into()), "{source}");
        assert_eq!(node["fault"], fault, "{source}");
        assert_eq!(node["rule"], report["diagnostics"][0]["rule"], "{source}");
    }
}

#[test]
fn only_the_binding_that_is_asked_for_matters() {
    let source = "good = ()\nbad = not ()\nblocked = bad\nbroken = nowhere";
    assert_eq!(derive(source, "good", &[]).status, 0);
    for name in ["blocked", "broken"] {
        let ran = derive(source, name, &[]);
        assert_eq!((ran.status, ran.out.as_str()), (1, ""), "{name}");
    }
    let absent = derive("good = ()", "other", &[]);
    assert_eq!((absent.status, absent.err.contains("no top-level binding `other`")), (2, true));
}

#[test]
fn an_operator_is_named_with_or_without_parentheses() {
    let bare = derive(AWKWARD, "<&%", &[]);
    assert!(bare.out.starts_with("Decl-Ann  Γ ⊢ (<&%) :: ∀α. α → Int → α;"), "{bare:?}");
    assert_eq!(derive(AWKWARD, "(<&%)", &[]).out, bare.out);
}

#[test]
fn two_variables_in_one_scope_have_two_names() {
    let text = derive("f @a (x :: a) = \\ @a (y :: a) z -> (x, y, z)", "f", &[]).out;
    let first = text.lines().next().unwrap();
    assert!(first.ends_with("⇒ Γ, f : ∀{b} a. a → ∀a1. a1 → b → (a, a1, b)"), "{text}");
    assert!(text.contains("Tm-InfTyAbs  Γ, b, a, x : a ⊢ \\ @a1 -> \\(y :: a1) -> "), "{text}");
}

#[test]
fn the_page_keeps_source_text_as_text_and_has_every_rule_that_it_names() {
    let page = derive(AWKWARD, "main", &["--format", "html"]).out;
    assert!(
        page.contains(r"a_b = &quot;&lt;b&gt;&amp;%\\{}&quot;") && page.contains("\\é世 -&gt; é世")
    );
    for foreign in ["<b>", "<script", "src=", "href=", "url("] {
        assert!(!page.contains(foreign), "{foreign}");
    }
    let targets: Vec<&str> = page.split("popovertarget=\"").skip(1).collect();
    assert!(targets.len() > 20);
    for rule in targets.into_iter().filter_map(|rest| rest.split('"').next()) {
        assert!(page.contains(&format!("<aside popover id=\"{rule}\">")), "{rule}");
    }
}

#[test]
fn the_latex_keeps_source_text_as_text() {
    let text = derive(AWKWARD, "<&%", &["--format", "latex"]).out;
    assert!(text.contains(r"\code{{\char60}{\char38}{\char37}}") && text.contains(r"x{\char95}1"));
}

#[test]
fn the_latex_compiles() {
    let has_package = Command::new("kpsewhich").arg("mathpartir.sty").output();
    if !has_package.is_ok_and(|found| found.status.success()) {
        return eprintln!("skipped: pdflatex with mathpartir is not installed");
    }
    let wide: String = (0..30).map(|n| format!("main {n} = {n}\n")).collect();
    let deep = format!("main = {:?}", (0..20).collect::<Vec<u8>>());
    for source in [AWKWARD, "main = not 'c'", &wide, &deep] {
        let folder = tempfile::tempdir().unwrap();
        let text = derive(source, "main", &["--format", "latex", "--terms"]).out;
        fs::write(folder.path().join("proof.tex"), text).unwrap();
        let ran = Command::new("pdflatex")
            .args(["-interaction=nonstopmode", "-halt-on-error", "proof.tex"])
            .current_dir(&folder)
            .output()
            .unwrap();
        let log = String::from_utf8_lossy(&ran.stdout);
        assert!(ran.status.success() && !log.contains("Overfull"), "{source}\n{log}");
    }
}

#[test]
fn the_extensions_read_like_their_source() {
    let mut shown = String::new();
    for path in files_in("tests/programs/rules", &["mplc"]) {
        let file = path.to_str().unwrap();
        for line in mplc(&["check", file]).out.lines() {
            let ran = mplc(&["derive", "--terms", file, line.split(' ').next().unwrap()]);
            assert_eq!(ran.status, 0, "{line}: {}", ran.err);
            shown += &ran.out;
        }
    }
    for phrase in [
        "Ext-InfSection  Γ, b ⊢ (%% id) ⇒ ",
        "Ext-DeclProjection  Γ ⊢ Wrapped projected = ",
        "Ext-DeclMember  Γ, a, b, c, ping : a → a, pong : b → c → c ⊢ᴹ ping x = ",
        "Ext-ArgWildcard  Γ ⊢ᴬ @((∀a. a → a) → _), \\f -> 1 ⇐ ",
        "Ext-PatCheckAs  Γ, i : ∀a. a → a ⊢ᴾ whole@Nothing, c ⇐ ",
        "Ext-InfLetRec  Γ ⊢ let f :: Bool → ∀a. a → a; f b = case b of { True -> ",
    ] {
        assert!(shown.contains(phrase), "{phrase}");
    }
}

#[test]
fn a_derivation_that_is_too_long_meets_the_limit() {
    let ran = derive("f = [1, 2, 3]", "f", &["--max-printed-size", "500"]);
    assert_eq!((ran.status, ran.out.as_str()), (5, ""));
}

#[test]
fn rules_are_found_by_name_or_by_its_start() {
    let names = |arguments: &[&str]| -> Vec<Value> {
        let report = mplc(&[&["rules", "--format", "json"], arguments].concat()).json();
        report["rules"].as_array().unwrap().iter().map(|rule| rule["name"].clone()).collect()
    };
    assert_eq!(names(&[]).len(), Rule::ALL.len());
    assert_eq!(names(&["feval_app"]), ["FEval-App"]);
    assert_eq!(names(&["Type"]), ["Type-Empty", "Type-Var", "Type-TyVar"]);
    let misspelt = mplc(&["rules", "Tm-InfAp2"]);
    assert_eq!((misspelt.status, misspelt.err.contains("did you mean Tm-InfApp?")), (2, true));
}
