//! `choose-principal-files`: finds or makes the one file that stands for each namespace.
//!
//! Validators load one file for a namespace, so that file must include all the others. Needs target
//! namespaces. Afterwards a link is an include within a namespace, or an import of a principal file.
//! What a file of another namespace included, the includer now includes itself.
//!
//! ```text
//! out.xsd includes a.xsd, b.xsd    =>    out.xsd imports p.xsd
//! a.xsd and b.xsd are in urn:p           p.xsd includes a.xsd, b.xsd
//! ```

use rustc_hash::FxHashSet;

use crate::ir::xsd::{FileId, Link, OrderedMap, SchemaSet};
use crate::support::annotations::Annotations;
use crate::support::names::Symbol;
use crate::support::session::Session;

pub fn run(set: &mut SchemaSet, _: &mut Session) {
    let files = set.file_ids();
    let includes: Vec<Vec<Link>> = files.iter().map(|&file| includes(set, file)).collect();
    let included: FxHashSet<FileId> = includes.iter().flatten().map(|link| link.file).collect();
    let mut roots: OrderedMap<Symbol, Vec<FileId>> = OrderedMap::default();
    for &file in files.iter().filter(|file| !included.contains(file)) {
        roots.entry(set[file].namespace).or_default().push(file);
    }
    let originals: Vec<Vec<Link>> = files
        .iter()
        .zip(includes)
        .map(|(&file, links)| std::mem::replace(&mut set[file].links, links))
        .collect();

    for (namespace, roots) in roots {
        if roots.len() == 1 || roots[0] == set.entry() {
            let section = set.add_section(roots[0], None);
            set.principals.insert(namespace, section);
        }
        let section = set.principal(namespace);
        let principal = set[section].file;
        set[principal].link_plainly(roots.into_iter().filter(|&root| root != principal));
    }
    for (&file, mut links) in files.iter().zip(originals) {
        links.retain(|link| set[link.file].namespace != set[file].namespace);
        links.iter_mut().for_each(|link| link.file = set[set.principals[&set[link.file].namespace]].file);
        set[file].link(links);
    }
}

/// The files of its own namespace that a file includes, directly or through other namespaces.
fn includes(set: &SchemaSet, file: FileId) -> Vec<Link> {
    let mut found: OrderedMap<FileId, Annotations> = OrderedMap::default();
    let mut crossed = FxHashSet::default();
    let mut pending: Vec<(&Link, bool)> = set[file].links.iter().rev().map(|link| (link, true)).collect();
    while let Some((link, is_own)) = pending.pop() {
        if set[link.file].namespace == set[file].namespace {
            let annotations = found.entry(link.file).or_default();
            if is_own {
                annotations.absorb(&link.annotations);
            }
        } else if crossed.insert(link.file) {
            pending.extend(set[link.file].links.iter().rev().map(|link| (link, false)));
        }
    }
    found.into_iter().map(|(file, annotations)| Link::to(file, annotations)).collect()
}
