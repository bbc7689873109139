//! Read-only copies of the built-in sources, since every client can open a file.
//!
//! They are written when first pointed to, under `$TENON_CACHE` or the user's cache folder. The folder is named after
//! their text, so two versions of the program never share one. A copy is never checked and never edited.

use std::ffi::OsStr;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{env, fs};

use tempfile::NamedTempFile;
use tenon_db::{Database, File};

use crate::disk::digest;

const FOLDER: &str = "library";
const DIGITS: usize = 16;

pub struct Library {
    folder: Option<PathBuf>,
}

impl Library {
    pub fn new(database: &Database) -> Library {
        let chosen = env::var_os("TENON_CACHE").and_then(|folder| std::path::absolute(folder).ok());
        let cache = chosen.or_else(|| Some(dirs::cache_dir()?.join("tenon")));
        let texts: Vec<_> = database.built_in_files().iter().map(|&file| database.text(file)).collect();
        Library { folder: cache.map(|cache| cache.join(FOLDER).join(format!("{:0DIGITS$x}", digest(texts)))) }
    }

    /// The path of the copy, unless it cannot be written.
    pub fn copy(&self, database: &Database, file: File) -> Option<PathBuf> {
        let (path, text) = (self.path(database, file)?, database.text(file));
        let is_intact = fs::read(&path).is_ok_and(|bytes| bytes == text.as_bytes());
        (is_intact || write_read_only(&path, text).is_ok()).then_some(path)
    }

    fn path(&self, database: &Database, file: File) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join(name(database, file)))
    }
}

fn name(database: &Database, file: File) -> PathBuf {
    database.path(file).components().skip(1).collect()
}

/// The part of a path below a folder of copies.
///
/// Only the path's shape counts. A client may spell the cache's own path in another way, and may still have open a copy
/// that another version wrote.
fn copied_name(path: &Path) -> Option<&Path> {
    let is_digest = |name: &OsStr| name.len() == DIGITS && name.as_encoded_bytes().iter().all(u8::is_ascii_hexdigit);
    let is_of_copies = |folder: &&Path| {
        folder.file_name().is_some_and(is_digest) && folder.parent().is_some_and(|parent| parent.ends_with(FOLDER))
    };
    path.strip_prefix(path.ancestors().find(is_of_copies)?).ok()
}

pub fn is_copy(path: &Path) -> bool {
    copied_name(path).is_some()
}

/// The built-in file that `path` is a copy of.
pub fn original(database: &Database, path: &Path) -> Option<File> {
    let copied = copied_name(path)?;
    database.built_in_files().iter().copied().find(|&file| name(database, file) == copied)
}

/// Whether every position means the same in both. Clients change line ends, and add or drop the last one.
pub fn has_same_lines(original: &str, copy: &str) -> bool {
    original.trim_end().lines().eq(copy.trim_end().lines())
}

/// In one step, since another server may be reading or writing it too.
fn write_read_only(path: &Path, text: &str) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    let mut draft = NamedTempFile::new_in(folder)?;
    draft.write_all(text.as_bytes())?;
    let mut permissions = draft.as_file().metadata()?.permissions();
    if cfg!(windows) {
        // There, a damaged copy cannot be replaced while it is read-only. Mostly there is none.
        let _ = fs::set_permissions(path, permissions.clone());
    }
    let file = draft.persist(path)?;
    permissions.set_readonly(true);
    file.set_permissions(permissions)
}

#[test]
fn a_read_only_copy_can_be_written_again() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Prelude.tn");
    ["damaged", "intact"].into_iter().for_each(|text| write_read_only(&path, text).unwrap());
    assert_eq!(fs::read_to_string(&path).unwrap(), "intact");
    assert!(fs::metadata(&path).unwrap().permissions().readonly());
}
