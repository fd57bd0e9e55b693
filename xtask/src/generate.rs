//! Schemas that are made to be large or hard.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Result;

const RELAX_NG: &str = r#"xmlns="http://relaxng.org/ns/structure/1.0""#;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Group {
    /// In pairs, of which the second is ten times the first.
    Growth,
    /// Each makes some construction explode, and must convert all the same.
    Worst,
    /// Each is past a limit, or would be if it were expanded. An error is a good answer.
    Limits,
}

pub struct Generated {
    pub group: Group,
    pub path: PathBuf,
    /// What it is converted with. `{}` stands for the folder of the output.
    pub flags: &'static str,
}

/// Writes each group to a subfolder, which the judge takes as a folder of cases.
pub fn write_all(folder: &Path) -> Result<Vec<Generated>> {
    let schemas = [
        (Group::Growth, "growth/compact-2000.rnc", web_compact(2_000)),
        (Group::Growth, "growth/compact-20000.rnc", web_compact(20_000)),
        (Group::Growth, "growth/xml-2000.rng", web_xml(2_000)),
        (Group::Growth, "growth/xml-20000.rng", web_xml(20_000)),
        (Group::Worst, "worst/lookahead-30.rnc", lookahead(30)),
        (Group::Worst, "worst/interleave-200.rnc", interleave(200, &["", "?"])),
        (Group::Worst, "worst/interleave-200-repeated.rnc", interleave(200, &["", "?", "*", "+"])),
        (Group::Worst, "worst/attribute-choices-60.rnc", attribute_choices(60)),
        (Group::Worst, "worst/enumeration-50000.rnc", enumeration(50_000)),
        (Group::Worst, "worst/chain-2000.rnc", chain(2_000)),
        (Group::Worst, "worst/merged-types-25.rnc", merged_types(25)),
        (Group::Limits, "limits/nesting-compact.rnc", nesting_compact(200_000)),
        (Group::Limits, "limits/nesting-xml.rng", nesting_xml(200_000)),
        (Group::Limits, "limits/doubling-40.rnc", doubling(40)),
        (Group::Limits, "limits/entities.rng", entities(10)),
    ];
    let mut written = Vec::new();
    for (group, name, text) in schemas {
        written.push(Generated { group, path: write(folder, name, &text)?, flags: "" });
    }
    for (stem, count, flags, schema) in GROWTH_WITH_FLAGS {
        for count in [count, 10 * count] {
            let path = write(folder, &format!("growth/{stem}-{count}.rnc"), &schema(count))?;
            written.push(Generated { group: Group::Growth, path, flags });
        }
    }
    for index in 0..10 * OVERRIDDEN_FILES {
        write(folder, &format!("growth/parts/part{index}.rnc"), &overridden_part(index))?;
    }
    Ok(written)
}

const OVERRIDDEN_FILES: usize = 200;

/// A name, the smaller size, the flags, and what makes a schema of some size.
type Series = (&'static str, usize, &'static str, fn(usize) -> String);

const GROWTH_WITH_FLAGS: [Series; 6] = [
    ("choices-examples", 100, "--examples {}/examples", attribute_choices),
    ("choices-report", 100, "--report {}/report.html", attribute_choices),
    ("losses-examples", 1_200, "--examples {}/examples", lossy_elements),
    ("losses-report", 1_200, "--report {}/report.html", lossy_elements),
    ("redefine", OVERRIDDEN_FILES, "--overrides=redefine", overrides),
    ("namespaces", 500, "--profile=codegen", namespaces),
];

fn write(folder: &Path, name: &str, text: &str) -> Result<PathBuf> {
    let path = folder.join(name);
    fs::create_dir_all(path.parent().unwrap_or(folder))?;
    fs::write(&path, text)?;
    Ok(path)
}

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

/// Three different children of an element: its neighbour, and two far away.
fn children(index: usize, count: usize) -> [usize; 3] {
    let far = |factor: usize, start: usize| start + index * factor % (count / 3);
    [1, far(7, 2), far(31, count / 2)].map(|distance| (index + distance) % count)
}

/// Elements that all refer to each other.
fn web_compact(count: usize) -> String {
    let element = |index| {
        let [a, b, c] = children(index, count);
        format!(
            "e{index} = element e{index} {{ common, attribute n {{ xsd:int }}?, e{a}?, (e{b} | e{c})* }}\n"
        )
    };
    format!("start = e0\ncommon = attribute id {{ xsd:NCName }}?\n{}", joined(count, "", element))
}

fn web_xml(count: usize) -> String {
    let element = |index| {
        let [a, b, c] = children(index, count);
        format!(
            r#"<define name="e{index}"><element name="e{index}"><ref name="common"/>
  <optional><attribute name="n"><data type="int"/></attribute></optional>
  <optional><ref name="e{a}"/></optional>
  <zeroOrMore><choice><ref name="e{b}"/><ref name="e{c}"/></choice></zeroOrMore>
</element></define>"#
        )
    };
    format!(
        r#"<grammar {RELAX_NG} datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes">
<start><ref name="e0"/></start>
<define name="common"><optional><attribute name="id"><data type="NCName"/></attribute></optional></define>
{}
</grammar>"#,
        joined(count, "\n", element)
    )
}

/// Its deterministic automaton has more than 2^`count` states.
fn lookahead(count: usize) -> String {
    let tail = ", (a | b)".repeat(count);
    format!(
        "start = element root {{ (a | b)*, a{tail} }}\na = element a {{ empty }}\nb = element b {{ empty }}\n"
    )
}

fn interleave(count: usize, repeats: &[&str]) -> String {
    let operand = |index: usize| format!("element e{index} {{ text }}{}", repeats[index % repeats.len()]);
    format!("element root {{ {} }}\n", joined(count, "\n  & ", operand))
}

fn attribute_choices(count: usize) -> String {
    let choice = |index| format!("(attribute a{index} {{ text }} | attribute b{index} {{ text }})");
    format!("element root {{ {} }}\n", joined(count, ",\n  ", choice))
}

/// Each element has a loss of its own.
fn lossy_elements(count: usize) -> String {
    let element = |index| {
        format!(
            "e{index} = element e{index} {{ (attribute a{index} {{ text }}, attribute b{index} {{ text }})? }}\n"
        )
    };
    let names = joined(count, "\n  | ", |index| format!("e{index}"));
    format!("start = element root {{ ({names})* }}\n{}", joined(count, "", element))
}

/// Each included file has an attribute group that the includer extends.
fn overrides(count: usize) -> String {
    let include = |index| {
        format!(
            "include \"parts/part{index}.rnc\" {{ a{index} = attribute id {{ text }}?, attribute role {{ text }}? }}\n"
        )
    };
    let names = joined(count, "\n  | ", |index| format!("e{index}"));
    format!("start = element root {{ ({names})* }}\n{}", joined(count, "", include))
}

fn overridden_part(index: usize) -> String {
    format!("e{index} = element e{index} {{ a{index}, text }}\na{index} = attribute id {{ text }}?\n")
}

/// An empty element in each namespace.
fn namespaces(count: usize) -> String {
    let declarations = joined(count, "", |index| format!("namespace n{index} = \"urn:example:n{index}\"\n"));
    let elements = joined(count, "\n  | ", |index| format!("element n{index}:e{index} {{ empty }}"));
    format!("{declarations}element root {{ ({elements})* }}\n")
}

fn enumeration(count: usize) -> String {
    format!(
        "element root {{ attribute code {{ {} }} }}\n",
        joined(count, "\n  | ", |index| format!("\"v{index}\""))
    )
}

fn chain(count: usize) -> String {
    let link = |index| format!("d{index} = element e{index} {{ empty }}?, d{}\n", index + 1);
    format!("start = element root {{ d0 }}\n{}d{count} = empty\n", joined(count, "", link))
}

/// [`lookahead`] from parent to child: the exact merge of the same-named elements has 2^`count` types.
fn merged_types(count: usize) -> String {
    let level = |index| format!("n{index} = element a {{ n{0} }} | element b {{ n{0} }}\n", index + 1);
    format!(
        "start = element root {{ any }}\nany = element a {{ any }} | element b {{ any }} | element a {{ n0 }}\n{}n{count} = empty\n",
        joined(count, "", level)
    )
}

fn nesting_compact(depth: usize) -> String {
    format!("{}empty{}\n", "element a { ".repeat(depth), " }".repeat(depth))
}

fn nesting_xml(depth: usize) -> String {
    let (open, close) = (r#"<element name="a">"#.repeat(depth), "</element>".repeat(depth));
    format!(r#"<element name="a" {RELAX_NG}>{open}<empty/>{close}</element>"#)
}

/// Each definition uses the next twice.
fn doubling(count: usize) -> String {
    let level = |index| format!("d{index} = d{0}, d{0}\n", index + 1);
    format!("start = element root {{ d0 }}\n{}d{count} = element a {{ empty }}?\n", joined(count, "", level))
}

/// Each entity holds the next ten times.
fn entities(count: usize) -> String {
    let level = |index| format!("<!ENTITY e{index} \"{}\">\n", format!("&e{};", index + 1).repeat(10));
    format!(
        "<!DOCTYPE element [\n{}<!ENTITY e{count} \"text\">\n]>\n<element name=\"a\" {RELAX_NG}><value>&e0;</value></element>\n",
        joined(count, "", level)
    )
}
