//! Byte offsets to the protocol's positions, and back. A position outside the text moves to the nearest inside.

use tenon_syntax::{LineColumn, LineIndex, TextSize, Unit};
use tower_lsp::lsp_types::Position;

pub fn offset(lines: &LineIndex, unit: Unit, position: Position) -> usize {
    lines.offset(LineColumn { line: position.line, column: position.character }, unit)
}

pub fn position(lines: &LineIndex, unit: Unit, offset: TextSize) -> Position {
    let LineColumn { line, column } = lines.position(offset.into(), unit);
    Position::new(line, column)
}
