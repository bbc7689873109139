//! The README and `docs/`.

use std::fs;
use std::path::PathBuf;

use crate::markdown::Page;
use crate::{examples, repository};

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.chain([repository().join("README.md")]).collect()
}

#[test]
fn every_block_does_what_its_page_says() {
    let faults: Vec<_> = pages().iter().flat_map(|path| examples::faults(&Page::read(path))).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn every_relative_link_leads_somewhere() {
    let mut broken = Vec::new();
    for path in pages() {
        for link in Page::read(&path).links.iter().filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            if !target.exists() || !(anchor.is_empty() || Page::read(&target).anchors.contains(&anchor.to_owned())) {
                broken.push(format!("{}: {link}", path.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn the_readme_lists_every_page() {
    let links = Page::read(&repository().join("README.md")).links;
    let linked: Vec<_> = links.iter().map(|link| repository().join(link)).collect();
    let mut unlisted = pages();
    unlisted.retain(|path| !linked.contains(path) && !path.ends_with("README.md"));
    assert!(unlisted.is_empty(), "{unlisted:#?}");
}

#[test]
fn the_files_that_contributors_are_sent_to_exist() {
    let spans = Page::read(&repository().join("docs/CONTRIBUTING.md")).spans;
    let is_path = |span: &&String| span.contains('/') && !span.contains(' ');
    let (found, absent): (Vec<_>, Vec<_>) =
        spans.iter().filter(is_path).partition(|path| repository().join(path).exists());
    assert!(absent.is_empty() && !found.is_empty(), "{absent:#?}");
}
