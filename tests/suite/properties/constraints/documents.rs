//! Random instances of a schema, and near misses of them. [`Schema::allows`] says which are valid.

use std::collections::{BTreeMap, BTreeSet};

use super::schema::{ATTRIBUTES, ELEMENTS, Pattern, Schema, Value};

const INSTANCES: usize = 10;
const EDITS_OF_EACH: usize = 8;
/// Matching takes time exponential in this.
const MOST_CHILDREN: usize = 6;
/// Below this depth an instance leaves out whatever it can.
const DEEPEST: usize = 3;
const TEXTS: [&str; 12] =
    ["on", "off", " on ", "7", "8", "x", "on 7", "8 off", "7 7", "on off", "off on", "off 7"];

#[derive(Clone, Default)]
struct Element {
    name: &'static str,
    attributes: BTreeMap<&'static str, &'static str>,
    children: Vec<Child>,
}

#[derive(Clone)]
enum Child {
    Element(Element),
    Text(&'static str),
}

pub fn valid_and_nearly_valid(schema: &Schema, seed: u64) -> BTreeSet<String> {
    let mut maker = Maker { schema, random: fastrand::Rng::with_seed(seed) };
    let mut documents = BTreeSet::new();
    for _ in 0..INSTANCES {
        let instance = maker.element(0, 0);
        documents.extend(instance.xml());
        for _ in 0..EDITS_OF_EACH {
            let mut edited = instance.clone();
            maker.edit(&mut edited);
            documents.extend(edited.xml());
        }
    }
    documents
}

impl Element {
    /// `None` if it is too large.
    fn xml(&self) -> Option<String> {
        let attributes: String =
            self.attributes.iter().map(|(name, text)| format!(" {name}='{text}'")).collect();
        let children = self.children.iter().map(|child| match child {
            Child::Element(element) => element.xml(),
            Child::Text(text) => Some(text.to_string()),
        });
        let (name, content) = (self.name, children.collect::<Option<String>>()?);
        (self.children.len() <= MOST_CHILDREN).then(|| format!("<{name}{attributes}>{content}</{name}>"))
    }
}

struct Maker<'a> {
    schema: &'a Schema,
    random: fastrand::Rng,
}

impl Maker<'_> {
    fn element(&mut self, index: usize, depth: usize) -> Element {
        let mut element = Element { name: ELEMENTS[index], ..Element::default() };
        self.fill(&mut element, &self.schema.contents[index], depth);
        element
    }

    fn text(&mut self, value: &Value) -> &'static str {
        let fitting: Vec<&str> = TEXTS.into_iter().filter(|text| value.allows(text)).collect();
        self.random.choice(fitting).unwrap_or(TEXTS[0])
    }

    /// Appends a match of the pattern.
    fn fill(&mut self, element: &mut Element, pattern: &Pattern, depth: usize) {
        let has_more = depth < DEEPEST && self.random.bool();
        match pattern {
            Pattern::Empty => {}
            Pattern::Text => element.children.extend(has_more.then_some(Child::Text("x"))),
            Pattern::Data(value) => element.children.push(Child::Text(self.text(value))),
            Pattern::Attribute(name, value) => _ = element.attributes.insert(name, self.text(value)),
            Pattern::Element(index) => element.children.push(Child::Element(self.element(*index, depth + 1))),
            Pattern::Group(parts) => parts.iter().for_each(|part| self.fill(element, part, depth)),
            Pattern::Choice(parts) => {
                let part = self.random.choice(parts).unwrap();
                self.fill(element, part, depth);
            }
            Pattern::Optional(inner) if has_more => self.fill(element, inner, depth),
            Pattern::Optional(_) => {}
            Pattern::OneOrMore(inner) => {
                (0..=u8::from(has_more)).for_each(|_| self.fill(element, inner, depth))
            }
            Pattern::Interleave(parts) => {
                let start = element.children.len();
                for part in parts {
                    let (end, mut earliest) = (element.children.len(), start);
                    self.fill(element, part, depth);
                    for child in element.children.split_off(end) {
                        let place = self.random.usize(earliest..=element.children.len());
                        element.children.insert(place, child);
                        earliest = place + 1;
                    }
                }
            }
        }
    }

    /// Makes one small change, at any depth.
    fn edit(&mut self, element: &mut Element) {
        let count = element.children.len();
        let (index, gap) = (self.random.usize(..count.max(1)), self.random.usize(..=count));
        let (name, text) = (self.random.choice(ATTRIBUTES).unwrap(), self.text(&Value::Token));
        match (self.random.u8(..13), element.children.get_mut(index)) {
            (0..4, Some(Child::Element(child))) => self.edit(child),
            (0..4, Some(Child::Text(old))) => *old = text,
            (4, Some(_)) => _ = element.children.remove(index),
            (5, Some(child)) => {
                let copy = child.clone();
                element.children.insert(gap, copy);
            }
            (6, Some(_)) => element.children.swap(index, gap % count),
            (7, _) => element.children.insert(gap, Child::Text(text)),
            (8..10, _) => {
                let index = self.random.usize(1..ELEMENTS.len());
                element.children.insert(gap, Child::Element(self.element(index, DEEPEST - 1)));
            }
            _ if self.random.bool() && element.attributes.remove(name).is_some() => {}
            _ => _ = element.attributes.insert(name, text),
        }
    }
}
