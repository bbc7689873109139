//! Rename: the edits for every reference, tried on a copy of the project before they are offered.

mod edits;
mod infix;
mod trial;

use tenon_db::{Database, Location, SpellingRole, normalized_name, on_large_stack};
use tenon_name::{Name, escape};
use tenon_syntax::{TextRange, Unit};

use crate::references::Uses;
use crate::references::classes::{Nature, Referent};
use crate::references::extent::Extent;
use crate::references::target::{NoTarget, Target};
use crate::{Cursor, FileEdit};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RenameTarget {
    /// What the cursor is on.
    pub range: TextRange,
    /// The name as it is offered for editing: with no backticks, parentheses or tag's quote.
    pub placeholder: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RenameRefusal {
    /// One line for the user, which names the place that is in the way.
    pub reason: String,
}

fn refuse<Output>(reason: impl Into<String>) -> Result<Output, RenameRefusal> {
    Err(RenameRefusal { reason: reason.into() })
}

pub fn prepare_rename(database: &Database, cursor: Cursor) -> Result<RenameTarget, RenameRefusal> {
    let Target { name, range, .. } = on_large_stack(|| renameable(database, cursor))?;
    Ok(RenameTarget { range, placeholder: name.as_str().to_owned() })
}

/// `new_name` is as the user typed it. The edits are ordered by path, and none is in a built-in file.
pub fn rename(database: &Database, cursor: Cursor, new_name: &str) -> Result<Vec<FileEdit>, RenameRefusal> {
    on_large_stack(|| {
        let target = renameable(database, cursor)?;
        let (old, new) = (target.name, read_name(new_name, target.nature)?);
        if new == old {
            return Ok(Vec::new());
        }
        let extent = Extent::of(database, &target);
        let uses = Uses::of(database, &target, &extent);
        if let Some(&doubt) = uses.doubts.first() {
            let place = place(database, doubt);
            return refuse(format!(
                "the code at {place} does not check, so its {} may or may not be this one",
                shown(old)
            ));
        }
        if let Some(statement) = uses.mentions.iter().find(|mention| mention.spelling.role == SpellingRole::Statement) {
            return refuse(format!("the `do` at {} needs the name `bind`", place(database, statement.location)));
        }
        let edits = edits::plan(database, &uses, new)?;
        let affected = match extent.block {
            Some(_) => extent,
            None => Extent::of_dependents(database, &edits.iter().map(|edit| edit.file).collect::<Vec<_>>()),
        };
        trial::run(database, &affected, (&target, &uses), new, &edits)?;
        Ok(edits)
    })
}

fn renameable(database: &Database, cursor: Cursor) -> Result<Target, RenameRefusal> {
    let target = match Target::at(database, cursor) {
        Ok(target) => target,
        Err(NoTarget::NoName) => return refuse("there is no name here"),
        Err(NoTarget::ModulePath) => return refuse("a module is named by its file: rename or move the file"),
        Err(NoTarget::Unknown(name)) => return refuse(format!("it is not known what {} means here", shown(name))),
    };
    let name = shown(target.name);
    if target.referent == Referent::PairPart {
        return refuse(format!("{name} is a part of every pair"));
    }
    match target.referent.file(database).filter(|&file| database.is_built_in(file)) {
        Some(file) => refuse(format!("{name} is built in: it is declared in `{}`", database.module_name(file))),
        None => Ok(target),
    }
}

/// The name may be bare, or written as in the source.
fn read_name(typed: &str, nature: Nature) -> Result<Name, RenameRefusal> {
    let text = typed.trim();
    let text = text.strip_prefix('\'').filter(|_| nature == Nature::Tag).unwrap_or(text);
    let between = |open: char, close: char| text.strip_prefix(open)?.strip_suffix(close);
    let operator = between('(', ')').map(str::trim).filter(|inner| normalized_name(inner).is_operator());
    let text = between('`', '`').or(operator).unwrap_or(text);
    let name = normalized_name(text);
    match () {
        _ if text.is_empty() => refuse("the new name is empty"),
        _ if text.contains('`') => refuse("a name cannot hold a backtick"),
        _ if escape(text).to_string() != text => refuse("a name cannot hold a line break or an invisible character"),
        _ if nature == Nature::Module && name.is_operator() => refuse("a module's alias cannot be an operator"),
        _ => Ok(name),
    }
}

fn shown(name: Name) -> String {
    format!("`{}`", escape(name.as_str()))
}

/// As `Folder/File.tn:3`. A rename moves nothing to another line, so a place is the same before and after it.
fn place(database: &Database, Location { file, range }: Location) -> String {
    let path = database.path(file);
    let path = database.root(file).and_then(|root| path.strip_prefix(root).ok()).unwrap_or(path);
    let line = database.line_index(file).position(range.start().into(), Unit::Utf16).line + 1;
    format!("{}:{line}", escape(&path.to_string_lossy()))
}
