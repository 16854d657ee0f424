//! The classes of characters, as GHC has them, and what to say of text that is no token.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use crate::Span;
use crate::error::{FrontError, FrontErrorKind};
use crate::literal::{self, Malformed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Lower,
    Upper,
    /// Digits, primes and accents: in a name, but not first.
    Trailing,
    Symbol,
    Space,
    Other,
}

impl Class {
    pub fn of(character: char) -> Class {
        match ASCII.get(character as usize) {
            Some(&class) => class,
            None => Class::beyond_ascii(character),
        }
    }

    pub const fn is_in_name(self) -> bool {
        matches!(self, Class::Lower | Class::Upper | Class::Trailing)
    }

    #[cold]
    fn beyond_ascii(character: char) -> Class {
        use GeneralCategory::*;
        // `∀` stands alone, so that `a→∀b.b` needs no spaces.
        if character == '∀' || cause(character).is_some() {
            return Class::Other;
        }
        match character.general_category() {
            LowercaseLetter | OtherLetter => Class::Lower,
            UppercaseLetter | TitlecaseLetter => Class::Upper,
            ModifierLetter | NonspacingMark | SpacingMark | DecimalNumber | LetterNumber
            | OtherNumber => Class::Trailing,
            ConnectorPunctuation | DashPunctuation | OtherPunctuation | MathSymbol
            | CurrencySymbol | ModifierSymbol | OtherSymbol => Class::Symbol,
            SpaceSeparator => Class::Space,
            _ => Class::Other,
        }
    }
}

/// False beyond ASCII.
pub(super) fn is_in_ascii_name(byte: u8) -> bool {
    static IS_IN_NAME: [bool; 256] = {
        let mut table = [false; 256];
        let mut code = 0;
        while code < ASCII.len() {
            table[code] = ASCII[code].is_in_name();
            code += 1;
        }
        table
    };
    IS_IN_NAME[usize::from(byte)]
}

static ASCII: [Class; 128] = {
    let mut classes = [Class::Other; 128];
    let mut code = 0;
    while code < 128 {
        classes[code as usize] = match code {
            b'a'..=b'z' | b'_' => Class::Lower,
            b'A'..=b'Z' => Class::Upper,
            b'0'..=b'9' | b'\'' => Class::Trailing,
            b'!' | b'#'..=b'&' | b'*' | b'+' | b'-'..=b'/' | b':' | b'<'..=b'@' => Class::Symbol,
            b'\\' | b'^' | b'|' | b'~' => Class::Symbol,
            b' ' | b'\t'..=b'\r' => Class::Space,
            _ => Class::Other,
        };
        code += 1;
    }
    classes
};

/// What to say of a character that an editor or a web page is likely to have put in.
fn cause(character: char) -> Option<String> {
    let typographic = |what: &str, plain: &str| {
        format!("`{character}` is a typographic {what}; write {plain} instead")
    };
    let code: u32 = character.into();
    Some(match character {
        '‘' | '’' | '‚' | '‛' | '′' | '´' | '‹' | '›' => {
            typographic("quote", "a plain `'`")
        }
        '“' | '”' | '„' | '‟' | '″' | '«' | '»' => typographic("quote", "a plain `\"`"),
        '\u{2010}'..='\u{2015}' | '−' => typographic("dash", "a plain `-` or `--`"),
        '…' => typographic("ellipsis", "`..`"),
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2060}' | '\u{FEFF}' => {
            format!("there is an invisible character here (U+{code:04X}); delete it")
        }
        '\u{FF01}'..='\u{FF5E}' => format!("`{character}` is a full-width form; write it in ASCII"),
        char::REPLACEMENT_CHARACTER => {
            "a character was lost here to a wrong encoding (U+FFFD); retype it".to_owned()
        }
        _ => return None,
    })
}

/// The error for a token of kind `Invalid`.
pub(crate) fn diagnose(text: &str, span: Span) -> FrontError {
    let rest = &text[span.start as usize..];
    let malformed = match rest.as_bytes()[0] {
        b'"' => literal::read_string(rest).err(),
        b'\'' => literal::read_char(rest).err(),
        _ => None,
    };
    let within = |start: usize, end: usize| Span {
        start: span.start + start as u32,
        end: span.start + end as u32,
    };
    let first = rest.chars().next().unwrap_or_default();
    let Some(Malformed { range, problem }) = malformed else {
        let code: u32 = first.into();
        let kind = match cause(first) {
            Some(message) => FrontErrorKind::Encoding(message),
            None if first.is_control() => FrontErrorKind::Encoding(format!(
                "the control character U+{code:04X} cannot be in a program"
            )),
            None => FrontErrorKind::Syntax(format!("`{first}` (U+{code:04X}) starts no token")),
        };
        return FrontError { span, kind };
    };
    // A literal that is not closed may have been closed with a typographic quote.
    let is_unclosed = range.start == 0;
    let closer = if first == '"' { '”' } else { '’' };
    let seen = rest.ceil_char_boundary(range.end + 1);
    match (rest[..seen].rfind(closer), cause(closer)) {
        (Some(at), Some(message)) if is_unclosed => FrontError {
            span: within(at, at + closer.len_utf8()),
            kind: FrontErrorKind::Encoding(message),
        },
        _ => FrontError {
            span: within(range.start, range.end),
            kind: FrontErrorKind::Syntax(problem.to_owned()),
        },
    }
}

/// The module and the rest of a name such as `Data.Map.insert` or `Prelude..`. An unqualified name
/// has an empty module.
pub(crate) fn split_qualified(spelling: &str) -> (&str, &str) {
    let mut rest = spelling;
    while rest.starts_with(|first: char| Class::of(first) == Class::Upper)
        && let Some((_, after)) = rest.split_once('.')
    {
        rest = after;
    }
    (&spelling[..(spelling.len() - rest.len()).saturating_sub(1)], rest)
}
