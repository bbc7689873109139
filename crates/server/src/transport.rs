//! Bytes in and out. tower-lsp's codec ends the server at the first fault in its input, so it is given only messages
//! that were checked and framed anew. Its input always ends in `exit`, also when the client just goes away.

mod framing;
mod layer;
mod message;

use std::io::{self, BufRead};
use std::process::ExitCode;
use std::thread;

use tokio::io::{AsyncWriteExt, DuplexStream, duplex};
use tokio::runtime::Handle;
use tower_lsp::{ClientSocket, LanguageServer, LspService, Server};

use self::layer::Layer;
use self::message::Message;

const PIPE_BYTES: usize = 1 << 16;

/// Serves until `exit` or the end of input, and gives the status that the protocol asks for.
pub async fn serve<Handlers: LanguageServer>(
    (service, socket): (LspService<Handlers>, ClientSocket),
) -> io::Result<ExitCode> {
    let (checked_input, input) = duplex(PIPE_BYTES);
    let (output, mut written) = duplex(PIPE_BYTES);

    // A read of standard input cannot be interrupted, so it has a thread that nobody waits for.
    let runtime = Handle::current();
    thread::Builder::new().name("input".into()).spawn(move || forward(io::stdin().lock(), checked_input, &runtime))?;

    let (layer, lifecycle) = Layer::new(service);
    let serving = async {
        // With any limit, slow requests could hold back the replies to all others.
        Server::new(input, output, socket).concurrency_level(usize::MAX).serve(layer).await;
        Ok(())
    };
    // tower-lsp panics if its output closes, so it never sees the real one.
    let writing = async { tokio::io::copy(&mut written, &mut tokio::io::stdout()).await };
    tokio::try_join!(serving, writing)?;
    Ok(if lifecycle.was_shut_down() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn forward(mut input: impl BufRead, mut pipe: DuplexStream, runtime: &Handle) {
    loop {
        let message = match framing::read(&mut input) {
            Ok(Some(frame)) => Message::check(frame),
            Ok(None) | Err(_) => Some(Message::exit()),
        };
        let Some(message) = message else { continue };
        let sent = runtime.block_on(pipe.write_all(&framing::frame(&message.json)));
        if sent.is_err() || message.is_exit {
            return;
        }
    }
}
