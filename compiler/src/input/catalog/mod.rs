//! Looks hrefs up in OASIS XML catalogs, in the order that version 1.1 of that standard gives.

mod entries;

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use rng2xsd_diagnostics::codes::file;
use rng2xsd_diagnostics::{Diagnostic, SourceMap};
use url::Url;

use self::entries::{Catalog, Entry, Family, Kind, NAMESPACE};
use super::decode::Flag;
use super::reader::{NamedBy, Reader};
use super::{Result, location};

#[derive(Default)]
pub(super) struct Catalogs {
    roots: Vec<Url>,
    /// Each file is read when a lookup first reaches it.
    files: HashMap<Url, Catalog>,
    /// Why some were taken to be empty, as the standard demands of those that cannot be read.
    skipped: Vec<String>,
}

enum Answer {
    Found(Url),
    /// Only these catalogs are left to ask.
    Delegated(Vec<Url>),
    Unknown,
}

impl Catalogs {
    pub(super) fn add_required(
        &mut self,
        uri: Url,
        reader: &mut Reader,
        sources: &mut SourceMap,
    ) -> Result<()> {
        let uri = location::normalize(uri);
        self.files.insert(uri.clone(), read(&uri, NamedBy::Argument, reader, sources)?);
        self.roots.push(uri);
        Ok(())
    }

    pub(super) fn add_optional(&mut self, uri: Url) {
        self.roots.push(uri);
    }

    /// The target for the first of the spellings of one href that has an entry.
    pub(super) fn look_up(
        &mut self,
        spellings: &[&str],
        reader: &mut Reader,
        sources: &mut SourceMap,
    ) -> Option<Url> {
        spellings.iter().map(|spelling| entries::escape(spelling)).find_map(|identifier| {
            [Family::Uri, Family::System]
                .into_iter()
                .find_map(|family| self.search(&identifier, family, reader, sources))
        })
    }

    fn search(
        &mut self,
        identifier: &str,
        family: Family,
        reader: &mut Reader,
        sources: &mut SourceMap,
    ) -> Option<Url> {
        let mut pending: Vec<Url> = self.roots.iter().rev().cloned().collect();
        let mut seen = HashSet::new();
        while let Some(uri) = pending.pop().map(location::normalize) {
            if !seen.insert(uri.clone()) {
                continue;
            }
            let catalog = self.files.entry(uri).or_insert_with_key(|uri| {
                let catalog = read(uri, NamedBy::Href, reader, sources);
                catalog.inspect_err(|error| self.skipped.push(error.message.clone())).unwrap_or_default()
            });
            match ask(catalog, identifier, family) {
                Answer::Found(target) => return Some(target),
                Answer::Delegated(catalogs) => pending = catalogs.into_iter().rev().collect(),
                Answer::Unknown => pending.extend(catalog.next.iter().rev().cloned()),
            }
        }
        None
    }

    /// The error for a URI that names no local file, also not after it was `mapped` by a catalog.
    pub(super) fn explain_remote(&self, uri: &Url, mapped: Option<&Url>) -> Diagnostic {
        let mut error = Diagnostic::error(
            &file::REMOTE_HREF,
            format!("`{uri}` is not a local file, and nothing is fetched"),
        );
        error.notes.extend(
            mapped.map(|target| format!("a catalog maps it to `{target}`, which is not local either")),
        );
        error.notes.extend(self.skipped.iter().map(|reason| format!("a catalog was skipped: {reason}")));
        let copy = uri.path().rsplit(['/', ':']).next().filter(|name| !name.is_empty()).unwrap_or("copy.rng");
        let quoted = |text: &str| text.replace('&', "&amp;").replace('"', "&quot;").replace('<', "&lt;");
        let entry = format!("<uri name=\"{}\" uri=\"{}\"/>", quoted(uri.as_str()), quoted(copy));
        error.with_help(if self.roots.is_empty() {
            format!(
                "get a copy, save this beside it as catalog.xml, and pass `-C catalog.xml`:\n\
                 <catalog xmlns=\"{NAMESPACE}\">\n  {entry}\n</catalog>"
            )
        } else {
            format!("get a copy, and add this entry to a catalog beside it:\n{entry}")
        })
    }
}

fn read(uri: &Url, named_by: NamedBy, reader: &mut Reader, sources: &mut SourceMap) -> Result<Catalog> {
    entries::parse(reader.read(uri, named_by, Flag::Absent, sources)?, uri, sources)
}

fn ask(catalog: &Catalog, identifier: &str, family: Family) -> Answer {
    let mut matches: Vec<&Entry> = catalog
        .entries
        .iter()
        .filter(|entry| entry.family == family && is_match(entry, identifier))
        .collect();
    matches.sort_by_key(|entry| (entry.kind, Reverse(entry.pattern.len())));
    let Some(best) = matches.first() else { return Answer::Unknown };
    match best.kind {
        Kind::Exact | Kind::Suffix => Answer::Found(best.target.clone()),
        Kind::Rewrite => {
            let rewritten = format!("{}{}", best.target, &identifier[best.pattern.len()..]);
            Url::parse(&rewritten).map_or(Answer::Unknown, Answer::Found)
        }
        Kind::Delegate => Answer::Delegated(matches.iter().map(|entry| entry.target.clone()).collect()),
    }
}

fn is_match(entry: &Entry, identifier: &str) -> bool {
    match entry.kind {
        Kind::Exact => identifier == entry.pattern,
        Kind::Rewrite | Kind::Delegate => identifier.starts_with(&entry.pattern),
        Kind::Suffix => identifier.ends_with(&entry.pattern),
    }
}
