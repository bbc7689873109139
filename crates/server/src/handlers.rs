//! The methods of the protocol. To add a request, write its function in `requests` and name it here.
//!
//! A notification's handler never awaits, so it is done before the next message is read.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use serde_json::Value;
use tenon_ide::FileMove;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, ClientSocket, LanguageServer, LspService};

use crate::analysis::{Analysis, Event, Scope};
use crate::capabilities::Capabilities;
use crate::documents::{local_path, path_of};
use crate::outbox::Outbox;
use crate::requests::goals::GoalsParams;
use crate::requests::{
    actions, completion, edits, goals, hierarchy, hints, navigation, ranges, signature, symbols, tokens,
};
use crate::settings::Settings;
use crate::snapshot::Snapshot;
use crate::{failure, offer};

pub struct Handlers {
    client: Client,
    analysis: OnceLock<Analysis>,
}

pub fn service() -> (LspService<Handlers>, ClientSocket) {
    LspService::build(|client| Handlers { client, analysis: OnceLock::new() })
        .custom_method("tenon/goal", Handlers::goal)
        .custom_method("tenon/goals", Handlers::goals)
        .custom_method("tenon/typeGraph", Handlers::type_graph)
        .finish()
}

impl Handlers {
    fn analysis(&self) -> &Analysis {
        self.analysis.get().expect("tower-lsp lets nothing through before `initialize` has succeeded")
    }

    async fn ask<Parameters: Send + Sync + 'static, Output: Send + 'static>(
        &self,
        scope: Scope,
        parameters: Parameters,
        answer: fn(&Snapshot, &Parameters) -> Output,
    ) -> Result<Output> {
        let parameters = Arc::new(parameters);
        self.analysis().ask(scope, move |snapshot| answer(snapshot, &parameters)).await
    }

    /// For a request that needs only its document and what that imports.
    async fn at<Output: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        answer: fn(&Snapshot, &TextDocumentPositionParams) -> Output,
    ) -> Result<Output> {
        self.ask(Scope::document(&place.text_document.uri), place, answer).await
    }

    async fn about<Output: Send + 'static>(
        &self,
        document: TextDocumentIdentifier,
        answer: fn(&Snapshot, &TextDocumentIdentifier) -> Output,
    ) -> Result<Output> {
        self.ask(Scope::document(&document.uri), document, answer).await
    }

    /// With no watcher, opening and closing a document are among the few signs that the disk may have changed.
    fn look_at_disk_if_unwatched(&self) {
        if !self.analysis().capabilities.watches_files {
            self.analysis().send(Event::Disk(Vec::new()));
        }
    }

    async fn goal(&self, place: TextDocumentPositionParams) -> Result<Option<Value>> {
        self.at(place, goals::at_cursor).await
    }

    async fn goals(&self, parameters: GoalsParams) -> Result<Vec<Value>> {
        self.about(parameters.text_document, goals::in_file).await
    }

    async fn type_graph(&self, place: TextDocumentPositionParams) -> Result<Option<Value>> {
        self.ask(Scope::project(&place.text_document.uri), place, hierarchy::graph).await
    }
}

fn paths(folders: &[WorkspaceFolder]) -> Vec<PathBuf> {
    folders.iter().filter_map(|folder| local_path(&folder.uri)).collect()
}

#[allow(deprecated)]
fn initial_folders(parameters: &InitializeParams) -> Vec<PathBuf> {
    match (parameters.workspace_folders.as_deref(), &parameters.root_uri) {
        (Some(folders @ [_, ..]), _) => paths(folders),
        (_, Some(root)) => local_path(root).into_iter().collect(),
        _ => parameters.root_path.iter().map(PathBuf::from).filter(|root| root.is_absolute()).collect(),
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Handlers {
    async fn initialize(&self, parameters: InitializeParams) -> Result<InitializeResult> {
        let capabilities = Arc::new(Capabilities::of(&parameters.capabilities));
        let settings = Settings::read(parameters.initialization_options.as_ref().unwrap_or(&Value::Null));
        let outbox = Outbox::start(self.client.clone(), &capabilities);
        let analysis = Analysis::start(Arc::clone(&capabilities), settings, initial_folders(&parameters), outbox)
            .map_err(|error| failure::internal(&format!("a thread could not be started: {error}")))?;
        self.analysis.get_or_init(|| analysis);
        let server_info = ServerInfo { name: "tenon".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
        Ok(InitializeResult { capabilities: offer::features(&capabilities), server_info: Some(server_info) })
    }

    async fn initialized(&self, _: InitializedParams) {
        if self.analysis().capabilities.watches_files {
            // The client may never reply. If it refuses, changes are still seen at the next edit.
            let client = self.client.clone();
            tokio::spawn(async move { client.register_capability(vec![offer::watchers()]).await });
        }
        self.analysis().send(Event::Disk(Vec::new()));
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, parameters: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, version, text, .. } = parameters.text_document;
        self.analysis().edit(&uri, |documents| documents.open(uri.clone(), version, text));
        self.look_at_disk_if_unwatched();
    }

    async fn did_change(&self, parameters: DidChangeTextDocumentParams) {
        let DidChangeTextDocumentParams { text_document: document, content_changes: changes } = parameters;
        let unit = self.analysis().capabilities.unit;
        self.analysis().edit(&document.uri, |open| open.change(&document.uri, document.version, changes, unit));
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {
        self.analysis().send(Event::Disk(Vec::new()));
    }

    async fn did_close(&self, parameters: DidCloseTextDocumentParams) {
        let uri = parameters.text_document.uri;
        self.analysis().edit(&uri, |documents| documents.close(&uri));
        self.look_at_disk_if_unwatched();
    }

    async fn did_change_watched_files(&self, parameters: DidChangeWatchedFilesParams) {
        self.analysis().send(Event::Disk(parameters.changes.iter().map(|change| path_of(&change.uri)).collect()));
    }

    async fn did_create_files(&self, _: CreateFilesParams) {
        self.analysis().send(Event::Disk(Vec::new()));
    }

    async fn did_rename_files(&self, _: RenameFilesParams) {
        self.analysis().send(Event::Disk(Vec::new()));
    }

    async fn did_delete_files(&self, _: DeleteFilesParams) {
        self.analysis().send(Event::Disk(Vec::new()));
    }

    async fn did_change_workspace_folders(&self, parameters: DidChangeWorkspaceFoldersParams) {
        let WorkspaceFoldersChangeEvent { added, removed } = parameters.event;
        self.analysis().send(Event::Folders { added: paths(&added), removed: paths(&removed) });
    }

    async fn did_change_configuration(&self, parameters: DidChangeConfigurationParams) {
        // Some clients send `null` for any change at all, which says nothing about these settings.
        if !parameters.settings.is_null() {
            self.analysis().send(Event::Settings(Settings::read(&parameters.settings)));
        }
    }

    async fn hover(&self, parameters: HoverParams) -> Result<Option<Hover>> {
        self.at(parameters.text_document_position_params, navigation::hover).await
    }

    async fn goto_definition(&self, parameters: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        self.at(parameters.text_document_position_params, navigation::definition).await
    }

    async fn goto_type_definition(&self, parameters: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        self.at(parameters.text_document_position_params, navigation::type_definition).await
    }

    async fn goto_implementation(&self, parameters: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        let place = parameters.text_document_position_params;
        self.ask(Scope::project(&place.text_document.uri), place, navigation::implementations).await
    }

    async fn references(&self, parameters: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let scope = Scope::project(&parameters.text_document_position.text_document.uri);
        self.ask(scope, parameters, navigation::references).await
    }

    async fn document_highlight(&self, parameters: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(parameters.text_document_position_params, navigation::highlights).await
    }

    async fn completion(&self, parameters: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.at(parameters.text_document_position, completion::complete).await
    }

    async fn signature_help(&self, parameters: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.at(parameters.text_document_position_params, signature::help).await
    }

    async fn prepare_rename(&self, place: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.at(place, edits::prepare_rename).await?
    }

    async fn rename(&self, parameters: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let scope = Scope::project(&parameters.text_document_position.text_document.uri);
        self.ask(scope, parameters, edits::rename).await?
    }

    async fn will_rename_files(&self, parameters: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        let path = |uri: &str| local_path(&Url::parse(uri).ok()?);
        let to_move = |file: &FileRename| Some(FileMove { from: path(&file.old_uri)?, to: path(&file.new_uri)? });
        let moves: Vec<FileMove> = parameters.files.iter().filter_map(to_move).collect();
        self.ask(Scope::around(moves.iter().map(|each| each.from.clone()).collect()), moves, edits::for_moves).await
    }

    async fn formatting(&self, parameters: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.about(parameters.text_document, edits::format).await
    }

    async fn range_formatting(&self, parameters: DocumentRangeFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.ask(Scope::document(&parameters.text_document.uri), parameters, edits::format_range).await
    }

    async fn code_action(&self, parameters: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.ask(Scope::document(&parameters.text_document.uri), parameters, actions::actions).await
    }

    async fn execute_command(&self, parameters: ExecuteCommandParams) -> Result<Option<Value>> {
        let is_offered =
            parameters.command == actions::APPLY_COMMAND && actions::needs_command(&self.analysis().capabilities);
        let argument = parameters.arguments.into_iter().next().filter(|_| is_offered);
        let edit = argument.and_then(|edit| serde_json::from_value(edit).ok());
        let edit = edit.ok_or_else(|| Error::invalid_params("this is no command that the server offered"))?;
        let client = self.client.clone();
        tokio::spawn(async move { client.apply_edit(edit).await });
        Ok(None)
    }

    async fn prepare_type_hierarchy(
        &self,
        parameters: TypeHierarchyPrepareParams,
    ) -> Result<Option<Vec<TypeHierarchyItem>>> {
        self.at(parameters.text_document_position_params, hierarchy::prepare).await
    }

    async fn supertypes(&self, parameters: TypeHierarchySupertypesParams) -> Result<Option<Vec<TypeHierarchyItem>>> {
        self.ask(Scope::project(&parameters.item.uri), parameters.item, hierarchy::supertypes).await
    }

    async fn subtypes(&self, parameters: TypeHierarchySubtypesParams) -> Result<Option<Vec<TypeHierarchyItem>>> {
        self.ask(Scope::project(&parameters.item.uri), parameters.item, hierarchy::subtypes).await
    }

    async fn inlay_hint(&self, parameters: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.ask(Scope::document(&parameters.text_document.uri), parameters, hints::inlay_hints).await
    }

    async fn code_lens(&self, parameters: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.about(parameters.text_document, hints::lenses).await
    }

    async fn semantic_tokens_full(&self, parameters: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.about(parameters.text_document, tokens::full).await
    }

    async fn semantic_tokens_range(
        &self,
        parameters: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.ask(Scope::document(&parameters.text_document.uri), parameters, tokens::in_range).await
    }

    async fn document_symbol(&self, parameters: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.about(parameters.text_document, symbols::outline).await
    }

    async fn symbol(&self, parameters: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        self.ask(Scope::around(Vec::new()), parameters, symbols::search).await
    }

    async fn folding_range(&self, parameters: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.about(parameters.text_document, ranges::folding).await
    }

    async fn selection_range(&self, parameters: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        self.ask(Scope::document(&parameters.text_document.uri), parameters, ranges::selection).await
    }
}
