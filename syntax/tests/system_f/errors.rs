//! What the parser says of a faulty file, and where.

use mplc_syntax::Limits;
use mplc_syntax::system_f::parse;

use crate::{AS_PRINTED, EVERY_FORM, assert_round_trips};

/// Each file, the text that its error points at, and a part of the message.
const FAULTY: &[(&str, &str, &str)] = &[
    ("x = 1", "x", "needs a signature"),
    ("x :: Int", "x", "needs an equation"),
    ("x :: Int\nx y = 1", "y", "no arrow"),
    ("x :: Int\nx = 1\nx :: Int\nx = 2", "x", "defined twice"),
    ("x :: Int\nx = 1\n+ 2", "+", "not indented"),
    ("x :: Int\nx =\ny", "", "must be indented"),
    ("id :: Int\nid = id", "id", "`rec` line"),
    ("rec x, y\nx :: Int\nx = 1", "y", "not in its place"),
    ("x :: a\nx = x", "a", "type variable `a` is not in scope"),
    ("x :: Maybe\nx = x", "Maybe", "takes 1 argument, but has 0"),
    ("x :: ∀f. f Int\nx = x", "f", "higher-kinded"),
    ("x :: Int\nx = lenght", "lenght", "not in scope"),
    ("x :: Int\nx = List.map", "List.map", "only `Prelude`"),
    ("x :: Int\nx = 1 < 2 == 3", "==", "do not associate"),
    ("x :: Int\nx = 9223372036854775808", "9223372036854775808", "does not fit"),
    ("x :: Int\nx = λy → y", "y", "a binder with its type"),
    ("x :: Int\nx = id λ(y :: Int) → y", "λ", "needs parentheses"),
    ("x :: Int\nx = (1, not True 1)", "not True 1", "shows no type"),
    ("x :: Int\nx = not (True :: Bool)", "True", "takes `::` only"),
    ("x :: Int\nx = case 1 of { Just → 1 }", "Just", "takes 1 argument, but has 0"),
    ("x :: Int\nx = case 1 of { y : [] → 1 }", "y", "gets no type"),
    ("x :: Int\nx = λcase Int Int { y y → 1 }", "y", "defined twice"),
    ("x :: Int\nx = λcase Int Int { y → 1 }", "→", "a pattern for each descriptor"),
    ("x :: Int\nx = λcase Int { y z → 1 }", "z", "no descriptor"),
    ("x :: Int\nx = λcase @a { y → 1 }", "y", "is a type"),
    ("x :: Int\nx = let rec { y :: Int = 1; y :: Int = 2 } in y", "y", "defined twice"),
    ("x :: Int\nx = 1 {- 2", "{-", "not closed"),
    ("x :: Char\nx = ‘a’", "‘", "typographic"),
    ("data T a a", "a", "defined twice"),
    ("data T = K\ndata U = K", "K", "defined twice"),
    ("newtype T = K Int Int", "T", "one field"),
    ("infixl 3 +", "+", "has a fixity"),
    ("infixl 3 `x`, `x`\nx :: Int\nx = 1", "`x`", "a fixity already"),
    ("x :: Int\nx = 1 ++ 2", "++", "type arguments of `++`"),
    ("x :: Int\nx = (1 :: Int) + 2", "1", "takes `::` only"),
    ("f :: ∀a. a → a\nf x = x", "x", "has a `forall` here"),
    ("f :: Int → Int\nf @a x = x", "@", "no `forall`"),
    ("f :: Int → Int → Int\nf 0 = id\nf m n = n", "n", "fewer parameters"),
    ("f :: Int → Int → Int\nf 0 n = n\nf m = id", "=", "as many parameters"),
    ("f :: Int → Int\nf n | even n, odd n = 1", ",", "one condition"),
    ("x :: Int\nx = let f :: Int → Int; g n = n in 1", ";", "an equation of this variable"),
    ("type T = [T]", "T", "only those above"),
    ("type T a = [a]\nx :: T\nx = x", "T", "takes 1 argument, but has 0"),
    ("type T = a", "a", "not in scope"),
    ("type T", "", "stands for"),
    ("type T = Int\ndata T", "T", "defined twice"),
];

#[test]
fn errors_say_what_and_where() {
    for &(text, place, message) in FAULTY {
        let error = parse(text, &Limits::default()).expect_err(text);
        assert_eq!(&text[error.span.range()], place, "{text}: {error}");
        assert!(error.to_string().contains(message), "{text}: {error}");
    }
}

#[test]
fn a_damaged_declaration_is_refused_or_round_trips() {
    damage(EVERY_FORM.split_at(EVERY_FORM.find("swizzle").unwrap()));
    damage(AS_PRINTED.split_at(AS_PRINTED.find("infixl").unwrap()));
}

fn damage((data, definitions): (&str, &str)) {
    let mut accepted: usize = 0;
    for (before, part) in definitions.split("\n\n").map(|part| (data, part)).chain([("", data)]) {
        for (at, lost) in part.char_indices() {
            for after in ["", &part[at + lost.len_utf8()..]] {
                let text = format!("{before}{}{after}", &part[..at]);
                match parse(&text, &Limits::default()) {
                    Ok(program) if at % 16 == 0 => {
                        accepted += 1;
                        assert_round_trips(&program);
                    }
                    Ok(_) => {}
                    Err(error) => assert!(text.get(error.span.range()).is_some(), "{text}"),
                }
            }
        }
    }
    assert!(accepted > 10);
}
