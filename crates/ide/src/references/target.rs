//! The name at the cursor, and what it refers to.

use tenon_db::{BlockView, Database, File, ImportView, Spelling, SpellingRole};
use tenon_name::Name;
use tenon_syntax::{TextRange, TextSize};

use super::classes::{Nature, Referent, Sense, resolved_senses};
use super::extent::Extent;
use super::survey::Survey;
use crate::Cursor;

pub(crate) struct Target {
    pub name: Name,
    /// What the cursor is on.
    pub range: TextRange,
    pub referent: Referent,
    pub nature: Nature,
}

pub(crate) enum NoTarget {
    NoName,
    /// The path in an import.
    ModulePath,
    /// Checking did not say what this name means.
    Unknown(Name),
}

impl Target {
    /// In `{ x }` it is the variable.
    pub fn at(database: &Database, cursor: Cursor) -> Result<Target, NoTarget> {
        let Cursor { file, offset } = cursor;
        for import in database.imports(file) {
            if import.range.contains_inclusive(offset) {
                return Err(NoTarget::ModulePath);
            }
            let mut names = imported_names(database, file, &import);
            if let Some((name, range, senses)) = names.find(|(_, range, _)| range.contains_inclusive(offset)) {
                let &(referent, nature) = senses.first().ok_or(NoTarget::Unknown(name))?;
                return Ok(Target { name, range, referent, nature });
            }
        }
        let sides = [offset.checked_sub(1.into()), Some(offset)].into_iter().flatten();
        let views = sides.filter_map(|byte| database.block_at(file, byte));
        let touched = views.filter_map(|view| Some((view, spelling_at(database, view, offset)?)));
        let (view, (ordinal, spelling)) = touched.last().ok_or(NoTarget::NoName)?;
        let survey = Survey::new(database, spelling.name, &Extent::of_block(database, view.owner));
        let mention = survey.mentions.iter().find(|mention| mention.ordinal == ordinal);
        let class = mention.and_then(|mention| mention.class).ok_or(NoTarget::Unknown(spelling.name))?;
        let (referent, nature) = survey.classes.sense(class);
        Ok(Target { name: spelling.name, range: spelling.range + view.chunk.start(), referent, nature })
    }
}

/// Words count for more than operators, and what is after the cursor for more than what is before it.
fn spelling_at(database: &Database, view: BlockView<'_>, offset: TextSize) -> Option<(usize, Spelling)> {
    let inner = offset.checked_sub(view.chunk.start())?;
    let touches = |(_, spelling): &(usize, Spelling)| match spelling.role {
        SpellingRole::Statement => {
            spelling.range.contains(inner) && view.places_at(offset).first() == spelling.place.as_ref()
        }
        _ => spelling.range.contains_inclusive(inner),
    };
    let spellings = database.spellings(view.owner).iter().copied().enumerate();
    spellings.filter(touches).max_by_key(|(_, spelling)| {
        (spelling.role != SpellingRole::Statement, !spelling.name.is_operator(), spelling.range.start())
    })
}

/// The alias or the listed names of an import in `file`, each with what it means.
pub(crate) fn imported_names(
    database: &Database,
    file: File,
    import: &ImportView,
) -> impl Iterator<Item = (Name, TextRange, Vec<Sense>)> {
    let alias = import.alias.map(|(name, range)| (name, range, vec![(Referent::Module(file), Nature::Module)]));
    let listed = import.listed.iter().map(move |&(name, range)| {
        let senses = import.target.map(|module| resolved_senses(file, database.exported(module, name)));
        (name, range, senses.unwrap_or_default())
    });
    alias.into_iter().chain(listed)
}
