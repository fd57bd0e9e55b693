//! What only a real process shows: its streams, its environment and its exit status.

#![expect(clippy::disallowed_methods, reason = "these tests run the command")]
#![cfg(feature = "cli")]

use std::io::Write;
use std::process::{Command, Output, Stdio};

const SCHEMA: &str = "element note { text }";

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rng2xsd"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn feed(command: &mut Command, stdin: &str) -> Output {
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(stdin.as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

fn closed_pipe() -> std::io::PipeWriter {
    std::io::pipe().unwrap().1
}

#[test]
fn the_status_tells_success_from_bad_input_and_bad_usage() {
    let converted = feed(&mut command(&["-", "-"]), SCHEMA);
    assert!(String::from_utf8(converted.stdout).unwrap().contains(r#"<xs:element name="note""#));
    assert_eq!(converted.status.code(), Some(0));
    assert_eq!(feed(&mut command(&["-", "-"]), "element {").status.code(), Some(1));
    assert_eq!(feed(&mut command(&["--no-such-flag"]), "").status.code(), Some(2));
}

#[test]
fn the_working_folder_and_the_environment_are_used() {
    let folder = tempfile::tempdir().unwrap();
    let catalog = r#"<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:b" uri="b.rnc"/></catalog>"#;
    std::fs::write(folder.path().join("catalog.xml"), catalog).unwrap();
    std::fs::write(folder.path().join("b.rnc"), SCHEMA).unwrap();
    let mut command = command(&["-", "a.xsd"]);
    let output =
        feed(command.current_dir(&folder).env("XML_CATALOG_FILES", "catalog.xml"), "external 'urn:b'");
    assert!(output.status.success() && folder.path().join("a.xsd").is_file(), "{output:?}");
}

#[test]
fn a_closed_pipe_is_a_quiet_end() {
    for (arguments, stdin) in
        [(&["--quiet", "-", "-"][..], SCHEMA), (&["--list-passes"], ""), (&["--help"], "")]
    {
        let output = feed(command(arguments).stdout(closed_pipe()), stdin);
        assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(0), &b""[..]));
    }
    assert_eq!(feed(command(&["-", "-"]).stderr(closed_pipe()), "element {").status.code(), Some(1));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_gets_a_plain_message() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let output = feed(command(&["-", "-"]).stdout(full), SCHEMA);
    assert_eq!(output.status.code(), Some(1));
    assert!(
        String::from_utf8(output.stderr).unwrap().contains("cannot write standard output: the disk is full")
    );
}

#[test]
#[cfg(unix)]
fn a_limit_on_the_size_of_files_is_an_error_that_leaves_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"ulimit -f 0; exec "$0" - out/a.xsd"#, env!("CARGO_BIN_EXE_rng2xsd")]);
    let output = feed(shell.current_dir(&folder).stdin(Stdio::piped()).stderr(Stdio::piped()), SCHEMA);
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8(output.stderr).unwrap().contains("the limit on the size of a file"));
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
#[cfg(target_os = "linux")]
fn a_pipe_as_output_is_written_to_and_not_replaced() {
    let output = feed(&mut command(&["-", "/proc/self/fd/1"]), SCHEMA);
    assert!(output.status.success() && output.stdout.starts_with(b"<?xml"), "{output:?}");
}
