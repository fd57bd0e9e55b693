//! Relative paths, so that a report reads the same wherever the schema was converted.

use std::path::Path;

use rng2xsd_diagnostics::{Diagnostic, SourceFile, SourceMap};

use crate::input::location;

/// How the note begins that lists the files through which another was included.
const INCLUDED_FROM: &str = "included from ";

/// The way to `name` from the folder of `entry`, if there is a short one.
pub(super) fn relative(name: &str, entry: &str) -> String {
    let (path, folder) = (Path::new(name), Path::new(entry).parent().unwrap_or(Path::new("")));
    let way =
        path.strip_prefix(folder).ok().map(Path::to_owned).or_else(|| location::relative_to(path, folder));
    way.map_or_else(|| name.to_owned(), |way| way.display().to_string())
}

/// The same files under the same ids, named from the folder of `entry`.
pub(super) fn renamed(sources: &SourceMap, entry: &str) -> SourceMap {
    let mut renamed = SourceMap::default();
    for (_, SourceFile { name, uri, text }) in sources.files() {
        renamed.add(SourceFile { name: relative(name, entry), uri: uri.clone(), text: text.clone() });
    }
    renamed
}

/// Does the same to the files that a message names in its notes.
pub(super) fn rename_in_notes(diagnostic: &mut Diagnostic, entry: &str) {
    for note in &mut diagnostic.notes {
        if let Some(places) = note.strip_prefix(INCLUDED_FROM) {
            let places: Vec<String> = places.split(", from ").map(|place| relative(place, entry)).collect();
            *note = format!("{INCLUDED_FROM}{}", places.join(", from "));
        }
    }
}
