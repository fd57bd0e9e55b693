//! An XSD validator for schemas of one file, without namespaces or wildcards.

use std::collections::BTreeSet;

use roxmltree::{Document, Node};

use super::xpath::{self, Item, Scope};

#[derive(Clone, Copy, PartialEq)]
pub enum Assertions {
    Checked,
    Ignored,
}

pub fn accepts(xsd: &Document, document: &Document, assertions: Assertions) -> bool {
    let validator = Validator { schema: xsd.root_element(), assertions };
    validator.element(validator.global("element", "root").unwrap(), document.root_element())
}

type Xsd<'a> = Node<'a, 'a>;

struct Validator<'a> {
    schema: Xsd<'a>,
    assertions: Assertions,
}

#[derive(Clone, Copy)]
enum Type<'a> {
    Builtin(&'a str),
    Defined(Xsd<'a>),
}

/// What a type has, with all that its bases and its attribute groups give it.
#[derive(Default)]
struct Parts<'a> {
    particles: Vec<Xsd<'a>>,
    attributes: Vec<Xsd<'a>>,
    asserts: Vec<Xsd<'a>>,
    simple_content: Option<Type<'a>>,
    is_mixed: bool,
}

fn kind<'a>(node: Xsd<'a>) -> &'a str {
    node.tag_name().name()
}

fn parts_of<'a>(node: Xsd<'a>) -> impl Iterator<Item = Xsd<'a>> {
    node.children().filter(|child| child.is_element() && kind(*child) != "annotation")
}

/// Assertions and alternatives see the element without what is around it.
fn holds_for(test: &str, element: Node) -> bool {
    let alone = Document::parse(&element.document().input_text()[element.range()]).unwrap();
    Scope::at(Item::Node(alone.root_element())).holds(test)
}

fn occurs(particle: Xsd) -> (usize, usize) {
    let count = |name| particle.attribute(name).unwrap_or("1").parse().unwrap_or(usize::MAX);
    (count("minOccurs"), count("maxOccurs"))
}

impl<'a> Validator<'a> {
    fn global(&self, wanted: &str, name: &str) -> Option<Xsd<'a>> {
        parts_of(self.schema).find(|&node| kind(node) == wanted && node.attribute("name") == Some(name))
    }

    fn resolved(&self, node: Xsd<'a>) -> Xsd<'a> {
        node.attribute("ref").map_or(node, |name| self.global(kind(node), name).unwrap())
    }

    fn named_type(&self, name: &'a str) -> Type<'a> {
        let defined = || self.global("complexType", name).or(self.global("simpleType", name)).unwrap();
        name.strip_prefix("xs:").map_or_else(|| Type::Defined(defined()), Type::Builtin)
    }

    /// The type that a node names in an attribute, or else holds.
    fn type_of(&self, node: Xsd<'a>, attribute: &str) -> Type<'a> {
        let inline = parts_of(node).find(|&part| kind(part).ends_with("Type")).map(Type::Defined);
        node.attribute(attribute)
            .map(|name| self.named_type(name))
            .or(inline)
            .unwrap_or(Type::Builtin("string"))
    }

    fn element(&self, declaration: Xsd<'a>, element: Node) -> bool {
        let mut alternatives = parts_of(declaration).filter(|&part| kind(part) == "alternative");
        let chosen =
            alternatives.find(|one| one.attribute("test").is_none_or(|test| holds_for(test, element)));
        let mut parts = Parts::default();
        self.add_type(self.type_of(chosen.unwrap_or(declaration), "type"), &mut parts);
        self.has_attributes(&parts, element)
            && self.has_content(&parts, element)
            && parts_of(declaration).all(|part| has_identity(part, element))
            && (self.assertions == Assertions::Ignored
                || parts.asserts.iter().all(|assert| holds_for(assert.attribute("test").unwrap(), element)))
    }

    fn add_type(&self, base: Type<'a>, parts: &mut Parts<'a>) {
        match base {
            Type::Defined(node) if kind(node) == "complexType" => self.add_parts(node, parts),
            simple => parts.simple_content = Some(simple),
        }
    }

    fn add_parts(&self, node: Xsd<'a>, parts: &mut Parts<'a>) {
        parts.is_mixed |= node.attribute("mixed") == Some("true");
        for part in parts_of(node) {
            match kind(part) {
                "sequence" | "choice" | "all" | "group" => parts.particles.push(part),
                "attribute" => parts.attributes.push(part),
                "assert" => parts.asserts.push(part),
                "attributeGroup" | "simpleContent" | "complexContent" => {
                    self.add_parts(self.resolved(part), parts)
                }
                "extension" => {
                    self.add_type(self.type_of(part, "base"), parts);
                    self.add_parts(part, parts);
                }
                other => panic!("unknown in a complex type: {other}"),
            }
        }
    }

    fn has_attributes(&self, parts: &Parts<'a>, element: Node) -> bool {
        let name = |declaration: Xsd<'a>| declaration.attribute("name").unwrap();
        element.attributes().all(|one| parts.attributes.iter().any(|&declared| name(declared) == one.name()))
            && parts.attributes.iter().all(|&declared| match element.attribute(name(declared)) {
                Some(text) => self.has_value(self.type_of(declared, "type"), text),
                None => declared.attribute("use") != Some("required"),
            })
    }

    fn has_content(&self, parts: &Parts<'a>, element: Node) -> bool {
        let children: Vec<Node> = element.children().filter(Node::is_element).collect();
        if let Some(simple) = parts.simple_content {
            return children.is_empty() && self.has_value(simple, element.text().unwrap_or_default());
        }
        let ends = parts.particles.iter().fold([0].into(), |ends, &part| self.advance(part, &children, ends));
        ends.contains(&children.len())
            && (parts.is_mixed || element.children().all(|child| child.is_element()))
    }

    /// Where among the children a particle can end if it begins at one of `starts`.
    fn advance(&self, particle: Xsd<'a>, children: &[Node], mut starts: BTreeSet<usize>) -> BTreeSet<usize> {
        let ((min, max), mut ends) = (occurs(particle), BTreeSet::new());
        for count in 0.. {
            if count >= min {
                starts.retain(|&start| ends.insert(start));
            }
            if count == max || starts.is_empty() {
                break;
            }
            starts = self.advance_once(self.resolved(particle), children, starts);
        }
        ends
    }

    fn advance_once(&self, term: Xsd<'a>, children: &[Node], starts: BTreeSet<usize>) -> BTreeSet<usize> {
        match kind(term) {
            "sequence" | "group" => {
                parts_of(term).fold(starts, |ends, part| self.advance(part, children, ends))
            }
            "choice" => {
                parts_of(term).flat_map(|part| self.advance(part, children, starts.clone())).collect()
            }
            "element" => {
                let fits =
                    |&start: &usize| children.get(start).is_some_and(|&child| self.admits(term, child));
                starts.into_iter().filter(fits).map(|start| start + 1).collect()
            }
            // An `xs:all` is always the whole content.
            "all" => {
                let counts = parts_of(term).map(|member| {
                    let count =
                        children.iter().filter(|&&child| self.admits(self.resolved(member), child)).count();
                    let (min, max) = occurs(member);
                    (min..=max).contains(&count).then_some(count)
                });
                counts.sum::<Option<usize>>().into_iter().filter(|&count| count == children.len()).collect()
            }
            other => panic!("unknown particle: {other}"),
        }
    }

    /// Whether a declaration, or one that substitutes for it, accepts the element.
    fn admits(&self, declaration: Xsd<'a>, element: Node) -> bool {
        let name = declaration.attribute("name").unwrap();
        if declaration.attribute("abstract") != Some("true") {
            return element.has_tag_name(name) && self.element(declaration, element);
        }
        let mut members =
            parts_of(self.schema).filter(|node| node.attribute("substitutionGroup") == Some(name));
        members.any(|member| self.admits(member, element))
    }

    fn has_value(&self, simple: Type<'a>, text: &str) -> bool {
        let variety = match simple {
            Type::Builtin(name) => return xpath::is_castable(text, name),
            Type::Defined(node) => parts_of(node).next().unwrap(),
        };
        match kind(variety) {
            "list" => {
                text.split_whitespace().all(|item| self.has_value(self.type_of(variety, "itemType"), item))
            }
            "union" => {
                let named = variety.attribute("memberTypes").unwrap_or_default().split_whitespace();
                let mut members =
                    named.map(|name| self.named_type(name)).chain(parts_of(variety).map(Type::Defined));
                members.any(|member| self.has_value(member, text))
            }
            _ => self.has_value(self.type_of(variety, "base"), text) && self.has_facets(variety, text),
        }
    }

    fn has_facets(&self, restriction: Xsd<'a>, text: &str) -> bool {
        let items: Vec<&str> = text.split_whitespace().collect();
        let collapsed = items.join(" ");
        let is_list = restriction.descendants().any(|node| kind(node) == "list");
        let length = if is_list { items.len() } else { collapsed.len() } as i64;
        let passes = |facet: Xsd| {
            let value = facet.attribute("value").unwrap_or_default();
            let (number, limit) = (|| collapsed.parse::<i64>().unwrap(), || value.parse::<i64>().unwrap());
            match kind(facet) {
                "simpleType" => true,
                "enumeration" => collapsed == value,
                "pattern" => xpath::matches(&collapsed, &format!("^({value})$")),
                "length" => length == limit(),
                "minLength" => length >= limit(),
                "maxLength" => length <= limit(),
                "minInclusive" => number() >= limit(),
                "maxInclusive" => number() <= limit(),
                "assertion" => {
                    let scope = Scope::without_context().with("value", vec![Item::Text(collapsed.clone())]);
                    self.assertions == Assertions::Ignored || scope.holds(facet.attribute("test").unwrap())
                }
                other => panic!("unknown facet: {other}"),
            }
        };
        // Of several enumerations, or of several patterns, one is enough.
        parts_of(restriction).all(|facet| match kind(facet) {
            name @ ("enumeration" | "pattern") => {
                parts_of(restriction).any(|one| kind(one) == name && passes(one))
            }
            _ => passes(facet),
        })
    }
}

/// Checks a part of a declaration if it is an identity constraint. Their selector is always `.`.
fn has_identity(part: Xsd, element: Node) -> bool {
    let count = || {
        let field = parts_of(part).last().unwrap().attribute("xpath").unwrap();
        Scope::at(Item::Node(element)).select(field).len()
    };
    match kind(part) {
        "key" => count() == 1,
        "unique" => count() <= 1,
        _ => true,
    }
}
