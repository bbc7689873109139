//! Semantic tokens: what each name means, for its colour.

use std::collections::HashMap;

use tenon_db::{Database, File, Spelling, SpellingRole, on_large_stack};
use tenon_elab::Sort;
use tenon_kernel::Owner;
use tenon_name::{Name, Place};
use tenon_syntax::TextRange;

use crate::references::classes::{Nature, Referent, Sense, senses};
use crate::references::target::imported_names;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SemanticToken {
    /// Never empty, and on one line.
    pub range: TextRange,
    pub kind: SemanticKind,
    /// Whether the name is declared or bound here.
    pub is_declaration: bool,
    /// Whether it is of the prelude or `Std`.
    pub is_built_in: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SemanticKind {
    Type,
    /// Also a name opened by `use`.
    Field,
    Constructor,
    Tag,
    Parameter,
    Variable,
    Function,
    Operator,
    Module,
}

/// In order, with no overlap. With a `range`, only the tokens that touch it, and only their blocks are checked.
pub fn semantic_tokens(database: &Database, file: File, range: Option<TextRange>) -> Vec<SemanticToken> {
    on_large_stack(|| {
        let is_wanted = |other: TextRange| range.is_none_or(|range| range.intersect(other).is_some());
        let mut tokens = in_imports(database, file);
        for &owner in database.blocks(file).iter().filter(|&&owner| is_wanted(database.block(owner).chunk)) {
            tokens.extend(in_block(database, owner));
        }
        let text = database.text(file);
        tokens.retain(|token| {
            is_wanted(token.range) && !token.range.is_empty() && !text[token.range].contains(['\n', '\r'])
        });
        // In `{ x }` the variable comes after the label, and is the one shown.
        tokens.reverse();
        tokens.sort_by_key(|token| token.range.start());
        tokens.dedup_by_key(|token| token.range.start());
        tokens
    })
}

fn in_imports(database: &Database, file: File) -> Vec<SemanticToken> {
    let mut tokens = Vec::new();
    for import in database.imports(file) {
        let is_built_in = import.target.is_some_and(|module| database.is_built_in(module));
        tokens.push(SemanticToken {
            range: import.range,
            kind: SemanticKind::Module,
            is_declaration: false,
            is_built_in,
        });
        tokens.extend(imported_names(database, file, &import).filter_map(|(name, range, senses)| {
            let kind = kind_of(database, name, *senses.first()?, None);
            let is_declaration = kind == SemanticKind::Module;
            Some(SemanticToken { range, kind, is_declaration, is_built_in: is_built_in && !is_declaration })
        }));
    }
    tokens
}

fn in_block(database: &Database, owner: Owner) -> Vec<SemanticToken> {
    let (spellings, start) = (database.spellings(owner), database.block(owner).chunk.start());
    let by_place: HashMap<Option<Place>, &Spelling> =
        spellings.iter().map(|spelling| (spelling.place, spelling)).collect();
    let truest = |spelling: &Spelling| senses(database, owner, spelling).into_iter().max_by_key(|(_, nature)| *nature);
    let token = |spelling: &Spelling| {
        let range = spelling.range + start;
        let Some(mut sense) = truest(spelling) else {
            return Some(SemanticToken {
                range,
                kind: kind_by_role(spelling.role)?,
                is_declaration: false,
                is_built_in: false,
            });
        };
        let mut binder = None;
        if let (Referent::Written(origin), Nature::Local) = sense {
            binder = by_place.get(&Some(origin.place)).copied();
            sense = binder.and_then(truest).unwrap_or(sense);
        }
        let (referent, is_use) = (sense.0, matches!(spelling.role, SpellingRole::Label | SpellingRole::Tag));
        Some(SemanticToken {
            range,
            kind: kind_of(database, spelling.name, sense, binder),
            is_declaration: !is_use && referent.is_declared_by(owner, spelling),
            is_built_in: !matches!(sense.1, Nature::Local | Nature::Module | Nature::Field)
                && referent.is_built_in(database),
        })
    };
    spellings.iter().filter(|spelling| spelling.role != SpellingRole::Statement).filter_map(token).collect()
}

/// `binder` is that of a local name.
fn kind_of(database: &Database, name: Name, sense: Sense, binder: Option<&Spelling>) -> SemanticKind {
    let sort = match sense {
        (_, Nature::Module) => return SemanticKind::Module,
        (_, Nature::Field) => return SemanticKind::Field,
        (_, Nature::Tag) => return SemanticKind::Tag,
        (_, Nature::Constructor) => return SemanticKind::Constructor,
        _ if name.is_operator() => return SemanticKind::Operator,
        (Referent::Global(global), _) => match database.summary(global) {
            summary if summary.is_type => Sort::Type,
            summary if summary.arity > 0 => Sort::Function,
            _ => Sort::Value,
        },
        (Referent::Written(origin), _) => database.subjects(origin.owner).sort_of(origin.place),
        _ => Sort::Value,
    };
    match sort {
        Sort::Type => SemanticKind::Type,
        _ if binder.is_some_and(|binder| binder.role == SpellingRole::Parameter) => SemanticKind::Parameter,
        Sort::Function => SemanticKind::Function,
        Sort::Value => SemanticKind::Variable,
    }
}

/// What the syntax alone tells, so that an error does not take the colours around it.
fn kind_by_role(role: SpellingRole) -> Option<SemanticKind> {
    match role {
        SpellingRole::Label | SpellingRole::Selection => Some(SemanticKind::Field),
        SpellingRole::Tag => Some(SemanticKind::Tag),
        SpellingRole::Infix => Some(SemanticKind::Operator),
        SpellingRole::Path => Some(SemanticKind::Constructor),
        _ => None,
    }
}
