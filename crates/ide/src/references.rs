//! Find references and highlights.
//!
//! A search starts from the places that spell the name, and asks checking what each of them means. Labels that checking
//! tied are one class, and the references are the places of one class.

pub(crate) mod classes;
pub(crate) mod extent;
mod reach;
pub(crate) mod survey;
pub(crate) mod target;
mod unchecked;

use tenon_db::{Database, File, Location, SpellingRole, on_large_stack};

use self::classes::{Nature, Referent};
use self::extent::Extent;
use self::survey::{Mention, Survey};
use self::target::Target;
use self::unchecked::Guess;
use crate::Cursor;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Reference {
    /// It may lie in a built-in file.
    pub location: Location,
    /// Whether the name is declared or bound here. A field may be declared in several record types.
    pub is_declaration: bool,
}

/// Every place that means what the cursor is on, each once, ordered by path and position.
pub fn references(database: &Database, cursor: Cursor) -> Vec<Reference> {
    on_large_stack(|| search(database, cursor, None))
}

/// The references that the cursor's own file shows, in order.
pub fn highlights(database: &Database, cursor: Cursor) -> Vec<Reference> {
    on_large_stack(|| search(database, cursor, Some(cursor.file)))
}

fn search(database: &Database, cursor: Cursor, only: Option<File>) -> Vec<Reference> {
    let mut found = match Target::at(database, cursor) {
        Ok(target) => {
            let extent = match only.filter(|_| target.nature != Nature::Local) {
                Some(file) => Extent::of_file(file),
                None => Extent::of(database, &target),
            };
            Uses::of(database, &target, &extent).references(&target)
        }
        Err(_) => imports_of_module(database, cursor, only),
    };
    found.sort_by_key(|found| (order(database, found.location), !found.is_declaration));
    found.dedup_by_key(|found| found.location);
    found
}

/// The key that orders locations by path and position.
pub(crate) fn order(database: &Database, Location { file, range }: Location) -> impl Ord {
    (database.path(file), range.start(), range.end())
}

fn imports_of_module(database: &Database, cursor: Cursor, only: Option<File>) -> Vec<Reference> {
    let imports = database.imports(cursor.file).into_iter();
    let Some(module) = imports.filter(|import| import.range.contains_inclusive(cursor.offset)).find_map(|at| at.target)
    else {
        return Vec::new();
    };
    let in_file = |&file: &File| {
        let imports = database.imports(file).into_iter().filter(move |import| import.target == Some(module));
        imports.map(move |import| Reference { location: Location { file, range: import.range }, is_declaration: false })
    };
    only.as_ref().map_or(database.files(), std::slice::from_ref).iter().flat_map(in_file).collect()
}

/// A name in an import line.
pub(crate) struct Imported {
    pub location: Location,
    /// Whether it also brings a constructor of another type.
    pub is_shared: bool,
}

/// Where a target is written.
pub(crate) struct Uses {
    /// Also those in code that did not check, where the name can mean nothing else.
    pub mentions: Vec<Mention>,
    pub imported: Vec<Imported>,
    /// The places in code that did not check which may mean it, or something else.
    pub doubts: Vec<Location>,
}

impl Uses {
    pub fn of(database: &Database, target: &Target, extent: &Extent) -> Uses {
        let mut survey = Survey::new(database, target.name, extent);
        let ours = survey.classes.insert(target.referent, target.nature);
        let guesses = unchecked::guess_all(database, &survey, extent, ours);
        let (mut mentions, mut doubts) = (Vec::new(), Vec::new());
        for (mention, guess) in survey.mentions.iter().zip(guesses) {
            match guess {
                Guess::Ours => mentions.push(*mention),
                Guess::Doubtful => doubts.push(mention.location),
                Guess::Other => {}
            }
        }
        let mut imported = Vec::new();
        for (file, import) in extent.imports(database) {
            for (_, range, meanings) in target::imported_names(database, file, &import).filter(|at| at.0 == target.name)
            {
                if meanings.iter().any(|(referent, _)| survey.classes.get(*referent) == Some(ours)) {
                    imported.push(Imported { location: Location { file, range }, is_shared: meanings.len() > 1 });
                }
            }
        }
        Uses { mentions, imported, doubts }
    }

    fn references(&self, target: &Target) -> Vec<Reference> {
        // The label of a record whose type is inferred declares the field only if no record type does.
        let has_written_type = self.mentions.iter().any(|mention| mention.spelling.role == SpellingRole::Field);
        let of_mention = |mention: &Mention| {
            let is_declaration = match mention.spelling.role {
                SpellingRole::Label => mention.is_origin && !has_written_type,
                SpellingRole::Tag => false,
                _ => mention.is_origin,
            };
            Reference { location: mention.location, is_declaration }
        };
        let is_declaration = matches!(target.referent, Referent::Module(_));
        let imported = self.imported.iter().map(|imported| Reference { location: imported.location, is_declaration });
        self.mentions.iter().map(of_mention).chain(imported).collect()
    }
}
