//! Replacing a file so that a reader, or a crash, finds either all of the old bytes or all of the new.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::Path;

use crate::output::reason;

/// `path` is a real path, so a link that leads to it stays a link.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let metadata = fs::metadata(path)?;
    // Renaming needs only the folder's permission, so the file's own is asked for first.
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    OpenOptions::new().write(true).open(path)?;

    let folder = path.parent().unwrap_or(path);
    let mut temporary = tempfile::Builder::new().prefix(".tenon-fmt-").tempfile_in(folder).map_err(|error| {
        io::Error::other(format!("no temporary file can be made in its folder: {}", reason(&error)))
    })?;
    temporary.as_file_mut().write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, and only a member to a group. Others get the file as their own.
        let _ = fchown(temporary.as_file(), None, Some(metadata.gid()));
        let _ = fchown(temporary.as_file(), Some(metadata.uid()), None);
    }
    temporary.as_file().set_permissions(metadata.permissions())?;
    temporary.as_file().sync_all()?;
    temporary.persist(path)?;
    Ok(())
}
