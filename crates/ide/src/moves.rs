//! The imports that must change when files or folders move.

use std::path::PathBuf;

use tenon_db::Database;

use crate::FileEdit;

/// Of a file or a folder. The paths are spelt like those of the database.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FileMove {
    pub from: PathBuf,
    pub to: PathBuf,
}

/// Asked before the moves happen. The edits are to the files where they are now, ordered by path.
pub fn edits_for_moves(_database: &Database, _moves: &[FileMove]) -> Vec<FileEdit> {
    Vec::new()
}
