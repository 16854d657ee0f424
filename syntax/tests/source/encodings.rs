//! Files as editors save them.

use mplc_syntax::error::FrontErrorKind;
use mplc_syntax::parse::decode;

use crate::{only_error, parsed};

const CLEAN: &str = "größe = let a = '𝔸'\n            b = a in b\n";

#[test]
fn every_way_of_saving_gives_the_same_text() {
    for mark in ["", "\u{FEFF}"] {
        for ending in ["\n", "\r\n", "\r"] {
            let text = format!("{mark}{}", CLEAN.replace('\n', ending));
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [little, big, text.into_bytes()] {
                assert_eq!(decode(bytes), (CLEAN.to_owned(), Vec::new()));
            }
        }
    }
}

#[test]
fn comments_may_be_in_any_code_page() {
    let (text, errors) =
        decode(b"-- caf\xE9\r\na = {- \x93na\xEFve\x94 -} \"--\" -- \xFF".to_vec());
    assert_eq!(errors, []);
    assert_eq!(parsed(&text), parsed("a = \"--\""));
}

#[test]
fn other_undecodable_bytes_are_named() {
    let cases: [(&[u8], &str); 6] = [
        (b"caf\xE9 = \xE9", "0xE9 is not valid UTF-8"),
        (b"a = \"-- \xE9\"", "Latin-1"),
        (b"a = \x93b\x94", "typographic quote"),
        (b"a =\xA01", "non-breaking space"),
        (b"\xFF\xFEa\0\0\xD8", "half a character"),
        (b"\xFF\xFE\0\0a\0\0\0", "UTF-32"),
    ];
    for (bytes, cause) in cases {
        let (text, errors) = decode(bytes.to_vec());
        let [error] = errors.as_slice() else { panic!("{errors:?} in {text}") };
        assert!(error.to_string().contains(cause), "{error}");
        assert!(matches!(&text[error.span.range()], "\u{FFFD}" | ""), "{error:?} in {text}");
    }
}

#[test]
fn the_characters_of_word_processors_are_named() {
    for (text, place, cause) in [
        ("a = ‘b’", "‘", "typographic quote"),
        ("a = \"b”", "”", "typographic quote"),
        ("a = 'b’", "’", "typographic quote"),
        ("f’ = 1", "’", "typographic quote"),
        ("f :: a –> a", "–", "typographic dash"),
        ("— a comment", "—", "typographic dash"),
        ("a = [1…]", "…", "ellipsis"),
        ("a = b\u{200B}c", "\u{200B}", "invisible"),
        ("a ＝ b", "＝", "full-width"),
        ("a = \0", "\0", "control character"),
    ] {
        let error = only_error(text);
        assert_eq!(&text[error.span.range()], place);
        let is_named =
            matches!(&error.kind, FrontErrorKind::Encoding(message) if message.contains(cause));
        assert!(is_named, "{error} in {text}");
    }
}
