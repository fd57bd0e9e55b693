//! A Schematron validator.

use roxmltree::{Document, Node};

use super::xpath::{Item, Scope};

pub fn accepts(schema: &Document, document: &Document) -> bool {
    let top = Scope::at(Item::Node(document.root()));
    let mut patterns = schema.root_element().children().filter(|node| node.has_tag_name("pattern"));
    patterns.all(|pattern| {
        let constants = pattern.children().filter(|node| node.has_tag_name("let"));
        let top = constants.fold(top.clone(), |scope, constant| with_variable(&scope, constant));
        // Within a pattern, a node gets only the first rule that matches it.
        let mut taken = Vec::new();
        let mut rules = pattern.children().filter_map(|rule| Some((rule, rule.attribute("context")?)));
        rules.all(|(rule, context)| {
            let mut nodes = top.select(&format!("//({context})"));
            nodes.retain(|node| !taken.contains(node));
            taken.extend(nodes.clone());
            nodes.into_iter().all(|node| passes(rule, top.moved_to(&node)))
        })
    })
}

fn with_variable<'a>(scope: &Scope<'a>, declaration: Node) -> Scope<'a> {
    let [name, value] = ["name", "value"].map(|name| declaration.attribute(name).unwrap());
    scope.with(name, scope.select(value))
}

fn passes(rule: Node, mut scope: Scope) -> bool {
    rule.children().filter(Node::is_element).all(|part| {
        let attribute = |name| part.attribute(name).unwrap();
        match part.tag_name().name() {
            "assert" => scope.holds(attribute("test")),
            "report" => !scope.holds(attribute("test")),
            "let" => {
                scope = with_variable(&scope, part);
                true
            }
            "extends" => {
                let mut nodes = rule.document().descendants();
                passes(
                    nodes.find(|node| node.attribute("id") == part.attribute("rule")).unwrap(),
                    scope.clone(),
                )
            }
            other => panic!("unknown in a rule: {other}"),
        }
    })
}
