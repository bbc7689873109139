//! The nearest types on either side of the one at the cursor, and the graph of all of them.

use expect_test::{Expect, expect};
use tenon_ide::{HierarchyForm, HierarchyType, prepare_type_hierarchy, subtypes, supertypes, type_graph};

use crate::fixture::Fixture;

#[track_caller]
fn check(source: &str, above: &str, below: &str) {
    let Fixture { database, cursor, .. } = Fixture::new(source);
    let names = |types: Vec<HierarchyType>| types.into_iter().map(|found| found.name).collect::<Vec<_>>().join(" ");
    assert_eq!(
        [names(supertypes(&database, cursor)), names(subtypes(&database, cursor))],
        [above, below],
        "in {source}"
    );
}

#[track_caller]
fn check_graph(source: &str, expected: Expect) {
    let Fixture { database, cursor, .. } = Fixture::new(source);
    let graph = type_graph(&database, cursor).unwrap();
    let mut text = format!("around {}\n", graph.nodes[graph.center].name);
    for edge in graph.edges {
        let (subtype, supertype) = (&graph.nodes[edge.subtype].name, &graph.nodes[edge.supertype].name);
        let relation = if edge.equal { "=" } else { "<:" };
        text += &format!("{subtype} {relation} {supertype} adds {:?} narrows {:?}\n", edge.added, edge.narrowed);
    }
    expected.assert_eq(&text);
}

#[test]
fn records_by_inclusion_whether_declared_or_not() {
    check(
        "type A = { a : Int }\ntype B = { b : Int }\ntype Top = {}\ntype $0AB = { ..A, b : Int }
type Clash = { a : String }\ntype Narrow = { b : Int, a : Nat }\ntype Far = { ..Narrow, c : Int }
//- Other.tn\ntype Wide = { a : Int, b : Int, d : Int }",
        "A B",
        "Narrow Wide",
    );
    check("type $0Top = {}\ntype A = { a : Int }\ntype AB = { ..A, b : Int }\ntype V = variant {}", "", "A");
    check(
        "type $0Pointed = { S : Set, x : S }\ntype Carrier = { S : Set }\ntype Other = { S : Set, x : Int }",
        "Carrier",
        "",
    );
}

#[test]
fn variants_refinements_bounds_and_functions() {
    check("type A = variant { a }\ntype $0B = variant { a, b }\ntype C = variant { a, b, c }", "C", "A");
    check("type Digit = { n : Int | 0 <= n < 10 }\ntype Bit = { n : Int | 0 <= n < 2 }\n#check $0Nat", "Int", "Digit");
    check("type A = { a : Int }\npostulate $0B <: A\npostulate C <: B\npostulate D : Set", "A", "C");
    check("type $0F = Int -> Int\ntype G = Nat -> Int\ndef H : Set = Int -> Nat", "G", "H");
    check("import Std.Io\ntype $0Any = Io String Int\ntype Safe = Io String Nat", "", "Safe");
}

#[test]
fn families_with_like_parameters() {
    check(
        "type Magma (A : Set) = { op : A -> A -> A }\ntype $0Monoid (A : Set) = { ..Magma A, unit : A }
type Group (B : Set) = { ..Monoid B, inverse : B -> B }\ntype Ints = Monoid Int\ntype Sized (n : Nat) = { op : Int }",
        "Magma",
        "Group",
    );
}

#[test]
fn equal_types_are_on_both_sides() {
    check(
        "type A = { a : Int }\ntype Also = A\ntype $0B = { a : Int, b : Int }\ntype Same = { b : Int, a : Int }",
        "Same A Also",
        "Same",
    );
}

#[test]
fn broken_types_are_left_out() {
    check(
        "type $0A = { a : Int }\ntype Lost = Unknown\ntype Empty = { ..Unknown }\ntype Typing = { ..A, b : ",
        "",
        "Typing",
    );
}

#[test]
fn prepare_names_the_type_or_that_of_the_term() {
    for use_ in ["#check $0P", "def f (p : P) = $0p", "def p : P = { x = 1 }\n#check p$0"] {
        let fixture = Fixture::new(&format!("import Lib.A\n{use_}\n//- Lib/A.tn\ntype «P» = {{ x : Int }}"));
        let found = prepare_type_hierarchy(&fixture.database, fixture.cursor).unwrap();
        assert_eq!((found.location, found.form), (fixture.marked[0], HierarchyForm::Record));
        assert_eq!((found.module.as_str(), &found.fields[..]), ("Lib.A", &["x".to_owned()][..]));
    }
    for source in ["def $0f (n : Int) = n", "def $0r = { x = 1 }"] {
        let fixture = Fixture::new(source);
        assert_eq!(prepare_type_hierarchy(&fixture.database, fixture.cursor), None);
    }
}

#[test]
fn the_graph_has_nearest_edges_only() {
    check_graph(
        "type Top = {}\ntype A = { a : Int }\ntype B = { b : Int }\ntype $0AB = { ..A, ..B }\ntype BA = { ..B, ..A }
type Narrow = { ..AB, a : Nat, c : Int }\ntype Alias = Narrow\ntype Aside = { ..A, d : Int }",
        expect![[r#"
            around AB
            BA = AB adds [] narrows []
            AB <: A adds ["b"] narrows []
            AB <: B adds ["a"] narrows []
            Narrow <: AB adds ["c"] narrows ["a"]
            Alias = Narrow adds [] narrows []
            A <: Top adds ["a"] narrows []
            B <: Top adds ["b"] narrows []
        "#]],
    );
    check_graph(
        "type $0Few = variant { a : Nat }\ntype More = variant { a : Int, b }",
        expect![[r#"
            around Few
            Few <: More adds ["b"] narrows ["a"]
        "#]],
    );
}

#[test]
fn a_thousand_types() {
    let types: String = (0..1000).map(|index| format!("type T{index} = {{ id : Int, f{index} : Int }}\n")).collect();
    let Fixture { database, cursor, .. } = Fixture::new(&format!("type $0Base = {{ id : Int }}\n{types}"));
    assert_eq!(subtypes(&database, cursor).len(), 1000);
    let graph = type_graph(&database, cursor).unwrap();
    assert_eq!((graph.nodes.len(), graph.edges.len(), graph.truncated), (60, 59, true));
}
