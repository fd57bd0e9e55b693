//! Imports in the passes crate point one way.

use std::path::Path;

use crate::support::{entries, root};

/// A folder may import itself and those of a lower rank. The folders of passes share one.
fn rank(folder: &str) -> usize {
    match folder {
        "support" => 0,
        "ir" => 1,
        "analysis" => 2,
        "pipeline" => 4,
        _ => 3,
    }
}

/// The folders that a file names. `depth` is the number of modules that it is in, itself included.
fn imported(text: &str, depth: usize) -> Vec<String> {
    let code: String = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let code = code.replace(&"super::".repeat(depth), "crate::");
    let word = |path: &str| path.trim().chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect();
    let folders = |rest: &str| match rest.strip_prefix('{') {
        Some(list) => list.split('}').next().unwrap().split(',').map(word).collect(),
        None => vec![word(rest)],
    };
    code.split("crate::").skip(1).flat_map(folders).collect()
}

fn faults(folder: &str, path: &Path, depth: usize) -> Vec<String> {
    if path.is_dir() {
        let depth_of = |entry: &Path| depth + usize::from(!entry.ends_with("mod.rs"));
        return entries(path).iter().flat_map(|entry| faults(folder, entry, depth_of(entry))).collect();
    }
    let others = imported(&std::fs::read_to_string(path).unwrap(), depth).into_iter();
    let forbidden = others.filter(|other| other != folder && rank(other) >= rank(folder));
    forbidden.map(|other| format!("{} imports {other}", path.display())).collect()
}

#[test]
fn imports_point_one_way() {
    let folders = entries(&root().join("passes/src")).into_iter().filter(|path| path.is_dir());
    let found: Vec<String> =
        folders.flat_map(|path| faults(path.file_name().unwrap().to_str().unwrap(), &path, 1)).collect();
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn every_form_of_import_is_seen() {
    let text =
        "use crate::widen::a;\nuse crate::{emit, place};\n// crate::no\nfn f() { super::super::parse::g() }";
    assert_eq!(imported(text, 2), ["widen", "emit", "place", "parse"]);
}
