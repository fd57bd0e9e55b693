//! OASIS XML catalogs. Nothing here reaches the network: the hrefs are only names.

use super::{Folder, assert_holds};
use crate::support::Surroundings;

const HREF: &str = "http://example.org/v1/part.rnc";
const TO_RIGHT: &str = r#"<uri name="http://example.org/v1/part.rnc" uri="right/part.rnc"/>"#;
const TO_WRONG: &str = r#"<uri name="http://example.org/v1/part.rnc" uri="wrong/part.rnc"/>"#;

fn catalog(entries: &str) -> String {
    format!(
        r#"<!DOCTYPE catalog PUBLIC "-//OASIS//DTD XML Catalogs V1.1//EN" "catalog.dtd">
<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">{entries}</catalog>"#
    )
}

fn folder(href: &str, entries: &str) -> Folder {
    Folder::with(&[
        ("a.rnc", &format!("external '{href}'")),
        ("c/right/part.rnc", "element found { empty }"),
        ("c/wrong/part.rnc", "element other { empty }"),
        ("c/catalog.xml", &catalog(entries)),
        ("c/right.xml", &catalog(TO_RIGHT)),
        ("c/wrong.xml", &catalog(TO_WRONG)),
        ("c/system.xml", &catalog(&TO_RIGHT.replace("uri name", "system systemId"))),
        ("c/loop.xml", &catalog(r#"<nextCatalog catalog=".//catalog.xml"/>"#)),
    ])
}

#[track_caller]
fn assert_found(href: &str, entries: &str) {
    let run = folder(href, entries).run("-C c/catalog.xml --dump-after=parse a.rnc").succeeds();
    assert_holds(&run.stdout, "found");
}

#[test]
fn each_kind_of_entry_maps_an_href() {
    for entries in [
        TO_RIGHT,
        r#"<system systemId="http://example.org/v1/part.rnc" uri="right/part.rnc"/>"#,
        r#"<rewriteURI uriStartString="http://example.org/v1/" rewritePrefix="right/"/>"#,
        r#"<rewriteSystem systemIdStartString="http://example.org/v1" rewritePrefix="right"/>"#,
        r#"<uriSuffix uriSuffix="/part.rnc" uri="right/part.rnc"/>"#,
        r#"<systemSuffix systemIdSuffix="/part.rnc" uri="right/part.rnc"/>"#,
        r#"<delegateURI uriStartString="http://example.org/" catalog="right.xml"/>"#,
        r#"<delegateSystem systemIdStartString="http://example.org/" catalog="system.xml"/>"#,
        r#"<group xml:base="right/"><uriSuffix uriSuffix=".rnc" uri="part.rnc"/></group>"#,
        r#"<nextCatalog catalog="missing.xml"/><nextCatalog catalog="loop.xml"/><nextCatalog catalog="right.xml"/>"#,
    ] {
        assert_found(HREF, entries);
    }
    assert_found("urn:example:part", r#"<uri name="urn:example:part" uri="right/part.rnc"/>"#);
    assert_found("my pärt.rnc", r#"<uri name="my%20p%C3%A4rt.rnc" uri="right/part.rnc"/>"#);
}

#[test]
fn the_most_specific_entry_wins() {
    let rewrite = |from, to| {
        format!(r#"<rewriteURI uriStartString="http://example.org/{from}" rewritePrefix="{to}"/>"#)
    };
    assert_found(HREF, &format!("{TO_RIGHT}{TO_WRONG}"));
    assert_found(HREF, &format!("{}{TO_RIGHT}", rewrite("v1/", "wrong/")));
    assert_found(HREF, &format!("{}{}", rewrite("", "wrong/"), rewrite("v1/", "right/")));
    assert_found(HREF, &format!(r#"<nextCatalog catalog="wrong.xml"/>{TO_RIGHT}"#));
    assert_found(HREF, &format!(r#"<x:old xmlns:x="urn:x">{TO_WRONG}</x:old>{TO_RIGHT}"#));
}

#[test]
fn flags_come_in_order_and_before_the_environment() {
    let folder = folder(HREF, "");
    for (variable, flags) in [
        ("", "-C c/catalog.xml -C c/right.xml -C c/wrong.xml"),
        ("c/missing.xml c/right.xml c/wrong.xml", "-C c/catalog.xml"),
        ("c/wrong.xml", "-C c/right.xml"),
    ] {
        let surroundings =
            Surroundings { variables: &[("XML_CATALOG_FILES", variable)], ..Default::default() };
        let run = folder.run_in(surroundings, &format!("{flags} --dump-after=parse a.rnc")).succeeds();
        assert_holds(&run.stdout, "found");
    }
}

#[test]
fn the_input_itself_may_be_in_a_catalog() {
    let run = folder(HREF, "").run(&format!("-C c/right.xml --dump-after=parse {HREF}")).succeeds();
    assert_holds(&run.stdout, "found");
}

#[test]
fn a_remote_href_without_an_entry_shows_the_entry_to_add() {
    let entries = r#"<nextCatalog catalog="loop.xml"/><nextCatalog catalog="gone.xml"/>"#;
    let run = folder(HREF, entries).run("-C c/catalog.xml --check a.rnc");
    let run = run.fails(1, &format!(r#"<uri name="{HREF}" uri="part.rnc"/>"#));
    assert_holds(&run.stderr, "a catalog was skipped: cannot read `c/gone.xml`");
}

#[test]
fn a_catalog_that_was_asked_for_must_be_usable() {
    folder(HREF, "").run("-C gone.xml --check a.rnc").fails(1, "cannot read `gone.xml`");
    folder(HREF, "<uri name='a'/>")
        .run("-C c/catalog.xml --check a.rnc")
        .fails(1, "needs the attribute `uri`");
    folder(HREF, "<uri").run("-C c/catalog.xml --check a.rnc").fails(1, "c/catalog.xml:2:");
}
