//! Reads the content model of the element `root` back from XSD text.

use roxmltree::{Document, Node};

use super::model::Model;

pub fn of_root(xsd: &str) -> Model {
    let document = Document::parse(xsd).unwrap();
    let root = component(&document, "element", "root");
    let complex_type = match root.attribute("type") {
        Some(name) => component(&document, "complexType", name),
        None => root.first_element_child().unwrap(),
    };
    particle(complex_type.first_element_child().unwrap())
}

/// Whether the keys of `root` allow these children. Each field is a choice of their names.
pub fn keys_of_root(xsd: &str) -> impl Fn(&str) -> bool + use<> {
    let document = Document::parse(xsd).unwrap();
    let key = |node: Node| {
        let least = ["unique", "key"].iter().position(|&kind| kind == node.tag_name().name())?;
        Some((node.last_element_child()?.attribute("xpath")?.to_owned(), least))
    };
    let keys: Vec<(String, usize)> =
        component(&document, "element", "root").children().filter_map(key).collect();
    move |word| {
        keys.iter().all(|(field, least)| {
            (*least..=1).contains(&word.chars().filter(|&name| field.contains(name)).count())
        })
    }
}

fn component<'a>(document: &'a Document, kind: &str, name: &str) -> Node<'a, 'a> {
    let mut components = document.root_element().children();
    components.find(|node| node.tag_name().name() == kind && node.attribute("name") == Some(name)).unwrap()
}

fn particle(node: Node) -> Model {
    let parts = || node.children().filter(Node::is_element).map(particle).collect();
    let term = match (node.tag_name().name(), node.attribute("ref")) {
        ("sequence", _) => Model::Sequence(parts()),
        ("choice", _) => Model::Choice(parts()),
        ("all", _) => Model::Interleave(parts()),
        ("group", Some(name)) => {
            particle(component(node.document(), "group", name).first_element_child().unwrap())
        }
        ("element", Some(name)) => element(component(node.document(), "element", name)),
        ("element", None) => element(node),
        other => panic!("unexpected {other:?}"),
    };
    let count = |name| node.attribute(name).unwrap_or("1").parse::<usize>().ok();
    let min = count("minOccurs").unwrap();
    let rest = match count("maxOccurs") {
        Some(max) => (min..max).fold(Model::Sequence(Vec::new()), |rest, _| {
            Model::Sequence(vec![term.clone(), rest]).optional()
        }),
        None if min == 0 => term.clone().one_or_more().optional(),
        None => return Model::Sequence([vec![term.clone(); min - 1], vec![term.one_or_more()]].concat()),
    };
    Model::Sequence([vec![term; min], vec![rest]].concat())
}

fn element(node: Node) -> Model {
    let name = node.attribute("name").unwrap();
    if node.attribute("abstract").is_none() {
        return Model::Element(name.parse().unwrap());
    }
    let members =
        node.document().descendants().filter(|other| other.attribute("substitutionGroup") == Some(name));
    Model::Choice(members.map(element).collect())
}
