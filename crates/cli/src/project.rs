//! The files of one call: loading them, checking them, and the names that they are shown by.

use std::collections::HashMap;
use std::io;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use tenon_db::{Database, Diagnostic, File, FileSystem, available_threads, project_root};

use crate::disk::{self, Disk};
use crate::status::Status;
use crate::{output, progress};

const STANDARD_INPUT: &str = "<stdin>";

pub struct Project {
    /// The system takes the memory back at exit, faster than dropping would.
    pub database: ManuallyDrop<Database>,
    /// Those that were asked for.
    files: Vec<File>,
    /// Each as it was first spelt.
    names: HashMap<File, String>,
    working_folder: Option<PathBuf>,
    unreadable_paths: usize,
}

pub struct Outcome {
    /// In the order of file name and position.
    pub diagnostics: Vec<Diagnostic>,
    /// How many were checked, imports included.
    pub files: usize,
    pub status: Status,
}

impl Project {
    pub fn new() -> Project {
        Project {
            database: ManuallyDrop::new(Database::new()),
            files: Vec::new(),
            names: HashMap::new(),
            working_folder: dunce::canonicalize(".").ok(),
            unreadable_paths: 0,
        }
    }

    /// Adds a file, or those in a folder. What cannot be read is reported at once.
    pub fn add_path(&mut self, path: &Path) {
        if path == "-" || !path.is_dir() {
            self.add_file(path);
            return;
        }
        let mut is_empty = true;
        for found in disk::search(path) {
            is_empty = false;
            match found {
                Ok(found) => drop(self.add(found.strip_prefix(".").unwrap_or(&found), Disk.read(&found))),
                Err((found, error)) => self.report_unreadable(found.strip_prefix(".").unwrap_or(&found), &error),
            }
        }
        if is_empty {
            output::warning(&format!("there is no `.tn` file in `{}`", path.display()));
        }
    }

    /// Adds a file whatever its name ends in, or standard input as if it were a file in the working folder.
    pub fn add_file(&mut self, path: &Path) -> Option<File> {
        match path == "-" {
            true => self.add(Path::new(STANDARD_INPUT), disk::read_standard_input()),
            false => self.add(path, disk::read_file(path)),
        }
    }

    fn add(&mut self, path: &Path, bytes: io::Result<Vec<u8>>) -> Option<File> {
        let read = bytes.and_then(|bytes| Ok((bytes, disk::identity(path)?)));
        let (bytes, identity) = read.map_err(|error| self.report_unreadable(path, &error)).ok()?;
        self.database.file(&identity).or_else(|| {
            let file = self.database.set_file_bytes(&identity, Some(&project_root(&Disk, &identity)), &bytes);
            self.files.push(file);
            self.names.insert(file, path.display().to_string());
            Some(file)
        })
    }

    fn report_unreadable(&mut self, path: &Path, error: &io::Error) {
        self.unreadable_paths += 1;
        output::error(&format!("cannot read `{}`: {}", path.display(), output::reason(error)));
    }

    pub fn unreadable_paths(&self) -> usize {
        self.unreadable_paths
    }

    /// A file that was only imported is named from the working folder, if it lies in that.
    pub fn name(&self, file: File) -> String {
        self.names.get(&file).cloned().unwrap_or_else(|| {
            let path = self.database.path(file);
            let relative = self.working_folder.as_ref().and_then(|folder| path.strip_prefix(folder).ok());
            relative.unwrap_or(path).display().to_string()
        })
    }

    /// Checks the files that were added and all that they import.
    pub fn check(&mut self, safe: bool) -> Outcome {
        let mut files = progress::show_during(|counter| {
            let files = self.database.load_imports(&Disk, &self.files);
            let checked = self.database.check_files(&files, available_threads(), |_, progress| {
                counter.inspect(|counter| counter.advance(progress.total));
            });
            checked.expect("nothing writes to the database or cancels it meanwhile");
            files
        });
        files.sort_by_cached_key(|&file| self.name(file));

        let diagnostics: Vec<Diagnostic> = files.iter().flat_map(|&file| self.diagnostics(file, safe)).collect();
        let status = match self.unreadable_paths {
            0 if diagnostics.iter().any(Diagnostic::is_failure) => Status::Refused,
            0 => Status::Success,
            _ => Status::Trouble,
        };
        Outcome { diagnostics, files: files.len(), status }
    }

    fn diagnostics(&self, file: File, safe: bool) -> Vec<Diagnostic> {
        let mut diagnostics = self.database.diagnostics(file);
        if safe {
            diagnostics.extend(self.database.unsafe_diagnostics(file));
            diagnostics.sort_by_key(Diagnostic::start);
        }
        diagnostics
    }
}
