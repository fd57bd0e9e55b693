//! The two stages of the intermediate form. They share their ids and most of their types.

use std::ops::Index;

use la_arena::Arena;
use thin_vec::ThinVec;

use super::{AttributeUse, AttributeUseId, Particle, ParticleId, SimpleType, SimpleTypeId};

/// What a schema can hold. Code that only reads a schema can be written once for both stages.
pub trait Stage: Clone + 'static {
    /// The operands of what XSD cannot say: an interleave, or a choice of attributes.
    type Operands<T: Clone>: Clone + AsRef<[T]>;
    type Particles: Index<ParticleId, Output = Particle<Self>>;
    type AttributeUses: Index<AttributeUseId, Output = AttributeUse<Self>>;
    type SimpleTypes: Index<SimpleTypeId, Output = SimpleType>;
}

/// The stage that the widening passes rewrite. The other one is [`Legal`](crate::ir::legal::Legal).
#[derive(Clone)]
pub enum Draft {}

impl Stage for Draft {
    type Operands<T: Clone> = ThinVec<T>;
    type Particles = Arena<Particle>;
    type AttributeUses = Arena<AttributeUse>;
    type SimpleTypes = Arena<SimpleType>;
}
