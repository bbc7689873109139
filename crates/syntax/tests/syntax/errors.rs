//! Each case is one mistake. It must give one error; its snapshot shows that error and what the checker is given.

use std::fmt::Write;

use expect_test::{ExpectFile, expect_file};
use tenon_syntax::{chunks, parse, parse_expression, parse_file};

use crate::render::render;

fn check(cases: &[&str], expected: ExpectFile) {
    let mut output = String::new();
    let mut miscounted = Vec::new();
    for &case in cases {
        let file = parse_file(case);
        assert_eq!(file.syntax().to_string(), case);
        if file.errors().len() != 1 {
            miscounted.push(case);
        }
        let mut marked = case.to_owned();
        if let Some(error) = file.errors().first() {
            marked.insert(error.range.end().into(), '»');
            marked.insert(error.range.start().into(), '«');
        }
        marked.lines().for_each(|line| writeln!(output, "{}", tenon_name::escape(line)).unwrap());
        for error in file.errors() {
            writeln!(output, "  {}: {}", error.code.as_str(), error.message).unwrap();
            error.hint.iter().for_each(|hint| writeln!(output, "  hint: {hint}").unwrap());
        }
        for range in chunks(case) {
            writeln!(output, "  > {}", render(&parse(&case[range]))).unwrap();
        }
        output.push('\n');
    }
    expected.assert_eq(&output);
    assert_eq!(miscounted, [""; 0]);
}

#[test]
fn tokens() {
    let cases = [
        "def x := 1",
        "def x = { a = \"no end, b = 2 }",
        "def x = f \"a\\qb\\z\"",
        "def x = \"\\u{d800}\"",
        "def x = “hello”",
        "def x = 1.5 + 2",
        "def x = 0xFF",
        "def wi\u{200b}dth = 1",
        "def x = \u{202e} 1",
        "def x = f $ a",
        "def x = 1 \0\0\u{fffd}",
        "def x = a – b",
        "def x = f a’",
        "def x = ``",
        "def x = `open",
        "def x = '1'",
        "def x = 'type",
        "// the type of things\n// and more\ndef x = 1",
        "def x = {\n  a = 1, // the first one\n  b = 2,\n}",
        "/* a block */ def x = 1",
        "# a def in a comment\ndef x = 1",
    ];
    check(&cases, expect_file!["snapshots/token_errors.txt"]);
}

#[test]
fn keywords_as_names() {
    let cases = [
        "type T = { type : Set, value : type }",
        "type T = {\ntype : Set,\n}",
        "type T = { type name : String }",
        "def r = { data = 1, b = 2 }",
        "def r = { in = 1 }",
        "def r = { a, match }",
        "def f (r : T) = r.type + r.type",
        "def f (r : T) = r.with",
        "def f (data : Int) = g data 1",
        "def data = 1",
        "def match (x : Int) = x",
        "def f = \\type => type",
        "def f = let rec = 1 in rec",
        "def f = g data x",
        "type V = variant { if, other }",
        "data D where { data (x : Int), other }",
        "import Std.data",
    ];
    check(&cases, expect_file!["snapshots/keyword_errors.txt"]);
}

#[test]
fn declarations() {
    let cases = [
        "def",
        "def x : A =\ndef y = x",
        "def x : A",
        "def a = 1\ndef = 2",
        "def x : Int == 3",
        "def f x y = x + y",
        "def f (x) = x",
        "def f x : List A) (y : B) : C = x",
        "def f : A -> B \\x => g x",
        "def f : [x : A -> B = g",
        "def f (x, y : A) = x",
        "def f (x : A, y : B) = x",
        "def f (x : A : B = x",
        "def f (x : A] = x",
        "def f (x : A) -> A = x",
        "def f (A <: B where p) = A",
        "def f (: A) = 1",
        "def + (a b : A) = a",
        "def my-name = 1",
        "def stray : A = a ) )",
        "def x = 1;",
        "def x = 1 : Int",
        "def x = a = b",
        "def x = 1\ndeff y = 2\ndef z = 3",
        "let x = 1",
        "private",
        "private import A",
        "type T (A : Set) decreasing 1 = A",
        "data D = a | b",
        "data D { a, b }",
        "data D where {\n  a\n  b (x : A)\n}",
        "data D where { a | b }",
        "data D where { some Int }",
        "postulate a = 1",
        "postulate : A",
        "postulate a b",
        "#assert a == b",
        "#assert a",
        "#evaluate 1",
        "#option",
        "#option fuel = 10",
        "import",
        "import A.",
        "import A/B",
        "import A as",
        "import A (a b)",
        "mutual {\n  def a = 1\n  #check a\n  def b = 2\n}",
        "mutual {\n  mutual { def a = 1 }\n  def b = 2\n}",
        "mutual {\n  def a = 1\n  def b = 2\ndef c = 3",
        "mutual {\n  def a = { x = 1\n  def b = 2\n}\ndef c = 3",
        "mutual {\n  def a =\n}",
        "mutual\ndef a = 1",
    ];
    check(&cases, expect_file!["snapshots/declaration_errors.txt"]);
}

#[test]
fn expressions() {
    let cases = [
        "#eval r.",
        "#eval f r. + 1",
        "#eval pair.1",
        "#eval a +",
        "#eval !a",
        "#eval a | b",
        "#eval f (g a",
        "#eval f (a ; b) c",
        "#eval ()",
        "#eval (a, )",
        "#eval (@a)",
        "#eval (x : A where p)",
        "#eval [x : A] B",
        "#eval (x : A) => x",
        "#eval x => x",
        "#eval fun x y => x",
        "#eval lambda x: x",
        "#eval \\x -> x",
        "#eval \\x. x",
        "#eval \\ => 1",
        "#eval \\[_] => 1",
        "#eval \\x, y => x",
        "#eval map \\x => x",
        "#eval 1 + if a then 2 else 3",
        "#eval if a = b then 1 else 2",
        "#eval if a then 1",
        "#eval if a 1 else 2",
        "#eval if then 1 else 2",
        "#eval\n  let x = f 1\n  g x",
        "#eval\n  let x = 1\n  let y = 2 in x",
        "#eval let x = 1; x",
        "#eval let x == 1 in x",
        "#eval let x = in x",
        "#eval let f x = x in f",
        "#eval let rec f = 1 in f",
        "#eval let node _ x = t in x",
        "#eval let 'some x = t in x",
        "#eval use r",
        "#eval [1, , 2]",
        "#eval [1; 2]",
        "#eval [1, 2",
        "#eval match a { b => 1 }",
        "#eval match a with b => 1",
        "#eval match a with {\n  b => f 1\n  c d => 2\n}",
        "#eval match a with { b -> 1, c => 2 }",
        "#eval match a with { b + 1 => 1, c => 2 }",
        "#eval match a with { | b => 1 }",
        "#eval match a with { - => 1, D.d => 2 }",
        "#eval match a with { D. => 1 }",
        "#eval match a with { { x : y } => 1 }",
        "#eval do {}",
        "#eval do { x <- a }",
        "#eval do {\n  x <- f a\n  g x\n}",
        "#eval do { x = a; g x }",
    ];
    check(&cases, expect_file!["snapshots/expression_errors.txt"]);
}

#[test]
fn records() {
    let cases = [
        "def r : { x : A } = { x = a\ndef next = 1",
        "def r : { x : A = { x = a }",
        "def r = { a = f (1, b = 2 }",
        "def r = { a = 1 )",
        "type T = {\n  a : List Int\n  b c : Int\n}",
        "def r = {\n  a = f 1\n  (+) = g\n}",
        "def r = { a = 1 b = 2 }",
        "def r = { a = 1; b = 2; c = 3 }",
        "def r = { a = , b = 2 }",
        "def r = {\n  a =\n  b = 2,\n}",
        "def r = {\n  a = s.\n  b = 2,\n}",
        "def r = { a == 1 }",
        "def r = { a := 1 }",
        "def r = { a 1, b = 2 }",
        "def r = { a = 1,, b = 2 }",
        "def r = { content-type = 1 }",
        "def r = { \"name\": 1 }",
        "def r = { ...s }",
        "def r = { _ = 1 }",
        "type T = { _ : Int }",
        "type T = { a : Int, b = 2, c : Int }",
        "def r = { a : 1, b = 2, c = 3 }",
        "def r = { a : 1, b = 2 }",
        "type T = { a, b : Int }",
        "type T = { a : Int, b : Int | b > a }",
        "type V = variant { 'none }",
        "type V = variant { some Int, none }",
    ];
    check(&cases, expect_file!["snapshots/record_errors.txt"]);
}

#[test]
fn separate_mistakes_are_each_reported() {
    let parse = parse("def r = { a = , b = f 1 2, c = 1.5, d = g (x ; y) }");
    assert_eq!(parse.errors().len(), 3);
}

#[test]
fn lone_expressions() {
    let messages = |text| parse_expression(text).errors().iter().map(|error| error.message.clone()).collect::<Vec<_>>();
    assert_eq!(messages(""), ["expected an expression, found nothing"]);
    assert_eq!(messages("1 )"), ["expected the end of the expression, found `)`"]);
    assert_eq!(render(&parse_expression(" f 1 -- why")), "#eval (f 1)");
}
