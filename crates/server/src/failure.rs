//! Why work stops short: it was cancelled, or the server is at fault. A fault costs only the work in which it happens.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use tenon_db::{Cancelled, catch_cancellation};
use tower_lsp::jsonrpc::{Error, ErrorCode};

pub enum Stop {
    Cancelled,
    Failed(Error),
}

pub fn contain<Output>(mut work: impl FnMut() -> Output) -> Result<Output, Stop> {
    loop {
        return match catch_unwind(AssertUnwindSafe(|| catch_cancellation(&mut work))) {
            Ok(Ok(output)) => Ok(output),
            // The thread that this one waited for has stopped, so the work is now this one's.
            Ok(Err(Cancelled::PropagatedPanic)) => continue,
            Ok(Err(_)) => Err(Stop::Cancelled),
            Err(payload) => Err(Stop::Failed(panicked(&*payload))),
        };
    }
}

pub fn internal(reason: &str) -> Error {
    Error { message: format!("internal error in Tenon: {reason}").into(), ..Error::internal_error() }
}

/// A request that was understood and cannot be met. The client shows the reason.
pub fn refusal(reason: impl Into<String>) -> Error {
    const REQUEST_FAILED: i64 = -32803;
    Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: reason.into().into(), data: None }
}

pub fn panicked(payload: &(dyn Any + Send)) -> Error {
    let text = payload.downcast_ref::<String>().map(String::as_str).or_else(|| payload.downcast_ref().copied());
    internal(text.unwrap_or("a panic with no message"))
}
