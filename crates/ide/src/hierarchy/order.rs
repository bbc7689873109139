//! Inclusion among the declarations of a project. Most pairs are told apart by their labels, with nothing compared.

use tenon_db::{Database, File};
use tenon_kernel::{Global, Ground, Labels, Summary};
use tenon_name::Name;

#[derive(Clone, Copy)]
pub(crate) struct Named<'database> {
    pub global: Global,
    pub summary: &'database Summary,
}

impl<'database> Named<'database> {
    pub fn new(database: &'database Database, global: Global) -> Named<'database> {
        Named { global, summary: database.summary(global) }
    }

    /// Or tags.
    pub fn labels(self) -> &'database [Name] {
        match &self.summary.ground {
            Ground::Record(labels) | Ground::Variant(labels) => labels.names(),
            _ => &[],
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Up,
    Down,
}

/// "No" is final.
pub(crate) fn may_be_included(smaller: &Ground, larger: &Ground) -> bool {
    let has_all = |more: &Labels, fewer: &Labels| {
        more.names().len() >= fewer.names().len() && fewer.names().iter().rev().all(|label| more.slot(*label).is_some())
    };
    match (smaller, larger) {
        (Ground::Broken, _) | (_, Ground::Broken) => false,
        (Ground::Open, _) | (_, Ground::Open) => true,
        (Ground::Record(more), Ground::Record(fewer)) | (Ground::Variant(fewer), Ground::Variant(more)) => {
            has_all(more, fewer)
        }
        _ => smaller == larger,
    }
}

/// The project as one file sees it: the files under its root, and its options.
pub(crate) struct Order<'database> {
    pub database: &'database Database,
    pub file: File,
}

impl<'database> Order<'database> {
    pub fn new(database: &'database Database, file: File) -> Order<'database> {
        Order { database, file }
    }

    /// With the prelude and the imported parts of `Std`, by path and position. A built-in file sees every project.
    pub fn declarations(&self) -> impl Iterator<Item = Named<'database>> {
        let (database, root) = (self.database, self.database.root(self.file));
        let is_near = |&other: &File| {
            other == self.file || database.is_built_in(self.file) || (root.is_some() && database.root(other) == root)
        };
        let own: Vec<File> = database.files().iter().copied().filter(is_near).collect();
        let built_in = database.built_in_files();
        let built_in = if database.is_built_in(self.file) { built_in } else { &built_in[..1] };
        let mut files = [built_in, &database.with_imports(&own)].concat();
        files.sort_by_key(|&file| database.path(file));
        files.dedup();
        files.into_iter().flat_map(|file| database.globals(file)).map(|global| {
            database.stop_if_cancelled();
            Named::new(database, global)
        })
    }

    pub fn types(&self) -> Vec<Named<'database>> {
        self.declarations().filter(|named| named.summary.is_type).collect()
    }

    /// Whether `far` equals `near`, or lies beyond it in this direction.
    fn leads(&self, near: Named<'_>, far: Named<'_>, direction: Direction) -> bool {
        let (smaller, larger) = if direction == Direction::Up { (near, far) } else { (far, near) };
        smaller.summary.arity == larger.summary.arity
            && may_be_included(&smaller.summary.ground, &larger.summary.ground)
            && self.database.includes_pointwise(self.file, smaller.global, larger.global)
    }

    /// Those of `types` that equal `center`, and those that lie strictly beyond it.
    pub fn relatives(
        &self,
        center: Named<'_>,
        types: &[Named<'database>],
        direction: Direction,
    ) -> (Vec<Named<'database>>, Vec<Named<'database>>) {
        let others = types.iter().filter(|other| other.global != center.global);
        others
            .filter(|other| self.leads(center, **other, direction))
            .partition(|other| self.leads(**other, center, direction))
    }

    /// Those of `types` that lie beyond no other, in their order and in groups of equal ones.
    pub fn nearest(&self, types: &[Named<'database>], direction: Direction) -> Vec<Vec<Named<'database>>> {
        // Near ones first, so that a far one is dropped after few comparisons.
        let distance = |&index: &usize| {
            let count = types[index].labels().len() as isize;
            let is_variant = matches!(types[index].summary.ground, Ground::Variant(_));
            if is_variant == (direction == Direction::Up) { count } else { -count }
        };
        let mut indices: Vec<usize> = (0..types.len()).collect();
        indices.sort_by_key(distance);
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for index in indices {
            self.database.stop_if_cancelled();
            let leads = |near: usize, far: usize| self.leads(types[near], types[far], direction);
            match groups.iter_mut().find(|group| leads(group[0], index)) {
                Some(group) => group.extend(leads(index, group[0]).then_some(index)),
                None => {
                    groups.retain(|group| !leads(index, group[0]));
                    groups.push(vec![index]);
                }
            }
        }
        groups.sort();
        groups.into_iter().map(|group| group.into_iter().map(|index| types[index]).collect()).collect()
    }
}
