//! Compares what a case gives with `snapshots/<group>/<name>.snap`. `INSTA_UPDATE=always` accepts the result.
//!
//! The snapshot of a pass shows the source, and then the whole dump and the messages as a diff: `-` marks a line that
//! the pass removed, and `+` one that it added.

use std::sync::{Mutex, PoisonError};

use rng2xsd_passes::pipeline::{self, Pass};
use rng2xsd_passes::support::options::Format;
use similar::{Algorithm, TextDiff};

use crate::support::{Run, root, run};
use crate::{Case, sabotage};

/// The passes whose dump has another notation than the one before it. A diff would replace every line, so their
/// snapshots show only the result.
const NEW_NOTATION: [&str; 7] =
    ["parse", "resolve-names", "lower", "declare-components", "emit", "print-xml", "print-compact"];

pub fn check(case: &Case) {
    let result = if case.group == "diagnostics" { diagnostic(case) } else { effect_of_pass(case) };
    let text = section("source", &source(case)) + &result;
    assert!(!text.contains(root().to_str().unwrap()), "the snapshot holds a path of this machine:\n{text}");

    let mut settings = insta::Settings::new();
    settings.set_snapshot_path(root().join("snapshots").join(&case.group));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    // insta prints a mismatch line by line, and this harness captures no output, so two would be interleaved.
    static PRINTING: Mutex<()> = Mutex::new(());
    let _printing = PRINTING.lock().unwrap_or_else(PoisonError::into_inner);
    settings.bind(|| insta::assert_snapshot!(case.name.as_str(), text));
}

/// The messages of a case of the group `diagnostics`, which must have the code that it is named after.
fn diagnostic(case: &Case) -> String {
    // A case about writing has an OUTPUT as its first flag. It fails, so nothing is written.
    let writes = flags(case).first().is_some_and(|flag| flag == "-" || !flag.starts_with('-'));
    let messages = match case.code() {
        "internal-error" => errors_without_a_pass(&source(case)),
        _ => convert(case, if writes { &[] } else { &["--check"] }).stderr,
    };
    let code = format!("[{}]", case.code());
    assert!(messages.contains(&code), "the case gives no {code}, only:\n{messages}");
    section("messages", &messages)
}

/// The errors for a schema whose first line is `# without: PASS`.
fn errors_without_a_pass(source: &str) -> String {
    let skipped = source.lines().next().unwrap().strip_prefix("# without: ").unwrap();
    sabotage::errors_of(pipeline::route(Format::Xsd, false).filter(|pass| pass.name != skipped), source)
}

/// What the pass of a case does to the dump and to the messages.
fn effect_of_pass(case: &Case) -> String {
    let pass = if case.group == "conversions" || case.group == "generators" { "emit" } else { &case.group };
    let dump_after = |pass| convert(case, &["--all-warnings", "--dump-after", pass]);
    let after = dump_after(pass);
    assert!(after.status == 0 && !after.stdout.is_empty(), "the case has errors:\n{}", after.stderr);

    if let Some(before) = pass_before(pass).map(dump_after) {
        let changed = (&before.stdout, &before.stderr) != (&after.stdout, &after.stderr);
        let fault = if changed { "changes" } else { "changes nothing in" };
        assert!(changed == case.shows_a_change(), "the pass {fault} this case:\n{}", after.stdout);
        if !NEW_NOTATION.contains(&pass) {
            let verb = if before.stdout == after.stdout { "unchanged" } else { "changed" };
            return section(&format!("{verb} by {pass}"), &diff(&before.stdout, &after.stdout))
                + &section("messages", &diff(&before.stderr, &after.stderr));
        }
    }
    section(&format!("after {pass}"), &after.stdout) + &section("messages", &after.stderr)
}

fn pass_before(name: &str) -> Option<&'static str> {
    let syntax = pipeline::passes().find(|pass| pass.name == name).and_then(Pass::printed_syntax);
    let route = pipeline::route(syntax.map_or(Format::Xsd, Format::RelaxNg), false);
    route.map(|pass| pass.name).take_while(|&earlier| earlier != name).last()
}

/// Every line of both texts, after `-`, `+` or a space. No context is cut, so a snapshot holds the whole result.
fn diff(before: &str, after: &str) -> String {
    let diff = TextDiff::configure().algorithm(Algorithm::Patience).diff_lines(before, after);
    let marked = diff.iter_all_changes().map(|line| format!("{} {}", line.tag(), line.value()));
    marked.map(|line| line.trim_end().to_owned() + "\n").collect()
}

/// A text under its heading, or nothing if it is empty.
fn section(title: &str, text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("----- {title}\n{}\n\n", text.trim_end()) }
}

fn source(case: &Case) -> String {
    String::from_utf8_lossy(&std::fs::read(&case.path).unwrap()).into_owned()
}

/// The arguments that a comment on the first line gives after `flags:`.
fn flags(case: &Case) -> Vec<String> {
    let source = source(case);
    let first_line = source.lines().find(|line| !line.starts_with("<?xml")).unwrap_or_default();
    let flags = first_line.split_once("flags:").and_then(|(_, flags)| flags.split("-->").next());
    flags.unwrap_or_default().split_whitespace().map(String::from).collect()
}

/// Runs the command on a case, with its own flags and then these.
fn convert(case: &Case, extra: &[&str]) -> Run {
    let flags = flags(case);
    let mut arguments = vec![case.path.file_name().unwrap().to_str().unwrap()];
    arguments.extend(flags.iter().map(String::as_str).chain(extra.iter().copied()));
    run(case.path.parent().unwrap(), &arguments)
}
