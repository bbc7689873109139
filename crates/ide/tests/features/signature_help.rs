//! Signature help, with the active binder between `«` and `»`.

use expect_test::{Expect, expect};
use tenon_ide::signature_help;

use crate::fixture::Fixture;

fn check(source: &str, expected: Expect) {
    let Fixture { database, cursor, .. } = Fixture::new(source);
    let Some(help) = signature_help(&database, cursor) else { return expected.assert_eq("none") };
    let (active, mut label) = (help.parameters[help.active.unwrap()].clone(), help.label);
    label.insert(active.end, '»');
    label.insert(active.start, '«');
    expected
        .assert_eq(&(label + &help.documentation.map(|text| format!(" -- {}", text.plain_text())).unwrap_or_default()));
}

#[test]
fn earlier_arguments_are_put_in() {
    check(
        r"def f (A : Set) (x : A) (y : A) : A = x
def g = f $0",
        expect!["f : «(A : Set)» -> (x : A) -> (y : A) -> A"],
    );
    check(
        r"def f (A : Set) (x : A) (y : A) : A = x
def g = f Int $0
def h = 1",
        expect!["f : (A : Set) -> «(x : Int)» -> (y : Int) -> Int"],
    );
    check(
        "def g = get [1, 2, 3] $0",
        expect![
            "get : [A : Set] -> [n : Nat] -> Array Int 3 -> «(i : Nat where i < 3)» -> Int -- The item at an index, counted from 0."
        ],
    );
    check(
        "def g = get $0",
        expect![
            "get : [A : Set] -> [n : Nat] -> «Array A n» -> (i : Nat where i < n) -> A -- The item at an index, counted from 0."
        ],
    );
    check(
        "def g = get @$0",
        expect![
            "get : «[A : Set]» -> [n : Nat] -> Array A n -> (i : Nat where i < n) -> A -- The item at an index, counted from 0."
        ],
    );
    check(
        r"//+ Pointed
def f (s : Stepped) = s.step $0",
        expect!["step : «s.S» -> s.S"],
    );
    check(
        r"//+ Vec
def v : Vec String 1 = cons $0",
        expect!["cons : [n : Nat] -> «(head : String)» -> (tail : Vec String n) -> Vec String (n + 1)"],
    );
}

#[test]
fn the_innermost_call_that_takes_the_argument_is_shown() {
    check("def g = max (abs $0) 2", expect!["abs : «Int» -> Int -- The distance from 0."]);
    check("def g = max (abs 1) $0", expect!["max : Int -> «Int» -> Int -- The larger of two integers."]);
    check("def g = max (1 + $0", expect!["max : «Int» -> Int -> Int -- The larger of two integers."]);
    check("def g = max 1$0 2", expect!["max : «Int» -> Int -> Int -- The larger of two integers."]);
    check("def g (x : Int) = max (x $0) 2", expect!["max : «Int» -> Int -> Int -- The larger of two integers."]);
    check(
        r"def f (r : { a : Int }) (s : String) = 1
def g = f { a = $0 }",
        expect!["f : «(r : { a : Int })» -> (s : String) -> Int"],
    );
}

#[test]
fn it_works_across_modules() {
    check(
        r#"import Lib as L
def g = L.pad "a" $0
//- Lib.tn
--- Pads text.
def pad (text : String) (width : Nat where width < 80) : String = text"#,
        expect!["pad : (text : String) -> «(width : Nat where width < 80)» -> String -- Pads text."],
    );
}

#[test]
fn there_is_none_outside_an_argument() {
    check("def g = ma$0x 1 2", expect!["none"]);
    check("def g = max 1 2 $0", expect!["none"]);
    check("def g = 1 + $0", expect!["none"]);
    check(
        r"def g = max 1 -- $0
 2",
        expect!["none"],
    );
    check(r"def g = tabulate 3 (\i => $0)", expect!["none"]);
}
