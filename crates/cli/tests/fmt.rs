//! `tenon fmt`: which files it changes, how it replaces them, and what it says.

mod support;

use std::fs;

use expect_test::expect;
use support::{Folder, Run, tenon};
use tenon_syntax::{Encoding, encode};

const MESSY: &str = "def a=1";
const TIDY: &str = "def a = 1\n";

fn read(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

fn outcome(run: &Run) -> (Option<i32>, &str, &str) {
    (run.status, &run.output, &run.errors)
}

#[test]
fn a_folder_is_searched_as_for_a_check() {
    let others = ["notes.txt", ".hidden/A.tn", "ignored/A.tn"];
    let folder = Folder::with(&[("A.tn", MESSY), ("B.tn", TIDY), ("deep/C.tn", MESSY), (".gitignore", "ignored")]);
    others.iter().for_each(|name| folder.write(name, MESSY));
    let run = folder.run(&["fmt"]);
    assert_eq!((run.status, run.output.replace('\\', "/")), (Some(0), "Formatted A.tn\nFormatted deep/C.tn\n".into()));
    assert_eq!(["A.tn", "deep/C.tn"].map(|name| read(&folder, name)), [TIDY; 2]);
    assert_eq!(others.map(|name| read(&folder, name)), [MESSY; 3]);
    assert_eq!(fs::read_dir(folder.path().join("deep")).unwrap().count(), 1, "a temporary file is left");
    assert_eq!(outcome(&folder.run(&["fmt", "notes.txt"])), (Some(0), "Formatted notes.txt\n", ""));
}

#[test]
fn check_lists_each_file_once_and_changes_none() {
    let folder = Folder::with(&[("A.tn", MESSY), ("B.tn", TIDY)]);
    assert_eq!(outcome(&folder.run(&["fmt", "--check", ".", "A.tn"])), (Some(1), "Not formatted: A.tn\n", ""));
    assert_eq!(outcome(&folder.run(&["fmt", "--check", "B.tn"])), (Some(0), "", ""));
    assert_eq!(read(&folder, "A.tn"), MESSY);
}

#[test]
fn standard_input_goes_to_standard_output() {
    let folder = Folder::with(&[("A.tn", MESSY)]);
    let run = |arguments: &[&str], input| Run::of(&mut tenon(folder.path(), arguments), input);
    assert_eq!(outcome(&run(&["fmt", "-"], MESSY)), (Some(0), TIDY, ""));
    assert_eq!(outcome(&run(&["fmt", "-", "--check"], MESSY)), (Some(1), "Not formatted: <stdin>\n", ""));
    assert_eq!(outcome(&run(&["fmt", "-", "A.tn"], TIDY)), (Some(0), TIDY, "Formatted A.tn\n"));
    let undecodable = run(&["fmt", "-"], "d\0e\0f\0");
    assert_eq!((undecodable.status, undecodable.output.as_str()), (Some(1), "d\0e\0f\0"));
}

#[test]
fn the_encoding_and_the_line_ends_stay() {
    let folder = Folder::with(&[]);
    for encoding in [Encoding::Utf8, Encoding::Utf8WithMark, Encoding::Utf16LittleEndian, Encoding::Utf16BigEndian] {
        folder.write("A.tn", encode("def 𝔸={\r\né}", encoding));
        assert_eq!(folder.run(&["fmt"]).status, Some(0));
        assert_eq!(fs::read(folder.path().join("A.tn")).unwrap(), encode("def 𝔸 = {\r\n  é,\r\n}\r\n", encoding));
    }
}

#[test]
fn a_bad_file_does_not_stop_the_others() {
    let folder = Folder::with(&[("B.tn", "def a=1\ndef é=(1 +\ndef c=3"), ("C.tn", MESSY)]);
    folder.write("A.tn", b"def a=1 -- caf\xe9");
    let run = folder.run(&["fmt"]);
    assert_eq!((run.status, run.output.as_str()), (Some(1), "Formatted B.tn\nFormatted C.tn\n"));
    expect![[r#"
        error: cannot format `A.tn`: the byte 0xE9 at line 1, column 15 is not UTF-8; the file may be in a legacy code page such as Windows-1252, so save it as UTF-8
        error: B.tn:2:10: this declaration is left as it is: expected an expression after `+`
    "#]].assert_eq(&run.errors);
    assert_eq!(fs::read(folder.path().join("A.tn")).unwrap(), b"def a=1 -- caf\xe9");
    assert_eq!(read(&folder, "B.tn"), "def a = 1\ndef é=(1 +\ndef c = 3\n");

    folder.write("C.tn", MESSY);
    let run = folder.run(&["fmt", "Missing.tn", "C.tn"]);
    assert_eq!((run.status, read(&folder, "C.tn").as_str()), (Some(2), TIDY));
    assert!(run.errors.starts_with("error: cannot read `Missing.tn`: "), "{run:?}");
}

#[test]
fn a_read_only_file_is_refused_only_if_it_must_change() {
    let folder = Folder::with(&[("A.tn", MESSY), ("B.tn", TIDY)]);
    for path in ["A.tn", "B.tn"].map(|name| folder.path().join(name)) {
        let mut permissions = fs::metadata(&path).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(path, permissions).unwrap();
    }
    assert_eq!(outcome(&folder.run(&["fmt"])), (Some(2), "", "error: cannot write `A.tn`: it is read-only\n"));
    assert_eq!(read(&folder, "A.tn"), MESSY);
}

#[cfg(unix)]
#[test]
fn a_file_is_replaced_whole_behind_its_link_and_only_if_it_changes() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    let folder = Folder::with(&[("real/A.tn", MESSY), ("B.tn", TIDY)]);
    let path = |name| folder.path().join(name);
    let metadata = |name| fs::symlink_metadata(path(name)).unwrap();
    fs::set_permissions(path("real/A.tn"), fs::Permissions::from_mode(0o754)).unwrap();
    symlink("real/A.tn", path("Link.tn")).unwrap();
    let (reader, untouched) = (fs::File::open(path("real/A.tn")).unwrap(), metadata("B.tn"));

    assert_eq!(outcome(&folder.run(&["fmt", "Link.tn", "B.tn"])), (Some(0), "Formatted Link.tn\n", ""));
    assert!(metadata("Link.tn").is_symlink());
    assert_eq!((read(&folder, "real/A.tn").as_str(), metadata("real/A.tn").mode() & 0o777), (TIDY, 0o754));
    assert_eq!(std::io::read_to_string(reader).unwrap(), MESSY, "it was written in place");
    assert_eq!(metadata("B.tn").ino(), untouched.ino());
    assert_eq!(metadata("B.tn").modified().unwrap(), untouched.modified().unwrap());
}
