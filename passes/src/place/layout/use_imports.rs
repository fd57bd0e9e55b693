//! `use-imports`: with `--import`, leaves the names of a namespace to an XSD that exists already.
//!
//! That XSD is not read. Each element and attribute of its namespace becomes a reference to the global
//! declaration there, with a warning, and what only their contents used is dropped. Needs the global
//! elements. This is the one pass of its level that changes which documents are valid.
//!
//! ```text
//! type t = { @xml:lang?: xs:string }    =>    type t = { @xml:lang? }
//!                                             file https://www.w3.org/2001/xml.xsd, external
//! ```

use rng2xsd_diagnostics::codes::output::{IMPORTED_DECLARATION, UNUSED_IMPORT};
use rng2xsd_diagnostics::{Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use thin_vec::ThinVec;

use crate::ir::xsd::{
    Attribute, AttributeUse, AttributeUseId, AttributeUseKind, ComplexType, Component, Element, ElementId,
    Global, ParticleTerm, SchemaSet, SectionId, TypeKind, TypeRef, Typing,
};
use crate::support::annotations::Annotations;
use crate::support::datatypes::Builtin;
use crate::support::names::{QName, Symbol, XML_NAMESPACE};
use crate::support::options::Import;
use crate::support::session::Session;

const XLINK_NAMESPACE: &str = "http://www.w3.org/1999/xlink";

/// What W3C's own schemas allow in the attributes that they restrict.
const STANDARD_VALUES: [(&str, &[&str], &str); 9] = [
    (XML_NAMESPACE, &["lang"], "a language tag or the empty string"),
    (XML_NAMESPACE, &["space"], "`default` and `preserve`"),
    (XML_NAMESPACE, &["base"], "a URI"),
    (XML_NAMESPACE, &["id"], "a name that is unique in the document"),
    (XLINK_NAMESPACE, &["type"], "`simple`, `extended`, `title`, `resource`, `locator` and `arc`"),
    (XLINK_NAMESPACE, &["href", "role", "arcrole"], "a URI"),
    (XLINK_NAMESPACE, &["show"], "`new`, `replace`, `embed`, `other` and `none`"),
    (XLINK_NAMESPACE, &["actuate"], "`onLoad`, `onRequest`, `other` and `none`"),
    (XLINK_NAMESPACE, &["label", "from", "to"], "a name without a colon"),
];

pub fn run(set: &mut SchemaSet, session: &mut Session) {
    let options = session.options;
    let in_use = set.reach(set.start.iter().map(|&id| Component::Element(id)).collect());
    let mut importer = Importer { set, stubs: FxHashMap::default(), first_uses: FxHashMap::default() };
    let mut imported = Vec::new();
    for import in &options.imports {
        match importer.import(import) {
            Some(namespace) => imported.push((namespace, import)),
            None => session.report(unused(importer.set, import)),
        }
    }
    let first_uses = importer.first_uses;
    let remaining = drop_unreached(set, &in_use);
    yield_file_names(set, &options.imports);
    for (namespace, import) in imported {
        for stub in set[set.principals[&namespace]].components.iter().filter(|stub| remaining.contains(stub))
        {
            session.report(warning(set, *stub, first_uses[stub], import));
        }
    }
    if !options.target.allows_several_ids() {
        keep_one_id(set);
    }
}

#[derive(Clone, Copy)]
struct Use {
    span: Span,
    /// Whether any use had a default, which might not fit the other declaration.
    lost_default: bool,
}

struct Importer<'a> {
    set: &'a mut SchemaSet,
    /// What stands for each declaration of the other XSD, by its name and whether it is an element.
    stubs: FxHashMap<(QName, bool), Component>,
    first_uses: FxHashMap<Component, Use>,
}

impl Importer<'_> {
    /// Returns the namespace, if the schema has a name in it.
    fn import(&mut self, import: &Import) -> Option<Symbol> {
        let set = &mut *self.set;
        let namespace = import.namespace_in(&set.names)?;
        let elements: Vec<ElementId> = set
            .elements
            .iter()
            .filter(|(_, one)| one.name.namespace == namespace)
            .map(|(id, _)| id)
            .collect();
        let is_concerned = |(id, one): (AttributeUseId, &AttributeUse)| match one.kind {
            AttributeUseKind::Attribute { attribute, .. } => {
                (set[attribute].name.namespace == namespace).then_some((id, set[attribute].name))
            }
            _ => None,
        };
        let attributes: Vec<_> = set.attribute_uses.iter().filter_map(is_concerned).collect();
        if elements.is_empty() && attributes.is_empty() {
            return None;
        }
        let section = set.principal(namespace);
        set[section].components.clear();
        let file = set[section].file;
        (set[file].name, set[file].is_external) = (import.location.clone(), true);

        let stubs: FxHashMap<ElementId, ElementId> =
            elements.into_iter().map(|id| (id, self.element(id, section))).collect();
        let replace = |id: &mut ElementId| *id = stubs.get(id).copied().unwrap_or(*id);
        self.set.start.iter_mut().for_each(replace);
        for particle in self.set.particles.values_mut() {
            if let ParticleTerm::Element(id) = &mut particle.term {
                replace(id);
            }
        }
        attributes.into_iter().for_each(|(id, name)| self.attribute(id, name, section));
        Some(namespace)
    }

    fn element(&mut self, id: ElementId, section: SectionId) -> ElementId {
        let Element { name, span, .. } = self.set[id];
        let stub = match self.stubs.get(&(name, true)) {
            Some(&Component::Element(stub)) => stub,
            _ => self.set.elements.alloc(Element {
                typing: Typing::Fixed(TypeRef::Builtin(Builtin::String)),
                xsi_types: ThinVec::new(),
                constraints: ThinVec::new(),
                annotations: Annotations::NONE,
                ..self.set[id].clone()
            }),
        };
        self.record(Component::Element(stub), name, section, Use { span, lost_default: false });
        stub
    }

    fn attribute(&mut self, id: AttributeUseId, name: QName, section: SectionId) {
        let stub = match self.stubs.get(&(name, false)) {
            Some(&Component::Attribute(stub)) => stub,
            _ => {
                let is_id = name.namespace == Symbol::XML_NAMESPACE && &self.set.names[name.local] == "id";
                let type_ref = TypeRef::Builtin(if is_id { Builtin::Id } else { Builtin::String });
                self.set.attributes.alloc(Attribute { name, global: None, type_ref })
            }
        };
        let AttributeUse { kind, span, .. } = &mut self.set[id];
        let AttributeUseKind::Attribute { attribute, default, .. } = kind else { return };
        *attribute = stub;
        let one = Use { span: *span, lost_default: default.take().is_some() };
        self.record(Component::Attribute(stub), name, section, one);
    }

    fn record(&mut self, stub: Component, name: QName, section: SectionId, one: Use) {
        if self.stubs.insert((name, matches!(stub, Component::Element(_))), stub).is_none() {
            self.set.place(stub, Global { name: name.local, section });
        }
        let first = self.first_uses.entry(stub).or_insert(one);
        *first = Use { span: first.span.min(one.span), lost_default: first.lost_default || one.lost_default };
    }
}

/// Drops what documents could use before and cannot now, and returns what is left. Our own global
/// elements stay, since a wildcard of the other XSD may ask for them.
fn drop_unreached(set: &mut SchemaSet, was_in_use: &FxHashSet<Component>) -> FxHashSet<Component> {
    let is_root = |component: &Component| {
        !set.is_external(*component)
            && (matches!(component, Component::Element(_)) || !was_in_use.contains(component))
    };
    let start = set.start.iter().map(|&id| Component::Element(id));
    let remaining = set.reach(set.components().filter(is_root).chain(start).collect());
    for section in set.sections.values_mut() {
        section.components.retain(|component| remaining.contains(component));
    }
    // Later passes look through the whole arena for types that need a name.
    for (id, dropped) in set.types.iter_mut() {
        if !remaining.contains(&Component::Type(id)) {
            dropped.kind = TypeKind::Complex(ComplexType::default());
        }
    }
    remaining
}

/// No file of ours may replace an imported one.
fn yield_file_names(set: &mut SchemaSet, imports: &[Import]) {
    imports.iter().for_each(|import| set.taken.files.reserve(import.file_name()));
    for file in set.files.values_mut().skip(1).filter(|file| !file.is_external) {
        if imports.iter().any(|import| import.file_name().to_lowercase() == file.name.to_lowercase()) {
            file.name = set.taken.files.invent(file.name.trim_end_matches(".xsd"), "xsd");
        }
    }
}

/// An imported `xml:id` is an ID whatever the source says, and XSD 1.0 allows a type no second one.
fn keep_one_id(set: &mut SchemaSet) {
    let mut seconds = Vec::new();
    let owners = set.types.values().filter_map(|one| Some(&one.complex()?.attributes));
    for uses in owners.chain(set.attribute_groups.values().map(|group| &group.attributes)) {
        let mut ids = set.attributes_in(uses);
        ids.retain(|&(_, attribute)| set.builtin_base(set[attribute].type_ref) == Some(Builtin::Id));
        if ids.iter().any(|&(_, attribute)| set[attribute].global.is_some()) {
            seconds.extend(ids.into_iter().map(|(_, id)| id).filter(|&id| set[id].global.is_none()));
        }
    }
    if seconds.is_empty() {
        return;
    }
    // A reference may point at a name that is no longer an ID.
    let is_reference = |base| matches!(base, Some(Builtin::IdRef | Builtin::IdRefs));
    let references = set.attributes.iter().filter(|(_, one)| is_reference(set.builtin_base(one.type_ref)));
    seconds.extend(references.map(|(id, _)| id));
    for id in seconds {
        let is_list = set.builtin_base(set[id].type_ref) == Some(Builtin::IdRefs);
        set[id].type_ref = TypeRef::Builtin(if is_list { Builtin::NmTokens } else { Builtin::NcName });
    }
}

fn warning(set: &SchemaSet, stub: Component, first: Use, import: &Import) -> Diagnostic {
    let QName { namespace, local } = set.name_of(stub);
    let local = &set.names[local];
    let name = set.prefixes.get(namespace).map_or(local.to_owned(), |prefix| format!("{prefix}:{local}"));
    let is_attribute = matches!(stub, Component::Attribute(_));
    let kind = if is_attribute { "attribute" } else { "element" };
    let standard = STANDARD_VALUES
        .iter()
        .find(|(known, names, _)| is_attribute && *known == import.namespace && names.contains(&local));
    let message = format!("the {kind} `{name}` is checked as `{}` declares it", import.location);
    let mut warning = Diagnostic::warning(&IMPORTED_DECLARATION, message)
        .with_label(first.span, format!("what this says about its {} is not used", if is_attribute { "value" } else { "content" }))
        .with_note("the XSD accepts more where that declaration is wider, and rejects valid documents where it is stricter")
        .with_help(format!("check that it declares a global {kind} `{local}` that allows all that this does"));
    warning.notes.extend(standard.map(|(_, _, values)| format!("W3C's declaration allows only {values}")));
    warning.notes.extend(first.lost_default.then(|| "its default value is left out".into()));
    warning
}

fn unused(set: &SchemaSet, import: &Import) -> Diagnostic {
    let names = set.elements.values().map(|one| one.name).chain(set.attributes.values().map(|one| one.name));
    let namespaces = names.map(|name| name.namespace).filter(|&namespace| namespace != Symbol::EMPTY);
    let likeness = |&namespace: &Symbol| match set.prefixes.get(namespace) {
        Some(prefix) if prefix == import.namespace => 1.0,
        _ => strsim::normalized_levenshtein(&set.names[namespace], &import.namespace),
    };
    let distinct: indexmap::IndexSet<Symbol> = namespaces.collect();
    let nearest = distinct.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let help = match nearest.filter(|nearest| likeness(nearest) > 0.7) {
        Some(nearest) => format!("did you mean `{}`?", &set.names[nearest]),
        None => "give the namespace's URI exactly as the schema spells it".into(),
    };
    let message =
        format!("nothing is imported for `{}`, since the schema has no name in it", import.namespace);
    Diagnostic::warning(&UNUSED_IMPORT, message).with_help(help)
}
