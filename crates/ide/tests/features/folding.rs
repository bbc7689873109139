//! What each fold hides stands between `«` and `»`.

use tenon_ide::{FoldKind, folds};

use crate::fixture::Fixture;

/// The marks of a fixture do not nest, so they stand for the folds of one kind.
fn check(kind: FoldKind, source: &str) {
    for line_end in ["\n", "\r\n", "\r"] {
        let fixture = Fixture::new(&format!("$0{}", source.replace('\n', line_end)));
        let found = folds(&fixture.database, fixture.cursor.file).into_iter().filter(|fold| fold.kind == kind);
        let marked = fixture.marked.iter().map(|mark| mark.range);
        assert_eq!(Vec::from_iter(found.map(|fold| fold.range)), Vec::from_iter(marked), "{line_end:?}");
    }
}

#[test]
fn a_declaration_folds_to_its_first_line() {
    check(FoldKind::Declaration, "--- Doc\ndef a (x : Int) =«\n  x\n  + 1»\n\ndef b = 1\n#eval«\n  b» -- note\n");
}

#[test]
fn the_members_of_a_block_fold_too() {
    check(FoldKind::Declaration, "mutual {\n  def a : Int =«\n    1»\n  def b : Int = 2\n}");
    check(FoldKind::Brackets, "mutual {«\n  def a : Int =\n    1\n  def b : Int = 2\n»}");
}

#[test]
fn brackets_fold_if_they_span_lines() {
    check(FoldKind::Brackets, "type A = {«\n  x : (Int),\n»}\ndef a =\n  f [«1,\n 2»] («\n \"(\" -- )\n»)");
}

#[test]
fn a_bracket_on_the_first_line_stands_for_its_declaration() {
    check(FoldKind::Declaration, "type A = {\n  x : Int,\n}\ndata D where { one,\n  two }");
}

#[test]
fn a_declaration_that_goes_on_after_such_a_bracket_folds_whole() {
    check(FoldKind::Declaration, "def a (r : { x : Int,«\n  y : Int }) =\n  r.x»");
    check(FoldKind::Brackets, "def a (r : { x : Int,\n  y : Int }) =\n  r.x");
}

#[test]
fn an_open_bracket_does_not_reach_into_the_next_declaration() {
    check(FoldKind::Brackets, "def a = { x = (1,\n  y = 2\ndef b = {«\n  z = [3\n»}\ndef c = 1)");
}

#[test]
fn comments_fold_in_runs_of_whole_lines() {
    check(FoldKind::Comments, "-- one«\n--- two»\n\n-- alone\ndef a = 1 -- beside\n-- three«\n  -- four»\ndef b = 2");
}

#[test]
fn imports_fold_together() {
    check(FoldKind::Imports, "import A«\n-- why\nimport B (x)\nimport C as D»\ndef a = 1\nimport Late");
}
