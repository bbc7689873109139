//! Which queries run again after an edit.

use tenon_kernel::Owner;

use super::Project;

const NOTHING: [&str; 0] = [];

const BASE: &str = "\
type Point = { x : Int }
type Coloured = { ..Point, colour : String }
def size : Int = 1
def mentions : Int = size
#assert size = 1
def unrelated : Int = 7
";

const USER: &str = "\
import Base
def alsoMentions : Int = size
def unfolds : if size < 5 then Int else String = 0
def origin : Point = { x = 0 }
";

fn project() -> Project {
    let project = Project::new(&[("Base", BASE), ("User", USER)]);
    assert_eq!(project.report(), "");
    project
}

#[test]
fn comments_and_layout_check_nothing_again() {
    let mut project = project();
    let edits = [
        ("type Point", "-- At the top.\ntype Point"),
        ("def size", "--- How large.\ndef size"),
        ("{ x : Int }", "{\n  --- Across.\n  x : Int,\n}"),
        ("#assert size = 1", "#assert (size) = 1 -- Surely."),
    ];
    for (old, new) in edits {
        project.edit("Base", old, new);
        assert_eq!(project.reparsed, 1, "{new}");
        assert_eq!(project.runs("items").len(), 0, "{new}");
        assert_eq!(project.ran("signatures"), NOTHING, "{new}");
        assert_eq!(project.ran("check"), NOTHING, "{new}");
    }
}

#[test]
fn typing_a_declaration_above_checks_only_that_one() {
    let mut project = project();
    project.edit("Base", "type Point", "\ntype Point");
    let added = "def first : Int = 0";
    for length in 1..=added.len() {
        project.edit("Base", &format!("{}\n", &added[..length - 1]), &format!("{}\n", &added[..length]));
        let checked = project.ran("check");
        assert!(checked.iter().all(|name| "first".starts_with(name) || *name == "#"), "{length}: {checked:?}");
        assert!(checked.len() <= 1, "{length}: {checked:?}");
    }
    assert_eq!(project.ran("check"), ["first"]);
    project.edit("Base", added, "");
    assert_eq!(project.ran("check"), NOTHING);
}

#[test]
fn a_body_is_checked_again_with_those_that_unfolded_it() {
    let mut project = project();
    project.edit("Base", "size : Int = 1", "size : Int = 2 - 1 + 1");
    assert_eq!(project.ran("check"), ["#", "size", "unfolds"]);
    assert_eq!(project.runs("items").len(), 0);
    project.edit("Base", "= 7", "= 8");
    assert_eq!(project.ran("check"), ["unrelated"]);
}

#[test]
fn an_edit_unsettles_only_the_blocks_that_can_reach_it() {
    let mut project = project();
    let mut unsettled_after = |old: &str, new: &str| {
        project.report();
        let text = project.database.text(project.file("Base")).replacen(old, new, 1);
        super::set(&mut project.database, "Base", &text);
        ["Base", "User"].map(|module| project.database.unsettled_blocks(project.file(module)).len())
    };
    assert_eq!(unsettled_after("type Point", "-- At the top.\ntype Point"), [0, 0]);
    assert_eq!(unsettled_after("= 7", "= { a = 7"), [1, 0]);
    assert_eq!(unsettled_after("= { a = 7", "= 8"), [1, 0]);
    assert_eq!(unsettled_after("{ x : Int }", "{ x : Nat }"), [2, 1]);
    assert_eq!(unsettled_after("def unrelated", "def renamed"), [6, 3]);
}

#[test]
fn a_signature_is_checked_again_with_those_that_mention_it() {
    let mut project = project();
    project.edit("Base", "size : Int = 1", "size : String = \"\"");
    assert_eq!(project.ran("check"), ["#", "alsoMentions", "mentions", "size", "unfolds"]);
}

#[test]
fn a_declaration_that_shadows_a_name_checks_only_its_users() {
    let mut project = project();
    project.edit("User", "def origin", "type Point = { y : Int }\ndef origin");
    assert_eq!(project.ran("check"), ["Point", "origin"]);
}

#[test]
fn moving_a_declaration_checks_nothing_again() {
    let mut project = project();
    let moved = "def unrelated : Int = 7\n";
    project.edit("Base", BASE, &format!("{moved}{}", BASE.replace(moved, "")));
    assert_eq!(project.reparsed, 0);
    assert_eq!(project.ran("check"), NOTHING);
}

#[test]
fn an_unclosed_brace_leaves_the_rest_alone() {
    let mut project = project();
    project.edit("Base", "mentions : Int = size", "mentions : Int = { a = size");
    assert_eq!(project.ran("check"), ["mentions"]);
}

#[test]
fn an_inclusion_is_decided_once_for_all_declarations() {
    let mut project = project();
    project.edit("Base", "def size", "def forget (c : Coloured) : Point = c\ndef size");
    assert_eq!(project.runs("includes").len(), 1);
    project.edit("User", "def origin", "def again (c : Coloured) : Point = c\ndef origin");
    assert_eq!(project.ran("check"), ["again"]);
    assert_eq!(project.runs("includes").len(), 0);
    assert_eq!(project.report(), "");
}

#[test]
fn inference_runs_only_for_the_block_that_is_asked_about() {
    let project = Project::new(&[("Base", BASE), ("User", USER)]);
    let (database, user) = (&project.database, project.file("User"));
    let origin = database.blocks(user)[2];
    assert!(!database.inference(origin).occurrences.is_empty());
    assert!(project.ran("check").iter().all(|name| *name == "Point"));

    database.check_files(database.files(), 2, |_, _| {}).unwrap();
    project.report();
    database.inference(origin);
    assert_eq!(project.ran("inference"), ["origin"]);
}

#[test]
fn the_prelude_is_checked_only_as_far_as_it_is_used() {
    let project = Project::new(&[("Empty", "")]);
    assert_eq!(project.report(), "");
    assert_eq!(project.runs("block_syntax").len(), 0);

    let project = Project::new(&[("Small", "def name : String = \"Ada\"")]);
    assert_eq!(project.report(), "");
    assert!(project.runs("signatures").len() <= 5);
}

#[test]
fn editing_makes_no_more_inputs_than_were_ever_needed_at_once() {
    let mut project = project();
    let mut chunks = rustc_hash::FxHashSet::default();
    for number in 0..50 {
        let added = format!("def added{number} : Int = {number}\ndef size");
        project.edit("Base", "def size", &added);
        chunks.extend(project.database.source(project.file("Base")).chunks.iter().map(|(chunk, _)| *chunk));
        project.edit("Base", &added, "def size");
    }
    assert_eq!(chunks.len(), BASE.lines().count() + 1);
}

#[test]
fn a_file_that_imports_nothing_reads_nothing_of_std() {
    let touched = |text: &str| {
        let project = Project::new(&[("Main", text)]);
        project.report();
        let database = &project.database;
        let ran = |query| project.runs(query).into_iter().map(|key| key.key_index());
        let checked = ran("signatures").chain(ran("check")).map(|id| database.file_of(Owner(id.as_bits())));
        let checked: Vec<_> = checked.collect();
        let is_parsed = |file| database.source(file).chunks.iter().any(|(_, piece)| piece.is_parsed());
        let modules = database.built_in_files()[1..].iter().filter(|&&file| is_parsed(file) || checked.contains(&file));
        modules.map(|&file| database.module_name(file)).collect::<Vec<_>>()
    };
    assert_eq!(touched(BASE), NOTHING);
    assert_eq!(touched("import Std.Logic\n#check Never"), ["Std.Logic"]);
}
