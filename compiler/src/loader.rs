//! Where the bytes of a schema's files come from.

use std::io;

/// Supplies the files of a schema.
pub trait Loader: Sync {
    /// Returns the undecoded bytes of the file at an absolute URI, to which catalogs have been applied.
    fn load(&self, uri: &str) -> io::Result<Vec<u8>>;
}

pub(crate) struct FileSystem;

impl Loader for FileSystem {
    fn load(&self, uri: &str) -> io::Result<Vec<u8>> {
        let path = url::Url::parse(uri).ok().and_then(|uri| uri.to_file_path().ok());
        std::fs::read(path.ok_or(io::ErrorKind::Unsupported)?)
    }
}
