//! The traversal that passes over content models share. Each particle is rewritten once, groups are
//! rewritten in their definitions, and a loss reaches every type that uses the particle.

use std::rc::Rc;

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::DefinitionId;
use super::{AttributeUseId, ElementId, Loss, LossId, ParticleId, ParticleKind, Schema, TypeId};

/// Where a particle stands, for naming what a rewrite invents.
#[derive(Clone, Copy)]
pub struct Owner {
    pub define: DefinitionId,
    pub element: Option<ElementId>,
}

impl Owner {
    pub fn of_element(schema: &Schema, element: ElementId) -> Owner {
        Owner { define: schema[element].define, element: Some(element) }
    }

    pub fn name(self, schema: &Schema) -> String {
        let names = &schema.names;
        let define = &names[schema.definitions[self.define].name];
        match self.element.map(|element| &names[schema[element].name.local]) {
            Some(element) if schema.is_start(self.define) => element.to_owned(),
            Some(element) if !define.ends_with(element) => format!("{define}.{element}"),
            _ => define.to_owned(),
        }
    }
}

pub struct Site<'a> {
    pub schema: &'a mut Schema,
    pub owner: Owner,
    /// Those of the type or group that is being rewritten.
    pub losses: Vec<LossId>,
}

impl Site<'_> {
    pub fn record(&mut self, loss: Loss) {
        self.losses.push(self.schema.losses.alloc(loss));
    }
}

pub trait Rewrite {
    /// Replaces a particle without looking at its children.
    fn enter(&mut self, _: &mut Site, _: ParticleId) -> Option<ParticleId> {
        None
    }

    /// Replaces a particle whose children and groups are done.
    fn leave(&mut self, _: &mut Site, particle: ParticleId) -> ParticleId {
        particle
    }

    /// Sees a type with its new particle, before the site's losses are added to it.
    fn finish(&mut self, _: &mut Site, _: TypeId) {}
}

pub fn rewrite_particles(schema: &mut Schema, pass: &mut impl Rewrite) {
    let mut walk =
        Walk { pass, done: ArenaMap::with_capacity(schema.particles.len()), losses: FxHashMap::default() };
    let live = schema.live();
    for (type_id, element) in live.types {
        let Some(particle) = schema[type_id].content.particle() else { continue };
        let mut site = Site { owner: Owner::of_element(schema, element), schema, losses: Vec::new() };
        let particle = walk.particle(&mut site, particle);
        site.schema.types[type_id].set_particle(particle);
        walk.pass.finish(&mut site, type_id);
        site.schema.types[type_id].add_losses(&site.losses);
    }
    for define in live.groups.iter() {
        let is_unused = !walk.done.contains_idx(schema.group(define));
        let mut site = Site { owner: Owner { define, element: None }, schema, losses: Vec::new() };
        walk.group(&mut site, define);
        if is_unused && site.schema.is_library() {
            site.schema.loose_losses.append(&mut site.losses);
        }
    }
}

struct Walk<'a, P> {
    pass: &'a mut P,
    /// Each particle's replacement, and the losses of the few that have any.
    done: ArenaMap<ParticleId, ParticleId>,
    losses: FxHashMap<ParticleId, Rc<[LossId]>>,
}

impl<P: Rewrite> Walk<'_, P> {
    fn group(&mut self, site: &mut Site, define: DefinitionId) {
        let outer = std::mem::replace(&mut site.owner, Owner { define, element: None });
        site.schema.definitions[define].group = Some(self.particle(site, site.schema.group(define)));
        site.owner = outer;
    }

    fn particle(&mut self, site: &mut Site, id: ParticleId) -> ParticleId {
        if let Some(&result) = self.done.get(id) {
            if let Some(losses) = self.losses.get(&id) {
                site.losses.extend_from_slice(losses);
            }
            return result;
        }
        let earlier_losses = site.losses.len();
        let result = self.pass.enter(site, id).unwrap_or_else(|| {
            if let ParticleKind::Ref(define) = site.schema[id].kind {
                self.group(site, define);
            }
            let mut children = SmallVec::<[_; 8]>::from_slice(site.schema[id].kind.children());
            children.iter_mut().for_each(|child| *child = self.particle(site, *child));
            let rebuilt = site.schema.with_children(id, &children);
            self.pass.leave(site, rebuilt)
        });
        // A group's new particle is met again through the next reference to it.
        let is_new = result != id && !self.done.contains_idx(result);
        self.done.insert(id, result);
        if is_new {
            self.done.insert(result, result);
        }
        if site.losses.len() > earlier_losses {
            let mut losses = site.losses[earlier_losses..].to_vec();
            losses.sort_unstable();
            losses.dedup();
            let losses: Rc<[LossId]> = losses.into();
            self.losses
                .extend([id].into_iter().chain(is_new.then_some(result)).map(|id| (id, losses.clone())));
        }
        result
    }
}

impl Schema {
    /// Replaces the attributes of every definition and live type.
    pub fn rewrite_attributes(
        &mut self,
        mut rewrite: impl FnMut(&mut Schema, AttributeUseId) -> AttributeUseId,
    ) {
        for define in self.definitions.iter().map(|(define, _)| define).collect::<Vec<_>>() {
            self.definitions[define].attributes =
                self.definitions[define].attributes.map(|id| rewrite(self, id));
        }
        for (type_id, _) in self.live().types {
            self.types[type_id].attributes = self[type_id].attributes.map(|id| rewrite(self, id));
        }
    }
}
