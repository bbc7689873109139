//! Rename, moved files and formatting. No edit is ever proposed to a built-in file or a copy of one.

use std::collections::HashSet;
use std::path::PathBuf;

use tenon_ide::{FileEdit, FileMove};
use tenon_syntax::{TextRange, TextSize};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    DocumentChanges, DocumentRangeFormattingParams, OneOf, OptionalVersionedTextDocumentIdentifier,
    PrepareRenameResponse, Range, RenameParams, TextDocumentEdit, TextDocumentIdentifier, TextDocumentPositionParams,
    TextEdit, Url, WorkspaceEdit,
};

use crate::documents::BLANKED_MARK;
use crate::failure::refusal;
use crate::snapshot::Snapshot;

const READ_ONLY: &str = "this would change a file that is built into Tenon";

pub fn prepare_rename(
    snapshot: &Snapshot,
    place: &TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>> {
    let Some(cursor) = snapshot.cursor(place) else { return Ok(None) };
    let target = tenon_ide::prepare_rename(&snapshot.database, cursor).map_err(|refused| refusal(refused.reason))?;
    let (range, placeholder) = (snapshot.range(cursor.file, target.range), target.placeholder);
    match snapshot.is_editable(cursor.file) {
        true => Ok(Some(PrepareRenameResponse::RangeWithPlaceholder { range, placeholder })),
        false => Err(refusal(READ_ONLY)),
    }
}

pub fn rename(snapshot: &Snapshot, parameters: &RenameParams) -> Result<Option<WorkspaceEdit>> {
    let Some(cursor) = snapshot.cursor(&parameters.text_document_position) else { return Ok(None) };
    if let Some(root) = snapshot.database.root(cursor.file).filter(|root| snapshot.sources.is_cut_short(root)) {
        return Err(refusal(format!("`{}` is too large to search, so some uses might be missed", root.display())));
    }
    let edits = tenon_ide::rename(&snapshot.database, cursor, &parameters.new_name);
    let edits = edits.map_err(|refused| refusal(refused.reason))?;
    workspace_edit(snapshot, edits).map(Some).ok_or_else(|| refusal(READ_ONLY))
}

pub fn for_moves(snapshot: &Snapshot, moves: &impl AsRef<[FileMove]>) -> Option<WorkspaceEdit> {
    let mut edits = tenon_ide::edits_for_moves(&snapshot.database, moves.as_ref(), |root| {
        root.join(tenon_db::ROOT_MARKER).is_file()
    });
    edits.retain(|edit| snapshot.is_editable(edit.file));
    if edits.is_empty() { None } else { workspace_edit(snapshot, edits) }
}

/// `None` if one of the files may not be edited.
pub fn workspace_edit(snapshot: &Snapshot, files: Vec<FileEdit>) -> Option<WorkspaceEdit> {
    let (mut changes, mut versioned) = (Vec::new(), Vec::new());
    for FileEdit { file, edits } in without_aliases(snapshot, files) {
        let uri = snapshot.is_editable(file).then(|| snapshot.uri(file))??;
        let edits = edits.into_iter().map(|edit| TextEdit::new(snapshot.range(file, edit.range), edit.text));
        if snapshot.capabilities.versioned_edits {
            let text_document = OptionalVersionedTextDocumentIdentifier { uri, version: snapshot.version(file) };
            versioned.push(TextDocumentEdit { text_document, edits: edits.map(OneOf::Left).collect() });
        } else {
            changes.push((uri, edits.collect()));
        }
    }
    Some(match snapshot.capabilities.versioned_edits {
        true => WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(versioned)), ..Default::default() },
        false => WorkspaceEdit::new(changes.into_iter().collect()),
    })
}

/// Links can give one file several paths, and a second edit of it would garble it. An open one is kept first.
fn without_aliases(snapshot: &Snapshot, mut files: Vec<FileEdit>) -> Vec<FileEdit> {
    let real_path = |edit: &FileEdit| snapshot.database.path(edit.file).canonicalize().ok();
    let is_open = |edit: &FileEdit| snapshot.version(edit.file).is_some();
    let mut edited: HashSet<PathBuf> = files.iter().filter(|edit| is_open(edit)).filter_map(real_path).collect();
    files.retain(|edit| is_open(edit) || real_path(edit).is_none_or(|path| edited.insert(path)));
    files
}

pub fn format(snapshot: &Snapshot, document: &TextDocumentIdentifier) -> Option<Vec<TextEdit>> {
    format_part(snapshot, &document.uri, None)
}

pub fn format_range(snapshot: &Snapshot, parameters: &DocumentRangeFormattingParams) -> Option<Vec<TextEdit>> {
    format_part(snapshot, &parameters.text_document.uri, Some(parameters.range))
}

fn format_part(snapshot: &Snapshot, uri: &Url, part: Option<Range>) -> Option<Vec<TextEdit>> {
    let file = snapshot.file(uri).filter(|&file| snapshot.is_editable(file))?;
    let whole = &**snapshot.database.text(file);
    // The formatter would take a byte-order mark for white space, and remove it.
    let text = whole.strip_prefix(BLANKED_MARK).unwrap_or(whole);
    let start = TextSize::of(whole) - TextSize::of(text);
    let edits = match part.map(|part| snapshot.text_range(file, part)) {
        Some(part) => tenon_fmt::edits_in(text, TextRange::new(part.start().max(start), part.end().max(start)) - start),
        None => tenon_fmt::edits(text),
    };
    Some(edits.into_iter().map(|edit| TextEdit::new(snapshot.range(file, edit.range + start), edit.text)).collect())
}
