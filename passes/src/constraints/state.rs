//! The pass `state-constraints`.
//!
//! Needs the losses of every type. Afterwards each type with losses has rules that reject what they
//! let through, as far as that can be said within the bounds, and it is known which losses that covers.
//!
//! ```text
//! element link { attribute href { text }?, attribute key { text }? }   lost: the choice
//! ```
//! gets the rule `count(@href | @key) = 1`.

use super::compile::Compiler;
use super::message::Wording;
use super::schematron::Plan;
use super::test::{Gap, Test};
use super::{Constraints, MAX_RULE_SIZE, Rule, Rules};
use crate::intermediate::{Children, LossKind, Schema, TypeId};
use crate::options::XsdVersion;
use crate::session::Session;

/// How many levels of descendants a rule may look at.
const MAX_DEPTH: usize = 4;

pub fn state_constraints(schema: &mut Schema, session: &mut Session) {
    let for_assertions = session.options.xsd_version == XsdVersion::V1_1;
    let for_schematron = session.options.schematron || session.options.embed_schematron;
    if for_assertions || for_schematron {
        schema.constraints = constraints(schema, for_assertions, for_schematron);
    }
}

fn constraints(schema: &Schema, for_assertions: bool, for_schematron: bool) -> Constraints {
    let mut compiler = Compiler::new(schema, for_assertions);
    let mut found = Constraints { as_assertions: for_assertions, ..Constraints::default() };
    for (type_id, _) in schema.live().types {
        if !schema[type_id].losses.is_empty() && schema[type_id].alternatives.is_empty() {
            state_type(&mut compiler, type_id, &mut found);
        }
    }
    if for_schematron {
        let start = schema.grammar.start.map(|start| compiler.terms.of(schema.grammar.defines[start].body));
        let start = start.map(|start| compiler.terms.summary(start).elements.clone());
        let none = Rules::default();
        let rules = if for_assertions { &none } else { &found.rules };
        let (plan, reached) = Plan::new(schema, rules, start.filter(|names| !names.is_empty()));
        found.covered.retain(|(type_id, _)| for_assertions || reached.contains(type_id));
        found.schematron = Some(plan);
    }
    found.value_rules = compiler.value_rules.into_iter().filter_map(|(id, test)| Some((id, test?))).collect();
    found
}

fn state_type(compiler: &mut Compiler, type_id: TypeId, found: &mut Constraints) {
    let schema = compiler.schema;
    let losses = &schema[type_id].losses;
    let is_merged = |&child: &TypeId| schema[child].sources.len() > 1;
    let concerns_descendants = |kind| match kind {
        LossKind::AttributeOrContent => Children::of_type(schema, type_id).declared.values().any(is_merged),
        LossKind::WildcardNames => !Children::of_type(schema, type_id).unchecked.is_empty(),
        _ => matches!(kind, LossKind::MergedElements | LossKind::WildcardContent | LossKind::WildcardOverlap),
    };
    let looks_down = losses.iter().any(|&loss| concerns_descendants(schema[loss].kind));
    let remainder = compiler.remainder(type_id, looks_down.then_some(MAX_DEPTH));
    let mut gaps = remainder.gaps();
    let mut rules = Vec::new();
    for test in Test::with_required_values(&remainder.into_conjuncts()) {
        if test.size() > MAX_RULE_SIZE {
            gaps.push(Gap::TooLarge);
        } else {
            rules.push(Rule { predicate: Wording(&schema.grammar).predicate(&test), test });
        }
    }
    for &loss in losses {
        let kind = schema[loss].kind;
        let mut own =
            gaps.iter().filter(|&&gap| gap != Gap::TooDeep || concerns_descendants(kind)).peekable();
        // A value that XSD validators cannot read is beyond XPath too.
        if own.peek().is_none() && kind != LossKind::Datatype {
            found.covered.insert((type_id, loss));
        } else if own.any(|&gap| gap != Gap::Inexpressible) {
            found.over_bound.insert((type_id, loss));
        }
    }
    if !rules.is_empty() {
        found.rules.insert(type_id, rules);
    }
}
