//! Telling the client how far some long work has come. Work that ends soon is never mentioned.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use tokio::sync::watch;
use tower_lsp::Client;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::{
    NumberOrString, ProgressParams, ProgressParamsValue, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd, WorkDoneProgressReport, notification,
};

use crate::outbox::Outbox;

const NOTICEABLE: Duration = Duration::from_millis(500);

/// How many files are done, and how many there are.
pub type Count = (usize, usize);

/// The work ends when this is dropped.
pub struct Progress {
    outbox: Outbox,
    title: &'static str,
    start: Instant,
    shown: Option<watch::Sender<Count>>,
}

impl Progress {
    pub fn new(outbox: &Outbox, title: &'static str) -> Progress {
        Progress { outbox: outbox.clone(), title, start: Instant::now(), shown: None }
    }

    pub fn report(&mut self, done: usize, total: usize) {
        let count = (done, total);
        if let Some(shown) = &self.shown {
            shown.send_if_modified(|old| percentage(std::mem::replace(old, count)) != percentage(count));
        } else if self.start.elapsed() > NOTICEABLE {
            let (sender, receiver) = watch::channel(count);
            self.outbox.show_progress(self.title, receiver);
            self.shown = Some(sender);
        }
    }
}

fn percentage((done, total): Count) -> u32 {
    (done * 100 / total.max(1)) as u32
}

/// Follows `counts` until their sender is dropped.
pub async fn show(client: Client, title: &'static str, mut counts: watch::Receiver<Count>) {
    static TOKENS: AtomicU64 = AtomicU64::new(0);
    let token = NumberOrString::String(format!("tenon/{}", TOKENS.fetch_add(1, Ordering::Relaxed)));
    let creation = client.send_request::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token: token.clone() });
    if creation.await.is_err() {
        return;
    }
    let send = |step| {
        let value = ProgressParamsValue::WorkDone(step);
        client.send_notification::<notification::Progress>(ProgressParams { token: token.clone(), value })
    };
    let describe = |count: Count| (Some(format!("{}/{} files", count.0, count.1)), Some(percentage(count)));
    let (message, percentage) = describe(*counts.borrow_and_update());
    send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
        title: title.into(),
        cancellable: None,
        message,
        percentage,
    }))
    .await;
    while counts.changed().await.is_ok() {
        let (message, percentage) = describe(*counts.borrow_and_update());
        send(WorkDoneProgress::Report(WorkDoneProgressReport { cancellable: None, message, percentage })).await;
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
}
