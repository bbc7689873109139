//! Completion. A `*` marks what is known to fit.

use expect_test::{Expect, expect};
use tenon_ide::{Completion, Completions, TextEdit, apply_edits, completions};

use crate::fixture::Fixture;

fn complete(fixture: &Fixture) -> Option<Completions> {
    completions(&fixture.database, fixture.cursor, &|| vec!["Unread/Deep one.tn".into()])
}

fn line(item: &Completion) -> String {
    let detail = item.detail.as_ref().map(|detail| format!(" : {detail}")).unwrap_or_default();
    let snippet = item.snippet.as_ref().map(|snippet| format!(" as {snippet:?}")).unwrap_or_default();
    let documentation =
        item.documentation.as_ref().map(|text| format!(" -- {}", text.plain_text())).unwrap_or_default();
    format!("{}{:?} {}{detail}{snippet}{documentation}\n", if item.fits { "*" } else { "" }, item.kind, item.label)
}

fn check_some(source: &str, count: usize, expected: Expect) {
    let found = complete(&Fixture::new(source));
    let items = found.iter().flat_map(|found| &found.items);
    expected.assert_eq(&items.take(count).map(line).collect::<String>());
}

fn check(source: &str, expected: Expect) {
    check_some(source, usize::MAX, expected);
}

fn check_first(source: &str, expected: Expect) {
    check_some(source, 6, expected);
}

/// Takes the choice with this label, types `rest`, and gives the line that results. The file must then check.
fn choose(source: &str, label: &str, rest: &str) -> String {
    let mut fixture = Fixture::new(source);
    let (found, file) = (complete(&fixture).unwrap(), fixture.cursor.file);
    let item = found.items.iter().find(|item| item.label == label).unwrap();
    let text = apply_edits(fixture.database.text(file), &[TextEdit::replace(found.range, item.text.clone() + rest)]);
    let (path, root) = (fixture.database.path(file).to_owned(), fixture.database.root(file).unwrap().to_owned());
    fixture.database.set_file(&path, Some(&root), &*text);
    assert_eq!(fixture.database.diagnostics(file), []);
    text.lines().last().unwrap().to_owned()
}

#[test]
fn a_choice_replaces_the_whole_word() {
    let types = "type R = { `content-type` : Int, (+) : Int, size : Int }\ntype V = variant { none, some : Int }\n";
    let chosen = |line: &str, label, rest| choose(&format!("{types}{line}"), label, rest);
    assert_eq!(chosen("def f (r : R) = r.si$0xx", "size", ""), "def f (r : R) = r.size");
    assert_eq!(chosen("def f (r : R) = r.$0", "`content-type`", ""), "def f (r : R) = r.`content-type`");
    assert_eq!(chosen("def f (r : R) = r.`con$0", "`content-type`", ""), "def f (r : R) = r.`content-type`");
    assert_eq!(chosen("def f (r : R) = r.$0", "(+)", ""), "def f (r : R) = r.(+)");
    assert_eq!(chosen("def f (r : R) : R = { ..r, s$0 }", "size", "1"), "def f (r : R) : R = { ..r, size = 1 }");
    assert_eq!(chosen("def f (r : R) : R = { ..r, s$0 = 1 }", "size", ""), "def f (r : R) : R = { ..r, size = 1 }");
    assert_eq!(chosen("def v : V = '$0", "'none", ""), "def v : V = 'none");
    assert_eq!(chosen("def v : V = so$0 1", "'some", ""), "def v : V = 'some 1");
    assert_eq!(choose("import Std.$0", "Std.Io", ""), "import Std.Io");
}

#[test]
fn a_large_scope_is_narrowed_by_the_word() {
    let many: String = (0..1000).map(|index| format!("def item{index} = {index}\n")).collect();
    assert!(complete(&Fixture::new(&format!("{many}def last = i$0"))).unwrap().incomplete);
    let found = complete(&Fixture::new(&format!("{many}def last = item1$0"))).unwrap();
    assert!(!found.incomplete && found.items.iter().any(|item| item.label == "item1"));
}

#[test]
fn after_a_dot_come_exactly_the_fields() {
    check(
        r"//+ Pointed
def f (s : Stepped) = s.$0",
        expect![[r#"
    Field S : Set
    Field point : s.S -- The chosen one.
    Field step : s.S -> s.S
"#]],
    );
    check(
        r"//+ Pointed
def ints : Pointed = { S = Int, point = 0 }
def f = (ints.p$0
def g = 1",
        expect![[r#"
    Field S : Set
    Field point : ints.S -- The chosen one.
"#]],
    );
    check(
        "def f (r : { a : { b : Int, c : String } }) = abs (r.a.$0 + 1)",
        expect![[r#"
        Field b : Int
        Field c : String
    "#]],
    );
    check(
        r"//+ Pointed
def f (A <: Pointed) (a : A) = a.$0",
        expect![[r#"
    Field S : Set
    Field point : a.S -- The chosen one.
"#]],
    );
    check("def f (n : Int) = n.$0", expect![[""]]);
    check(
        "def f (p : Int ** String) = p.$0",
        expect![[r#"
        Field fst : Int
        Field snd : String
    "#]],
    );
    check(
        r#"//+ Server
def f (s : Server) = if s.tls then s.$0 else """#,
        expect![[r#"
    Field host : String
    Field port : { port : Int | port > 0 }
    Field tls : Bool
    Field cert : String
"#]],
    );
    check(
        r#"def apply [A B : Set] (f : A -> B) (a : A) : B = f a
def n = apply (\p => p.$0) { name = "x" }"#,
        expect![[r#"
    Field name : String
"#]],
    );
}

#[test]
fn after_a_module_or_a_data_type_come_its_names() {
    check(
        r"import Lib as L
def x = L.$0
//- Lib.tn
--- One.
def one = 1
private def hidden = 2
data D where { d }",
        expect![[r#"
    Value one : Int -- One.
    Type D : Set
    Constructor d : D
"#]],
    );
    check(
        r"//+ Vec
def v = Vec.$0",
        expect![[r#"
    Constructor nil : Vec A 0
    Constructor cons : [n : Nat] -> A -> Vec A n -> Vec A (n + 1)
"#]],
    );
}

#[test]
fn in_a_record_the_missing_fields_come_first() {
    check(
        r"//+ Server
def s : Server = { tls = true, $0 }",
        expect![[r#"
    *Field host : String
    *Field port : { port : Int | port > 0 }
    *Field cert : String
"#]],
    );
    check(
        r"//+ Server
def s (base : { host : String }) : Server = {
  ..base,
  p$0
  tls = false,
}",
        expect![[r#"
    *Field port : { port : Int | port > 0 }
    *Field cert : {}
    Field host : String
"#]],
    );
    check(
        r"//+ Pointed
def s : Stepped = { S = Int, $0
def next = 1",
        expect![[r#"
    *Field point : Int -- The chosen one.
    *Field step : Int -> Int
"#]],
    );
    check(
        r"//+ Pointed
def s : Stepped = { $0 }",
        expect![[r#"
    *Field S : Set
    *Field point : S -- The chosen one.
    *Field step : S -> S
"#]],
    );
    check(
        r"//+ Pointed
def f (s : Stepped) = let { point, $0 } = s in 1",
        expect![[r#"
    *Field S : Set
    *Field step : S -> S
"#]],
    );
    check(
        r"//+ Pointed
def f (s : Stepped) = match s with { { s$0 } }",
        expect![[r#"
    *Field S : Set
    *Field point : S -- The chosen one.
    *Field step : S -> S
"#]],
    );
    check(
        "def f (size : Int) = { $0 }",
        expect![[r#"
        Variable size : Int
    "#]],
    );
}

#[test]
fn what_fits_the_expected_type_comes_first() {
    check_first(
        r#"def greeting = "hello"
def f (n : Int) (s : String) (b : Bool) : String = $0"#,
        expect![[r#"
    *Variable s : String
    *Value greeting : String
    Function f : Int -> String -> Bool -> String
    Function show : Int -> String -- An integer in decimal.
    Function (++) : String -> String -> String -- One string after another.
    Variable b : Bool
"#]],
    );
    check_first(
        r"def f (n : Int) (m : Nat) : Nat =
  $0
def g = 1",
        expect![[r#"
    *Variable m : Nat
    Function f : Int -> Nat -> Nat
    Function min : Int -> Int -> Int -- The smaller of two integers.
    Function max : Int -> Int -> Int -- The larger of two integers.
    Function abs : Int -> Int -- The distance from 0.
    Function (+) : Int -> Int -> Int -- The sum.
"#]],
    );
    check_first(
        r"//+ Pointed
def f (s : Stepped) : s.S = use s in step $0",
        expect![[r#"
    *Field point : s.S -- The chosen one.
    Field step : s.S -> s.S
    Field S : Set
    Variable s : Stepped
    Function f : (s : Stepped) -> s.S
    Type Stepped : Set1
"#]],
    );
    check_first(
        r"//+ Option
def f (n : Int) : Option = $0",
        expect![[r#"
    *Tag 'none
    *Tag 'some : Int
    Function f : Int -> Option
    Variable n : Int
    Type Option : Set
    Type Int : Set -- The integers, of any size.
"#]],
    );
    check_first(
        r"//+ Vec
def v : Vec Int 2 = c$0",
        expect![[r#"
    *Constructor cons : [n : Nat] -> Int -> Vec Int n -> Vec Int (n + 1)
    Value v : Vec Int 2
    Constructor nil : Vec A 0
    Type Vec : Set -> Nat -> Set
    Type Int : Set -- The integers, of any size.
    Type String : Set -- Unicode text.
"#]],
    );
    check_first(
        r"//+ Pointed
def f (A : Set) (x : $0",
        expect![[r#"
    Variable A : Set
    Type Stepped : Set1
    Type Pointed : Set1
    Type Int : Set -- The integers, of any size.
    Type String : Set -- Unicode text.
    Type Bool : Set -- The two truth values.
"#]],
    );
    check_first(
        r"import Std.Io
def main : Io Int {} = do { x <- newRef 1; $0 }",
        expect![[r#"
    Function pure : [E : Set] -> [A : Set] -> A -> Io E A -- Does nothing, and gives the value.
    Function bind : [E : Set] -> [A : Set] -> [B : Set] -> Io E A -> (A -> Io E B) -> Io E B -- Runs an action, then the action that the function makes of its result. `do` blocks stand for this.
    Function raise : [E : Set] -> [A : Set] -> E -> Io E A -- Skips to the nearest `catch`. If there is none, the program ends with status 1.
    Function catch : [E : Set] -> [F : Set] -> [A : Set] -> Io E A -> (E -> Io F A) -> Io F A -- Runs an action and, if that raises, the action that the handler makes of what was raised.
    Function print : [E : Set] -> String -> Io E {} -- Writes one line to standard output.
    Function readRef : [E : Set] -> [A : Set] -> Ref A -> Io E A -- Gives what the cell holds now.
"#]],
    );
    check_first(
        "def f (n : Nat) : Nat = if n == 0 then 0 else $0",
        expect![[r#"
        *Variable n : Nat
        Function f : Nat -> Nat
        Function min : Int -> Int -> Int -- The smaller of two integers.
        Function max : Int -> Int -> Int -- The larger of two integers.
        Function abs : Int -> Int -- The distance from 0.
        Function (+) : Int -> Int -> Int -- The sum.
    "#]],
    );
}

#[test]
fn tags_are_those_of_the_expected_type() {
    check(
        r"//+ Option
def v : Option = '$0",
        expect![[r#"
    *Tag 'none
    *Tag 'some : Int
"#]],
    );
    check(
        r"//+ Option
def f (o : Option) = 1
def v = f ('s$0 1)",
        expect![[r#"
    *Tag 'none
    *Tag 'some : Int
"#]],
    );
}

#[test]
fn in_an_arm_the_missing_cases_come_first() {
    check(
        r"//+ Vec
def f (n : Nat) (v : Vec Int n) : Int = match v with {
  nil => 0,
  $0
}",
        expect![[r#"
    *Constructor cons : [n : Nat] -> Int -> Vec Int n -> Vec Int (n + 1) as "cons ${1:head} ${2:tail}"
    Constructor nil : Vec Int 0
"#]],
    );
    check(
        r"//+ Vec
def f (v : Vec Int 2) : Int = match v with { c$0",
        expect![[r#"
    *Constructor cons : [n : Nat] -> Int -> Vec Int n -> Vec Int (n + 1) as "cons ${1:head} ${2:tail}"
"#]],
    );
    check(
        r"//+ Option
def f (o : Option) : Int = match o with { '$0 }",
        expect![[r#"
    *Tag 'none
    *Tag 'some : Int as "'some ${1:x}"
"#]],
    );
    check(
        "def f (o : variant { some : Bool }) : Int = match o with { 'some $0 => 1 }",
        expect![[r#"
        *Constructor true : Bool -- Holds.
        *Constructor false : Bool -- Does not hold.
    "#]],
    );
    check(r"def f : Bool -> Int = \t$0 => 1", expect![[""]]);
}

#[test]
fn modules_come_after_import() {
    check(
        r"import $0
//- Lib/Sets.tn

//- User.tn
import Main",
        expect![[r#"
    Module Lib.Sets
    Module Unread.`Deep one`
    Module Std.Algebra
    Module Std.Array
    Module Std.Function
    Module Std.Int
    Module Std.Io
    Module Std.List
    Module Std.Logic
    Module Std.Map
    Module Std.Option
    Module Std.Order
    Module Std.Result
    Module Std.String
    Module Std.Vec
"#]],
    );
    check(
        r"import Lib (one, $0)
//- Lib.tn
def one = 1
--- Two.
def two = 2
private def three = 3",
        expect![[r#"
    Value two -- Two.
"#]],
    );
    check(
        r"import Lib $0
//- Lib.tn
",
        expect![[r#"
    Keyword as
"#]],
    );
}

#[test]
fn declarations_start_with_keywords_and_snippets() {
    check(
        r"def x = 1
d$0
def y = 2",
        expect![[r#"
    Keyword def
    Keyword type
    Keyword data
    Keyword postulate
    Snippet def : a value as "def ${1:name} : ${2:Int} = ${0:?}"
    Snippet def : a function as "def ${1:name} (${2:x} : ${3:Int}) : ${4:Int} = ${0:?}"
    Snippet type : a record type as "type ${1:Name} = {\n\t${2:label} : ${3:Int},$0\n}"
    Snippet type : a variant as "type ${1:Name} = variant { ${2:none}, ${3:some} : ${4:Int} }"
    Snippet data : an inductive type as "data ${1:Name} where {\n\t${2:constructor},$0\n}"
    Snippet postulate : a constant with no definition as "postulate ${1:name} : ${0:Set}"
    Keyword private
    Keyword opaque
    Keyword partial
    Keyword import
    Keyword mutual
    Snippet mutual : declarations that see each other as "mutual {\n\t$0\n}"
    Keyword #check
    Keyword #eval
    Keyword #assert
    Keyword #option
"#]],
    );
    check_first(
        "$0",
        expect![[r#"
        Keyword def
        Keyword type
        Keyword data
        Keyword postulate
        Snippet def : a value as "def ${1:name} : ${2:Int} = ${0:?}"
        Snippet def : a function as "def ${1:name} (${2:x} : ${3:Int}) : ${4:Int} = ${0:?}"
    "#]],
    );
    check_first(
        r"mutual {
  def x : Int = 1
  $0
}",
        expect![[r#"
    Keyword def
    Keyword type
    Keyword data
    Keyword postulate
    Snippet def : a value as "def ${1:name} : ${2:Int} = ${0:?}"
    Snippet def : a function as "def ${1:name} (${2:x} : ${3:Int}) : ${4:Int} = ${0:?}"
"#]],
    );
    check_first(
        "private $0",
        expect![[r#"
        Keyword def
        Keyword type
        Keyword data
        Keyword postulate
        Snippet def : a value as "def ${1:name} : ${2:Int} = ${0:?}"
        Snippet def : a function as "def ${1:name} (${2:x} : ${3:Int}) : ${4:Int} = ${0:?}"
    "#]],
    );
    check(
        r"def x = 1
#$0",
        expect![[r#"
    Keyword #check
    Keyword #eval
    Keyword #assert
    Keyword #option
"#]],
    );
    check(
        "#option $0",
        expect![[r#"
        Keyword type_in_type
        Keyword fuel
    "#]],
    );
}

#[test]
fn an_unfinished_construct_offers_its_keyword() {
    check_first(
        "def f (b : Bool) = if b t$0",
        expect![[r#"
        *Keyword then
        Variable b : Bool
        Type Int : Set -- The integers, of any size.
        Type String : Set -- Unicode text.
        Type Bool : Set -- The two truth values.
        Constructor false : Bool -- Does not hold.
    "#]],
    );
    check_first(
        "def f = let x = 1 i$0",
        expect![[r#"
        *Keyword in
        Type Int : Set -- The integers, of any size.
        Type String : Set -- Unicode text.
        Type Bool : Set -- The two truth values.
        Constructor false : Bool -- Does not hold.
        Constructor true : Bool -- Holds.
    "#]],
    );
    check_first(
        "def f (b : Bool) = match b $0",
        expect![[r#"
        *Keyword with
        Variable b : Bool
        Type Int : Set -- The integers, of any size.
        Type String : Set -- Unicode text.
        Type Bool : Set -- The two truth values.
        Constructor false : Bool -- Does not hold.
    "#]],
    );
}

#[test]
fn nothing_is_offered_where_a_name_is_new_or_is_text() {
    check("def x = 1 -- $0", expect![[""]]);
    check(r#"def x = "a.$0""#, expect![[""]]);
    check("def na$0", expect![[""]]);
    check("def f (ar$0 : Int) = 1", expect![[""]]);
    check("def x = ?go$0", expect![[""]]);
    check("def x = 1$0", expect![[""]]);
    check("type T = { la$0 : Int }", expect![[""]]);
}
