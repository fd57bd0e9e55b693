//! `link-files`: adds the imports and the prefixes that the text of each file needs, and freezes the set.
//!
//! A file imports the principal file of each namespace that it refers to, and the entry imports them
//! all. A target namespace for which the source has no prefix is the default namespace, unless the file
//! also needs names in no namespace. A file with an assertion binds the prefixes of all assertions.
//!
//! ```text
//! file out.xsd                   file out.xsd
//!   type t = { @p:x }      =>      binds p
//!                                  import p.xsd
//!                                  type t = { @p:x }
//! ```

use std::rc::Rc;

use indexmap::IndexSet;
use la_arena::ArenaMap;
use rustc_hash::FxBuildHasher;

use crate::ir::xsd::markup;
use crate::ir::xsd::walk::XsdNode;
use crate::ir::xsd::{
    Assertion, Component, FileId, Header, Linked, OrderedMap, Placed, Restriction, SchemaSet, SectionId,
    Spelling, TypeKind, Typing, XPath,
};
use crate::support::annotations::Annotations;
use crate::support::names::Symbol;
use crate::support::quirks::structures::READS_ASSERTIONS_WITH_OUTER_PREFIXES;
use crate::support::quirks::structures::SEES_ONLY_IMPORTS_BEFORE_REDEFINE;
use crate::support::session::Session;

type Namespaces = IndexSet<Symbol, FxBuildHasher>;

#[derive(Default)]
struct Needs {
    /// Of the components that it refers to.
    referred: Namespaces,
    /// Of values and excluded names, which are QNames too.
    named: Namespaces,
    /// Of XPath, to which the default namespace does not apply.
    prefixed: Namespaces,
    /// The same for its assertions, if it has any.
    asserted: Option<Namespaces>,
    markup: OrderedMap<Rc<str>, Rc<str>>,
    /// Those of the fields of its `xs:keyref`, if it has any. Each also names a key of the file's own namespace.
    key_references: Option<Namespaces>,
}

pub fn run(mut placed: Placed, session: &mut Session) -> Linked {
    let (set, options, target) = (&mut placed.set, session.options, session.options.target);
    let mut all_needs: OrderedMap<FileId, Needs> =
        set.file_ids().into_iter().map(|file| (file, Needs::of(set, file))).collect();
    share_key_references(set, &mut all_needs);
    let asserted: Namespaces =
        all_needs.iter().flat_map(|(_, needs)| needs.asserted.iter().flatten().copied()).collect();
    let mut headers = ArenaMap::default();
    for (file, mut needs) in all_needs {
        if let Some(own) = &needs.asserted {
            needs.prefixed.extend(if target.avoids(READS_ASSERTIONS_WITH_OUTER_PREFIXES) {
                &asserted
            } else {
                own
            });
        }
        needs.named.extend(needs.key_references.as_ref().map(|_| set[file].namespace));
        import(set, file, &needs.referred);
        if target.avoids(SEES_ONLY_IMPORTS_BEFORE_REDEFINE) {
            put_imports_before_redefine(set, file);
        }
        headers.insert(file, header(set, file, needs));
    }
    let spelling = Spelling {
        min_version: target.min_version(),
        element_wildcards: options.any_process_contents,
        attribute_wildcards: options.any_attribute_process_contents,
        layout: options.layout.clone(),
        traces_origins: options.traces_origins,
    };
    Linked::new(placed, headers, spelling)
}

/// Xerces-C reads each `xs:keyref` with the prefixes of the principal file, so that binds them too.
fn share_key_references(set: &SchemaSet, all_needs: &mut OrderedMap<FileId, Needs>) {
    let principal = |file: FileId| set[set.principals[&set[file].namespace]].file;
    let files: Vec<FileId> =
        all_needs.iter().filter(|(_, needs)| needs.key_references.is_some()).map(|(&file, _)| file).collect();
    let has_no_default = |needs: &Needs| needs.referred.union(&needs.named).any(|&one| one == Symbol::EMPTY);
    for &file in &files {
        let fields = all_needs[&file].key_references.clone().unwrap_or_default();
        let empty = has_no_default(&all_needs[&file]).then_some(Symbol::EMPTY);
        let needs = &mut all_needs[&principal(file)];
        needs.prefixed.extend(fields);
        needs.named.extend([set[file].namespace].into_iter().chain(empty));
    }
    for file in files {
        let empty = has_no_default(&all_needs[&principal(file)]).then_some(Symbol::EMPTY);
        all_needs[&file].named.extend(empty);
    }
}

impl Needs {
    fn of(set: &SchemaSet, file: FileId) -> Needs {
        let mut needs = Needs::default();
        needs.add_markup(&set[file].annotations);
        set[file].sections.iter().for_each(|&section| needs.add_markup(&set[section].annotations));
        for root in set.text_of(file) {
            needs.add_text_of(set, XsdNode::Component(root));
            set.walk(root, |node| {
                match node {
                    XsdNode::Component(other) if set.global(other).is_some() => {
                        needs.referred.insert(set.name_of(other).namespace);
                    }
                    _ => needs.add_text_of(set, node),
                }
                true
            });
        }
        needs
    }

    fn add_assertion(&mut self, assertion: &Assertion) {
        self.asserted.get_or_insert_default().extend(&assertion.test.namespaces);
    }

    fn add_markup(&mut self, annotations: &Annotations) {
        if annotations.is_empty() {
            return;
        }
        for (prefix, namespace) in markup::bindings(annotations) {
            self.markup.entry(prefix.clone()).or_insert_with(|| namespace.clone());
        }
    }

    fn add_text_of(&mut self, set: &SchemaSet, node: XsdNode) {
        self.add_markup(set.annotations(node));
        self.named.extend(set.wildcard(node).iter().flat_map(|one| &one.excluded).map(|name| name.namespace));
        let mut add_xpath = |xpath: &XPath| self.prefixed.extend(&xpath.namespaces);
        match node {
            XsdNode::Component(Component::Element(id)) => {
                set[id].constraints.iter().for_each(|constraint| add_xpath(&constraint.field));
                for reference in set[id].constraints.iter().flat_map(|one| &one.reference) {
                    self.key_references.get_or_insert_default().extend(&reference.field.namespaces);
                }
                if let Typing::Alternatives(alternatives) = &set[id].typing {
                    alternatives.iter().flat_map(|alternative| &alternative.test).for_each(add_xpath);
                }
            }
            XsdNode::Component(Component::Type(id)) => match &set[id].kind {
                TypeKind::Restriction(Restriction { values, assertions, .. }) => {
                    assertions.iter().for_each(|assertion| self.add_assertion(assertion));
                    self.named.extend(values.iter().filter_map(|value| value.literal.namespace));
                }
                // xmlschema reads an inherited assertion with the prefixes of the derived type's file.
                TypeKind::Complex(_) => set
                    .lineage(id)
                    .iter()
                    .flat_map(|one| &one.assertions)
                    .for_each(|one| self.add_assertion(one)),
                TypeKind::List(_) | TypeKind::Union(_) => {}
            },
            _ => {}
        }
    }
}

fn import(set: &mut SchemaSet, file: FileId, referred: &Namespaces) {
    let imported: Vec<SectionId> = if file == set.entry() {
        set.principals.values().copied().collect()
    } else {
        referred.iter().map(|namespace| set.principals[namespace]).collect()
    };
    let foreign = imported.into_iter().filter(|&section| set.namespace_of(section) != set[file].namespace);
    let principals: Vec<FileId> = foreign.map(|section| set[section].file).collect();
    set[file].link_plainly(principals);
}

fn put_imports_before_redefine(set: &mut SchemaSet, file: FileId) {
    if set[file].links.iter().any(|link| !link.redefinitions.is_empty()) {
        let mut links = std::mem::take(&mut set[file].links);
        links.sort_by_key(|link| set[link.file].namespace == set[file].namespace);
        set[file].links = links;
    }
}

fn header(
    set: &mut SchemaSet,
    file: FileId,
    Needs { mut referred, named, prefixed, markup, .. }: Needs,
) -> Header {
    let own = set[file].namespace;
    referred.extend(named);
    let unprefixed =
        own != Symbol::EMPTY && !set.prefixes.is_from_source(own) && !referred.contains(&Symbol::EMPTY);
    if unprefixed {
        referred.shift_remove(&own);
    }
    referred.extend(prefixed);
    referred.retain(|namespace| {
        ![Symbol::EMPTY, Symbol::XML_NAMESPACE, Symbol::XSD_NAMESPACE].contains(namespace)
    });
    for &namespace in &referred {
        set.prefixes.require(namespace, &set.names);
    }
    let mut bound: Vec<Symbol> = referred.into_iter().collect();
    bound.sort_by_key(|&namespace| set.prefixes.get(namespace));
    Header { unprefixed, bound, markup_prefixes: markup }
}
