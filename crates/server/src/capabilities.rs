//! What the client can do.

use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tenon_syntax::Unit;
use tower_lsp::lsp_types::{
    ClientCapabilities, CompletionItemKind, MarkupKind, PositionEncodingKind, SemanticTokenType, SymbolKind,
};

/// The client's own command that runs a file.
pub const RUN_COMMAND: &str = "tenon.run";

/// A list of kinds that is empty stands for those of the protocol's first version.
#[derive(Debug)]
pub struct Capabilities {
    /// What a column counts.
    pub unit: Unit,
    pub related_information: bool,
    pub watches_files: bool,
    pub progress: bool,
    pub refreshes: Refreshes,
    pub hover_format: MarkupKind,
    pub definition_links: bool,
    pub type_definition_links: bool,
    pub implementation_links: bool,
    pub completion: Completion,
    pub signature_format: MarkupKind,
    pub signature_offsets: bool,
    pub versioned_edits: bool,
    pub applies_edits: bool,
    pub prepares_rename: bool,
    pub action_literals: bool,
    pub preferred_actions: bool,
    pub nested_symbols: bool,
    pub document_symbol_kinds: Vec<SymbolKind>,
    pub workspace_symbol_kinds: Vec<SymbolKind>,
    pub folds_only_lines: bool,
    pub fold_limit: Option<usize>,
    pub fold_kinds: Option<Vec<String>>,
    pub token_types: Option<Vec<SemanticTokenType>>,
    pub runs_files: bool,
}

/// What the client will ask for again when it is told to.
#[derive(Debug, Clone, Copy)]
pub struct Refreshes {
    pub tokens: bool,
    pub hints: bool,
    pub lenses: bool,
}

#[derive(Debug)]
pub struct Completion {
    pub format: MarkupKind,
    pub snippets: bool,
    pub label_details: bool,
    pub insert_and_replace: bool,
    pub preselects: bool,
    pub kinds: Vec<CompletionItemKind>,
}

struct Declared<'client>(&'client Value);

impl Declared<'_> {
    fn get<Output: DeserializeOwned>(&self, pointer: &str) -> Option<Output> {
        Output::deserialize(self.0.pointer(pointer)?).ok()
    }

    fn flag(&self, pointer: &str) -> bool {
        self.get(pointer) == Some(true)
    }

    fn list<Item: DeserializeOwned>(&self, pointer: &str) -> Vec<Item> {
        self.get(pointer).unwrap_or_default()
    }

    fn format(&self, pointer: &str) -> MarkupKind {
        self.list(pointer).into_iter().next().unwrap_or(MarkupKind::PlainText)
    }
}

impl Capabilities {
    pub fn of(client: &ClientCapabilities) -> Capabilities {
        let all = json!(client);
        let [client, document, workspace] = [&all, &all["textDocument"], &all["workspace"]].map(Declared);
        let offers_utf8 = client.list("/general/positionEncodings").contains(&PositionEncodingKind::UTF8);
        Capabilities {
            unit: if offers_utf8 { Unit::Utf8 } else { Unit::Utf16 },
            related_information: document.flag("/publishDiagnostics/relatedInformation"),
            watches_files: workspace.flag("/didChangeWatchedFiles/dynamicRegistration"),
            progress: client.flag("/window/workDoneProgress"),
            refreshes: Refreshes {
                tokens: workspace.flag("/semanticTokens/refreshSupport"),
                hints: workspace.flag("/inlayHint/refreshSupport"),
                lenses: workspace.flag("/codeLens/refreshSupport"),
            },
            hover_format: document.format("/hover/contentFormat"),
            definition_links: document.flag("/definition/linkSupport"),
            type_definition_links: document.flag("/typeDefinition/linkSupport"),
            implementation_links: document.flag("/implementation/linkSupport"),
            completion: Completion {
                format: document.format("/completion/completionItem/documentationFormat"),
                snippets: document.flag("/completion/completionItem/snippetSupport"),
                label_details: document.flag("/completion/completionItem/labelDetailsSupport"),
                insert_and_replace: document.flag("/completion/completionItem/insertReplaceSupport"),
                preselects: document.flag("/completion/completionItem/preselectSupport"),
                kinds: document.list("/completion/completionItemKind/valueSet"),
            },
            signature_format: document.format("/signatureHelp/signatureInformation/documentationFormat"),
            signature_offsets: document
                .flag("/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport"),
            versioned_edits: workspace.flag("/workspaceEdit/documentChanges"),
            applies_edits: workspace.flag("/applyEdit"),
            prepares_rename: document.flag("/rename/prepareSupport"),
            action_literals: document.get::<Value>("/codeAction/codeActionLiteralSupport").is_some(),
            preferred_actions: document.flag("/codeAction/isPreferredSupport"),
            nested_symbols: document.flag("/documentSymbol/hierarchicalDocumentSymbolSupport"),
            document_symbol_kinds: document.list("/documentSymbol/symbolKind/valueSet"),
            workspace_symbol_kinds: workspace.list("/symbol/symbolKind/valueSet"),
            folds_only_lines: document.flag("/foldingRange/lineFoldingOnly"),
            fold_limit: document.get("/foldingRange/rangeLimit"),
            fold_kinds: document.get("/foldingRange/foldingRangeKind/valueSet"),
            token_types: document.get("/semanticTokens/tokenTypes"),
            runs_files: client.list("/experimental/commands/commands").contains(&json!(RUN_COMMAND)),
        }
    }
}

/// The `wanted` kind if the client lists it, and else one that every client knows.
pub fn known_kind<Kind: PartialEq>(listed: &[Kind], (wanted, basic): (Kind, Kind)) -> Kind {
    if listed.contains(&wanted) { wanted } else { basic }
}
