//! The text that a program is given: its arguments, its input, and the primitives that take strings apart.

use std::io::Write;

use crate::support::{Folder, Run, tenon};
use crate::{first_line, program, start};

/// Brackets show where each text starts and ends.
const QUOTE: &str = r#"def quote (text : String) : Io String {} = print ("[" ++ text ++ "]")"#;

#[track_caller]
fn assert_output(run: &Run, output: &str) {
    assert_eq!((run.status, &*run.output, &*run.errors), (Some(0), output, ""));
}

fn run_with_input(statements: &str, input: &str) -> Run {
    let folder = program(QUOTE, statements);
    Run::of(&mut tenon(folder.path(), &["run", "Main.tn"]), input)
}

#[test]
fn the_words_after_two_dashes_arrive_unchanged() {
    let each = "def each [n : Nat] (words : Array String n) : Io String {} = forRange 0 n (\\i => quote (get words i))";
    let folder = program(&format!("{QUOTE}\n{each}"), "words <- arguments; each words");
    let cases: [(&[&str], &str); 5] = [
        (&[], ""),
        (&["--"], ""),
        (&["--", "one", "two", "three"], "[one]\n[two]\n[three]\n"),
        (&["--", " two words ", "", "\"é😀\""], "[ two words ]\n[]\n[\"é😀\"]\n"),
        (&["--", "-1", "--help", "--", "-"], "[-1]\n[--help]\n[--]\n[-]\n"),
    ];
    for (words, output) in cases {
        let call: Vec<&str> = ["run", "Main.tn"].iter().chain(words).copied().collect();
        assert_output(&folder.run(&call), output);
    }
}

#[test]
fn a_word_before_the_dashes_is_a_wrong_call() {
    let run = program("", r#"print "ran""#).run(&["run", "Main.tn", "stray"]);
    assert_eq!((run.status, &*run.output), (Some(2), ""));
    assert!(run.errors.contains("stray"), "{}", run.errors);
}

#[test]
fn lines_come_without_their_ends() {
    let cases = [
        ("", ""),
        ("\n", "[]\n"),
        ("one\n\n é😀 \n", "[one]\n[]\n[ é😀 ]\n"),
        ("one\r\n\r\ntwo\r\n", "[one]\n[]\n[two]\n"),
        ("one\ntwo", "[one]\n[two]\n"),
        ("one\rtwo\n", "[one\rtwo]\n"),
    ];
    for statements in ["forEachLine quote", "lines <- readLines; forEach lines quote"] {
        for (input, output) in cases {
            assert_output(&run_with_input(statements, input), output);
        }
    }
}

#[test]
fn each_read_past_the_end_gives_none() {
    let statements =
        r#"forRange 0 3 (\_ => do { line <- readLine; match line with { 'none => print "end", 'some t => quote t } })"#;
    assert_output(&run_with_input(statements, "only\n"), "[only]\nend\nend\n");
}

#[test]
fn a_prompt_is_written_before_the_program_waits() {
    let folder = program(QUOTE, r#"print "name?"; forEachLine quote"#);
    let mut child = start(&folder);
    assert_eq!(first_line(&mut child), "name?");
    child.stdin.take().unwrap().write_all(b"Tenon\n").unwrap();
    assert_eq!(first_line(&mut child), "[Tenon]");
    assert!(child.wait().unwrap().success());
}

#[test]
fn input_that_is_not_utf8_ends_the_run_after_the_lines_before_it() {
    let folder = program(QUOTE, "catch (forEachLine quote) quote");
    let mut child = start(&folder);
    child.stdin.take().unwrap().write_all(b"good\nba\xffd\nlater\n").unwrap();
    let finished = child.wait_with_output().unwrap();
    assert_eq!(finished.status.code(), Some(1));
    assert_eq!(String::from_utf8_lossy(&finished.stdout), "[good]\n");
    assert_eq!(String::from_utf8_lossy(&finished.stderr), "error: cannot read the input: it is not UTF-8\n");
}

/// Each expression with its type and its value. `huge` does not fit a machine word.
const PRIMITIVES: [(&str, &str, &str); 10] = [
    (r#"[length "", length "a😀é", length "e\u{301}"]"#, "Array Int 3", "[0, 3, 2]"),
    (
        r#"[take 2 "a😀b", take (-1) "ab", take huge "ab", take (-huge) "ab"]"#,
        "Array String 4",
        r#"["a😀", "", "ab", ""]"#,
    ),
    (
        r#"[drop 2 "a😀b", drop (-1) "ab", drop huge "ab", drop (-huge) "ab"]"#,
        "Array String 4",
        r#"["b", "ab", "", "ab"]"#,
    ),
    (r#"[indexOf "b" "😀😀bb", indexOf "c" "ab", indexOf "" ""]"#, "Array Int 3", "[2, -1, 0]"),
    // In UTF-16, the first two would be in the other order.
    (r#"[compare "\u{ffff}" "😀", compare "é" "é", compare "ab" "a"]"#, "Array Int 3", "[-1, 0, 1]"),
    (r#"codePoints "a😀\u{10ffff}""#, "Array Int 3", "[97, 128512, 1114111]"),
    ("character 97 ++ character 128512", "String", r#""a😀""#),
    (
        "codePoints (character (-1) ++ character 55296 ++ character 1114112 ++ character huge)",
        "Array Int 4",
        "[65533, 65533, 65533, 65533]",
    ),
    (
        r#"[isInt "+1", isInt "", isInt "-", isInt "1_0", isInt "٣"]"#,
        "Array Bool 5",
        "[true, false, false, false, false]",
    ),
    (r#"[toInt "+007", toInt "-0", toInt "-18446744073709551617" + huge]"#, "Array Int 3", "[7, 0, -1]"),
];

#[test]
fn the_string_primitives_give_the_same_values_under_run_and_eval() {
    for (expression, type_, value) in PRIMITIVES {
        let source = format!(
            "import Std.Io\nimport Std.String\ndef huge : Int = 18446744073709551616\n\
             def value : {type_} = {expression}\ndef main : Io ({type_}) {{}} = raise value"
        );
        let folder = Folder::with(&[("Main.tn", &source)]);
        assert_output(&folder.run(&["eval", "Main.tn", "value"]), &format!("{value}\n"));
        assert_eq!(folder.run(&["run", "Main.tn"]).errors, format!("error: uncaught raise: {value}\n"), "{expression}");
    }
}
