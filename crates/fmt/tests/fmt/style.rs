//! The style, as pairs of files in `style/`. `UPDATE_EXPECT=1` writes the formatted ones again.

use expect_test::expect_file;
use tenon_fmt::{WIDTH, format_with_errors};

use crate::laws::lawful;

fn check(name: &str) {
    let path = format!("{}/tests/fmt/style/{name}", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(format!("{path}.tn")).unwrap();
    assert_eq!(format_with_errors(&text).errors, []);
    expect_file![format!("{path}.formatted.tn")].assert_eq(&lawful(&text));
}

#[test]
fn declarations() {
    check("Declarations");
}

#[test]
fn expressions() {
    check("Expressions");
}

#[test]
fn comments() {
    check("Comments");
}

#[test]
fn width_is_what_a_terminal_shows() {
    let lines = |content: String| lawful(&format!("def a = \"{content}\"")).lines().count();
    let room = WIDTH - "def a = \"\"".len();
    for (character, count) in [("x", room), ("≈", room), ("e\u{301}", room), ("数", room / 2)] {
        assert_eq!([lines(character.repeat(count)), lines(character.repeat(count + 1))], [1, 2], "{character}");
    }
}
