//! Compares an included file, as converted alone, with what it has become in the whole schema.

use rustc_hash::FxHashSet;

use super::derive::{Change, Pair};
use super::index::{Index, constraints, identity, key};
use crate::ir::xsd::print::{ComponentPrinter, title};
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{Component, FileId, SchemaSet};
use crate::support::target::Target;

/// How the whole schema can be written around the original text of some files.
#[derive(Default)]
pub struct Plan {
    pub files: Vec<FileId>,
    pub unchanged: Vec<Component>,
    pub changed: Vec<(Component, Change)>,
    /// The keys of what the original text declares in place of the whole schema, or besides it.
    pub unused_names: Vec<String>,
}

impl Plan {
    /// An error says why there is no plan.
    pub fn make(
        set: &SchemaSet,
        index: &Index,
        original: &SchemaSet,
        includer: FileId,
        reached: &[FileId],
        target: Target,
    ) -> Result<Plan, String> {
        let mut plan =
            Plan { files: match_files(set, index, original, includer, reached)?, ..Plan::default() };
        let own_namespace = original[original.entry()].namespace;
        let (mut unused, mut redefined) = (Vec::new(), FxHashSet::default());
        for old in original.components() {
            let is_kept = original.name_of(old).namespace == own_namespace;
            let cannot = |what: &str| format!("{} {what}", title(original, old));
            let key = key(original, old);
            match index.components.get(&key) {
                Some(&new)
                    if ComponentPrinter::exact(set).component(new)
                        == ComponentPrinter::exact(original).component(old) =>
                {
                    if is_kept {
                        plan.unchanged.push(new);
                        plan.unused_names.push(key);
                    }
                }
                _ if !is_kept => return Err(cannot("changes in another namespace")),
                Some(Component::Element(_) | Component::Attribute(_)) => return Err(cannot("changes")),
                Some(&new) => {
                    let change = Pair { new: set, old: original, target }.change(new, old);
                    plan.changed.push((
                        new,
                        change.ok_or_else(|| cannot("is neither extended nor plainly restricted"))?,
                    ));
                    redefined.insert(old);
                }
                None if index.unused_names.contains(&key) => {
                    return Err(cannot("is also in another included file"));
                }
                None => {
                    plan.unused_names.push(key);
                    unused.push(old);
                }
            }
        }
        if let Some(&old) = unused.iter().find(|&&old| is_affected(original, old, &redefined)) {
            return Err(format!("{} would stay though it is replaced", title(original, old)));
        }
        plan.check_constraint_names(index, original)?;
        Ok(plan)
    }

    /// Identity constraints have one symbol space, wherever they stand.
    fn check_constraint_names(&mut self, index: &Index, original: &SchemaSet) -> Result<(), String> {
        let unchanged: FxHashSet<Component> = self.unchanged.iter().copied().collect();
        let own_namespace = original[original.entry()].namespace;
        let is_kept = |&(_, root): &(String, Component)| original.name_of(root).namespace == own_namespace;
        let kept: Vec<String> =
            constraints(original).into_iter().filter(is_kept).map(|(key, _)| key).collect();
        let stays_here = |key| index.constraints.get(key).is_some_and(|root| !unchanged.contains(root));
        if kept.iter().any(|key| stays_here(key) || index.unused_names.contains(key)) {
            return Err("an xs:key or xs:unique would be declared twice".into());
        }
        self.unused_names.extend(kept);
        Ok(())
    }
}

/// The files whose text can be replaced by that of the original's files of the entry's namespace.
fn match_files(
    set: &SchemaSet,
    index: &Index,
    original: &SchemaSet,
    includer: FileId,
    reached: &[FileId],
) -> Result<Vec<FileId>, String> {
    let namespace = set[includer].namespace;
    let files: Vec<FileId> =
        reached.iter().copied().filter(|&file| set[file].namespace == namespace).collect();
    let mut here: Vec<_> = files.iter().map(|&file| (identity(set, &set[file]), set[file].source)).collect();
    let own = original.files.values().filter(|file| file.namespace == original[original.entry()].namespace);
    let mut there: Vec<_> = own.map(|file| (identity(original, file), file.source)).collect();
    here.sort_unstable();
    there.sort_unstable();
    // The first principal file is the entry, and the others are imported by name.
    let mut imported = original.principals.values().skip(1).map(|&section| &original[original[section].file]);
    if here != there || !imported.all(|file| index.principals.contains(&identity(original, file))) {
        return Err("on its own it has other namespaces or file names".into());
    }
    let inside: FxHashSet<FileId> = files.iter().copied().collect();
    let is_linked_from_outside = |&file: &FileId| {
        let mut linkers = index.linkers(set, file);
        linkers.any(|(linker, _)| !inside.contains(&linker) && (linker, file) != (includer, files[0]))
    };
    if files.iter().any(is_linked_from_outside) {
        return Err("it, or a file that it includes, is also included elsewhere".into());
    }
    Ok(files)
}

/// Whether a component that nothing uses any more could still matter: by standing in for an abstract
/// element, or by becoming illegal through a change to what it is built from.
fn is_affected(set: &SchemaSet, component: Component, redefined: &FxHashSet<Component>) -> bool {
    let (mut pending, mut seen, mut affected) = (vec![component], FxHashSet::default(), false);
    while let Some(root) = pending.pop() {
        set.walk(root, |node| {
            match node {
                XsdNode::Component(Component::Element(id)) => affected |= set[id].typing.is_abstract(),
                XsdNode::Component(other) if set.global(other).is_some() && seen.insert(other) => {
                    affected |= redefined.contains(&other);
                    pending.push(other);
                }
                _ => {}
            }
            true
        });
    }
    affected
}
