//! Where the bytes come from: the file system, or a loader.

use std::io;
use std::path::{Path, PathBuf};

use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::file;
use rng2xsd_passes::pipeline::guard;
use url::Url;

use super::reader::NamedBy;
use super::{Result, disk, location};
use crate::Loader;

pub(crate) const LARGEST_FILE: u64 = 64 << 20;

pub(crate) enum Store<'a> {
    Disk {
        /// What relative arguments start from.
        folder: &'a Path,
        /// Whether messages name files by a relative path, as the user named the entry file.
        relative_names: bool,
        /// What standard input held, under the URI that stands for it.
        piped: Option<(Url, Vec<u8>)>,
    },
    Loader(&'a dyn Loader),
}

impl<'a> Store<'a> {
    pub(crate) fn disk(folder: &'a Path, entry: &Path) -> Store<'a> {
        let relative_names = entry.is_relative() && location::as_uri(entry).is_none();
        Store::Disk { folder, relative_names, piped: None }
    }

    /// The file system, with `bytes` in place of the file `entry`.
    pub(crate) fn piped(folder: &'a Path, entry: &Path, bytes: Vec<u8>) -> Store<'a> {
        let piped = location::on_disk(entry, folder).map(|uri| (uri, bytes));
        Store::Disk { folder, relative_names: true, piped }
    }

    pub(super) fn locate(&self, argument: &Path) -> Result<Url> {
        match self {
            Store::Disk { folder, .. } => location::on_disk(argument, folder).ok_or_else(|| {
                let message = format!("cannot read `{}`: the working folder is gone", argument.display());
                Diagnostic::error(&file::UNREADABLE_FILE, message).into()
            }),
            Store::Loader(_) => Ok(location::in_loader(&argument.to_string_lossy())),
        }
    }

    pub(super) fn serves(&self, uri: &Url) -> bool {
        matches!(self, Store::Loader(_)) || location::path_of(uri).is_some()
    }

    /// What messages call the file.
    pub(super) fn name(&self, uri: &Url) -> String {
        self.shown_path(uri).map_or_else(|| location::loader_name(uri), |path| path.display().to_string())
    }

    /// The same as a path, for a file on disk.
    pub(crate) fn shown_path(&self, uri: &Url) -> Option<PathBuf> {
        let Store::Disk { folder, relative_names, .. } = self else { return None };
        let path = location::path_of(uri)?;
        Some(location::relative_to(&path, folder).filter(|_| *relative_names).unwrap_or(path))
    }

    /// Stops soon after `LARGEST_FILE` bytes.
    pub(super) fn read(&self, uri: &Url, named_by: NamedBy) -> io::Result<Vec<u8>> {
        match (self, location::path_of(uri)) {
            (Store::Loader(loader), _) => guard::callers_code(|| loader.load(&location::loader_name(uri))),
            (Store::Disk { piped: Some((entry, bytes)), .. }, _) if entry == uri => Ok(bytes.clone()),
            (Store::Disk { .. }, Some(path)) => disk::read_file(&path, named_by),
            (Store::Disk { .. }, None) => Err(io::Error::other("nothing is fetched from the network")),
        }
    }
}
