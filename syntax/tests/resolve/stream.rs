//! A file read a declaration at a time is the file read whole, or else the stream gives up.

use std::fmt::Write;

use mplc_syntax::Limits;
use mplc_syntax::parse::parse_module;
use mplc_syntax::resolve::Stream;
use mplc_syntax::scoped::Decl;

use super::resolved;

fn streamed(text: &str) -> Option<Vec<Decl>> {
    let mut stream = Stream::open(text, &Limits::default())?;
    let mut declarations = Vec::new();
    let Ok(()) = stream.try_each(|declaration| {
        declarations.push(declaration.clone());
        Ok::<(), std::convert::Infallible>(())
    });
    stream.finish().map(|_| declarations)
}

#[track_caller]
fn is_streamed(text: &str) {
    let (program, errors) = resolved(text);
    assert!(errors.is_empty() && parse_module(text, &Limits::default()).1.is_empty(), "{text}");
    assert_eq!(format!("{:?}", streamed(text)), format!("{:?}", Some(program.declarations)));
}

/// Each binding needs the one below it, or in the second half the one above.
fn long_file(last_line: &str) -> String {
    let mut text = String::new();
    for n in 0..2000 {
        let needed: usize = if n < 1000 { n + 1 } else { n - 1 };
        writeln!(text, "f{n} x = f{needed} (let y = x in y)").unwrap();
    }
    text + last_line
}

#[test]
fn what_comes_later_in_the_file_is_seen() {
    for text in [
        "f = map\nmap = ()",
        "f = 1 +++ 2 * 3\na +++ b = a\ninfixl 8 +++",
        "f x = x\ng = f\nf :: a -> a",
        "f = K :: T\ntype T = D\ndata D = K",
        "f = (a, b)\n(a, b) = (c, 1)\nc = 2",
        "even' 0 = True\neven' n = odd' n\nodd' :: Int -> Bool\nodd' n = even' n",
        "f, g :: Int\nf = g\ng = 1",
        "a `f` [] = a\nf a b = a",
    ] {
        is_streamed(text);
    }
}

#[test]
fn ordinary_layouts_are_streamed() {
    for text in [
        "",
        "module M (f) where\n  f x =\n    (g x) x\n  g a b = a\n",
        "module M where { f = g; g = () }",
        "f x\n  | x = y\n-- a comment\n\n  | otherwise = z\n  where\n\ty = 1\n\tz = 2\ng = f",
        "f = 1\n{- g = 2\nid = 3 -}\nh = id",
        "import Prelude hiding (id)\nid x = Prelude.map x",
        "f :: forall a. a -> a\nf @b x = (x :: b, x :: a) `seq` x",
    ] {
        is_streamed(text);
    }
}

#[test]
fn a_wrong_guess_ends_the_stream() {
    for text in [
        "f = id {- and\nid = 3 -}\ng = id",
        "f = id {- and\nid = 3\n-- -}\ng = id",
        "f = g; id = ()\ng = id",
        "x :: Int = 1\nx = 2",
        "f = \"a\\\n\\b\"\ng = f",
    ] {
        assert!(streamed(text).is_none(), "{text}");
    }
}

#[test]
fn an_error_ends_the_stream() {
    for text in [
        "f = (",
        "f = g",
        "f = 1\ng = 2\nf = 3",
        "f :: Int",
        "f :: (\nf = 1",
        "f :: Int\nf :: Int\nf = 1",
        "f = 1\nimport Prelude",
        "module M (g) where\nf = 1",
        "f = 1\n  {- + 2",
        "  f = 1\ng = 2",
        "f = 1 }",
    ] {
        assert!(streamed(text).is_none(), "{text}");
    }
}

#[test]
fn a_long_file_is_the_same_when_read_ahead() {
    is_streamed(&long_file("g = f0"));
    assert!(streamed(&long_file("g = unbound")).is_none());
}

#[test]
fn a_deep_declaration_in_a_long_file_overflows_no_stack() {
    let nest = |depth: usize| format!("{}(){}", "id (".repeat(depth), ")".repeat(depth));
    Limits::default().with_stack(|| {
        for left_side in ["g", "(g, h)"] {
            assert!(streamed(&long_file(&format!("{left_side} = {}", nest(9_900)))).is_some());
            assert!(streamed(&long_file(&format!("{left_side} = {}", nest(90_000)))).is_none());
        }
    });
}

#[test]
fn a_consumer_that_stops_early_still_learns_of_a_later_error() {
    for (last_line, is_sound) in [("g = f0", true), ("g = (", false)] {
        let text = long_file(last_line);
        let mut stream = Stream::open(&text, &Limits::default()).unwrap();
        assert_eq!(stream.try_each(|_| Err(())), Err(()));
        assert_eq!(stream.finish().is_some(), is_sound);
    }
}
