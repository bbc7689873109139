//! `cargo xtask dist`.

use std::path::{self, PathBuf};

use anyhow::{Context, Result};

use crate::{
    program::Build,
    project::Project,
    release::{Release, smoke},
};

/// Make the release for this platform in target/dist: an archive of the program, the extension, and checksums
///
/// The program from the archive must first check a file and answer a hover, in an empty folder.
#[derive(clap::Args)]
pub struct Dist {
    /// Rehearse with the unoptimized program, in target/debug/dist
    #[arg(long)]
    debug: bool,
    /// Make nothing, and try an installed program in the same way: a path, or a name on PATH
    #[arg(long, value_name = "PROGRAM", conflicts_with = "debug")]
    check: Option<PathBuf>,
}

impl Dist {
    pub fn run(self, project: &Project) -> Result<()> {
        if let Some(name) = self.check {
            let program = which::which(&name).ok().with_context(|| format!("`{}` is no program", name.display()))?;
            return smoke::test(&path::absolute(program)?);
        }
        let release = Release::make(project, if self.debug { Build::Debug } else { Build::Release })?;
        for file in [release.archive, release.extension, release.checksums] {
            println!("{}", file.display());
        }
        Ok(())
    }
}
