//! `merge-elements`: gives the same-named elements of each content model one type.
//!
//! Afterwards XSD's rule Element Declarations Consistent holds. Elements with equal contents share one of
//! their types. Others get the union of their contents, in which same-named children meet and merge in
//! turn: the least widening that XSD allows. Elements that never meet stay apart, and only the groups
//! that hold a replaced element are copied. `record-dependencies` tells whether anything is lost.
//!
//! ```text
//! type #1 = leg#2, leg#3          type #1 = leg#2, leg#2
//! type #2 = from#4                type #2 = from#3 | back#4
//! type #3 = back#5
//! ```

mod alternatives;
mod unions;

use std::rc::Rc;

use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};

use self::unions::Unions;
use crate::analysis::equal_contents::ContentClasses;
use crate::ir::intermediate::*;
use crate::support::annotations::Annotations;
use crate::support::graphs::Partition;
use crate::support::names::QName;
use crate::support::session::Session;

/// A changed copy of a group with this many parts gets a name, so that it is written only once.
const NAMED_COPY_PARTS: usize = 6;

pub fn run(schema: &mut Schema, session: &mut Session) {
    let contested = schema.names_with_several_types();
    if contested.is_empty() {
        return;
    }
    let classes = ContentClasses::of(&schema.grammar, session);
    let live = schema.live();
    let mut unions = Unions::new(schema, classes, session.options.target);
    unions.unresolved.extend(live.types.iter().map(|&(type_id, _)| type_id));
    let mut merger = Merger { contested, unions, ..Merger::default() };

    schema.start = schema.start.map(|start| merger.resolve(schema, start));
    for define in live.groups.iter() {
        merger.resolve_group(schema, define);
    }
    while let Some(type_id) = merger.unions.unresolved.pop_front() {
        if let Some(particle) = schema[type_id].content.particle() {
            let particle = merger.resolve(schema, particle);
            schema.types[type_id].set_particle(particle);
        }
    }
    for element in schema.elements.values_mut() {
        element.type_id = TypeId::from_raw((merger.equals.leader(number(element.type_id)) as u32).into());
    }
}

fn number(type_id: TypeId) -> usize {
    type_id.into_raw().into_u32() as usize
}

type Replacements = Vec<(ElementId, ElementId)>;

#[derive(Default)]
struct Merger {
    /// The names that have more than one type somewhere in the schema.
    contested: FxHashSet<QName>,
    unions: Unions,
    /// For each group that is done, its elements with a contested name.
    in_group: ArenaMap<DefinitionId, Rc<[ElementId]>>,
    copies: FxHashMap<(DefinitionId, Replacements), ParticleId>,
    merged_elements: ArenaMap<TypeId, ElementId>,
    /// Types that give way to an earlier one with equal content.
    equals: Partition,
}

impl Merger {
    fn resolve_group(&mut self, schema: &mut Schema, define: DefinitionId) -> Rc<[ElementId]> {
        if !self.in_group.contains_idx(define) {
            let group = self.resolve(schema, schema.group(define));
            schema.definitions[define].group = Some(group);
            let elements = self.contested_in(schema, group);
            self.in_group.insert(define, elements.into());
        }
        self.in_group[define].clone()
    }

    fn resolve(&mut self, schema: &mut Schema, particle: ParticleId) -> ParticleId {
        let mut elements = self.contested_in(schema, particle);
        elements.sort_by_key(|&element| schema[element].name);
        let meetings: Vec<&[ElementId]> =
            elements.chunk_by(|&a, &b| schema[a].name == schema[b].name).collect();
        let mut replacements = Replacements::new();
        for meeting in meetings.into_iter().filter(|meeting| meeting.len() > 1) {
            let types: Vec<TypeId> = meeting.iter().map(|&element| schema[element].type_id).collect();
            let union = self.unions.union(schema, schema[meeting[0]].name, &types);
            for &element in meeting {
                if self.unions.are_equal(schema, schema[element].type_id, union) {
                    self.equals.unite(number(schema[element].type_id), number(union));
                } else {
                    replacements.push((element, self.merged_element(schema, union, meeting)));
                }
            }
        }
        replacements.sort_unstable();
        if replacements.is_empty() { particle } else { self.replace(schema, particle, &replacements) }
    }

    /// Sorted, without repeats.
    fn contested_in(&mut self, schema: &mut Schema, particle: ParticleId) -> Vec<ElementId> {
        let (mut elements, mut stack) = (Vec::new(), vec![particle]);
        while let Some(particle) = stack.pop() {
            match schema[particle].kind {
                ParticleKind::Element(element) if self.contested.contains(&schema[element].name) => {
                    elements.push(element)
                }
                ParticleKind::Ref(define) => elements.extend(self.resolve_group(schema, define).iter()),
                ref kind => stack.extend(kind.children()),
            }
        }
        elements.sort_unstable();
        elements.dedup();
        elements
    }

    /// The one element of a merged type. It has the documentation of all that it first replaces.
    fn merged_element(&mut self, schema: &mut Schema, type_id: TypeId, meeting: &[ElementId]) -> ElementId {
        *self.merged_elements.entry(type_id).or_insert_with(|| {
            let annotations = meeting.iter().fold(Annotations::NONE, |all, &id| {
                let Element { define, annotations, span, .. } = &schema[id];
                let define = schema.source_of(*define);
                let is_whole_definition = schema.grammar[define.body].span == *span;
                if is_whole_definition { all.merged(&define.annotations) } else { all }.merged(annotations)
            });
            schema.elements.alloc(Element { type_id, annotations, ..schema[meeting[0]].clone() })
        })
    }

    fn replace(&mut self, schema: &mut Schema, id: ParticleId, replacements: &Replacements) -> ParticleId {
        let replacement = |old| {
            replacements.binary_search_by_key(&old, |pair| pair.0).ok().map(|index| replacements[index])
        };
        let replaced = match schema[id].kind {
            ParticleKind::Element(old) => {
                let Some((_, new)) = replacement(old) else { return id };
                schema.particle(ParticleKind::Element(new), schema[id].span)
            }
            ParticleKind::Ref(define) => {
                let own: Replacements =
                    self.in_group[define].iter().filter_map(|&old| replacement(old)).collect();
                if own.is_empty() {
                    return id;
                }
                self.copy_group(schema, define, own)
            }
            ref kind => {
                let mut children = kind.children().to_vec();
                children.iter_mut().for_each(|child| *child = self.replace(schema, *child, replacements));
                return schema.with_children(id, &children);
            }
        };
        schema.annotated(replaced, &schema[id].annotations.clone())
    }

    fn copy_group(
        &mut self,
        schema: &mut Schema,
        define: DefinitionId,
        replacements: Replacements,
    ) -> ParticleId {
        let key = (define, replacements);
        if let Some(&copy) = self.copies.get(&key) {
            return copy;
        }
        let mut copy = self.replace(schema, schema.group(define), &key.1);
        if schema[copy].kind.children().len() >= NAMED_COPY_PARTS {
            let names = &schema.names;
            let (group, element) = (schema.definitions[define].name, schema[key.1[0].0].name.local);
            copy = schema.invent_group(&format!("{}.any-{}", &names[group], &names[element]), copy, define);
        }
        self.copies.insert(key, copy);
        copy
    }
}
