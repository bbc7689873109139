//! Archives of one folder: `.zip` on Windows, and `.tar.gz` elsewhere.
//!
//! They record no owner and no time of this computer, and list their files in order, so equal content gives equal bytes.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use flate2::{Compression, read::GzDecoder, write::GzEncoder};
use zip::{CompressionMethod, ZipArchive, ZipWriter, write::SimpleFileOptions};

use crate::files;

pub const ENDING: &str = if cfg!(windows) { "zip" } else { "tar.gz" };

/// The archive holds the folder itself, so unpacking it litters nothing.
pub fn pack(folder: &Path, archive: &Path) -> Result<()> {
    let parent = folder.parent().context("the root cannot be packed")?;
    let entries = files::below(folder)?.into_iter().map(|file| (files::portable_name(parent, &file), file));
    let pack = if is_zip(archive) { pack_zip } else { pack_tar };
    pack(entries.collect(), File::create(archive)?).with_context(|| format!("cannot write {}", archive.display()))
}

pub fn unpack(archive: &Path, folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)?;
    let file = File::open(archive)?;
    match is_zip(archive) {
        true => Ok(ZipArchive::new(file)?.extract(folder)?),
        false => Ok(tar::Archive::new(GzDecoder::new(file)).unpack(folder)?),
    }
}

fn is_zip(archive: &Path) -> bool {
    archive.extension().is_some_and(|ending| ending == "zip")
}

fn pack_tar(entries: Vec<(String, PathBuf)>, archive: File) -> Result<()> {
    let mut builder = tar::Builder::new(GzEncoder::new(archive, Compression::default()));
    builder.mode(tar::HeaderMode::Deterministic);
    // Not every `tar` reads the entries that record a file's holes.
    builder.sparse(false);
    entries.iter().try_for_each(|(name, file)| builder.append_path_with_name(file, name))?;
    builder.into_inner()?.finish()?;
    Ok(())
}

fn pack_zip(entries: Vec<(String, PathBuf)>, archive: File) -> Result<()> {
    let mut writer = ZipWriter::new(archive);
    for (name, file) in entries {
        writer.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Deflated))?;
        io::copy(&mut File::open(file)?, &mut writer)?;
    }
    writer.finish()?;
    Ok(())
}

#[test]
fn both_kinds_give_the_files_back_and_do_not_depend_on_their_times() {
    let scratch = tempfile::tempdir().unwrap();
    let inside = |name: &str| scratch.path().join(name);
    files::write(&inside("top/inner/é"), "text").unwrap();
    for (seconds, ending) in [(1, "zip"), (2, "tar.gz")] {
        let [first, second] = ["first", "second"].map(|name| inside(&format!("{name}.{ending}")));
        pack(&inside("top"), &first).unwrap();
        let time = std::time::UNIX_EPOCH + std::time::Duration::from_secs(seconds);
        File::options().write(true).open(inside("top/inner/é")).unwrap().set_modified(time).unwrap();
        pack(&inside("top"), &second).unwrap();
        assert_eq!(fs::read(&first).unwrap(), fs::read(second).unwrap());

        unpack(&first, &inside(ending)).unwrap();
        assert_eq!(fs::read_to_string(inside(ending).join("top/inner/é")).unwrap(), "text");
    }
}
