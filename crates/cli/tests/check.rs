//! `tenon check`: its flags, statuses and output.

mod support;

use expect_test::expect;
use serde_json::json;
use support::{Folder, Run, tenon};

const GOOD: &str = "def one : Int = 1\n";
const BAD: &str = "def one : Int = two\n";

#[test]
fn help_and_version_succeed() {
    let folder = Folder::with(&[]);
    let (help, version) = (folder.run(&["--help"]), folder.run(&["--version"]));
    assert_eq!((help.status, version.status), (Some(0), Some(0)));
    assert!(["check", "eval", "lsp", "Exit status"].iter().all(|word| help.output.contains(word)));
    assert_eq!(version.output, format!("tenon {}\n", env!("CARGO_PKG_VERSION")));
    assert!(folder.run(&["lsp", "--help"]).output.contains("--stdio"));
}

#[test]
fn a_wrong_call_has_status_2() {
    let calls: [&[&str]; 5] = [&[], &["chek"], &["check", "--format", "xml"], &["check", "--fast"], &["eval", "A.tn"]];
    for arguments in calls {
        let run = Folder::with(&[("A.tn", GOOD)]).run(arguments);
        assert!(run.status == Some(2) && run.output.is_empty() && !run.errors.is_empty(), "{arguments:?}: {run:?}");
    }
}

#[test]
fn errors_and_open_goals_fail_and_results_do_not() {
    let folder = Folder::with(&[("Good.tn", "#eval 1"), ("Bad.tn", BAD), ("Goal.tn", "def a : Int = ?")]);
    let ending = |arguments: &[&str]| {
        let run = folder.run(arguments);
        (run.status.unwrap(), run.output.lines().rfind(|line| line.starts_with("Checked")).unwrap().to_owned())
    };
    assert_eq!(ending(&["check", "Good.tn"]), (0, "Checked 1 file: no errors.".into()));
    assert_eq!(ending(&["check", "Bad.tn"]), (1, "Checked 1 file: 1 error.".into()));
    assert_eq!(ending(&["check", "Goal.tn"]), (1, "Checked 1 file: no errors, 1 open goal.".into()));
    assert_eq!(
        ending(&["check", ".", "Absent.tn"]),
        (2, "Checked 3 files: 1 error, 1 open goal, 1 unreadable path.".into())
    );
}

#[test]
fn json_counts_characters_from_1() {
    let run = Folder::with(&[("A.tn", "\ndef 𝒙 = 1 def 𝒙 = 2")]).check_json(&[]);
    let expected = json!({
        "file": "A.tn", "line": 2, "column": 15, "end_line": 2, "end_column": 16,
        "severity": "error", "code": "duplicate-name", "message": "`𝒙` is already declared in this file",
    });
    assert_eq!(run.records(), [expected]);
    assert_eq!(run.errors, "");
}

#[test]
fn a_result_is_its_value_alone() {
    let records = Folder::with(&[("A.tn", "#eval 1 + 2")]).check_json(&[]).records();
    assert_eq!((&records[0]["severity"], &records[0]["message"]), (&json!("info"), &json!("3")));
}

#[test]
fn imports_are_checked_once_and_all_is_in_the_order_of_file_and_position() {
    let main = "import Z.Last\nimport A\ndef a = x\ndef a = 1";
    let folder = Folder::with(&[("M.tn", main), ("A.tn", BAD), ("Z/Last.tn", BAD), ("Unused.tn", BAD)]);
    let expected =
        ["A.tn:1:17 unknown-name", "M.tn:3:9 unknown-name", "M.tn:4:5 duplicate-name", "Z/Last.tn:1:17 unknown-name"];
    assert_eq!(folder.check_json(&["M.tn"]).places(), expected);
    assert_eq!(folder.check_json(&["M.tn", "Z", "Z/../M.tn", "A.tn", "./A.tn"]).places(), expected);
}

#[test]
fn standard_input_imports_from_the_working_folders_project() {
    let folder = Folder::with(&[("tenon.toml", ""), ("A.tn", GOOD), ("inner/Unused.tn", BAD)]);
    let mut command = tenon(&folder.path().join("inner"), &["check", "--format=json", "-"]);
    assert_eq!(Run::of(&mut command, "import A\ndef b = one + c").places(), ["<stdin>:2:15 unknown-name"]);
}

#[test]
fn safe_refuses_assumptions_in_imports_too() {
    let folder =
        Folder::with(&[("A.tn", "import B\ndef a : Int = b + 1"), ("B.tn", "#option type_in_type\npostulate b : Int")]);
    assert_eq!(folder.check_json(&["A.tn"]).status, Some(0));
    let run = folder.check_json(&["A.tn", "--safe"]);
    assert_eq!(run.places(), ["B.tn:1:9 unsafe", "B.tn:2:1 unsafe"]);
    assert_eq!(run.status, Some(1));
}

#[test]
fn colour_needs_a_terminal_or_a_wish() {
    let folder = Folder::with(&[("A.tn", BAD)]);
    let is_coloured = |variables: &[&str]| {
        let mut command = tenon(folder.path(), &["check"]);
        Run::of(command.envs(variables.iter().map(|name| (name, "1"))), "").output.contains('\u{1b}')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn control_characters_never_reach_the_output() {
    let folder = Folder::with(&[("A.tn", "def a = `\u{1b}[2J\u{9b}` -- \u{7}\u{202e}\n#eval \"\\u{1b}\u{9b}\"")]);
    for run in [folder.run(&["check"]), folder.check_json(&[]), folder.run(&["check", "\u{1b}[2J.tn"])] {
        let printed = run.output + &run.errors;
        assert!(printed.contains("u{1b}"), "{printed}");
        assert!(!printed.contains(['\u{1b}', '\u{9b}', '\u{7}', '\u{202e}']), "{printed:?}");
    }
}

#[test]
fn a_long_line_is_cut_and_keeps_its_column() {
    let text = format!("def a = 1{0}def a = 2{0}-- End.", " ".repeat(100_000));
    expect![[r#"
        error[duplicate-name]: `a` is already declared in this file
         --> A.tn:1:100014
          |
        1 | ...                                    def a = 2                                                                                               ...
          |                                            ^
          |
        note: first declared here
         --> A.tn:1:5
          |
        1 | def a = 1                                                                                                                                   ...
          |     ^

        Checked 1 file: 1 error.
        For an example and its fix, run `tenon explain duplicate-name`.
    "#]].assert_eq(&Folder::with(&[("A.tn", &text)]).run(&["check"]).output);
}

#[test]
fn a_closed_pipe_ends_the_output_quietly() {
    let folder = Folder::with(&[("A.tn", &GOOD.repeat(2000))]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = Run::of(tenon(folder.path(), &["check"]).stdout(writer), "");
    assert_eq!((run.status, run.errors.as_str()), (Some(1), ""));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    let folder = Folder::with(&[("A.tn", GOOD)]);
    let run = Run::of(tenon(folder.path(), &["check"]).stdout(std::fs::File::create("/dev/full").unwrap()), "");
    assert_eq!(
        (run.status, run.errors.as_str()),
        (Some(2), "error: cannot write the output: No space left on device\n")
    );
}
