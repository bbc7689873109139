//! Deep and long input, on a test's small stack. At these sizes anything quadratic would run for minutes.

use tenon_fmt::{WIDTH, format, format_with_errors};

/// Formats correct text, and returns the length of the longest line.
fn longest_line(text: &str) -> usize {
    let formatted = format_with_errors(text);
    assert_eq!(formatted.errors, []);
    let formatted = formatted.text;
    let visible = |text: &str| text.replace([' ', '\n', ','], "");
    assert!(visible(&formatted) == visible(text));
    assert!(formatted.len() < 70 * text.len(), "{} bytes became {}", text.len(), formatted.len());
    assert!(format(&formatted) == formatted);
    formatted.lines().map(str::len).max().unwrap()
}

#[test]
fn deep_nesting() {
    let forms = [
        ("(", ")"),
        ("(x : ", ") -> A"),
        ("f (", ")"),
        ("f x [", "]"),
        ("{ a = ", "}"),
        ("1 + (", ").a"),
        ("\\x => ", ""),
        ("- ", ""),
        ("use r in ", ""),
        ("let x = ", " in x"),
        ("if ", " then b else c"),
        ("match a with { b => ", "}"),
        ("do { -- why\n", "}"),
    ];
    for (open, close) in forms {
        longest_line(&format!("def x = {}y{}", open.repeat(9000), close.repeat(9000)));
    }
}

#[test]
fn long_chains_stay_within_the_width() {
    for link in ["1 + ", "a * b && ", "f ", "a.", "A -> ", "A ** ", "let x = 1 in ", "if a then b else "] {
        assert!(longest_line(&format!("def x = {}y", link.repeat(9000))) <= WIDTH, "{link}");
    }
    assert_eq!(longest_line(&format!("def x = [{}]", "1,".repeat(200_000))), WIDTH);
}

#[test]
fn many_declarations_and_comments() {
    assert_eq!(format(&"def x=1 ".repeat(20_000)), "def x = 1\n".repeat(20_000));
    assert_eq!(format(&" -- why\n".repeat(50_000)), "-- why\n".repeat(50_000));
    let members = "  def x = (\n".repeat(5000);
    assert_eq!(format(&format!("mutual{{\n{members}}}\n")), format!("mutual {{\n{members}}}\n"));
}

#[test]
fn nesting_past_the_limit_is_left() {
    let text = format!("def x={}y{}", "(".repeat(20_000), ")".repeat(20_000));
    assert!(format(&text) == text);
}
