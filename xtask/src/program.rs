//! The ways to build the `tenon` program.

use std::{env, path::PathBuf};

use anyhow::{Context, Result};
use serde_json::Value;

use crate::project::{Project, announce};

#[derive(Clone, Copy, PartialEq)]
pub enum Build {
    /// What `cargo build` makes.
    Debug,
    /// What the workspace's tests run. Its dependencies have more features, so `Debug` would build most of them again.
    Tested,
    /// What `cargo build --release` makes.
    Optimized,
    /// Optimized, and fit for other computers.
    Release,
}

impl Build {
    /// Builds the program, and returns its path.
    pub fn program(self, project: &Project) -> Result<PathBuf> {
        announce("Building tenon");
        let build = match self {
            Self::Debug => project.cargo("build --package tenon-cli"),
            Self::Tested => project.cargo("test --workspace --no-run"),
            Self::Optimized => project.cargo("build --release --package tenon-cli"),
            // A named target has a folder of its own, so these flags spoil no other build.
            Self::Release => project
                .cargo("build --release --locked --package tenon-cli --target")
                .arg(project.host()?)
                .env("CARGO_ENCODED_RUSTFLAGS", release_flags(project)?.join("\x1f")),
        };
        let messages = build.arg("--message-format=json-render-diagnostics").read().context("tenon did not build")?;
        messages
            .lines()
            .filter_map(|line| serde_json::from_str::<Value>(line).ok())
            .filter(|message| message["target"]["name"] == "tenon" && message["profile"]["test"] == false)
            .find_map(|message| message["executable"].as_str().map(PathBuf::from))
            .context("the package tenon-cli built no program named tenon")
    }
}

/// The folders of this computer that the place of a panic could name, each with what a release says instead.
pub fn private_folders(project: &Project) -> Result<[(PathBuf, &'static str); 4]> {
    let cargo_home = env::var_os("CARGO_HOME").map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".cargo")));
    Ok([
        (project.root.clone(), "tenon"),
        (project.target.clone(), "target"),
        (project.sysroot()?, "rust"),
        (cargo_home.context("Cargo's home was not found. Set $CARGO_HOME")?, "cargo"),
    ])
}

/// They take the place of the user's own flags, which may ask for this very processor.
fn release_flags(project: &Project) -> Result<Vec<String>> {
    let remap = |(folder, name): (PathBuf, _)| format!("--remap-path-prefix={}={name}", folder.display());
    // Or the program would need the Visual C++ runtime to be installed.
    let static_runtime = cfg!(target_env = "msvc").then(|| "-Ctarget-feature=+crt-static".to_owned());
    Ok(private_folders(project)?.into_iter().map(remap).chain(static_runtime).collect())
}
