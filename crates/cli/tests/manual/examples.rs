//! Follows a page as a reader would: its blocks in order, in one folder. `docs/CONTRIBUTING.md` lists the marks.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::declarations::declarations;
use crate::library;
use crate::markdown::{Block, Page};
use crate::support::{Folder, Run, tenon};

const MARKS: [&str; 7] = ["gives", "safe", "file", "edit", "later", "signatures", "generated"];

/// One text for each block that does not do what its page says.
pub fn faults(page: &Page) -> Vec<String> {
    let folder = Folder::with(&[]);
    let mut reader = Reader { folder: folder.path().to_owned() };
    let fault = |block: &Block| reader.follow(block).err().map(|fault| format!("{}: {fault}", block.place));
    page.blocks.iter().filter_map(fault).collect()
}

struct Reader {
    /// The working folder, which `cd` changes.
    folder: PathBuf,
}

impl Reader {
    fn follow(&mut self, block: &Block) -> Result<(), String> {
        if let Some((name, _)) = block.marks().find(|(name, _)| !MARKS.contains(name)) {
            return Err(format!("there is no mark `{name}`"));
        }
        match (block.language(), block.mark("signatures")) {
            ("", _) => Err("the block names no language".to_owned()),
            ("tenon", Some(module)) => library::compare_listing(module, &block.text),
            // `library` holds these to their sources.
            ("tenon", None) if block.mark("generated").is_some() => Ok(()),
            ("tenon", None) => self.save(block),
            // The sessions are written for a POSIX shell.
            ("console", _) if cfg!(unix) => self.session(block),
            _ => Ok(()),
        }
    }

    fn save(&self, block: &Block) -> Result<(), String> {
        let name = block.mark("file").or(block.mark("edit")).unwrap_or("Example.tn");
        let path = self.folder.join(name);
        let text = match block.mark("edit") {
            Some(_) => edited(fs::read_to_string(&path).map_err(|error| format!("{name}: {error}"))?, &block.text),
            None => block.text.clone(),
        };
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        if block.mark("later").is_some() { Ok(()) } else { self.check(block, name) }
    }

    fn check(&self, block: &Block, path: &str) -> Result<(), String> {
        let mut command = tenon(&self.folder, &["check", "--format", "json", path]);
        let run = Run::of(command.args(block.mark("safe").map(|_| "--safe")), "");
        let (records, expected) = (run.records(), block.mark("gives"));
        let codes = records.iter().map(|record| record["code"].as_str().unwrap());
        let codes: BTreeSet<_> = codes.filter(|&code| code != "result" || expected == Some(code)).collect();
        match codes.into_iter().eq(expected) && matches!(run.status, Some(0 | 1)) {
            true => Ok(()),
            false => Err(format!("expected {}, and got\n{}{}", expected.unwrap_or("no code"), run.output, run.errors)),
        }
    }

    /// Each command must print just what stands below it.
    fn session(&mut self, block: &Block) -> Result<(), String> {
        let text = format!("\n{}", block.text);
        for step in text.split("\n$ ").skip(1) {
            let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
            if let Some(name) = command.strip_prefix("cd ") {
                self.folder.push(name);
                continue;
            }
            let printed = self.shell(command);
            if printed.trim_end() != expected.trim_end() {
                return Err(format!("`{command}` prints\n{printed}"));
            }
        }
        // A session of `explain` that prints nothing is an example by the files that it leaves.
        let is_silent = block.text.lines().all(|line| line.starts_with("$ "));
        if is_silent || block.mark("gives").is_some() { self.check(block, ".") } else { Ok(()) }
    }

    fn shell(&self, line: &str) -> String {
        let programs = Path::new(env!("CARGO_BIN_EXE_tenon")).parent().unwrap().to_owned();
        let path = env::var_os("PATH").unwrap_or_default();
        let path = env::join_paths([programs].into_iter().chain(env::split_paths(&path))).unwrap();
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1; {line}")]).current_dir(&self.folder);
        let finished = shell.env("PATH", path).env("NO_COLOR", "1").output().unwrap();
        String::from_utf8(finished.stdout).unwrap()
    }
}

/// A block of one declaration replaces the one of that name. Any other is added at the end.
fn edited(mut text: String, block: &str) -> String {
    let replaced = match declarations(block).as_slice() {
        [new] => declarations(&text).into_iter().find(|old| old.names() == new.names()),
        _ => None,
    };
    match replaced {
        Some(old) => text.replace_range(old.range(), block.trim_end()),
        None => text += &format!("\n{block}"),
    }
    text
}

#[test]
fn a_page_that_is_wrong_is_found_out() {
    let wrong = [
        "```tenon\ndef a : Int = true\n```",
        "```tenon gives=unproved\ndef a : Nat = 1\n```",
        "```tenon gives=unproved\ndef a : Nat = -1\ndef b = c\n```",
        "```tenon give=unproved\ndef a : Nat = 1\n```",
        "```tenon signatures=Prelude\nabs : Int -> Nat\n```",
        "```\ndef a = 1\n```",
        #[cfg(unix)]
        "```console\n$ echo 'def a = 1' | tenon eval - a\n2\n```",
    ];
    let folder = Folder::with(&[("page.md", &wrong.join("\n"))]);
    assert_eq!(faults(&Page::read(&folder.path().join("page.md"))).len(), wrong.len());
}
