//! Edits, selections, line ends and syntax errors.

use tenon_fmt::{Edit, edits, edits_in, format_with_errors};
use tenon_syntax::{TextRange, TextSize};

use crate::laws::{apply, lawful};

/// Formats what lies between the two `$`.
fn selected(marked: &str) -> String {
    let [start, end] = [marked.find('$').unwrap(), marked.rfind('$').unwrap() - 1].map(|at| TextSize::new(at as u32));
    let text = marked.replace('$', "");
    apply(&text, &edits_in(&text, TextRange::new(start, end)))
}

#[test]
fn edits_touch_only_what_changes() {
    let edit =
        |start: u32, end: u32, text: &str| Edit { range: TextRange::new(start.into(), end.into()), text: text.into() };
    assert_eq!(edits("def a =   [1,2,]\n"), [edit(8, 10, ""), edit(13, 13, " "), edit(14, 15, "")]);
    assert_eq!(edits("def a = [1, 2]\n"), []);
}

#[test]
fn a_selection_formats_the_declarations_that_it_touches() {
    assert_eq!(selected("def a=1  \ndef b=$$2\ndef c=3"), "def a=1  \ndef b = 2\ndef c=3");
    assert_eq!(selected("def a=1\n$def b=2\n$def c=3"), "def a=1\ndef b = 2\ndef c=3");
    assert_eq!(selected("def a=$1\n\n\n\ndef$ b=2\ndef c=3"), "def a = 1\n\ndef b = 2\ndef c=3");
    assert_eq!(selected("def a=1\n$$\ndef b=2"), "def a=1\n\ndef b=2");
    assert_eq!(selected("mutual {\ndef a=1\n$def b=2$\n}"), "mutual {\ndef a=1\n  def b = 2\n}");
    let beyond = TextRange::new(50.into(), 60.into());
    assert_eq!(edits_in("def a=1", beyond), []);
}

#[test]
fn line_ends_are_kept() {
    for end in ["\n", "\r\n", "\r"] {
        let with = |text: &str| text.replace('\n', end);
        assert_eq!(
            lawful(&with("def a={\nb,c}-- d\n\n\ndef e=1")),
            with("def a = {\n  b,\n  c,\n} -- d\n\ndef e = 1\n")
        );
    }
    assert_eq!(lawful("def a=1\r\ndef b=2\ndef c=3\r \ndef d=4"), "def a = 1\r\ndef b = 2\ndef c = 3\r\rdef d = 4\r\n");
}

#[test]
fn the_ends_of_a_file() {
    assert_eq!(lawful(""), "");
    assert_eq!(lawful(" \n\n"), "");
    assert_eq!(lawful("\n\n  -- a"), "-- a\n");
    assert_eq!(lawful("\n\n def a=1\n\n\n -- b\n\n\n"), "def a = 1\n\n-- b\n");
    assert_eq!(tenon_fmt::format("\u{feff} def a=1"), "\u{feff}def a = 1\n");
}

#[test]
fn a_broken_declaration_is_left_and_reported() {
    let text = "def a=1\n def b=( 1  +\n\t2\n\n\ndef c=3\n\n\nmutual{def d=1\n\n def e=[ ,\n  def f=2 def g=3}";
    let expected = "def a = 1\n def b=( 1  +\n\t2\n\n\ndef c = 3\n\nmutual {\n  def d = 1\n\n def e=[ ,\n  def f = 2\n  def g = 3\n}\n";
    assert_eq!(lawful(text), expected);
    let line = |offset: TextSize| text[..offset.into()].matches('\n').count() + 1;
    let lines: Vec<_> = format_with_errors(text).errors.iter().map(|error| line(error.range.start())).collect();
    assert_eq!(lines, [3, 11]);
}

#[test]
fn an_error_that_layout_could_change_is_left() {
    for text in [
        "mutual {\n def a=1\n def b=2",
        "mutual { // why\n def a=1\n def b=2\n}",
        "mutual {\n def a=1\u{200b}\n}",
        "def a=` def b=\n`c`",
    ] {
        assert_eq!(lawful(text), text);
        assert_ne!(format_with_errors(text).errors, []);
    }
}
