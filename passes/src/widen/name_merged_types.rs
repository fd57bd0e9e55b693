//! `name-merged-types`: names each merged type after its place and its element.
//!
//! A merged type belongs to none of its sources. Its place is the group that holds its element, or else
//! the parent, where that is nearest to a document element. Needs the final content models.
//!
//! ```text
//! type #1 = para#2*           type #1 = para#2*
//! type #2 = a#3 | b#4         type #2 = a#3 | b#4
//!                                 named after book.para
//! ```

use la_arena::ArenaMap;

use crate::ir::intermediate::rewrite::Owner;
use crate::ir::intermediate::{ElementId, ParticleKind, Schema, TypeId};
use crate::support::session::Session;

/// How many steps of a merged parent's own name lead to that of its child.
const PARENT_STEPS: usize = 3;

pub fn run(schema: &mut Schema, _: &mut Session) {
    if schema.types.values().all(|one| one.sources.len() < 2) {
        return;
    }
    let contested = schema.names_with_several_types();
    let (mut seen, mut paths) = (ArenaMap::default(), ArenaMap::<TypeId, Vec<String>>::default());
    for (parent, element) in [schema.reachable().types, schema.live().types].concat() {
        let path = match paths.get(parent) {
            Some(path) => path[path.len().saturating_sub(PARENT_STEPS)..].to_vec(),
            None if schema[parent].sources.len() == 1 && contested.contains(&schema[element].name) => {
                vec![Owner::of_element(schema, element).name(schema)]
            }
            None => vec![local(schema, element)],
        };
        let mut pending = Vec::from_iter(schema[parent].content.particle().map(|particle| (particle, None)));
        while let Some((particle, group)) = pending.pop() {
            match schema[particle].kind {
                _ if seen.insert(particle, ()).is_some() => {}
                ParticleKind::Element(child) => {
                    let mut path =
                        group.map_or_else(|| path.clone(), |name| vec![schema.names[name].to_owned()]);
                    let name = local(schema, child);
                    if group.is_none() || path[0].rsplit(['.', '-', '_']).next() != Some(&name) {
                        path.push(name);
                    }
                    settle(schema, &mut paths, schema[child].type_id, &path);
                }
                ParticleKind::Ref(define) => {
                    let definition = &schema.definitions[define];
                    let own = definition.invention.is_none().then_some(definition.name);
                    pending.push((schema.group(define), own.or(group)));
                }
                ref kind => pending.extend(kind.children().iter().rev().map(|&part| (part, group))),
            }
        }
    }
}

fn local(schema: &Schema, element: ElementId) -> String {
    schema.names[schema[element].name.local].to_owned()
}

/// Names a type and its alternatives, as far as they are merged and have no name yet.
fn settle(schema: &mut Schema, paths: &mut ArenaMap<TypeId, Vec<String>>, type_id: TypeId, path: &[String]) {
    let alternatives = schema[type_id].alternatives.iter().map(|alternative| alternative.type_id);
    for own in alternatives.chain([type_id]).collect::<Vec<_>>() {
        if schema[own].sources.len() > 1 && !paths.contains_idx(own) {
            schema.types[own].stem = Some(schema.names.intern(&path.join(".")));
            paths.insert(own, path.to_vec());
        }
    }
}
