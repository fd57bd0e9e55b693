//! The annotation `allow`.

use super::*;

const PROLOG: &str = "namespace x = 'urn:rng2xsd'\n";
const ALLOW: &str = "[ x:allow = 'attribute-choice' ]";
const CHOICE: &str = "attribute href { text } | attribute key { text }";

#[test]
fn it_applies_to_what_it_stands_on_and_changes_no_byte() {
    let template = format!(
        "{PROLOG}<grammar> grammar {{ <div> div {{ <define> start = <element> element link {{ <choice> ({CHOICE}) }} }} }}"
    );
    let places = ["<grammar>", "<div>", "<define>", "<element>", "<choice>"];
    let with = |chosen: &str| {
        let fill =
            |text: String, place: &&str| text.replace(place, if *place == chosen { ALLOW } else { "" });
        Folder::with(&[("a.rnc", &places.iter().fold(template.clone(), fill))])
    };
    with("").run("a.rnc - --deny warnings").fails(1, "error[attribute-choice]");
    let plain = with("").run("a.rnc -").succeeds().stdout;
    assert!(!plain.contains("urn:rng2xsd"));
    for place in places {
        let run = with(place).run("a.rnc - --deny warnings,unused-allow").succeeds();
        assert_eq!(run.stdout, plain, "{place}");
        assert!(
            run.stderr.ends_with("0 of 1 element type is exact; 1 warning is accepted\n"),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn a_new_loss_beside_an_accepted_one_still_fails() {
    let schema =
        format!("{PROLOG}element a {{\n{ALLOW} element old {{ {CHOICE} }},\nelement new {{ {CHOICE} }} }}");
    let run = Folder::with(&[("a.rnc", &schema)]).run("--check a.rnc --deny warnings --message-format short");
    assert_eq!(run.fails(1, "a.rnc:4:15: error[attribute-choice]").stderr.lines().count(), 1);
}

#[test]
fn on_an_include_it_reaches_the_files_behind_it() {
    let folder = Folder::with(&[
        ("a.rnc", &format!("{PROLOG}{ALLOW} include 'b.rnc'")),
        ("b.rnc", "start = external 'c.rnc'"),
        ("c.rnc", INEXACT),
    ]);
    assert_holds(&folder.run("--check a.rnc --deny warnings").succeeds().stderr, "1 warning is accepted");
}

#[test]
fn it_survives_the_other_syntax() {
    let folder = Folder::with(&[("a.rnc", &format!("{PROLOG}element link {{ {ALLOW} ({CHOICE}) }}"))]);
    folder.run("a.rnc b.rng --strict").succeeds();
    folder.run("b.rng c.rnc").succeeds();
    for name in ["b.rng", "c.rnc"] {
        let run = folder.run(&format!("--check {name} --deny warnings,unused-allow")).succeeds();
        assert_holds(&run.stderr, "1 warning is accepted");
    }
}

#[test]
fn an_error_cannot_be_accepted() {
    let folder =
        Folder::with(&[("a.rnc", &format!("{PROLOG}[ x:allow = 'undefined-reference' ] start = b"))]);
    folder.run("--check a.rnc").fails(1, "error[undefined-reference]");
}
