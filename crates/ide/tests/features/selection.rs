//! The steps by which a selection grows from the cursor.

use tenon_db::Location;
use tenon_ide::{Cursor, selection_ranges};
use tenon_syntax::{TextRange, TextSize};

use crate::fixture::Fixture;

/// The last step, which is the whole file, is not listed.
fn check(source: &str, expected: &[&str]) {
    let fixture = Fixture::new(&format!("def before = 0\n{source}\ndef after = 0"));
    let steps = selection_ranges(&fixture.database, fixture.cursor);
    let texts = steps.iter().map(|&range| fixture.text(Location { file: fixture.cursor.file, range }));
    assert_eq!(Vec::from_iter(texts.take(steps.len() - 1)), expected);
}

#[test]
fn operators_group_by_their_precedence() {
    check("def a = 1 + 2 * $03 + 4", &["3", "2 * 3", "1 + 2 * 3", "1 + 2 * 3 + 4", "def a = 1 + 2 * 3 + 4"]);
}

#[test]
fn a_selection_grows_label_by_label() {
    check("def a = f (r.x$0.y)", &["x", "r.x", "r.x.y", "(r.x.y)", "f (r.x.y)", "def a = f (r.x.y)"]);
}

#[test]
fn the_inside_of_brackets_comes_before_them_and_the_comment_after_the_declaration() {
    let (fields, whole) = ("x : Int, y : Int", "type A = { x : Int, y : Int }");
    let steps = ["x", "x : Int", fields, &format!("{{ {fields} }}"), whole, &format!("--- Doc\n{whole}")];
    check("--- Doc\ntype A = { $0x : Int, y : Int }", &steps);
}

#[test]
fn the_end_of_a_declaration_is_still_on_it() {
    check("def a = size$0", &["size", "def a = size"]);
}

#[test]
fn a_half_typed_declaration_has_steps() {
    check("def a = { x = g$0 1,", &["g", "g 1", "x = g 1", "{ x = g 1,", "def a = { x = g 1,"]);
}

#[test]
fn every_offset_of_every_prefix_has_a_chain() {
    let text = "import A.B\n\n-- é\ndef 𝔸 (x : Int) = match (x, \"s\") with { (0, _) => 'a,  _ => [x.] }def b = ?\n";
    for (end, _) in text.char_indices() {
        let fixture = Fixture::new(&format!("$0{}", &text[..end]));
        for offset in (0..=end).filter(|&offset| text.is_char_boundary(offset)).map(|at| TextSize::new(at as u32)) {
            let steps = selection_ranges(&fixture.database, Cursor { offset, ..fixture.cursor });
            assert!(steps[0].contains_inclusive(offset));
            assert!(steps.windows(2).all(|pair| pair[1].contains_range(pair[0]) && pair[0] != pair[1]));
            assert_eq!(steps.last(), Some(&TextRange::up_to(TextSize::new(end as u32))));
        }
    }
}
