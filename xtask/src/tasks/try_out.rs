//! `cargo xtask try`.

use std::path::Path;

use anyhow::{Context, Result};

use crate::{
    code_server::CodeServer,
    extension,
    profile::Profile,
    program::Build,
    project::{Project, announce},
};

/// Build everything, and open a copy of the examples in VS Code
///
/// It runs `code` if that is on PATH, in a profile of its own. Otherwise it installs code-server under target/ and
/// serves it to a browser on this computer, behind a fresh password.
#[derive(clap::Args)]
pub struct Try {
    /// Serve VS Code to a browser even if `code` is on PATH
    #[arg(long)]
    browser: bool,
    /// Serve VS Code to a browser, on this port instead of any free one
    #[arg(long)]
    port: Option<u16>,
    /// Discard your edits to the copy of the examples
    #[arg(long)]
    reset: bool,
    /// Use the unoptimized program, which builds much sooner and checks more slowly
    #[arg(long)]
    debug: bool,
}

impl Try {
    pub fn run(self, project: &Project) -> Result<()> {
        let archive = extension::pack(project, if self.debug { Build::Debug } else { Build::Optimized })?;
        let profile = Profile::prepare(project, &project.target.join("try"))?;
        if self.reset {
            profile.copy_examples(project)?;
        }
        match which::which("code") {
            Ok(code) if !self.browser && self.port.is_none() => open_on_desktop(project, &code, &profile, &archive)
                .context("VS Code did not start. `cargo xtask try --browser` works without it"),
            _ => serve(project, self.port.unwrap_or(0), &profile, &archive),
        }
    }
}

fn open_on_desktop(project: &Project, code: &Path, profile: &Profile, archive: &Path) -> Result<()> {
    announce("Opening VS Code");
    let code = || project.shell.cmd(code).args(profile.arguments());
    code().args(["--force", "--install-extension"]).arg(archive).run()?;
    code().args(["--new-window", "--disable-workspace-trust"]).arg(profile.workspace()).run()?;
    println!("Your edits are kept in {}.", profile.workspace().display());
    Ok(())
}

fn serve(project: &Project, port: u16, profile: &Profile, archive: &Path) -> Result<()> {
    let code_server = CodeServer::install(project)?;
    announce("Starting VS Code");
    code_server.install_extension(profile, archive)?;
    let running = code_server.serve(profile, port, |command| {
        command.arg("--disable-workspace-trust");
    })?;
    println!("\n  Address:   {}\n  Password:  {}\n", running.address, running.password);
    println!("Your edits are kept in {}. Press Ctrl+C to stop.", profile.workspace().display());
    running.wait()
}
