//! What the checker found out about each place of a block, for the editor.

use std::sync::Arc;

use tenon_kernel::{Global, Origin};
use tenon_name::{Name, Place};

#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Inference {
    /// Sorted by place, with one entry for each.
    pub occurrences: Vec<Occurrence>,
    /// The pairs of fields that an inclusion compared.
    pub ties: Vec<(Origin, Origin)>,
}

/// A name, label, tag, literal, goal or application, where it is used or bound.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Occurrence {
    /// For a selection, the place of its label.
    pub place: Place,
    pub subject: Subject,
    /// Absent where an error left the type unknown, and for a module.
    pub type_: Option<Arc<Description>>,
    /// For a term that is itself a record type, its fields.
    pub denotes: Option<Arc<Description>>,
    /// For a goal, the facts in force.
    pub facts: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    /// `origin` is the binder.
    Local {
        name: Name,
        origin: Origin,
    },
    /// `origin` is the label in the record type, or in the record whose type was inferred. A pair's parts have none.
    Field {
        name: Name,
        origin: Option<Origin>,
    },
    Tag {
        name: Name,
        origin: Option<Origin>,
    },
    Constructor {
        name: Name,
        data: Global,
    },
    Global(Global),
    /// The name after `as` in an import.
    Module(Name),
    Goal,
    Expression,
}

/// A type in Tenon's syntax, cut to a readable size.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Description {
    /// On one line, with the names of definitions folded.
    pub text: String,
    /// Whether `text` is a name or an application, and so does not itself show the fields.
    pub named: bool,
    /// For a record type, each field as `label : type`, the inherited ones too.
    pub fields: Option<Vec<String>>,
    /// How many more fields there are than `fields` holds.
    pub omitted: usize,
    /// The declared types that `text` names, its head first.
    pub mentions: Vec<Global>,
    pub sort: Sort,
}

/// What the values of a type are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    /// Types, or families of types.
    Type,
    Function,
    Value,
}

impl Inference {
    pub fn at(&self, place: Place) -> Option<&Occurrence> {
        let found = self.occurrences.binary_search_by_key(&place, |occurrence| occurrence.place);
        found.ok().map(|index| &self.occurrences[index])
    }
}
