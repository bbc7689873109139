//! The thread that owns the database.
//!
//! It takes in all the events that have piled up at once, starts a check of the open documents, and gives each waiting
//! request a snapshot and a thread. The rest of the project is loaded and checked when the events pause.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use tokio::sync::oneshot;

use super::{Event, Job, Scope, large_thread};
use crate::capabilities::Capabilities;
use crate::diagnostics::Checker;
use crate::documents::Documents;
use crate::failure::{self, Stop};
use crate::outbox::Outbox;
use crate::progress::Progress;
use crate::settings::Settings;
use crate::sources::{Order, Sources};
use crate::workspace::Workspace;

/// How long the events must pause before work that can wait is taken up.
const PAUSE: Duration = Duration::from_millis(40);

/// How long loading goes on before it looks for events.
const STEP: Duration = Duration::from_millis(10);

/// While a request waits for the project, loading and slow readers take turns of this length. A reader that is
/// interrupted starts its query again, so short turns would starve it, and one that never ends must not stop loading.
const TURN: Duration = Duration::from_millis(500);

pub struct Conductor {
    documents: Arc<Documents>,
    capabilities: Arc<Capabilities>,
    outbox: Outbox,
    workspace: Workspace,
    checker: Checker,
    requests: Vec<JoinHandle<()>>,
    walker: Sender<Order>,
    /// The latest.
    order: Order,
    /// The number of the last order that was carried out.
    walked: u64,
    /// The requests that need the whole project, each with the order that it waits for.
    waiting: Vec<(u64, oneshot::Sender<()>)>,
    /// Present from the first step of loading to the last.
    progress: Option<Progress>,
    /// Since when readers have kept a request from its project.
    held_up_since: Option<Instant>,
    owes_project_check: bool,
    owes_refresh: bool,
}

/// What the events that were taken in together call for.
#[derive(Default)]
struct Batch {
    requests: Vec<(Scope, Job)>,
    needs_walk: bool,
    is_thorough: bool,
}

impl Conductor {
    pub fn new(
        documents: Arc<Documents>,
        capabilities: Arc<Capabilities>,
        settings: Settings,
        outbox: Outbox,
        walker: Sender<Order>,
        folders: Vec<PathBuf>,
    ) -> Conductor {
        Conductor {
            documents,
            workspace: Workspace::new(Arc::clone(&capabilities), settings),
            capabilities,
            checker: Checker::new(outbox.clone()),
            outbox,
            requests: Vec::new(),
            walker,
            order: Order { folders, ..Order::default() },
            walked: 0,
            waiting: Vec::new(),
            progress: None,
            held_up_since: None,
            owes_project_check: false,
            owes_refresh: false,
        }
    }

    pub fn run(mut self, events: &Receiver<Event>) {
        let mut is_paused = false;
        loop {
            let event = match self.patience(is_paused) {
                Some(patience) => events.recv_timeout(patience),
                None => events.recv().map_err(Into::into),
            };
            is_paused = event.is_err();
            match event {
                Ok(first) => self.take([first].into_iter().chain(events.try_iter())),
                Err(RecvTimeoutError::Timeout) => self.use_pause(),
                Err(RecvTimeoutError::Disconnected) => return,
            }
            if self.workspace.loading().is_none() {
                for (_, request) in self.waiting.extract_if(.., |(order, _)| *order <= self.walked) {
                    let _ = request.send(());
                }
            }
        }
    }

    /// How long to wait for an event, if there is other work.
    fn patience(&mut self, is_paused: bool) -> Option<Duration> {
        if self.should_load() && (is_paused || !self.waiting.is_empty()) && self.is_unread() {
            return Some(Duration::ZERO);
        }
        (self.should_load() || self.owes_project_check || self.owes_refresh).then_some(PAUSE)
    }

    fn should_load(&self) -> bool {
        self.workspace.loading().is_some() && (self.workspace.settings.checks_project || !self.waiting.is_empty())
    }

    /// Whether a write would interrupt nothing that someone is waiting for.
    fn is_unread(&mut self) -> bool {
        self.requests.retain(|request| !request.is_finished());
        self.requests.is_empty() && !self.checker.is_checking_open()
    }

    fn take(&mut self, events: impl Iterator<Item = Event>) {
        let mut batch = Batch::default();
        events.for_each(|event| self.note(event, &mut batch));
        let wanted: Vec<&Path> = batch.requests.iter().filter_map(|(scope, _)| scope.document.as_deref()).collect();
        let needs_all = batch.requests.iter().any(|(scope, _)| scope.anchors.is_some());
        let is_updated = self.guard(|conductor| conductor.update(&wanted, batch.is_thorough, needs_all));
        if batch.needs_walk && (self.workspace.settings.checks_project || !self.waiting.is_empty()) {
            self.walk();
        }
        // A job that is dropped, here or for want of a thread, makes its request fail.
        for (_, job) in batch.requests.into_iter().filter(|_| is_updated) {
            let snapshot = self.workspace.snapshot();
            self.requests.retain(|request| !request.is_finished());
            self.requests.extend(large_thread("request").spawn(move || job(snapshot)));
        }
    }

    fn note(&mut self, event: Event, batch: &mut Batch) {
        match event {
            Event::Edited => {}
            Event::Disk(paths) => {
                paths.into_iter().for_each(|path| self.workspace.disk.suspect(path));
                batch.needs_walk = true;
            }
            Event::Folders { added, removed } => {
                self.order.folders.retain(|folder| !removed.contains(folder) && !added.contains(folder));
                self.order.folders.extend(added);
                batch.needs_walk = true;
            }
            Event::Settings(settings) => {
                let before = std::mem::replace(&mut self.workspace.settings, settings);
                self.owes_refresh |= before.hints != settings.hints;
                if before.checks_project != settings.checks_project {
                    self.reconsider_project();
                    batch.needs_walk = true;
                }
            }
            Event::Load(anchors, request) => {
                if self.waiting.is_empty() {
                    self.order.anchors.clear();
                }
                self.order.anchors.extend(anchors);
                self.waiting.push((self.order.number + 1, request));
                batch.needs_walk = true;
            }
            Event::Walked(number, sources) => {
                (self.walked, batch.is_thorough) = (number, true);
                self.take_sources(sources);
            }
            Event::Request(scope, job) => batch.requests.push((scope, job)),
        }
    }

    fn walk(&mut self) {
        if !self.waiting.is_empty() {
            self.order.anchors.extend(self.workspace.open_paths().cloned());
            self.order.anchors.sort();
            self.order.anchors.dedup();
        }
        self.order.number += 1;
        // The walker lives as long as this sender.
        let _ = self.walker.send(self.order.clone());
    }

    fn take_sources(&mut self, sources: Sources) {
        if sources == *self.workspace.sources() {
            return;
        }
        for folder in sources.cut_short.iter().filter(|folder| !self.workspace.sources().is_cut_short(folder)) {
            self.outbox.warn(format!(
                "`{}` is too large for Tenon to search. Open a smaller folder, or list what to skip in `.ignore`.",
                folder.display()
            ));
        }
        self.workspace.set_sources(sources);
        self.reconsider_project();
    }

    /// For when other files than before are to be checked.
    fn reconsider_project(&mut self) {
        self.progress = None;
        self.checker.cancel_project();
        self.checker.clear_departed(&self.workspace.snapshot());
        self.owes_project_check = self.workspace.settings.checks_project;
    }

    fn update(&mut self, wanted: &[&Path], is_thorough: bool, needs_all: bool) {
        let update = self.workspace.update(&self.documents, wanted, is_thorough, &|| self.checker.cancel());
        self.owes_refresh |= update.reaches_others;
        // The request has waited for the project already, so only what has changed since is left.
        while needs_all && self.workspace.loading().is_some() {
            self.load_for(TURN);
        }
        if update.has_written {
            self.check_open();
        }
    }

    fn check_open(&mut self) {
        self.checker.check_open(self.workspace.snapshot());
        self.owes_project_check = self.workspace.settings.checks_project;
    }

    fn use_pause(&mut self) {
        if std::mem::take(&mut self.owes_refresh) {
            self.outbox.refresh();
        }
        if self.should_load() {
            if self.is_unread() {
                self.guard(|conductor| conductor.load_for(STEP));
            } else if !self.waiting.is_empty() && self.held_up_since.get_or_insert_with(Instant::now).elapsed() > TURN {
                self.guard(|conductor| conductor.load_for(TURN));
            }
        } else if self.owes_project_check && !self.checker.is_checking_open() {
            self.owes_project_check = false;
            self.checker.check_project(self.workspace.snapshot());
        }
    }

    fn load_for(&mut self, time: Duration) {
        self.held_up_since = None;
        self.checker.cancel();
        let mut progress = self.progress.take().unwrap_or_else(|| Progress::new(&self.outbox, "Reading the project"));
        self.workspace.load_for(time);
        match self.workspace.loading() {
            Some((done, total)) => {
                progress.report(done, total);
                self.progress = Some(progress);
            }
            None => self.check_open(),
        }
    }

    /// Whether `write` came to its end. If not, the next event fills a new database.
    fn guard(&mut self, mut write: impl FnMut(&mut Conductor)) -> bool {
        let Err(stop) = failure::contain(|| write(self)) else { return true };
        if let Stop::Failed(fault) = stop {
            self.outbox.report(fault);
        }
        self.workspace = Workspace::new(Arc::clone(&self.capabilities), self.workspace.settings);
        self.waiting.clear();
        (self.progress, self.owes_project_check) = (None, false);
        false
    }
}
