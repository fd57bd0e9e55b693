//! Finds the particles that hold no wildcard and no name twice. Nothing can clash in those, and most are such.

use la_arena::ArenaMap;

use crate::analysis::models::Alphabet;
use crate::ir::intermediate::DefinitionId;
use crate::ir::intermediate::{ParticleId, ParticleKind, Schema};
use crate::support::language::Letters;

#[derive(Default)]
pub struct Distinct {
    verdicts: ArenaMap<ParticleId, bool>,
    /// Of each group as it was before any repair.
    groups: ArenaMap<DefinitionId, Option<Letters>>,
}

impl Distinct {
    pub fn holds(&mut self, schema: &Schema, alphabet: &mut Alphabet, particle: ParticleId) -> bool {
        let known = self.verdicts.get(particle).copied();
        known.unwrap_or_else(|| self.names(schema, alphabet, particle).is_some())
    }

    /// The names in a particle, if they are distinct.
    fn names(&mut self, schema: &Schema, alphabet: &mut Alphabet, particle: ParticleId) -> Option<Letters> {
        let names = match &schema[particle].kind {
            _ if self.verdicts.get(particle) == Some(&false) => None,
            ParticleKind::Element(element) => {
                Some(Letters::single(alphabet.name_letter(schema[*element].name)))
            }
            ParticleKind::Any(_) => None,
            &ParticleKind::Ref(define) => self.groups.get(define).cloned().unwrap_or_else(|| {
                let names = self.names(schema, alphabet, schema.group(define));
                self.groups.insert(define, names.clone());
                names
            }),
            kind => {
                let mut all = Some(Letters::default());
                // Every part needs its verdict before a repair changes its groups.
                for &part in kind.children() {
                    match (&mut all, self.names(schema, alphabet, part)) {
                        (Some(all), Some(own)) if all.is_empty() => *all = own,
                        (Some(all), Some(own)) if !all.intersects(&own) => all.add(&own),
                        _ => all = None,
                    }
                }
                all
            }
        };
        self.verdicts.insert(particle, names.is_some());
        names
    }
}
