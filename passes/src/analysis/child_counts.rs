//! Which children of a type something other than its content model can count.
//!
//! In XSD 1.1 an assertion can count any. In XSD 1.0 an identity constraint can count those that have a
//! field: a node with a simple value, of which each such child has exactly one. That is the child itself if it is
//! empty or has simple content, or else a required attribute, or else such a node further down, as in `cpu/@id`.
//!
//! A key says "exactly one" or "at most one" of the whole parent. So it cannot count a child that must occur and
//! may repeat, or one that a wildcard beside it matches. Nor can it count a child with `xsi:type` or from an
//! imported namespace, whose type may have no simple content.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::models::Models;
use super::recursion::recursive_types;
use super::xsi::{is_mentioned, mentions};
use crate::ir::intermediate::*;
use crate::ir::simplified::content_of;
use crate::support::budgets::{MAX_COUNTED_ALTERNATIVES, MAX_COUNTED_CHILDREN, MAX_FIELD_DEPTH};
use crate::support::language::{Count, Letters};
use crate::support::names::{QName, Symbol};
use crate::support::options::{Options, ProcessContents};
use crate::support::quirks::structures::{
    CONFUSES_NESTED_KEYS, SEEKS_MISSING_FIELDS_FURTHER_DOWN, rejects_as_field, rejects_list_as_field,
    takes_empty_text_in_union,
};
use crate::support::target::Target;

pub struct Counter {
    target: Target,
    wildcards: ProcessContents,
    /// Nothing is known of the types of their names.
    imported: Vec<Symbol>,
    /// Whether `allow-white-space` gives an empty element simple content.
    counts_empty: bool,
    recursive: OnceCell<FxHashSet<TypeId>>,
    counts: FxHashMap<TypeId, Rc<[Count]>>,
    fields: FxHashMap<(TypeId, usize), Vec<Field>>,
}

impl Counter {
    pub fn new(schema: &Schema, options: &Options) -> Counter {
        let (recursive, counts, fields) = Default::default();
        Counter {
            target: options.target,
            wildcards: options.any_process_contents,
            imported: options.imported_namespaces(&schema.names),
            counts_empty: !options.target.serves_generators(),
            recursive,
            counts,
            fields,
        }
    }

    /// Those that hold for the sources of a type, and can be checked.
    pub fn counts(&mut self, schema: &Schema, models: &mut Models, type_id: TypeId) -> Rc<[Count]> {
        if let Some(known) = self.counts.get(&type_id) {
            return known.clone();
        }
        let source = models.of_sources(schema, type_id, self.target);
        let children = Children::of_type(schema, type_id);
        let is_asserted = self.target.has_assertions();
        let mut countable = Letters::default();
        if is_asserted || self.can_have_keys(schema, type_id) {
            for &name in children.declared.keys().take(MAX_COUNTED_CHILDREN) {
                if is_asserted && children.type_of(name).is_some()
                    || !self.fields_of_child(schema, models, &children, name).is_empty()
                {
                    countable.insert(models.alphabet.name_letter(name));
                }
            }
        }
        let counts = models.terms.counts(source, &countable, MAX_COUNTED_ALTERNATIVES);
        self.counts.entry(type_id).or_insert(counts.into()).clone()
    }

    fn can_have_keys(&self, schema: &Schema, type_id: TypeId) -> bool {
        let is_recursive =
            || self.recursive.get_or_init(|| recursive_types(schema, self.wildcards)).contains(&type_id);
        !(is_retyped(schema, type_id) || self.target.avoids(CONFUSES_NESTED_KEYS) && is_recursive())
    }

    /// Paths from the parent, of which each child of this name is on exactly one. None if it has no field.
    pub fn fields_of_child(
        &mut self,
        schema: &Schema,
        models: &mut Models,
        children: &Children,
        name: QName,
    ) -> Vec<Field> {
        self.through(schema, models, children, name, MAX_FIELD_DEPTH)
    }

    fn through(
        &mut self,
        schema: &Schema,
        models: &mut Models,
        children: &Children,
        name: QName,
        depth: usize,
    ) -> Vec<Field> {
        let Some(type_id) = children.type_of(name).filter(|_| !self.imported.contains(&name.namespace))
        else {
            return Vec::new();
        };
        if !self.fields.contains_key(&(type_id, depth)) {
            let fields = self.inside(schema, models, type_id, depth);
            self.fields.insert((type_id, depth), fields);
        }
        let mut fields = self.fields[&(type_id, depth)].clone();
        let is_one_of_attributes = fields.len() > 1 && fields[0].elements.is_empty();
        if self.target.avoids(SEEKS_MISSING_FIELDS_FURTHER_DOWN) && is_one_of_attributes {
            let own = Children::of_type(schema, type_id);
            if own.declared.contains_key(&name) || own.unchecked.contains(name) {
                return Vec::new();
            }
        }
        fields.iter_mut().for_each(|field| field.elements.insert(0, name));
        fields
    }

    /// The same from an element of this type, as short as they can be.
    fn inside(&mut self, schema: &Schema, models: &mut Models, type_id: TypeId, depth: usize) -> Vec<Field> {
        let own = &schema[type_id];
        let at = |attribute| Field { elements: Vec::new(), attribute };
        if is_retyped(schema, type_id) {
            return Vec::new();
        }
        // A nil element has neither a value nor children.
        let has_content = !allows_xsi(schema, type_id, "nil");
        let is_simple = matches!(own.content, Content::Simple(id) if has_value(schema, id));
        if has_content && (is_simple || own.content == Content::Text) {
            return vec![at(None)];
        }
        let is_field = |attribute: &Attribute| {
            !self.imported.contains(&attribute.name.namespace)
                && attribute.simple_type.is_none_or(|id| has_value(schema, id))
        };
        let required =
            schema.declared_attributes(type_id).filter(|attribute| attribute.required && is_field(attribute));
        if let Some(attribute) = required.min_by_key(|attribute| attribute.name.namespace != Symbol::EMPTY) {
            return vec![at(Some(attribute.name))];
        }
        let are_fields = |names: &[QName]| {
            let attributes = schema.declared_attributes(type_id);
            attributes.filter(|one| names.contains(&one.name) && is_field(one)).count() == names.len()
        };
        if own.content == Content::Empty && has_content && self.counts_empty {
            return vec![at(None)];
        }
        if let Some(one_of) = own.exclusions.iter().find(|one| one.required && are_fields(&one.attributes)) {
            return one_of.attributes.iter().map(|&name| at(Some(name))).collect();
        }
        if depth == 0 || !has_content {
            return Vec::new();
        }
        let (children, source) = (OnceCell::new(), models.of_sources(schema, type_id, self.target));
        if models.terms.is_nullable(source) {
            return Vec::new();
        }
        // A child that every word has is in the shortest.
        for &letter in models.terms.shortest_word(source).iter().take(MAX_COUNTED_ALTERNATIVES) {
            if models.terms.count(source, &Letters::single(letter)) == Occurs::ONCE
                && let Some(name) = models.alphabet.name(letter)
                && let children = children.get_or_init(|| Children::of_type(schema, type_id))
                && let fields = self.through(schema, models, children, name, depth - 1)
                && !fields.is_empty()
            {
                return fields;
            }
        }
        Vec::new()
    }
}

fn allows_xsi(schema: &Schema, type_id: TypeId, local: &str) -> bool {
    let grammar = &schema.grammar;
    let contents = schema[type_id].sources.iter().map(|&source| content_of(grammar, source));
    is_mentioned(grammar, local) && !mentions(grammar, &contents.collect::<Vec<_>>(), local).is_empty()
}

/// Whether `xsi:type` may put another type in its place.
fn is_retyped(schema: &Schema, type_id: TypeId) -> bool {
    schema[type_id].xsi.is_typed || allows_xsi(schema, type_id, "type")
}

/// Whether every validator has a value for every text of a type.
fn has_value(schema: &Schema, id: SimpleTypeId) -> bool {
    let branches = schema.simple_branches(id);
    let is_unfit = |base| rejects_as_field(base) || branches.len() > 1 && takes_empty_text_in_union(base);
    branches.iter().all(|&branch| match schema[branch].kind {
        SimpleTypeKind::List { length, item, .. } => {
            !rejects_list_as_field(length) && has_value(schema, item)
        }
        ref kind => !kind.base().is_some_and(is_unfit),
    })
}
