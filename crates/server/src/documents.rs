//! The open documents, as of the last message that was read.

use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};

use dashmap::DashMap;
use tenon_syntax::{LineIndex, Unit};
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, Url};

use crate::positions;

/// What stands in for a byte-order mark: an em space, which is as wide in every encoding.
pub const BLANKED_MARK: &str = "\u{2003}";

/// What a URI is known by, however it is encoded. It is absolute exactly if the URI names a local file.
pub fn path_of(uri: &Url) -> PathBuf {
    local_path(uri).unwrap_or_else(|| uri.as_str().into())
}

pub fn local_path(uri: &Url) -> Option<PathBuf> {
    if uri.scheme() == "file" { uri.to_file_path().ok() } else { None }
}

/// One state of one document.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Edition {
    /// As the client spelt it.
    pub uri: Url,
    pub version: i32,
    /// Grows with every change to any document. A version does not: it starts anew when a document is reopened.
    pub serial: u64,
}

struct Document {
    edition: Edition,
    text: String,
}

#[derive(Default)]
pub struct Documents {
    open: DashMap<PathBuf, Document>,
    serials: AtomicU64,
}

impl Documents {
    pub fn open(&self, uri: Url, version: i32, mut text: String) {
        blank_byte_order_mark(&mut text);
        let edition = Edition { uri, version, serial: self.next_serial() };
        self.open.insert(path_of(&edition.uri), Document { edition, text });
    }

    /// Does nothing to a document that is not open.
    pub fn change(&self, uri: &Url, version: i32, changes: Vec<TextDocumentContentChangeEvent>, unit: Unit) {
        let Some(mut document) = self.open.get_mut(&path_of(uri)) else { return };
        for change in changes {
            let Some(range) = change.range else {
                document.text = change.text;
                continue;
            };
            let lines = LineIndex::new(&document.text);
            let [start, end] = [range.start, range.end].map(|position| positions::offset(&lines, unit, position));
            document.text.replace_range(start.min(end)..start.max(end), &change.text);
        }
        blank_byte_order_mark(&mut document.text);
        document.edition.version = version;
        document.edition.serial = self.next_serial();
    }

    pub fn close(&self, uri: &Url) {
        self.open.remove(&path_of(uri));
    }

    /// An edit may wait for `visit`, so it should be quick.
    pub fn for_each(&self, mut visit: impl FnMut(&PathBuf, &Edition, &str)) {
        self.open.iter().for_each(|document| visit(document.key(), &document.edition, &document.text));
    }

    fn next_serial(&self) -> u64 {
        self.serials.fetch_add(1, Ordering::Relaxed)
    }
}

/// Some clients send the mark as text, and count it.
fn blank_byte_order_mark(text: &mut String) {
    if text.starts_with('\u{FEFF}') {
        text.replace_range(..'\u{FEFF}'.len_utf8(), BLANKED_MARK);
    }
}
