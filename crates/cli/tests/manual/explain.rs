//! `tenon explain`.

use std::fs;
use std::path::PathBuf;

use tenon_db::Code;

use crate::markdown::Page;
use crate::support::Folder;
use crate::{examples, repository};

fn path(code: Code) -> PathBuf {
    repository().join(format!("crates/cli/explanations/{}.md", code.as_str()))
}

#[test]
fn each_example_gives_its_code_and_each_fix_gives_none() {
    let mut faults = Vec::new();
    // No program is meant to cause `internal`. The database's tests make the checker panic to see it.
    for &code in Code::ALL.iter().filter(|&&code| code != Code::Internal) {
        let page = Page::read(&path(code));
        let given: Vec<_> = page.blocks.iter().filter_map(|block| block.mark("gives")).collect();
        assert_eq!(given, [code.as_str()]);
        assert_eq!(page.blocks.last().unwrap().mark("gives"), None, "{code:?} has no fix");
        faults.extend(examples::faults(&page));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn every_code_is_listed_and_prints_its_own_page() {
    let folder = Folder::with(&[]);
    let list = folder.run(&["explain"]).output;
    let listed: Vec<_> = list.lines().map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(listed, Code::ALL.iter().map(|code| code.as_str()).collect::<Vec<_>>());

    let lines = |text: &str| -> Vec<String> { text.lines().map(|line| line.trim().to_owned()).collect() };
    for &code in Code::ALL {
        let mut expected = lines(&format!("{}: {}", code.as_str(), fs::read_to_string(path(code)).unwrap()));
        expected.retain(|line| !line.starts_with("```"));
        let run = folder.run(&["explain", code.as_str()]);
        assert_eq!((run.status, lines(&run.output)), (Some(0), expected));
    }
}

#[test]
fn an_unknown_code_gets_the_nearest() {
    let folder = Folder::with(&[]);
    let cases = [
        ("unproven", "did you mean `unproved`?"),
        ("mismatch", "did you mean `type-mismatch`?"),
        ("error[missing-case]", "did you mean `missing-case`?"),
        ("fuel", "did you mean `out-of-fuel`?"),
        ("E0308", "`tenon explain` lists them all"),
        ("", "`tenon explain` lists them all"),
    ];
    for (wanted, advice) in cases {
        let run = folder.run(&["explain", wanted]);
        assert_eq!(run.errors, format!("error: there is no code `{wanted}`; {advice}\n"));
        assert_eq!((run.status, run.output.as_str()), (Some(2), ""));
    }
    assert!(folder.run(&["explain", "Type_Mismatch"]).output.starts_with("type-mismatch: "));
}

#[test]
fn a_check_points_here_once_and_only_for_errors() {
    let mentions = |text| Folder::with(&[("A.tn", text)]).run(&["check"]).output.matches("tenon explain").count();
    assert_eq!(mentions("def a : Nat = -1 def b = c"), 1);
    assert_eq!(mentions("def a : Nat = ? #eval 1"), 0);
}
