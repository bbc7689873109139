//! `cargo xtask test`. A check that fails does not stop the later ones.

use std::{
    env,
    path::{Path, PathBuf},
    time::Instant,
};

use anyhow::{Context, Result, ensure};

use crate::{
    code_server::CodeServer,
    extension, files, neovim,
    npm::Package,
    profile::Profile,
    project::{Project, announce},
};

/// The files that the tests in real editors work on, each test on a copy.
const WORKSPACE: &str = "vscode-extension/editor-test/workspace";

/// Check formatting, lints and types, and run all tests
#[derive(clap::Args)]
pub struct Test {
    /// Also test in a real VS Code and Neovim. This needs `nvim`, and Chromium or Chrome on PATH or in $CHROMIUM
    #[arg(long)]
    editors: bool,
}

impl Test {
    pub fn run(self, project: &Project) -> Result<()> {
        let editors = if self.editors { Some((find_browser()?, neovim::find()?)) } else { None };
        let extension = extension::package(project)?;

        let mut checks = Checks::default();
        checks.run("Rust formatting", || project.cargo("fmt --all --check").run());
        checks.run("Rust lints", || project.cargo("clippy --workspace --all-targets -- --deny warnings").run());
        checks.run("Rust tests", || project.cargo("test --workspace --no-fail-fast").run());
        checks.run("Examples", || project.cargo("run --quiet --package tenon-cli -- check examples").run());
        checks.run("Extension formatting", || extension.script("format:check").run());
        checks.run("Extension lints", || extension.script("lint").run());
        checks.run("Extension types", || extension.script("typecheck").run());
        checks.run("Extension tests", || extension.script("test").run());
        if let Some((browser, neovim)) = editors {
            checks.run("Tests in VS Code", || test_in_editor(project, &browser));
            checks.run("Tests in Neovim", || neovim::test(project, &neovim, &project.root.join(WORKSPACE)));
        }
        checks.conclude()
    }
}

#[derive(Default)]
struct Checks {
    summary: Vec<String>,
    failed: Vec<&'static str>,
}

impl Checks {
    fn run<E: Into<anyhow::Error>>(&mut self, name: &'static str, check: impl FnOnce() -> Result<(), E>) {
        announce(name);
        let start = Instant::now();
        let outcome = check();
        let verdict = if outcome.is_ok() { "passed" } else { "FAILED" };
        self.summary.push(format!("{verdict}  {name:<22}{:>4} s", start.elapsed().as_secs()));
        if let Err(error) = outcome {
            eprintln!("error: {:#}", error.into());
            self.failed.push(name);
        }
    }

    fn conclude(self) -> Result<()> {
        println!("\n{}", self.summary.join("\n"));
        ensure!(self.failed.is_empty(), "these checks failed: {}", self.failed.join(", "));
        Ok(())
    }
}

fn find_browser() -> Result<PathBuf> {
    if let Some(chosen) = env::var_os("CHROMIUM") {
        return which::which(&chosen).ok().with_context(|| format!("$CHROMIUM is {chosen:?}, which is no program"));
    }
    let found = ["chromium", "chromium-browser", "google-chrome"].into_iter().find_map(|name| which::which(name).ok());
    found.context("--editors needs a browser. Install Chromium or Chrome, or put its path in $CHROMIUM")
}

fn test_in_editor(project: &Project, browser: &Path) -> Result<()> {
    let archive = extension::pack(project)?;
    let code_server = CodeServer::install(project)?;
    let tests = Package::at(project.root.join("vscode-extension/editor-test"))?;
    tests.install()?;

    announce("Starting VS Code");
    let folder = project.target.join("editor-test");
    project.shell.remove_path(&folder)?;
    files::copy_folder(&project.root.join(WORKSPACE), &Profile { folder: folder.clone() }.workspace())?;
    let profile = Profile::prepare(project, &folder)?;
    code_server.install_extension(&profile, &archive)?;
    // So that only the server in the archive can answer.
    let path = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths(env::split_paths(&path).filter(|folder| !folder.join("tenon").exists()))?;
    let running = code_server.serve(&profile, 0, |command| {
        command.env("PATH", path).env("TENON_CACHE", folder.join("cache"));
    })?;

    let run = tests.script("test").env("CHROMIUM", browser).env("TENON_PROFILE", &folder);
    let outcome = run.env("TENON_ADDRESS", &running.address).env("TENON_PASSWORD", &running.password).run();
    println!("Screenshots and logs are in {}.", folder.display());
    Ok(outcome?)
}

#[test]
fn a_failed_check_fails_the_run_but_not_the_later_checks() {
    let mut checks = Checks::default();
    checks.run("first", || Err(anyhow::anyhow!("on purpose")));
    checks.run("second", || anyhow::Ok(()));
    assert!(checks.summary[1].starts_with("passed  second"));
    assert_eq!(checks.conclude().unwrap_err().to_string(), "these checks failed: first");
}
