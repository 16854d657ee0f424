//! What the readable notation leaves out, and what it stands for.

use mplc_syntax::system_f::{Listing, Notation, print_listing};
use mplc_syntax::{Limits, Name};

use crate::{AS_PRINTED, READABLE, assert_round_trips, print, read, same};

/// A short form, and what it stands for.
const SHORT: &[[&str; 2]] = &[
    ["x :: Int\nx = 1 + 2 * 3 - 4", "x :: Int\nx = (-) ((+) 1 ((*) 2 3)) 4"],
    [
        "x :: String\nx = 'a' : \"b\" ++ \"c\"",
        "x :: [Char]\nx = (:) @Char 'a' ((++) @Char \"b\" \"c\")",
    ],
    ["x :: Int → Bool\nx = not . even", "x :: Int → Bool\nx = (.) @Bool @Bool @Int not even"],
    [
        "f :: ∀a. a → (a, a)\nf @b x = (x, x)",
        "f :: ∀a. a → (a, a)\nf = Λb → λ(x :: b) → (,) @b @b x x",
    ],
    [
        "f :: Int → ∀a. [a] → Int\nf n @a (x : _) | n > 0 = 1\nf n @b _ | n < 0 = 2",
        "f :: Int → ∀a. [a] → Int\nf = λcase Int @a [a] {\n\
         \x20 n @a ((x :: a) : (_ :: [a])) else (next :: Int) → if n > 0 then 1 else next;\n\
         \x20 n @a _ → case n < 0 :: Bool of { True → 2 } }",
    ],
    // The argument of a synonym is not captured by its `forall`.
    [
        "type K a = ∀b. a → b\nx :: ∀c. K (K c)\nx = undefined",
        "x :: ∀c b. (∀d. c → d) → b\nx = undefined",
    ],
];

#[test]
fn short_forms_mean_the_long_ones() {
    for [short, long] in SHORT {
        assert!(same(&read(short), &read(long)), "{short}");
        assert_round_trips(&read(long));
    }
}

#[test]
fn a_type_that_does_not_follow_is_written() {
    for text in [
        "(%) :: ∀a. Int → Int → a\n(%) = undefined\n\nx :: Char\nx = (%) @Char 1 2\n",
        "x :: String\nx = (++) @Int \"a\" \"b\"\n",
        "f :: Int → Int\nf = λ(c :: Char) → 1\n",
        "f :: Maybe Int → Int\nf (Just (c :: Char)) = 1\n",
        "x :: (Int, Int)\nx = ('a' :: Int, 1)\n",
    ] {
        assert_eq!(print(&read(text), READABLE), text);
    }
}

#[test]
fn the_files_own_names_come_first() {
    for text in [
        "data String = String\n\nx :: [Char]\nx = \"\"\n",
        "type Maybe = Int\n\nx :: Prelude.Maybe Maybe\nx = Nothing @Int\n",
        "(+) :: Int → Int → Int\n(+) m n = m Prelude.+ n * n\n\nx :: Int\nx = 1 + (2 * 3)\n",
        "rec :: Int → Int\nrec = λ(n :: Int) → n\n\nrec x\nx :: Int\nx = x\n",
        "f :: (Int → Int → Int) → Int\nf (*) = 1 * 2 * 3 ^ 4\n",
    ] {
        assert_eq!(print(&read(text), READABLE), text);
    }
}

#[test]
fn raw_has_neither_synonyms_nor_the_fixities_of_variables() {
    let raw = print(&read(AS_PRINTED), Notation { raw: true, ..READABLE });
    assert!(["type ", "String", "Name", "infixl"].iter().all(|word| !raw.contains(word)), "{raw}");
}

#[test]
fn colour_adds_only_escape_codes() {
    for width in [20, 50, 80] {
        let (program, notation) = (read(AS_PRINTED), Notation { width, ..READABLE });
        let listing = Listing { colour: true, ..Listing::default() };
        let coloured = print_listing(&program, notation, listing, &Limits::default()).unwrap();
        let mut runs = coloured.split('\x1b');
        let first = runs.next().unwrap().to_owned();
        let plain = runs.fold(first, |text, run| text + run.split_once('m').unwrap().1);
        assert_ne!(plain, coloured);
        assert_eq!(plain, print(&program, notation));
    }
}

#[test]
fn a_listing_has_only_the_names_asked_for() {
    let listing = Listing { names: &[Name::new("find")], colour: false };
    assert_eq!(
        print_listing(&read(AS_PRINTED), READABLE, listing, &Limits::default()).unwrap(),
        "find :: Name → Env → String\nfind key env = lookup @String key env `orElse` \"none\"\n"
    );
}
