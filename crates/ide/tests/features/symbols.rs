//! The outline, and the search by name.

use expect_test::{Expect, expect};
use tenon_db::{Location, on_large_stack};
use tenon_ide::{OutlineEntry, document_symbols, workspace_symbols};

use crate::fixture::Fixture;

fn outline(source: &str, expected: Expect) {
    let fixture = Fixture::new(&format!("$0{source}"));
    expected.assert_eq(&draw(&document_symbols(&fixture.database, fixture.cursor.file), ""));
}

fn draw(entries: &[OutlineEntry], indent: &str) -> String {
    let line = |entry: &OutlineEntry| {
        assert!(entry.range.contains_range(entry.name_range));
        assert!(entry.parts.iter().all(|part| entry.range.contains_range(part.range)));
        let detail = entry.detail.as_ref().map(|detail| format!("  {detail}")).unwrap_or_default();
        format!("{indent}{:?} {}{detail}\n{}", entry.kind, entry.name, draw(&entry.parts, &format!("{indent}  ")))
    };
    entries.iter().map(line).collect()
}

#[test]
fn types_have_their_fields_tags_and_constructors() {
    let source = "
import Std.Io
type Setoid = { S : Set, (≈) : S -> S -> Set }
type Server = { ..Setoid, low high : Int where low < high, tls : { `cert-file` : String }, n : { k : Int | k > 0 } }
type List (A : Set) = variant { nil, cons : { head : A, tail : List A } }
type Port = Nat
data Vec (A : Set) : Nat -> Set where { none : Vec A 0, more [n : Nat] (rest : Vec A n) : Vec A (n + 1) }
#check Vec";
    outline(
        source,
        expect![[r#"
        RecordType Setoid
          Field S  Set
          Field (≈)  S -> S -> Set
        RecordType Server
          Field low  Int
          Field high  Int
          Field tls  { `cert-file` : String }
            Field `cert-file`  String
          Field n  { k : Int | k > 0 }
        VariantType List  (A : Set)
          Tag 'nil
          Tag 'cons  { head : A, tail : List A }
            Field head  A
            Field tail  List A
        OtherType Port
        DataType Vec  (A : Set) : Nat -> Set
          Constructor none  Vec A 0
          Constructor more  [n : Nat] (rest : Vec A n) : Vec A (n + 1)
    "#]],
    );
}

#[test]
fn values_postulates_and_members_of_a_block() {
    let source = "
def config = let p = 80 in { port = p, limits = { open = 3 }, ..base, p }
private def twice (f : Int -> Int)
    -- the start
    (x : Int) : Int = f (f x)
def next = \\(x : Int) => x + 1
postulate A B : Set
postulate Small <: Int
postulate choose : A -> B
mutual {
  def even (n : Nat) : Bool = n == 0 || odd (n - 1)
  def odd (n : Nat) : Bool = n != 0 && even (n - 1)
}";
    outline(
        source,
        expect![[r#"
        Value config
          Assignment port
          Assignment limits
            Assignment open
          Assignment p
        Function twice  (f : Int -> Int) (x : Int) : Int
        Function next
        OtherType A  Set
        OtherType B  Set
        OtherType Small  <: Int
        Function choose  A -> B
        Function even  (n : Nat) : Bool
        Function odd  (n : Nat) : Bool
    "#]],
    );
}

#[test]
fn half_typed_declarations_keep_what_they_have() {
    let source = "type A = { x : Int, y :\ndef\ndata D where { one, \ndef f (x : = \ntype B = variant { on,";
    outline(
        source,
        expect![[r#"
        RecordType A
          Field x  Int
          Field y
        DataType D
          Constructor one
        Function f  (x :
        VariantType B
          Tag 'on
    "#]],
    );
}

#[test]
fn an_entry_spans_its_declaration_and_selects_its_name() {
    let fixture = Fixture::new("$0--- Doc\n«private def a = 1» -- note\ntype T = { «x : Int», y : Int }");
    let entries = document_symbols(&fixture.database, fixture.cursor.file);
    assert_eq!([entries[0].range, entries[1].parts[0].range], [fixture.marked[0].range, fixture.marked[1].range]);
    assert_eq!(fixture.text(Location { file: fixture.cursor.file, range: entries[0].name_range }), "a");
}

#[test]
fn long_and_deep_types_are_cut() {
    let fixture = Fixture::new(&format!("$0type T = {}Int{}", "{ a : ".repeat(3000), " }".repeat(3000)));
    let drawn = on_large_stack(|| draw(&document_symbols(&fixture.database, fixture.cursor.file), ""));
    assert_eq!(drawn.lines().count(), 9);
    assert!(drawn.lines().skip(1).all(|line| line.ends_with('…') && line.len() < 120), "{drawn}");
}

const PROJECT: &str = "$0
type ServerConfig = { port : Int, portName : String }
def support = 1
def local = { port = 80 }
//- Net/Socket.tn
data Socket where { closed, listening (port : Int) }
type Port = variant { serial, größe }
type Ring = { (+) : Int }
def scatterCoefficient = 2";

fn search(query: &str) -> Vec<String> {
    let fixture = Fixture::new(PROJECT);
    let mut found = workspace_symbols(&fixture.database, query);
    found.retain(|each| !fixture.database.is_built_in(each.location.file));
    let shown = found.into_iter().map(|each| {
        assert_eq!(fixture.text(each.location), each.name.trim_start_matches('\''));
        each.container.map_or(each.name.clone(), |container| format!("{container}.{}", each.name))
    });
    shown.collect()
}

#[test]
fn whole_names_come_before_their_starts_and_those_before_the_rest() {
    assert_eq!(search("port"), ["Port", "ServerConfig.port", "local.port", "ServerConfig.portName", "support"]);
}

#[test]
fn letters_may_be_left_out() {
    assert_eq!(search("srvcfg"), ["ServerConfig"]);
    assert_eq!(search("lstn"), ["Socket.listening"]);
    assert_eq!(search("GRÖ"), ["Port.'größe"]);
    assert_eq!(search("nothing"), [""; 0]);
}

#[test]
fn a_name_may_be_typed_as_it_is_shown() {
    assert_eq!(search("'serial"), ["Port.'serial"]);
    assert_eq!(search("(+)"), ["Ring.(+)"]);
    assert_eq!(search("config.port"), ["ServerConfig.port", "ServerConfig.portName"]);
    assert_eq!(search("Socket."), ["Socket.closed", "Socket.listening"]);
}

#[test]
fn an_empty_query_lists_the_declarations() {
    assert_eq!(search(""), ["Port", "Ring", "local", "Socket", "support", "ServerConfig", "scatterCoefficient"]);
}

#[test]
fn the_library_comes_after_the_project_and_the_list_is_capped() {
    let many: String = (0..400).map(|number| format!("def print{number} = 1\n")).collect();
    let fixture = Fixture::new(&format!("$0{many}def print = 1"));
    let found = workspace_symbols(&fixture.database, "print");
    let is_built_in = |index: usize| fixture.database.is_built_in(found[index].location.file);
    assert_eq!([&found[0].name, &found[1].name, &found[2].name], ["print", "print", "print0"]);
    assert_eq!((is_built_in(0), is_built_in(1), found.len()), (false, true, 256));
}
