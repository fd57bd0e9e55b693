//! Which messages are shown, and in what form.

use serde_json::Value;

use super::{EXACT, Folder, INEXACT, assert_holds};
use crate::support::Surroundings;

const CODE: &str = "attribute-choice";

/// Holds many.rnc, which gives five warnings of one code.
fn folder() -> Folder {
    let links: Vec<String> =
        (1..=5).map(|number| INEXACT.replace("link", &format!("link{number}"))).collect();
    Folder::with(&[("exact.rnc", EXACT), ("many.rnc", &format!("element links {{\n{}}}", links.join(", ")))])
}

#[test]
fn an_exact_conversion_prints_only_the_closing_line() {
    let run = folder().run("exact.rnc xsd/exact.xsd").succeeds();
    assert_eq!(
        (run.stdout.as_str(), run.stderr.as_str()),
        ("", "wrote xsd/exact.xsd; 1 of 1 element type is exact\n")
    );
}

#[test]
fn people_see_the_first_warnings_and_a_count() {
    let stderr = folder().run("many.rnc a.xsd").succeeds().stderr;
    assert_eq!(stderr.matches("warning[").count(), 3);
    assert_eq!(stderr.matches("the XSD also accepts: <link").count(), 3);
    assert_holds(&stderr, &format!("     5  {CODE}"));
    assert_holds(&stderr, "2 of these are not shown");
    assert!(stderr.ends_with("wrote a.xsd; 1 of 6 element types is exact\n"), "{stderr}");
    assert_eq!(
        folder().run("--all-warnings many.rnc a.xsd").stderr.matches("the XSD also accepts").count(),
        5
    );
}

#[test]
fn check_reports_approximations_and_writes_nothing() {
    let folder = folder();
    assert_holds(&folder.run("--check many.rnc a.xsd").succeeds().stderr, &format!("warning[{CODE}]"));
    assert_eq!(folder.listing(), ["exact.rnc", "many.rnc"]);
}

#[test]
fn the_short_format_has_one_line_for_every_message() {
    let stderr = folder().run("--message-format=short many.rnc a.xsd").succeeds().stderr;
    assert_eq!(stderr.lines().count(), 5);
    assert!(stderr.starts_with(&format!("many.rnc:2:17: warning[{CODE}]: ")), "{stderr}");
}

#[test]
fn json_says_which_file_holds_each_example() {
    let folder = folder();
    let stderr = folder.run("--message-format=json --examples docs many.rnc a.xsd").succeeds().stderr;
    let messages: Vec<Value> = stderr.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(messages.len(), 5);
    for (number, message) in (1..).zip(&messages) {
        assert_eq!((&message["severity"], &message["code"]), (&"warning".into(), &CODE.into()));
        assert_eq!(
            (&message["labels"][0]["file"], &message["labels"][0]["line"]),
            (&"many.rnc".into(), &(number + 1).into())
        );
        let document = folder.read(message["example"]["file"].as_str().unwrap());
        assert!(roxmltree::Document::parse(&document).unwrap().root_element().has_tag_name("links"));
        assert_holds(message["example"]["fragment"].as_str().unwrap(), &format!("<link{number}"));
    }
}

#[test]
fn allow_and_quiet_hide_warnings_but_never_errors() {
    let folder = folder();
    for flags in
        [format!("--allow {CODE}"), "--allow warnings".into(), format!("--deny warnings --allow {CODE}")]
    {
        assert_eq!(folder.run(&format!("{flags} many.rnc a.xsd")).succeeds().stderr.lines().count(), 1);
    }
    assert_eq!(folder.run("--quiet many.rnc a.xsd").succeeds().stderr, "");
    folder.run("--quiet --allow unreadable-file none.rnc a.xsd").fails(1, "error[unreadable-file]");
}

#[test]
fn deny_makes_errors_and_so_writes_nothing() {
    let folder = folder();
    for flags in
        [format!("--deny {CODE}"), "--deny warnings -q".into(), format!("--allow warnings --deny {CODE}")]
    {
        let run = folder.run(&format!("{flags} many.rnc a.xsd")).fails(1, &format!("error[{CODE}]"));
        assert_holds(&run.stderr, "the XSD also accepts");
        assert_holds(&run.stderr, "found 5 errors; nothing was written");
    }
    assert_eq!(folder.listing(), ["exact.rnc", "many.rnc"]);
    folder.run("--deny warnings exact.rnc a.xsd").succeeds();
}

#[test]
fn colour_follows_the_terminal_the_environment_and_the_flag() {
    for (is_terminal, no_color, flag, expected) in [
        (true, "", "", true),
        (false, "", "", false),
        (true, "1", "", false),
        (true, "", "--color=never", false),
        (false, "1", "--color always", true),
    ] {
        for arguments in ["--check none.rnc", "--no-such-flag"] {
            let surroundings = Surroundings { is_terminal, variables: &[("NO_COLOR", no_color)], stdin: b"" };
            let stderr = folder().run_in(surroundings, &format!("{flag} {arguments}")).stderr;
            assert_eq!(stderr.contains('\x1b'), expected, "{is_terminal} {no_color} {flag} {arguments}");
        }
    }
}

#[test]
fn a_minified_schema_is_shown_around_the_place() {
    let padding = "element é { empty }, ".repeat(2000);
    let folder = Folder::with(&[("a.rnc", &format!("element a {{ {padding}missing, {padding}empty }}"))]);
    let stderr = folder.run("--check a.rnc").fails(1, "a.rnc:1:42013").stderr;
    assert!(stderr.len() < 1000, "{stderr}");
    let column =
        |part: &str| stderr.lines().skip(1).find_map(|line| Some(line[..line.find(part)?].chars().count()));
    assert_eq!(column("missing"), column("^^^^^^^"));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let folder = Folder::with(&[("a.rnc", "external 'a%1B[2J\u{9b}\u{202e}.rnc' # \u{9b}2J")]);
    folder.write("b.rnc", "element a { \x1b[2J }");
    for format in ["human", "short", "json"] {
        for name in ["a.rnc", "b.rnc"] {
            let stderr =
                folder.run(&format!("--message-format={format} --check {name}")).fails(1, "error").stderr;
            assert!(!stderr.contains(['\x1b', '\u{9b}', '\u{202e}']), "{stderr:?}");
        }
    }
}
