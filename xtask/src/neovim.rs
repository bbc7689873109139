//! Tries the server in a headless Neovim, with the very set-up that the manual shows.

use std::{
    env, iter,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};

use crate::{files, project::Project};

const MANUAL: &str = "docs/editors.md";

pub fn find() -> Result<PathBuf> {
    which::which("nvim").ok().context("--editors needs Neovim 0.7 or later, as `nvim` on PATH")
}

/// Runs `neovim.lua` in a copy of `workspace`. Nothing of the user's own Neovim is read or written.
pub fn test(project: &Project, neovim: &Path, program: &Path, workspace: &Path) -> Result<()> {
    let manual = project.shell.read_file(MANUAL)?;
    let scratch = tempfile::tempdir()?;
    let inside = |name| scratch.path().join(name);
    files::write(&inside("init.lua"), lua_block(&manual).with_context(|| format!("{MANUAL} has no Lua block"))?)?;
    files::write(&inside("test.lua"), include_str!("neovim.lua"))?;
    files::copy_folder(workspace, &inside("workspace"))?;

    let path = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths(iter::once(program.with_file_name("")).chain(env::split_paths(&path)))?;
    let homes = ["TENON_CACHE", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"];
    let _folder = project.shell.push_dir(inside("workspace"));
    let command = project.shell.cmd(neovim).env("PATH", path).envs(homes.map(|name| (name, inside("home"))));
    // The test ends Neovim with its verdict, so `cquit` is reached only if the test could not even be loaded.
    Ok(command.args(["--headless", "-n", "-u", "../init.lua", "-c", "luafile ../test.lua", "-c", "cquit"]).run()?)
}

fn lua_block(markdown: &str) -> Option<&str> {
    Some(markdown.split_once("```lua")?.1.split_once("```")?.0)
}
