//! `tenon new`. It writes the whole project or nothing, and replaces nothing.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use tenon_db::ROOT_MARKER;

use crate::output::{self, Output};
use crate::report::printable;
use crate::status::Status;

#[derive(clap::Args)]
pub struct Arguments {
    /// The project's folder. It may exist, like `.`, if it has no `tenon.toml` and no `Main.tn`
    name: String,
}

const FILES: [(&str, &str); 2] =
    [(ROOT_MARKER, include_str!("../../template/tenon.toml")), ("Main.tn", include_str!("../../template/Main.tn"))];

pub fn run(arguments: &Arguments) -> Status {
    let name = &arguments.name;
    if let Err(message) = check_name(name).and_then(|()| create(Path::new(name), &FILES)) {
        output::error(&message);
        return Status::Trouble;
    }
    let mut output = Output::standard();
    output.print_all([format!("Created {ROOT_MARKER} and Main.tn in `{name}`. Next:\n")]);
    let commands = change_folder(name).into_iter().chain(["tenon check".into(), "tenon run Main.tn".into()]);
    output.print_all(commands.map(|command| format!("    {command}")));
    output.finish()
}

/// A name that passes can be printed as it is.
fn check_name(name: &str) -> Result<(), String> {
    if name.trim().is_empty() {
        Err("the project needs a name, or `.` for the working folder".to_owned())
    } else if name.starts_with('-') {
        Err(format!(
            "`{name}` would be read as an option by other commands; choose a name that does not start with `-`"
        ))
    } else if name.chars().any(char::is_control) || printable(name) != name {
        Err(format!("the name `{}` holds a control character", name.escape_debug()))
    } else {
        Ok(())
    }
}

fn change_folder(name: &str) -> Option<String> {
    let quoted = shlex::try_quote(name).ok()?;
    (Path::new(name) != Path::new(".")).then(|| format!("cd {quoted}"))
}

fn create(folder: &Path, files: &[(&str, &str)]) -> Result<(), String> {
    let is_new = !folder.is_dir();
    if is_new {
        fs::create_dir(folder).map_err(|error| describe(folder, &error))?;
    }
    let mut created = Vec::new();
    let written = files.iter().try_for_each(|(name, text)| {
        let path = folder.join(name);
        let write = |mut file: File| {
            created.push(path.clone());
            file.write_all(text.as_bytes())
        };
        // This also refuses a link that leads nowhere, and a file that appears meanwhile.
        File::create_new(&path).and_then(write).map_err(|error| describe(&path, &error))
    });
    if written.is_err() {
        // The first failure is the one to report.
        created.iter().for_each(|path| drop(fs::remove_file(path)));
        if is_new {
            drop(fs::remove_dir(folder));
        }
    }
    written
}

fn describe(path: &Path, error: &io::Error) -> String {
    let reason = match (error.kind(), path.parent()) {
        (ErrorKind::AlreadyExists, _) => "it already exists, and nothing is overwritten".to_owned(),
        (ErrorKind::NotFound, Some(parent)) if !Path::new(".").join(parent).exists() => {
            format!("there is no folder `{}`", parent.display())
        }
        _ => output::reason(error),
    };
    format!("cannot create `{}`: {reason}", path.display())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_late_failure_takes_the_new_folder_away() {
        let outer = tempfile::tempdir().unwrap();
        let folder = outer.path().join("project");
        assert!(create(&folder, &[("first", "text"), ("absent/second", "text")]).is_err());
        assert!(!folder.exists());
    }
}
