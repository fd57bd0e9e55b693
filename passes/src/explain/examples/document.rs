//! Puts an example below a document element, and makes its IDs consistent.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::candidates::is_named;
use super::node::{Child, Node, Part};
use super::{Finder, LossSite};
use crate::ir::legal::{Children, Content, Schema, SimpleTypeId, SimpleTypeKind, TypeId};
use crate::ir::simplified::content_of;
use crate::support::datatypes::Builtin;
use crate::support::names::QName;

type Place = (QName, TypeId);

/// For each element, a parent that is nearest to the document element, and the type that the parent
/// then chooses. A document element has none.
pub struct Parents(FxHashMap<Place, Option<(Place, TypeId)>>);

impl Parents {
    fn of(schema: &Schema) -> Parents {
        let mut queue: Vec<Place> =
            Children::of_particle(schema, schema.start).declared.into_iter().collect();
        let mut parents: FxHashMap<_, _> = queue.iter().map(|&place| (place, None)).collect();
        let mut done = 0;
        while let Some(&parent) = queue.get(done) {
            let alternatives = schema[parent.1].alternatives.iter().map(|alternative| alternative.type_id);
            for chosen in alternatives.chain([parent.1]) {
                for child in Children::of_type(schema, chosen).declared {
                    parents.entry(child).or_insert_with(|| {
                        queue.push(child);
                        Some((parent, chosen))
                    });
                }
            }
            done += 1;
        }
        Parents(parents)
    }
}

/// The IDs of a document that is being mended.
#[derive(Default)]
struct Ids {
    given: Vec<String>,
    /// Whether an element should get an optional ID, for references to point at.
    wants_one: bool,
    has_references: bool,
}

impl Finder<'_> {
    pub(super) fn document(&mut self, site: LossSite, mut node: Rc<Node>) -> Option<Rc<Node>> {
        let (schema, grammar) = (self.schema, &self.schema.grammar);
        let parents = self.parents.get_or_insert_with(|| Parents::of(schema));
        let mut place = (schema[site.element].name, schema[site.element].type_id);
        while let Some((parent, chosen)) = *parents.0.get(&place)? {
            let is_child = |id| is_named(&grammar[id].kind, place.0);
            let content = schema[chosen].sources.iter().find_map(|&source| {
                let path = self.instances.path(content_of(grammar, source), is_child)?;
                self.instances.along(&path, Part::element(node.clone()))
            });
            (node, place) = (Node::new(parent.0, content?), parent);
        }
        let root = self.with_consistent_ids(&node, place.1)?;
        let start = grammar.defines[grammar.start?].body;
        let is_invalid = self.source.allows(start, &Part::element(root.clone())) == Some(false);
        (is_invalid && self.written.accepts(&mut self.source, place.1, &root)).then_some(root)
    }

    /// The IDs become `id1`, `id2` and so on, and every reference points at the first.
    fn with_consistent_ids(&mut self, root: &Rc<Node>, type_id: TypeId) -> Option<Rc<Node>> {
        [false, true].into_iter().find_map(|wants_one| {
            let mut ids = Ids { wants_one, ..Ids::default() };
            let mended = self.mended(root, type_id, &mut ids)?;
            (!ids.has_references || ids.given.iter().any(|id| id == "id1")).then_some(mended)
        })
    }

    fn mended(&mut self, node: &Rc<Node>, type_id: TypeId, ids: &mut Ids) -> Option<Rc<Node>> {
        let schema = self.schema;
        let type_id = self.written.chosen(type_id, &node.content)?;
        let (attributes, mut content) = (self.written.attributes(type_id), node.content.clone());
        let is_id = |id| role(schema, id) == Some(Builtin::Id);
        if ids.wants_one
            && let Some(attribute) =
                attributes.declared.values().find(|own| own.simple_type.is_some_and(is_id))
        {
            (content, ids.wants_one) = (content.then(&Part::attribute(attribute.name, "")), false);
        }
        for (name, value) in &mut content.attributes {
            if let Some(simple_type) = attributes.declared.get(name).and_then(|own| own.simple_type) {
                *value = self.mended_value(simple_type, value, ids)?.into();
            }
        }
        if let Content::Simple(simple_type) = schema[type_id].content {
            let text = self.mended_value(simple_type, &content.texts().collect::<String>(), ids)?;
            content.children = Part::text(&text).children;
        }
        let children = Children::of_type(schema, type_id);
        for child in &mut content.children {
            if let Child::Element(child) = child
                && let Some(&type_id) = children.declared.get(&child.name)
            {
                *child = self.mended(child, type_id, ids)?;
            }
        }
        Some(Node::new(node.name, content))
    }

    /// `None` for an entity, which only a DTD can declare, and for an ID that cannot be made unique.
    fn mended_value(&mut self, simple_type: SimpleTypeId, value: &str, ids: &mut Ids) -> Option<String> {
        match role(self.schema, simple_type) {
            None => Some(value.into()),
            Some(Builtin::Id) => {
                let mut choices = [format!("id{}", ids.given.len() + 1), value.into()].into_iter();
                let id = choices.find(|id| !ids.given.contains(id) && self.written.fits(simple_type, id))?;
                ids.given.push(id.clone());
                Some(id)
            }
            Some(Builtin::IdRef) => {
                ids.has_references |= !value.is_empty();
                Some(vec!["id1"; value.split_ascii_whitespace().count()].join(" "))
            }
            Some(_) => None,
        }
    }
}

/// `Id`, `IdRef` or `Entity`, if the type or its items bring such a check across the document.
fn role(schema: &Schema, simple_type: SimpleTypeId) -> Option<Builtin> {
    let [only] = schema.simple_branches(simple_type)[..] else { return None };
    match &schema[only].kind {
        SimpleTypeKind::List { item, .. } => role(schema, *item),
        kind => (kind.base().map(|base| base.item().unwrap_or(base)))
            .filter(|base| matches!(base, Builtin::Id | Builtin::IdRef | Builtin::Entity)),
    }
}
