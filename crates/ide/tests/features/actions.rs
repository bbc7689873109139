//! Code actions. Each is applied, and shown with the lines that it changes and the diagnostics that are left.

use expect_test::{Expect, expect};
use tenon_db::Code;
use tenon_ide::{actions, apply_edits};
use tenon_syntax::TextRange;

use crate::fixture::Fixture;

fn check(source: &str, expected: Expect) {
    let Fixture { mut database, cursor, .. } = Fixture::new(source);
    let (file, mut report) = (cursor.file, String::new());
    let (before, path, root) =
        (database.text(file).clone(), database.path(file).to_owned(), database.root(file).unwrap().to_owned());
    for action in actions(&database, file, TextRange::empty(cursor.offset)) {
        let after = apply_edits(&before, &action.edits);
        database.set_file(&path, Some(&root), &*after);
        let left: Vec<Code> = database.diagnostics(file).iter().map(|found| found.code).collect();
        let goals = left.iter().filter(|code| **code == Code::OpenGoal).count();
        let others: String =
            left.iter().filter(|code| **code != Code::OpenGoal).map(|code| format!(", {}", code.as_str())).collect();
        report += &format!("{}{} ({goals} goals{others})\n", if action.preferred { "*" } else { "" }, action.title);
        let same = before.lines().zip(after.lines()).take_while(|(old, new)| old == new).count();
        report.extend(after.lines().skip(same).map(|line| format!("  |{line}\n")));
    }
    expected.assert_eq(&report);
}

#[test]
fn new_lines_end_as_the_file_does() {
    for source in [
        "def f (b : Bool) : Int = $0match b with {\n  true => 1\n}\n",
        "def m = newRef$0 1\n",
        "def f (b : Bool) : Int = ?$0\n",
    ] {
        let Fixture { database, cursor, .. } = Fixture::new(&source.replace('\n', "\r\n"));
        let found = actions(&database, cursor.file, TextRange::empty(cursor.offset));
        let after = apply_edits(database.text(cursor.file), &found.last().unwrap().edits);
        assert!(
            after.lines().count() > source.lines().count() && !after.replace("\r\n", "").contains(['\n', '\r']),
            "{after:?}"
        );
    }
}

#[test]
fn missing_fields_are_filled_in_the_order_of_the_type() {
    check(
        r"//+ Server
def s : Server = {$0}",
        expect![[r#"
    *Add the 4 missing fields (4 goals)
      |def s : Server = { host = ?, port = ?, tls = ?, cert = ? }
"#]],
    );
    check(
        r"//+ Server
def s : Server = { port = 80$0 }",
        expect![[r#"
    *Add the 3 missing fields (3 goals)
      |def s : Server = { host = ?, port = 80, tls = ?, cert = ? }
"#]],
    );
    check(
        r"//+ Server
def s : Server = {$0
  -- The usual one.
  port = 80,
  tls = false -- for now
}",
        expect![[r#"
    *Add the 2 missing fields (2 goals)
      |  host = ?,
      |  -- The usual one.
      |  port = 80,
      |  tls = false, -- for now
      |  cert = ?,
      |}
"#]],
    );
    check(
        r#"//+ Server
def s (base : { port : Int where port > 0 }) : Server = { ..base, $0host = "a",
  cert = {} }"#,
        expect![[r#"
      *Add the missing field `tls` (1 goals)
        |  tls = ?,
        |  cert = {} }
  "#]],
    );
    check(
        r"type R = { `a b` : Int, (+) : Int }
def r : { inner : R } = { inner = {$0} }",
        expect![[r#"
    *Add the 2 missing fields (2 goals)
      |def r : { inner : R } = { inner = { `a b` = ?, (+) = ? } }
"#]],
    );
}

#[test]
fn missing_arms_are_added() {
    check(
        r"//+ Vec
def f (n : Nat) (head : Int) (v : Vec Int n) : Int = match v with {$0}",
        expect![[r#"
    *Add the 2 missing arms (2 goals)
      |def f (n : Nat) (head : Int) (v : Vec Int n) : Int = match v with {
      |  nil => ?,
      |  cons head1 tail => ?,
      |}
"#]],
    );
    check(
        r"//+ Vec
def f (v : Vec Int 1) : Int = ma$0tch v with { }",
        expect![[r#"
    *Add the missing arm (1 goals)
      |def f (v : Vec Int 1) : Int = match v with {
      |  cons head tail => ?,
      |}
"#]],
    );
    check(
        r"//+ Option
def f (a b : Option) : Int =
  match (a, b) with {
    ('none, 'none) => $00, -- neither
  }",
        expect![[r#"
      *Add the 2 missing arms (2 goals)
        |    ('none, 'some x) => ?,
        |    ('some x, _) => ?,
        |  }
  "#]],
    );
    check(
        "def f (n : Int) : Int = match$0 n with { 0 => 1 }",
        expect![[r#"
        *Add the missing arm (1 goals)
          |def f (n : Int) : Int = match n with { 0 => 1, _ => ? }
    "#]],
    );
    check(
        r"//+ Option
def f (o : Option) : Int = let 'some$0 n = o in n",
        expect![[""]],
    );
}

#[test]
fn a_suggested_spelling_is_taken() {
    check(
        r"def width = 1
def x = widht$0",
        expect![[r#"
    *Change to `width` (0 goals)
      |def x = width
"#]],
    );
    check(
        r"//+ Pointed
def f (p : Pointed) : p.S = p.pont$0",
        expect![[r#"
    *Change to `point` (0 goals)
      |def f (p : Pointed) : p.S = p.point
"#]],
    );
    check(
        "def f (pont : Int) : { point : Int } = { pont$0 }",
        expect![[r#"
        *Change to `point` (0 goals)
          |def f (pont : Int) : { point : Int } = { point = pont }
    "#]],
    );
    check(
        "def f (point : Int) : { pont : Int } = { pont$0 }",
        expect![[r#"
        *Change to `point` (0 goals)
          |def f (point : Int) : { pont : Int } = { pont = point }
    "#]],
    );
    check(
        r"//+ Option
def o : Option = 'soem$0 1",
        expect![[r#"
    *Change to `'some` (0 goals)
      |def o : Option = 'some 1
"#]],
    );
    check(
        r"//+ Vec
def v : Vec Int 0 = Vec.nill$0",
        expect![[r#"
    *Change to `nil` (0 goals)
      |def v : Vec Int 0 = Vec.nil
"#]],
    );
    check(
        r"//+ Vec
def f (v : Vec Int 1) : Int = match v with { conss$0 x _ => x }",
        expect![[r#"
    *Change to `cons` (0 goals)
      |def f (v : Vec Int 1) : Int = match v with { cons x _ => x }
"#]],
    );
    check(
        "import Std.Oi$0",
        expect![[r#"
        *Change to `Std.Io` (0 goals)
          |import Std.Io
    "#]],
    );
    check(
        r"import Lib as L
def x : Int = one$0
//- Lib.tn
def one = 1",
        expect![[r#"
    *Change to `L.one` (0 goals)
      |def x : Int = L.one
"#]],
    );
    check(
        "#option feul$0 100",
        expect![[r#"
        *Change to `fuel` (0 goals)
          |#option fuel 100
    "#]],
    );
    check("def x : Bool = true &$0 false", expect![[""]]);
}

#[test]
fn an_unknown_name_is_imported() {
    check(
        r"-- About this file.

--- The answer.
def x : Int = forty$0 + 2
//- Lib/Numbers.tn
def forty = 40
//- Other.tn
def forty = 41
//- User.tn
import Main
def forty = 42
//- Private.tn
private def forty = 43",
        expect![[r#"
    Import `forty` from `Lib.Numbers` (0 goals)
      |import Lib.Numbers
      |
      |--- The answer.
      |def x : Int = forty + 2
    Import `forty` from `Other` (0 goals)
      |import Other
      |
      |--- The answer.
      |def x : Int = forty + 2
"#]],
    );
    check(
        r"import A (one) -- a comment
def x : Int = one + two$0
//- A.tn
def one = 1
def two = 2",
        expect![[r#"
    *Import `two` from `A` (0 goals)
      |import A (one, two) -- a comment
      |def x : Int = one + two
"#]],
    );
    check(
        r"import A -- a comment
def x : Int = one + two$0
//- A.tn
def one = 1
//- B.tn
def one = 1
def two = 2",
        expect![[r#"
    *Import `two` from `B` (0 goals)
      |import B (two)
      |def x : Int = one + two
"#]],
    );
    check(
        r#"def main : Io$0 Int {} = print "a""#,
        expect![[r#"
        *Import `Io` from `Std.Io` (0 goals)
          |import Std.Io
          |
          |def main : Io Int {} = print "a"
        Change to `Id` (0 goals, type-mismatch, type-mismatch, unknown-name)
          |def main : Id Int {} = print "a"
    "#]],
    );
}

#[test]
fn an_inferred_type_is_written_out() {
    check(
        "def r$0 = { S = Int, x = 1 }",
        expect![[r#"
        Write out the type (0 goals)
          |def r : { S : Set, x : Int } = { S = Int, x = 1 }
    "#]],
    );
    check(
        "def f$0 (A : Set) (x : A) = (x, [x])",
        expect![[r#"
        Write out the type (0 goals)
          |def f (A : Set) (x : A) : A ** Array A 1 = (x, [x])
    "#]],
    );
    check(
        r#"def f : Int = let $0y = "a" in 1"#,
        expect![[r#"
        Write out the type (0 goals)
          |def f : Int = let y : String = "a" in 1
    "#]],
    );
    check("def f$0 = { a = missing }", expect![[""]]);
    check(
        r"import Lib (make)
def x$0 = make
//- Lib.tn
data Hidden where { hidden }
def make = hidden",
        expect![[""]],
    );
}

#[test]
fn a_goal_is_filled_with_what_checks() {
    check(
        "def f (n : Int) (m : Nat) (s : String) : Nat = ?$0",
        expect![[r#"
        Fill with `m` (0 goals)
          |def f (n : Int) (m : Nat) (s : String) : Nat = m
    "#]],
    );
    check(
        r"//+ Pointed
def f (s : Stepped) : s.S = s.step ?$0",
        expect![[r#"
    Fill with `s.point` (0 goals)
      |def f (s : Stepped) : s.S = s.step s.point
    Split `s` (1 goals)
      |def f (s : Stepped) : s.S = s.step (let { S, point, step } = s in ?)
"#]],
    );
    check(
        r"//+ Vec
def v : Vec Int 1 = cons 1 ?$0",
        expect![[r#"
    Fill with `nil` (0 goals)
      |def v : Vec Int 1 = cons 1 nil
"#]],
    );
    check(
        r"//+ Vec
def v : Vec Int 2 = cons 1 $0?rest",
        expect![[r#"
    Fill with `cons ? ?` (2 goals)
      |def v : Vec Int 2 = cons 1 (cons ? ?)
"#]],
    );
    check(
        "def p : Id Int 2 (1 + 1) = ?$0",
        expect![[r#"
        Fill with `refl` (0 goals)
          |def p : Id Int 2 (1 + 1) = refl
    "#]],
    );
    check("def p : Id Int 2 3 = ?$0", expect![[""]]);
    check(
        r"//+ Option
def o : Option = ?$0",
        expect![[r#"
    Fill with `'none` (0 goals)
      |def o : Option = 'none
    Fill with `'some ?` (1 goals)
      |def o : Option = 'some ?
"#]],
    );
    check(
        r"import Lib as L
def d : L.D = ?$0
//- Lib.tn
data D where { one }",
        expect![[r#"
    Fill with `L.one` (0 goals)
      |def d : L.D = L.one
"#]],
    );
}

#[test]
fn a_goal_takes_a_lambda_or_a_record() {
    check(
        "def f : [A : Set] -> (count : Int) -> (A -> A) -> A -> A = ?$0",
        expect![[r#"
        Introduce a lambda (1 goals)
          |def f : [A : Set] -> (count : Int) -> (A -> A) -> A -> A = \count f x => ?
    "#]],
    );
    check(
        "def a = tabulate @Int 3 ?$0",
        expect![[r#"
        Introduce a lambda (1 goals)
          |def a = tabulate @Int 3 (\i => ?)
    "#]],
    );
    check(
        r"//+ Server
def s : Server = ?$0",
        expect![[r#"
    Introduce a record (4 goals)
      |def s : Server = {
      |  host = ?,
      |  port = ?,
      |  tls = ?,
      |  cert = ?,
      |}
"#]],
    );
    check(
        "def p : Int ** Int = ?$0",
        expect![[r#"
        Introduce a pair (2 goals)
          |def p : Int ** Int = (?, ?)
    "#]],
    );
    check(
        "def u : {} = ?$0",
        expect![[r#"
        Fill with `{}` (0 goals)
          |def u : {} = {}
    "#]],
    );
}

#[test]
fn a_variable_is_split_at_a_goal() {
    check(
        r"//+ Vec
def f (n : Nat) (v : Vec String n) : Int =
  ?$0",
        expect![[r#"
      Fill with `n` (0 goals)
        |  n
      Split `v` (2 goals)
        |  match v with {
        |    nil => ?,
        |    cons head tail => ?,
        |  }
  "#]],
    );
    check(
        r"//+ Vec
def f (head : Int) (v : Vec String 2) : Bool = not ?$0",
        expect![[r#"
    Fill with `true` (0 goals)
      |def f (head : Int) (v : Vec String 2) : Bool = not true
    Fill with `false` (0 goals)
      |def f (head : Int) (v : Vec String 2) : Bool = not false
    Split `v` (1 goals)
      |def f (head : Int) (v : Vec String 2) : Bool = not (match v with {
      |  cons head1 tail => ?,
      |})
"#]],
    );
    check(r#"def f (b : Bool) : String = match b with { true => ?$0, false => "" }"#, expect![""]);
    check(
        "def f (a : Int) (r : { a : Int, b : Int }) (p : Int ** Int) : String = ?$0",
        expect![[r#"
        Split `p` (1 goals)
          |def f (a : Int) (r : { a : Int, b : Int }) (p : Int ** Int) : String = let (x, y) = p in ?
        Split `r` (1 goals)
          |def f (a : Int) (r : { a : Int, b : Int }) (p : Int ** Int) : String = let { a = a1, b } = r in ?
    "#]],
    );
    check(
        "def f (e : variant {}) : Int = ?$0",
        expect![[r#"
        Split `e` (0 goals)
          |def f (e : variant {}) : Int = match e with {}
    "#]],
    );
}
