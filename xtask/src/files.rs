//! Files and folders that appear whole or not at all, so that an interrupted task can simply be run again.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use walkdir::WalkDir;

/// Lets `make` create a file or folder under a temporary name, which replaces `destination` only if `make` succeeds.
pub fn replace(destination: &Path, make: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
    let cannot_write = || format!("cannot write {}", destination.display());
    let (parent, name) = destination.parent().zip(destination.file_name()).with_context(cannot_write)?;
    fs::create_dir_all(parent).with_context(cannot_write)?;
    // Beside the destination, because a rename cannot cross disks.
    let scratch = tempfile::Builder::new().prefix(".unfinished-").tempdir_in(parent).with_context(cannot_write)?;
    let draft = scratch.path().join(name);
    make(&draft)?;
    if destination.is_dir() {
        fs::rename(destination, scratch.path().join(".replaced")).with_context(cannot_write)?;
    }
    fs::rename(&draft, destination).with_context(cannot_write)
}

pub fn write(destination: &Path, text: &str) -> Result<()> {
    replace(destination, |draft| {
        fs::write(draft, text).with_context(|| format!("cannot write {}", destination.display()))
    })
}

pub fn copy_folder(source: &Path, destination: &Path) -> Result<()> {
    replace(destination, |draft| copy_tree(source, draft).with_context(|| format!("cannot copy {}", source.display())))
}

fn copy_tree(source: &Path, destination: &Path) -> io::Result<()> {
    if !source.is_dir() {
        return fs::copy(source, destination).map(drop);
    }
    fs::create_dir(destination)?;
    fs::read_dir(source)?.try_for_each(|entry| {
        let entry = entry?;
        copy_tree(&entry.path(), &destination.join(entry.file_name()))
    })
}

/// Every file in a folder or further down, in order.
pub fn below(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries: Vec<_> = WalkDir::new(folder).sort_by_file_name().into_iter().collect::<Result<_, _>>()?;
    Ok(entries.into_iter().filter(|entry| entry.file_type().is_file()).map(|entry| entry.into_path()).collect())
}

/// The path of a file from a folder that holds it, with `/` on every system.
pub fn portable_name(folder: &Path, file: &Path) -> String {
    let parts: Vec<_> = file.iter().skip(folder.iter().count()).map(|part| part.to_string_lossy()).collect();
    parts.join("/")
}

#[cfg(test)]
mod tests {
    use anyhow::bail;

    use super::*;

    fn names_in(folder: &Path) -> Vec<String> {
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
    }

    #[test]
    fn a_failure_keeps_the_old_file_and_leaves_nothing_behind() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("file");
        write(&file, "old").unwrap();
        let outcome = replace(&file, |draft| {
            fs::write(draft, "half")?;
            bail!("the disk is full")
        });
        assert_eq!(outcome.unwrap_err().to_string(), "the disk is full");
        assert_eq!(fs::read_to_string(&file).unwrap(), "old");
        assert_eq!(names_in(folder.path()), ["file"]);
    }

    #[test]
    fn a_copied_folder_replaces_the_old_one_whole() {
        let folder = tempfile::tempdir().unwrap();
        let (source, copy) = (folder.path().join("source"), folder.path().join("copy"));
        write(&source.join("inner/new"), "new").unwrap();
        write(&copy.join("stale"), "stale").unwrap();
        copy_folder(&source, &copy).unwrap();
        assert_eq!(names_in(&copy), ["inner"]);
        assert_eq!(fs::read_to_string(copy.join("inner/new")).unwrap(), "new");
    }
}
