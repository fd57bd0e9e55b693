//! The names of the elements whose attributes, text or children a loss loosens.
//!
//! These are the elements of the types that list the loss, and some below them. What a wildcard matches is not
//! checked at all. And where a parent decides between two `b` elements that now share a type, `b` allows more too,
//! as do the children that were merged for its sake.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::legal::{Children, Loss, LossId, LossKind, Schema, TypeId};
use crate::ir::simplified::{Flags, PatternKind, content_of};
use crate::support::names::{QName, Symbol};

/// The name that stands for every element whose name is a wildcard.
const WILDCARD: &str = "*";

pub struct LoosenedElements<'a> {
    schema: &'a Schema,
    /// The names of the elements that have each type, directly or as an `xs:alternative`.
    names_by_type: FxHashMap<TypeId, FxHashSet<QName>>,
    merged_children: FxHashMap<TypeId, Rc<[(QName, TypeId)]>>,
}

impl<'a> LoosenedElements<'a> {
    pub fn new(schema: &'a Schema) -> LoosenedElements<'a> {
        let mut names_by_type = FxHashMap::<TypeId, FxHashSet<QName>>::default();
        for element in schema.elements.values() {
            let alternatives = schema[element.type_id].alternatives.iter().map(|one| one.type_id);
            for type_id in alternatives.chain([element.type_id]) {
                names_by_type.entry(type_id).or_default().insert(element.name);
            }
        }
        LoosenedElements { schema, names_by_type, merged_children: FxHashMap::default() }
    }

    /// The sorted names for one warning, which is about `first` and about the losses that some types list.
    pub fn names(&mut self, first: LossId, listed: impl Iterator<Item = (LossId, TypeId)>) -> Vec<String> {
        let schema = self.schema;
        let (mut names, mut merged) = (FxHashSet::default(), Vec::new());
        for (loss, type_id) in listed {
            let loss = &schema[loss];
            names.extend(self.names_by_type.get(&type_id).into_iter().flatten());
            if widens_element_wildcard(schema, loss) {
                names.extend(&loss.names);
                names.extend(taken_over(schema, type_id));
            }
            let children = self.merged_children(type_id, decides_on_children(schema, loss));
            let is_concerned = |name| !loss.is_about_child(&schema[type_id]) || loss.names.contains(name);
            merged.extend(children.iter().filter(|(name, _)| is_concerned(name)));
        }
        let mut seen = FxHashSet::default();
        while let Some((name, type_id)) = merged.pop() {
            names.insert(name);
            if seen.insert(type_id) {
                merged.extend(self.merged_children(type_id, true).iter());
            }
        }
        let mut sorted: BTreeSet<String> = names.into_iter().map(|name| self.clark(name)).collect();
        sorted.extend(loosens_wildcard(schema, &schema[first]).then(|| WILDCARD.into()));
        sorted.into_iter().collect()
    }

    /// The children of a type that stand for several `element` patterns. None unless they are `wanted`.
    fn merged_children(&mut self, type_id: TypeId, wanted: bool) -> Rc<[(QName, TypeId)]> {
        let schema = self.schema;
        if !wanted {
            return Rc::new([]);
        }
        let find = || {
            let alternatives = schema[type_id].alternatives.iter().map(|one| one.type_id);
            let children =
                alternatives.chain([type_id]).flat_map(|one| Children::of_type(schema, one).declared);
            children.filter(|&(_, child)| schema[child].sources.len() > 1).collect()
        };
        self.merged_children.entry(type_id).or_insert_with(find).clone()
    }

    fn clark(&self, name: QName) -> String {
        let names = &self.schema.names;
        match name.namespace {
            Symbol::EMPTY => names[name.local].into(),
            namespace => format!("{{{}}}{}", &names[namespace], &names[name.local]),
        }
    }
}

/// Whether the lost constraint may say which of several same-named children is meant.
fn decides_on_children(schema: &Schema, loss: &Loss) -> bool {
    use LossKind::*;
    matches!(loss.kind, MergedElements | AttributeChoice | AttributeOrContent)
        && loss.original.iter().any(|&pattern| schema.grammar.flags[pattern].has(Flags::ELEMENT))
}

fn widens_element_wildcard(schema: &Schema, loss: &Loss) -> bool {
    let is_element = |&pattern: &_| matches!(schema.grammar[pattern].kind, PatternKind::Element { .. });
    loss.kind == LossKind::WildcardOverlap
        || loss.kind == LossKind::WildcardNames && loss.original.iter().all(is_element)
}

/// The children that the source of a type names and that its XSD leaves to a wildcard.
fn taken_over(schema: &Schema, type_id: TypeId) -> Vec<QName> {
    let (grammar, written) = (&schema.grammar, Children::of_type(schema, type_id));
    let contents = Vec::from_iter(schema[type_id].sources.iter().map(|&source| content_of(grammar, source)));
    let names = grammar.patterns_of_content(&contents).flat_map(|pattern| match &grammar[pattern].kind {
        PatternKind::Element { name, .. } => &name.names[..],
        _ => &[],
    });
    names.copied().filter(|name| !written.declared.contains_key(name)).collect()
}

/// Whether an element whose name is a wildcard allows more than it did.
fn loosens_wildcard(schema: &Schema, loss: &Loss) -> bool {
    let is_element = |&pattern: &_| matches!(schema.grammar[pattern].kind, PatternKind::Element { .. });
    match loss.kind {
        LossKind::WildcardContent => loss.original.iter().any(is_element),
        LossKind::WildcardOverlap => loss.names.is_empty(),
        kind => kind == LossKind::WildcardRoot,
    }
}
