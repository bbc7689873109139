//! One function for each request: it asks `tenon-ide`, and puts the answer in the form that the client takes.

pub mod actions;
pub mod completion;
pub mod edits;
pub mod goals;
pub mod hierarchy;
pub mod hints;
pub mod navigation;
pub mod ranges;
pub mod signature;
pub mod symbols;
pub mod tokens;

use tenon_ide::Markup;
use tower_lsp::lsp_types::{Documentation, MarkupContent, MarkupKind};

fn markup(content: &Markup, kind: &MarkupKind) -> MarkupContent {
    let value = if *kind == MarkupKind::Markdown { content.markdown() } else { content.plain_text() };
    MarkupContent { kind: kind.clone(), value }
}

/// Plain text is a bare string, which the oldest clients take too.
fn documentation(content: &Markup, kind: &MarkupKind) -> Documentation {
    match kind {
        MarkupKind::Markdown => Documentation::MarkupContent(markup(content, kind)),
        MarkupKind::PlainText => Documentation::String(content.plain_text()),
    }
}
