//! Text to a lossless tree, and the tree to the position-free form that the checker reads.
//!
//! A file is [`decode`]d and cut into [`chunks`]; each chunk is [`parse`]d and [`lower`]ed alone. Every step takes any
//! input, in time linear in its size. The text of a tree is always the text that was parsed. Wherever an error is
//! reported, the lowered form is either what the author plainly meant or is marked as broken.
//!
//! Parsing, lowering and dropping a tree recurse as deep as the syntax nests, which is at most [`MAX_NESTING`]. Long
//! sums, applications and selections are flat nodes, and do not count as nesting.

pub mod ast;
mod chunks;
mod decode;
mod error;
mod kind;
mod lexer;
mod line_index;
mod lower;
pub mod lowered;
mod parse;
mod parser;
mod source_map;

pub use chunks::chunks;
pub use decode::{DecodeError, Decoded, Encoding, decode, encode};
pub use error::{ErrorCode, SyntaxError};
pub use kind::{SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken, Tenon};
pub use line_index::{LineColumn, LineIndex, Unit};
pub use lower::lower;
pub use parse::{Parse, parse, parse_expression, parse_file};
pub use rowan::{TextRange, TextSize};
pub use source_map::SourceMap;
pub use tenon_name::Fixity;

pub const MAX_FILE_BYTES: usize = 64 << 20;

/// How many expressions and patterns may enclose another.
pub const MAX_NESTING: u32 = 10_000;
