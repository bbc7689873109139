//! What the server offers a client, and what it asks to be told.

use serde_json::json;
use tenon_db::ROOT_MARKER;
use tenon_syntax::Unit;
use tower_lsp::lsp_types::*;

use crate::capabilities::Capabilities;
use crate::requests::{actions, tokens};

pub fn features(client: &Capabilities) -> ServerCapabilities {
    let encoding = if client.unit == Unit::Utf8 { PositionEncodingKind::UTF8 } else { PositionEncodingKind::UTF16 };
    let synchronization = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    };
    let triggers = |characters: &str| Some(characters.chars().map(String::from).collect());
    let rename = RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
    let action_kinds = CodeActionOptions { code_action_kinds: Some(actions::KINDS.into()), ..Default::default() };
    let commands = ExecuteCommandOptions { commands: vec![actions::APPLY_COMMAND.into()], ..Default::default() };
    let semantic_tokens = SemanticTokensOptions {
        legend: tokens::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(encoding),
        text_document_sync: Some(synchronization.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        type_definition_provider: Some(true.into()),
        implementation_provider: Some(true.into()),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        completion_provider: Some(CompletionOptions { trigger_characters: triggers(".'#"), ..Default::default() }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: triggers(" ("),
            ..Default::default()
        }),
        rename_provider: Some(if client.prepares_rename { OneOf::Right(rename) } else { OneOf::Left(true) }),
        code_action_provider: Some(if client.action_literals { action_kinds.into() } else { true.into() }),
        execute_command_provider: actions::needs_command(client).then_some(commands),
        inlay_hint_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(semantic_tokens.into()),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        code_lens_provider: client.runs_files.then_some(CodeLensOptions { resolve_provider: None }),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        workspace: Some(workspace()),
        // The transport moves the last of these to its place.
        experimental: Some(json!({ "goal": true, "goals": true, "typeGraph": true, "typeHierarchyProvider": true })),
        ..Default::default()
    }
}

fn workspace() -> WorkspaceServerCapabilities {
    let filter = |glob: &str, kind| FileOperationFilter {
        scheme: Some("file".into()),
        pattern: FileOperationPattern { glob: glob.into(), matches: Some(kind), options: None },
    };
    let filters =
        vec![filter("**/*.tn", FileOperationPatternKind::File), filter("**", FileOperationPatternKind::Folder)];
    let sources_and_folders = Some(FileOperationRegistrationOptions { filters });
    WorkspaceServerCapabilities {
        workspace_folders: Some(WorkspaceFoldersServerCapabilities {
            supported: Some(true),
            change_notifications: Some(OneOf::Left(true)),
        }),
        // A watcher for sources does not report the folders that hold them.
        file_operations: Some(WorkspaceFileOperationsServerCapabilities {
            will_rename: sources_and_folders.clone(),
            did_rename: sources_and_folders.clone(),
            did_create: sources_and_folders.clone(),
            did_delete: sources_and_folders,
            ..Default::default()
        }),
    }
}

/// Asks the client to report changes to sources, and to the files that say what belongs to a project.
pub fn watchers() -> Registration {
    let watch = |name| FileSystemWatcher { glob_pattern: GlobPattern::String(format!("**/{name}")), kind: None };
    let watchers = ["*.tn", ROOT_MARKER, ".gitignore", ".ignore"].map(watch).into();
    Registration {
        id: "tenon-files".into(),
        method: "workspace/didChangeWatchedFiles".into(),
        register_options: serde_json::to_value(DidChangeWatchedFilesRegistrationOptions { watchers }).ok(),
    }
}
