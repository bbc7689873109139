//! Which labels of one name a block can meet: those that it spells, and those that the declarations it names can meet.
//!
//! Declarations are told apart by their names alone, so this needs no checking and errs only towards more.

use std::collections::{HashMap, HashSet};

use tenon_db::{Database, File, SpellingRole};
use tenon_kernel::Owner;
use tenon_name::Name;

use super::classes::{Class, Classes, Nature};
use super::extent::Extent;
use super::survey::Survey;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    Nothing,
    One(Class),
    Several,
}

impl Reach {
    fn and(self, other: Reach, classes: &Classes) -> Reach {
        match (self, other) {
            (Reach::Nothing, reach) | (reach, Reach::Nothing) => reach,
            (Reach::One(first), Reach::One(second)) if classes.find(first) == classes.find(second) => self,
            _ => Reach::Several,
        }
    }
}

pub(super) struct Reaches {
    label: Name,
    spelt: HashMap<Owner, Reach>,
    declared: HashMap<Name, Reach>,
}

impl Reaches {
    pub fn new(survey: &Survey, counts: impl Fn(Nature) -> bool) -> Reaches {
        let mut spelt = HashMap::new();
        for mention in &survey.mentions {
            let Some(class) = mention.class.filter(|&class| counts(survey.classes.nature(class))) else { continue };
            let reach = spelt.entry(mention.owner).or_insert(Reach::Nothing);
            *reach = reach.and(Reach::One(class), &survey.classes);
        }
        Reaches { label: survey.name, spelt, declared: HashMap::new() }
    }

    /// The blocks to visit, each after those that it can name, and with whether it is in the extent.
    pub fn blocks<'own>(database: &'own Database, extent: &Extent) -> impl Iterator<Item = (Owner, bool)> + use<'own> {
        let inside: HashSet<File> = extent.files.iter().copied().collect();
        database.with_imports(&extent.files).into_iter().flat_map(move |file| {
            let is_inside = inside.contains(&file);
            database.blocks(file).iter().map(move |&owner| (owner, is_inside))
        })
    }

    pub fn visit(&mut self, database: &Database, classes: &Classes, owner: Owner, is_inside: bool) -> Reach {
        use SpellingRole::{Binder, Case, Constructor, Declaration, Field, Label, Tag};
        database.stop_if_cancelled();
        let spellings = database.spellings(owner);
        let mut reach = self.spelt.get(&owner).copied().unwrap_or(Reach::Nothing);
        for spelling in spellings {
            let more = match spelling.role {
                // Nothing is known of its class.
                Field | Case | Label | Tag if !is_inside && spelling.name == self.label => Reach::Several,
                Field | Case | Label | Tag | Binder | Declaration | Constructor => continue,
                _ => self.declared.get(&spelling.name).copied().unwrap_or(Reach::Nothing),
            };
            reach = reach.and(more, classes);
        }
        let declares = |role| reach != Reach::Nothing && matches!(role, Declaration | Constructor);
        for spelling in spellings.iter().filter(|spelling| declares(spelling.role)) {
            let known = self.declared.entry(spelling.name).or_insert(Reach::Nothing);
            *known = known.and(reach, classes);
        }
        reach
    }
}
