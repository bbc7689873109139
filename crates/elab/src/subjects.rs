//! What each name of a block means, with no type printed. It is small enough to keep for every block of a project.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tenon_kernel::{Context, Kernel, Origin, Value};
use tenon_name::Place;

use crate::{Sort, Subject};

const SORT_STEPS: u64 = 20_000;

#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Subjects {
    /// Sorted by place. An arm is checked once for each case, so a place may have several.
    named: Box<[(Place, Subject)]>,
    /// Of the local names that are types or functions, by the place of their binder.
    sorts: Box<[(Place, Sort)]>,
    /// The pairs of labels that checking found to be one.
    pub ties: Box<[(Origin, Origin)]>,
}

impl Subjects {
    /// None where checking did not get, or did not find the name.
    pub fn at(&self, place: Place) -> impl Iterator<Item = Subject> {
        let rest = &self.named[self.named.partition_point(|(other, _)| *other < place)..];
        rest.iter().take_while(move |(other, _)| *other == place).map(|(_, subject)| *subject)
    }

    pub fn sort_of(&self, binder: Place) -> Sort {
        self.sorts.binary_search_by_key(&binder, |(place, _)| *place).map_or(Sort::Value, |index| self.sorts[index].1)
    }
}

#[derive(Default)]
pub struct Gathering {
    named: FxHashMap<Place, SmallVec<[Subject; 1]>>,
    sorts: FxHashMap<Place, Sort>,
}

impl Gathering {
    /// Says whether the type at this place is wanted too.
    pub fn add(&mut self, place: Place, subject: Subject) -> bool {
        if !matches!(subject, Subject::Goal | Subject::Expression) {
            let known = self.named.entry(place).or_default();
            known.extend((!known.contains(&subject)).then_some(subject));
        }
        matches!(subject, Subject::Local { origin, .. } if origin.place == place)
    }

    pub fn add_type<'a>(&mut self, kernel: &mut Kernel<'a>, place: Place, context: &Context<'a>, type_: &Value<'a>) {
        match kernel.aside(SORT_STEPS, |kernel| kernel.saturate(context, type_)) {
            applied if applied.is_type() => self.sorts.insert(place, Sort::Type),
            applied if !applied.arguments.is_empty() => self.sorts.insert(place, Sort::Function),
            _ => None,
        };
    }

    pub fn finish(self, mut ties: Vec<(Origin, Origin)>) -> Subjects {
        let mut seen = rustc_hash::FxHashSet::default();
        ties.retain(|tie| seen.insert(*tie));
        let at_place = |(place, subjects): (Place, SmallVec<_>)| subjects.into_iter().map(move |one| (place, one));
        let mut named: Vec<_> = self.named.into_iter().flat_map(at_place).collect();
        named.sort_by_key(|(place, _)| *place);
        let mut sorts: Vec<_> = self.sorts.into_iter().collect();
        sorts.sort_by_key(|(place, _)| *place);
        Subjects { named: named.into(), sorts: sorts.into(), ties: ties.into() }
    }
}
