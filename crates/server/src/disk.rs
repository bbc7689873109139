//! The real file system, which remembers what it was asked so that it can tell which answers have changed.
//!
//! No watcher can be relied on: some clients have none, and the others miss renamed folders and files outside their
//! workspace. Looking again costs one `stat` for each answer that still holds.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ffi::OsString;
use std::fs::{self, File, Metadata};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use tenon_db::{FileSystem, is_source_path};
use tenon_syntax::MAX_FILE_BYTES;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Question {
    Content,
    Listing,
    IsFile,
}

struct Answer {
    digest: u64,
    /// Absent where equal metadata would prove nothing.
    stamp: Option<Stamp>,
}

#[derive(Default)]
pub struct Disk {
    answers: RefCell<HashMap<(Question, PathBuf), Answer>>,
}

#[derive(Default)]
pub struct Changes {
    /// The files whose content is no longer what was read.
    pub contents: Vec<PathBuf>,
    /// Whether a source, a folder or the marker of a root came or went.
    pub layout: bool,
}

impl Disk {
    /// Makes the next [`Disk::changes`] read `path`, whatever its metadata says.
    pub fn suspect(&mut self, path: PathBuf) {
        if let Some(answer) = self.answers.get_mut().get_mut(&(Question::Content, path)) {
            answer.stamp = None;
        }
    }

    /// Forgets every answer but the content of the files that are `kept`.
    pub fn forget_all_but(&mut self, kept: impl Fn(&Path) -> bool) {
        self.answers.get_mut().retain(|(question, path), _| *question == Question::Content && kept(path));
    }

    /// Looks again at the files and folders that `matter`. Each change is given once.
    pub fn changes(&mut self, matter: impl Fn(&Path) -> bool) -> Changes {
        let mut changes = Changes::default();
        for ((question, path), answer) in self.answers.get_mut() {
            if !matter(path.parent().filter(|_| *question == Question::IsFile).unwrap_or(path)) {
                continue;
            }
            let stamp = Stamp::for_question(*question, path);
            if stamp.is_some() && stamp == answer.stamp {
                continue;
            }
            let digest = match question {
                Question::Content => content_digest(&read(path)),
                Question::Listing => listing_digest(&list(path)),
                Question::IsFile => path.is_file().into(),
            };
            match question {
                _ if digest == answer.digest => {}
                Question::Content => changes.contents.push(path.clone()),
                Question::Listing | Question::IsFile => changes.layout = true,
            }
            *answer = Answer { digest, stamp };
        }
        changes
    }

    fn ask<Output>(
        &self,
        question: Question,
        path: &Path,
        ask: impl FnOnce(&Path) -> Output,
        digest: impl FnOnce(&Output) -> u64,
    ) -> Output {
        // The stamp comes first, so that a write during the read shows as a change.
        let stamp = Stamp::for_question(question, path);
        let output = ask(path);
        // An earlier answer is kept, since the database may still rest on it.
        let mut answers = self.answers.borrow_mut();
        answers.entry((question, path.to_owned())).or_insert_with(|| Answer { digest: digest(&output), stamp });
        output
    }
}

impl FileSystem for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        // A file is read again only when the database has dropped it.
        self.answers.borrow_mut().remove(&(Question::Content, path.to_owned()));
        self.ask(Question::Content, path, read, content_digest)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        self.ask(Question::Listing, folder, list, listing_digest)
    }

    fn is_file(&self, path: &Path) -> bool {
        self.ask(Question::IsFile, path, Path::is_file, |&is_file| is_file.into())
    }

    fn real_path(&self, folder: &Path) -> io::Result<PathBuf> {
        dunce::canonicalize(folder)
    }
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    // Opening a pipe could wait for ever.
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn list(folder: &Path) -> io::Result<Vec<OsString>> {
    fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name())).collect()
}

fn content_digest(content: &io::Result<Vec<u8>>) -> u64 {
    digest(content.as_ref().map_err(io::Error::kind))
}

/// An editor's swap and backup files do not count.
fn listing_digest(listing: &io::Result<Vec<OsString>>) -> u64 {
    let may_be_imported = |name: &&OsString| is_source_path(name.as_ref()) || Path::new(name).extension().is_none();
    let unordered = |names: &Vec<OsString>| names.iter().filter(may_be_imported).map(digest).fold(0, u64::wrapping_add);
    digest(listing.as_ref().map(unordered).map_err(io::Error::kind))
}

pub fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

#[derive(PartialEq, Eq)]
struct Stamp {
    length: u64,
    modified: SystemTime,
    identity: (u64, i64, i64),
}

impl Stamp {
    fn for_question(question: Question, path: &Path) -> Option<Stamp> {
        if question == Question::IsFile {
            return None;
        }
        let metadata = fs::metadata(path).ok()?;
        let modified = metadata.modified().ok()?;
        // A second write within one tick of the file system's clock would leave the time as it is.
        let is_coarse = modified.duration_since(UNIX_EPOCH).is_ok_and(|time| time.subsec_nanos() == 0);
        let tick = Duration::from_millis(if is_coarse { 2000 } else { 50 });
        let distance = modified.elapsed().unwrap_or_else(|ahead| ahead.duration());
        (distance > tick).then(|| Stamp { length: metadata.len(), modified, identity: identity(&metadata) })
    }
}

/// Changes when a file is replaced or its permissions change.
#[cfg(unix)]
fn identity(metadata: &Metadata) -> (u64, i64, i64) {
    use std::os::unix::fs::MetadataExt;
    (metadata.ino(), metadata.ctime(), metadata.ctime_nsec())
}

#[cfg(not(unix))]
fn identity(metadata: &Metadata) -> (u64, i64, i64) {
    (metadata.permissions().readonly().into(), 0, 0)
}
