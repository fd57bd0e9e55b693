//! Files as people save and name them.

use super::{EXACT, Folder, RELAX_NG, assert_holds};
use crate::support::{Surroundings, run};

const COMPACT: &str = "## Two\n## lines\nelement café { \"\"\"crème\nbrûlée\"\"\" }\n";

fn xml(declaration: &str) -> String {
    format!(
        "{declaration}<element name=\"café\" {RELAX_NG}>\n<value type=\"string\">crème\nbrûlée</value></element>\n"
    )
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| character as u8).collect()
}

fn convert(name: &str, content: impl AsRef<[u8]>, flags: &str) -> String {
    let folder = Folder::with(&[]);
    folder.write(name, content);
    folder.run(&format!("{flags} {name} -")).succeeds().stdout
}

#[test]
fn encodings_and_line_endings_do_not_change_the_result() {
    for (name, clean) in [("a.rnc", COMPACT.to_owned()), ("a.rng", xml("<?xml version=\"1.0\"?>\n"))] {
        let expected = convert(name, &clean, "");
        assert_holds(&expected, "café");
        let marked = format!("\u{feff}{clean}");
        let mut variants: Vec<Vec<u8>> =
            [&marked, &clean.replace('\n', "\r\n"), &clean.replace('\n', "\r"), clean.trim_end()]
                .map(Vec::from)
                .into();
        for text in [&clean, &marked] {
            variants.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            variants.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            variants.push(text.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect());
            variants.push(text.chars().flat_map(|character| u32::from(character).to_be_bytes()).collect());
        }
        for variant in variants {
            assert_eq!(convert(name, variant, ""), expected);
        }
        assert_eq!(convert(name, latin1(&clean), "-i encoding=ISO-8859-1"), expected);
        assert_eq!(convert(name, marked, "-i encoding=ISO-8859-1"), expected);
    }
}

#[test]
fn an_xml_declaration_names_the_encoding() {
    let declaring = |name| xml(&format!("<?xml version='1.0' encoding = '{name}'?>"));
    let expected = convert("a.rng", xml(""), "");
    assert_eq!(convert("a.rng", latin1(&declaring("windows-1252")), ""), expected);
    assert_eq!(convert("a.rng", declaring("UTF-16"), ""), expected);
    assert_eq!(convert("a.rng", latin1(&declaring("UTF-8")), "-i encoding=latin1"), expected);
}

#[test]
fn an_included_file_keeps_its_declared_encoding() {
    let folder = Folder::with(&[("part.rng", &xml("<?xml version='1.0' encoding='UTF-8'?>"))]);
    folder.write("a.rnc", latin1("element thé { external 'part.rng' }"));
    let dump = folder.run("-i encoding=latin1 --dump-after=parse a.rnc").succeeds().stdout;
    assert_holds(&dump, "thé");
    assert_holds(&dump, "café");
}

#[test]
fn undecodable_bytes_get_their_place_and_the_flag() {
    let folder = Folder::with(&[]);
    folder.write("a.rnc", latin1(&COMPACT.replace('\n', "\r\n")));
    assert_holds(&folder.run("a.rnc a.xsd").fails(1, "a.rnc:3:12").stderr, "-i encoding=");
    folder.run("-i encoding=US-ASCII a.rnc a.xsd").fails(1, "not valid US-ASCII");
    folder.write("cut.rnc", b"\xff\xfea\0\n\0b");
    folder.run("cut.rnc a.xsd").fails(1, "cut.rnc:2:1");
}

#[test]
fn the_content_tells_the_syntax_when_the_name_does_not() {
    for name in ["A.RNC", "schema", "schema.txt"] {
        assert_holds(&convert(name, COMPACT, ""), "café");
    }
    for name in ["A.RNG", "schema", "schema.xml", "misnamed.rnc"] {
        assert_holds(&convert(name, xml("\n"), ""), "café");
    }
    assert_holds(&convert("misnamed.rng", COMPACT, "-I rnc"), "café");
}

#[test]
fn paths_and_hrefs_may_hold_any_character() {
    let folder = Folder::with(&[
        ("my schémas/100% #1.rnc", "element a { external 'b c.rnc', external 'sub/d%20%C3%A9.rnc' }"),
        ("my schémas/b c.rnc", "element b { empty }"),
        ("my schémas/sub/d é.rnc", "element d { external '../b%20c.rnc' }"),
    ]);
    let root = folder.path("");
    let uri = format!("file:///{}", root.to_str().unwrap().trim_start_matches('/').replace('\\', "/"));
    run(&root, &["my schémas/100% #1.rnc", "out 1/é.xsd"]).succeeds();
    folder.run(&format!("{uri}my%20sch%C3%A9mas/100%25%20%231.rnc {uri}out%202/é.xsd")).succeeds();
    folder.run("file:my%20schémas/sub/../100%25%20%231.rnc file:out%203/é.xsd").succeeds();
    assert_eq!(folder.read("out 1/é.xsd"), folder.read("out 2/é.xsd"));
    assert_eq!(folder.read("out 1/é.xsd"), folder.read("out 3/é.xsd"));
}

#[test]
fn xml_base_moves_hrefs() {
    let main = format!(
        r#"<element name="a" xml:base="x/" {RELAX_NG}><externalRef xml:base="y/z" href="b.rnc"/></element>"#
    );
    let folder = Folder::with(&[("a.rng", &main), ("x/y/b.rnc", EXACT)]);
    assert_holds(&folder.run("--dump-after=parse a.rng").succeeds().stdout, "note");
}

#[test]
fn another_spelling_of_an_href_is_the_same_file() {
    let folder = Folder::with(&[("a.rnc", "include './/%61.rnc'")]);
    folder.run("--check a.rnc").fails(1, "found 1 error");
}

#[test]
fn standard_input_resolves_hrefs_in_the_working_folder() {
    let folder = Folder::with(&[("b.rnc", EXACT)]);
    let piped = |stdin: &'static str| {
        folder.run_in(Surroundings { stdin: stdin.as_bytes(), ..Default::default() }, "- a.xsd")
    };
    piped("element a { external 'b.rnc' }").succeeds();
    assert_holds(&folder.read("a.xsd"), "note");
    piped("element a { b }").fails(1, "<stdin>:1:13");
}

#[test]
fn what_is_not_a_schema_file_is_refused() {
    let folder = Folder::with(&[
        ("sub/a.rnc", "external '/dev/null'"),
        ("a.dtd", "<?xml encoding='UTF-8'?><!ENTITY % a ''>"),
    ]);
    std::fs::File::create(folder.path("huge.rnc")).unwrap().set_len(1 << 30).unwrap();
    folder.run("--check huge.rnc").fails(1, "limit of 64 MiB");
    folder.run("--check sub").fails(1, "it is a folder");
    folder.run("--check none.rnc").fails(1, "cannot read `none.rnc`: there is no such file");
    folder.run("--check a.dtd").fails(1, "is a DTD");
    if cfg!(unix) {
        folder.run("--check sub/a.rnc").fails(1, "not a regular file");
    }
}
