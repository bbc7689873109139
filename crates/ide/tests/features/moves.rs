//! Each move is made, with its edits, and the project is then checked.

use std::path::Path;

use tenon_ide::{FileMove, edits_for_moves};

use crate::fixture::Fixture;

fn moves(pairs: &[(&str, &str)]) -> Vec<FileMove> {
    let below = |path| Path::new("project").join(path);
    pairs.iter().map(|(from, to)| FileMove { from: below(from), to: below(to) }).collect()
}

/// `expected` has the files where they are afterwards.
#[track_caller]
fn check(source: &str, pairs: &[(&str, &str)], expected: &str) {
    let fixture = Fixture::new(&format!("$0{source}"));
    let edited = fixture.source_after(&edits_for_moves(&fixture.database, &moves(pairs), |_| true));
    let moved =
        pairs.iter().fold(edited, |text, (from, to)| text.replace(&format!("//- {from}"), &format!("//- {to}")));
    assert_eq!(moved, expected);
    assert_eq!(Fixture::new(&format!("$0{moved}")).problems(), fixture.problems());
}

#[test]
fn a_file() {
    check(
        "import A (a)\nimport Std.Io\n#eval a\n//- B.tn\nimport A as M\ndef b = (\n//- A.tn\ndef a = 1",
        &[("A.tn", "Lib/New.tn")],
        "import Lib.New (a)\nimport Std.Io\n#eval a\n//- B.tn\nimport Lib.New as M\ndef b = (\n//- Lib/New.tn\ndef a = 1",
    );
}

#[test]
fn a_folder_with_imports_inside_it() {
    check(
        "import Lib.A\nimport Library.C\n//- Lib/A.tn\nimport Lib.Deep.B\n//- Lib/Deep/B.tn\n\n//- Library/C.tn\n",
        &[("Lib/", "Core/Base/")],
        "import Core.Base.A\nimport Library.C\n//- Core/Base/A.tn\nimport Core.Base.Deep.B\n//- Core/Base/Deep/B.tn\n\n//- Library/C.tn\n",
    );
}

#[test]
fn a_name_that_needs_backticks() {
    check("import A\n//- A.tn\n", &[("A.tn", "my-lib/type.tn")], "import `my-lib`.`type`\n//- my-lib/type.tn\n");
}

#[test]
fn no_edit_where_no_name_would_do_or_none_changes() {
    let fixture = Fixture::new("$0import A\n//- A.tn\n");
    for to in ["A.txt", "Std/A.tn", "a`b.tn"] {
        assert_eq!(edits_for_moves(&fixture.database, &moves(&[("A.tn", to)]), |_| true), [], "to {to}");
    }
    for (from, to) in [("project/A.tn", "elsewhere/A.tn"), ("project", "renamed")] {
        assert_eq!(edits_for_moves(&fixture.database, &[FileMove { from: from.into(), to: to.into() }], |_| true), []);
    }
}

#[test]
fn a_root_with_no_marker_moves_with_its_files() {
    let fixture = Fixture::new("$0import A\n//- A.tn\n");
    let together = moves(&[("Main.tn", "Sub/Main.tn"), ("A.tn", "Sub/A.tn")]);
    let after = |marked| fixture.source_after(&edits_for_moves(&fixture.database, &together, |_| marked));
    assert_eq!([after(true), after(false)], ["import Sub.A\n//- A.tn\n", "import A\n//- A.tn\n"]);
}
