//! Any form inside any other prints to text that parses back, whether or not it makes sense;
//! and damage to that text gives errors with places.

use fastrand::Rng;
use mplc_syntax::print::print_module;

use crate::{assert_round_trips, parsed, read};

/// A grammar whose braces and parentheses leave no doubt. `#` and a letter stand for a production;
/// the first `leaves` forms of a production have no such hole.
struct Production {
    letter: char,
    leaves: usize,
    forms: &'static [&'static str],
}

#[rustfmt::skip] // A table.
const GRAMMAR: [Production; 7] = [
    Production { letter: 'd', leaves: 2, forms: &[
        "x = 1", "infixl 5 +, `f`", "f, (+) :: #t", "f #p @a #r", "x #r", "(+) #p #p #r", "#p #r",
    ] },
    Production { letter: 'r', leaves: 1, forms: &[
        "= x", "= #e", "= #e where { #d }", "| #q = #e", "| #q, #q = #e | #q = #e where { #d; #d }",
    ] },
    Production { letter: 'a', leaves: 1, forms: &[
        "K -> 1", "#p -> #e", "#p -> #e where { #d }", "#p | #q -> #e | #q, #q -> #e",
    ] },
    Production { letter: 'q', leaves: 2, forms: &[
        "x", "let {}", "#e", "#p <- #e", "let { #d }", "let { #d; #d }",
    ] },
    Production { letter: 'e', leaves: 9, forms: &[
        "x", "名", "K", "(-)", "(,)", "[]", "()", "'x'", "1",
        "(#e #e)", "(#e @#t #e)", "(| #e |)", "(#e :: #t)", "(\\ #p -> #e)", "(\\ @a #p -> #e)",
        "(\\case { #a })", "(case #e of { #a; #a })", "(case x of { #a })", "(let { #d } in #e)",
        "(let { #d; #d } in #e)", "(if #e then #e else #e)", "(#e, #e)", "[#e]", "[#e ..]",
        "[#e .. #e]", "(- #e)", "(#e ! #e)", "(#e `f` - #e || #e)", "(#e -)", "(|| #e . #e)",
    ] },
    Production { letter: 'p', leaves: 8, forms: &[
        "x", "_", "K", "[]", "()", "(-1)", "\"s\"", "(+)",
        "(K #p #p)", "(K @#t #p)", "((:) #p #p)", "(#p, #p)", "[#p]", "x@(#p)", "(#p :: #t)",
        "(#p : #p `K` #p)",
    ] },
    Production { letter: 't', leaves: 4, forms: &[
        "a", "_", "T", "()", "(T #t #t)", "(#t -> #t)", "(forall a {b}. #t)", "(#t, #t)", "[#t]",
    ] },
];

fn expand(letter: char, depth: u32, rng: &mut Rng, text: &mut String) {
    let Production { leaves, forms, .. } = GRAMMAR.iter().find(|it| it.letter == letter).unwrap();
    let choices = if depth == 0 { *leaves } else { forms.len() };
    let mut characters = forms[rng.usize(..choices)].chars();
    while let Some(character) = characters.next() {
        match character {
            '#' => expand(characters.next().unwrap(), depth - 1, rng, text),
            _ => text.push(character),
        }
    }
}

#[test]
fn random_trees_round_trip() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..1_500 {
        let mut text = String::from("f = ");
        expand('e', rng.u32(1..6), &mut rng, &mut text);
        text.push('\n');
        expand('d', rng.u32(1..6), &mut rng, &mut text);
        assert_round_trips(&parsed(&text));
    }
}

#[test]
fn damaged_text_round_trips_or_has_errors_with_places() {
    const DEBRIS: &str = "( ) [ ] { } (| |) , ; ` ' \" \\ @ | = -> <- :: => .. . - ! {- -} -- \n \t λ Λ ∀ é “ \
        _ 0x 1.5 K. let in where of case if data type class import module deriving forall infixl";
    let debris: Vec<&str> = DEBRIS.split(' ').collect();
    let mut rng = Rng::with_seed(2);
    for _ in 0..5_000 {
        let mut text = String::new();
        expand('d', rng.u32(1..5), &mut rng, &mut text);
        text = print_module(&parsed(&text), rng.usize(1..60));
        for _ in 0..rng.usize(1..4) {
            let start = text.floor_char_boundary(rng.usize(..=text.len()));
            let end = text.ceil_char_boundary(start + rng.usize(..3));
            text.replace_range(start..end, debris[rng.usize(..debris.len())]);
        }
        let (module, errors) = read(&text);
        if errors.is_empty() {
            assert_round_trips(&module);
        }
        for error in errors {
            assert!(text.get(error.span.range()).is_some(), "{error:?} in:\n{text}");
        }
    }
}
