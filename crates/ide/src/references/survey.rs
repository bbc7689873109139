//! Every spelling of one name in an extent, each with the class of what it means.

use std::collections::HashSet;

use tenon_db::{Database, Location, Spelling};
use tenon_kernel::Owner;
use tenon_name::Name;

use super::classes::{Class, Classes, Nature, Referent, senses};
use super::extent::{Extent, Spot};
use super::reach::{Reach, Reaches};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Mention {
    pub owner: Owner,
    pub spot: Spot,
    /// Among the spellings of its block.
    pub ordinal: usize,
    pub spelling: Spelling,
    pub location: Location,
    /// None where checking did not say.
    pub class: Option<Class>,
    /// Whether what it means is declared here.
    pub is_origin: bool,
}

pub(crate) struct Survey {
    pub name: Name,
    /// Those of one block are together.
    pub mentions: Vec<Mention>,
    pub classes: Classes,
}

impl Survey {
    pub fn new(database: &Database, name: Name, extent: &Extent) -> Survey {
        let mut survey = Survey { name, mentions: Vec::new(), classes: Classes::default() };
        for (spot, owner) in extent.blocks(database) {
            database.stop_if_cancelled();
            for (ordinal, spelling) in database.spellings(owner).iter().enumerate().filter(|(_, at)| at.name == name) {
                let (senses, view) = (senses(database, owner, spelling), database.block(owner));
                survey.mentions.push(Mention {
                    owner,
                    spot,
                    ordinal,
                    spelling: *spelling,
                    location: Location { file: view.file, range: spelling.range + view.chunk.start() },
                    is_origin: senses.iter().any(|(referent, _)| referent.is_declared_by(owner, spelling)),
                    class: senses.into_iter().fold(None, |earlier, (referent, nature)| {
                        let class = survey.classes.insert(referent, nature);
                        Some(survey.classes.join(earlier.unwrap_or(class), class))
                    }),
                });
            }
        }
        if extent.block.is_none() {
            survey.follow_ties(database, extent);
        }
        for mention in &mut survey.mentions {
            mention.class = mention.class.map(|class| survey.classes.find(class));
        }
        survey
    }

    /// A block can tie two labels without spelling either, but only if it reaches both.
    fn follow_ties(&mut self, database: &Database, extent: &Extent) {
        let classes = self.mentions.iter().filter_map(|mention| Some(self.classes.find(mention.class?)));
        let labels: HashSet<Class> = classes.filter(|&class| self.classes.nature(class).is_label()).collect();
        if labels.len() < 2 {
            return;
        }
        let mut reaches = Reaches::new(self, Nature::is_label);
        for (owner, is_inside) in Reaches::blocks(database, extent) {
            if reaches.visit(database, &self.classes, owner, is_inside) != Reach::Several || !is_inside {
                continue;
            }
            for &(first, second) in &database.subjects(owner).ties {
                // The least nature, so that the spellings decide it.
                let [first, second] =
                    [first, second].map(|at| self.classes.insert(Referent::Written(at), Nature::Local));
                self.classes.join(first, second);
            }
        }
    }

    /// The blocks of the extent whose terms may hold a label of this name and nature, with the classes that they reach.
    pub fn reaching(&self, database: &Database, extent: &Extent, nature: Nature) -> Vec<(Owner, Reach)> {
        let mut reaches = Reaches::new(self, |other| other == nature);
        let visit = |(owner, is_inside)| {
            let reach = reaches.visit(database, &self.classes, owner, is_inside);
            (is_inside && reach != Reach::Nothing).then_some((owner, reach))
        };
        Reaches::blocks(database, extent).filter_map(visit).collect()
    }
}
