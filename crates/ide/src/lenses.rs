//! Where to offer running a file. Nothing is checked, so the offer stays while `main` is being written.

use tenon_db::{Database, File};
use tenon_syntax::TextRange;
use tenon_syntax::lowered::DeclarationKind;

/// The name of the file's `def main`.
pub fn run_lens(database: &Database, file: File) -> Option<TextRange> {
    database.blocks(file).iter().find_map(|&owner| {
        let view = database.block(owner);
        view.block.declarations.iter().find_map(|declaration| match &declaration.kind {
            DeclarationKind::Def(def) if def.name.name?.as_str() == "main" => Some(view.range(def.name.place)),
            _ => None,
        })
    })
}
