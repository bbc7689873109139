//! Where the project's folders are, and how to run a program in them. No task depends on the current folder.

use std::{
    env,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use serde_json::Value;
use xshell::{Cmd, Shell};

use crate::program::Build;

pub struct Project {
    pub root: PathBuf,
    /// Cargo's build folder, wherever the user has put it.
    pub target: PathBuf,
    /// Runs programs in the root.
    pub shell: Shell,
}

impl Project {
    pub fn locate() -> Result<Self> {
        // The value at run time is right even if several checkouts share one build of this program.
        let package = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into());
        let root = Path::new(&package).parent().context("xtask is not inside a project")?.to_owned();
        let shell = Shell::new()?;
        shell.change_dir(&root);
        let metadata = shell.cmd("cargo").args(["metadata", "--no-deps", "--format-version=1"]).read()?;
        let metadata: Value = serde_json::from_str(&metadata)?;
        let target = metadata["target_directory"].as_str().context("cargo did not name its build folder")?.into();
        Ok(Self { root, target, shell })
    }

    /// Cargo, with arguments that hold no spaces.
    pub fn cargo(&self, arguments: &str) -> Cmd<'_> {
        self.shell.cmd("cargo").args(arguments.split(' '))
    }

    /// Builds the optimized `tenon` program, and returns its path.
    pub fn build_program(&self) -> Result<PathBuf> {
        Build::Optimized.program(self)
    }

    /// The platform that Rust runs on, such as `x86_64-unknown-linux-gnu`.
    pub fn host(&self) -> Result<String> {
        Ok(self.shell.cmd("rustc").arg("--print=host-tuple").read()?)
    }

    /// The folder of the toolchain.
    pub fn sysroot(&self) -> Result<PathBuf> {
        Ok(self.shell.cmd("rustc").arg("--print=sysroot").read()?.into())
    }
}

/// Says which step starts now, on standard error so that results can be piped.
pub fn announce(step: &str) {
    eprintln!("\n==> {step}");
}
