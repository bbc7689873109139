//! Each rename is applied, and its result is compared and checked.

mod every_name;

use tenon_db::{Cancellation, catch_cancellation};
use tenon_ide::{prepare_rename, rename};

use crate::fixture::Fixture;

#[track_caller]
fn check(source: &str, new_name: &str, expected: &str) {
    let fixture = Fixture::new(source);
    let edits = rename(&fixture.database, fixture.cursor, new_name).unwrap_or_else(|refusal| panic!("{refusal:?}"));
    assert_eq!(fixture.source_after(&edits), expected);
    assert_eq!(Fixture::new(&format!("$0{expected}")).problems(), fixture.problems());
}

#[track_caller]
fn check_refused(source: &str, new_name: &str, reason: &str) {
    let fixture = Fixture::new(source);
    let result = rename(&fixture.database, fixture.cursor, new_name).map(|edits| fixture.source_after(&edits));
    assert_eq!(result.map_err(|refusal| refusal.reason), Err(reason.to_owned()));
}

#[test]
fn locals_and_declarations() {
    check("def f ($0x : Int) = x + (\\(x : Int) => x) x", "y", "def f (y : Int) = y + (\\(x : Int) => x) y");
    check("def $0a = 1", "a", "def a = 1");
    check(
        "import A (one)\nimport A as M\n#eval $0one + M.one\n//- A.tn\ndef one = 1\n//- B.tn\ndef one = 2",
        "unit",
        "import A (unit)\nimport A as M\n#eval unit + M.unit\n//- A.tn\ndef unit = 1\n//- B.tn\ndef one = 2",
    );
    check("import A as $0M\n#eval M.a\n//- A.tn\ndef a = 1", "N", "import A as N\n#eval N.a\n//- A.tn\ndef a = 1");
}

#[test]
fn a_listed_name_that_brings_two_constructors_stays() {
    check(
        "import A (nil)\n//- A.tn\ndata V where { $0nil }\ndata L where { nil }",
        "empty",
        "import A (nil, empty)\n//- A.tn\ndata V where { empty }\ndata L where { nil }",
    );
}

#[test]
fn fields_and_tags_in_all_files() {
    check(
        "import A\ntype G = { $0unit : Int, b : Int }\ndef f (g : G) = first g\n//- A.tn\ndef first (m : { unit : Int }) = use m in unit",
        "zero",
        "import A\ntype G = { zero : Int, b : Int }\ndef f (g : G) = first g\n//- A.tn\ndef first (m : { zero : Int }) = use m in zero",
    );
    for typed in ["yes", "'yes"] {
        check("type T = variant { on }\ndef t : T = $0'on", typed, "type T = variant { yes }\ndef t : T = 'yes");
    }
}

#[test]
fn a_lone_label_is_expanded() {
    let source = |field: &str, variable: &str| {
        format!(
            "type P = {{ {field}x : Int }}\ndef f ({variable}x : Int) : P = {{ x }}\ndef g : P -> Int = \\{{ x }} => x"
        )
    };
    check(
        &source("$0", ""),
        "y",
        "type P = { y : Int }\ndef f (x : Int) : P = { y = x }\ndef g : P -> Int = \\{ y = x } => x",
    );
    check(
        &source("", "$0"),
        "y",
        "type P = { x : Int }\ndef f (y : Int) : P = { x = y }\ndef g : P -> Int = \\{ x } => x",
    );
    check("def g : { x : Int } -> Int = \\{ $0x } => x", "y", "def g : { x : Int } -> Int = \\{ x = y } => y");
    check(
        "type P = { $0x : Int }\ndef f (p : P) : P = use p in { x }",
        "y",
        "type P = { y : Int }\ndef f (p : P) : P = use p in { y }",
    );
}

#[test]
fn backticks_come_and_go() {
    for typed in ["type", "`type`", " type "] {
        check("def $0a = 1\n#eval a", typed, "def `type` = 1\n#eval `type`");
    }
    check("type T = variant { $0a }\ndef t : T = 'a", "b c", "type T = variant { `b c` }\ndef t : T = '`b c`");
    check("def `$0a b` = 1\n#eval max`a b`2", "c", "def c = 1\n#eval max c 2");
    check("def $0a = 1", "cafe\u{301}", "def caf\u{e9} = 1");
    check_refused("def $0a = 1", " ", "the new name is empty");
    check_refused("def $0a = 1", "a`b", "a name cannot hold a backtick");
    check_refused("def $0a = 1", "a\nb", "a name cannot hold a line break or an invisible character");
}

#[test]
fn operators() {
    let with = |name: &str, uses: &str| format!("def {name} (a b : Int) = a - b\n#eval {uses}");
    check(&with("$0sub", "sub 1 2"), "(⊕)", &with("(⊕)", "(⊕) 1 2"));
    check(&with("$0(⊕)", "1 ⊕ (⊕) 2 3 * 4"), "+-+", &with("(+-+)", "1 +-+ (+-+) 2 3 * 4"));
    check(&with("$0(⊕)", "1⊕2"), "+-", &with("(+-)", "1+- 2"));
    check(&with("$0(⊕)", "1 ⊕ 2 + 3"), "⊗", &with("(⊗)", "1 ⊗ 2 + 3"));
    check(&with("$0(⊕)", "1 ⊕ 2 ⊕ abs 3 * 4"), "sub", &with("sub", "sub (sub 1 2) (abs 3 * 4)"));
    check(&with("$0(⊕)", "-1⊕(2 ⊕ 3) == (4) ⊕ -5"), "sub", &with("sub", "sub (-1) (sub 2 3) == sub (4) (-5)"));
    check(&with("$0(⊕)", "abs 1 -- why\n  ⊕ 2 ⊕\n  3"), "sub", &with("sub", "sub (sub (abs 1) -- why\n  2)\n  3"));
    check_refused(
        &with("$0(⊕)", "1 ⊕ 2\n#eval 1 ⊕ 2 * 3"),
        "⊗",
        "`⊗` has another precedence, which would regroup the operands at Main.tn:3",
    );
    check_refused(
        "def $0(≈) (a b : Int) = a == b\n#eval 1 ≈ 2 < 3",
        "near",
        "the chain at Main.tn:2 cannot be written with a word: split it with `&&` first",
    );
    check_refused(&with("$0(⊕)", "1 ⊕"), "sub", "the `⊕` at Main.tn:2 lacks an operand");
    for uses in ["1 ^ ^ 2", "1 ^ .x ^ 2"] {
        check_refused(&with("$0(^)", uses), "power", "the `^` at Main.tn:2 lacks an operand");
    }
}

#[test]
fn clashes() {
    check_refused(
        "def $0a = 1\ndef b = 2",
        "b",
        "it would bring a problem at Main.tn:2: `b` is already declared in this file",
    );
    check_refused(
        "type P = { $0a : Int,\n caf\u{e9} : Int }",
        "cafe\u{301}",
        "it would bring a problem at Main.tn:2: the label `caf\u{e9}` is written twice",
    );
    check_refused(
        "import A\nimport B\n#eval b\n//- A.tn\ndef $0a = 1\n//- B.tn\ndef b = 1",
        "b",
        "it would bring a problem at Main.tn:3: `b` is brought by `A` and `B`",
    );
    let merged = "the labels at Main.tn:1 and Main.tn:2 would become one `b`";
    check_refused("type A = { $0a : Int }\ntype B = { b : Int }\ntype C = { ..A, ..B }", "b", merged);
    check_refused("def r = { $0a = 1 }\ndef s = { ..r, b = 2 }", "b", merged);
}

#[test]
fn captures() {
    check_refused(
        "def f ($0x : Int) =\n \\(y : Int) =>\n x",
        "y",
        "`y` at Main.tn:3 would mean the variable at Main.tn:2",
    );
    check_refused(
        "def one = 1\ndef f ($0x : Int) =\n one",
        "one",
        "`one` at Main.tn:3 would mean the variable at Main.tn:2",
    );
    check_refused(
        "def $0f (a b : Int) = a\n#eval max 1 2",
        "max",
        "`max` at Main.tn:2 would mean the declaration at Main.tn:1",
    );
    check_refused(
        "import A\ndef b = 2\n#eval a\n//- A.tn\ndef $0a = 1",
        "b",
        "`b` at Main.tn:3 would mean the declaration at Main.tn:2",
    );
    check_refused(
        "def f (b : Bool) : Int = match b with { $0x => 1, _ => 2 }",
        "true",
        "`true` at Main.tn:1 would mean a constructor",
    );
    check_refused(
        "type P = { $0x : Int }\ndef f (p : P) (y : Int) =\n use p in y",
        "y",
        "`y` at Main.tn:3 would mean the field at Main.tn:1",
    );
    check_refused(
        "import Std.Io\ndef $0f = 1\ndef main : Io {} {} = do { print \"a\"; print \"b\" }",
        "bind",
        "`bind` at Main.tn:3 would mean the declaration at Main.tn:2",
    );
    check("def $0f = 1\ndef g (max : Int) = max", "max", "def max = 1\ndef g (max : Int) = max");
}

#[test]
fn what_cannot_be_renamed() {
    check_refused("#eval $0max 1 2", "a", "`max` is built in: it is declared in `Prelude`");
    check_refused("import Std.Io ($0pure)", "a", "`pure` is built in: it is declared in `Std.Io`");
    check_refused("#eval (1, 2).$0fst", "a", "`fst` is a part of every pair");
    check_refused("import $0A\n//- A.tn\n", "B", "a module is named by its file: rename or move the file");
    check_refused("#eval $0unknown", "a", "it is not known what `unknown` means here");
    check_refused("#eval $01", "a", "there is no name here");
    check_refused(
        "def $0bind (a : Int) (f : Int -> Int) = f a\n#eval do { x <- 1; x }",
        "then",
        "the `do` at Main.tn:2 needs the name `bind`",
    );
    check_refused(
        "type P = { $0fst : Int, snd : Int }\ndef pair = (1, 2)\ndef p : P = pair",
        "first",
        "it would bring a problem at Main.tn:3: expected `P`, found `Int ** Int`",
    );
}

#[test]
fn errors_elsewhere_do_not_block_it() {
    check("def $0a = 1\ndef b : String = a\ndef c = (", "z", "def z = 1\ndef b : String = z\ndef c = (");
    check("type P = { $0x : Int }\n#eval (abs 1).x", "z", "type P = { z : Int }\n#eval (abs 1).x");
    check("#eval a\ndef $0a = 1", "z", "#eval a\ndef z = 1");
    check(
        "type P = { $0x : Int }\ndef f (q : { y : Int }) = q.x",
        "z",
        "type P = { z : Int }\ndef f (q : { y : Int }) = q.x",
    );
}

#[test]
fn names_that_did_not_check_are_renamed_or_refused() {
    let unreached = |label: &str, cursor: &str| {
        format!(
            "type P = {{ {cursor}{label} : Int }}\ndef f (p : P) : P = match p with {{ _ => p, q => {{ {label} = q.{label} }} }}"
        )
    };
    check(&unreached("x", "$0"), "y", &unreached("y", ""));
    let unreached = |name: &str, cursor: &str| {
        format!(
            "data D where {{ {cursor}{name} (n : Int) }}\ndef f (d : D) : Int = match d with {{ _ => 0, {name} n => n }}"
        )
    };
    check(&unreached("a", "$0"), "b", &unreached("b", ""));
    let misqualified =
        "data $0L where { nil }\ndata V where { nil }\ndef f (v : V) : Int = match v with { L.nil => 0 }";
    check(misqualified, "List", &misqualified.replace("$0", "").replace('L', "List"));
    check("def $0a = 1\ndef b = 2 ) a", "z", "def z = 1\ndef b = 2 ) z");
    let doubt = "the code at Main.tn:2 does not check, so its `x` may or may not be this one";
    check_refused("type P = { $0x : Int }\ndef f (p : Unknown) = p.x", "y", doubt);
    check_refused("type P = { $0x : Int }\ndef f (p : P) (q : { x : Int }) = (unknown p q).x", "y", doubt);
    check_refused("import A\n#eval x\nimport B\n//- A.tn\ndef $0x = 1\n//- B.tn\ndef x = 2", "y", doubt);
}

#[test]
fn prepare_offers_the_bare_name() {
    for (source, placeholder) in [("def «$0`a b`» = 1", "a b"), ("def «($0⊕)» = 1", "⊕"), ("#check «'so$0me»", "some")]
    {
        let fixture = Fixture::new(source);
        let target = prepare_rename(&fixture.database, fixture.cursor).unwrap();
        assert_eq!((target.range, target.placeholder.as_str()), (fixture.marked[0].range, placeholder));
    }
}

#[test]
fn the_copy_stops_with_the_request() {
    let (fixture, cancellation) = (Fixture::new("def $0a = 1"), Cancellation::default());
    let copy = fixture.database.cancellable(&cancellation).scratch(&[fixture.cursor.file], |_| None);
    cancellation.cancel();
    assert!(catch_cancellation(|| copy.diagnostics(copy.files()[0])).is_err());
}
