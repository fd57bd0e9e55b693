//! `--depfile`. `tests/judge/build_tools.py` runs make and ninja on it.

use super::*;

#[test]
fn it_lists_includes_and_catalogs_once() {
    let catalog = r#"<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:c" uri="lib/c.rnc"/></catalog>"#;
    let folder = Folder::with(&[
        ("a.rnc", "element a { external 'urn:c', external 'lib/c.rnc' }"),
        ("lib/c.rnc", EXACT),
        ("catalog.xml", catalog),
    ]);
    folder.run("a.rnc out/a.xsd -C catalog.xml --depfile out/a.d").succeeds();
    assert_eq!(
        folder.read("out/a.d"),
        "out/a.xsd: \\\n  catalog.xml \\\n  a.rnc \\\n  lib/c.rnc\n\ncatalog.xml:\n\na.rnc:\n\nlib/c.rnc:\n"
    );
}

#[test]
fn names_are_escaped() {
    let folder = Folder::with(&[("a.rnc", "external 'b%20%23$.rnc'"), ("b #$.rnc", EXACT)]);
    folder.run("a.rnc a.rng --depfile a.d").succeeds();
    assert_holds(&folder.read("a.d"), "a.rng: \\\n  a.rnc \\\n  b\\ \\#$$.rnc\n");
}

#[cfg(unix)]
#[test]
fn what_make_reads_as_syntax_is_spelled_for_make() {
    let folder = Folder::with(&[("v=1/a.rnc", "external 'b%3Bc.rnc'"), ("v=1/b;c.rnc", EXACT)]);
    folder.run("v=1/a.rnc x=%|.xsd --depfile a.d").succeeds();
    let lines = [r"x$(strip =)\%|.xsd: $^ \", r"  v=1/a.rnc \", r"  v=1/b\\\;c.rnc"];
    assert_eq!(Vec::from_iter(folder.read("a.d").lines()), lines);
}

#[test]
fn brackets_are_escaped_only_if_they_match_another_file() {
    let folder =
        Folder::with(&[("a[b].rnc", "external 'c%5Bd%5D.rnc'"), ("ab.rnc", ""), ("c[d].rnc", EXACT)]);
    folder.run("a[b].rnc a.xsd --depfile a.d").succeeds();
    assert_holds(&folder.read("a.d"), "a.xsd: \\\n  a\\[b].rnc \\\n  c[d].rnc\n");
    folder.run("a[b].rnc a(b) --depfile a.d").fails(1, "a member of an archive");
}

#[cfg(unix)]
#[test]
fn a_name_that_would_start_a_recipe_is_refused() {
    let folder = Folder::with(&[("a.rnc", "external 'b%0A%09c.rnc'"), ("b\n\tc.rnc", EXACT)]);
    folder.run("a.rnc a.xsd --depfile a.d").fails(1, "a rule for make cannot hold the name");
    assert_eq!(folder.listing().len(), 2);
}

#[test]
fn it_needs_a_target_and_a_place_of_its_own() {
    let folder = Folder::with(&[("a.rnc", EXACT), ("bad.rnc", "element")]);
    folder.run("a.rnc - --depfile a.d").fails(2, "needs a file as OUTPUT");
    folder.run("--check a.rnc --depfile a.d").fails(2, "--depfile");
    folder.run("a.rnc a.xsd --depfile a.rnc").fails(1, "a.rnc");
    folder.run("a.rnc a.xsd --depfile a.xsd").fails(1, "a.xsd");
    folder.run("bad.rnc a.xsd --depfile a.d").fails(1, "nothing was written");
    assert_eq!(folder.listing(), ["a.rnc", "bad.rnc"]);
}
