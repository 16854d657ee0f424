//! The layout rule.

use crate::{assert_read_as, only_error};

#[test]
fn columns_delimit_items() {
    assert_read_as(&[
        ("a = let b = 1\n        c = f\n         2\n    in b", "a = let { b = 1; c = f 2 } in b"),
        ("  a = 1\n  b =\n   2", "a = 1\nb = 2"),
        ("module M where a = 1\n               b = 2", "module M where\na = 1\nb = 2"),
        (
            "a = case x of\n K -> case y of\n  L -> 1\n M -> 2",
            "a = case x of { K -> case y of { L -> 1 }; M -> 2 }",
        ),
        (
            "a = 1; b = 2;;\nc = let d = 1; e = 2\n        f = 3; in d",
            "a = 1\nb = 2\nc = let { d = 1; e = 2; f = 3 } in d",
        ),
    ]);
}

#[test]
fn columns_count_characters_and_tab_stops() {
    assert_read_as(&[
        ("a = b where\n\tb = 1\n        c = 2\n   \td = 3", "a = b where { b = 1; c = 2; d = 3 }"),
        ("a = let\tb = 1\n\tc = 2 in b", "a = let { b = 1; c = 2 } in b"),
        ("名 = let b = 1\n        c = 2 in b", "名 = let { b = 1; c = 2 } in b"),
        ("a = b where\n\u{A0}\u{A0}b =\u{A0}1\n  c = 2", "a = b where { b = 1; c = 2 }"),
        (
            "a = b where\n     b = 1\n{--} c = 2\n{-\n-}   d = 3",
            "a = b where { b = 1; c = 2; d = 3 }",
        ),
        (
            "a = f \"\\\n\\\" $ let b = 1\n         c = 2 in b",
            "a = f \"\" $ let { b = 1; c = 2 } in b",
        ),
    ]);
}

#[test]
fn a_token_that_cannot_continue_a_block_ends_it() {
    assert_read_as(&[
        (
            "a = (case x of K -> 1, [let b = 1 in b])",
            "a = (case x of { K -> 1 }, [let b = 1 in b])",
        ),
        ("a = let b = 1\n        in b", "a = let b = 1 in b"),
        ("a = let b = let c = 1 in c in b", "a = let b = let c = 1 in c in b"),
        ("a = if case x of K -> 1 then 2 else 3", "a = if case x of { K -> 1 } then 2 else 3"),
        ("a = case x of\n  K -> b\n  where b = 1", "a = case x of { K -> b } where b = 1"),
        ("a = case x of\n  K -> b\n   where b = 1", "a = case x of { K -> b where { b = 1 } }"),
        ("a = case x of\n  K -> b\n  ++ c", "a = (case x of { K -> b }) ++ c"),
        ("a | b = case x of K -> 1 | c = 2", "a | b = case x of { K -> 1 } | c = 2"),
    ]);
}

#[test]
fn braces_switch_layout_off() {
    assert_read_as(&[
        ("a = let {\nb = 1\n;\nc =\n2;} in b", "a = let { b = 1; c = 2 } in b"),
        (
            "module M where {\na =\n1; b = c where c = 2 }",
            "module M where\na = 1\nb = c where c = 2",
        ),
        (
            "a = let { b = case x of K -> 1; L -> 2 } in b",
            "a = let b = case x of { K -> 1; L -> 2 } in b",
        ),
    ]);
}

#[test]
fn blocks_may_be_empty() {
    assert_read_as(&[
        ("a = 1 where\nb = 2 where", "a = 1\nb = 2"),
        ("a = let in let {} in 1", "a = let {} in let {} in 1"),
        ("a = b where\n  b = 1 where\n  c = 2", "a = b where { b = 1; c = 2 }"),
    ]);
}

#[test]
fn then_and_else_may_start_in_the_column_of_the_block() {
    assert_read_as(&[("a = if b\nthen c\nelse d", "a = if b then c else d")]);
}

#[test]
fn wrong_indentation_is_named() {
    for (text, message) in [
        ("a = let b = (1,\n        2) in b", "not indented enough"),
        ("a = let b = 1\nin b", "the next line is not indented"),
        ("a = case b of\nK", "expected a case alternative"),
        ("a = let b = 1\n         c = 2 in b", "in one column"),
        ("a = case b of\n  K -> 1\n L -> 2", "in one column"),
        ("  a = 1\nb = 2\nc = 3", "starts left of"),
    ] {
        let error = only_error(text).to_string();
        assert!(error.contains(message), "{error}");
    }
}
