//! Writes several files so that all of them appear, or none.
//!
//! Each is written under a temporary name in its own folder, and `commit` renames them. Dropping the
//! transaction before that removes those files and the folders that were made for them.

use std::fs::{self, Permissions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use tempfile::TempPath;

#[derive(Default)]
pub(super) struct Transaction {
    staged: Vec<(TempPath, PathBuf)>,
    /// The files that hold their new content already.
    unchanged: Vec<PathBuf>,
    /// Each after its parent.
    new_folders: Vec<PathBuf>,
}

impl Transaction {
    /// Returns the canonical path of the file that `commit` will create or replace.
    pub(super) fn stage(&mut self, path: &Path, follows_link: bool, bytes: &[u8]) -> io::Result<PathBuf> {
        let ends_like_folder =
            path.to_string_lossy().trim_end_matches('.').ends_with(std::path::is_separator);
        let (Some(folder), Some(name), false) = (path.parent(), path.file_name(), ends_like_folder) else {
            return Err(ErrorKind::IsADirectory.into());
        };
        self.make_folder(folder)?;
        let mut target = folder.canonicalize()?.join(name);
        if follows_link {
            target = target.canonicalize().unwrap_or(target);
        }
        let kept_permissions = replaced_permissions(&target)?;
        if kept_permissions.is_some() && holds(&target, bytes) {
            self.unchanged.push(target.clone());
            return Ok(target);
        }
        let folder = target.parent().unwrap_or(folder);
        // Opened as any new file is, so that its permissions are not those of a private temporary file.
        let create = |path: &Path| fs::File::create_new(path);
        let (mut file, temporary) =
            tempfile::Builder::new().prefix(".rng2xsd-").make_in(folder, create)?.into_parts();
        file.write_all(bytes)?;
        if let Some(permissions) = kept_permissions {
            // Some file systems have no permissions to keep.
            file.set_permissions(permissions).ok();
        }
        self.staged.push((temporary, target.clone()));
        Ok(target)
    }

    /// The first file comes last, so that a build never sees a new entry file beside old parts.
    pub(super) fn commit(mut self) -> Result<(), (PathBuf, io::Error)> {
        // Build tools go by the time, so it is set as if the file had been written.
        for target in self.unchanged.drain(..) {
            let file = fs::File::options().write(true).open(&target);
            file.and_then(|file| file.set_modified(SystemTime::now())).map_err(|error| (target, error))?;
        }
        while let Some((temporary, target)) = self.staged.pop() {
            temporary.persist(&target).map_err(|failure| (target, failure.error))?;
        }
        self.new_folders.clear();
        Ok(())
    }

    fn make_folder(&mut self, folder: &Path) -> io::Result<()> {
        let missing: Vec<&Path> = folder.ancestors().take_while(|ancestor| !ancestor.exists()).collect();
        for folder in missing.into_iter().rev() {
            match fs::create_dir(folder) {
                Ok(()) => self.new_folders.push(folder.to_owned()),
                // Another job of a parallel build may have been first.
                Err(_) if folder.is_dir() => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}

impl Drop for Transaction {
    fn drop(&mut self) {
        self.staged.clear();
        for folder in self.new_folders.iter().rev() {
            // This fails, as it should, if someone else has put a file there.
            fs::remove_dir(folder).ok();
        }
    }
}

/// Whether a file of this user's has just these bytes. Only its owner may set its time.
fn holds(target: &Path, bytes: &[u8]) -> bool {
    let Ok(file) = fs::File::options().write(true).open(target) else { return false };
    let Ok(metadata) = file.metadata() else { return false };
    metadata.len() == bytes.len() as u64
        && fs::read(target).is_ok_and(|old| old == bytes)
        && metadata.modified().and_then(|time| file.set_modified(time)).is_ok()
}

/// The permissions of the regular file at `target`, or why what is there may not be replaced.
fn replaced_permissions(target: &Path) -> io::Result<Option<Permissions>> {
    let metadata = match target.symlink_metadata() {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        metadata => metadata?,
    };
    if metadata.is_symlink() {
        Ok(None)
    } else if metadata.is_dir() {
        Err(ErrorKind::IsADirectory.into())
    } else if !metadata.is_file() {
        Err(io::Error::other("it is a device or a pipe"))
    } else if metadata.permissions().readonly() {
        Err(io::Error::other("the file is read-only"))
    } else {
        Ok(Some(metadata.permissions()))
    }
}
