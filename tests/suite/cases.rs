//! Makes one test of each file `tests/cases/<group>/<name>.<extension>`, and one of each of its documents.
//! The tests run in parallel.
//!
//! `CASE=text,text` keeps only the cases whose `<group>/<name>` contains one of the texts.

#![expect(clippy::disallowed_methods, reason = "tests work with real files")]

mod documents;
mod sabotage;
mod snapshots;
mod support;

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};
use rng2xsd_diagnostics::codes;
use rng2xsd_passes::pipeline;

use crate::support::{entries, root};

/// A schema in `tests/cases/`.
#[derive(Clone)]
struct Case {
    /// A pass, `diagnostics`, `conversions` or `generators`.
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
}

fn main() -> ExitCode {
    let filter = std::env::var("CASE").unwrap_or_default();
    let mut chosen = cases();
    chosen.retain(|case| filter.split(',').any(|text| case.id().contains(text)));
    assert!(!chosen.is_empty(), "no case matches `{filter}`");

    let mut tests = vec![
        test("snapshots::each_snapshot_has_one_case".into(), each_snapshot_has_one_case),
        test("snapshots::each_code_has_a_case".into(), each_code_has_a_case),
        test("snapshots::each_pass_has_four_cases".into(), each_pass_has_four_cases),
        test("documents::each_document_has_a_case".into(), each_document_has_a_case),
    ];
    for case in chosen {
        for document in documents::of(&case) {
            let (case, label) = (case.clone(), documents::case_and_label(&document).1);
            let name = format!("documents::{}.{label}", case.id());
            let is_ignored = documents::has_disputed_date(&document);
            tests.push(test(name, move || documents::check(&case, &document)).with_ignored_flag(is_ignored));
        }
        tests.push(test(format!("snapshots::{}", case.id()), move || snapshots::check(&case)));
    }
    libtest_mimic::run(&Arguments::from_args(), tests).exit_code()
}

/// A test that fails by panicking, as a `#[test]` function does.
fn test(name: String, body: impl FnOnce() + Send + 'static) -> Trial {
    Trial::test(name, || {
        body();
        Ok(())
    })
}

/// The files of each subfolder. Deeper folders hold the documents and what the cases include.
fn files_by_group(folder: &Path) -> Vec<Case> {
    let name = |path: Option<&OsStr>| path.unwrap().to_str().unwrap().to_owned();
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

fn each_document_has_a_case() {
    let tried: BTreeSet<PathBuf> = cases().iter().flat_map(documents::of).collect();
    let all =
        entries(&root().join("tests/cases")).into_iter().flat_map(|group| entries(&group.join("documents")));
    let stray: Vec<PathBuf> = all.filter(|document| !tried.contains(document)).collect();
    assert!(stray.is_empty(), "these documents are named after no case: {stray:#?}");
}

fn each_code_has_a_case() {
    let cases = cases();
    let shown: BTreeSet<&str> =
        cases.iter().filter(|case| case.group == "diagnostics").map(Case::code).collect();
    let missing: Vec<&str> =
        codes::all().map(|code| code.name).filter(|code| !shown.contains(code)).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

fn each_pass_has_four_cases() {
    // These change nothing. What they report on is in the cases `diagnostics/internal-error--*`.
    const CHECKS: [&str; 2] = ["certify-legal", "check-legality"];
    let cases = cases();
    let count = |pass| cases.iter().filter(|case| case.group == pass && case.shows_a_change()).count();
    let passes = pipeline::passes().map(|pass| pass.name).filter(|pass| !CHECKS.contains(pass));
    let too_few: Vec<_> = passes.map(|pass| (pass, count(pass))).filter(|&(_, count)| count < 4).collect();
    assert!(too_few.is_empty(), "these passes need four cases that they change: {too_few:?}");
}
