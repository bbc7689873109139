//! What a spelling refers to, and the classes of referents that checking found to be one.

use std::collections::HashMap;

use tenon_db::{Database, File, Spelling, SpellingRole};
use tenon_elab::{Resolution, Subject};
use tenon_kernel::{Global, Origin, Owner};
use tenon_name::Name;

/// One of the things that go by some name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Referent {
    /// A binder, a label or a tag. In its `where`, a field is a local name with the label as its binder.
    Written(Origin),
    Global(Global),
    /// Of this data type.
    Constructor(Global),
    /// An alias in this file.
    Module(File),
    /// `fst` or `snd`, which nobody declared.
    PairPart,
}

/// Where a place has two natures, the later of these is the true one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Nature {
    Local,
    Module,
    Field,
    Tag,
    Constructor,
    Global,
}

pub(crate) type Sense = (Referent, Nature);

impl Nature {
    pub fn is_label(self) -> bool {
        matches!(self, Nature::Field | Nature::Tag)
    }
}

impl Referent {
    /// The file that declares it.
    pub fn file(self, database: &Database) -> Option<File> {
        match self {
            Referent::Written(Origin { owner, .. })
            | Referent::Global(Global { owner, .. })
            | Referent::Constructor(Global { owner, .. }) => Some(database.file_of(owner)),
            Referent::Module(file) => Some(file),
            Referent::PairPart => None,
        }
    }

    pub fn is_built_in(self, database: &Database) -> bool {
        self.file(database).is_none_or(|file| database.is_built_in(file))
    }

    /// Whether this is the spelling that declares it.
    pub fn is_declared_by(self, owner: Owner, spelling: &Spelling) -> bool {
        match self {
            Referent::Written(origin) => origin.owner == owner && Some(origin.place) == spelling.place,
            _ => matches!(spelling.role, SpellingRole::Declaration | SpellingRole::Constructor),
        }
    }
}

/// What checking took a spelling to mean. A declaration that checking never got to still means itself.
pub(crate) fn senses(database: &Database, owner: Owner, spelling: &Spelling) -> Vec<Sense> {
    let Some(place) = spelling.place else { return Vec::new() };
    let label = |origin: Option<Origin>| origin.map_or(Referent::PairPart, Referent::Written);
    let sense = |subject| match subject {
        Subject::Local { origin, .. } => Some((Referent::Written(origin), Nature::Local)),
        Subject::Field { origin, .. } => Some((label(origin), Nature::Field)),
        Subject::Tag { origin, .. } => Some((label(origin), Nature::Tag)),
        Subject::Constructor { data, .. } => Some((Referent::Constructor(data), Nature::Constructor)),
        Subject::Global(global) => Some((Referent::Global(global), Nature::Global)),
        Subject::Module(_) => Some((Referent::Module(database.file_of(owner)), Nature::Module)),
        Subject::Goal | Subject::Expression => None,
    };
    let mut found: Vec<Sense> = database.subjects(owner).at(place).filter_map(sense).collect();
    let (itself, global) = (Referent::Written(Origin { owner, place }), |name| Global { owner, name });
    let may_be_constructor = || matches!(database.resolve(owner, spelling.name), Resolution::Constructors { .. });
    found.extend(match spelling.role {
        _ if !found.is_empty() => None,
        SpellingRole::Declaration => Some((Referent::Global(global(spelling.name)), Nature::Global)),
        SpellingRole::Constructor => {
            spelling.qualifier.map(|data| (Referent::Constructor(global(data)), Nature::Constructor))
        }
        SpellingRole::Field => Some((itself, Nature::Field)),
        SpellingRole::Case => Some((itself, Nature::Tag)),
        SpellingRole::Parameter | SpellingRole::Binder => Some((itself, Nature::Local)),
        SpellingRole::Pattern if !may_be_constructor() => Some((itself, Nature::Local)),
        _ => None,
    });
    found
}

/// What a name that is not local may mean in `file`.
pub(crate) fn resolved_senses(file: File, resolution: Resolution) -> Vec<Sense> {
    match resolution {
        Resolution::Global(global) => vec![(Referent::Global(global), Nature::Global)],
        Resolution::Constructors { types, .. } => {
            types.into_iter().map(|data| (Referent::Constructor(data), Nature::Constructor)).collect()
        }
        Resolution::Module => vec![(Referent::Module(file), Nature::Module)],
        Resolution::Ambiguous(_) | Resolution::Broken | Resolution::Missing => Vec::new(),
    }
}

/// What `alias.name` may mean in `file`, if `alias` is a module.
pub(crate) fn qualified_senses(database: &Database, file: File, alias: Name, name: Name) -> Option<Vec<Sense>> {
    database.module_target(file, alias).map(|module| resolved_senses(file, database.exported(module, name)))
}

/// Two are equal only if both come from [`Classes::find`] with no [`Classes::join`] between.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Class(usize);

#[derive(Default)]
pub(crate) struct Classes {
    indices: HashMap<Referent, usize>,
    nodes: Vec<Node>,
}

struct Node {
    parent: usize,
    size: usize,
    /// Of a root, the member with the truest nature.
    sense: Sense,
}

impl Classes {
    pub fn insert(&mut self, referent: Referent, nature: Nature) -> Class {
        let index = *self.indices.entry(referent).or_insert(self.nodes.len());
        if index == self.nodes.len() {
            self.nodes.push(Node { parent: index, size: 1, sense: (referent, nature) });
        }
        let class = self.find(Class(index));
        self.prefer(class, (referent, nature));
        class
    }

    pub fn get(&self, referent: Referent) -> Option<Class> {
        self.indices.get(&referent).map(|&index| self.find(Class(index)))
    }

    pub fn find(&self, Class(mut index): Class) -> Class {
        while self.nodes[index].parent != index {
            index = self.nodes[index].parent;
        }
        Class(index)
    }

    pub fn join(&mut self, first: Class, second: Class) -> Class {
        let mut roots = [self.find(first).0, self.find(second).0];
        roots.sort_by_key(|&root| self.nodes[root].size);
        let [smaller, larger] = roots;
        if smaller != larger {
            self.nodes[smaller].parent = larger;
            self.nodes[larger].size += self.nodes[smaller].size;
            self.prefer(Class(larger), self.nodes[smaller].sense);
        }
        Class(larger)
    }

    pub fn sense(&self, class: Class) -> Sense {
        self.nodes[self.find(class).0].sense
    }

    pub fn nature(&self, class: Class) -> Nature {
        self.sense(class).1
    }

    fn prefer(&mut self, Class(root): Class, sense: Sense) {
        let known = &mut self.nodes[root].sense;
        *known = if sense.1 > known.1 { sense } else { *known };
    }
}
