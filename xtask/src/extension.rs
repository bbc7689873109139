//! Packs the VS Code extension, with the server for this computer inside.

use std::{
    env::consts::{ARCH, OS},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};

use crate::{
    files,
    npm::Package,
    program::Build,
    project::{Project, announce},
    release::{licences, program_name},
};

/// The extension's package, with its dependencies installed.
pub fn package(project: &Project) -> Result<Package> {
    let package = Package::at(project.root.join("vscode-extension"))?;
    package.install()?;
    Ok(package)
}

/// Builds the server and the extension, and returns the path of the `.vsix`.
pub fn pack(project: &Project, build: Build) -> Result<PathBuf> {
    // First, so that a missing Node is reported before the long build.
    let package = package(project)?;
    let archive = project.target.join("tenon.vsix");
    pack_into(project, &package, &build.program(project)?, &archive)?;
    Ok(archive)
}

/// Builds the extension, and packs it with `program` as its server.
pub fn pack_into(project: &Project, package: &Package, program: &Path, archive: &Path) -> Result<()> {
    announce("Packing the extension");
    package.script("build").run()?;
    let output = package.folder.join("out");
    project.shell.copy_file(program, output.join(program_name()))?;
    licences::write(project, &output)?;
    let platform = platform(OS, ARCH, cfg!(target_env = "musl")).map(|platform| format!("--target={platform}"));
    files::replace(archive, |draft| {
        let pack = package.script("pack").args(["--", "--out"]).arg(draft).args(platform);
        pack.ignore_stdout().run().context("the extension could not be packed")
    })
}

/// VS Code's name for a platform, which keeps the archive from being installed where its server cannot run.
fn platform(system: &str, processor: &str, musl: bool) -> Option<String> {
    let system = match system {
        "linux" if musl => "alpine",
        "linux" => "linux",
        "macos" => "darwin",
        "windows" => "win32",
        _ => return None,
    };
    let processor = match processor {
        "x86_64" => "x64",
        "aarch64" => "arm64",
        _ => return None,
    };
    Some(format!("{system}-{processor}"))
}

#[test]
fn platforms_have_the_names_that_vs_code_knows() {
    assert_eq!(platform("macos", "aarch64", false).as_deref(), Some("darwin-arm64"));
    assert_eq!(platform("linux", "x86_64", true).as_deref(), Some("alpine-x64"));
    assert_eq!(platform("linux", "riscv64", false), None);
}
