//! The state at the cursor, and the list of goals.

use expect_test::{Expect, expect};
use tenon_ide::{goal_state, open_goals};

use crate::fixture::Fixture;

fn check(source: &str, expected: Expect) {
    let Fixture { database, cursor, .. } = Fixture::new(source);
    let Some(state) = goal_state(&database, cursor) else { return expected.assert_eq("none") };
    let mut text = String::new();
    for variable in state.variables {
        let value = variable.value.map(|value| format!(" = {value}")).unwrap_or_default();
        text += &format!("{} : {}{value}\n", variable.name, variable.type_);
    }
    text.extend(state.facts.iter().map(|fact| format!("known {fact}\n")));
    let (kind, term) = (if state.goal.is_some() { "goal" } else { "term" }, &database.text(cursor.file)[state.range]);
    expected.assert_eq(&format!("{text}{kind} {term} : {}\n", state.expected.as_deref().unwrap_or("anything")));
}

#[test]
fn goals_are_listed_in_order() {
    let Fixture { database, cursor, .. } =
        Fixture::new("$0def a : Int ** String = (?first, ?)\ndef b = 1\ndef c = (?last");
    let goals = open_goals(&database, cursor.file).into_iter();
    let goals: Vec<_> = goals.map(|goal| format!("{} at {:?} : {:?}", goal.name, goal.range, goal.expected)).collect();
    expect![[r#"
        ?first at 25..31 : Some("Int")
        ? at 33..34 : Some("String")
        ?last at 55..60 : None"#]]
    .assert_eq(&goals.join("\n"));
}

#[test]
fn a_goal_has_its_type_its_variables_and_its_facts() {
    check(
        "def f (n : Nat) (s : String) : { m : Int | m > n } = let k = n + 1 in if n > 3 then ?big$0 else k",
        expect![[r#"
        n : Nat
        s : String
        k : Int = n + 1
        known n >= 0
        known n > 3
        goal ?big : { m : Int | m > n }
    "#]],
    );
    check(
        r"//+ Vec
def f (n : Nat) (v : Vec Int n) : Vec Int n = match v with { nil => nil, cons x rest => cons x $0? }",
        expect![[r#"
    n : Nat
    v : Vec Int (n₁ + 1) = cons x rest
    x : Int
    rest : Vec Int n₁
    known n₁ >= 0
    known n >= 0
    known n == n₁ + 1
    goal ? : Vec Int n₁
"#]],
    );
    check(
        r"//+ Pointed
def f (x : Int) (s : Stepped) : s.S = use s in let x = point in step ?$0",
        expect![[r#"
    s : Stepped
    S : Set
    point : s.S
    step : s.S -> s.S
    x : s.S = s.point
    goal ? : s.S
"#]],
    );
}

#[test]
fn any_term_has_a_state() {
    check(
        "def f (n : Int) : String = sh$0ow (n + 1)",
        expect![[r#"
        n : Int
        term show (n + 1) : String
    "#]],
    );
    check(
        "def f (n : Int) : String = show (n$0 + 1)",
        expect![[r#"
        n : Int
        term n : Int
    "#]],
    );
    check(
        "def f (n : Int) = n$0",
        expect![[r#"
        n : Int
        term n : anything
    "#]],
    );
    check(
        r#"//+ Server
def s : Server = { tls = true, cert = "a$0", "#,
        expect![[r#"
    term "a" : String
"#]],
    );
    check("de$0f f = 1", expect!["none"]);
}
