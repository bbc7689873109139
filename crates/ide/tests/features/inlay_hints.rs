//! Inlay hints, each shown in the text between `‹` and `›`.

use expect_test::{Expect, expect};
use tenon_ide::{HintSettings, TextEdit, apply_edits, inlay_hints};
use tenon_syntax::{TextRange, TextSize};

use crate::fixture::Fixture;

/// The hints from the cursor on.
fn check_with(settings: HintSettings, source: &str, expected: Expect) {
    let Fixture { database, cursor, .. } = Fixture::new(source);
    let text = database.text(cursor.file);
    let hints = inlay_hints(&database, cursor.file, TextRange::new(cursor.offset, TextSize::of(&**text)), settings);
    let edits: Vec<_> = hints.iter().map(|hint| TextEdit::insert(hint.offset, format!("‹{}›", hint.label))).collect();
    expected.assert_eq(&apply_edits(text, &edits));
}

fn check(source: &str, expected: Expect) {
    check_with(HintSettings::default(), source, expected);
}

fn check_implicit(source: &str, expected: Expect) {
    check_with(HintSettings { types: false, implicit_arguments: true, results: false }, source, expected);
}

#[test]
fn inferred_types_stand_where_they_would_be_written() {
    check(
        r"$0def r = { S = Int, x = 1 }
def f (A : Set) (x : A) = let y = x in let g (n : Int) = n > 0 in y
def written : Int = let z : Int = 1 in z
type T = Int",
        expect![[r#"
    def r‹: { S : Set, x : Int }› = { S = Int, x = 1 }
    def f (A : Set) (x : A)‹: A› = let y‹: A› = x in let g (n : Int)‹: Bool› = n > 0 in y
    def written : Int = let z : Int = 1 in z
    type T = Int"#]],
    );
    check(
        r#"def before = 1
$0def broken = nothing
def half = let x = "a" in (x ++"#,
        expect![[r#"
    def before = 1
    def broken = nothing
    def half = let x‹: String› = "a" in (x ++"#]],
    );
    check(
        r#"$0def long = { first = "a", second = "b", third = "c", fourth = "d" }"#,
        expect![[
            r#"def long‹: { first : String, second : String, third : Str…› = { first = "a", second = "b", third = "c", fourth = "d" }"#
        ]],
    );
}

#[test]
fn results_follow_their_command() {
    check(
        r"def n : Int = 2
$0#eval n * 21 -- a comment
#check { a = n }
#eval missing
#assert n = 2",
        expect![[r#"
    def n : Int = 2
    #eval n * 21 -- a comment‹= 42›
    #check { a = n }‹: { a : Int }›
    #eval missing
    #assert n = 2"#]],
    );
}

#[test]
fn implicit_arguments_are_shown_only_if_asked_for() {
    check("$0def x : Int = get [1, 2] 0", expect!["def x : Int = get [1, 2] 0"]);
    check_implicit(
        r"$0def x = get [1, 2] 0
def y = get @Int [1] 0
#eval x",
        expect![[r#"
    def x = get‹@Int @2› [1, 2] 0
    def y = get @Int‹@1› [1] 0
    #eval x"#]],
    );
    check_implicit(
        r#"import Std.Io
$0def main : Io String {} = do { r <- newRef [1]; print "a" }"#,
        expect![[r#"
    import Std.Io
    def main : Io String {} = do { r <- newRef‹@String @(Array Int 1)› [1]; print‹@String› "a" }"#]],
    );
}
