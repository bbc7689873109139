//! A release for this platform: an archive of the program, the extension, and their checksums.
//!
//! The folder is replaced whole, and only after the program from the archive has passed the smoke test.

mod archive;
pub mod licences;
pub mod smoke;

use std::{
    env::consts::EXE_SUFFIX,
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use memchr::memmem;
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::{
    extension, files,
    program::{Build, private_folders},
    project::{Project, announce},
};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Each shell, with the name that it looks for.
const COMPLETIONS: [(&str, &str); 5] = [
    ("bash", "tenon.bash"),
    ("elvish", "tenon.elv"),
    ("fish", "tenon.fish"),
    ("powershell", "tenon.ps1"),
    ("zsh", "_tenon"),
];

pub struct Release {
    pub program: PathBuf,
    pub archive: PathBuf,
    pub extension: PathBuf,
    pub checksums: PathBuf,
}

impl Release {
    /// With any other build than [`Build::Release`] it is a rehearsal, which never takes the place of a real one.
    pub fn make(project: &Project, build: Build) -> Result<Self> {
        // First, so that a missing Node is reported before the long build.
        let package = extension::package(project)?;
        let manifest: Value = serde_json::from_str(&project.shell.read_file(package.folder.join("package.json"))?)?;
        let version = &manifest["version"];
        ensure!(version == VERSION, "the extension has the version {version}, and the program \"{VERSION}\"");

        let program = build.program(project)?;
        if build == Build::Release {
            refuse_mentions(&fs::read(&program)?, &private_folders(project)?.map(|(folder, _)| folder))?;
        }
        let folder = project.target.join(if build == Build::Release { "dist" } else { "debug/dist" });
        let name = format!("tenon-{VERSION}-{}", project.host()?);
        let [archive, extension, checksums] = [archive::ENDING, "vsix", "sha256"].map(|end| format!("{name}.{end}"));

        files::replace(&folder, |draft| {
            fs::create_dir(draft)?;
            announce("Packing the program");
            let scratch = tempfile::tempdir()?;
            let (content, unpacked) = (scratch.path().join(&name), scratch.path().join("unpacked"));
            gather(project, &program, &content)?;
            archive::pack(&content, &draft.join(&archive))?;
            archive::unpack(&draft.join(&archive), &unpacked)?;
            let tried = unpacked.join(&name).join(program_name());
            smoke::test(&tried)?;

            extension::pack_into(project, &package, &tried, &draft.join(&extension))?;
            let lines = [&archive, &extension].map(|name| checksum_line(draft, name));
            Ok(fs::write(draft.join(&checksums), lines.into_iter().collect::<Result<String>>()?)?)
        })?;
        let [archive, extension, checksums] = [archive, extension, checksums].map(|name| folder.join(name));
        Ok(Self { program, archive, extension, checksums })
    }
}

pub fn program_name() -> String {
    format!("tenon{EXE_SUFFIX}")
}

/// Fills `folder` with what the archive holds.
fn gather(project: &Project, program: &Path, folder: &Path) -> Result<()> {
    let shell = &project.shell;
    shell.write_file(folder.join("README.md"), include_str!("README.md"))?;
    shell.copy_file(program, folder.join(program_name()))?;
    licences::write(project, folder)?;
    for (kind, name) in COMPLETIONS {
        let script = shell.cmd(program).args(["completions", kind]).read()?;
        shell.write_file(folder.join("completions").join(name), script + "\n")?;
    }
    Ok(())
}

fn refuse_mentions(program: &[u8], folders: &[PathBuf]) -> Result<()> {
    for folder in folders {
        // As a whole path: a checkout at `/src` is not meant by `kernel/src/`.
        let is_name = |byte: &u8| byte.is_ascii_alphanumeric();
        let is_short = folder.components().count() <= 2;
        let prefix = folder.join("");
        let mut places = memmem::find_iter(program, prefix.as_os_str().as_encoded_bytes());
        let is_named = places.any(|place| !(is_short && program[..place].last().is_some_and(is_name)));
        ensure!(!is_named, "the program names a folder of this computer: {}", folder.display());
    }
    Ok(())
}

/// In the form that `sha256sum --check` reads.
fn checksum_line(folder: &Path, name: &str) -> Result<String> {
    let bytes = fs::read(folder.join(name)).with_context(|| format!("cannot read {name}"))?;
    let digits: String = Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect();
    Ok(format!("{digits}  {name}\n"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_checksum_is_that_of_the_standard() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("file"), "abc").unwrap();
        let expected = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad  file\n";
        assert_eq!(checksum_line(folder.path(), "file").unwrap(), expected);
    }

    #[test]
    fn a_program_may_not_name_a_private_folder() {
        let native = |text: &str| text.replace('/', std::path::MAIN_SEPARATOR_STR);
        let is_refused = |text, folder| refuse_mentions(native(text).as_bytes(), &[native(folder).into()]).is_err();
        assert!(is_refused("overflow/home/me/.cargo/registry/lib.rs", "/home/me/.cargo"));
        assert!(!is_refused("overflowcargo/registry/lib.rs", "/home/me/.cargo"));
        assert!(is_refused("\0/src/crates/lib.rs", "/src"));
        assert!(!is_refused("crates/kernel/src/lib.rs", "/src"));
    }
}
