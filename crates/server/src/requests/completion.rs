//! Completion.

use tenon_ide::{Completion, CompletionKind};
use tower_lsp::lsp_types::{
    CompletionItem, CompletionItemKind, CompletionItemLabelDetails, CompletionList, CompletionResponse,
    CompletionTextEdit, InsertReplaceEdit, InsertTextFormat, Range, TextDocumentPositionParams, TextEdit,
};

use crate::capabilities::known_kind;
use crate::snapshot::Snapshot;
use crate::sources;

pub fn complete(snapshot: &Snapshot, place: &TextDocumentPositionParams) -> Option<CompletionResponse> {
    let (database, client) = (&snapshot.database, &snapshot.capabilities.completion);
    let cursor = snapshot.cursor(place).filter(|cursor| snapshot.is_editable(cursor.file))?;
    let modules = || database.root(cursor.file).map(|root| sources::modules(root, snapshot.buffers.keys()));
    let mut found = tenon_ide::completions(database, cursor, &|| modules().unwrap_or_default())?;
    found.items.retain(|item| client.snippets || item.kind != CompletionKind::Snippet);

    let replace = snapshot.range(cursor.file, found.range);
    let typed = snapshot.position(cursor.file, cursor.offset).clamp(replace.start, replace.end);
    let digits = found.items.len().to_string().len();
    let item = |(rank, item): (usize, Completion)| {
        let snippet = item.snippet.filter(|_| client.snippets);
        let format = snippet.is_some().then_some(InsertTextFormat::SNIPPET);
        let new_text = snippet.unwrap_or(item.text);
        let edit: CompletionTextEdit = match client.insert_and_replace {
            true => InsertReplaceEdit { new_text, insert: Range::new(replace.start, typed), replace }.into(),
            false => TextEdit::new(replace, new_text).into(),
        };
        let description = item.detail.clone().filter(|_| client.label_details);
        CompletionItem {
            label: item.label,
            label_details: description.map(|text| CompletionItemLabelDetails { detail: None, description: Some(text) }),
            kind: Some(known_kind(&client.kinds, kinds(item.kind))),
            detail: item.detail,
            documentation: item.documentation.map(|content| super::documentation(&content, &client.format)),
            preselect: (client.preselects && item.fits && rank == 0).then_some(true),
            sort_text: Some(format!("{rank:0digits$}")),
            insert_text_format: format,
            text_edit: Some(edit),
            ..Default::default()
        }
    };
    let items = found.items.into_iter().enumerate().map(item).collect();
    Some(CompletionList { is_incomplete: found.incomplete, items }.into())
}

fn kinds(kind: CompletionKind) -> (CompletionItemKind, CompletionItemKind) {
    let basic = |kind| (kind, kind);
    match kind {
        CompletionKind::Field => basic(CompletionItemKind::FIELD),
        CompletionKind::Variable => basic(CompletionItemKind::VARIABLE),
        CompletionKind::Value => (CompletionItemKind::CONSTANT, CompletionItemKind::VALUE),
        CompletionKind::Function => basic(CompletionItemKind::FUNCTION),
        CompletionKind::Type => (CompletionItemKind::STRUCT, CompletionItemKind::CLASS),
        CompletionKind::Constructor => basic(CompletionItemKind::CONSTRUCTOR),
        CompletionKind::Tag => (CompletionItemKind::ENUM_MEMBER, CompletionItemKind::ENUM),
        CompletionKind::Module => basic(CompletionItemKind::MODULE),
        CompletionKind::Keyword => basic(CompletionItemKind::KEYWORD),
        CompletionKind::Snippet => basic(CompletionItemKind::SNIPPET),
    }
}
