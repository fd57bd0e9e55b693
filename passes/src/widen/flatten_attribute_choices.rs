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
use crate::support::names::QName;
use crate::support::session::Session;

pub fn run(schema: &mut Schema, _: &mut Session) {
    let mut flattener = Flattener::default();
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

/// What to write for a leaf that is still to be written. The other leaves of its name are absent.
type Pending = FxHashMap<AttributeUseId, AttributeUseId>;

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
        self.done.insert(flat.id, flat.clone());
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
        let mut leaves: Vec<AttributeUseId> =
            flat.iter().flat_map(|part| part.leaves.iter().copied()).collect();
        let mut kept: ThinVec<AttributeUseId> = flat.iter().map(|part| part.id).collect();
        self.scratch.clear();
        let is_distinct =
            |&leaf: &AttributeUseId| attribute(schema, leaf).is_some_and(|a| self.scratch.insert(a.name));
        if is_choice || !leaves.iter().all(is_distinct) {
            let mut pending = reconcile(schema, &flat, is_choice);
            let mut unwritten = pending.clone();
            leaves = leaves.iter().filter_map(|leaf| unwritten.remove(leaf)).collect();
            kept.clear();
            flat.iter().for_each(|part| self.write(schema, part.id, &mut pending, &mut kept));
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
        if leaves.iter().all(|leaf| pending.get(leaf) == Some(leaf)) {
            leaves.iter().for_each(|leaf| _ = pending.remove(leaf));
            return out.push(id);
        }
        let first = out.len();
        match schema[id].kind.clone() {
            AttributeUseKind::Ref(define) => self.write(schema, schema.attribute_group(define), pending, out),
            AttributeUseKind::Group(parts) => {
                parts.iter().for_each(|&part| self.write(schema, part, pending, out))
            }
            _ => return out.extend(pending.remove(&id)),
        }
        out[first] = schema.annotated_attributes(out[first], &schema[id].annotations.clone());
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
                    pending.insert(leaf, leaf);
                }
                _ => {}
            }
        }
    }
    for (name, uses) in by_name {
        let first = uses[0].1;
        let attributes: SmallVec<[&Attribute; 2]> =
            uses.iter().filter_map(|&(_, leaf)| attribute(schema, leaf)).collect();
        let requiring = attributes.iter().filter(|attribute| attribute.required).count();
        let required = if is_choice { requiring == parts.len() } else { requiring > 0 };
        // XSD checks a declared attribute even where RELAX NG lets a wildcard match it.
        let is_open = wildcards.iter().any(|(index, wildcard)| {
            !required && wildcard.contains(name) && uses.iter().all(|(own, _)| own != index)
        });
        let default = attributes[0]
            .default
            .clone()
            .filter(|_| attributes.iter().all(|a| a.default == attributes[0].default));
        let types: Option<SmallVec<[_; 2]>> =
            attributes.iter().map(|attribute| attribute.simple_type).collect();
        drop(attributes);
        let (span, annotations) = (schema[first].span, schema[first].annotations.clone());
        let annotations =
            uses[1..].iter().fold(annotations, |all, &(_, leaf)| all.merged(&schema[leaf].annotations));
        let simple_type = types.filter(|_| !is_open).map(|types| schema.union(&types, span));
        let merged = Attribute { name, simple_type, required, default };
        let is_unchanged =
            attribute(schema, first) == Some(&merged) && annotations == schema[first].annotations;
        let kind = AttributeUseKind::Attribute(merged);
        pending.insert(
            first,
            if is_unchanged {
                first
            } else {
                schema.attribute_uses.alloc(AttributeUse { kind, span, annotations })
            },
        );
    }
    pending
}
