//! `flatten-attribute-choices`: turns every choice of attributes into a list with each name once.
//!
//! An attribute stays required if every branch requires it, and same-named attributes unite their types.
//! A reference stays unless one of its attributes changes. `record-dependencies` has noted what is lost.
//!
//! ```text
//! (@id, @at: xs:int) | (@id, @at: xs:date, @by)
//!
//! @id, @at: (xs:int | xs:date), @by?
//! ```

use std::rc::Rc;

use indexmap::IndexMap;
use la_arena::ArenaMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;
use thin_vec::ThinVec;

use crate::ir::intermediate::{Attribute, AttributeUse, AttributeUseId, AttributeUseKind, Schema};
use crate::support::annotations::Annotations;
use crate::support::names::QName;
use crate::support::session::Session;

pub fn run(schema: &mut Schema, _: &mut Session) {
    let mut flattener =
        Flattener { done: ArenaMap::with_capacity(2 * schema.attribute_uses.len()), ..Flattener::default() };
    schema.rewrite_attributes(|schema, attributes| flattener.flatten(schema, attributes).id);
}

/// An attribute use without choices, and the attributes and wildcards that it holds.
#[derive(Clone)]
struct Flat {
    id: AttributeUseId,
    leaves: Rc<[AttributeUseId]>,
}

#[derive(Default)]
struct Flattener {
    done: ArenaMap<AttributeUseId, Flat>,
    scratch: FxHashSet<QName>,
}

/// The leaves that are still to be written. The other leaves of their names are absent.
type Pending = FxHashMap<AttributeUseId, Merged>;

/// What a leaf takes over from the others of its name.
#[derive(Default)]
struct Merged {
    /// None if it stays as it is.
    attribute: Option<Attribute>,
    /// Those that it does not have itself.
    annotations: Annotations,
}

impl Flattener {
    fn flatten(&mut self, schema: &mut Schema, id: AttributeUseId) -> Flat {
        if let Some(known) = self.done.get(id) {
            return known.clone();
        }
        let flat = match &schema[id].kind {
            AttributeUseKind::Attribute(_) | AttributeUseKind::Any(_) => Flat { id, leaves: [id].into() },
            &AttributeUseKind::Ref(define) => {
                let group = self.flatten(schema, schema.attribute_group(define));
                schema.definitions[define].attributes = Some(group.id);
                Flat { id, leaves: group.leaves }
            }
            AttributeUseKind::Group(parts) => self.combine(schema, id, parts.clone(), false),
            AttributeUseKind::Choice(parts) => self.combine(schema, id, parts.clone(), true),
        };
        self.done.insert(id, flat.clone());
        if flat.id != id {
            self.done.insert(flat.id, flat.clone());
        }
        flat
    }

    fn combine(
        &mut self,
        schema: &mut Schema,
        id: AttributeUseId,
        parts: ThinVec<AttributeUseId>,
        is_choice: bool,
    ) -> Flat {
        let flat: Vec<Flat> = parts.iter().map(|&part| self.flatten(schema, part)).collect();
        let mut leaves = Vec::with_capacity(flat.iter().map(|part| part.leaves.len()).sum());
        flat.iter().for_each(|part| leaves.extend_from_slice(&part.leaves));
        let mut kept: ThinVec<AttributeUseId> = flat.iter().map(|part| part.id).collect();
        self.scratch.clear();
        let is_distinct =
            |&leaf: &AttributeUseId| attribute(schema, leaf).is_some_and(|a| self.scratch.insert(a.name));
        if is_choice || !leaves.iter().all(is_distinct) {
            let mut pending = reconcile(schema, &flat, is_choice);
            kept.clear();
            flat.iter().for_each(|part| self.write(schema, part.id, &mut pending, &mut kept));
            leaves.clear();
            kept.iter().for_each(|&part| leaves.extend_from_slice(&self.flatten(schema, part).leaves));
        }
        if !is_choice && kept == parts {
            return Flat { id, leaves: leaves.into() };
        }
        let AttributeUse { span, annotations, .. } = schema[id].clone();
        let group = schema.attribute_uses.alloc(AttributeUse {
            kind: AttributeUseKind::Group(kept),
            span,
            annotations,
        });
        Flat { id: group, leaves: leaves.into() }
    }

    /// Writes the pending leaves of a flat use, keeping it whole if they are all unchanged.
    fn write(
        &mut self,
        schema: &mut Schema,
        id: AttributeUseId,
        pending: &mut Pending,
        out: &mut ThinVec<AttributeUseId>,
    ) {
        let leaves = self.flatten(schema, id).leaves;
        if !leaves.iter().any(|leaf| pending.contains_key(leaf)) {
            return;
        }
        let is_unchanged = |leaf| pending.get(leaf).is_some_and(|merged| merged.attribute.is_none());
        if leaves.iter().all(is_unchanged) || *leaves == [id] {
            let mut written = Merged::default();
            for merged in leaves.iter().filter_map(|leaf| pending.remove(leaf)) {
                written = Merged { annotations: written.annotations.merged(&merged.annotations), ..merged };
            }
            return out.push(written.applied_to(schema, id));
        }
        let first = out.len();
        match schema[id].kind.clone() {
            AttributeUseKind::Ref(define) => self.write(schema, schema.attribute_group(define), pending, out),
            AttributeUseKind::Group(parts) => {
                parts.iter().for_each(|&part| self.write(schema, part, pending, out))
            }
            _ => unreachable!("a flat use is a leaf, a reference or a group"),
        }
        out[first] = schema.annotated_attributes(out[first], &schema[id].annotations.clone());
    }
}

impl Merged {
    fn applied_to(self, schema: &mut Schema, id: AttributeUseId) -> AttributeUseId {
        if self.attribute.is_none() && self.annotations.is_empty() {
            return id;
        }
        let AttributeUse { kind, span, annotations } = &schema[id];
        let kind = self.attribute.map_or_else(|| kind.clone(), AttributeUseKind::Attribute);
        let (span, annotations) = (*span, annotations.merged(&self.annotations));
        schema.attribute_uses.alloc(AttributeUse { kind, span, annotations })
    }
}

fn attribute(schema: &Schema, leaf: AttributeUseId) -> Option<&Attribute> {
    if let AttributeUseKind::Attribute(attribute) = &schema[leaf].kind { Some(attribute) } else { None }
}

/// Decides on one attribute for each name among the parts.
fn reconcile(schema: &mut Schema, parts: &[Flat], is_choice: bool) -> Pending {
    let count = parts.iter().map(|part| part.leaves.len()).sum();
    let mut pending = Pending::with_capacity_and_hasher(count, FxBuildHasher);
    let mut by_name: IndexMap<QName, SmallVec<[(usize, AttributeUseId); 2]>, FxBuildHasher> =
        IndexMap::with_capacity_and_hasher(count, FxBuildHasher);
    let mut wildcards = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        for &leaf in part.leaves.iter() {
            match &schema[leaf].kind {
                AttributeUseKind::Attribute(attribute) => {
                    by_name.entry(attribute.name).or_default().push((index, leaf))
                }
                AttributeUseKind::Any(wildcard) => {
                    wildcards.push((index, wildcard.clone()));
                    pending.insert(leaf, Merged::default());
                }
                _ => {}
            }
        }
    }
    for (name, uses) in by_name {
        let first = uses[0].1;
        let is_plain = |own: &Attribute| wildcards.is_empty() && !(is_choice && own.required);
        if uses.iter().all(|&(_, leaf)| leaf == first) && attribute(schema, first).is_some_and(is_plain) {
            pending.insert(first, Merged::default());
            continue;
        }
        let attributes: SmallVec<[&Attribute; 2]> =
            uses.iter().filter_map(|&(_, leaf)| attribute(schema, leaf)).collect();
        let requiring = attributes.iter().filter(|attribute| attribute.required).count();
        let required = if is_choice { requiring == parts.len() } else { requiring > 0 };
        // XSD checks a declared attribute even where RELAX NG lets a wildcard match it.
        let is_open = wildcards.iter().any(|(index, wildcard)| {
            !required && wildcard.contains(name) && uses.iter().all(|(own, _)| own != index)
        });
        // `choose-defaults` has left a type at most one, but an unused definition may still have several.
        let mut defaults = attributes.iter().filter_map(|attribute| attribute.default.as_ref());
        let default = defaults.next().filter(|&first| defaults.all(|other| other == first)).cloned();
        let types: Option<SmallVec<[_; 2]>> =
            attributes.iter().map(|attribute| attribute.simple_type).collect();
        drop(attributes);
        let (span, own) = (schema[first].span, &schema[first].annotations);
        let all = uses[1..].iter().fold(own.clone(), |all, &(_, leaf)| all.merged(&schema[leaf].annotations));
        let annotations = all.iter().skip(own.iter().len()).cloned().collect();
        let simple_type = types.filter(|_| !is_open).map(|types| schema.union(&types, span));
        let merged = Attribute { name, simple_type, required, default };
        let changed = Some(merged).filter(|merged| attribute(schema, first) != Some(merged));
        pending.insert(first, Merged { attribute: changed, annotations });
    }
    pending
}
