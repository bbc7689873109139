//! A rename, tried on a copy. It passes if the text reads the same, the places that spell the old or the new name fall
//! into the same classes as before, and no block has a new error.
//!
//! No other name can change its meaning unless one of those does, so only their blocks are checked, and those that can
//! meet a renamed label.

use std::collections::{HashMap, HashSet};

use tenon_db::{Code, Database, Diagnostic, Location, Severity, SpellingRole};
use tenon_kernel::Owner;
use tenon_name::Name;

use super::{RenameRefusal, infix, place, refuse, shown};
use crate::references::Uses;
use crate::references::classes::{Class, Nature};
use crate::references::extent::{Extent, Spot};
use crate::references::survey::{Mention, Survey};
use crate::references::target::Target;
use crate::{FileEdit, apply_edits};

/// The project before or after the rename.
struct Side<'own> {
    database: &'own Database,
    extent: &'own Extent,
}

/// What a spelling means. Only those of one side can be compared.
type Meaning = (Name, Class, Nature);

impl Side<'_> {
    fn owner(&self, spot: Spot) -> Owner {
        self.database.blocks(self.extent.files[spot.file])[spot.block]
    }

    fn surveys(&self, names: [Name; 2]) -> [Survey; 2] {
        names.map(|name| Survey::new(self.database, name, self.extent))
    }
}

fn meanings(surveys: &[Survey; 2]) -> impl Iterator<Item = (&Mention, Option<Meaning>)> {
    surveys.iter().flat_map(|survey| {
        let meaning = |class| (survey.name, class, survey.classes.nature(class));
        survey.mentions.iter().map(move |mention| (mention, mention.class.map(meaning)))
    })
}

pub(super) fn run(
    database: &Database,
    extent: &Extent,
    (target, uses): (&Target, &Uses),
    new: Name,
    edits: &[FileEdit],
) -> Result<(), RenameRefusal> {
    let changed =
        |file| edits.iter().find(|edit| edit.file == file).map(|edit| apply_edits(database.text(file), &edit.edits));
    let scratch = database.scratch(&extent.files, changed);
    let files = extent.files.iter().filter_map(|&file| scratch.file(database.path(file))).collect();
    let before = Side { database, extent };
    let after = Side { database: &scratch, extent: &Extent { files, block: extent.block } };
    reads_the_same(&before, &after, uses, new)?;

    let names = [target.name, new];
    let surveys = before.surveys(names);
    let mut affected: HashSet<Owner> = meanings(&surveys).map(|(mention, _)| mention.owner).collect();
    if target.nature.is_label() {
        affected.extend(surveys[0].reaching(database, extent, target.nature).into_iter().map(|(owner, _)| owner));
    }
    let problems = new_problems(&before, &after, &affected);
    let report = |found: Option<&Diagnostic>| match found {
        Some(found) => {
            refuse(format!("it would bring a problem at {}: {}", place(&scratch, found.location), found.title))
        }
        None => Ok(()),
    };
    // The checker's own words tell a clash best, but would tell only the symptom of a capture.
    report(problems.iter().find(|found| matches!(found.code, Code::DuplicateName | Code::AmbiguousName)))?;
    means_the_same(database, &surveys, &after.surveys(names), new)?;
    report(problems.first())
}

/// After this, a spot and an ordinal stand for one spelling on both sides.
fn reads_the_same(before: &Side<'_>, after: &Side<'_>, uses: &Uses, new: Name) -> Result<(), RenameRefusal> {
    let misread = |at| refuse(format!("the text at {} would be read differently", place(before.database, at)));
    for (index, &file) in before.extent.files.iter().enumerate() {
        let copy = after.extent.files.get(index).map(|&copy| after.database.blocks(copy).len());
        if copy != Some(before.database.blocks(file).len()) {
            return misread(Location { file, range: Default::default() });
        }
    }
    let spots: HashMap<Owner, Spot> =
        before.extent.blocks(before.database).map(|(spot, owner)| (owner, spot)).collect();
    for renamed in uses.mentions.chunk_by(|first, second| first.owner == second.owner) {
        let (old_owner, new_owner) = (renamed[0].owner, after.owner(spots[&renamed[0].owner]));
        if let Some(operator) = regrouped((before, old_owner), (after, new_owner), renamed, new) {
            let (name, place) = (shown(new), place(before.database, operator.location));
            return refuse(format!("{name} has another precedence, which would regroup the operands at {place}"));
        }
        let mut expected: Vec<Name> = before.database.spellings(old_owner).iter().map(|at| at.name).collect();
        renamed.iter().for_each(|mention| expected[mention.ordinal] = new);
        if !after.database.spellings(new_owner).iter().map(|at| at.name).eq(expected) {
            return misread(renamed[0].location);
        }
    }
    Ok(())
}

/// An operator that would take other operands. Operands are numbered before they are grouped.
fn regrouped<'uses>(
    before: (&Side<'_>, Owner),
    after: (&Side<'_>, Owner),
    renamed: &'uses [Mention],
    new: Name,
) -> Option<&'uses Mention> {
    let mut operators =
        renamed.iter().filter(|mention| mention.spelling.role == SpellingRole::Infix && new.is_operator());
    let first = operators.clone().next()?;
    let [old_block, new_block] = [before, after].map(|(side, owner)| side.database.block(owner));
    let mut pairs = infix::applications(old_block.block).zip(infix::applications(new_block.block));
    let ((_, [_, right]), _) = pairs.find(|(old, new)| old != new)?;
    let around = old_block.range(right.place);
    operators.find(|operator| operator.location.range.end() > around.start()).or(Some(first))
}

/// Of the affected blocks and of the files' outlines, with their places in the copy.
fn new_problems(before: &Side<'_>, after: &Side<'_>, affected: &HashSet<Owner>) -> Vec<Diagnostic> {
    let files = before.extent.files.iter().zip(&after.extent.files);
    let outlines =
        files.map(|(&old, &new)| (before.database.outline_diagnostics(old), after.database.outline_diagnostics(new)));
    let blocks = before.extent.blocks(before.database).filter(|(_, owner)| affected.contains(owner));
    let blocks = blocks.map(|(spot, owner)| {
        (before.database.block_diagnostics(owner), after.database.block_diagnostics(after.owner(spot)))
    });
    let line = |side: &Side<'_>, found: &Diagnostic| (found.code, place(side.database, found.location));
    let mut problems = Vec::new();
    for (old, new) in outlines.chain(blocks) {
        let mut known: HashMap<_, usize> = HashMap::new();
        old.iter().for_each(|found| *known.entry(line(before, found)).or_default() += 1);
        for found in new.into_iter().filter(|found| found.severity() != Severity::Info) {
            match known.get_mut(&line(after, &found)).filter(|count| **count > 0) {
                Some(count) => *count -= 1,
                None => problems.push(found),
            }
        }
    }
    problems
}

/// A name that meant nothing may come to mean something, since that can only mend an error.
fn means_the_same(
    database: &Database,
    before: &[Survey; 2],
    after: &[Survey; 2],
    new: Name,
) -> Result<(), RenameRefusal> {
    let later: HashMap<_, _> =
        meanings(after).map(|(mention, meaning)| ((mention.spot, mention.ordinal), meaning)).collect();
    let mut known: Vec<_> = meanings(before).filter_map(|(mention, meaning)| Some((mention, meaning?))).collect();
    // Declarations come first, so that a capture is blamed on the use.
    known.sort_by_key(|(mention, _)| !mention.is_origin);
    let (mut forward, mut backward) = (HashMap::new(), HashMap::new());
    for (mention, was) in known {
        let (name, here) = (shown(new), || place(database, mention.location));
        let Some(is) = later.get(&(mention.spot, mention.ordinal)).copied().flatten() else {
            return refuse(format!("{name} would no longer be found at {}", here()));
        };
        let (other_was, other) = *backward.entry(is).or_insert((was, mention));
        if other_was != was {
            let there = place(database, other.location);
            return refuse(match mention.is_origin && was.2.is_label() {
                true => format!("the labels at {there} and {} would become one {name}", here()),
                false => format!("{name} at {} would mean the {} at {there}", here(), noun(other_was.2)),
            });
        }
        if is.2 != was.2 || *forward.entry(was).or_insert(is) != is {
            let article = if is.2 == was.2 { "another" } else { "a" };
            return refuse(format!("{name} at {} would mean {article} {}", here(), noun(is.2)));
        }
    }
    Ok(())
}

fn noun(nature: Nature) -> &'static str {
    match nature {
        Nature::Local => "variable",
        Nature::Module => "module",
        Nature::Field => "field",
        Nature::Tag => "tag",
        Nature::Constructor => "constructor",
        Nature::Global => "declaration",
    }
}
