//! `legalize-ids`: turns the IDs that XSD cannot have into plain names.
//!
//! Afterwards no union holds an ID, an IDREF or an ENTITY, no list or enumeration is of IDs, and in XSD 1.0
//! a type or a definition has at most one ID attribute. No IDREF is left if a validator may miss an ID,
//! or if RELAX NG validators check no references.
//!
//! ```text
//! @id: xs:ID, @key: xs:ID, @to: xs:IDREF          @id: xs:ID, @key: xs:NCName, @to: xs:NCName
//! ```

use la_arena::ArenaMap;
use rng2xsd_diagnostics::codes::datatype::UNCHECKED_ID;
use rng2xsd_diagnostics::{Diagnostic, Span};

use super::lower::data::alloc;
use super::simple_types::{Used, Variants};
use crate::analysis::id_references::{Obstacle, obstacle};
use crate::ir::intermediate::{
    AttributeUseId, AttributeUseKind, Children, Content, Schema, SimpleTypeId, SimpleTypeKind,
};
use crate::support::datatypes::{Builtin, Facet, FacetKind};
use crate::support::names::Symbol;
use crate::support::occurs::Occurs;
use crate::support::session::Session;

pub fn run(schema: &mut Schema, session: &mut Session) {
    let is_concerned = |base| is_id(base) || is_pointer(base);
    if !schema.simple_types.values().filter_map(|simple_type| simple_type.kind.base()).any(is_concerned) {
        return;
    }
    let used = Used::of(schema);
    let mut notes = demote_nested_ids(schema, &used);
    if !session.options.target.allows_several_ids() {
        let mut sole = SoleIds { kept: ArenaMap::default(), notes: &mut notes };
        for &owner in &used.owners {
            sole.keep_first(schema, owner);
        }
    } else {
        notes.extend(demote_root_ids(schema));
    }
    notes.sort_by_key(Diagnostic::span);
    let has_references = used.simple_types.iter().filter_map(|&id| schema[id].kind.base()).any(is_reference);
    if let Some(first) = notes.first_mut().filter(|_| has_references) {
        first.notes.push("every IDREF becomes an NCName too, since it may point at such a name".into());
        demote_references(schema);
    } else if let Some(found) = has_references.then(|| obstacle(schema)).flatten() {
        notes.push(explain(found));
        demote_references(schema);
    }
    let used = if notes.is_empty() { used } else { Used::of(schema) };
    notes.extend(demote_pointers_in_unions(schema, &used));
    notes.sort_by_key(Diagnostic::span);
    notes.dedup_by_key(|note| note.span());
    session.diagnostics.extend(notes);
}

fn explain(obstacle: Obstacle) -> Diagnostic {
    const INCOMPATIBLE: &str =
        "that breaks RELAX NG DTD Compatibility, so RELAX NG validators check no references";
    let note = Diagnostic::note(&UNCHECKED_ID, "every IDREF becomes an NCName");
    match obstacle {
        Obstacle::Misplaced(span) => note
            .with_label(span, "this is not the whole value of an attribute")
            .with_note(INCOMPATIBLE)
            .with_help("make each `xsd:ID` and `xsd:IDREF` the whole content of an attribute"),
        Obstacle::Unnamed(span) => note
            .with_label(span, "this attribute has several names, or its element has a wildcard")
            .with_note(INCOMPATIBLE)
            .with_help("give the attribute one name, and list the names of its elements"),
        Obstacle::Conflict { typed, other } => note
            .with_label(typed, "this attribute is an ID or a reference")
            .with_label(other, "here it has another type, on an element of the same name")
            .with_note(INCOMPATIBLE)
            .with_help("give both the same type, or exclude the name from the wildcard"),
        Obstacle::Unseen(span) => note
            .with_label(span, "an XSD validator may not see this ID, so a reference to it would dangle")
            .with_help("keep elements with IDs out of wildcards and their content"),
    }
}

fn is_id(base: Builtin) -> bool {
    base == Builtin::Id
}

fn is_reference(base: Builtin) -> bool {
    matches!(base, Builtin::IdRef | Builtin::IdRefs)
}

/// Whether its values must be declared somewhere in the document.
fn is_pointer(base: Builtin) -> bool {
    is_reference(base) || matches!(base, Builtin::Entity | Builtin::Entities)
}

/// The same strings without a check across the document, if the node's base is one that `wanted` picks.
fn plain(schema: &mut Schema, id: SimpleTypeId, wanted: fn(Builtin) -> bool) -> Option<SimpleTypeKind> {
    let base = schema[id].kind.base().filter(|&base| wanted(base))?;
    let mut kind = schema[id].kind.clone();
    match &mut kind {
        _ if base.item().is_none() => kind.rebase(Builtin::NcName),
        SimpleTypeKind::Restriction(datatype) if datatype.facets.is_empty() => {
            let item = alloc(schema, SimpleTypeKind::Restriction(Builtin::NcName.into()), schema[id].span);
            kind = SimpleTypeKind::List { item, length: Occurs::ONE_OR_MORE, pattern: None };
        }
        SimpleTypeKind::Restriction(datatype) => {
            datatype.base = Builtin::NmTokens;
            datatype.facets.push(Facet::new(FacetKind::Pattern, r"[\i-[:]][^: ]*( [\i-[:]][^: ]*)*"));
        }
        _ => kind.rebase(Builtin::Token),
    }
    Some(kind)
}

/// In a union, a reference or an entity would also claim the values that are meant for a later member.
fn demote_pointers_in_unions(schema: &mut Schema, used: &Used) -> Vec<Diagnostic> {
    let mut places: Vec<Span> = Vec::new();
    let mut names = Variants::new(|schema: &mut Schema, id| {
        plain(schema, id, is_pointer).inspect(|_| places.push(schema[id].span))
    });
    for &id in &used.simple_types {
        if matches!(schema[id].kind, SimpleTypeKind::Union(_)) {
            names.apply_inside(schema, id);
        }
    }
    let note = |span| {
        Diagnostic::note(&UNCHECKED_ID, "a reference or an entity in a choice becomes an NCName")
            .with_label(span, "what it names need not exist")
            .with_help("make this type the whole content of an attribute")
    };
    places.into_iter().map(note).collect()
}

fn demote_nested_ids(schema: &mut Schema, used: &Used) -> Vec<Diagnostic> {
    let mut places: Vec<Span> = Vec::new();
    let mut ids = Variants::new(|schema: &mut Schema, id| {
        plain(schema, id, is_id).inspect(|_| places.push(schema[id].span))
    });
    for &id in &used.simple_types {
        match schema[id].kind {
            SimpleTypeKind::Enumeration(Builtin::Id, _) => {
                let variant = ids.of(schema, id);
                schema.simple_types[id].kind = schema[variant].kind.clone();
            }
            SimpleTypeKind::List { .. } | SimpleTypeKind::Union(_) => ids.apply_inside(schema, id),
            _ => {}
        }
    }
    let note = |span| {
        Diagnostic::note(&UNCHECKED_ID, "an ID in a choice, a list or a value becomes an NCName")
            .with_label(span, "not checked for being unique")
            .with_help("make `xsd:ID` the whole content of an attribute")
    };
    places.into_iter().map(note).collect()
}

/// In XSD 1.1 an ID in an element's content identifies its parent, which the document element lacks.
fn demote_root_ids(schema: &mut Schema) -> Vec<Diagnostic> {
    let mut notes = Vec::new();
    for type_id in Children::of_particle(schema, schema.start).declared.into_values() {
        let Content::Simple(content) = schema[type_id].content else { continue };
        let name = Variants::new(|schema: &mut Schema, id| plain(schema, id, is_id)).of(schema, content);
        if name != content {
            schema.types[type_id].content = Content::Simple(name);
            notes.push(
                Diagnostic::note(
                    &UNCHECKED_ID,
                    "an ID as the content of the document element becomes an NCName",
                )
                .with_label(schema[content].span, "in XSD 1.1 it would identify the parent")
                .with_help("make `xsd:ID` the whole content of an attribute"),
            );
        }
    }
    notes
}

fn demote_references(schema: &mut Schema) {
    for id in Used::of(schema).simple_types {
        if let Some(kind) = plain(schema, id, is_reference) {
            schema.simple_types[id].kind = kind;
        }
    }
}

struct SoleIds<'a> {
    /// The ID that each visited use kept. A later visit of another use may have demoted it.
    kept: ArenaMap<AttributeUseId, Option<AttributeUseId>>,
    notes: &'a mut Vec<Diagnostic>,
}

impl SoleIds<'_> {
    /// Leaves one ID attribute in `id`, and returns it. Groups stay, so the others change for all users.
    fn keep_first(&mut self, schema: &mut Schema, id: AttributeUseId) -> Option<AttributeUseId> {
        if let Some(&known) = self.kept.get(id) {
            return known.filter(|&attribute| id_type(schema, attribute).is_some());
        }
        let mut first = None;
        match &schema[id].kind {
            AttributeUseKind::Attribute(_) => first = id_type(schema, id).map(|_| id),
            &AttributeUseKind::Ref(define) => first = self.keep_first(schema, schema.attribute_group(define)),
            AttributeUseKind::Group(parts) => {
                for part in parts.clone() {
                    let found = self.keep_first(schema, part);
                    match (first.filter(|&first| id_type(schema, first).is_some()), found) {
                        // `xml:id` has one type in the whole XSD.
                        (Some(earlier), Some(later))
                            if earlier != later && is_in_xml_namespace(schema, later) =>
                        {
                            self.demote(schema, earlier, later);
                            first = found;
                        }
                        (Some(first), Some(later)) if first != later => self.demote(schema, later, first),
                        (kept, _) => first = kept.or(found),
                    }
                }
            }
            _ => {}
        }
        self.kept.insert(id, first);
        first
    }

    fn demote(&mut self, schema: &mut Schema, later: AttributeUseId, first: AttributeUseId) {
        let mut names = Variants::new(|schema: &mut Schema, id| plain(schema, id, is_id));
        let name = id_type(schema, later).map(|id| names.of(schema, id));
        if let AttributeUseKind::Attribute(attribute) = &mut schema.attribute_uses[later].kind {
            attribute.simple_type = name;
        }
        self.notes.push(
            Diagnostic::note(&UNCHECKED_ID, "XSD 1.0 allows an element only one ID attribute")
                .with_label(schema[later].span, "this one becomes an NCName")
                .with_label(schema[first].span, "this one stays")
                .with_help("use `--xsd-version 1.1` to keep both"),
        );
    }
}

fn is_in_xml_namespace(schema: &Schema, id: AttributeUseId) -> bool {
    matches!(&schema[id].kind, AttributeUseKind::Attribute(one) if one.name.namespace == Symbol::XML_NAMESPACE)
}

/// The type of an attribute, if that is an ID.
fn id_type(schema: &Schema, attribute: AttributeUseId) -> Option<SimpleTypeId> {
    let AttributeUseKind::Attribute(attribute) = &schema[attribute].kind else { return None };
    let mut named = attribute.simple_type?;
    while let SimpleTypeKind::Ref(define) = schema[named].kind {
        named = schema.named_simple_type(define);
    }
    attribute.simple_type.filter(|_| schema[named].kind.base().is_some_and(is_id))
}
