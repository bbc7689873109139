//! Completion in an `import` or an `#option`.

use std::path::PathBuf;

use tenon_db::{Database, Draft, File, import_name};
use tenon_elab::{Resolution, Subject};
use tenon_syntax::{SyntaxKind, SyntaxToken, TextRange};

use super::{Completion, CompletionKind};
use crate::marker;

/// With the range that a choice replaces, which for a module starts where its dotted name does.
pub(super) fn complete(
    database: &Database,
    file: File,
    (draft, token): (&Draft<'_>, &SyntaxToken),
    word: TextRange,
    modules: &dyn Fn() -> Vec<PathBuf>,
) -> Option<(TextRange, Vec<Completion>)> {
    let keywords = |words: &[&str]| words.iter().map(|word| Completion::new(CompletionKind::Keyword, *word)).collect();
    let previous = marker::previous(token)?;
    if previous.kind() == SyntaxKind::OptionDirective {
        return Some((word, keywords(&["type_in_type", "fuel"])));
    }
    if let Some(path) = token.parent_ancestors().find(|node| node.kind() == SyntaxKind::Path) {
        let range = TextRange::new(path.text_range().start() + draft.start, word.end());
        return (!database.text(file)[range].contains(['\n', '\r']))
            .then(|| (range, module_items(database, file, modules)));
    }
    if token.parent_ancestors().any(|node| node.kind() == SyntaxKind::ImportList) {
        return Some((word, listable(database, file, draft, word)?));
    }
    previous.parent_ancestors().any(|node| node.kind() == SyntaxKind::Path).then(|| (word, keywords(&["as"])))
}

/// Those that are known to import this file are left out.
fn module_items(database: &Database, file: File, modules: &dyn Fn() -> Vec<PathBuf>) -> Vec<Completion> {
    let unread = |relative: PathBuf| {
        let path = database.root(file)?.join(relative);
        import_name(database.root(file)?, &path).filter(|_| database.file(&path).is_none())
    };
    let mut names: Vec<String> = modules().into_iter().filter_map(unread).collect();
    names.extend(database.importable(file).into_iter().map(|(name, _)| name));
    names.sort_by_key(|name| (name.starts_with("Std."), name.clone()));
    names.dedup();
    names.into_iter().map(|name| Completion::new(CompletionKind::Module, name)).collect()
}

fn listable(database: &Database, file: File, draft: &Draft<'_>, word: TextRange) -> Option<Vec<Completion>> {
    let import = database.imports(file).into_iter().rfind(|import| import.range.start() < word.start())?;
    let target = import.target?;
    let mut seen: std::collections::HashSet<_> =
        import.listed.iter().filter(|(_, range)| *range != word).map(|(name, _)| *name).collect();
    let item = |name| {
        let (kind, subject) = match database.exported(target, name) {
            Resolution::Global(global) => (CompletionKind::Value, Subject::Global(global)),
            Resolution::Constructors { types, .. } => {
                (CompletionKind::Constructor, Subject::Constructor { name, data: types[0] })
            }
            _ => return None,
        };
        let documentation = marker::documentation(database, draft, subject);
        Some(Completion { documentation, ..Completion::new(kind, name.to_string()) })
    };
    Some(database.public_names(target).into_iter().filter(|name| seen.insert(*name)).filter_map(item).collect())
}
