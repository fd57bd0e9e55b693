//! Small random grammars in both syntaxes. They use few names, so that attributes and elements often meet.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

/// One pattern, spelled in each syntax.
#[derive(Clone, Debug)]
pub struct Source {
    pub compact: String,
    pub xml: String,
}

fn leaf(compact: &str, xml: &str) -> Source {
    Source { compact: compact.into(), xml: xml.into() }
}

fn reference(name: &str) -> Source {
    leaf(name, &format!("<ref name='{name}'/>"))
}

/// `inner` between two pieces of the compact syntax, and in an element of the XML syntax.
fn wrap([before, after]: [&str; 2], tag: &str, inner: &Source) -> Source {
    let name = tag.split(' ').next().unwrap();
    leaf(&format!("{before}{}{after}", inner.compact), &format!("<{tag}>{}</{name}>", inner.xml))
}

fn named(keyword: &str, name: &str, content: &Source) -> Source {
    wrap([&format!("{keyword} {name} {{ "), " }"], &format!("{keyword} name='{name}'"), content)
}

fn join((operator, tag): (&str, &str), parts: &[Source]) -> Source {
    let (compact, xml): (Vec<&str>, Vec<&str>) =
        parts.iter().map(|part| (&*part.compact, &*part.xml)).unzip();
    wrap(["( ", " )"], tag, &leaf(&compact.join(operator), &xml.join("\n")))
}

const GROUP: (&str, &str) = (" , ", "group");
const CHOICE: (&str, &str) = (" | ", "choice");
const INTERLEAVE: (&str, &str) = (" & ", "interleave");

fn simple_type(may_refer: bool) -> BoxedStrategy<Source> {
    let values =
        ["x", "y", "1", ""].map(|text| leaf(&format!("'{text}'"), &format!("<value>{text}</value>")));
    let types = ["token", "int", "byte"]
        .map(|name| leaf(&format!("xsd:{name}"), &format!("<data type='{name}'></data>")));
    let leaves = values.into_iter().chain(types).chain(may_refer.then(|| reference("value")));
    let choice = select(leaves.collect::<Vec<_>>())
        .prop_recursive(2, 5, 3, |inner| vec(inner, 2..4).prop_map(|parts| join(CHOICE, &parts)));
    let list = |item| wrap(["list { ", " }"], "list", &wrap(["", " +"], "oneOrMore", &item));
    prop_oneof![5 => choice.clone(), u32::from(may_refer) => choice.prop_map(list)].boxed()
}

/// Content that may refer to `definitions`.
fn content(definitions: &'static [&'static str]) -> impl Strategy<Value = Source> {
    let inside = prop_oneof![simple_type(true), select(DEFINITIONS).prop_map(reference)];
    let leaves = prop_oneof![
        3 => (select(&["p", "q", "f:r"][..]), simple_type(true))
            .prop_map(|(name, value)| named("attribute", name, &value)),
        3 => (select(&["a", "b", "f:c"][..]), inside).prop_map(|(name, inside)| named("element", name, &inside)),
        4 => select(definitions).prop_map(reference),
        1 => select(vec![leaf("text", "<text></text>"), leaf("empty", "<empty></empty>")]),
    ];
    leaves.prop_recursive(3, 7, 3, |inner| {
        let repetitions = [(" ? )", "optional"), (" ? )", "optional"), (" * )", "zeroOrMore")];
        prop_oneof![
            3 => (select(vec![GROUP, GROUP, CHOICE, CHOICE, CHOICE, INTERLEAVE]), vec(inner.clone(), 2..4))
                .prop_map(|(operator, parts)| join(operator, &parts)),
            1 => (select(repetitions.to_vec()), inner)
                .prop_map(|((suffix, tag), inner)| wrap(["( ", suffix], tag, &inner)),
        ]
    })
}

/// Outside elements, each refers only to later ones.
const DEFINITIONS: &[&str] = &["first", "second", "item", "role", "other"];

pub fn grammar() -> impl Strategy<Value = Source> {
    let role = || simple_type(true).prop_map(|value| named("attribute", "role", &value));
    let item = content(DEFINITIONS).prop_map(|content| named("element", "item", &content));
    let (first, second) = (content(&DEFINITIONS[1..]), content(&DEFINITIONS[2..]));
    (content(DEFINITIONS), [first, second], item, [role(), role()], simple_type(false)).prop_map(
        |(root, [first, second], item, [role, other], value)| {
            let mut parts = vec![wrap(["start = ", ""], "start", &named("element", "root", &root))];
            let bodies = [first, second, item, role, other, value];
            for (name, body) in DEFINITIONS.iter().chain(&["value"]).zip(&bodies) {
                parts.push(wrap([&format!("{name} = "), ""], &format!("define name='{name}'"), body));
            }
            let lines = |syntax: fn(&Source) -> &str| parts.iter().map(syntax).collect::<Vec<_>>().join("\n");
            Source {
                compact: format!("namespace f = 'urn:f'\n{}\n", lines(|part| &part.compact)),
                xml: format!(
                    "<grammar xmlns='http://relaxng.org/ns/structure/1.0' xmlns:f='urn:f' \
                     datatypeLibrary='http://www.w3.org/2001/XMLSchema-datatypes'>\n{}\n</grammar>\n",
                    lines(|part| &part.xml)
                ),
            }
        },
    )
}
