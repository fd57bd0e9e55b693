//! Output is written whole, in its folder, and never over an input.

use std::fs;

use super::{EXACT, Folder, assert_holds};

const TWO_FILES: [(&str, &str); 2] = [
    ("src/a.rnc", "include '../lib/b.rnc' start = element a { b }"),
    ("lib/b.rnc", "b = element b { empty }"),
];

#[test]
fn all_files_go_into_the_output_folder() {
    let folder = Folder::with(&TWO_FILES);
    assert_holds(
        &folder.run("src/a.rnc x/y/main.xsd").succeeds().stderr,
        "wrote x/y/main.xsd and x/y/b.xsd;",
    );
    assert_eq!(
        folder.listing(),
        ["lib", "lib/b.rnc", "src", "src/a.rnc", "x", "x/y", "x/y/b.xsd", "x/y/main.xsd"]
    );
}

#[test]
fn a_failure_leaves_everything_as_it_was() {
    let folder =
        Folder::with(&[TWO_FILES[0], TWO_FILES[1], ("out/a.xsd", "old"), ("out/b.xsd/in-the-way", "")]);
    let before = folder.listing();
    folder.run("src/a.rnc out/a.xsd").fails(1, "cannot write `out/b.xsd`: it is a folder");
    folder
        .run("src/a.rnc new/folder/a.xsd --schematron lib/b.rnc/a.sch")
        .fails(1, "cannot write `lib/b.rnc/a.sch`");
    folder.run("src/a.rnc new/a.xsd --schematron new/../new/b.xsd").fails(1, "error[output-clash]");
    folder.run("src/a.rnc new/").fails(1, "it is a folder");
    assert_eq!(folder.run("src/a.rnc -").fails(1, "error[several-files]").stdout, "");
    assert_eq!((folder.listing(), folder.read("out/a.xsd")), (before, "old".into()));
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let folder = Folder::with(&[("a.rnc", EXACT), ("a.xsd", "old")]);
    let mut permissions = folder.path("a.xsd").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path("a.xsd"), permissions).unwrap();
    folder.run("a.rnc a.xsd").fails(1, "the file is read-only");
}

#[test]
fn an_input_is_never_overwritten() {
    let catalog = r#"<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"/>"#;
    let main = "include 'b.xsd' start = b";
    let folder = Folder::with(&[("a.rnc", main), ("b.xsd", TWO_FILES[1].1), ("catalog.xml", catalog)]);
    for line in [
        "a.rnc a.xsd",
        "-O xsd a.rnc out/../a.rnc",
        "-C catalog.xml a.rnc out/a.xsd --schematron catalog.xml",
    ] {
        folder.run(line).fails(1, "error[overwrites-input]");
    }
    assert_eq!(folder.listing(), ["a.rnc", "b.xsd", "catalog.xml"]);
    assert_eq!(folder.read("a.rnc"), main);
}

#[test]
fn the_output_encoding_is_declared_and_used() {
    let folder = Folder::with(&[("a.rnc", "element café { '€' }")]);
    let encoded = |name: &str| {
        folder.run(&format!("-o encoding={name} a.rnc a.xsd")).succeeds();
        fs::read(folder.path("a.xsd")).unwrap()
    };
    let utf8 = String::from_utf8(encoded("UTF-8")).unwrap();
    let latin1: String = encoded("latin1").into_iter().map(char::from).collect();
    assert_eq!(latin1, utf8.replace("UTF-8", "ISO-8859-1").replace('€', "&#x20AC;"));
    let utf16 = format!("\u{feff}{}", utf8.replace("UTF-8", "UTF-16"));
    assert_eq!(encoded("UTF-16"), utf16.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn an_input_is_not_overwritten_through_a_link() {
        let folder = Folder::with(&[("a.rnc", EXACT)]);
        symlink("a.rnc", folder.path("soft.xsd")).unwrap();
        fs::hard_link(folder.path("a.rnc"), folder.path("hard.xsd")).unwrap();
        folder.run("a.rnc soft.xsd").fails(1, "error[overwrites-input]");
        folder.run("a.rnc hard.xsd").fails(1, "error[overwrites-input]");
        assert_eq!(folder.read("a.rnc"), EXACT);
    }

    #[test]
    fn only_a_link_that_the_user_named_is_followed() {
        let folder = Folder::with(&[TWO_FILES[0], TWO_FILES[1], ("out/real.xsd", ""), ("elsewhere", "old")]);
        symlink("real.xsd", folder.path("out/a.xsd")).unwrap();
        symlink("../elsewhere", folder.path("out/b.xsd")).unwrap();
        folder.run("src/a.rnc out/a.xsd").succeeds();
        assert_holds(&folder.read("out/real.xsd"), "b.xsd");
        assert_holds(&folder.read("out/b.xsd"), "xs:schema");
        assert_eq!(folder.read("elsewhere"), "old");
    }

    #[test]
    fn permissions_are_those_of_any_new_file_or_of_the_old_one() {
        let folder = Folder::with(&[("a.rnc", EXACT), ("old.xsd", "")]);
        let mode = |name| folder.path(name).metadata().unwrap().permissions().mode() & 0o777;
        fs::set_permissions(folder.path("old.xsd"), fs::Permissions::from_mode(0o604)).unwrap();
        folder.run("a.rnc new.xsd").succeeds();
        folder.run("a.rnc old.xsd").succeeds();
        assert_eq!((mode("new.xsd"), mode("old.xsd")), (mode("a.rnc"), 0o604));
    }
}

#[test]
fn an_unchanged_output_still_gets_a_new_time() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.rnc"), "element a { empty }").unwrap();
    let (convert, path) =
        (|| crate::support::run(folder.path(), &["a.rnc", "a.xsd"]).status, folder.path().join("a.xsd"));
    assert_eq!(convert(), 0);
    let (first, long_ago) = (std::fs::read(&path).unwrap(), std::time::UNIX_EPOCH);
    std::fs::File::options().write(true).open(&path).unwrap().set_modified(long_ago).unwrap();
    assert_eq!(convert(), 0);
    assert_eq!(std::fs::read(&path).unwrap(), first);
    assert!(path.metadata().unwrap().modified().unwrap() > long_ago);
}

#[test]
fn an_output_cannot_be_the_folder_of_another() {
    let folder = Folder::with(&[("a.rnc", "element a { (attribute b { text }, attribute c { text })? }")]);
    for flags in ["--examples a.xsd", "--report a.xsd/b/a.html", "--schematron a.xsd/a.sch"] {
        folder.run(&format!("a.rnc a.xsd {flags}")).fails(1, "both an output and the folder of another");
        assert_eq!(folder.listing(), ["a.rnc"]);
    }
}
