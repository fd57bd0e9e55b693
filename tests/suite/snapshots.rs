//! Turns each file `tests/cases/<group>/<name>.<extension>` into `snapshots/<group>/<name>.snap`.
//!
//! A group is a pass, `diagnostics`, or `conversions` or `generators`, which the judge reads too.
//! `CASE=text` runs the cases whose `<group>/<name>` contains the text, and
//! `INSTA_UPDATE=always` accepts what they give.

use std::collections::BTreeSet;
use std::panic::catch_unwind;
use std::path::{Path, PathBuf};

use rng2xsd_diagnostics::codes;
use rng2xsd_passes::pipeline::{self, PASSES, Pass};
use rng2xsd_passes::support::options::Format;

use crate::sabotage;
use crate::support::{Run, entries, root, run};

struct Case {
    group: String,
    name: String,
    path: PathBuf,
}

impl Case {
    fn id(&self) -> String {
        format!("{}/{}", self.group, self.name)
    }

    /// The code that a case of the group `diagnostics` is named after.
    fn code(&self) -> &str {
        self.name.split("--").next().unwrap()
    }

    /// A case named `unchanged--<name>` shows what its pass must leave alone.
    fn shows_a_change(&self) -> bool {
        !self.name.starts_with("unchanged--")
    }

    fn pass(&self) -> &str {
        if self.group == "conversions" || self.group == "generators" { "emit" } else { &self.group }
    }

    fn source(&self) -> String {
        String::from_utf8_lossy(&std::fs::read(&self.path).unwrap()).into_owned()
    }

    /// The arguments that a comment on the first line gives after `flags:`.
    fn flags(&self) -> Vec<String> {
        let source = self.source();
        let first_line = source.lines().find(|line| !line.starts_with("<?xml")).unwrap_or_default();
        let flags = first_line.split_once("flags:").and_then(|(_, flags)| flags.split("-->").next());
        flags.unwrap_or_default().split_whitespace().map(String::from).collect()
    }

    fn run(&self, extra: &[&str]) -> Run {
        let flags = self.flags();
        let mut arguments = vec![self.path.file_name().unwrap().to_str().unwrap()];
        arguments.extend(flags.iter().map(String::as_str).chain(extra.iter().copied()));
        run(self.path.parent().unwrap(), &arguments)
    }

    fn dump_after(&self, pass: &str) -> Run {
        self.run(&["--all-warnings", "--dump-after", pass])
    }

    fn snapshot_text(&self) -> String {
        let Run { stdout, stderr, .. } = match self.group.as_str() {
            "diagnostics" => self.messages(),
            _ => self.dump(),
        };
        let sections =
            [("source", self.source()), (&format!("after {}", self.pass()), stdout), ("messages", stderr)];
        let filled = sections.iter().filter(|(_, text)| !text.is_empty());
        filled.map(|(title, text)| format!("----- {title}\n{}\n\n", text.trim_end())).collect()
    }

    fn messages(&self) -> Run {
        // A case about writing has an OUTPUT as its first flag. It fails, so nothing is written.
        let writes = self.flags().first().is_some_and(|flag| flag == "-" || !flag.starts_with('-'));
        let run = match self.code() {
            "internal-error" => {
                Run { status: 1, stdout: String::new(), stderr: sabotage::errors(&self.source()) }
            }
            _ => self.run(if writes { &[] } else { &["--check"] }),
        };
        let code = format!("[{}]", self.code());
        assert!(run.stderr.contains(&code), "the case gives no {code}, only:\n{}", run.stderr);
        run
    }

    fn dump(&self) -> Run {
        let after = self.dump_after(self.pass());
        assert!(after.status == 0 && !after.stdout.is_empty(), "the case has errors:\n{}", after.stderr);
        let syntax = PASSES.iter().find(|pass| pass.name == self.pass()).and_then(Pass::printed_syntax);
        let earlier = pipeline::route(syntax.map_or(Format::Xsd, Format::RelaxNg), false);
        if let Some(previous) = earlier.take_while(|pass| pass.name != self.pass()).last() {
            let before = self.dump_after(previous.name);
            let changed = (before.stdout, before.stderr) != (after.stdout.clone(), after.stderr.clone());
            let fault = if changed { "changes" } else { "changes nothing in" };
            assert!(changed == self.shows_a_change(), "the pass {fault} this case:\n{}", after.stdout);
        }
        after
    }

    fn check(&self) {
        let text = self.snapshot_text();
        assert!(
            !text.contains(root().to_str().unwrap()),
            "the snapshot holds a path of this machine:\n{text}"
        );
        let mut settings = insta::Settings::new();
        settings.set_snapshot_path(root().join("snapshots").join(&self.group));
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        settings.bind(|| insta::assert_snapshot!(self.name.as_str(), text));
    }
}

/// The files of each subfolder. Deeper folders hold what the cases include.
fn files_by_group(folder: &Path) -> Vec<Case> {
    let name = |path: Option<&std::ffi::OsStr>| path.unwrap().to_str().unwrap().to_owned();
    let paths = entries(folder).into_iter().flat_map(|group| entries(&group)).filter(|path| path.is_file());
    let case = |path: PathBuf| Case {
        group: name(path.parent().unwrap().file_name()),
        name: name(path.file_stem()),
        path,
    };
    paths.map(case).collect()
}

fn cases() -> Vec<Case> {
    files_by_group(&root().join("tests/cases"))
}

#[test]
fn cases_match_their_snapshots() {
    let filter = std::env::var("CASE").unwrap_or_default();
    let mut chosen = cases();
    chosen.retain(|case| filter.split(',').any(|text| case.id().contains(text)));
    assert!(!chosen.is_empty(), "no case matches `{filter}`");
    let fails = |case: &&Case| {
        catch_unwind(|| case.check()).inspect_err(|_| eprintln!("^^^ in {}\n", case.id())).is_err()
    };
    let failed: Vec<String> = chosen.iter().filter(fails).map(Case::id).collect();
    assert!(failed.is_empty(), "{} of {} cases failed: {failed:#?}", failed.len(), chosen.len());
}

#[test]
fn each_snapshot_has_one_case() {
    let mut ids = BTreeSet::new();
    for case in cases() {
        assert!(ids.insert(case.id()), "two cases are named {}", case.id());
    }
    let mut stale = files_by_group(&root().join("snapshots"));
    stale.retain(|file| file.path.extension().is_some_and(|end| end == "snap") && !ids.contains(&file.id()));
    let stale: Vec<String> = stale.iter().map(Case::id).collect();
    assert!(stale.is_empty(), "delete these snapshots, which have no case: {stale:#?}");
}

#[test]
fn each_code_has_a_case() {
    let cases = cases();
    let shown: BTreeSet<&str> =
        cases.iter().filter(|case| case.group == "diagnostics").map(Case::code).collect();
    let missing: Vec<&str> =
        codes::all().map(|code| code.name).filter(|code| !shown.contains(code)).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn each_pass_has_four_cases() {
    // These change nothing. What they report on is in the cases `diagnostics/internal-error--*`.
    const CHECKS: [&str; 2] = ["certify-legal", "check-legality"];
    let cases = cases();
    let count = |pass| cases.iter().filter(|case| case.group == pass && case.shows_a_change()).count();
    let passes = PASSES.iter().map(|pass| pass.name).filter(|pass| !CHECKS.contains(pass));
    let too_few: Vec<_> = passes.map(|pass| (pass, count(pass))).filter(|&(_, count)| count < 4).collect();
    assert!(too_few.is_empty(), "these passes need four cases that they change: {too_few:?}");
}
