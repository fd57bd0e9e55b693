//! The legal stage of the intermediate form: only what XSD can say, with the losses beside it.
//!
//! It keeps the ids of the draft. No pass changes it.

use std::ops::Index;

use la_arena::ArenaMap;

use super::intermediate;
pub use super::intermediate::*;
use crate::support::datatypes::{Builtin, Datatype, FacetKind};

pub type Schema = intermediate::Schema<Legal>;
pub type Particle = intermediate::Particle<Legal>;
pub type ParticleKind = intermediate::ParticleKind<Legal>;
pub type AttributeUse = intermediate::AttributeUse<Legal>;
pub type AttributeUseKind = intermediate::AttributeUseKind<Legal>;

#[derive(Clone)]
pub enum Legal {}

impl Stage for Legal {
    type Operands<T: Clone> = Impossible;
    type Particles = ArenaMap<ParticleId, Particle>;
    type AttributeUses = ArenaMap<AttributeUseId, AttributeUse>;
    type SimpleTypes = LegalSimpleTypes;
}

/// It has no value, so neither has an interleave or a choice of attributes.
#[derive(Clone, Copy)]
pub enum Impossible {}

impl<T> AsRef<[T]> for Impossible {
    fn as_ref(&self) -> &[T] {
        match *self {}
    }
}

/// Simple types whose facets XSD allows. No other gets in.
#[derive(Default)]
pub struct LegalSimpleTypes(ArenaMap<SimpleTypeId, SimpleType>);

impl LegalSimpleTypes {
    /// Says why, if the type is refused.
    pub fn insert(&mut self, id: SimpleTypeId, simple_type: SimpleType) -> Result<(), &'static str> {
        check_simple_type(&simple_type.kind)?;
        self.0.insert(id, simple_type);
        Ok(())
    }
}

impl Index<SimpleTypeId> for LegalSimpleTypes {
    type Output = SimpleType;

    fn index(&self, id: SimpleTypeId) -> &SimpleType {
        &self.0[id]
    }
}

/// Says why, if XSD does not allow it.
pub fn check_simple_type(kind: &SimpleTypeKind) -> Result<(), &'static str> {
    match kind {
        SimpleTypeKind::Restriction(Datatype { base: Builtin::Notation, .. })
        | SimpleTypeKind::Enumeration(Builtin::Notation, _) => Err("a NOTATION needs declarations"),
        SimpleTypeKind::Restriction(datatype) => check_facets(datatype),
        SimpleTypeKind::Enumeration(Builtin::Boolean, _) => Err("a boolean has an enumeration"),
        SimpleTypeKind::Enumeration(_, values) if values.is_empty() => Err("an enumeration has no value"),
        _ => Ok(()),
    }
}

fn check_facets(Datatype { base, facets }: &Datatype) -> Result<(), &'static str> {
    use FacetKind::*;
    let exclude_each_other = |a: FacetKind, b: FacetKind| {
        a == b
            || matches!((a, b), (Length, MinLength | MaxLength) | (MinLength | MaxLength, Length))
            || a.is_lower_bound() && b.is_lower_bound()
            || a.is_upper_bound() && b.is_upper_bound()
    };
    let mut others = facets.iter().map(|facet| facet.kind).filter(|&kind| kind != Pattern);
    while let Some(kind) = others.next() {
        if !base.has_facet(kind) {
            return Err("a facet does not apply to its type");
        } else if others.clone().any(|later| exclude_each_other(kind, later)) {
            return Err("two facets of a restriction exclude each other");
        }
    }
    Ok(())
}
