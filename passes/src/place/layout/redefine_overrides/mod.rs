//! `redefine-overrides`: with `--overrides=redefine`, writes the changes to an included file in the
//! file that includes it.
//!
//! The driver converts the included file alone, and the result is compared with the components that it has
//! here. If `xs:redefine` can state every difference, the original stands in for them, and components that
//! it lacks move to the includer. Otherwise nothing changes and a note says why.
//!
//! ```text
//! file out.xsd                       file out.xsd
//!   include lib.xsd                    redefine lib.xsd
//! file lib.xsd                  =>       attributeGroup common = attributeGroup common, @role
//!   attributeGroup common = @id, @role   file lib.xsd, as when converted alone
//! ```

mod compare;
mod derive;
mod index;

use std::rc::Rc;

use rng2xsd_diagnostics::codes::output::REDEFINE_IMPOSSIBLE;
use rng2xsd_diagnostics::{Diagnostic, FileId as SourceId, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::xsd::{FileId, Global, Linked, OrderedMap, Original, Placed, SchemaSet, SectionId};
use crate::support::collections::{distinct, grouped};
use crate::support::options::{Examples, Options, Overrides};
use crate::support::session::{Input, Session, Syntax};
use crate::support::target::Target;
use compare::Plan;
use index::{Index, key};

/// An included file that the driver is to convert alone.
pub struct WantedOriginal {
    pub file: FileId,
    pub entry: Input,
    pub options: Options,
}

/// The included files as converted alone. A file that is no correct schema on its own is missing.
pub type Originals = FxHashMap<FileId, Rc<Linked>>;

/// The included files that an includer of the same namespace changes.
pub fn wanted(set: &Placed, session: &Session) -> Vec<WantedOriginal> {
    let inclusions = set
        .files
        .iter()
        .flat_map(|(includer, file)| file.source_includes.iter().map(move |&included| (includer, included)));
    let changes = Changes::of(set);
    let changed = inclusions.filter(|&(includer, included)| {
        set[includer].namespace == set[included].namespace
            && changes.first(set, includer, &reach(set, included)).is_some()
    });
    let request = |file: FileId| {
        let mut options = Options {
            overrides: Overrides::Replace,
            examples: Examples::First(0),
            strict: false,
            jaxb: None,
            schematron: false,
            embed_schematron: false,
            ..session.options.clone()
        };
        options.layout.entry_name = set[file].name.clone();
        let source = set[file].source?;
        // The compact syntax has no token that begins with `<`.
        let is_xml = session.sources.file(source).text.trim_start().starts_with('<');
        let entry = Input { file: source, syntax: if is_xml { Syntax::Xml } else { Syntax::Compact } };
        Some(WantedOriginal { file, entry, options })
    };
    distinct(changed.map(|(_, included)| included)).into_iter().filter_map(request).collect()
}

pub fn run(set: &mut Placed, originals: &Originals, session: &mut Session) {
    let (mut index, changes) = (Index::of(set), Changes::of(set));
    let mut done = FxHashSet::default();
    for includer in set.file_ids() {
        for included in set[includer].source_includes.clone() {
            if set.originals.contains_idx(includer)
                || set.originals.contains_idx(included)
                || !done.insert(included)
            {
                continue;
            }
            let files = reach(set, included);
            let Some(change) = changes.first(set, includer, &files) else { continue };
            if let Err(reason) =
                redefine(set, includer, &files, &mut index, originals, session.options.target)
            {
                let name = &set[included].name;
                session.report(
                    Diagnostic::note(
                        &REDEFINE_IMPOSSIBLE,
                        format!("{name} holds the final definitions, because {reason}"),
                    )
                    .with_label(change, "this changes the included file")
                    .with_note(
                        "xs:redefine can only extend or restrict groups and named types of its own namespace",
                    ),
                );
            }
        }
    }
}

/// A file, then all that its source includes.
fn reach(set: &SchemaSet, file: FileId) -> Vec<FileId> {
    let mut files = indexmap::IndexSet::from([file]);
    let mut next = 0;
    while let Some(&file) = files.get_index(next) {
        files.extend(&set[file].source_includes);
        next += 1;
    }
    files.into_iter().collect()
}

/// For each file and each source file, the sections of the one that have a part from the other.
struct Changes(OrderedMap<(FileId, SourceId), Vec<SectionId>>);

impl Changes {
    fn of(set: &SchemaSet) -> Changes {
        let sections =
            set.files.iter().flat_map(|(id, file)| file.sections.iter().map(move |&one| (id, one)));
        Changes(grouped(sections.flat_map(|(file, section)| {
            set[section].parts.iter().map(move |part| ((file, part.file), section))
        })))
    }

    /// The first place where the includer overrides or adds to a definition of the files.
    fn first(&self, set: &SchemaSet, includer: FileId, files: &[FileId]) -> Option<Span> {
        let sources: FxHashSet<SourceId> = files.iter().filter_map(|&file| set[file].source).collect();
        let from_outside = |&section: &SectionId| {
            set[section].parts.iter().copied().find(|part| !sources.contains(&part.file))
        };
        let of_includer = sources.iter().filter_map(|&source| self.0.get(&(includer, source))).flatten();
        let mut own = files.iter().flat_map(|&file| &set[file].sections);
        own.find_map(from_outside).or_else(|| of_includer.filter_map(from_outside).min())
    }
}

fn redefine(
    set: &mut Placed,
    includer: FileId,
    files: &[FileId],
    index: &mut Index,
    originals: &Originals,
    target: Target,
) -> Result<(), String> {
    let included = files[0];
    let link = index.linkers(set, included).find(|&(linker, _)| linker == includer);
    let Some((_, link)) = link.filter(|_| set[included].namespace == set[includer].namespace) else {
        return Err("it has another target namespace".into());
    };
    let original = originals.get(&included).ok_or("it is not a correct schema on its own")?;
    let plan = Plan::make(set, index, original, includer, files, target)?;
    for &file in &plan.files {
        let mut written = original.files.iter().filter(|(_, own)| !own.is_external);
        if let Some((own, _)) = written.find(|(_, own)| own.name == set[file].name) {
            set.originals.insert(file, Original { set: original.clone(), file: own });
        }
    }
    index.unused_names.extend(plan.unused_names.iter().cloned());
    for &component in plan.unchanged.iter().chain(plan.changed.iter().map(|(component, _)| component)) {
        index.components.remove(&key(set, component));
    }
    set.left_to_originals.extend(&plan.unchanged);
    apply(&mut set.set, plan, includer, link);
    Ok(())
}

fn apply(set: &mut SchemaSet, plan: Plan, includer: FileId, link: usize) {
    for component in plan.unchanged {
        set.remove(component);
    }
    for (component, change) in plan.changed {
        set.remove(component);
        change.apply(set, component);
        set[includer].links[link].redefinitions.push(component);
    }
    // What is left in the files is new.
    let section = set.add_section(includer, None);
    for &file in &plan.files {
        for component in set.components_of(file).collect::<Vec<_>>() {
            let name = set.name_of(component).local;
            set.place(component, Global { name, section });
        }
        set[file].sections.clear();
        set[file].links.clear();
    }
}
