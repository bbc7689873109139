//! Bytes to text, and back. The byte-order mark is not part of the text, and no encoding is ever guessed.

use crate::{ErrorCode, LineIndex, MAX_FILE_BYTES, Unit};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf8WithMark,
    Utf16LittleEndian,
    Utf16BigEndian,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    pub encoding: Encoding,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct DecodeError {
    pub code: ErrorCode,
    pub message: String,
    /// The text before the fault, whose end is where to report it.
    pub readable_prefix: String,
}

pub fn decode(bytes: impl AsRef<[u8]>) -> Result<Decoded, DecodeError> {
    let bytes = bytes.as_ref();
    if bytes.len() > MAX_FILE_BYTES {
        let message = format!("this file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20);
        return Err(DecodeError { code: ErrorCode::TooLarge, message, readable_prefix: String::new() });
    }
    let (text, encoding) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return Err(whole_file("is in UTF-32")),
        [0xef, 0xbb, 0xbf, rest @ ..] => (utf8(rest)?, Encoding::Utf8WithMark),
        [0xff, 0xfe, rest @ ..] => (utf16(rest, u16::from_le_bytes)?, Encoding::Utf16LittleEndian),
        [0xfe, 0xff, rest @ ..] => (utf16(rest, u16::from_be_bytes)?, Encoding::Utf16BigEndian),
        [1..=0x7f, 0, _, 0, ..] | [0, 1..=0x7f, 0, _, ..] => {
            return Err(whole_file("looks like UTF-16 without a byte-order mark"));
        }
        _ => (utf8(bytes)?, Encoding::Utf8),
    };
    Ok(Decoded { text, encoding })
}

/// The inverse of [`decode`].
pub fn encode(text: &str, encoding: Encoding) -> Vec<u8> {
    let units = || "\u{feff}".encode_utf16().chain(text.encode_utf16());
    match encoding {
        Encoding::Utf8 => text.into(),
        Encoding::Utf8WithMark => ["\u{feff}", text].concat().into(),
        Encoding::Utf16LittleEndian => units().flat_map(u16::to_le_bytes).collect(),
        Encoding::Utf16BigEndian => units().flat_map(u16::to_be_bytes).collect(),
    }
}

fn utf8(bytes: &[u8]) -> Result<String, DecodeError> {
    std::str::from_utf8(bytes).map(String::from).map_err(|error| {
        let (valid, rest) = bytes.split_at(error.valid_up_to());
        let readable_prefix = String::from_utf8_lossy(valid).into_owned();
        let message = format!(
            "the byte 0x{:02X} at {} is not UTF-8; the file may be in a legacy code page such as Windows-1252, so save \
             it as UTF-8",
            rest[0],
            end_of(&readable_prefix),
        );
        DecodeError { code: ErrorCode::Encoding, message, readable_prefix }
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let half = |readable_prefix: String| DecodeError {
        code: ErrorCode::Encoding,
        message: format!("this UTF-16 file has half a character at {}", end_of(&readable_prefix)),
        readable_prefix,
    };
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) => text.push(character),
            Err(_) => return Err(half(text)),
        }
    }
    if odd.is_empty() { Ok(text) } else { Err(half(text)) }
}

fn whole_file(fault: &str) -> DecodeError {
    let message = format!("this file {fault}; save it as UTF-8");
    DecodeError { code: ErrorCode::Encoding, message, readable_prefix: String::new() }
}

fn end_of(text: &str) -> String {
    let position = LineIndex::new(text).position(text.len(), Unit::Character);
    format!("line {}, column {}", position.line + 1, position.column + 1)
}
