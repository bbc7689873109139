//! `tenon fmt`.

mod replace;

use std::collections::HashSet;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tenon_db::FileSystem;
use tenon_syntax::{Decoded, LineIndex, MAX_FILE_BYTES, Unit, decode, encode};

use crate::disk::{self, Disk};
use crate::output::{self, Output};
use crate::report::printable;
use crate::status::Status;

#[derive(clap::Args)]
pub struct Arguments {
    /// Files, and folders to search for `.tn` files; `-` formats standard input to standard output
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,

    /// Change nothing; list the files that are not formatted, and fail if there is one
    #[arg(long)]
    check: bool,
}

pub fn run(arguments: &Arguments) -> Status {
    let mut run = Run { check: arguments.check, seen: HashSet::new(), changed: Vec::new(), status: Status::Success };
    arguments.paths.iter().for_each(|path| run.path(path));

    // Standard output may be holding the formatted text.
    let is_filter = !run.check && arguments.paths.iter().any(|path| path == "-");
    let mut output = if is_filter { Output::error() } else { Output::standard() };
    let verb = if run.check { "Not formatted:" } else { "Formatted" };
    output.print_all(run.changed.iter().map(|path| printable(&format!("{verb} {}", path.display()))));
    run.status.max(output.finish())
}

struct Run {
    check: bool,
    /// Real paths, so that a file is handled once however it is reached.
    seen: HashSet<PathBuf>,
    changed: Vec<PathBuf>,
    status: Status,
}

impl Run {
    fn path(&mut self, path: &Path) {
        if path == "-" {
            return self.standard_input();
        } else if !path.is_dir() {
            return self.file(path);
        }
        let mut found = disk::search(path).peekable();
        if found.peek().is_none() {
            output::warning(&format!("there is no `.tn` file in `{}`", path.display()));
        }
        let shown = |path: &Path| path.strip_prefix(".").unwrap_or(path).to_owned();
        for entry in found {
            match entry {
                Ok(file) => self.file(&shown(&file)),
                Err((obstacle, error)) => self.trouble("read", &shown(&obstacle), &error),
            }
        }
    }

    fn file(&mut self, path: &Path) {
        let (real, bytes) = match Disk.read(path).and_then(|bytes| Ok((path.canonicalize()?, bytes))) {
            Ok(read) => read,
            Err(error) => return self.trouble("read", path, &error),
        };
        if !self.seen.insert(real.clone()) {
            return;
        }
        let Some(formatted) = self.format(path, &bytes) else { return };
        if formatted != bytes && !self.check {
            match replace::replace(&real, &formatted) {
                Ok(()) => self.changed.push(path.to_owned()),
                Err(error) => self.trouble("write", path, &error),
            }
        }
    }

    fn standard_input(&mut self) {
        let name = Path::new("<stdin>");
        let bytes = match disk::read_standard_input() {
            Ok(bytes) => bytes,
            Err(error) => return self.trouble("read", name, &error),
        };
        let formatted = match self.format(name, &bytes) {
            Some(formatted) => formatted,
            // Only a part of it was read.
            None if bytes.len() > MAX_FILE_BYTES => return,
            // An editor that pipes its text through must get it back.
            None => bytes,
        };
        if !self.check
            && let Err(error) = print(formatted)
            && error.kind() != ErrorKind::BrokenPipe
        {
            self.trouble("write", Path::new("<stdout>"), &error);
        }
    }

    /// The formatted bytes, in the same encoding. Whatever cannot be formatted is reported.
    fn format(&mut self, path: &Path, bytes: &[u8]) -> Option<Vec<u8>> {
        let name = path.display();
        let Decoded { text, encoding } =
            decode(bytes).map_err(|error| self.refuse(&format!("cannot format `{name}`: {}", error.message))).ok()?;
        let formatted = tenon_fmt::format_with_errors(&text);
        if !formatted.errors.is_empty() {
            let lines = LineIndex::new(&text);
            for error in &formatted.errors {
                let position = lines.position(error.range.start().into(), Unit::Character);
                let place = format!("{name}:{}:{}", position.line + 1, position.column + 1);
                self.refuse(&format!("{place}: this declaration is left as it is: {}", error.message));
            }
        }
        let formatted = encode(&formatted.text, encoding);
        if formatted.len() > MAX_FILE_BYTES {
            self.refuse(&format!("cannot format `{name}`: it would pass the limit of {} MiB", MAX_FILE_BYTES >> 20));
            return None;
        }
        if self.check && formatted != bytes {
            self.changed.push(path.to_owned());
            self.status = self.status.max(Status::Refused);
        }
        Some(formatted)
    }

    fn refuse(&mut self, message: &str) {
        output::error(message);
        self.status = self.status.max(Status::Refused);
    }

    fn trouble(&mut self, verb: &str, path: &Path, error: &io::Error) {
        output::error(&format!("cannot {verb} `{}`: {}", path.display(), output::reason(error)));
        self.status = Status::Trouble;
    }
}

/// A file or a pipe gets the very bytes, and a terminal gets text that cannot steer it.
fn print(mut bytes: Vec<u8>) -> io::Result<()> {
    let mut stream = io::stdout().lock();
    if stream.is_terminal() {
        let text = decode(&bytes).map(|decoded| decoded.text).unwrap_or_default();
        bytes = printable(&text.replace("\r\n", "\n").replace('\r', "\n")).into();
    }
    stream.write_all(&bytes).and_then(|()| stream.flush())
}
