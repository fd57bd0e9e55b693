//! What each included file is compared with. It is gathered once, since a schema may include thousands.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::xsd::print::title;
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{Component, File, FileId, OrderedMap, SchemaSet};
use crate::support::collections::grouped;

pub struct Index {
    /// The top-level components by their [`key`], but for those that an original text has replaced.
    pub components: FxHashMap<String, Component>,
    /// The top-level component that holds each identity constraint.
    pub constraints: FxHashMap<String, Component>,
    /// The [`identity`] of each principal file.
    pub principals: FxHashSet<(String, String)>,
    /// The keys of what the original texts so far declare.
    pub unused_names: FxHashSet<String>,
    /// For each file, those that include or import it, with the position of that link.
    links_to: OrderedMap<FileId, Vec<(FileId, usize)>>,
}

impl Index {
    pub fn of(set: &SchemaSet) -> Index {
        let links = set.files.iter().flat_map(|(linker, file)| {
            file.links.iter().enumerate().map(move |(position, link)| (link.file, (linker, position)))
        });
        Index {
            components: set.components().map(|one| (key(set, one), one)).collect(),
            constraints: constraints(set).into_iter().collect(),
            principals: set
                .principals
                .values()
                .map(|&section| identity(set, &set[set[section].file]))
                .collect(),
            unused_names: FxHashSet::default(),
            links_to: grouped(links),
        }
    }

    /// The files that still link to `file`, with the position of that link. An original text has no links.
    pub fn linkers<'a>(
        &'a self,
        set: &'a SchemaSet,
        file: FileId,
    ) -> impl Iterator<Item = (FileId, usize)> + 'a {
        let all = self.links_to.get(&file).into_iter().flatten().copied();
        all.filter(|&(linker, _)| !set[linker].links.is_empty())
    }
}

/// Equal for components of two sets that have one name in one symbol space.
pub fn key(set: &SchemaSet, component: Component) -> String {
    format!("{} {}", title(set, component), &set.names[set.name_of(component).namespace])
}

/// Equal for files of two sets that have one name and one target namespace.
pub fn identity(set: &SchemaSet, file: &File) -> (String, String) {
    (file.name.clone(), set.names[file.namespace].to_owned())
}

/// The key of each identity constraint, with the top-level component that holds it.
pub fn constraints(set: &SchemaSet) -> Vec<(String, Component)> {
    let mut found = Vec::new();
    set.walk_all(|root, node| {
        if let XsdNode::Component(Component::Element(id)) = node {
            let namespace = &set.names[set.name_of(root).namespace];
            let keys = set[id].constraints.iter().map(|one| format!("constraint {} {namespace}", one.name));
            found.extend(keys.map(|key| (key, root)));
        }
    });
    found
}
