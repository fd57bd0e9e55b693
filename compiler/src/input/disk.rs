//! All that the library asks of the file system. Clippy keeps the rest of it from the disk, the clock and the
//! environment, so a conversion with a [`Loader`](crate::Loader) depends on nothing but that and its options.

#![expect(clippy::disallowed_methods, reason = "this is the one loader")]

use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use super::LARGEST_FILE;
use super::reader::NamedBy;

/// It is empty if the folder is gone.
pub(crate) fn working_folder() -> PathBuf {
    std::env::current_dir().unwrap_or_default()
}

/// A URI would take `link/..` to be nothing, where the file system follows the link first.
pub(crate) fn without_parent_steps(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in path.components() {
        if component == Component::ParentDir {
            if result.is_symlink() {
                result = result.canonicalize().unwrap_or(result);
            }
            result.pop();
        } else {
            result.push(component);
        }
    }
    result
}

pub(super) fn read_file(path: &Path, named_by: NamedBy) -> io::Result<Vec<u8>> {
    let metadata = path.metadata()?;
    if metadata.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    // Opening a pipe can wait for ever. The user may ask for that, but a schema may not.
    if !metadata.is_file() && named_by == NamedBy::Href {
        return Err(io::Error::other("it is a device or a pipe, not a regular file"));
    }
    let mut bytes = Vec::with_capacity(metadata.len().min(LARGEST_FILE) as usize + 1);
    File::open(path)?.take(LARGEST_FILE + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
