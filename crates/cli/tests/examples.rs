//! The folder `examples/`, used as its README says.

mod support;

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use support::{Run, tenon, test_data};

fn examples() -> PathBuf {
    test_data().with_file_name("examples")
}

fn run(arguments: &[&str], input: &str) -> Run {
    Run::of(&mut tenon(&examples(), arguments), input)
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = ignore::WalkBuilder::new(folder).standard_filters(false).build();
    let paths = paths.map(|entry| entry.unwrap().into_path());
    paths.filter(|path| path.extension().is_some_and(|ending| ending == "tn")).collect()
}

fn count_words(arguments: &[&str], input: &str) -> Run {
    run(&[&["run", "Programs/WordCount.tn", "--"], arguments].concat(), input)
}

#[test]
fn all_are_safe_and_have_no_warnings() {
    let checked = run(&["check", "--safe", "--format", "json"], "");
    assert_eq!(checked.status, Some(0), "{checked:?}");
    assert!(checked.records().iter().all(|record| record["severity"] == "info"), "{checked:?}");
}

#[test]
fn each_opens_with_what_it_shows_and_is_listed() {
    let folder = examples();
    let readme = fs::read_to_string(folder.join("README.md")).unwrap();
    let paths = sources(&folder);
    assert!(paths.len() >= 8);
    for path in paths {
        let name = path.strip_prefix(&folder).unwrap().to_str().unwrap().replace('\\', "/");
        assert!(fs::read_to_string(&path).unwrap().starts_with("-- Shows "), "{name} does not say what it shows");
        assert!(readme.contains(&format!("]({name})")), "README.md has no link to {name}");
    }
}

#[test]
fn the_deployment_as_json() {
    let printed = run(&["eval", "Deployment/Production.tn", "production", "--json"], "");
    assert_eq!(printed.status, Some(0), "{printed:?}");
    let expected = json!({
        "name": "production",
        "web": {
            "image": "shop/web:2.4.1",
            "port": 443,
            "replicas": { "least": 2, "most": 6 },
            "memory": 512,
            "hosts": ["example.org", "www.example.org"],
            "tls": true,
            "certificate": { "file": "/run/secrets/site.crt", "keyFile": "/run/secrets/site.key" },
        },
        "worker": { "image": "shop/worker:2.4.1", "port": 9090, "replicas": { "least": 1, "most": 4 }, "memory": 256 },
        "database": { "host": "database.internal", "port": 5432, "connections": 100 },
        "memoryQuota": 4096,
    });
    assert_eq!(serde_json::from_str::<Value>(&printed.output).unwrap(), expected);
}

#[test]
fn words_are_counted() {
    let input = "The cat, the dog.\nA cat? THE end\n";
    let ranking = ["    3 the", "    2 cat", "    1 a", "    1 dog", "    1 end"];
    for (arguments, count) in [(vec![], 5), (vec!["2"], 2), (vec!["0"], 0)] {
        let counted = count_words(&arguments, input);
        assert_eq!(counted.status, Some(0), "{counted:?}");
        assert_eq!(counted.output.lines().collect::<Vec<_>>(), ranking[..count]);
    }
}

#[test]
fn a_bad_count_is_refused() {
    for arguments in [vec!["many"], vec!["-1"], vec!["1", "2"]] {
        let refused = count_words(&arguments, "");
        assert_eq!((refused.status, refused.output.as_str()), (Some(1), ""), "{refused:?}");
        assert!(refused.errors.contains("how many words to print"), "{refused:?}");
    }
}
