//! Says in a few words what is wrong with an example, such as "`link` with both `href` and `id`".

use super::print::ExamplePrinter;
use crate::analysis::comparison::{Diagnosis, Fault, Mention};
use crate::support::document::{Child, Node};
use crate::support::names::QName;

/// How many alternatives are named for something that is missing.
const MOST_NAMES: usize = 3;
/// A longer value is cut short.
const LONGEST_VALUE: usize = 24;

/// A noun phrase for the element.
pub fn describe(printer: &ExamplePrinter, node: &Node, diagnosis: &Diagnosis) -> String {
    let name = |name: QName| format!("`{}`", printer.name_in_fragment(name, node.name.namespace));
    let attribute = |mention: &Mention| match &mention.value {
        Some(value) => format!("`{}=\"{}\"`", printer.attribute_name(mention.name), shortened(value)),
        None => format!("`{}`", printer.attribute_name(mention.name)),
    };
    let attributes = |names: &[QName]| any_of(names, |&name| format!("`{}`", printer.attribute_name(name)));
    let (element, beside) = (name(node.name), diagnosis.beside.as_ref().map(attribute));
    let with = |what: String| match &beside {
        Some(beside) => format!("{element} with both {beside} and {what}"),
        None => format!("{element} with {what}"),
    };
    let without = |what: String| match &beside {
        Some(beside) => format!("{element} with {beside} and without {what}"),
        None => format!("{element} without {what}"),
    };
    match &diagnosis.fault {
        Fault::Attribute(mention) => with(attribute(mention)),
        Fault::MissingAttribute(names) if names.is_empty() => without("a required attribute".into()),
        Fault::MissingAttribute(names) => without(attributes(names)),
        Fault::MissingChild { children, or_attributes } => {
            let child =
                (!children.is_empty()).then(|| format!("a child {}", any_of(children, |&one| name(one))));
            let attribute =
                (!or_attributes.is_empty()).then(|| format!("an attribute {}", attributes(or_attributes)));
            match (child, attribute, node.content.elements().last()) {
                (None, _, None) => without("content".into()),
                (Some(child), Some(attribute), _) => without(format!("{attribute} or {child}")),
                (Some(child), None, None) => without(child),
                (child, _, Some(last)) => {
                    without(format!("{} after {}", child.unwrap_or("a child".into()), name(last.name)))
                }
            }
        }
        Fault::Child(index) => {
            let (earlier, child) = (&node.content.children[..*index], &node.content.children[*index]);
            let word = |child: &Child| {
                if let Child::Element(child) = child { name(child.name) } else { "text".into() }
            };
            // Of several elements with one name, only some may have this neighbour.
            let kind_of = |before: &Child| match before {
                Child::Element(node) if node.is_telling => format!("this kind of {}", word(before)),
                _ => word(before),
            };
            with(match (child, earlier.last()) {
                (Child::Text(text), None) if node.content.children.len() == 1 => {
                    format!("the text `{}`", shortened(text))
                }
                (Child::Element(_), _) if earlier.iter().any(|other| word(other) == word(child)) => {
                    format!("a further {}", word(child))
                }
                (_, Some(before)) => format!("{} after {}", word(child), kind_of(before)),
                (Child::Element(_), None) if beside.is_some() => format!("a child {}", word(child)),
                (Child::Element(_), None) => format!("{} as its first child", word(child)),
                (Child::Text(_), None) => "text before its children".into(),
            })
        }
        Fault::Inside(child, inner) => {
            let place = match node.content.elements().position(|other| std::rc::Rc::ptr_eq(other, child)) {
                _ if beside.is_some() => "in",
                Some(0) => "at the start of",
                Some(1) => "as the second child of",
                _ => "as a later child of",
            };
            let beside = beside.map(|beside| format!(" with {beside}")).unwrap_or_default();
            format!("{}, {place} {element}{beside}", describe(printer, child, inner))
        }
    }
}

/// "`a`, `b` or `c`", or "`a`, `b`, `c` or another".
fn any_of(names: &[QName], spell: impl Fn(&QName) -> String) -> String {
    let mut words: Vec<String> = names.iter().take(MOST_NAMES).map(spell).collect();
    words.extend((names.len() > MOST_NAMES).then(|| "another".into()));
    match words.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => words.concat(),
    }
}

fn shortened(text: &str) -> String {
    let kept: String = text.chars().take(LONGEST_VALUE).collect();
    if kept.len() < text.len() { kept + "…" } else { kept }
}
