//! The request loop's handle on the thread that owns the database.
//!
//! A write waits for all readers, so it cannot happen on the request loop, which only sends events to the `conductor`.

mod conductor;

use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{Sender, channel};
use std::thread::Builder;

use dashmap::DashMap;
use tenon_db::{Cancellation, STACK_BYTES};
use tokio::sync::{Semaphore, oneshot};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use self::conductor::Conductor;
use crate::capabilities::Capabilities;
use crate::documents::{Documents, path_of};
use crate::failure::{self, Stop};
use crate::outbox::Outbox;
use crate::settings::Settings;
use crate::snapshot::Snapshot;
use crate::sources::{self, Sources};

/// Further requests wait their turn.
const MAX_REQUEST_THREADS: usize = 16;

type Job = Box<dyn FnOnce(Snapshot) + Send>;

pub enum Event {
    /// A document was opened, changed or closed.
    Edited,
    /// The disk may have changed. The client has seen these paths change.
    Disk(Vec<PathBuf>),
    Folders {
        added: Vec<PathBuf>,
        removed: Vec<PathBuf>,
    },
    Settings(Settings),
    /// Asks to be told when the project, with the roots of these paths, has been found and loaded anew.
    Load(Vec<PathBuf>, oneshot::Sender<()>),
    /// What the order with this number has found.
    Walked(u64, Sources),
    Request(Scope, Job),
}

/// What a request must see.
#[derive(Clone)]
pub struct Scope {
    document: Option<PathBuf>,
    /// If present, the whole project too: the workspace, and the roots of these paths and of the open documents.
    anchors: Option<Vec<PathBuf>>,
}

impl Scope {
    pub fn document(uri: &Url) -> Scope {
        Scope { document: Some(path_of(uri)), anchors: None }
    }

    pub fn project(uri: &Url) -> Scope {
        Scope { anchors: Some(vec![path_of(uri)]), ..Scope::document(uri) }
    }

    /// The project, for a request that is about no document.
    pub fn around(anchors: Vec<PathBuf>) -> Scope {
        Scope { document: None, anchors: Some(anchors) }
    }
}

pub struct Analysis {
    pub capabilities: Arc<Capabilities>,
    documents: Arc<Documents>,
    events: Sender<Event>,
    /// Each with the document that it is about.
    in_flight: DashMap<u64, (PathBuf, Cancellation)>,
    tickets: AtomicU64,
    threads: Arc<Semaphore>,
}

/// A request in flight. `$/cancelRequest` drops its future, and so this, which stops its thread.
struct Ticket<'analysis> {
    analysis: &'analysis Analysis,
    number: u64,
    cancellation: Cancellation,
}

impl Drop for Ticket<'_> {
    fn drop(&mut self) {
        self.analysis.in_flight.remove(&self.number);
        self.cancellation.cancel();
    }
}

/// A thread that may read the database.
pub fn large_thread(name: &str) -> Builder {
    Builder::new().name(name.into()).stack_size(STACK_BYTES)
}

impl Analysis {
    pub fn start(
        capabilities: Arc<Capabilities>,
        settings: Settings,
        folders: Vec<PathBuf>,
        outbox: Outbox,
    ) -> io::Result<Analysis> {
        let (events, receiver) = channel();
        let documents = Arc::<Documents>::default();
        let (shared, client, reports) = (Arc::clone(&documents), Arc::clone(&capabilities), events.clone());
        let walker = sources::start(move |number, sources| drop(reports.send(Event::Walked(number, sources))))?;
        let run = move || Conductor::new(shared, client, settings, outbox, walker, folders).run(&receiver);
        large_thread("analysis").spawn(run)?;
        let threads = Arc::new(Semaphore::new(MAX_REQUEST_THREADS));
        Ok(Analysis { capabilities, documents, events, in_flight: DashMap::new(), tickets: 0.into(), threads })
    }

    /// Opens, changes or closes the document at `uri`, which overtakes the requests about it.
    pub fn edit(&self, uri: &Url, edit: impl FnOnce(&Documents)) {
        let path = path_of(uri);
        self.in_flight.iter().filter(|request| request.0 == path).for_each(|request| request.1.cancel());
        edit(&self.documents);
        self.send(Event::Edited);
    }

    /// Runs `read` on a snapshot in which the document of `scope` is as it is now.
    ///
    /// After an edit to that document the answer is `ContentModified`. After any other, `read` is run again.
    pub async fn ask<Output: Send + 'static>(
        &self,
        scope: Scope,
        read: impl Fn(&Snapshot) -> Output + Clone + Send + 'static,
    ) -> Result<Output> {
        let number = self.tickets.fetch_add(1, Ordering::Relaxed);
        let ticket = Ticket { analysis: self, number, cancellation: Cancellation::default() };
        if let Some(path) = &scope.document {
            self.in_flight.insert(number, (path.clone(), ticket.cancellation.clone()));
        }
        if let Some(anchors) = &scope.anchors {
            // Before it takes a thread, so that it holds up no other request.
            let (sender, loaded) = oneshot::channel();
            self.send(Event::Load(anchors.clone(), sender));
            loaded.await.map_err(|_| failure::internal("the project could not be loaded"))?;
        }
        loop {
            let permit = Arc::clone(&self.threads).acquire_owned().await;
            let (sender, receiver) = oneshot::channel();
            let (read, cancellation) = (read.clone(), ticket.cancellation.clone());
            let job = move |snapshot: Snapshot| {
                let snapshot = snapshot.cancellable(&cancellation);
                let _ = sender.send(failure::contain(|| read(&snapshot)));
                drop(permit);
            };
            self.send(Event::Request(scope.clone(), Box::new(job)));
            match receiver.await {
                _ if ticket.cancellation.is_cancelled() => return Err(Error::content_modified()),
                Ok(Ok(output)) => return Ok(output),
                Ok(Err(Stop::Cancelled)) => {}
                Ok(Err(Stop::Failed(error))) => return Err(error),
                Err(_) => return Err(failure::internal("the request could not be started")),
            }
        }
    }

    pub fn send(&self, event: Event) {
        // The thread outlives this handle.
        let _ = self.events.send(event);
    }
}
