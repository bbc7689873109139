//! Several files in one text. The first is `Main.tn`, and a line `//- Path.tn` starts another.
//!
//! `$0` is the cursor, and `«` and `»` mark ranges. None of them is part of a file.

use std::path::Path;

use tenon_db::{Database, Location};
use tenon_ide::Cursor;
use tenon_syntax::{TextRange, TextSize};

/// What a line `//+ Name` stands for.
const SHARED: [(&str, &str); 4] = [
    (
        "//+ Pointed",
        "type Pointed = { S : Set,\n  --- The chosen one.\n  point : S }\ntype Stepped = { ..Pointed, step : S -> S }",
    ),
    (
        "//+ Server",
        "type Server = { host : String, port : Int where port > 0, tls : Bool, cert : if tls then String else {} }",
    ),
    (
        "//+ Vec",
        "data Vec (A : Set) : Nat -> Set where { nil : Vec A 0, cons [n : Nat] (head : A) (tail : Vec A n) : Vec A (n + 1) }",
    ),
    ("//+ Option", "type Option = variant { none, some : Int }"),
];

pub struct Fixture {
    pub database: Database,
    pub cursor: Cursor,
    pub marked: Vec<Location>,
}

impl Fixture {
    pub fn new(source: &str) -> Fixture {
        let source = &SHARED.iter().fold(source.to_owned(), |source, (line, text)| source.replace(line, text));
        let (mut database, mut cursor, mut marked) = (Database::new(), None, Vec::new());
        let root = Path::new("project");
        for part in format!("Main.tn\n{source}").split("\n//- ") {
            let (name, source) = part.split_once('\n').unwrap();
            let (text, offset, ranges) = take_marks(source);
            let file = database.set_file(&root.join(name), Some(root), text);
            cursor = cursor.or(offset.map(|offset| Cursor { file, offset }));
            marked.extend(ranges.into_iter().map(|range| Location { file, range }));
        }
        Fixture { database, cursor: cursor.expect("a fixture has a `$0`"), marked }
    }

    pub fn text(&self, location: Location) -> &str {
        &self.database.text(location.file)[location.range]
    }

    /// That a feature which jumps leads to the marked places, in any order.
    #[track_caller]
    pub fn assert_targets(&self, feature: fn(&Database, Cursor) -> Option<tenon_ide::Definition>) {
        let mut targets = feature(&self.database, self.cursor).map(|found| found.targets).unwrap_or_default();
        let files = self.database.files();
        targets.sort_by_key(|target| (files.iter().position(|&file| file == target.file), target.range.start()));
        assert_eq!(targets, self.marked, "in {}", self.source_after(&[]));
    }

    /// The path below the root, with `/` on every system.
    pub fn name(&self, file: tenon_db::File) -> String {
        self.database.path(file).strip_prefix("project").unwrap().to_string_lossy().replace('\\', "/")
    }

    /// All the files in one text again, after `edits`.
    pub fn source_after(&self, edits: &[tenon_ide::FileEdit]) -> String {
        let part = |&file: &tenon_db::File| {
            let own = edits.iter().find(|edit| edit.file == file).map_or(&[][..], |edit| &edit.edits);
            format!("{}\n{}", self.name(file), tenon_ide::apply_edits(self.database.text(file), own))
        };
        let parts: Vec<String> = self.database.files().iter().map(part).collect();
        parts.join("\n//- ").replacen("Main.tn\n", "", 1)
    }

    /// The codes of the errors and warnings of all the files.
    pub fn problems(&self) -> Vec<tenon_db::Code> {
        let diagnostics = self.database.files().iter().flat_map(|&file| self.database.diagnostics(file));
        diagnostics.map(|found| found.code).filter(|&code| code != tenon_db::Code::Result).collect()
    }
}

fn take_marks(source: &str) -> (String, Option<TextSize>, Vec<TextRange>) {
    let (mut text, mut cursor, mut ranges, mut start) = (String::new(), None, Vec::new(), None);
    for character in source.replace("$0", "\0").chars() {
        match character {
            '\0' => cursor = Some(TextSize::of(&text)),
            '«' => start = Some(TextSize::of(&text)),
            '»' => ranges.push(TextRange::new(start.take().unwrap(), TextSize::of(&text))),
            _ => text.push(character),
        }
    }
    (text, cursor, ranges)
}
