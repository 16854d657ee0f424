//! Literals as Haskell writes them: reading their text, and showing their values.

use std::fmt::Write;
use std::ops::Range;

/// The names of the control characters and the space, by code.
const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

const LETTER_ESCAPES: [(char, char); 7] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('t', '\t'),
    ('n', '\n'),
    ('v', '\x0B'),
    ('f', '\x0C'),
    ('r', '\r'),
];

/// What is wrong with a literal, and at which of its bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Malformed {
    pub range: Range<usize>,
    pub problem: &'static str,
}

/// A character as `show` gives it, quotes included.
pub fn show_char(value: char) -> String {
    let mut shown = String::from('\'');
    push_escaped(&mut shown, value, '\'');
    shown.push('\'');
    shown
}

/// A string as `show` gives it, quotes included.
pub fn show_string(value: &str) -> String {
    let mut shown = String::from('"');
    let mut previous = ' ';
    for current in value.chars() {
        let would_extend_escape = (previous > '\x7F' && current.is_ascii_digit())
            || (previous == '\x0E' && current == 'H');
        if would_extend_escape {
            shown.push_str("\\&");
        }
        push_escaped(&mut shown, current, '"');
        previous = current;
    }
    shown.push('"');
    shown
}

fn push_escaped(shown: &mut String, value: char, quote: char) {
    if value == quote || value == '\\' {
        shown.extend(['\\', value]);
    } else if matches!(value, ' '..='~') {
        shown.push(value);
    } else if let Some(&(letter, _)) = LETTER_ESCAPES.iter().find(|escape| escape.1 == value) {
        shown.extend(['\\', letter]);
    } else if let Some(name) = CONTROL_NAMES.get(value as usize) {
        shown.extend(["\\", name]);
    } else if value == '\x7F' {
        shown.push_str("\\DEL");
    } else {
        write!(shown, "\\{}", u32::from(value)).expect("a string takes any text");
    }
}

/// Reads the character literal whose opening quote starts `text`. Gives its value and its length.
pub fn read_char(text: &str) -> Result<(char, usize), Malformed> {
    let malformed = |end: usize, problem: &'static str| Err(Malformed { range: 0..end, problem });
    let (value, end) = match text[1..].chars().next() {
        Some('\\') => read_escape(text, 1)?,
        Some('\'') => return malformed(2, "a character literal cannot be empty"),
        Some('\n' | '\r') | None => return malformed(1, "this character literal is not closed"),
        Some(control) if control.is_control() => return Err(unescaped(1, control)),
        Some(plain) => (plain, 1 + plain.len_utf8()),
    };
    if text[end..].starts_with('\'') {
        Ok((value, end + 1))
    } else {
        malformed(end, "a character literal holds one character, and ends with `'`")
    }
}

/// Reads the string literal whose opening quote starts `text`. Gives its value and its length.
pub fn read_string(text: &str) -> Result<(String, usize), Malformed> {
    let mut value = String::new();
    let mut at = 1;
    loop {
        let mut rest = text[at..].chars();
        match (rest.next(), rest.next()) {
            (Some('"'), _) => return Ok((value, at + 1)),
            (Some('\n' | '\r') | None, _) => {
                let problem = "this string is not closed on its line";
                return Err(Malformed { range: 0..at, problem });
            }
            (Some('\\'), Some('&')) => at += 2,
            (Some('\\'), Some(space)) if space.is_whitespace() => at = skip_gap(text, at)?,
            (Some('\\'), _) => {
                let (escaped, end) = read_escape(text, at)?;
                value.push(escaped);
                at = end;
            }
            (Some(control), _) if control.is_control() => return Err(unescaped(at, control)),
            (Some(plain), _) => {
                value.push(plain);
                at += plain.len_utf8();
            }
        }
    }
}

fn unescaped(at: usize, control: char) -> Malformed {
    let problem = "a tab or other control character needs an escape in a literal";
    Malformed { range: at..at + control.len_utf8(), problem }
}

fn skip_gap(text: &str, backslash: usize) -> Result<usize, Malformed> {
    let after = text[backslash + 1..].trim_start();
    if after.starts_with('\\') {
        Ok(text.len() - after.len() + 1)
    } else {
        let problem = "a gap in a string must end with another backslash";
        Err(Malformed { range: backslash..backslash + 1, problem })
    }
}

/// Gives the character that the escape at `backslash` stands for, and where the escape ends.
fn read_escape(text: &str, backslash: usize) -> Result<(char, usize), Malformed> {
    let start = backslash + 1;
    let rest = &text[start..];
    let malformed = |length: usize, problem: &'static str| Malformed {
        range: backslash..start + length,
        problem,
    };
    let numeric = |prefix: usize, radix: u32| {
        let digits = &rest[prefix..];
        let count = digits.find(|c: char| !c.is_digit(radix)).unwrap_or(digits.len());
        let code = u32::from_str_radix(&digits[..count], radix).ok();
        code.and_then(char::from_u32)
            .map(|value| (value, start + prefix + count))
            .ok_or_else(|| malformed(prefix + count, "this escape is not a Unicode character"))
    };
    match *rest.as_bytes() {
        [same @ (b'\\' | b'"' | b'\''), ..] => return Ok((char::from(same), start + 1)),
        [b'^', control @ b'@'..=b'_', ..] => return Ok((char::from(control - b'@'), start + 2)),
        [b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() => return numeric(1, 16),
        [b'o' | b'O', b'0'..=b'7', ..] => return numeric(1, 8),
        [b'0'..=b'9', ..] => return numeric(0, 10),
        [b'D', b'E', b'L', ..] => return Ok(('\x7F', start + 3)),
        _ => {}
    }
    if let Some(&(_, value)) = LETTER_ESCAPES.iter().find(|escape| rest.starts_with(escape.0)) {
        return Ok((value, start + 1));
    }
    // `SOH` precedes `SO` in the table, so the longer name wins.
    let named = CONTROL_NAMES.iter().zip(0..).find(|(name, _)| rest.starts_with(**name));
    named.map(|(name, code)| (char::from(code), start + name.len())).ok_or_else(|| {
        let first = rest.chars().next().filter(|c| !c.is_whitespace());
        malformed(first.map_or(0, char::len_utf8), "this is not an escape of Haskell")
    })
}

/// Reads the decimal, hexadecimal, octal or binary number whose first digit starts `text`. Gives
/// its value, unless that needs more than 64 bits, and its length.
pub fn read_natural(text: &str) -> (Option<u64>, usize) {
    let bytes = text.as_bytes();
    let next_digit = |from: usize, radix: u32| -> Option<(u32, usize)> {
        let at = from + bytes[from..].iter().position(|&byte| byte != b'_')?;
        Some((char::from(bytes[at]).to_digit(radix)?, at + 1))
    };
    let (radix, mut end) = match bytes {
        [b'0', b'x' | b'X', ..] if next_digit(2, 16).is_some() => (16, 2),
        [b'0', b'o' | b'O', ..] if next_digit(2, 8).is_some() => (8, 2),
        [b'0', b'b' | b'B', ..] if next_digit(2, 2).is_some() => (2, 2),
        _ => (10, 0),
    };
    let mut value: Option<u64> = Some(0);
    while let Some((digit, after)) = next_digit(end, radix) {
        value = value.and_then(|high| high.checked_mul(radix.into())?.checked_add(digit.into()));
        end = after;
    }
    (value, end)
}
