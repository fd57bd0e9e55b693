//! `relax-attribute-groups`: makes a definition's attributes optional if every use of it is.
//!
//! XSD has no optional reference to an attribute group. Afterwards `flatten-attribute-choices` can keep
//! these references instead of copying the attributes.
//!
//! ```text
//! attributes id = @id            attributes id = @id?
//! type #1 = (id | ())            type #1 = (id | ())
//! ```

use std::rc::Rc;

use la_arena::ArenaMap;
use rustc_hash::FxHashSet;

use crate::ir::intermediate::DefinitionId;
use crate::ir::intermediate::{AttributeUseId, AttributeUseKind, Schema};
use crate::support::names::QName;
use crate::support::session::Session;

pub fn run(schema: &mut Schema, _: &mut Session) {
    if !schema
        .attribute_uses
        .values()
        .any(|attributes| matches!(attributes.kind, AttributeUseKind::Choice(_)))
    {
        return;
    }
    let mut survey = Survey { schema, required: ArenaMap::default(), needed_as_is: ArenaMap::default() };
    let mut referenced = ArenaMap::<DefinitionId, ()>::default();
    for attributes in schema.attribute_uses.values() {
        if let AttributeUseKind::Ref(define) = attributes.kind {
            referenced.insert(define, ());
        }
    }
    let unused = schema.definitions.iter().filter(|(define, _)| !referenced.contains_idx(*define));
    let of_types = schema.live().types.into_iter().filter_map(|(type_id, _)| schema[type_id].attributes);
    for root in of_types.chain(unused.filter_map(|(_, definition)| definition.attributes)) {
        survey.mark(root, None);
    }
    let relaxed: Vec<DefinitionId> = (referenced.into_iter().map(|(define, ())| define))
        .filter(|&define| !survey.needed_as_is.contains_idx(define) && !survey.required_by(define).is_empty())
        .collect();
    for define in relaxed {
        let attributes = schema.attribute_group(define);
        schema.definitions[define].attributes =
            schema.attribute_choice(&[Some(attributes), None], schema[attributes].span);
    }
}

type Names = FxHashSet<QName>;

struct Survey<'a> {
    schema: &'a Schema,
    required: ArenaMap<DefinitionId, Rc<Names>>,
    needed_as_is: ArenaMap<DefinitionId, ()>,
}

impl Survey<'_> {
    /// `surviving` holds the names that the choices around leave required; `None` if there are no choices.
    fn mark(&mut self, id: AttributeUseId, surviving: Option<&Names>) {
        match &self.schema[id].kind {
            AttributeUseKind::Attribute(_) | AttributeUseKind::Any(_) => {}
            AttributeUseKind::Group(parts) => parts.iter().for_each(|&part| self.mark(part, surviving)),
            AttributeUseKind::Choice(parts) => {
                let mut names = Names::default();
                self.add_required(id, &mut names);
                names.retain(|name| surviving.is_none_or(|outer| outer.contains(name)));
                if !names.is_empty() {
                    parts.iter().for_each(|&part| self.mark(part, Some(&names)));
                }
            }
            &AttributeUseKind::Ref(define) => {
                let matters = surviving.is_none_or(|names| !names.is_disjoint(&self.required_by(define)));
                if matters && self.needed_as_is.insert(define, ()).is_none() {
                    self.mark(self.schema.attribute_group(define), None);
                }
            }
        }
    }

    fn required_by(&mut self, define: DefinitionId) -> Rc<Names> {
        if !self.required.contains_idx(define) {
            let mut names = Names::default();
            self.add_required(self.schema.attribute_group(define), &mut names);
            self.required.insert(define, names.into());
        }
        self.required[define].clone()
    }

    fn add_required(&mut self, id: AttributeUseId, names: &mut Names) {
        match &self.schema[id].kind {
            AttributeUseKind::Attribute(attribute) => {
                names.extend(attribute.required.then_some(attribute.name))
            }
            AttributeUseKind::Any(_) => {}
            AttributeUseKind::Group(parts) => parts.iter().for_each(|&part| self.add_required(part, names)),
            AttributeUseKind::Ref(define) => names.extend(self.required_by(*define).iter()),
            AttributeUseKind::Choice(parts) => {
                let mut common: Option<Names> = None;
                // The branch without attributes comes last, and settles it.
                for &part in parts.iter().rev() {
                    let mut own = Names::default();
                    self.add_required(part, &mut own);
                    own.retain(|name| common.as_ref().is_none_or(|common| common.contains(name)));
                    if common.insert(own).is_empty() {
                        return;
                    }
                }
                names.extend(common.into_iter().flatten());
            }
        }
    }
}
