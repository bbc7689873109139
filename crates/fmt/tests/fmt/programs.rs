//! The laws, on the project's files and on generated programs.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use tenon_fmt::format;
use tenon_syntax::{SyntaxKind as Kind, decode, parse_file};
use walkdir::WalkDir;

use crate::generate::Generator;
use crate::laws::lawful;

/// `TENON_SEEDS` asks for a longer search.
fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("TENON_SEEDS").map_or(500, |count| count.parse().unwrap())
}

fn sources(folders: &[&str]) -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let entries = folders.iter().flat_map(|folder| WalkDir::new(root.join(folder)));
    let paths = entries.map(|entry| entry.unwrap().into_path());
    let paths = paths.filter(|path| path.is_file() && path.extension().is_some_and(|ending| ending == "tn"));
    paths.filter_map(|path| Some((path.clone(), decode(std::fs::read(path).unwrap()).ok()?.text))).collect()
}

#[test]
fn the_examples_and_the_library_are_formatted() {
    let sources = sources(&["examples", "crates/db/library"]);
    assert!(sources.len() > 20);
    for (path, text) in sources {
        assert!(format(&text) == text, "run `tenon fmt {}`", path.display());
    }
}

#[test]
fn every_file_of_the_project() {
    let sources = sources(&["examples", "crates", "test-data"]);
    assert!(sources.len() > 100);
    let mut random = fastrand::Rng::with_seed(0);
    for (_, text) in sources {
        lawful(&text);
        lawful(&text[..text.floor_char_boundary(random.usize(..=text.len().min(2000)))]);
    }
}

#[test]
fn generated_programs() {
    let (mut kinds, mut refused) = (BTreeSet::new(), 0);
    for seed in seeds() {
        let mut generator = Generator::new(seed);
        let tokens = generator.tokens();
        let text = generator.lay_out(&tokens);
        let parse = parse_file(&text);
        match parse.errors() {
            [] => kinds.extend(parse.syntax().descendants().map(|node| node.kind())),
            // The grammar leaves some choices to the parser, as between a binder and an annotation.
            _ => refused += 1,
        }
        let formatted = lawful(&text);
        let line_ends = |text: &str| [text.contains("\r\n"), text.replace("\r\n", "").contains('\r')];
        assert_eq!(line_ends(&formatted), line_ends(&text), "{text:?}");
    }
    assert!(refused * 20 < seeds().end, "{refused} programs have a syntax error");
    let damage = [Kind::Error, Kind::Broken, Kind::BrokenPattern];
    assert_eq!(kinds.len() + damage.len(), (Kind::Root as usize..=Kind::RecordPattern as usize).count(), "{kinds:?}");
}

#[test]
fn damaged_programs() {
    let strays = ["{", "}", "(", ")", ",", "=", "def", "type", "mutual {", "private", "\"", "`", "/*", "#", "\u{200b}"];
    for seed in seeds() {
        let mut generator = Generator::new(seed);
        let mut tokens = generator.tokens();
        for _ in 0..generator.random.usize(1..4) {
            let index = generator.random.usize(..tokens.len());
            match generator.random.usize(..5) {
                0 => tokens.truncate(index + 1),
                1 | 2 => tokens[index].clear(),
                _ => tokens.insert(index, strays[generator.random.usize(..strays.len())].into()),
            }
        }
        tokens.retain(|token| !token.is_empty());
        lawful(&generator.lay_out(&tokens));
    }
}
