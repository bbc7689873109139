//! `cargo xtask install`.

use anyhow::{Context, Result};

use crate::{
    extension,
    program::Build,
    project::{Project, announce},
};

/// Install the `tenon` program and the VS Code extension
///
/// The program goes where Cargo puts programs, usually ~/.cargo/bin.
#[derive(clap::Args)]
pub struct Install {
    /// The editor's command, such as `codium` [default: `code`, if it is on PATH]
    #[arg(long, value_name = "COMMAND")]
    editor: Option<String>,
}

impl Install {
    pub fn run(self, project: &Project) -> Result<()> {
        let editor = match self.editor {
            Some(name) => Some(which::which(&name).ok().with_context(|| format!("the editor `{name}` was not found"))?),
            None => which::which("code").ok(),
        };
        // Both parts are built before either is installed.
        let archive = extension::pack(project, Build::Optimized)?;

        announce("Installing tenon");
        project.cargo("install --locked --path crates/cli").run()?;

        announce("Installing the extension");
        match editor {
            Some(editor) => {
                project.shell.cmd(editor).args(["--force", "--install-extension"]).arg(archive).run()?;
                println!("Reload any open window of the editor to use the new extension.");
            }
            None => println!(
                "`code` is not on PATH, so one step is left. In VS Code, run \"Extensions: Install from VSIX...\" and \
                 choose\n  {}",
                archive.display()
            ),
        }
        Ok(())
    }
}
