//! The rules for attribute uses.

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Verdict, require};
use crate::ir::xsd::{Attribute, AttributeUseId, AttributeUseKind, SchemaSet, TypeKind, TypeRef};
use crate::support::datatypes::{self, Builtin};
use crate::support::id_set::index_of;
use crate::support::names::{Symbol, Wildcard};
use crate::support::target::Target;

pub fn check_one(set: &SchemaSet, id: AttributeUseId, target: Target) -> Verdict {
    let AttributeUseKind::Attribute { attribute, required, default } = &set[id].kind else { return Ok(()) };
    let Attribute { name, type_ref, .. } = set[*attribute];
    let local = &set.names[name.local];
    require(name.namespace != Symbol::XSI_NAMESPACE, || format!("it declares `xsi:{local}`"))?;
    let Some(default) = default else { return Ok(()) };
    require(!required, || format!("the required attribute `{local}` has a default"))?;
    let base = builtin_base(set, type_ref);
    require(target.allows_id_defaults() || base != Some(Builtin::Id), || {
        format!("the ID `{local}` has a default")
    })?;
    let fits = base.is_none_or(|base| datatypes::check_value(base, default).is_ok());
    require(fits, || format!("the default of `{local}` does not fit its type"))
}

/// Checks the attributes that one type or attribute group holds, against each other.
pub struct AttributeChecker<'a> {
    set: &'a SchemaSet,
    target: Target,
    /// For each attribute, the place of its name in `last_holders`, and whether it is an ID.
    declarations: Vec<(usize, bool)>,
    /// For each name, the number of the last type or group that had it.
    last_holders: Vec<u32>,
    holder: u32,
    ids: usize,
    wildcard: Option<&'a Wildcard>,
}

impl<'a> AttributeChecker<'a> {
    pub fn new(set: &'a SchemaSet, target: Target) -> AttributeChecker<'a> {
        let mut places = FxHashMap::with_capacity_and_hasher(set.attributes.len(), FxBuildHasher);
        let declaration = |(index, attribute): (usize, &Attribute)| {
            let is_id = builtin_base(set, attribute.type_ref) == Some(Builtin::Id);
            (*places.entry(attribute.name).or_insert(index), is_id)
        };
        let declarations = set.attributes.values().enumerate().map(declaration).collect();
        let last_holders = vec![0; set.attributes.len()];
        AttributeChecker { set, target, declarations, last_holders, holder: 0, ids: 0, wildcard: None }
    }

    pub fn check_together<'u>(&mut self, lists: impl IntoIterator<Item = &'u [AttributeUseId]>) -> Verdict {
        (self.holder, self.ids, self.wildcard) = (self.holder + 1, 0, None);
        let (set, fault) = (self.set, lists.into_iter().try_for_each(|uses| self.add(uses)));
        fault.map_err(|id| match set[id].kind {
            AttributeUseKind::Attribute { attribute, .. } => {
                format!("it has the attribute `{}` twice", &set.names[set[attribute].name.local])
            }
            _ => "XSD would intersect its attribute wildcards".to_owned(),
        })?;
        require(self.ids <= 1 || self.target.allows_several_ids(), || "it has two ID attributes".into())
    }

    /// Fails with a use that does not go with the earlier ones.
    fn add(&mut self, uses: &[AttributeUseId]) -> Result<(), AttributeUseId> {
        let set = self.set;
        for &id in uses {
            let fits = match &set[id].kind {
                &AttributeUseKind::Attribute { attribute, .. } => {
                    let (place, is_id) = self.declarations[index_of(attribute)];
                    self.ids += usize::from(is_id);
                    std::mem::replace(&mut self.last_holders[place], self.holder) != self.holder
                }
                AttributeUseKind::Any(wildcard) => *self.wildcard.get_or_insert(wildcard) == wildcard,
                AttributeUseKind::Group(group) => self.add(&set[*group].attributes).map(|()| true)?,
            };
            if !fits {
                return Err(id);
            }
        }
        Ok(())
    }
}

/// The built-in type that a type restricts, unless it is a list or a union.
pub fn builtin_base(set: &SchemaSet, mut type_ref: TypeRef) -> Option<Builtin> {
    loop {
        match type_ref {
            TypeRef::Builtin(builtin) => return Some(builtin),
            TypeRef::Defined(id) => match &set[id].kind {
                TypeKind::Restriction(restriction) => type_ref = restriction.base,
                _ => return None,
            },
        }
    }
}
