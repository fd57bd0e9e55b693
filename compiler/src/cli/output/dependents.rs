//! Finds the other schemas in the output folder that would change along with a replaced file.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use rng2xsd_diagnostics::Diagnostic;
use rng2xsd_diagnostics::codes::file;
use rng2xsd_passes::emit::{Output, OutputFile};
use url::Url;

use super::{Destination, OutputEncoding};
use crate::input::disk;
use crate::input::{LARGEST_FILE, decode, location};

/// A warning for each file that the output would change, and that another XSD beside it leads to.
pub(in crate::cli) fn warnings(
    output: &Output,
    entry: &Destination,
    encoding: OutputEncoding,
    working_folder: &Path,
) -> Vec<Diagnostic> {
    let Some(entry) = entry.file() else { return Vec::new() };
    let path_of = |name: &str| disk::without_parent_steps(&working_folder.join(entry.with_file_name(name)));
    let others = other_schemas(&path_of(&output.files[0].name), output);
    if others.is_empty() {
        return Vec::new();
    }
    let changes = |file: &&OutputFile| {
        let (old, new) = (read(&path_of(&file.name)), encoding.encode(&file.text, &file.name).ok());
        old.zip(new).is_some_and(|(old, new)| old != *new)
    };
    let changed: Vec<&OutputFile> = output.files.iter().filter(changes).collect();
    if changed.is_empty() {
        return Vec::new();
    }
    let mut referrers: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    for name in others.iter().chain(output.files.iter().map(|file| &file.name)) {
        links(&path_of(name)).into_iter().for_each(|target| referrers.entry(target).or_default().push(name));
    }
    let shown = |name: &str| entry.with_file_name(name).display().to_string();
    let warning = |file: &OutputFile| {
        let dependent = nearest(&file.name, &referrers, &others)?;
        let message = format!("`{}` changes, and `{}` depends on it", shown(&file.name), shown(dependent));
        let warning = Diagnostic::warning(&file::REPLACES_SHARED_FILE, message)
            .with_note("that schema may no longer load, or may accept other documents");
        Some(warning.with_help("convert each schema with `--bundle`, or into a folder of its own"))
    };
    changed.into_iter().filter_map(warning).collect()
}

/// The names of the XSD files beside the entry that are not among the outputs.
fn other_schemas(entry: &Path, output: &Output) -> BTreeSet<String> {
    let listing = entry.parent().and_then(|folder| fs::read_dir(folder).ok()).into_iter().flatten().flatten();
    let names = listing.filter_map(|item| item.file_name().into_string().ok());
    let mut names: BTreeSet<String> = names.filter(|name| name.to_lowercase().ends_with(".xsd")).collect();
    output.files.iter().for_each(|file| _ = names.remove(&file.name));
    names
}

/// The first of `others` that leads to `name`, directly or through other files.
fn nearest<'a>(
    name: &str,
    referrers: &BTreeMap<String, Vec<&'a str>>,
    others: &BTreeSet<String>,
) -> Option<&'a str> {
    let mut found: Vec<&str> = referrers.get(name)?.clone();
    let mut next = 0;
    while let Some(&file) = found.get(next) {
        if others.contains(file) {
            return Some(file);
        }
        for referrer in referrers.get(file).into_iter().flatten() {
            if !found.contains(referrer) {
                found.push(referrer);
            }
        }
        next += 1;
    }
    None
}

/// The files of its own folder that an XSD includes or imports. One that cannot be read has none.
fn links(path: &Path) -> Vec<String> {
    let (Some(bytes), Ok(base)) = (read(path), Url::from_file_path(path)) else { return Vec::new() };
    let text =
        decode::decode(&bytes, decode::Flag::Absent).unwrap_or_else(|_| String::from_utf8_lossy(&bytes));
    let sibling = |reference: &str| {
        let target = location::path_of(&base.join(&reference.trim().replace("&amp;", "&")).ok()?)?;
        Some(target.file_name().filter(|_| target.parent() == path.parent())?.to_str()?.to_owned())
    };
    schema_locations(&text).into_iter().filter_map(sibling).collect()
}

/// It looks at tags only, so that a foreign file need be neither well-formed nor within our limits.
fn schema_locations(mut text: &str) -> Vec<&str> {
    let mut found = Vec::new();
    while let Some((_, rest)) = text.split_once('<') {
        let end = if rest.starts_with("!--") { "-->" } else { ">" };
        let Some((tag, rest)) = rest.split_once(end) else { break };
        let name = tag.split_ascii_whitespace().next().and_then(|name| name.rsplit(':').next());
        if end == ">" && matches!(name, Some("import" | "include" | "redefine" | "override")) {
            found.extend(
                tag.split_once("schemaLocation").and_then(|(_, value)| value.split(['"', '\'']).nth(1)),
            );
        }
        text = rest;
    }
    found
}

/// Only a regular file is opened, since a pipe would block.
fn read(path: &Path) -> Option<Vec<u8>> {
    path.metadata().ok().filter(|metadata| metadata.is_file() && metadata.len() <= LARGEST_FILE)?;
    fs::read(path).ok()
}
