//! Every feature at every token of the conformance cases, and of those cases as they are being typed.

use std::cell::Cell;
use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use tenon_db::{BlockView, Code, Database, File, Location, is_source_path, on_large_stack};
use tenon_ide::*;
use tenon_syntax::{SyntaxKind, TextRange, TextSize, decode, parse_file};

/// A quick sweep asks at one token in this many.
const STRIDE: usize = 37;

/// A file is cut once for this many tokens.
const TOKENS_PER_CUT: usize = 40;

fn sources(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let expand = |path: PathBuf| if path.is_dir() { sources(&path) } else { vec![path] };
    paths.into_iter().flat_map(expand).filter(|path| is_source_path(path)).collect()
}

struct Case {
    path: PathBuf,
    root: PathBuf,
    text: String,
    /// Where each token starts, and the end of the text.
    boundaries: Vec<TextSize>,
}

impl Case {
    /// With what it imports.
    fn load(&self, text: &str) -> (Database, File) {
        let mut database = Database::new();
        for other in sources(&self.root).iter().filter(|_| text.contains("import")) {
            database.set_file_bytes(other, Some(&self.root), &fs::read(other).unwrap());
        }
        let file = database.set_file(&self.path, Some(&self.root), text);
        (database, file)
    }
}

fn cases() -> Vec<Case> {
    let case = |path: PathBuf| {
        let mut text = decode(fs::read(&path).unwrap()).ok()?.text;
        // Each question about a loop would spend the whole budget.
        if text.contains("out-of-fuel") {
            text.insert_str(0, "#option fuel 20000\n");
        }
        let folder = path.parent().unwrap();
        let root = folder.ancestors().find(|above| above.join("tenon.toml").is_file()).unwrap_or(folder).to_owned();
        let tokens = parse_file(&text).syntax().descendants_with_tokens().filter_map(|part| part.into_token());
        let boundaries = tokens.map(|token| token.text_range().start()).chain([TextSize::of(&text)]).collect();
        Some(Case { path, root, text, boundaries })
    };
    sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test-data/conformance"))
        .into_iter()
        .filter_map(case)
        .collect()
}

/// How many answers each feature gave.
type Tally = BTreeMap<&'static str, usize>;

/// Checks the ranges of each answer, and counts it.
struct Sweep<'database> {
    database: &'database Database,
    file: File,
    tally: &'database mut Tally,
    renamed: HashSet<Vec<Location>>,
}

impl Sweep<'_> {
    fn answered(&mut self, feature: &'static str, locations: impl IntoIterator<Item = Location>) {
        let count = self.tally.entry(feature).or_default();
        for Location { file, range } in locations {
            let inside = self.database.text(file).get(std::ops::Range::<usize>::from(range)).is_some();
            assert!(inside, "{feature} gave {range:?} of {:?}", self.database.path(file));
            *count += 1;
        }
    }

    fn ranges(&mut self, feature: &'static str, ranges: impl IntoIterator<Item = TextRange>) {
        let file = self.file;
        self.answered(feature, ranges.into_iter().map(|range| Location { file, range }));
    }

    fn around(&mut self, feature: &'static str, offset: TextSize, range: Option<TextRange>) {
        assert!(range.is_none_or(|range| range.contains_inclusive(offset)), "{feature} gave {range:?} at {offset:?}");
        self.ranges(feature, range);
    }

    fn edits(&mut self, feature: &'static str, file: File, edits: &[TextEdit]) {
        assert!(edits.is_sorted_by(|first, second| first.range.end() <= second.range.start()), "{feature}: {edits:?}");
        self.answered(feature, edits.iter().map(|edit| Location { file, range: edit.range }));
    }

    fn jump(&mut self, feature: &'static str, offset: TextSize, found: Option<Definition>) {
        self.around(feature, offset, found.as_ref().map(|found| found.range));
        self.answered(feature, found.into_iter().flat_map(|found| found.targets));
    }

    fn at(&mut self, offset: TextSize) {
        let (database, file) = (self.database, self.file);
        let cursor = Cursor { file, offset };
        self.around("hover", offset, hover(database, cursor).map(|found| found.range));
        self.jump("definition", offset, definition(database, cursor));
        self.jump("type definition", offset, type_definition(database, cursor));
        self.jump("implementations", offset, implementations(database, cursor));
        self.around("completion", offset, completions(database, cursor, &Vec::new).map(|found| found.range));
        self.around("goal state", offset, goal_state(database, cursor).map(|found| found.range));
        let help = signature_help(database, cursor);
        assert!(help.iter().all(|help| help.parameters.iter().all(|binder| help.label.get(binder.clone()).is_some())));
        self.ranges("signature help", help.map(|_| TextRange::empty(offset)));
        let uses: Vec<Location> = references(database, cursor).iter().map(|found| found.location).collect();
        self.answered("references", uses.iter().copied());
        self.answered("highlights", highlights(database, cursor).into_iter().map(|found| found.location));
        self.around("prepare rename", offset, prepare_rename(database, cursor).ok().map(|found| found.range));
        // A rename checks a copy of the project, and is the same from each use.
        if uses.is_empty() || self.renamed.insert(uses) {
            for FileEdit { file, edits } in rename(database, cursor, "renamed").unwrap_or_default() {
                self.edits("rename", file, &edits);
            }
        }
        let related = [supertypes(database, cursor), subtypes(database, cursor)].concat();
        let nodes = type_graph(database, cursor).into_iter().flat_map(|graph| graph.nodes);
        let types = prepare_type_hierarchy(database, cursor).into_iter().chain(related).chain(nodes);
        self.answered("hierarchy", types.map(|found| found.location));
        self.ranges("selection", selection_ranges(database, cursor));
        for action in actions(database, file, TextRange::empty(offset)) {
            self.edits("actions", file, &action.edits);
        }
    }

    fn whole_file(&mut self) {
        let (database, file) = (self.database, self.file);
        let all = TextRange::up_to(TextSize::of(&**database.text(file)));
        let settings = HintSettings { implicit_arguments: true, ..HintSettings::default() };
        self.ranges(
            "hints",
            inlay_hints(database, file, all, settings).iter().map(|hint| TextRange::empty(hint.offset)),
        );
        self.ranges("tokens", semantic_tokens(database, file, None).iter().map(|token| token.range));
        self.ranges("goals", open_goals(database, file).iter().map(|goal| goal.range));
        self.ranges("folds", folds(database, file).iter().map(|fold| fold.range));
        let outline = document_symbols(database, file);
        let entries = outline.iter().flat_map(|entry| entry.parts.iter().chain([entry]));
        self.ranges("outline", entries.flat_map(|entry| [entry.range, entry.name_range]));
        self.answered("symbols", workspace_symbols(database, "e").iter().map(|found| found.location));
        run_lens(database, file).into_iter().for_each(|range| self.ranges("lens", [range]));
    }
}

/// Runs `work` on each case, on a few threads. Every feature must have answered somewhere.
fn sweep(may_be_silent: &[&str], work: impl Fn(&Case, &mut Tally) + Sync) {
    // The database keeps a panic to its declaration, so only the hook sees them all.
    thread_local!(static PANICKED: Cell<bool> = const { Cell::new(false) });
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        PANICKED.set(true);
        report(panic);
    }));
    let (cases, next) = (cases(), AtomicUsize::new(0));
    let worker = || {
        let mut tally = Tally::new();
        while let Some(case) = cases.get(next.fetch_add(1, Ordering::Relaxed)) {
            let swept = catch_unwind(AssertUnwindSafe(|| on_large_stack(|| work(case, &mut tally))));
            assert!(swept.is_ok() && !PANICKED.get(), "in {:?}", case.path);
        }
        tally
    };
    let mut total = Tally::new();
    std::thread::scope(|scope| {
        for thread in (0..tenon_db::available_threads()).map(|_| scope.spawn(worker)).collect::<Vec<_>>() {
            thread.join().unwrap().into_iter().for_each(|(feature, count)| *total.entry(feature).or_default() += count);
        }
    });
    let silent = total.iter().any(|(feature, count)| *count == 0 && !may_be_silent.contains(feature));
    assert!(total.len() >= 20 && !silent, "{total:?}");
}

#[test]
fn whole_files_at_some_tokens() {
    whole_files(STRIDE);
}

#[test]
fn prefixes_at_some_tokens() {
    prefixes(STRIDE);
}

#[test]
#[ignore = "takes minutes without optimization; `cargo xtask soak` runs it"]
fn everything_at_every_token() {
    whole_files(1);
    prefixes(1);
}

fn whole_files(stride: usize) {
    sweep(&[], |case, tally| {
        let (database, file) = case.load(&case.text);
        let mut sweep = Sweep { database: &database, file, tally, renamed: HashSet::new() };
        sweep.whole_file();
        case.boundaries.iter().step_by(stride).for_each(|&offset| sweep.at(offset));
        sweep.at(TextSize::of(&case.text) + TextSize::new(9));
    });
}

#[test]
fn every_name_in_a_sound_block_has_a_hover_and_a_definition() {
    on_large_stack(|| {
        let (mut asked, mut unanswered) = (0, Vec::new());
        for case in cases() {
            let ((database, file), tree) = (case.load(&case.text), parse_file(&case.text));
            // A syntax error takes types that sound blocks use.
            if !tree.errors().is_empty() {
                continue;
            }
            let mut problems = database.diagnostics(file);
            problems.retain(|found| found.code != Code::Result);
            let is_sound = |view: BlockView<'_>| !problems.iter().any(|found| view.chunk.contains(found.start()));
            let tokens = tree.syntax().descendants_with_tokens().filter_map(|part| part.into_token());
            for name in tokens.filter(|token| token.kind() == SyntaxKind::Identifier) {
                let cursor = Cursor { file, offset: name.text_range().start() };
                if !database.block_at(file, cursor.offset).is_some_and(is_sound) {
                    continue;
                }
                asked += 1;
                let is_declared = matches!(name.text(), "fst" | "snd") || definition(&database, cursor).is_some();
                if !is_declared || hover(&database, cursor).is_none() {
                    unanswered.push(format!("`{name}` at {:?} of {:?}", cursor.offset, case.path));
                }
            }
        }
        assert!(asked > 1000 && unanswered.is_empty(), "of {asked} names: {unanswered:#?}");
    });
}

fn prefixes(stride: usize) {
    // Few cases hold a goal, so a sample of prefixes may have none.
    sweep(&["goals"], |case, tally| {
        let (mut database, _) = case.load(&case.text);
        let mut random = fastrand::Rng::with_seed(case.text.len() as u64);
        for _ in 0..case.boundaries.len().div_ceil(TOKENS_PER_CUT * stride.isqrt()) {
            let end = TextSize::new(case.text.floor_char_boundary(random.usize(..=case.text.len())) as u32);
            let file = database.set_file(&case.path, Some(&case.root), &case.text[..end.into()]);
            // The blocks before the last are those of the whole file.
            let start = database.block_at(file, end).map_or(end, |view| view.chunk.start());
            let mut sweep = Sweep { database: &database, file, tally, renamed: HashSet::new() };
            sweep.whole_file();
            let offsets = case.boundaries.iter().filter(|offset| (start..end).contains(offset));
            offsets.rev().step_by(stride).chain([&end]).for_each(|&offset| sweep.at(offset));
        }
    });
}
