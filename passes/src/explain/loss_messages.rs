//! The words of the warning for each kind of loss.

use rng2xsd_diagnostics::Diagnostic;

use crate::ir::legal::{Loss, LossId, LossKind, Schema};
use crate::ir::rules::findings::{Finding, Shows};
use crate::ir::simplified::PatternKind;
use crate::support::datatypes::Builtin;

/// How many names a message spells out.
const MOST_MENTIONS: usize = 3;

/// The warning for a loss. If there is an example, the headline says what that shows, and the label says why.
pub fn describe(schema: &Schema, id: LossId, finding: Option<&Finding>) -> Diagnostic {
    use LossKind::*;
    let loss = &schema[id];
    let (general, label, help) = words(schema, loss);
    let is_about_structure = loss.kind.is_about_order()
        || matches!(
            loss.kind,
            AttributeChoice | AttributeOrContent | MergedElements | MixedContent | WildcardOverlap
        );
    let message = match finding {
        Some(Finding { fault, shows: Shows::AcceptedByXerces, .. }) => {
            format!("in Xerces-J, the XSD allows {fault}")
        }
        Some(Finding { fault, .. }) if is_about_structure => format!("the XSD allows {fault}"),
        _ => general,
    };
    let label = match finding {
        Some(Finding { shows: Shows::AcceptedByXerces, .. }) => {
            "it overlooks the second attribute of the key for this choice"
        }
        _ => label,
    };
    let mut diagnostic =
        Diagnostic::warning(loss.kind.code(), message).with_label(loss.span, label).with_help(help);
    for &place in &loss.places(&schema.grammar)[1..] {
        diagnostic = diagnostic.with_label(place, "and this one");
    }
    // What only one validator overlooks comes last.
    let is_only_xerces = finding.is_some_and(|finding| finding.shows == Shows::AcceptedByXerces);
    diagnostic.gravity = if is_only_xerces { 0 } else { loss.kind.gravity() };
    if loss.over_budget {
        diagnostic = diagnostic.with_note("the search for an exact form exceeded its budget");
    }
    diagnostic
}

/// The message for want of an example, the label and the hint.
fn words(schema: &Schema, loss: &Loss) -> (String, &'static str, &'static str) {
    let names = mention(schema, loss);
    let with_names = |without: &str, before: &str, after: &str| {
        if names.is_empty() { without.to_owned() } else { format!("{before}{names}{after}") }
    };
    let is_attribute = loss
        .original
        .first()
        .is_some_and(|&pattern| !matches!(schema.grammar[pattern].kind, PatternKind::Element { .. }));
    match loss.kind {
        LossKind::AttributeChoice => (
            with_names(
                "the XSD cannot tie these attributes to each other",
                "the XSD allows more combinations of ",
                "",
            ),
            "each of these attributes is checked by itself",
            "give each case an element of its own",
        ),
        LossKind::AttributeOrContent => (
            with_names(
                "the XSD cannot tie these attributes to the content",
                "the XSD cannot tie ",
                " to the content",
            ),
            "attributes and content are checked apart",
            "give each case an element of its own",
        ),
        LossKind::MixedContent => (
            "the XSD allows any text anywhere among these children".into(),
            "this becomes mixed content",
            "wrap the text in an element of its own",
        ),
        LossKind::Interleave => (
            with_names(
                "the XSD checks this interleave only in part",
                "the XSD does not fully check how often or where ",
                " may occur",
            ),
            "this interleave is widened",
            "fix the order, or give each child that occurs once a required attribute or simple content",
        ),
        LossKind::Nondeterministic => (
            with_names(
                "the XSD allows more orders of these children",
                "the XSD allows more orders of children around ",
                "",
            ),
            "a validator would have to look ahead here, which XSD forbids",
            "wrap the ambiguous part in an element",
        ),
        LossKind::Flattened => (
            with_names(
                "the XSD allows more orders of these children",
                "the XSD allows more combinations of ",
                "",
            ),
            "`--profile=codegen` names each child once",
            "convert without the profile for an XSD to validate with",
        ),
        LossKind::MergedElements => (
            with_names(
                "the XSD cannot tell these elements apart",
                "the XSD cannot tell these ",
                " elements apart",
            ),
            "the XSD cannot tell these elements apart: one type serves this one",
            "give them different names, or different parents",
        ),
        LossKind::WildcardNames => (
            with_names(
                "the XSD's wildcard also allows namespaces that are excluded",
                "the XSD's wildcard also allows ",
                "",
            ),
            "XSD 1.0 cannot write this set of names",
            "exclude just one whole namespace and the null namespace",
        ),
        LossKind::WildcardContent if is_attribute => (
            "the XSD checks neither the presence nor the values of these attributes".into(),
            "an attribute wildcard is optional and has no type",
            "list the names, or allow any number of attributes with any text",
        ),
        LossKind::WildcardContent => (
            "the XSD does not check the content of these elements".into(),
            "a wildcard has no type",
            "list the names, or allow any content",
        ),
        LossKind::WildcardOverlap => (
            with_names("overlapping wildcards become one", "a wildcard takes the place of ", ""),
            "a wildcard takes the place of what it overlaps here, since XSD forbids that",
            "exclude the namespace of the others from the wildcard",
        ),
        LossKind::WildcardRoot => (
            "the XSD rejects a document element that only this wildcard matches".into(),
            "XSD has no wildcard for the document element",
            "list the names of the document elements",
        ),
        LossKind::XmlAttribute => (
            format!("the XSD also allows the values that {names} has elsewhere"),
            "an attribute of the `xml` namespace has one type in the whole XSD",
            "give it the same values everywhere",
        ),
        LossKind::DataExcept => (
            "the XSD also allows the excepted values".into(),
            "XSD 1.0 cannot subtract these",
            "say it with a `pattern` or a range",
        ),
        LossKind::ListItems => (
            "the XSD does not check the items of this list by their position".into(),
            "all items get one type",
            "say it with a `pattern`, or use an attribute for each part",
        ),
        LossKind::Nil => (
            "the XSD allows more uses of `xsi:nil`".into(),
            "it may be absent or false beside the content, and true without any",
            "write `attribute xsi:nil { xsd:boolean \"true\" } | (attribute xsi:nil { xsd:boolean \"false\" }?, CONTENT)`",
        ),
        LossKind::NilWithContent => (
            "the XSD rejects content beside `xsi:nil=\"true\"`".into(),
            "XSD validators demand that a nil element is empty",
            "make this attribute and the content the two branches of a choice",
        ),
        LossKind::NamedType => (
            "the XSD cannot tie `xsi:type` to the rest of the element".into(),
            "it is optional, and the element gets a type that every named type derives from",
            "give each case an element of its own",
        ),
        LossKind::UnknownType => (
            "the XSD rejects an `xsi:type` that is not derived from the element's type".into(),
            "XSD validators look this name up",
            "list the names as `xsd:QName` values; one of XSD's own needs an element with nothing but text",
        ),
        LossKind::Datatype if has_time_bound(schema, loss) => (
            "the XSD does not check all bounds of this time".into(),
            "some XSD validators misorder times with an offset, and none reads a leap second",
            "give both bounds without a zone, or demand UTC with `pattern = \".*Z\"`",
        ),
        LossKind::Datatype => (
            "the XSD uses a wider datatype".into(),
            "some XSD validators cannot read a value in this",
            "choose a neighbouring value: at most 24 digits, a year from 1 to 9999, no leap second",
        ),
    }
}

fn has_time_bound(schema: &Schema, loss: &Loss) -> bool {
    loss.original.iter().any(|&pattern| match &schema.grammar[pattern].kind {
        PatternKind::Data { datatype, .. } => {
            datatype.base == Builtin::Time && datatype.facets.iter().any(|facet| facet.kind.is_bound())
        }
        _ => false,
    })
}

/// "`a`, `b` and `c`", or "`a`, `b`, `c` and 4 more".
fn mention(schema: &Schema, loss: &Loss) -> String {
    let shown = if loss.names.len() > MOST_MENTIONS + 1 { MOST_MENTIONS } else { loss.names.len() };
    let mut names: Vec<String> =
        loss.names[..shown].iter().map(|&name| format!("`{}`", schema.show_name(name))).collect();
    names.extend((shown < loss.names.len()).then(|| format!("{} more", loss.names.len() - shown)));
    match names.pop() {
        Some(last) if !names.is_empty() => format!("{} and {last}", names.join(", ")),
        last => last.unwrap_or_default(),
    }
}
