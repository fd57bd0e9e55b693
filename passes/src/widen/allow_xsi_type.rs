//! `allow-xsi-type`: gives the elements that may have `xsi:type` a type from which the named ones derive.
//!
//! An XSD validator demands that `xsi:type` names a type, and one that is derived from the element's.
//! Needs tidy simple types. Afterwards an element that may name a built-in type has a built-in type
//! itself, and any other name is listed by one type, or by types that are declared as `xs:anyType`.
//!
//! The built-in type is the nearest one above the content and the named ones, without facets. An element with
//! children or required attributes cannot have one, so it keeps its own type and validators reject such a name.
//!
//! ```text
//! element e { attribute xsi:type { xsd:QName "xs:int" | xsd:QName "xs:decimal" }, xsd:int }
//!
//! type #1 = (); xs:int            type #1 = xs:decimal
//!                                     xsi:type xs:int, xs:decimal
//!                                     loses xsi-type
//! ```

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::lower::data::alloc;
use crate::analysis::profile::Profiles;
use crate::analysis::xsi::{is_mentioned, listed_types, mentions};
use crate::ir::intermediate::*;
use crate::ir::simplified::{Flags, PatternId, PatternKind, content_of};
use crate::support::datatypes::Builtin;
use crate::support::datatypes::xml_names::is_ncname;
use crate::support::names::{Symbol, Wildcard};
use crate::support::occurs::Occurs;
use crate::support::session::Session;

pub fn run(schema: &mut Schema, _: &mut Session) {
    if !is_mentioned(&schema.grammar, "type") {
        return;
    }
    // An alternative is no element's type: `xsi:type` is settled for all alternatives at once.
    let declared: FxHashSet<TypeId> = schema.elements.values().map(|element| element.type_id).collect();
    let mut naming = Vec::new();
    for (type_id, element) in schema.live().types.into_iter().filter(|entry| declared.contains(&entry.0)) {
        let Some(demand) = Demand::of(schema, type_id, schema[element].name.namespace) else { continue };
        demand.meet(schema);
        if schema[type_id].xsi.defined_types().next().is_some() && schema[type_id].xsi.declared_as.is_none() {
            naming.push(demand);
        }
    }
    share_types(schema, &naming);
}

/// What the sources of a type say about `xsi:type`.
struct Demand {
    type_id: TypeId,
    /// The first `attribute` pattern for it.
    attribute: PatternId,
    /// Whether it may name other types than the type lists.
    is_open: bool,
    /// Whether it is required, or other parts of the element depend on it.
    is_tied: bool,
}

impl Demand {
    /// Also lists the names on the type.
    fn of(schema: &mut Schema, type_id: TypeId, home: Symbol) -> Option<Demand> {
        let found = mentions(&schema.grammar, &contents(schema, type_id), "type");
        let is_tied = found.len() > 1 || !found.first()?.is_independent;
        let mut demand = Demand { type_id, attribute: found[0].attribute, is_open: false, is_tied };
        let mut seen = FxHashSet::default();
        for mention in found {
            let value = content_of(&schema.grammar, mention.attribute);
            let (names, is_closed) = listed_types(&schema.grammar, value, home);
            demand.is_open |= !is_closed;
            for name in names {
                let exists = match name.namespace {
                    Symbol::XSD_NAMESPACE => {
                        Builtin::from_name(&name.local).is_some()
                            || [UrType::AnySimpleType, UrType::AnyType]
                                .iter()
                                .any(|ur| ur.name() == &*name.local)
                    }
                    Symbol::XML_NAMESPACE | Symbol::XSI_NAMESPACE => false,
                    _ => is_ncname(&name.local),
                };
                demand.is_open |= !exists;
                schema.types[type_id].xsi.types.extend((exists && seen.insert(name.clone())).then_some(name));
            }
        }
        schema.types[type_id].xsi.is_typed = true;
        Some(demand)
    }

    fn meet(&self, schema: &mut Schema) {
        schema.drop_void_attributes(self.type_id);
        let names = schema[self.type_id].xsi.types.iter().filter(|name| name.is_built_in());
        let built_in: Vec<_> = names.map(|name| Builtin::from_name(&name.local)).collect();
        let mut is_widened = !schema[self.type_id].alternatives.is_empty();
        if is_widened {
            allow_anything(schema, self.type_id);
        }
        let attributes = Attributes::of_type(schema, self.type_id).declared;
        let can_be_simple = schema[self.type_id].content.particle().is_none()
            && schema[self.type_id].open_content.is_none()
            && attributes.values().all(|attribute| !attribute.required);
        let has_text = schema[self.type_id].content != Content::Empty;
        if can_be_simple && (!built_in.is_empty() || self.is_open && has_text) {
            is_widened |= self.declare_built_in(schema, &built_in);
        }
        if self.is_open || !can_be_simple && !built_in.is_empty() {
            self.lose(schema, LossKind::UnknownType);
        }
        if is_widened || self.is_tied {
            self.lose(schema, LossKind::NamedType);
        }
    }

    /// Takes the nearest built-in type above the content and the named ones. Says whether that widens.
    fn declare_built_in(&self, schema: &mut Schema, named: &[Option<Builtin>]) -> bool {
        let (id, span) = (self.type_id, schema.grammar[self.attribute].span);
        let branches = match schema[id].content {
            Content::Simple(simple_type) => schema.simple_branches(simple_type),
            _ => Vec::new(),
        };
        let mut bases: Vec<_> = branches.iter().map(|&branch| schema[branch].kind.base()).collect();
        if bases.is_empty() {
            bases.push((!self.is_open).then_some(Builtin::String));
        }
        let base = bases.iter().chain(named).copied().reduce(common_ancestor).flatten();
        let has_attributes = schema[id].attributes.is_some();
        let was_text = schema[id].content == Content::Text;
        if let Some(base) = base.filter(|_| !has_attributes) {
            let is_same = matches!(branches[..], [only] if schema[only].loss.is_none()
                && matches!(&schema[only].kind, SimpleTypeKind::Restriction(own) if *own == base.into()));
            let simple_type = alloc(schema, SimpleTypeKind::Restriction(base.into()), span);
            schema.types[id].content = Content::Simple(simple_type);
            return !is_same && !was_text;
        }
        // Without a type of their own to derive from, the other names are complex types.
        let is_simple = !has_attributes && schema[id].xsi.defined_types().next().is_none();
        let names_any_type = schema[id].xsi.types.iter().any(|name| &*name.local == UrType::AnyType.name());
        if is_simple && !names_any_type {
            schema.types[id].content = Content::Text;
            schema.types[id].xsi.declared_as = Some(UrType::AnySimpleType);
            return !was_text;
        }
        open_up(schema, id, Flags::ATTRIBUTE | Flags::ELEMENT);
        schema.types[id].xsi.declared_as = Some(UrType::AnyType);
        true
    }

    fn lose(&self, schema: &mut Schema, kind: LossKind) {
        if schema[self.type_id].losses.iter().any(|&loss| schema[loss].kind == kind) {
            return;
        }
        let loss = Loss::new(kind, schema.grammar[self.attribute].span, vec![self.attribute]);
        let loss = schema.losses.alloc(loss);
        schema.types[self.type_id].add_losses(&[loss]);
    }
}

fn contents(schema: &Schema, type_id: TypeId) -> Vec<PatternId> {
    let grammar = &schema.grammar;
    schema[type_id].sources.iter().map(|&source| grammar.resolve(content_of(grammar, source))).collect()
}

/// `None` is `xs:anySimpleType`.
fn common_ancestor(a: Option<Builtin>, b: Option<Builtin>) -> Option<Builtin> {
    let b = b?;
    std::iter::successors(a, |base| base.parent()).find(|&base| b.derives_from(base))
}

/// A named type has one base, so the types that list the same name become one.
fn share_types(schema: &mut Schema, demands: &[Demand]) {
    let mut leaders: Vec<usize> = (0..demands.len()).collect();
    let mut first_with: FxHashMap<&TypeName, usize> = FxHashMap::default();
    for (index, demand) in demands.iter().enumerate() {
        for name in schema[demand.type_id].xsi.defined_types() {
            let (a, b) =
                (leader(&mut leaders, *first_with.entry(name).or_insert(index)), leader(&mut leaders, index));
            leaders[a.max(b)] = a.min(b);
        }
    }
    let mut families: IndexMap<usize, Vec<&Demand>, FxBuildHasher> = IndexMap::default();
    for (index, demand) in demands.iter().enumerate() {
        families.entry(leader(&mut leaders, index)).or_default().push(demand);
    }
    let mut replacements = FxHashMap::default();
    for family in families.into_values().filter(|family| family.len() > 1) {
        let kept = unite(schema, &family);
        replacements.extend(family.iter().map(|demand| (demand.type_id, kept)));
    }
    for element in schema.elements.values_mut() {
        element.type_id = replacements.get(&element.type_id).copied().unwrap_or(element.type_id);
    }
}

/// The type that stands for all: one whose choice has every branch of the others, or else an open one.
fn unite(schema: &mut Schema, family: &[&Demand]) -> TypeId {
    let branches: Vec<_> = family.iter().map(|demand| branches(schema, demand.type_id)).collect();
    let widest = (0..family.len()).rev().max_by_key(|&index| branches[index].len()).unwrap_or(0);
    let kept = family[widest];
    for other in family.iter().filter(|other| other.type_id != kept.type_id) {
        let ComplexType { sources, xsi, .. } = schema[other.type_id].clone();
        let shared = &mut schema.types[kept.type_id];
        shared.sources.extend(sources);
        let added: Vec<_> = xsi.types.into_iter().filter(|name| !shared.xsi.types.contains(name)).collect();
        shared.xsi.types.extend(added);
    }
    if branches.iter().any(|own| *own != branches[widest]) {
        kept.lose(schema, LossKind::NamedType);
    }
    if !branches.iter().all(|own| own.is_subset(&branches[widest])) {
        allow_anything(schema, kept.type_id);
        let shared = &schema[kept.type_id];
        if shared.content == Content::Text && shared.xsi.types.iter().any(TypeName::is_built_in) {
            kept.declare_built_in(schema, &[None]);
        }
    }
    kept.type_id
}

/// The patterns of which the content of a type is a choice.
fn branches(schema: &Schema, type_id: TypeId) -> FxHashSet<PatternId> {
    let (mut pending, mut seen) = (contents(schema, type_id), FxHashSet::default());
    while let Some(id) = pending.pop().map(|id| schema.grammar.resolve(id)) {
        if let (true, PatternKind::Choice(parts)) = (seen.insert(id), &schema.grammar[id].kind) {
            pending.extend(parts);
        }
    }
    seen.retain(|&id| !matches!(schema.grammar[id].kind, PatternKind::Choice(_)));
    seen
}

fn leader(leaders: &mut [usize], mut index: usize) -> usize {
    while leaders[index] != index {
        leaders[index] = leaders[leaders[index]];
        index = leaders[index];
    }
    index
}

/// Lets a type accept any text, and any attributes or children if one of its sources has some.
fn allow_anything(schema: &mut Schema, id: TypeId) {
    let grammar = &schema.grammar;
    let mut flags = contents(schema, id).into_iter().fold(Flags::NONE, |all, id| all | grammar.flags[id]);
    let mut profiles = Profiles::default();
    let mut own = schema[id].sources.iter().map(|&source| profiles.of_element(grammar, source));
    if own.all(|profile| profile.attributes.is_empty() && profile.wildcards.is_empty()) {
        flags = flags.without(Flags::ATTRIBUTE);
    }
    open_up(schema, id, flags);
}

fn open_up(schema: &mut Schema, id: TypeId, allowed: Flags) {
    let span = schema.grammar[schema[id].sources[0]].span;
    let attributes = allowed
        .has(Flags::ATTRIBUTE)
        .then(|| schema.attribute_use(AttributeUseKind::Any(Wildcard::any()), span));
    let content = if allowed.has(Flags::ELEMENT) {
        let any = schema.particle(ParticleKind::Any(Wildcard::any()), span);
        Content::Elements { particle: schema.repeat(any, Occurs::ZERO_OR_MORE, span), mixed: true }
    } else {
        Content::Text
    };
    let old = &mut schema.types[id];
    let (xsi, losses) = (std::mem::take(&mut old.xsi), std::mem::take(&mut old.losses));
    let annotations = old.annotations.clone();
    *old = ComplexType {
        xsi,
        losses,
        annotations,
        ..ComplexType::new(old.sources.clone(), attributes, content)
    };
}
