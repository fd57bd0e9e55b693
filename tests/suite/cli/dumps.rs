//! `--dump-after=all` and `--dump-only`.

use super::*;

const SCHEMA: &str = "namespace p = 'urn:p'
start = element p:shelf { book+, element lamp { empty } }
book = element p:book { (element title { text }* & element isbn { xsd:token }), details }
details = attribute year { xsd:gYear }?";

fn dumps(flags: &str) -> Vec<(String, String)> {
    let text = Folder::with(&[("a.rnc", SCHEMA)]).run(&format!("a.rnc {flags}")).succeeds().stdout;
    let dumps = text.split("----- after ").skip(1).map(|dump| dump.split_once('\n').unwrap());
    dumps.map(|(pass, text)| (pass.into(), text.into())).collect()
}

#[test]
fn all_shows_exactly_the_passes_that_change_the_dump() {
    let passes = Folder::with(&[]).run("--list-passes").stdout;
    let names = passes.lines().map(|line| line.split(' ').next().unwrap());
    let flags: String = names
        .filter(|name| !name.starts_with("print-"))
        .map(|name| format!(" --dump-after {name}"))
        .collect();
    let mut each = dumps(&flags);
    let count = each.len();
    each.dedup_by(|next, previous| next.1 == previous.1);
    assert!(each.len() < count / 2);
    assert_eq!(dumps("--dump-after all"), each);
}

#[test]
fn one_element_is_followed_into_the_xsd() {
    for name in ["book", "p:book"] {
        let dumps = dumps(&format!("--dump-after all --dump-only {name}"));
        for (pass, text) in &dumps {
            assert!(
                text.contains("isbn") && !text.contains("lamp") && !text.contains("{urn:p}"),
                "{pass}: {text}"
            );
        }
        let (pass, text) = dumps.last().unwrap();
        assert_eq!(pass, "emit");
        assert_holds(text, r#"<xs:element name="book">"#);
    }
}

#[test]
fn one_definition_is_followed_into_the_xsd() {
    let dumps = dumps("--dump-after all --dump-only details");
    assert!(dumps.iter().all(|(_, text)| text.contains("year") && !text.contains("isbn")), "{dumps:?}");
    assert_holds(&dumps.last().unwrap().1, r#"<xs:attributeGroup name="details">"#);
}

#[test]
fn the_other_syntax_is_narrowed_too() {
    let dumps = dumps("--dump-after parse --dump-after print-xml --dump-only details");
    assert_holds(&dumps[1].1, r#"<define name="details">"#);
    assert!(!dumps[1].1.contains("isbn"));
}

#[test]
fn narrowing_needs_a_dump() {
    Folder::with(&[("a.rnc", EXACT)]).run("--check a.rnc --dump-only note").fails(2, "--dump-after");
}
