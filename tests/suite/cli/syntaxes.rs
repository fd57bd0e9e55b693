//! From one syntax of RELAX NG to the other.

use super::{EXACT, Folder};

#[test]
fn the_extension_or_the_flag_chooses_the_format() {
    let folder = Folder::with(&[("a.rnc", EXACT)]);
    for (line, start) in [
        ("a.rnc b.RNG", "<element "),
        ("-O rng a.rnc b.xsd", "<element "),
        ("-O xsd a.rnc b.rng", "<xs:schema "),
    ] {
        assert_eq!(folder.run(line).status, 0, "{line}");
        let text = folder.read(line.rsplit(' ').next().unwrap());
        assert!(text.lines().nth(1).unwrap().starts_with(start), "{line}: {text}");
    }
    assert_eq!(folder.run("b.xsd -O rnc -").stdout, EXACT);
}

#[test]
fn included_files_go_beside_the_output_under_distinct_names() {
    let main = "include 'x/lib.rnc' include 'y/lib.rnc' start = external 'gr%C3%B6%C3%9Fe.rnc'";
    let folder = Folder::with(&[
        ("a.rnc", main),
        ("x/lib.rnc", "b = empty"),
        ("y/lib.rnc", "c = text"),
        ("größe.rnc", EXACT),
    ]);
    assert_eq!(folder.run("a.rnc out/main.rng").status, 0);
    assert!(
        folder.read("out/lib.rng").contains("<empty/>") && folder.read("out/lib-2.rng").contains("<text/>")
    );
    assert_eq!(folder.run("--check --strict out/main.rng").status, 0);
}

#[test]
fn a_module_converts_alone_unless_strict() {
    let folder = Folder::with(&[
        ("undefined.rnc", "start = element a { b }"),
        ("no-start.rnc", "a = empty"),
        ("a.rnc", EXACT),
    ]);
    for name in ["undefined", "no-start"] {
        assert_eq!(folder.run(&format!("--strict {name}.rnc {name}.rng")).status, 1, "{name}");
        assert!(!folder.path(&format!("{name}.rng")).exists());
        assert_eq!(folder.run(&format!("{name}.rnc {name}.rng")).stderr, format!("wrote {name}.rng\n"));
    }
    assert_eq!(folder.run("--strict a.rnc -O rnc -").stdout, EXACT);
}

#[test]
fn formatting_overwrites_no_input() {
    let folder = Folder::with(&[("a.rnc", "include 'lib.rnc'"), ("lib.rnc", "b=empty")]);
    assert!(folder.run("a.rnc b.rnc").stderr.contains("error[overwrites-input]: `lib.rnc`"));
    assert_eq!(folder.listing(), ["a.rnc", "lib.rnc"]);
}

#[test]
fn the_compact_syntax_escapes_what_the_encoding_lacks() {
    let folder = Folder::with(&[("a.rnc", "element é { \"€\" }")]);
    assert_eq!(folder.run("-o encoding=ascii -O rnc a.rnc -").stdout, "element \\x{E9} { \"\\x{20AC}\" }\n");
    assert_eq!(folder.run("-o encoding=UTF-16LE a.rnc b.rnc").status, 0);
    assert_eq!(folder.run("-O rnc b.rnc -").stdout, "element é { \"€\" }\n");
}

#[test]
fn the_deepest_schema_is_printed_in_proportion() {
    let depth = rng2xsd_passes::support::limits::NESTING.maximum - 1;
    let folder = Folder::with(&[(
        "a.rnc",
        &format!("{}empty{}", "element a { b, ".repeat(depth), " }*".repeat(depth)),
    )]);
    for format in ["rng", "rnc"] {
        let run = folder.run(&format!("-o indent=64 -O {format} a.rnc -"));
        assert!(run.status == 0 && run.stdout.len() < depth * 2_000, "{}", run.stderr);
    }
}
