//! Messages to the client, from any thread. They leave in the order posted, and posting never waits.

use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tokio::sync::watch;
use tower_lsp::Client;
use tower_lsp::jsonrpc::Error;
use tower_lsp::lsp_types::request::{CodeLensRefresh, InlayHintRefreshRequest, Request, SemanticTokensRefresh};
use tower_lsp::lsp_types::{Diagnostic, MessageType, Url};

use crate::capabilities::Capabilities;
use crate::progress::{self, Count};

enum Message {
    Diagnostics { uri: Url, version: Option<i32>, diagnostics: Vec<Diagnostic> },
    Notice(MessageType, String),
    Progress(&'static str, watch::Receiver<Count>),
    Refresh,
}

#[derive(Clone)]
pub struct Outbox(UnboundedSender<Message>);

impl Outbox {
    pub fn start(client: Client, capabilities: &Capabilities) -> Outbox {
        let (sender, mut receiver) = unbounded_channel();
        let (shows_progress, refreshes) = (capabilities.progress, capabilities.refreshes);
        tokio::spawn(async move {
            let mut last_notice = String::new();
            while let Some(message) = receiver.recv().await {
                match message {
                    Message::Diagnostics { uri, version, diagnostics } => {
                        client.publish_diagnostics(uri, diagnostics, version).await;
                    }
                    // A fault tends to come back with every keystroke.
                    Message::Notice(_, text) if text == last_notice => {}
                    Message::Notice(kind, text) => {
                        client.show_message(kind, &text).await;
                        last_notice = text;
                    }
                    Message::Progress(title, counts) if shows_progress => {
                        tokio::spawn(progress::show(client.clone(), title, counts));
                    }
                    Message::Progress(..) => {}
                    Message::Refresh => {
                        refresh::<SemanticTokensRefresh>(&client, refreshes.tokens);
                        refresh::<InlayHintRefreshRequest>(&client, refreshes.hints);
                        refresh::<CodeLensRefresh>(&client, refreshes.lenses);
                    }
                }
            }
        });
        Outbox(sender)
    }

    pub fn publish(&self, uri: Url, version: Option<i32>, diagnostics: Vec<Diagnostic>) {
        self.post(Message::Diagnostics { uri, version, diagnostics });
    }

    pub fn report(&self, fault: Error) {
        self.post(Message::Notice(MessageType::ERROR, fault.message.into_owned()));
    }

    pub fn warn(&self, text: String) {
        self.post(Message::Notice(MessageType::WARNING, text));
    }

    pub fn show_progress(&self, title: &'static str, counts: watch::Receiver<Count>) {
        self.post(Message::Progress(title, counts));
    }

    /// Tells the client to ask again for what it shows among the text.
    pub fn refresh(&self) {
        self.post(Message::Refresh);
    }

    fn post(&self, message: Message) {
        // This fails only while the process ends.
        let _ = self.0.send(message);
    }
}

/// On a task of its own, since the client may never reply.
fn refresh<Refresh: Request<Params = (), Result = ()> + 'static>(client: &Client, is_supported: bool) {
    if is_supported {
        let client = client.clone();
        tokio::spawn(async move { client.send_request::<Refresh>(()).await });
    }
}
