//! `state-constraints`: wins losses back as XSD 1.1 assertions or Schematron rules.
//!
//! Needs the losses of every type. Afterwards each type with losses has rules that reject what they
//! let through, as far as that can be said within the bounds, and it is known which losses that covers.
//!
//! The source patterns of a type with losses become a [`graph`]. Each part of it that shares no name with the
//! others is [`compile`]d to a test. A test that cannot be made is left out, never made stricter, so no rule
//! fires on a valid document.
//!
//! ```text
//! element link { attribute href { text }?, attribute key { text }? }   lost: the choice
//! ```
//! gets the rule `count(@href | @key) = 1`.

mod attributes;
mod compile;
mod defaults;
mod graph;
mod normalize;
mod order;
mod sources;
mod unambiguous;
mod values;
mod variants;

use self::compile::Compiler;
use self::graph::NodeId;
use self::sources::Sources;
use crate::ir::legal::{Children, Content, LossId, LossKind, Schema, SimpleTypeId, SimpleTypeKind, TypeId};
use crate::ir::rules::schematron::Schematron;
use crate::ir::rules::test::{Gap, Test};
use crate::ir::rules::{Constraints, Explained, Rule};
use crate::ir::simplified::{DefineId, Flags, PatternId};
use crate::support::budgets::{
    MAX_CHILD_TEST_SIZE, MAX_PARTIAL_CHILD_TEST_SIZE, MAX_RULE_DEPTH, MAX_RULE_SIZE,
};
use crate::support::datatypes::{Builtin, WhiteSpace};
use crate::support::options::SchematronBinding;
use crate::support::session::Session;

pub fn run(schema: Schema, session: &mut Session) -> Explained {
    let for_assertions = session.options.target.has_assertions();
    let binding = session.options.wants_schematron().then_some(session.options.schematron_binding);
    let is_wanted = for_assertions || binding.is_some();
    let constraints =
        if is_wanted { constraints(&schema, for_assertions, binding) } else { Constraints::default() };
    Explained { schema, constraints, findings: Default::default() }
}

fn constraints(schema: &Schema, for_assertions: bool, binding: Option<SchematronBinding>) -> Constraints {
    let sources = Sources::of(&schema.grammar);
    let mut types = schema.live().types;
    types.retain(|&(type_id, _)| can_win_back(schema, type_id));
    let looking_down = types.iter().filter(|&&(type_id, _)| looks_down(schema, type_id)).count();
    let share = (sources.patterns() / looking_down.max(1)).max(MAX_PARTIAL_CHILD_TEST_SIZE);
    let mut compiler = Compiler::new(schema, for_assertions, share);
    let mut found = Constraints { as_assertions: for_assertions, ..Constraints::default() };
    for (type_id, element) in types {
        let home = schema.definitions[schema[element].define].source;
        state_type(&mut compiler, &sources, (type_id, home), &mut found);
        if for_assertions && may_lack_value(schema, type_id) && found.rules.remove(&type_id).is_some() {
            found.covered.retain(|&(covered, _)| covered != type_id);
        }
    }
    found.schematron = binding.map(|binding| {
        let start = schema.grammar.start.map(|start| compiler.terms.of(schema.grammar.defines[start].body));
        let root = start.map(|start| compiler.terms.contents(start).elements.clone());
        Schematron { binding, root: root.filter(|names| !names.is_empty()), ..Schematron::default() }
    });
    found.value_rules = compiler.value_rules.into_iter().filter_map(|(id, test)| Some((id, test?))).collect();
    found
}

/// Whether Xerces may fail to read the value of an element, as it does for every `xs:assert` on simple content.
///
/// A nil element has no value. And to find the member of a union, Xerces tries the text again without the prefixes in
/// scope and with its white space collapsed, so that a QName or the string `" a"` fits none.
fn may_lack_value(schema: &Schema, type_id: TypeId) -> bool {
    let Content::Simple(simple_type) = schema[type_id].content else { return false };
    let members = match schema.simple_branches(simple_type)[..] {
        [only] => match schema[only].kind {
            SimpleTypeKind::List { item, .. } => schema.simple_branches(item),
            _ => vec![only],
        },
        ref several => several.to_vec(),
    };
    let items = |member: SimpleTypeId| match schema[member].kind {
        SimpleTypeKind::List { item, .. } => schema.simple_branches(item),
        _ => Vec::new(),
    };
    let needs_prefixes = |id: SimpleTypeId| schema[id].kind.base().is_some_and(Builtin::is_qualified_name);
    let may_not_fit = |&member: &SimpleTypeId| match &schema[member].kind {
        _ if needs_prefixes(member) || items(member).into_iter().any(needs_prefixes) => true,
        SimpleTypeKind::Restriction(datatype) => {
            datatype.base.white_space() != WhiteSpace::Collapse && !datatype.facets.is_empty()
        }
        SimpleTypeKind::Enumeration(base, values) => {
            base.white_space() != WhiteSpace::Collapse
                && values
                    .iter()
                    .any(|value| WhiteSpace::Collapse.normalize(&value.literal.text) != *value.literal.text)
        }
        _ => false,
    };
    schema[type_id].xsi.nillable || members.len() > 1 && members.iter().any(may_not_fit)
}

fn can_win_back(schema: &Schema, type_id: TypeId) -> bool {
    let own = &schema[type_id];
    // No built-in type is derived from a type with assertions.
    let is_simple = own.attributes.is_none() && own.content.particle().is_none();
    let is_built_in = own.xsi.declared_as.is_some() || own.xsi.is_typed && is_simple;
    own.losses.iter().any(|&loss| !schema[loss].kind.concerns_xsi())
        && own.alternatives.is_empty()
        && !is_built_in
}

fn looks_down(schema: &Schema, type_id: TypeId) -> bool {
    schema[type_id].losses.iter().any(|&loss| concerns_descendants(schema, type_id, loss))
}

fn concerns_descendants(schema: &Schema, type_id: TypeId, loss: LossId) -> bool {
    let is_merged = |&child: &TypeId| schema[child].sources.len() > 1;
    let has_merged_child = || Children::of_type(schema, type_id).declared.values().any(is_merged);
    let has_elements = |&pattern: &PatternId| schema.grammar.flags[pattern].has(Flags::ELEMENT);
    match schema[loss].kind {
        LossKind::AttributeOrContent => has_merged_child(),
        // A choice is named after its first gap, so its attributes may decide on its children too.
        LossKind::AttributeChoice => schema[loss].original.iter().any(has_elements) && has_merged_child(),
        LossKind::WildcardNames => !Children::of_type(schema, type_id).unchecked.is_empty(),
        kind => {
            matches!(kind, LossKind::MergedElements | LossKind::WildcardContent | LossKind::WildcardOverlap)
        }
    }
}

/// The tests that look as far down as their size allows. Those that cannot be exact anyway may add only little
/// to what the element itself takes.
fn deepest(compiler: &mut Compiler, type_id: TypeId) -> Vec<(Test, NodeId)> {
    let largest = |tests: &[(Test, NodeId)], is_counted: fn(&Test) -> bool| {
        let parts = tests.iter().flat_map(|(test, _)| test.conjuncts());
        parts.filter(|part| is_counted(part)).map(Test::size).max().unwrap_or(0)
    };
    let mut flat = None;
    for depth in (1..=MAX_RULE_DEPTH).rev() {
        let tests = compiler.remainder(type_id, Some(depth));
        let partial = largest(&tests, |test| test.gaps().contains(&Gap::TooDeep));
        let most = compiler.partial_size.max(if depth > 1 { 0 } else { MAX_CHILD_TEST_SIZE });
        let mut own =
            || *flat.get_or_insert_with(|| largest(&compiler.remainder(type_id, Some(0)), |_| true));
        if largest(&tests, |_| true) <= MAX_RULE_SIZE && (partial <= most || partial <= most + own()) {
            return tests;
        }
    }
    compiler.remainder(type_id, Some(0))
}

/// `home` is the definition of an element of the type.
fn state_type(
    compiler: &mut Compiler,
    sources: &Sources,
    (type_id, home): (TypeId, DefineId),
    found: &mut Constraints,
) {
    let schema = compiler.schema;
    let losses = &schema[type_id].losses;
    let (mut gaps, mut rules, mut by_operand) = (Vec::new(), Vec::new(), None);
    for (test, operand) in if looks_down(schema, type_id) {
        deepest(compiler, type_id)
    } else {
        compiler.remainder(type_id, None)
    } {
        gaps.extend(test.gaps());
        let (too_large, mut kept): (Vec<_>, Vec<_>) =
            test.into_conjuncts().into_iter().partition(|test| test.size() > MAX_RULE_SIZE);
        gaps.extend(too_large.first().map(|_| Gap::TooLarge));
        kept.retain(|test| !test.always_holds());
        if !kept.is_empty() {
            let by_operand = by_operand
                .get_or_insert_with(|| sources.of_operands(&schema[type_id].sources, &mut compiler.terms));
            rules.push(Rule {
                test: Test::all(kept),
                source: by_operand.get(&operand).copied().unwrap_or(home),
            });
        }
    }
    if gaps.contains(&Gap::Default) {
        found.behind_default.insert(type_id);
    }
    for &loss in losses.iter().filter(|&&loss| !schema[loss].kind.concerns_xsi()) {
        let kind = schema[loss].kind;
        let mut own = gaps
            .iter()
            .filter(|gap| match gap {
                Gap::TooDeep => concerns_descendants(schema, type_id, loss),
                // The rules repeat many URIs that the XSD checks, so this counts only where a value is lost.
                Gap::UriSyntax => {
                    matches!(kind, LossKind::XmlAttribute | LossKind::DataExcept | LossKind::ListItems)
                }
                _ => true,
            })
            .peekable();
        // A value that XSD validators cannot read is beyond XPath too.
        if own.peek().is_none() && kind != LossKind::Datatype {
            found.covered.insert((type_id, loss));
        } else if own.any(|&gap| matches!(gap, Gap::TooLarge | Gap::TooDeep)) {
            found.over_bound.insert((type_id, loss));
        }
    }
    if !rules.is_empty() {
        found.rules.insert(type_id, rules);
    }
}
