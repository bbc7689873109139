//! The licences that must travel with the program: its own, and those of all that is linked into it.

use std::{
    collections::{BTreeMap, HashSet},
    fs,
    path::Path,
};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::{files, project::Project};

const PREFACE: &str = "\
The tenon program holds Rust's standard library (MIT OR Apache-2.0) and the crates below, all unchanged.
The source of each crate, also of those under MPL-2.0, can be had for free at the address beside it.
Their licence texts follow the list.
";

/// Folders of a crate that hold nothing which is compiled into a program.
const NOT_LINKED: [&str; 4] = ["assets", "benches", "examples", "tests"];

struct Crate {
    name: String,
    version: String,
    licence: String,
    /// Each with the name of its file.
    texts: Vec<(String, String)>,
}

pub fn write(project: &Project, folder: &Path) -> Result<()> {
    let shell = &project.shell;
    shell.write_file(folder.join("LICENSES-CRATES"), render(&linked_crates(project)?)?)?;
    for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
        shell.copy_file(licence, folder)?;
    }
    // Every toolchain from rustup has it, and some distributions move it.
    let library = project.sysroot()?.join("share/doc/rust/COPYRIGHT-library.html");
    match library.is_file() {
        true => shell.copy_file(library, folder.join("LICENSES-RUST.html"))?,
        false => eprintln!("warning: the notices of Rust's library are left out: there is no {}", library.display()),
    }
    Ok(())
}

fn linked_crates(project: &Project) -> Result<Vec<Crate>> {
    // The metadata alone would add what only the rest of the workspace turns on.
    let tree = project.cargo("tree --locked --package tenon-cli --edges normal,no-proc-macro --prefix none").read()?;
    let linked: HashSet<Vec<&str>> = tree.lines().map(|line| line.split(' ').take(2).collect()).collect();
    let metadata = project.cargo("metadata --locked --format-version=1 --filter-platform").arg(project.host()?);
    let metadata: Value = serde_json::from_str(&metadata.read()?)?;

    let mut crates = Vec::new();
    for package in metadata["packages"].as_array().context("cargo listed no packages")? {
        let field = |name: &str| package[name].as_str().unwrap_or_default().to_owned();
        let (name, version) = (field("name"), field("version"));
        if !package["source"].is_null() && linked.contains(&vec![&name, &*format!("v{version}")]) {
            let texts = texts_in(&Path::new(&field("manifest_path")).with_file_name(""))?;
            crates.push(Crate { name, version, licence: field("license"), texts });
        }
    }
    Ok(crates)
}

/// Also those further down, since a crate may hold the code of others.
fn texts_in(folder: &Path) -> Result<Vec<(String, String)>> {
    let mut texts = Vec::new();
    for file in files::below(folder)? {
        let name = files::portable_name(folder, &file);
        if is_licence(&name) {
            let text = String::from_utf8_lossy(&fs::read(file)?).replace("\r\n", "\n");
            texts.push((name, text.trim_matches('\n').to_owned()));
        }
    }
    Ok(texts)
}

fn is_licence(path: &str) -> bool {
    let path = path.to_lowercase();
    let starts = ["copying", "copyright", "licence", "license", "notice", "unlicense"];
    path.split('/').any(|part| starts.iter().any(|start| part.starts_with(start)))
        && !path.split('/').any(|part| NOT_LINKED.contains(&part))
        && !path.ends_with(".rs")
}

/// A text that several crates share is given once.
fn render(crates: &[Crate]) -> Result<String> {
    let mut page = format!("{PREFACE}\n");
    let mut holders: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for Crate { name, version, licence, texts } in crates {
        page += &format!("{name} {version} ({licence}): https://crates.io/crates/{name}/{version}\n");
        if texts.iter().all(|(file, _)| file.to_lowercase().starts_with("notice")) {
            // That text names no owner, so ours serves.
            let offers_apache = licence.split(" OR ").flat_map(|part| part.split('/')).any(|one| one == "Apache-2.0");
            ensure!(offers_apache && !licence.contains(" AND "), "the crate {name} {version} has no licence text");
            page += "  It comes with no licence text, and is used under Apache-2.0: see LICENSE-APACHE.\n";
        }
        for (file, text) in texts {
            holders.entry(text).or_default().push(format!("{name} {version}: {file}"));
        }
    }
    let mut sections: Vec<_> = holders.into_iter().map(|(text, holders)| (holders.join("\n"), text)).collect();
    sections.sort();
    let rule = "=".repeat(80);
    page.extend(sections.iter().map(|(holders, text)| format!("\n{rule}\n{holders}\n{rule}\n\n{text}\n")));
    Ok(page)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn named(name: &str, licence: &str, text: Option<&str>) -> Crate {
        let texts = text.map(|text| ("LICENSE".into(), text.into())).into_iter().collect();
        Crate { name: name.into(), version: "1.0.0".into(), licence: licence.into(), texts }
    }

    #[test]
    fn a_shared_text_is_given_once_and_every_source_is_named() {
        let page = render(&[named("a", "MPL-2.0", Some("Terms.")), named("b", "MPL-2.0", Some("Terms."))]).unwrap();
        assert_eq!(page.matches("Terms.").count(), 1);
        assert!(page.contains("a 1.0.0: LICENSE\nb 1.0.0: LICENSE\n"));
        assert!(page.contains("b 1.0.0 (MPL-2.0): https://crates.io/crates/b/1.0.0\n"));
    }

    #[test]
    fn a_crate_with_no_text_passes_only_under_apache() {
        let licences = ["MIT OR Apache-2.0", "Apache-2.0/MIT", "MIT", "", "Zlib AND (MIT OR Apache-2.0 OR ISC)"];
        let passes = licences.map(|licence| render(&[named("a", licence, None)]).is_ok());
        assert_eq!(passes, [true, true, false, false, false]);
        let only_a_notice = Crate { texts: vec![("NOTICE.md".into(), "Thanks.".into())], ..named("a", "MIT", None) };
        assert!(render(&[only_a_notice]).is_err());
    }

    #[test]
    fn the_licences_of_code_inside_a_crate_count() {
        assert!(["LICENSE-MIT", "c_src/v3/LICENSE", "LICENSES/MIT.txt", "Notice.md"].into_iter().all(is_licence));
        assert!(!["assets/LICENSE.md", "src/license.rs", "README.md"].into_iter().any(is_licence));
    }
}
