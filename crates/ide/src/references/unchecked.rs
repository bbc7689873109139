//! Names that checking said nothing of: after an error, in an arm that no case reaches, or past the end of the fuel.
//!
//! Such a name is a reference if it can mean nothing else there, and a doubt if it can mean this or another thing.

use std::cell::LazyCell;
use std::collections::{HashMap, HashSet};

use tenon_db::{Code, Database, Diagnostic, File, SpellingRole};
use tenon_elab::Resolution;
use tenon_kernel::Owner;
use tenon_syntax::lowered::Expression;

use super::classes::{Class, Nature, Referent, Sense, qualified_senses, resolved_senses};
use super::extent::Extent;
use super::reach::Reach;
use super::survey::{Mention, Survey};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Guess {
    Ours,
    Doubtful,
    Other,
}

/// One for each mention of the survey, checked or not.
pub(super) fn guess_all(database: &Database, survey: &Survey, extent: &Extent, ours: Class) -> Vec<Guess> {
    let guesser = LazyCell::new(|| Guesser::new(database, survey, extent, ours));
    let mut guesses = Vec::with_capacity(survey.mentions.len());
    for block in survey.mentions.chunk_by(|first, second| first.owner == second.owner) {
        let diagnostics = LazyCell::new(|| database.block_diagnostics(block[0].owner));
        guesses.extend(block.iter().map(|mention| match mention.class {
            Some(class) => Guess::of(class == ours),
            None => match guesser.guess(mention, block) {
                Guess::Other => Guess::Other,
                _ if diagnostics.iter().any(|found| says_unknown(database, found, mention)) => Guess::Other,
                guess => guess,
            },
        }));
    }
    guesses
}

/// Whether checking looked the name up, and found that it means nothing there.
fn says_unknown(database: &Database, diagnostic: &Diagnostic, mention: &Mention) -> bool {
    let is_qualifier = || {
        let next = database.spellings(mention.owner).get(mention.ordinal + 1);
        next.is_some_and(|next| next.qualifier == Some(mention.spelling.name))
    };
    match diagnostic.code {
        // In `List.nil` against another type, `List` is still that type.
        Code::BadPattern if is_qualifier() => false,
        Code::UnknownName | Code::UnknownField | Code::TypeMismatch | Code::BadPattern => {
            diagnostic.location == mention.location
        }
        // This is said of what is selected from.
        Code::NotARecord => {
            let view = database.block(mention.owner);
            view.block.expressions.iter().any(|(_, part)| match part {
                Expression::Select { record, label } if Some(label.place) == mention.spelling.place => {
                    view.range(view.block.place(*record)) == diagnostic.location.range
                }
                _ => false,
            })
        }
        _ => false,
    }
}

impl Guess {
    fn of(is_ours: bool) -> Guess {
        if is_ours { Guess::Ours } else { Guess::Other }
    }
}

struct Guesser<'search> {
    database: &'search Database,
    survey: &'search Survey,
    ours: Class,
    nature: Nature,
    /// The files to which ours can get.
    seeing: HashSet<File>,
    reaches: HashMap<Owner, Reach>,
}

impl<'search> Guesser<'search> {
    fn new(database: &'search Database, survey: &'search Survey, extent: &Extent, ours: Class) -> Guesser<'search> {
        let (referent, nature) = survey.classes.sense(ours);
        let known = survey.mentions.iter().filter(|mention| mention.class == Some(ours));
        let homes: Vec<File> = known.map(|mention| mention.location.file).chain(referent.file(database)).collect();
        let seeing = Extent::of_dependents(database, &homes).files.into_iter().collect();
        let reaches = if nature.is_label() { survey.reaching(database, extent, nature) } else { Vec::new() };
        Guesser { database, survey, ours, nature, seeing, reaches: reaches.into_iter().collect() }
    }

    /// `block` holds the mentions of the same block.
    fn guess(&self, mention: &Mention, block: &[Mention]) -> Guess {
        let mut candidates = self.as_name(mention, block);
        candidates.extend(self.as_label(mention, candidates.is_empty()));
        candidates
            .into_iter()
            .reduce(|first, next| if first == next { first } else { Guess::Doubtful })
            .unwrap_or(Guess::Other)
    }

    fn doubt(&self, mention: &Mention) -> Guess {
        if self.seeing.contains(&mention.location.file) { Guess::Doubtful } else { Guess::Other }
    }

    fn compare(&self, senses: Vec<Sense>) -> Vec<Guess> {
        senses
            .into_iter()
            .map(|(referent, _)| Guess::of(self.survey.classes.get(referent) == Some(self.ours)))
            .collect()
    }

    fn as_name(&self, mention: &Mention, block: &[Mention]) -> Vec<Guess> {
        use SpellingRole::{Infix, Path, Pattern, Skipped, Statement, Term};
        let (file, name, role) = (mention.location.file, self.survey.name, mention.spelling.role);
        if let Some(qualifier) = mention.spelling.qualifier {
            let is_ours =
                matches!(self.survey.classes.sense(self.ours).0, Referent::Constructor(data) if data.name == qualifier);
            return match qualified_senses(self.database, file, qualifier, name) {
                Some(senses) => self.compare(senses),
                None => is_ours.then_some(Guess::Ours).into_iter().collect(),
            };
        }
        let may_mean = |nature| match role {
            Term | Infix | Statement | Skipped => !Nature::is_label(nature),
            Path => matches!(nature, Nature::Constructor | Nature::Global | Nature::Module),
            Pattern => nature == Nature::Constructor,
            _ => false,
        };
        let declared = block.iter().filter(|other| other.is_origin).filter_map(|other| {
            let (referent, nature) = self.survey.classes.sense(other.class?);
            (nature != Nature::Local || other.ordinal < mention.ordinal).then_some((referent, nature))
        });
        let resolution = self.database.resolve(mention.owner, name);
        // The matched type may have a constructor that is not in scope.
        let is_open = match resolution {
            Resolution::Ambiguous(_) => matches!(self.nature, Nature::Global | Nature::Constructor),
            Resolution::Missing => role == Path && self.nature == Nature::Constructor,
            _ => false,
        };
        let senses = declared.chain(resolved_senses(file, resolution)).filter(|(_, nature)| may_mean(*nature));
        let mut candidates = self.compare(senses.collect());
        candidates.extend((is_open && may_mean(self.nature)).then(|| self.doubt(mention)));
        candidates
    }

    fn as_label(&self, mention: &Mention, is_nothing_else: bool) -> Option<Guess> {
        let opens_fields = || {
            let expressions = &self.database.block(mention.owner).block.expressions;
            expressions.iter().any(|(_, part)| matches!(part, Expression::Use { .. } | Expression::RecordType { .. }))
        };
        let may_be_ours = match mention.spelling.role {
            SpellingRole::Tag => self.nature == Nature::Tag,
            _ if self.nature != Nature::Field => false,
            SpellingRole::Label | SpellingRole::Skipped => true,
            SpellingRole::Selection => is_nothing_else,
            SpellingRole::Term | SpellingRole::Infix | SpellingRole::Statement => opens_fields(),
            _ => false,
        };
        match self.reaches.get(&mention.owner) {
            _ if !may_be_ours => None,
            Some(&Reach::One(class)) if self.survey.classes.find(class) != self.ours => Some(Guess::Other),
            // A skipped word may as well be a variable.
            Some(Reach::One(_)) if mention.spelling.role != SpellingRole::Skipped => Some(Guess::Ours),
            None if !is_nothing_else => None,
            _ => Some(self.doubt(mention)),
        }
    }
}
