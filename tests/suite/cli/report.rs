//! `--report`. `tests/judge/browser.py` opens the page in a browser.

use super::*;

/// The text without tags, from each `start` to the next `end`.
fn parts(page: &str, start: &str, end: &str) -> Vec<String> {
    let without_tags = |html: &str| {
        let texts = html.split('<').filter_map(|piece| Some(piece.split_once('>')?.1.trim()));
        texts.filter(|text| !text.is_empty()).collect::<Vec<_>>().join(" ")
    };
    page.split(start).skip(1).map(|rest| without_tags(rest.split_once(end).unwrap().0)).collect()
}

fn page(schema: &str, flags: &str) -> String {
    let folder = Folder::with(&[("a.rnc", schema)]);
    folder.run(&format!("a.rnc a.xsd --report a.html {flags}")).succeeds();
    folder.read("a.html")
}

const TWO_LOSSES: &str = "start = element doc { a*, b*, c* }
a = element a { element * - (a | b | c) { element deep { xsd:int } } }
b = element b { target }
c = element c { target }
target = attribute href { text } | attribute key { text }";

#[test]
fn losses_are_ranked_and_say_what_wins_them_back() {
    let page = page(TWO_LOSSES, "--allow wildcard-content");
    let rows = parts(&page, r#"<summary class="row""#, "</summary>");
    assert_eq!(
        rows[0],
        "1 Element types: 2 in Xerces-J, the XSD allows b with both href and key attribute-choice · a.rnc:5 \
         XSD 1.1: yes Schematron: yes"
    );
    assert_holds(rows.iter().find(|row| row.contains("wildcard-content")).unwrap(), "hidden by --allow");
    let types = parts(&page, "<tr data-codes", "</tr>");
    assert_eq!(
        types[1..],
        ["b a.rnc:3 attribute-choice 1", "c a.rnc:4 attribute-choice 1", "doc a.rnc:1 exact"]
    );
}

#[test]
fn a_loss_that_no_rule_wins_back_says_so() {
    let rows = parts(&page("element * { empty }", ""), r#"<summary class="row""#, "</summary>");
    assert_holds(&rows.concat(), "wildcard-root · a.rnc:1 XSD 1.1: no Schematron: no");
}

#[test]
fn the_lines_of_the_xsd_are_those_of_the_file() {
    let folder = Folder::with(&[("a.rnc", TWO_LOSSES)]);
    folder.run("a.rnc a.xsd --report a.html").succeeds();
    let (page, xsd) = (folder.read("a.html"), folder.read("a.xsd"));
    assert_eq!(xsd, folder.run("a.rnc -").stdout);
    let number = xsd.lines().position(|line| line.contains(r#"name="href""#)).unwrap() + 1;
    assert_holds(&page, &format!(r#"data-line="{number}">  <mark>&lt;xs:attribute name=&quot;href&quot;"#));
}

#[test]
fn an_exact_schema_has_only_files_and_elements() {
    let page = page(EXACT, "");
    assert_eq!(parts(&page, "<h2", "</h2>"), ["Files written", "Element types"]);
}

#[test]
fn text_from_the_schema_stays_text() {
    let page = page(
        "element a { attribute b { '<i>`<i>`' } | (attribute c { '</pre><i>' }, attribute d { text }) } # <i>\u{202E}",
        "",
    );
    assert_holds(&page, "&lt;/pre&gt;&lt;i&gt;");
    assert!(!page.contains("<i>") && !page.contains('\u{202E}'));
}

#[test]
fn a_long_line_is_cut_around_its_place() {
    let filler = format!("element e {{ '{}' }}", "é".repeat(5000));
    let page = page(&format!("element a {{ {filler}, {}, {filler} }}", INEXACT.trim()), "");
    let source = &parts(&page, r#"<div class="source""#, "</figure>")[0];
    assert!(source.contains("attribute href { text } | attribute key") && source.len() < 1500, "{source}");
}

#[test]
fn it_is_written_with_the_xsd_or_not_at_all() {
    let folder = Folder::with(&[("a.rnc", INEXACT)]);
    folder.run("a.rnc a.xsd --report a.html --deny warnings").fails(1, "nothing was written");
    folder.run("a.rnc a.xsd --report a.rnc").fails(1, "a.rnc");
    folder.run("a.rnc a.rng --report a.html").fails(2, "--report");
    folder.run("a.rnc - --report -").fails(2, "standard output");
    assert_eq!(folder.listing(), ["a.rnc"]);
    assert!(folder.run("a.rnc a.xsd --report -").succeeds().stdout.starts_with("<!DOCTYPE html>"));
}

#[test]
fn a_rule_that_the_binding_withdraws_wins_nothing_back() {
    let schema = "element r { (attribute k { 'a' }, attribute v { xsd:int }) | (attribute k { 'b' }, attribute v { xsd:date }) }";
    for (binding, verdict) in [("xslt1", "Schematron: no"), ("xslt2", "Schematron: yes")] {
        let page = page(schema, &format!("--schematron a.sch --schematron-binding {binding}"));
        assert_holds(&parts(&page, r#"<summary class="row""#, "</summary>").concat(), verdict);
    }
}

#[test]
fn paths_start_at_the_input_and_names_have_their_prefixes() {
    let part = "namespace p = 'urn:p'\nelement p:a { (attribute k { text }, attribute l { text })? }";
    let entry =
        "start = element r { external 'lib/part.rnc', element d { y }, element e { element d { y, text } } }
        y = (attribute m { text }, attribute n { text })?";
    let folder = Folder::with(&[("deep/in/a.rnc", entry), ("deep/in/lib/part.rnc", part)]);
    folder.run("deep/in/a.rnc deep/out/a.xsd --report a.html").succeeds();
    let page = folder.read("a.html");
    assert!(!page.contains("deep/"), "{page}");
    assert_holds(&page, "included from a.rnc:1");
    assert_eq!(parts(&page, "<dt>Touches</dt", "</dd>"), ["d", "p:a"]);
}
