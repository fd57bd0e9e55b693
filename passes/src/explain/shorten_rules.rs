//! `shorten-rules`: writes each set of names or values as its complement where that is shorter.
//!
//! Needs the rules of each type. Afterwards they have the same result for every element that the type accepts,
//! since the XSD rejects the children and values that neither set lists.
//!
//! ```text
//! not(a | b | c | d | e)                  =>    not(*[not(self::f)])
//! @size[. = ('1', '2', '3', '4', '5')]    =>    @size[not(. = 'other')]
//! ```

use crate::analysis::facts::{Facts, Types};
use crate::ir::rules::Explained;
use crate::ir::rules::nodes::Nodes;
use crate::ir::rules::test::{Test, ValueTest};
use crate::support::name_classes::{all_but, minus};
use crate::support::names::NameClass;
use crate::support::session::Session;

/// So many names or values read better than what they leave out.
const FEW: usize = 4;

pub fn run(Explained { schema, constraints, .. }: &mut Explained, _: &mut Session) {
    let types = Types::of(schema);
    constraints.rewrite(|type_id, test| [shorten(test, &types.facts(type_id), &types.nothing_known())]);
}

fn shorten(test: &Test, facts: &Facts, parent: &Facts) -> Test {
    let nodes = |nodes: &Nodes| match nodes {
        Nodes::Children(names) => Nodes::Children(shortest(names, facts)),
        Nodes::Sibling { side, among, names } => Nodes::Sibling {
            side: *side,
            among: shortest(among, parent).into(),
            names: shortest(names, parent),
        },
        _ => nodes.clone(),
    };
    let inside = |nodes: &Nodes, test: &Test| shorten(test, &facts.inside(nodes), facts);
    match test {
        Test::Count(own, occurs) => Test::Count(nodes(own), *occurs),
        Test::Every(own, inner) => Test::every(nodes(own), inside(own, inner)),
        Test::Some(own, inner) => Test::some(nodes(own), inside(own, inner)),
        Test::Order(order) => {
            Test::order(order.first.iter().map(nodes).collect(), order.then.iter().map(nodes).collect())
        }
        Test::Sequence(sequence) => sequence.map(nodes, inside),
        Test::Value(ValueTest::OneOf(space, texts)) if texts.len() > FEW => {
            let rest =
                |all: &[Box<str>]| Vec::from_iter(all.iter().filter(|text| !texts.contains(text)).cloned());
            let rest = facts.possible_values(*space).map(rest).filter(|rest| 2 * rest.len() < texts.len());
            rest.map_or_else(|| test.clone(), |rest| Test::one_of(*space, rest).negated())
        }
        _ => test.map_parts(|part| shorten(part, facts, parent)),
    }
}

fn shortest(names: &NameClass, parent: &Facts) -> NameClass {
    if let Some(enforced) =
        parent.enforced.as_ref().filter(|_| names.wildcard.is_some() || names.names.len() > FEW)
    {
        let others = minus(&enforced.allowed.children, names);
        if others.wildcard.is_none() && (others.is_empty() || others.names.len() < names.names.len()) {
            return all_but(others.names);
        }
    }
    names.clone()
}
