//! What the client shows for each file. It outlives the checks, and keeps them from repeating themselves.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tenon_db::{BlockView, Cancellation, Diagnostic, Location};
use tenon_kernel::Owner;
use tenon_syntax::TextRange;
use tower_lsp::lsp_types::{self, Url};

use crate::documents::Edition;
use crate::outbox::Outbox;
use crate::snapshot::Snapshot;

pub struct Board {
    pub outbox: Outbox,
    shown: Mutex<HashMap<PathBuf, Shown>>,
}

struct Shown {
    uri: Url,
    /// That of the edition last published, while the file is open.
    serial: Option<u64>,
    diagnostics: Vec<lsp_types::Diagnostic>,
    findings: Arc<Findings>,
}

pub struct Publication<'snapshot> {
    pub path: &'snapshot Path,
    /// Absent if the file is not open.
    pub edition: Option<&'snapshot Edition>,
    pub is_complete: bool,
    pub diagnostics: Vec<lsp_types::Diagnostic>,
    pub findings: Findings,
}

/// The diagnostics of each block that has any, with the text that they are about.
#[derive(Default)]
pub struct Findings {
    pub text: Arc<str>,
    pub blocks: HashMap<Owner, (TextRange, Vec<Diagnostic>)>,
}

impl Findings {
    /// What a block had, moved to where it now stands in `text`. If the block was edited, that is nothing.
    pub fn carried_over(&self, block: BlockView<'_>, text: &str) -> Vec<Diagnostic> {
        let earlier = self.blocks.get(&block.owner).filter(|(chunk, _)| self.text[*chunk] == text[block.chunk]);
        let Some((chunk, diagnostics)) = earlier else { return Vec::new() };
        // Where a place outside the block has gone is not known.
        let moved = |Location { file, range }| {
            let is_inside = file == block.file && chunk.contains_range(range);
            is_inside.then(|| Location { file, range: range - chunk.start() + block.chunk.start() })
        };
        let carry = |diagnostic: &Diagnostic| {
            let related = diagnostic.related.iter().filter_map(|(place, label)| Some((moved(*place)?, label.clone())));
            Some(Diagnostic { location: moved(diagnostic.location)?, related: related.collect(), ..diagnostic.clone() })
        };
        diagnostics.iter().filter_map(carry).collect()
    }
}

impl Board {
    pub fn new(outbox: Outbox) -> Board {
        Board { outbox, shown: Mutex::default() }
    }

    pub fn findings(&self, path: &Path) -> Arc<Findings> {
        self.shown().get(path).map(|shown| Arc::clone(&shown.findings)).unwrap_or_default()
    }

    /// Sends a publication if it changes what is shown, or is the first for an edition and is complete.
    pub fn post(&self, publication: Publication<'_>, cancellation: &Cancellation) {
        let Publication { path, edition, is_complete, diagnostics, findings } = publication;
        let mut all = self.shown();
        // Under the lock, so that an old check cannot publish after a new one.
        if cancellation.is_cancelled() || (edition.is_none() && diagnostics.is_empty() && !all.contains_key(path)) {
            return;
        }
        let Some(uri) = edition.map(|edition| edition.uri.clone()).or_else(|| Url::from_file_path(path).ok()) else {
            return;
        };
        let blank = || Shown { uri: uri.clone(), serial: None, diagnostics: Vec::new(), findings: Arc::default() };
        let shown = all.entry(path.to_owned()).or_insert_with(blank);
        if edition.is_some() && shown.uri != uri {
            // To some clients, another spelling is another file.
            self.clear(std::mem::replace(shown, blank()));
        }
        shown.findings = Arc::new(findings);
        let serial = edition.map(|edition| edition.serial);
        if shown.diagnostics != diagnostics || (is_complete && shown.serial != serial) {
            self.outbox.publish(shown.uri.clone(), edition.map(|edition| edition.version), diagnostics.clone());
            (shown.serial, shown.diagnostics) = (serial, diagnostics);
        }
    }

    /// Clears the files that are no longer checked, and those that were closed with changes that were never saved.
    pub fn clear_departed(&self, snapshot: &Snapshot) {
        let database = &snapshot.database;
        self.clear_if(|path, shown| {
            if snapshot.buffers.contains_key(path) {
                return false;
            }
            let is_saved = || database.file(path).is_some_and(|file| *database.text(file) == shown.findings.text);
            let stays = snapshot.is_checked_closed(path) && (shown.serial.is_none() || is_saved());
            shown.serial.take_if(|_| stays);
            !stays
        });
    }

    pub fn clear_unreadable(&self, snapshot: &Snapshot) {
        self.clear_if(|path, _| snapshot.is_checked_closed(path) && snapshot.database.file(path).is_none());
    }

    fn clear_if(&self, mut is_gone: impl FnMut(&Path, &mut Shown) -> bool) {
        self.shown().extract_if(|path, shown| is_gone(path, shown)).for_each(|(_, shown)| self.clear(shown));
    }

    fn clear(&self, shown: Shown) {
        if shown.serial.is_some() || !shown.diagnostics.is_empty() {
            self.outbox.publish(shown.uri, None, Vec::new());
        }
    }

    fn shown(&self) -> MutexGuard<'_, HashMap<PathBuf, Shown>> {
        self.shown.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
