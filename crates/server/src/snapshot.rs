//! One state of the workspace, for reading on another thread, and the way between its places and the protocol's.
//!
//! The next edit waits until every snapshot is dropped, so none may be kept idle.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tenon_db::{Cancellation, Database, File, Location};
use tenon_ide::Cursor;
use tenon_syntax::{TextRange, TextSize};
use tower_lsp::lsp_types::{self, Position, Range, TextDocumentPositionParams, Url};

use crate::capabilities::Capabilities;
use crate::documents::{Edition, path_of};
use crate::library::{self, Library};
use crate::positions;
use crate::settings::Settings;
use crate::sources::Sources;

/// An open document, as the database has it.
#[derive(Clone)]
pub struct Buffer {
    pub file: File,
    pub edition: Edition,
}

pub struct Snapshot {
    pub database: Database,
    pub buffers: Arc<HashMap<PathBuf, Buffer>>,
    pub library: Arc<Library>,
    pub capabilities: Arc<Capabilities>,
    pub settings: Settings,
    pub sources: Arc<Sources>,
}

impl Snapshot {
    pub fn cancellable(self, cancellation: &Cancellation) -> Snapshot {
        Snapshot { database: self.database.cancellable(cancellation), ..self }
    }

    pub fn file(&self, uri: &Url) -> Option<File> {
        let path = path_of(uri);
        let open = self.buffers.get(&path).map(|buffer| buffer.file);
        open.or_else(|| self.database.file(&path)).or_else(|| library::original(&self.database, &path))
    }

    pub fn cursor(&self, place: &TextDocumentPositionParams) -> Option<Cursor> {
        let file = self.file(&place.text_document.uri)?;
        Some(Cursor { file, offset: self.offset(file, place.position) })
    }

    pub fn offset(&self, file: File, position: Position) -> TextSize {
        TextSize::new(positions::offset(self.database.line_index(file), self.capabilities.unit, position) as u32)
    }

    /// The ends may come in either order.
    pub fn text_range(&self, file: File, range: Range) -> TextRange {
        TextRange::empty(self.offset(file, range.start)).cover_offset(self.offset(file, range.end))
    }

    pub fn position(&self, file: File, offset: TextSize) -> Position {
        positions::position(self.database.line_index(file), self.capabilities.unit, offset)
    }

    pub fn range(&self, file: File, range: TextRange) -> Range {
        Range::new(self.position(file, range.start()), self.position(file, range.end()))
    }

    /// `None` if the client could not open the file.
    pub fn location(&self, Location { file, range }: Location) -> Option<lsp_types::Location> {
        Some(lsp_types::Location::new(self.uri(file)?, self.range(file, range)))
    }

    pub fn uri(&self, file: File) -> Option<Url> {
        match self.buffer(file) {
            Some(buffer) => Some(buffer.edition.uri.clone()),
            None if self.database.is_built_in(file) => {
                Url::from_file_path(self.library.copy(&self.database, file)?).ok()
            }
            None => Url::from_file_path(self.database.path(file)).ok(),
        }
    }

    /// `None` if the file is not open.
    pub fn version(&self, file: File) -> Option<i32> {
        self.buffer(file).map(|buffer| buffer.edition.version)
    }

    fn buffer(&self, file: File) -> Option<&Buffer> {
        match self.database.is_built_in(file) {
            true => self.buffers.values().filter(|buffer| buffer.file == file).max_by_key(|copy| copy.edition.serial),
            false => self.buffers.get(self.database.path(file)),
        }
    }

    /// The built-in files are not the user's to mend, and nor are their copies.
    pub fn is_editable(&self, file: File) -> bool {
        !self.database.is_built_in(file) && !library::is_copy(self.database.path(file))
    }

    /// Whether a path is to have diagnostics although it is not open.
    pub fn is_checked_closed(&self, path: &Path) -> bool {
        self.settings.checks_project && self.sources.is_in_workspace(path) && !self.buffers.contains_key(path)
    }
}
