//! `bundle-files`: with `--bundle`, leaves one file for each namespace.
//!
//! Needs the principal files. Each takes the sections of the files that it includes, ahead of its own.
//! The further files are named after the entry, so that they clash with no other schema's.
//!
//! ```text
//! file book.xsd includes lib.xsd    =>    file book.xsd, with the components of lib.xsd
//! file xml.xsd                            file book-xml.xsd
//! ```

use std::path::Path;

use la_arena::{Arena, ArenaMap};

use crate::ir::xsd::naming::TakenNames;
use crate::ir::xsd::{File, FileId, Link, Placed, SchemaSet, SectionId};
use crate::support::annotations::Annotations;
use crate::support::session::Session;

pub fn run(Placed { set, .. }: &mut Placed, session: &mut Session) {
    let mut taken = TakenNames::default();
    taken.files.reserve(&set[set.entry()].name);
    session.options.imports.iter().for_each(|import| taken.files.reserve(import.file_name()));
    let entry_stem = Path::new(&set[set.entry()].name).with_extension("").display().to_string();

    let mut principals: Vec<FileId> = set.principals.values().map(|&section| set[section].file).collect();
    principals.sort_by_key(|&file| file != set.entry());
    let mut bundles = Arena::new();
    let mut absorbed = ArenaMap::default();
    for principal in principals {
        let File { namespace, is_external, source, .. } = set[principal];
        let name = if principal == set.entry() || is_external {
            set[principal].name.clone()
        } else {
            let word = set.word_for(namespace);
            taken.files.invent_after(&entry_stem, &word, "xsd")
        };
        let annotations = std::mem::take(&mut set[principal].annotations);
        let mut sections = Vec::new();
        gather(set, principal, Annotations::NONE, &mut absorbed, &mut sections);
        bundles.alloc(File { source, is_external, annotations, sections, ..File::new(name, namespace) });
    }
    for (id, bundle) in bundles.iter() {
        bundle.sections.iter().for_each(|&section| set[section].file = id);
    }
    set.files = bundles;
}

/// Lists the sections of a file after those of the files that it includes. What annotated a file or a
/// link to it becomes a section of its own.
fn gather(
    set: &mut SchemaSet,
    file: FileId,
    mut heading: Annotations,
    absorbed: &mut ArenaMap<FileId, ()>,
    sections: &mut Vec<SectionId>,
) {
    let is_new = absorbed.insert(file, ()).is_none();
    heading.absorb(&std::mem::take(&mut set[file].annotations));
    let (includes, imports): (Vec<Link>, Vec<Link>) = std::mem::take(&mut set[file].links)
        .into_iter()
        .partition(|link| set[link.file].namespace == set[file].namespace);
    imports.iter().for_each(|link| heading.absorb(&link.annotations));
    let own = if is_new { std::mem::take(&mut set[file].sections) } else { Vec::new() };
    if !heading.is_empty() {
        let section = set.add_section(file, None);
        set[section].annotations = heading;
        sections.push(section);
    }
    for link in includes {
        gather(set, link.file, link.annotations, absorbed, sections);
    }
    sections.extend(own);
}
