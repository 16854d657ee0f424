//! From the bytes of a file, however it was saved, to its text.

use super::lexer::Lexer;
use super::token::{Kind, Token};
use crate::Span;
use crate::error::{FrontError, FrontErrorKind};

const LOST: char = char::REPLACEMENT_CHARACTER;

/// The text of a file in UTF-8 or UTF-16, with every line ending made `\n` and no byte-order mark.
/// What cannot be read becomes U+FFFD, so that a message can show the place; in a comment it is no
/// error.
pub fn decode(bytes: Vec<u8>) -> (String, Vec<FrontError>) {
    if let [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [_, 0, 0, 0, _, 0, 0, 0, ..] = *bytes {
        let message = "the file is in UTF-32; save it as UTF-8".to_owned();
        let kind = FrontErrorKind::Encoding(message);
        return (String::new(), vec![FrontError { span: Span::NOWHERE, kind }]);
    }
    let mut text = Text::default();
    if let Some(unit) = utf16_byte_order(&bytes) {
        text.push_utf16(&bytes, unit);
    } else {
        match String::from_utf8(bytes) {
            Ok(clean) if !clean.contains('\r') && !clean.starts_with('\u{FEFF}') => {
                return (clean, Vec::new());
            }
            Ok(valid) => text.push_utf8(valid.as_bytes()),
            Err(invalid) => text.push_utf8(invalid.as_bytes()),
        }
    }
    let errors = text.errors_outside_comments();
    (text.decoded, errors)
}

/// Without a mark, UTF-16 shows in the zero bytes of its ASCII characters.
fn utf16_byte_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    const SAMPLE: usize = 512;
    let units = bytes[..bytes.len().min(SAMPLE)].as_chunks().0;
    let is_often_zero = |half: usize| {
        let is_ascii = |unit: &&[u8; 2]| unit[half] == 0 && unit[1 - half] != 0;
        units.iter().filter(is_ascii).count() * 4 > units.len()
    };
    match bytes {
        [0xFF, 0xFE, ..] => Some(u16::from_le_bytes),
        [0xFE, 0xFF, ..] => Some(u16::from_be_bytes),
        _ if is_often_zero(1) => Some(u16::from_le_bytes),
        _ if is_often_zero(0) => Some(u16::from_be_bytes),
        _ => None,
    }
}

#[derive(Default)]
struct Text {
    decoded: String,
    follows_return: bool,
    /// The offsets in `decoded` of what could not be read.
    losses: Vec<(usize, Loss)>,
}

#[derive(Clone, Copy)]
enum Loss {
    Byte(u8),
    HalfOfUtf16,
}

impl Text {
    fn push(&mut self, character: char) {
        match character {
            '\u{FEFF}' if self.decoded.is_empty() => {}
            '\n' if self.follows_return => {}
            '\r' => self.decoded.push('\n'),
            _ => self.decoded.push(character),
        }
        self.follows_return = character == '\r';
    }

    fn lose(&mut self, loss: Loss) {
        self.losses.push((self.decoded.len(), loss));
        self.push(LOST);
    }

    fn push_utf8(&mut self, bytes: &[u8]) {
        for chunk in bytes.utf8_chunks() {
            chunk.valid().chars().for_each(|character| self.push(character));
            chunk.invalid().iter().for_each(|&byte| self.lose(Loss::Byte(byte)));
        }
    }

    fn push_utf16(&mut self, bytes: &[u8], unit: fn([u8; 2]) -> u16) {
        let (units, odd_byte) = bytes.as_chunks();
        for character in char::decode_utf16(units.iter().copied().map(unit)) {
            match character {
                Ok(character) => self.push(character),
                Err(_) => self.lose(Loss::HalfOfUtf16),
            }
        }
        if !odd_byte.is_empty() {
            self.lose(Loss::HalfOfUtf16);
        }
    }

    /// The first loss in a token on each line.
    fn errors_outside_comments(&self) -> Vec<FrontError> {
        let mut errors = Vec::new();
        let mut lexer = Lexer::new(&self.decoded);
        let mut token = lexer.next_token();
        let mut is_line_reported = false;
        for &(offset, loss) in &self.losses {
            while token.kind != Kind::End && token.span.end as usize <= offset {
                token = lexer.next_token();
                is_line_reported &= token.indent == Token::MID_LINE;
            }
            if token.span.range().contains(&offset) && !is_line_reported {
                is_line_reported = true;
                let span = Span { start: offset as u32, end: (offset + LOST.len_utf8()) as u32 };
                errors.push(FrontError { span, kind: FrontErrorKind::Encoding(loss.message()) });
            }
        }
        errors
    }
}

impl Loss {
    fn message(self) -> String {
        let Loss::Byte(byte) = self else {
            return "the file is in UTF-16, but has only half a character here".to_owned();
        };
        let guess = match byte {
            0x91..=0x94 => "in Windows-1252 it is a typographic quote; write a plain one",
            0x96 | 0x97 => "in Windows-1252 it is a typographic dash; write a plain one",
            0xA0 => "in Latin-1 it is a non-breaking space; write a plain one",
            _ => "the file may be in Latin-1 or another code page; save it as UTF-8",
        };
        format!("the byte 0x{byte:02X} is not valid UTF-8: {guess}")
    }
}
