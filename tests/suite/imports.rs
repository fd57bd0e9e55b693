//! Imports in the passes crate point one way, and each end of a route reads only its own options.

use std::path::Path;

use crate::support::{entries, root};

/// A folder may import itself and those of a lower rank. The folders of passes share one.
fn rank(folder: &str) -> usize {
    match folder {
        "support" => 0,
        "ir" => 1,
        "analysis" | "render" => 2,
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

/// The types to which a file adds a method that the whole crate can call.
fn extended(text: &str) -> Vec<&str> {
    let blocks = text.split("\nimpl").skip(1).filter_map(|rest| rest.split("\n}").next()?.split_once('{'));
    let exported = blocks.filter(|(head, body)| {
        !head.contains(" for ") && (body.contains("pub fn") || body.contains("pub(crate) fn"))
    });
    let heads = exported.filter_map(|(head, _)| head.strip_prefix(' ').or(head.split("> ").nth(1)));
    heads.filter_map(|head| head.split(['<', ' ']).next()).collect()
}

fn texts(path: &Path) -> String {
    if path.is_dir() {
        return entries(path).iter().map(|entry| texts(entry)).collect();
    }
    std::fs::read_to_string(path).unwrap()
}

/// A method is called without an import, so one that a pass added to a level's type would get round the ranks.
#[test]
fn methods_stand_in_the_folder_of_their_type() {
    let folders = entries(&root().join("passes/src")).into_iter().filter(|path| path.is_dir());
    let folders: Vec<_> = folders.map(|path| (texts(&path), path)).collect();
    let declares = |text: &str, name: &str| {
        let starts = ["struct", "enum"].map(|keyword| format!("{keyword} {name}"));
        starts
            .iter()
            .any(|start| text.split(start).skip(1).any(|rest| rest.starts_with([' ', '<', '(', ';'])))
    };
    for (text, path) in &folders {
        for name in extended(text).into_iter().filter(|name| !declares(text, name)) {
            let owner = folders.iter().find(|(other, _)| declares(other, name)).map(|(_, owner)| owner);
            assert!(owner.is_none(), "{path:?} adds a method to {name} of {owner:?}");
        }
    }
}

#[test]
fn only_exported_inherent_methods_are_seen() {
    let text = "\nimpl A {\n pub fn f() {}\n}\nimpl<S: T> B<S> {\n pub(crate) fn f() {}\n}\
        \nimpl C {\n pub(super) fn f() {}\n}\nimpl T for D {\n fn f() {}\n}";
    assert_eq!(extended(text), ["A", "B"]);
}

fn code_in(path: &Path) -> String {
    match path.is_dir() {
        true => entries(path).iter().map(|entry| code_in(entry)).collect(),
        false => std::fs::read_to_string(path).unwrap().split_whitespace().collect(),
    }
}

/// The HTML report relies on this when it runs several back ends on one checked grammar.
#[test]
fn only_the_back_end_for_xsd_reads_its_options() {
    for (folder, own) in [("parse", &["format"][..]), ("simplify", &["strict"]), ("translate", &["layout"])] {
        for rest in code_in(&root().join("passes/src").join(folder)).split(".options").skip(1) {
            let is_own = own.iter().any(|name| rest.starts_with(&format!(".{name}")));
            assert!(is_own, "{folder}/ reads options{rest:.30}");
        }
    }
}

#[test]
fn every_form_of_import_is_seen() {
    let text =
        "use crate::widen::a;\nuse crate::{emit, place};\n// crate::no\nfn f() { super::super::parse::g() }";
    assert_eq!(imported(text, 2), ["widen", "emit", "place", "parse"]);
}
