//! The primitives of `Std.String`, for the checker and for `tenon run` alike. Strings are counted in code points.
//!
//! Each is total, and none depends on the version of Unicode, so a proof by computation holds in every release.

use dashu_int::IBig;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum TextOperation {
    Length,
    Take,
    Drop,
    IndexOf,
    Compare,
    CodePoints,
    Character,
    IsInt,
    ToInt,
}

pub enum TextOperand<'text> {
    Text(&'text str),
    Integer(IBig),
}

pub enum TextResult<'text> {
    Text(std::borrow::Cow<'text, str>),
    Integer(IBig),
    Truth(bool),
    /// The array of this text's code points.
    CodePoints(&'text str),
}

impl TextOperation {
    pub const ALL: [(&str, TextOperation); 9] = [
        ("length", TextOperation::Length),
        ("take", TextOperation::Take),
        ("drop", TextOperation::Drop),
        ("indexOf", TextOperation::IndexOf),
        ("compare", TextOperation::Compare),
        ("codePoints", TextOperation::CodePoints),
        ("character", TextOperation::Character),
        ("isInt", TextOperation::IsInt),
        ("toInt", TextOperation::ToInt),
    ];

    pub fn arity(self) -> usize {
        use TextOperation::*;
        if matches!(self, Take | Drop | IndexOf | Compare) { 2 } else { 1 }
    }

    /// Nothing for operands of the wrong kinds.
    pub fn apply<'text>(self, operands: &[TextOperand<'text>]) -> Option<TextResult<'text>> {
        use TextOperand::{Integer, Text};
        Some(match (self, operands) {
            (TextOperation::Length, [Text(text)]) => TextResult::Integer(text.chars().count().into()),
            (TextOperation::Take, [Integer(count), Text(text)]) => TextResult::Text(split(text, count).0.into()),
            (TextOperation::Drop, [Integer(count), Text(text)]) => TextResult::Text(split(text, count).1.into()),
            (TextOperation::IndexOf, [Text(part), Text(text)]) => {
                TextResult::Integer(text.find(part).map_or(IBig::NEG_ONE, |start| text[..start].chars().count().into()))
            }
            // UTF-8 sorts as its code points do.
            (TextOperation::Compare, [Text(left), Text(right)]) => TextResult::Integer((left.cmp(right) as i8).into()),
            (TextOperation::CodePoints, [Text(text)]) => TextResult::CodePoints(text),
            (TextOperation::Character, [Integer(code)]) => {
                let character = u32::try_from(code).ok().and_then(char::from_u32);
                TextResult::Text(character.unwrap_or(char::REPLACEMENT_CHARACTER).to_string().into())
            }
            (TextOperation::IsInt, [Text(text)]) => TextResult::Truth(is_integer(text)),
            (TextOperation::ToInt, [Text(text)]) => {
                TextResult::Integer(is_integer(text).then(|| text.parse().ok()).flatten().unwrap_or_default())
            }
            _ => return None,
        })
    }
}

fn split<'text>(text: &'text str, count: &IBig) -> (&'text str, &'text str) {
    let count = usize::try_from(count).unwrap_or(if *count < IBig::ZERO { 0 } else { usize::MAX });
    text.split_at(text.char_indices().nth(count).map_or(text.len(), |(offset, _)| offset))
}

fn is_integer(text: &str) -> bool {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}
