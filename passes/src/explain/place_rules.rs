//! `place-rules`: finds the Schematron context in which each type's rules apply.
//!
//! Schematron knows no types, so a context tells by the ancestors which type an element has. Needs the rules
//! of each type. Afterwards they stand in contexts instead. The losses of a type no longer count as covered
//! if its rules do not reach all its elements.
//!
//! ```text
//! type 1 of title, in book:    assert @lang    =>    rule title[parent::book]
//! type 2 of title, elsewhere                             assert @lang
//! ```

use rustc_hash::FxHashSet;

use crate::analysis::hierarchy::Hierarchy;
use crate::ir::legal::TypeId;
use crate::ir::rules::Explained;
use crate::ir::rules::schematron::{Block, Context};
use crate::ir::rules::test::Test;
use crate::support::collections::grouped;
use crate::support::session::Session;

pub fn run(Explained { schema, constraints, .. }: &mut Explained, _: &mut Session) {
    let Some(schematron) = &mut constraints.schematron else {
        return;
    };
    let (hierarchy, rules) = (Hierarchy::of(schema), std::mem::take(&mut constraints.rules));
    let (unchecked, mut unreached) = hierarchy.matched_by_wildcard(schema);
    schematron.unchecked = Some(unchecked).filter(|test| *test != Test::FALSE);
    for (&name, types) in &hierarchy.types_by_name {
        let mut taken: FxHashSet<TypeId> = FxHashSet::default();
        for (rules, alike) in grouped(types.iter().filter_map(|id| Some((rules.get(id)?, *id)))) {
            match hierarchy.tell_types(name, |id| (!taken.contains(&id)).then(|| alike.contains(&id))) {
                Some(test) => {
                    let contexts = vec![Context { name, test }];
                    schematron.blocks.push(Block { contexts, extends: Vec::new(), rules: rules.clone() });
                    taken.extend(alike);
                }
                None => unreached.extend(alike),
            }
        }
    }
    let is_reached =
        |type_id: TypeId| hierarchy.children.contains_key(&Some(type_id)) && !unreached.contains(&type_id);
    constraints.covered.retain(|&(type_id, _)| is_reached(type_id));
}
