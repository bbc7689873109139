//! The Run lens stands at the marked name.

use tenon_ide::run_lens;

use crate::fixture::Fixture;

fn check(source: &str) {
    let fixture = Fixture::new(&format!("$0{source}"));
    assert_eq!(run_lens(&fixture.database, fixture.cursor.file), fixture.marked.first().map(|mark| mark.range));
}

#[test]
fn main_has_it_wherever_it_is_defined() {
    check("import Std.Io\n--- Greets.\npartial def «main» : Io {} {} = print \"hi\"");
    check("mutual {\n  def other = 1\n  def «main» = 2\n}");
    check("def «main» : Io {} {} = do {");
}

#[test]
fn nothing_else_has_it() {
    check("def mainly = let main = 1 in { main }\ntype main = Int\n-- def main = 1\n//- Other.tn\ndef main = 1");
}
