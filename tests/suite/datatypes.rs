//! Every built-in type as a value, with each facet, in a list, in a union and as a default.
//!
//! The table is written from the specification, and shares nothing with the compiler's.

use rng2xsd::{Converter, MemoryFiles, Severity, XsdVersion};

const PATTERN: &str = "pattern";
const LENGTHS: &str = "pattern length minLength maxLength";
const BOUNDS: &str = "pattern minInclusive minExclusive maxInclusive maxExclusive";
const DIGITS: &str = "pattern minInclusive minExclusive maxInclusive maxExclusive totalDigits fractionDigits";

/// The name, a valid literal of one token, and the parameters that the type has.
const TYPES: [(&str, &str, &str); 44] = [
    ("string", "a", LENGTHS),
    ("normalizedString", "a", LENGTHS),
    ("token", "a", LENGTHS),
    ("language", "en", LENGTHS),
    ("Name", "a:b", LENGTHS),
    ("NCName", "a", LENGTHS),
    ("NMTOKEN", "1a", LENGTHS),
    ("NMTOKENS", "1a", LENGTHS),
    ("ID", "a", LENGTHS),
    ("IDREF", "a", LENGTHS),
    ("IDREFS", "a", LENGTHS),
    ("ENTITY", "a", LENGTHS),
    ("ENTITIES", "a", LENGTHS),
    ("QName", "a", PATTERN),
    ("NOTATION", "a", PATTERN),
    ("anyURI", "http://example.org/a", LENGTHS),
    ("boolean", "true", PATTERN),
    ("decimal", "1.5", DIGITS),
    ("integer", "5", DIGITS),
    ("nonPositiveInteger", "-5", DIGITS),
    ("negativeInteger", "-5", DIGITS),
    ("long", "5", DIGITS),
    ("int", "5", DIGITS),
    ("short", "5", DIGITS),
    ("byte", "5", DIGITS),
    ("nonNegativeInteger", "5", DIGITS),
    ("unsignedLong", "5", DIGITS),
    ("unsignedInt", "5", DIGITS),
    ("unsignedShort", "5", DIGITS),
    ("unsignedByte", "5", DIGITS),
    ("positiveInteger", "5", DIGITS),
    ("float", "1.5E0", BOUNDS),
    ("double", "1.5E0", BOUNDS),
    ("duration", "P1D", BOUNDS),
    ("dateTime", "2020-02-29T12:00:00Z", BOUNDS),
    ("date", "2020-02-29", BOUNDS),
    ("time", "12:00:00", BOUNDS),
    ("gYearMonth", "2020-02", BOUNDS),
    ("gYear", "2020", BOUNDS),
    ("gMonthDay", "--02-29", BOUNDS),
    ("gDay", "---15", BOUNDS),
    ("gMonth", "--02", BOUNDS),
    ("hexBinary", "0F", LENGTHS),
    ("base64Binary", "YQ==", LENGTHS),
];

const VERSIONS: [XsdVersion; 2] = [XsdVersion::V1_0, XsdVersion::V1_1];

struct Output {
    /// The XSD's attributes, each as `element/@attribute=value`.
    facts: Vec<String>,
    /// The codes of the errors and warnings.
    problems: Vec<String>,
    has_note: bool,
}

impl Output {
    fn of(content: &str, version: XsdVersion) -> Output {
        let source = format!(
            "namespace a = 'http://relaxng.org/ns/compatibility/annotations/1.0'\nelement r {{ {content} }}"
        );
        let files = MemoryFiles::new().with("r.rnc", source);
        let conversion = Converter::new().xsd_version(version).convert_with("r.rnc", &files);
        let mut facts = Vec::new();
        for file in conversion.files() {
            for node in roxmltree::Document::parse(file.text()).unwrap().descendants() {
                let element = node.tag_name().name();
                facts.extend(
                    node.attributes().map(|one| format!("{element}/@{}={}", one.name(), one.value())),
                );
            }
        }
        let (notes, problems): (Vec<_>, Vec<_>) =
            conversion.diagnostics().iter().partition(|one| one.severity() == Severity::Note);
        let problems = problems.iter().map(|one| one.code().to_owned()).collect();
        Output { facts, problems, has_note: !notes.is_empty() }
    }

    fn has(&self, start: &str) -> bool {
        self.facts.iter().any(|fact| fact.starts_with(start))
    }
}

/// Converts `content` for both versions, and wants no warning and what `holds` asks.
#[track_caller]
fn check(content: &str, holds: impl Fn(&Output) -> bool) {
    for version in VERSIONS {
        let output = Output::of(content, version);
        let Output { facts, problems, .. } = &output;
        assert!(problems.is_empty() && holds(&output), "{content} in {version:?}: {problems:?} {facts:#?}");
    }
}

/// Whether the type's meaning depends on the rest of the document, so that another may stand for it.
fn is_contextual(name: &str) -> bool {
    matches!(name, "ID" | "IDREF" | "IDREFS" | "ENTITY" | "ENTITIES" | "NOTATION")
}

fn mentions(output: &Output, name: &str) -> bool {
    let wanted = format!("xs:{name}");
    is_contextual(name) || output.facts.iter().any(|fact| fact.split(['=', ' ']).any(|word| word == wanted))
}

#[test]
fn every_type_has_values() {
    for (name, literal, _) in TYPES {
        check(&format!("xsd:{name} '{literal}'"), |output| {
            mentions(output, name)
                && match name {
                    "boolean" => output.has("pattern/@value=true|1") && !output.has("enumeration"),
                    _ => output.has(&format!("enumeration/@value={literal}")),
                }
        });
    }
}

#[test]
fn every_type_has_just_its_facets() {
    for (name, literal, own) in TYPES {
        for facet in DIGITS.split(' ').chain(LENGTHS.split(' ').skip(1)) {
            let value = match facet {
                "pattern" => "[!-~]+",
                "fractionDigits" if name != "decimal" => "0",
                _ if facet.ends_with("clusive") => literal,
                _ => "2",
            };
            let content = format!("xsd:{name} {{ {facet} = '{value}' }}");
            if name == "time" && facet.ends_with("clusive") {
                // XSD 1.0 keeps the bound too, but not for times with an offset, which validators misorder.
                for (version, problems) in
                    [(XsdVersion::V1_0, &["wider-datatype"][..]), (XsdVersion::V1_1, &[])]
                {
                    let output = Output::of(&content, version);
                    assert!(output.has(&format!("{facet}/@value={value}")), "{content}");
                    assert_eq!(output.problems, problems, "{content}");
                }
            } else if own.split(' ').any(|one| one == facet) {
                check(&content, |output| {
                    mentions(output, name) && output.has(&format!("{facet}/@value={value}"))
                });
            } else {
                assert_eq!(
                    Output::of(&content, XsdVersion::V1_0).problems,
                    ["unknown-parameter"],
                    "{content}"
                );
            }
        }
    }
}

#[test]
fn every_type_is_an_item_of_a_list() {
    for (name, literal, _) in TYPES {
        // XSD has no list of lists.
        let item = if name == "NMTOKENS" { "NMTOKEN" } else { name };
        let is_flat = |output: &Output| {
            ["NMTOKENS", "IDREFS", "ENTITIES"].iter().all(|list| {
                !output.has(&format!("list/@itemType=xs:{list}"))
                    && !output.has(&format!("restriction/@base=xs:{list}"))
            })
        };
        check(&format!("list {{ xsd:{name}, xsd:{name} }}"), |output| {
            mentions(output, item) && is_flat(output) && output.has("length/@value=2")
        });
        check(&format!("list {{ xsd:{name} '{literal}'+ }}"), |output| {
            is_flat(output) && output.has("enumeration") != (name == "boolean")
        });
    }
}

#[test]
fn every_type_is_a_member_of_a_union() {
    for (name, literal, _) in TYPES {
        check(&format!("xsd:{name} | '%'"), |output| {
            mentions(output, name) && output.has("enumeration/@value=%")
        });
        check(&format!("xsd:{name} '{literal}' | '%'"), |output| {
            mentions(output, name) && output.has("enumeration/@value=%")
        });
    }
}

#[test]
fn every_type_keeps_its_default_or_says_why_not() {
    for (name, literal, _) in TYPES {
        for datatype in [format!("xsd:{name}"), format!("xsd:{name} '{literal}'")] {
            check(&format!("[a:defaultValue = '{literal}'] attribute v {{ {datatype} }}?"), |output| {
                match output.has(&format!("attribute/@default={literal}")) {
                    true => datatype != "xsd:ID" && datatype != "xsd:ENTITY",
                    false => output.has_note && (is_contextual(name) || name == "QName"),
                }
            });
        }
    }
}
