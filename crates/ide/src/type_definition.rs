//! Go to type definition: from a term to the declared types that its type names.

use tenon_db::Database;
use tenon_elab::{Occurrence, Subject};
use tenon_kernel::Global;

use crate::Definition;
use crate::cursor::{self, Cursor, Found, Meaning};

/// The head of the type comes first. The name of a type leads to that type.
pub fn type_definition(database: &Database, cursor: Cursor) -> Option<Definition> {
    let Found { range, meaning: Meaning::Occurrences(occurrences) } = cursor::find(database, cursor)? else {
        return None;
    };
    let mut targets = Vec::new();
    for global in occurrences.into_iter().flat_map(|occurrence| named_types(database, occurrence)) {
        let location = database.global_site(global).map(|site| site.location);
        targets.extend(location.filter(|location| !targets.contains(location)));
    }
    (!targets.is_empty()).then_some(Definition { range, targets })
}

fn named_types(database: &Database, occurrence: &Occurrence) -> Vec<Global> {
    match occurrence.subject {
        Subject::Global(global) if database.summary(global).is_type => vec![global],
        // Their recorded types are those of a function to the type, and of the payload.
        Subject::Constructor { .. } | Subject::Tag { .. } => {
            type_holding(database, occurrence.subject).into_iter().collect()
        }
        _ => occurrence.type_.as_ref().map(|type_| type_.mentions.clone()).unwrap_or_default(),
    }
}

/// The declared type that a constructor or a tag is written in.
pub(crate) fn type_holding(database: &Database, subject: Subject) -> Option<Global> {
    match subject {
        Subject::Constructor { data, .. } => Some(data),
        Subject::Tag { origin: Some(origin), .. } => {
            let global = Global { owner: origin.owner, name: database.site(origin).declaration? };
            database.summary(global).is_type.then_some(global)
        }
        _ => None,
    }
}
