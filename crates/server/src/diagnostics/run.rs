//! One check of all open documents, or of all the other files of the workspace.
//!
//! Workers take blocks in order, and this thread publishes. When every worker is held up by a slow block, another is
//! started, which the database's own driver would not do.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread;
use std::time::Duration;

use tenon_db::{Cancellation, Database, Diagnostic, File, available_threads};
use tenon_kernel::Owner;

use super::board::{Board, Findings, Publication};
use super::convert;
use crate::analysis::large_thread;
use crate::documents::Edition;
use crate::failure::{self, Stop};
use crate::progress::Progress;
use crate::snapshot::Snapshot;

/// How often a slow check publishes what it has so far.
const INTERVAL: Duration = Duration::from_millis(40);

/// Few, since each slow block may hold as much memory as its fuel buys.
const MAX_SPARE_WORKERS: usize = 6;

struct Document<'snapshot> {
    path: &'snapshot Path,
    file: File,
    /// Absent if the file is not open.
    edition: Option<&'snapshot Edition>,
    /// Those that may have diagnostics.
    blocks: Vec<(Owner, OnceLock<Vec<Diagnostic>>)>,
    unchecked: AtomicUsize,
}

struct Run<'snapshot> {
    board: &'snapshot Board,
    cancellation: &'snapshot Cancellation,
    documents: Vec<Document<'snapshot>>,
    /// The index of a document and of one of its blocks.
    jobs: Vec<(usize, usize)>,
    next_job: AtomicUsize,
}

enum Signal {
    /// The document with this index has no unchecked block left.
    Finished(usize),
    Cancelled,
}

/// The one edited last comes first.
pub fn check_open(snapshot: &Snapshot, board: &Board, cancellation: &Cancellation) {
    let mut buffers = Vec::from_iter(snapshot.buffers.iter());
    buffers.sort_by_key(|(_, buffer)| Reverse(buffer.edition.serial));
    let documents =
        buffers.into_iter().map(|(path, open)| Document::new(snapshot, path, open.file, Some(&open.edition)));
    check(snapshot, &Run::new(documents.collect(), board, cancellation), available_threads(), None);
}

/// A file comes after those that it imports. One processor is left for the requests.
pub fn check_project(snapshot: &Snapshot, board: &Board, cancellation: &Cancellation) {
    let (database, progress) = (&snapshot.database, Progress::new(&board.outbox, "Checking the project"));
    let files: Vec<File> = snapshot.sources.paths().filter_map(|path| database.file(path)).collect();
    let located = database.with_imports(&files).into_iter().map(|file| (database.path(file), file));
    let closed = located.filter(|(path, _)| snapshot.is_checked_closed(path));
    let documents = closed.map(|(path, file)| Document::new(snapshot, path, file, None)).collect();
    check(snapshot, &Run::new(documents, board, cancellation), (available_threads() - 1).max(1), Some(progress));
}

fn check(snapshot: &Snapshot, run: &Run<'_>, threads: usize, mut progress: Option<Progress>) {
    let (sender, signals) = channel();
    thread::scope(|scope| {
        let add_worker = || {
            let (database, sender) = (snapshot.database.clone(), sender.clone());
            large_thread("check").spawn_scoped(scope, move || run.work(&database, &sender)).is_ok()
        };
        let mut workers = (0..threads.min(run.jobs.len())).take_while(|_| add_worker()).count();
        if workers == 0 {
            run.work(&snapshot.database, &sender);
        }
        // The unfinished documents, each with its number of unchecked blocks when it was last published.
        // A file that is not open has nothing new to show before one of its blocks is done.
        let unpublished =
            run.documents.iter().map(|document| document.edition.is_none().then_some(document.blocks.len()));
        let mut pending: BTreeMap<usize, Option<usize>> = unpublished.enumerate().collect();
        for (index, _) in run.documents.iter().enumerate().filter(|(_, document)| document.blocks.is_empty()) {
            let _ = sender.send(Signal::Finished(index));
        }
        let mut taken_before = 0;
        while !pending.is_empty() && !run.cancellation.is_cancelled() {
            if let Some(progress) = &mut progress {
                progress.report(run.documents.len() - pending.len(), run.documents.len());
            }
            match signals.recv_timeout(INTERVAL) {
                Ok(Signal::Finished(finished)) => {
                    run.publish(snapshot, &run.documents[finished]);
                    pending.remove(&finished);
                }
                Ok(Signal::Cancelled) | Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => {
                    for (index, published_at) in &mut pending {
                        let unchecked = Some(run.documents[*index].unchecked.load(Ordering::Acquire));
                        if std::mem::replace(published_at, unchecked) != unchecked {
                            run.publish(snapshot, &run.documents[*index]);
                        }
                    }
                    let taken = run.next_job.load(Ordering::Relaxed);
                    let is_held_up = taken == taken_before && taken < run.jobs.len();
                    if is_held_up && workers < threads + MAX_SPARE_WORKERS && add_worker() {
                        workers += 1;
                    }
                    taken_before = taken;
                }
            }
        }
    });
}

impl<'snapshot> Document<'snapshot> {
    fn new(snapshot: &Snapshot, path: &'snapshot Path, file: File, edition: Option<&'snapshot Edition>) -> Self {
        let owners = if snapshot.is_editable(file) { snapshot.database.unsettled_blocks(file) } else { Vec::new() };
        let blocks = owners.iter().map(|&owner| (owner, OnceLock::new())).collect();
        Document { path, file, edition, blocks, unchecked: owners.len().into() }
    }
}

impl<'snapshot> Run<'snapshot> {
    fn new(
        documents: Vec<Document<'snapshot>>,
        board: &'snapshot Board,
        cancellation: &'snapshot Cancellation,
    ) -> Self {
        let sizes = documents.iter().map(|document| document.blocks.len()).enumerate();
        let jobs = sizes.flat_map(|(document, size)| (0..size).map(move |block| (document, block))).collect();
        Run { board, cancellation, documents, jobs, next_job: 0.into() }
    }

    fn work(&self, database: &Database, signals: &Sender<Signal>) {
        while let Some(&(index, block)) = self.jobs.get(self.next_job.fetch_add(1, Ordering::Relaxed)) {
            let document = &self.documents[index];
            let (owner, result) = &document.blocks[block];
            let diagnostics = match failure::contain(|| database.block_diagnostics(*owner)) {
                Ok(diagnostics) if !self.cancellation.is_cancelled() => diagnostics,
                Ok(_) | Err(Stop::Cancelled) => {
                    let _ = signals.send(Signal::Cancelled);
                    return;
                }
                Err(Stop::Failed(fault)) => {
                    self.board.outbox.report(fault);
                    Vec::new()
                }
            };
            result.get_or_init(|| diagnostics);
            if document.unchecked.fetch_sub(1, Ordering::AcqRel) == 1 {
                let _ = signals.send(Signal::Finished(index));
            }
        }
    }

    fn publish(&self, snapshot: &Snapshot, document: &Document<'_>) {
        let (database, &Document { path, file, edition, .. }) = (&snapshot.database, document);
        let is_complete = document.unchecked.load(Ordering::Acquire) == 0;
        let earlier = self.board.findings(path);
        let mut findings = Findings { text: database.text(file).clone(), ..Findings::default() };
        let mut all = if snapshot.is_editable(file) { database.outline_diagnostics(file) } else { Vec::new() };
        for (owner, result) in &document.blocks {
            let found = match result.get() {
                Some(found) => found.clone(),
                None if earlier.blocks.contains_key(owner) => {
                    earlier.carried_over(database.block(*owner), &findings.text)
                }
                None => continue,
            };
            if !found.is_empty() {
                all.extend_from_slice(&found);
                findings.blocks.insert(*owner, (database.block(*owner).chunk, found));
            }
        }
        all.sort_by_key(Diagnostic::start);
        let diagnostics = all.iter().map(|diagnostic| convert::diagnostic(snapshot, diagnostic)).collect();
        self.board.post(Publication { path, edition, is_complete, diagnostics, findings }, self.cancellation);
    }
}
