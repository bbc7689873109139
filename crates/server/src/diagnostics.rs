//! Checks the open documents after every change and then the rest of the workspace, and publishes what it finds.
//!
//! A file is published as soon as its last block is checked. Only while a check is slow are there publications before
//! that, in which a block that is not done keeps the diagnostics that it had.

mod board;
mod convert;
mod run;

use std::sync::Arc;
use std::thread::JoinHandle;

use tenon_db::Cancellation;

use self::board::Board;
use crate::analysis::large_thread;
use crate::failure::{self, Stop};
use crate::outbox::Outbox;
use crate::snapshot::Snapshot;

pub struct Checker {
    board: Arc<Board>,
    /// The latest check of the open documents, and that of the other files.
    open: Check,
    project: Check,
}

#[derive(Default)]
struct Check {
    cancellation: Cancellation,
    thread: Option<JoinHandle<()>>,
}

impl Checker {
    pub fn new(outbox: Outbox) -> Checker {
        Checker { board: Arc::new(Board::new(outbox)), open: Check::default(), project: Check::default() }
    }

    /// After this, the checks that are running publish nothing more.
    pub fn cancel(&self) {
        self.open.cancellation.cancel();
        self.cancel_project();
    }

    pub fn cancel_project(&self) {
        self.project.cancellation.cancel();
    }

    pub fn is_checking_open(&self) -> bool {
        let is_running = self.open.thread.as_ref().is_some_and(|thread| !thread.is_finished());
        is_running && !self.open.cancellation.is_cancelled()
    }

    pub fn clear_departed(&self, snapshot: &Snapshot) {
        self.board.clear_departed(snapshot);
    }

    pub fn check_open(&mut self, snapshot: Snapshot) {
        self.cancel();
        self.clear_departed(&snapshot);
        self.open = self.start(snapshot, run::check_open);
    }

    /// The whole project must be loaded.
    pub fn check_project(&mut self, snapshot: Snapshot) {
        self.cancel_project();
        self.board.clear_unreadable(&snapshot);
        self.project = self.start(snapshot, run::check_project);
    }

    fn start(&self, snapshot: Snapshot, check: fn(&Snapshot, &Board, &Cancellation)) -> Check {
        let cancellation = Cancellation::default();
        let (board, own) = (Arc::clone(&self.board), cancellation.clone());
        let started = large_thread("diagnostics").spawn(move || {
            let snapshot = snapshot.cancellable(&own);
            if let Err(Stop::Failed(fault)) = failure::contain(|| check(&snapshot, &board, &own)) {
                board.outbox.report(fault);
            }
        });
        let report =
            |error| self.board.outbox.report(failure::internal(&format!("a check could not be started: {error}")));
        Check { cancellation, thread: started.map_err(report).ok() }
    }
}
