//! Schemas that are not on the file system.

use std::collections::HashMap;
use std::io;

use crate::input::location;

/// Supplies the files of a schema and its catalogs to [`Converter::convert_with`](crate::Converter::convert_with).
///
/// A closure is a loader:
///
/// ```
/// use std::io::ErrorKind;
///
/// let loader = |name: &str| match name {
///     "schemas/main.rnc" => Ok(br#"external "../parts/list.rnc""#.to_vec()),
///     "parts/list.rnc" => Ok(b"element list { empty }".to_vec()),
///     _ => Err(ErrorKind::NotFound.into()),
/// };
/// assert!(rng2xsd::Converter::new().convert_with("schemas/main.rnc", &loader).succeeded());
/// ```
///
/// A panic in a loader unwinds through the conversion to its caller.
pub trait Loader: Sync {
    /// Returns the undecoded bytes of a file.
    ///
    /// `name` is an href after it was resolved against its base and looked up in the catalogs. That is
    /// either an absolute URI, or a path from one common root, with `/` between its parts and no leading
    /// `/`, `.`, `..` or percent escape. A schema chooses these names, so a loader that serves untrusted
    /// schemas must decide which it answers.
    fn load(&self, name: &str) -> io::Result<Vec<u8>>;
}

impl<F: Fn(&str) -> io::Result<Vec<u8>> + Sync> Loader for F {
    fn load(&self, name: &str) -> io::Result<Vec<u8>> {
        self(name)
    }
}

/// A [`Loader`] that holds its files.
#[derive(Clone, Debug, Default)]
pub struct MemoryFiles {
    files: HashMap<String, Vec<u8>>,
}

impl MemoryFiles {
    /// No files.
    pub fn new() -> MemoryFiles {
        MemoryFiles::default()
    }

    /// Adds a file under a path or an absolute URI, or replaces it.
    #[must_use]
    pub fn with(mut self, name: &str, content: impl Into<Vec<u8>>) -> MemoryFiles {
        self.files.insert(location::loader_name(&location::in_loader(name)), content.into());
        self
    }
}

impl Loader for MemoryFiles {
    fn load(&self, name: &str) -> io::Result<Vec<u8>> {
        self.files.get(name).cloned().ok_or_else(|| io::ErrorKind::NotFound.into())
    }
}
