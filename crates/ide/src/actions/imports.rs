//! Importing an unknown name from a module that has it.

use tenon_db::{Code, Database, Diagnostic, File};
use tenon_elab::{Resolution, quoted};
use tenon_name::Name;
use tenon_syntax::lowered::Expression;
use tenon_syntax::{SyntaxKind, TextRange, TextSize};

use super::Action;
use super::layout::Layout;
use crate::edit::{TextEdit, line_stop};
use crate::marker;

const MODULE_LIMIT: usize = 8;

pub(super) fn of_unknown_name(database: &Database, diagnostic: &Diagnostic, asked: TextRange) -> Vec<Action> {
    let file = diagnostic.location.file;
    let is_asked = diagnostic.code == Code::UnknownName && diagnostic.location.range.intersect(asked).is_some();
    let Some(name) = is_asked.then(|| unknown_name(database, diagnostic)).flatten() else { return Vec::new() };
    let modules = database.importable(file).into_iter();
    let modules: Vec<_> = modules
        .filter(|(_, module)| database.exported(*module, name) != Resolution::Missing)
        .take(MODULE_LIMIT)
        .collect();
    let action = |(dotted, module): &(String, File)| {
        let edit = import(database, file, (dotted, *module), name)?;
        let title = format!("Import {} from {}", quoted(name), quoted(dotted));
        Some(Action::rewrite(title, vec![edit]).fixing(diagnostic, modules.len() == 1))
    };
    modules.iter().filter_map(action).collect()
}

fn unknown_name(database: &Database, diagnostic: &Diagnostic) -> Option<Name> {
    let view = database.block_at(diagnostic.location.file, diagnostic.start())?;
    let name = view.block.expressions.iter().find_map(|(place, expression)| match expression {
        Expression::Name(name) if view.range(*place) == diagnostic.location.range => Some(*name),
        Expression::Bind { statement, .. } if view.range(*statement) == diagnostic.location.range => {
            Some(Name::new("bind"))
        }
        _ => None,
    });
    name.filter(|name| database.resolve(view.owner, *name) == Resolution::Missing)
}

/// The whole module is imported unless one of its names would then mean something else, or two things.
fn import(database: &Database, file: File, (dotted, module): (&str, File), name: Name) -> Option<TextEdit> {
    let imports = database.imports(file);
    let mut present = imports.iter().filter(|import| import.target == Some(module)).peekable();
    if present.peek().is_some() {
        let (_, last) = present.find_map(|import| import.listed.last())?;
        return Some(TextEdit::insert(last.end(), format!(", {name}")));
    }
    let clashes =
        database.public_names(module).into_iter().any(|public| database.imported(file, public) != Resolution::Missing);
    let line = if clashes { format!("import {dotted} ({name})") } else { format!("import {dotted}") };
    let layout = Layout(database.text(file));
    let end = layout.line_end();
    let first_block = database.blocks(file).first().map(|owner| database.block(*owner).chunk.start());
    Some(match imports.iter().rfind(|import| first_block.is_none_or(|start| import.range.start() < start)) {
        Some(last) => {
            let draft = database.draft(file, last.range, &layout.0[last.range]);
            let whole = draft.tree.syntax().children().find(|node| node.kind() == SyntaxKind::Import)?.text_range()
                + draft.start;
            let rest = layout.0[TextRange::new(whole.end(), line_stop(layout.0, whole.end()))].trim_start();
            let after =
                if rest.is_empty() || rest.starts_with("--") { line_stop(layout.0, whole.end()) } else { whole.end() };
            TextEdit::insert(after, format!("{end}{line}"))
        }
        None => TextEdit::insert(after_heading(database, file), format!("{line}{end}{end}")),
    })
}

/// A comment that opens the file stays on top if a blank line sets it apart.
fn after_heading(database: &Database, file: File) -> TextSize {
    let draft = database.draft(file, TextRange::default(), "");
    let first = marker::tokens_at(&draft, 0.into()).next();
    let trivia = std::iter::successors(first, |token| token.next_token());
    let trivia = trivia.take_while(|token| matches!(token.kind(), SyntaxKind::Whitespace | SyntaxKind::Comment));
    let is_blank_line = |text: &str| text.matches('\n').count().max(text.matches('\r').count()) > 1;
    let blank = trivia.into_iter().find(|token| is_blank_line(token.text()));
    blank.map_or(0.into(), |token| {
        let indentation = token.text().rsplit(['\n', '\r']).next().unwrap_or_default();
        token.text_range().end() - TextSize::of(indentation)
    })
}
