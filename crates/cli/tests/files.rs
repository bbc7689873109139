//! Which files `tenon check` finds, and the forms that they may come in.

mod support;

use support::Folder;

/// It has one result, so that the output shows whether it was checked.
const PROBE: &str = "#eval 1";

#[test]
fn a_search_skips_what_is_hidden_or_ignored_unless_it_is_named() {
    let files = ["A.tn", "Loud.TN", "a b/é.tn", "notes.txt", ".hidden/B.tn", "build/C.tn", "a b/D.generated.tn"];
    let folder = Folder::with(&files.map(|name| (name, PROBE)));
    folder.write(".gitignore", "build/\n*.generated.tn\n");
    assert_eq!(folder.check_json(&[]).places().len(), 3);
    let files = |arguments| {
        folder.check_json(arguments).records().iter().map(|record| record["file"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(files(&[])[..2], ["A.tn", "Loud.TN"]);
    assert_eq!(files(&["a b"]).len(), 1);
    assert_eq!(files(&["build/C.tn", "notes.txt"]), ["build/C.tn", "notes.txt"]);
}

#[test]
fn a_folder_with_no_source_says_so() {
    let run = Folder::with(&[("notes.txt", "")]).run(&["check"]);
    assert_eq!((run.status, &*run.output, &*run.errors), (Some(0), "", "warning: there is no `.tn` file in `.`\n"));
}

#[test]
fn an_absent_path_does_not_stop_the_others() {
    let run = Folder::with(&[("A.tn", PROBE)]).check_json(&["Absent.tn", "A.tn"]);
    assert_eq!((run.status, run.records().len()), (Some(2), 1));
    assert!(run.errors.starts_with("error: cannot read `Absent.tn`: "), "{}", run.errors);
}

#[cfg(unix)]
#[test]
fn bad_links_do_not_stop_the_others() {
    let folder = Folder::with(&[("inner/Z.tn", PROBE)]);
    let links = [
        ("..", "inner/up"),
        ("Own.tn", "Own.tn"),
        ("absent", "Gone.tn"),
        ("absent", "other.txt"),
        ("absent", ".#Z.tn"),
    ];
    for (target, link) in links {
        std::os::unix::fs::symlink(target, folder.path().join(link)).unwrap();
    }
    let run = folder.check_json(&[]);
    assert_eq!((run.status, run.records().len()), (Some(2), 1));
    let paths: Vec<_> = run.errors.lines().map(|line| line.split('`').nth(1).unwrap()).collect();
    assert_eq!(paths, ["Gone.tn", "Own.tn", "inner/up"]);
}

#[cfg(unix)]
#[test]
fn imports_through_looping_links_are_a_cycle() {
    let folder = Folder::with(&[("A.tn", "import Left.A\nimport Right.A")]);
    for link in ["Left", "Right"] {
        std::os::unix::fs::symlink(".", folder.path().join(link)).unwrap();
    }
    assert_eq!(folder.check_json(&["A.tn"]).places(), ["A.tn:1:8 import-cycle", "A.tn:2:8 import-cycle"]);
}

#[test]
fn every_way_of_saving_a_file_gives_the_same_output() {
    let clean = "-- Café.\ndef é : Int = 1\n#eval é + 1\ndef b = \"𝒙\" ++ c\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{clean}").encode_utf16().flat_map(bytes).collect();
    let forms: [Vec<u8>; 7] = [
        format!("\u{feff}{clean}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.trim_end().into(),
        clean.replace("def é :", "def\u{a0}e\u{301}\t:").into(),
    ];
    let folder = Folder::with(&[("A.tn", clean)]);
    let outputs = || (folder.run(&["check"]).output, folder.check_json(&[]).output);
    let expected = outputs();
    assert!(expected.0.contains(": 1 error.\n"), "{}", expected.0);
    for form in forms {
        folder.write("A.tn", &form);
        assert_eq!(outputs(), expected, "{form:?}");
    }
}

#[test]
fn a_file_that_cannot_be_decoded_has_one_error_and_its_importer_none() {
    let folder = Folder::with(&[("A.tn", "import Legacy\ndef a = b")]);
    folder.write("Legacy.tn", b"def b = 1\n-- caf\xe9\n");
    let run = folder.check_json(&["A.tn"]);
    assert_eq!((run.status, run.places()), (Some(1), vec!["Legacy.tn:2:7 encoding".to_owned()]));
}

#[test]
fn a_file_past_the_limit_is_too_large() {
    let folder = Folder::with(&[]);
    std::fs::File::create(folder.path().join("A.tn"))
        .unwrap()
        .set_len(tenon_syntax::MAX_FILE_BYTES as u64 + 1)
        .unwrap();
    assert_eq!(folder.check_json(&[]).places(), ["A.tn:1:1 too-large"]);
    assert!(folder.run(&["check"]).output.starts_with("error[too-large]"));
}

#[test]
fn a_chain_of_1_000_imports_is_loaded() {
    let folder = Folder::with(&[("M0.tn", "def d0 = 0")]);
    for number in 1..=1000 {
        folder.write(&format!("M{number}.tn"), format!("import M{0}\ndef d{number} = d{0} + 1", number - 1));
    }
    assert_eq!(folder.run(&["eval", "M1000.tn", "d1000"]).output, "1000\n");
}
