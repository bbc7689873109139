//! Reading files and searching folders.

use std::ffi::OsString;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ignore::WalkBuilder;
use tenon_db::{FileSystem, is_source_path};
use tenon_syntax::MAX_FILE_BYTES;

/// One byte more than a file may hold shows that it is too large.
const READ_LIMIT: u64 = MAX_FILE_BYTES as u64 + 1;

pub struct Disk;

impl FileSystem for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        // Opening a named pipe would wait for a writer.
        match fs::metadata(path)?.is_file() {
            true => read_file(path),
            false => Err(io::Error::other("it is not a regular file")),
        }
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name())).collect()
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn real_path(&self, folder: &Path) -> io::Result<PathBuf> {
        dunce::canonicalize(folder)
    }
}

/// Reads a file of any kind, also a pipe.
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let file = fs::File::open(path)?;
    let mut bytes = Vec::with_capacity(file.metadata()?.len().min(READ_LIMIT) as usize);
    file.take(READ_LIMIT).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub fn read_standard_input() -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    io::stdin().take(READ_LIMIT).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The one path by which the database knows a file: its real folder, and its own name.
pub fn identity(path: &Path) -> io::Result<PathBuf> {
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    Ok(dunce::canonicalize(folder)?.join(path.file_name().unwrap_or_default()))
}

/// The source files below a folder that are neither hidden nor ignored, and the paths that could not be searched.
pub fn search(folder: &Path) -> impl Iterator<Item = Result<PathBuf, (PathBuf, io::Error)>> {
    let mut builder = WalkBuilder::new(folder);
    builder.require_git(false).follow_links(true).sort_by_file_name(Ord::cmp);
    builder.build().filter_map(move |entry| match entry {
        Ok(entry) => {
            let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
            (!is_folder && is_source_path(entry.path())).then(|| Ok(entry.into_path()))
        }
        Err(error) => obstacle(folder, error).map(Err),
    })
}

fn obstacle(path: &Path, error: ignore::Error) -> Option<(PathBuf, io::Error)> {
    match error {
        ignore::Error::WithPath { path, err } => obstacle(&path, *err),
        ignore::Error::WithDepth { err, .. } => obstacle(path, *err),
        ignore::Error::Loop { child, .. } => Some((child, io::Error::other("it is a link to a folder that holds it"))),
        // A link to nothing hides no source, unless it is named like one. Editors leave hidden ones as locks.
        ignore::Error::Io(error) if error.kind() == io::ErrorKind::NotFound => {
            let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
            (is_source_path(path) && !is_hidden).then(|| (path.to_owned(), fs::metadata(path).err().unwrap_or(error)))
        }
        // The walker's own message repeats the path, so ask the system again.
        ignore::Error::Io(error) => Some((path.to_owned(), fs::read_dir(path).err().unwrap_or(error))),
        // A pattern that cannot be read is skipped, as Git skips it.
        _ => None,
    }
}
