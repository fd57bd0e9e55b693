//! Flags, among them Trang's, and usage errors.

use rng2xsd_passes::pipeline;

use super::{EXACT, Folder, INEXACT, assert_holds};

#[test]
fn reference_pages_need_no_input() {
    let page = |line| Folder::with(&[]).run(line).succeeds().stdout;
    assert_holds(&page("--help"), "Examples:\n  rng2xsd book.rnc");
    assert_eq!(page("--version"), format!("rng2xsd {}\n", env!("CARGO_PKG_VERSION")));
    assert_holds(&page("--explain remote-href"), "XML_CATALOG_FILES");
    assert_holds(&page("--man-page"), ".TH rng2xsd 1");
    for shell in ["--completions bash", "--completions zsh", "--completions fish"] {
        assert_holds(&page(shell), "xsd-version");
    }
}

#[test]
fn every_pass_is_listed_dumped_and_timed() {
    let folder = Folder::with(&[("a.rnc", EXACT)]);
    let first_words =
        |text: String| text.lines().map(|line| line.split(' ').next().unwrap().to_owned()).collect();
    let listed: Vec<String> = first_words(folder.run("--list-passes").succeeds().stdout);
    assert_eq!(listed, pipeline::passes().map(|pass| pass.name).collect::<Vec<_>>());
    let timings = |format| folder.run(&format!("--timings --check -O {format} a.rnc")).succeeds().stderr;
    let timed: Vec<String> = first_words(["xsd", "rng", "rnc"].map(timings).concat());
    for pass in &listed {
        assert_holds(&folder.run(&format!("--dump-after={pass} a.rnc")).succeeds().stdout, "note");
        assert!(timed.contains(pass));
    }
    assert_eq!(folder.listing(), ["a.rnc"]);
    folder.run("--dump-after=parse a.rnc a.xsd").succeeds();
    assert_eq!(folder.listing(), ["a.rnc", "a.xsd"]);
}

#[test]
fn with_further_arguments_only_their_passes_are_listed() {
    let folder = Folder::with(&[]);
    let listed = |flags: &str| -> Vec<String> {
        let text = folder.run(&format!("--list-passes {flags}")).succeeds().stdout;
        text.lines().map(|line| line.split(' ').next().unwrap().to_owned()).collect()
    };
    assert_eq!(listed("a.rnc a.rng"), ["parse", "print-xml"]);
    assert_eq!(listed("a.rnc --dump-after resolve-names"), ["parse", "read-allowances", "resolve-names"]);
    let plain = listed("a.rnc a.xsd");
    assert_eq!(plain.last().unwrap(), "emit");
    for (flags, added, dropped) in [
        ("--xsd-version 1.1", "share-assertions", "count-children"),
        ("--profile codegen --jaxb-bindings a.xjb", "bind-jaxb", "select-substitution-groups"),
    ] {
        let has = |list: &[String]| [added, dropped].map(|name| list.iter().any(|pass| pass == name));
        assert_eq!(has(&plain), [false, true], "{flags}");
        assert_eq!(has(&listed(flags)), [true, false], "{flags}");
    }
    assert!(folder.listing().is_empty());
}

#[test]
fn usage_errors_say_what_is_supported() {
    let folder = Folder::with(&[("a.rnc", EXACT)]);
    for (line, message) in [
        ("", "Usage: rng2xsd"),
        ("a.rnc", "OUTPUT is missing"),
        ("a.rnc a.DTD", "writes XSD or RELAX NG"),
        ("--schematron a.sch a.rnc a.rng", "`--schematron` is for XSD"),
        ("--dump-after lower a.rnc a.rng", "does not run when the output is `rng`"),
        ("-I dtd a.rnc a.xsd", "`-I rng` or `-I rnc`"),
        ("-I xml a.rnc a.xsd", "`-I rng` or `-I rnc`"),
        ("-O dtd a.rnc a.xsd", "`-O xsd`"),
        ("-i colon-replacement=_ a.rnc a.xsd", "encoding=NAME"),
        ("-i encoding=klingon a.rnc a.xsd", "not a supported encoding"),
        ("-o indent=wide a.rnc a.xsd", "a number from 0"),
        ("-o any-process-contents a.rnc a.xsd", "skip, lax, strict"),
        ("-o no-indent a.rnc a.xsd", "lineLength"),
        ("--dump-after=optimize a.rnc", "parse, read-allowances, resolve-names"),
        ("--explain remote-ref", "did you mean `remote-href`?"),
        ("--allow warnings --deny warnings a.rnc a.xsd", "the same code"),
        ("--schematron - a.rnc -", "cannot both"),
        ("--xsd-version 2 a.rnc a.xsd", "1.0, 1.1"),
    ] {
        assert_eq!(folder.run(line).fails(2, message).stdout, "");
    }
    assert_eq!(folder.listing(), ["a.rnc"]);
}

#[test]
fn flags_reach_the_output() {
    let schema = "start = element doc { item*, element any { attribute * { text }*, element * { text } } }
        item = a | b  a = element a { empty }  b = element b { empty }";
    let folder = Folder::with(&[("a.rnc", schema), ("link.rnc", INEXACT)]);
    let xsd = |flags: &str| folder.run(&format!("{flags} -")).succeeds().stdout;
    let plain = xsd("a.rnc");
    assert_eq!(xsd("-I RNC -O xsd -i encoding=UTF-8 -o encoding=utf8 -oindent=2 a.rnc"), plain);
    assert_holds(&xsd("-o indent=5 a.rnc"), "\n     <xs:element");
    assert!(xsd("-o lineLength=30 a.rnc").lines().count() > plain.lines().count());
    assert_holds(&xsd("-o any-process-contents=lax a.rnc"), r#"<xs:any processContents="lax""#);
    assert_holds(
        &xsd("-o any-attribute-process-contents=lax a.rnc"),
        r#"<xs:anyAttribute processContents="lax""#,
    );
    assert_holds(&plain, "substitutionGroup");
    assert!(!xsd("-o disable-abstract-elements a.rnc").contains("substitutionGroup"));
    assert_eq!(xsd("-o disable-abstract-elements -o no-disable-abstract-elements a.rnc"), plain);
    assert_eq!(xsd("--globals=start a.rnc").matches("\n  <xs:element").count(), 1);
    assert_holds(&xsd("--xsd-version 1.1 link.rnc"), "<xs:assert");
    assert_holds(&xsd("--embed-schematron link.rnc"), "schematron");
    xsd("--schematron rules/link.sch link.rnc");
    assert_holds(&folder.read("rules/link.sch"), "schematron");
}

#[test]
fn strict_refuses_what_is_otherwise_tolerated() {
    let folder = Folder::with(&[("library.rnc", "note = element note { text }")]);
    folder.run("--check library.rnc").succeeds();
    folder.run("--check --strict library.rnc").fails(1, "start");
}
