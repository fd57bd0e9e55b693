//! Output that shares a folder with other schemas, refers to existing ones, or comes with bindings.

use super::{EXACT, Folder, assert_holds};

const LANG: (&str, &str) = ("a.rnc", "element a { attribute xml:lang { text } }");
const SPACE: (&str, &str) = ("b.rnc", "element b { attribute xml:space { text } }");
const CLASH: &str = "element setting { attribute value { text }, text }";

#[test]
fn changing_a_file_that_another_schema_needs_is_a_warning() {
    let folder = Folder::with(&[LANG, SPACE]);
    folder.run("a.rnc xsd/a.xsd").succeeds();
    let before = folder.read("xsd/xml.xsd");
    folder.run("b.rnc xsd/b.xsd --deny warnings").fails(1, "error[replaces-shared-file]");
    assert_eq!((folder.read("xsd/xml.xsd"), folder.path("xsd/b.xsd").exists()), (before, false));

    let messages = folder.run("b.rnc xsd/b.xsd").succeeds().stderr;
    assert_holds(&messages, "`xsd/xml.xsd` changes, and `xsd/a.xsd` depends on it");
    assert_holds(&messages, "--bundle");
    assert!(
        !folder.run("a.rnc xsd/a.xsd --allow replaces-shared-file").succeeds().stderr.contains("warning")
    );
}

#[test]
fn a_schema_may_change_its_own_files_and_share_equal_ones() {
    let folder = Folder::with(&[LANG, SPACE]);
    folder.run("a.rnc xsd/a.xsd").succeeds();
    folder.write("xsd/notes.xsd", "<!-- <xs:import schemaLocation='xml.xsd'/> --> <broken");
    folder.write("xsd/far.xsd", "<import schemaLocation='../w3c/xml.xsd'/>");
    folder.run("b.rnc xsd/a.xsd --deny warnings").succeeds();
    folder.run("b.rnc xsd/b.xsd --deny warnings").succeeds();
}

#[test]
fn a_dependent_is_found_through_other_files_and_in_any_encoding() {
    let folder = Folder::with(&[LANG]);
    folder.run("a.rnc a.xsd").succeeds();
    let wrapper = "\u{feff}<xsd:schema><xsd:include\n schemaLocation = './%61.xsd'/></xsd:schema>";
    folder.write("mine.XSD", wrapper.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    folder.write("a.rnc", LANG.1.replace("text", "xsd:language"));
    assert_holds(&folder.run("a.rnc a.xsd").succeeds().stderr, "`xml.xsd` changes, and `mine.XSD` depends");
}

#[test]
fn bundles_share_a_folder() {
    let folder = Folder::with(&[LANG, SPACE]);
    folder.run("a.rnc xsd/a.xsd --bundle").succeeds();
    folder.run("b.rnc xsd/b.v2.xsd --bundle --deny warnings").succeeds();
    assert_eq!(folder.listing()[3..], ["xsd/a-xml.xsd", "xsd/a.xsd", "xsd/b.v2-xml.xsd", "xsd/b.v2.xsd"]);
    folder.run("a.rnc a.xsd --bundle --overrides redefine").fails(2, "no included file");
}

#[test]
fn an_imported_file_is_left_alone() {
    const IMPORT: &str = "--import http://www.w3.org/XML/1998/namespace";
    let folder = Folder::with(&[LANG, ("xml.xsd", "theirs")]);
    folder.run(&format!("a.rnc a.xsd {IMPORT}=xml.xsd")).succeeds();
    folder.run(&format!("a.rnc xml.xsd {IMPORT}=./xml.xsd")).fails(1, "error[output-clash]");
    assert_eq!(folder.read("xml.xsd"), "theirs");
    let run = folder.run(&format!("a.rnc - {IMPORT}=https://example.org/get?a=1&b=2")).succeeds();
    assert_holds(&run.stdout, r#"schemaLocation="https://example.org/get?a=1&amp;b=2""#);
    folder.run(&format!("a.rnc a.xsd {IMPORT}")).fails(2, "give a namespace and the place of its XSD");
    folder.run(&format!("a.rnc a.xsd {IMPORT}=a {IMPORT}=b")).fails(2, "twice");
}

#[test]
fn bindings_find_the_xsd_from_their_own_folder() {
    let folder = Folder::with(&[("a.rnc", CLASH), ("exact.rnc", EXACT)]);
    folder.run("a.rnc src/x#d/a.xsd --profile codegen --jaxb-bindings src/xjb/a.xjb").succeeds();
    assert_holds(&folder.read("src/xjb/a.xjb"), r#"schemaLocation="../x%23d/a.xsd""#);
    assert_holds(&folder.read("src/xjb/a.xjb"), "jakarta");
    assert_holds(&folder.run("a.rnc a.xsd --jaxb-bindings -").succeeds().stdout, r#"schemaLocation="a.xsd""#);
    folder.run("exact.rnc a.xsd --jaxb-bindings a.xsd").fails(1, "error[output-clash]");
    folder.run("exact.rnc - --jaxb-bindings -").fails(2, "standard output");
    folder.run("exact.rnc a.xsd --jaxb-version 2").fails(2, "--jaxb-bindings");
}
