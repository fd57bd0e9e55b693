//! Paths, URIs and a loader's names. Inside the compiler, every file is known by an absolute URI.

use std::path::{Component, Path, PathBuf};

use percent_encoding::percent_decode_str;
use url::Url;

use super::disk::without_parent_steps;

/// The scheme under which the relative names of a loader are resolved.
const LOADER_SCHEME: &str = "loader";

/// The argument as a URI, if it is one. `C:\a.rng` and `a:b.rng` are paths.
pub(crate) fn as_uri(argument: &Path) -> Option<Url> {
    let text = argument.to_str()?;
    let uri = Url::parse(text).ok()?;
    let is_uri = matches!(uri.scheme(), "file" | "urn") || (uri.scheme().len() > 1 && text.contains("://"));
    is_uri.then_some(uri)
}

/// The URI of a path or URI that a user gave while in `folder`.
pub(crate) fn on_disk(argument: &Path, folder: &Path) -> Option<Url> {
    match as_uri(argument) {
        // Java reads `file:a.rng` as a relative path, and so do builds written for it.
        Some(uri) if uri.scheme() == "file" => {
            Url::from_directory_path(folder).ok()?.join(argument.to_str()?).ok()
        }
        Some(uri) => Some(uri),
        None => Url::from_file_path(without_parent_steps(&folder.join(argument))).ok(),
    }
}

/// The URI of what a loader has under `name`.
pub(crate) fn in_loader(name: &str) -> Url {
    as_uri(Path::new(name)).unwrap_or_else(|| {
        let mut uri = Url::parse(&format!("{LOADER_SCHEME}:///")).expect("this URI is well-formed");
        let parts: Vec<&str> = name.split('/').filter(|part| !part.is_empty()).collect();
        uri.set_path(&format!("/{}", parts.join("/").replace('%', "%25")));
        uri
    })
}

pub(crate) fn loader_name(uri: &Url) -> String {
    match uri.scheme() {
        LOADER_SCHEME => {
            percent_decode_str(uri.path()).decode_utf8_lossy().trim_start_matches('/').to_owned()
        }
        _ => uri.to_string(),
    }
}

/// One spelling for each file, whatever its percent escapes and doubled slashes.
pub(super) fn normalize(uri: Url) -> Url {
    match uri.scheme() {
        LOADER_SCHEME => in_loader(&format!("./{}", loader_name(&uri))),
        _ => path_of(&uri)
            .and_then(|path| Url::from_file_path(without_parent_steps(&path)).ok())
            .unwrap_or(uri),
    }
}

pub(crate) fn path_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

/// The way from `folder` to `path`, unless that leads through the root.
pub(crate) fn relative_to(path: &Path, folder: &Path) -> Option<PathBuf> {
    let (steps_up, common) =
        folder.ancestors().enumerate().find(|(_, ancestor)| path.starts_with(ancestor))?;
    let up: PathBuf = std::iter::repeat_n(Component::ParentDir, steps_up).collect();
    let relative = up.join(path.strip_prefix(common).ok()?);
    let is_useful = (steps_up == 0 || common.parent().is_some()) && !relative.as_os_str().is_empty();
    is_useful.then_some(relative)
}
