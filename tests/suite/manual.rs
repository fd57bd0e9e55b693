//! Keeps the pages that repeat the source in step with it.

use std::collections::BTreeSet;

use regex_lite::Regex;
use rng2xsd_diagnostics::codes::{self, TOPICS};
use rng2xsd_passes::pipeline;
use rng2xsd_passes::support::target::Target;
use rng2xsd_passes::support::{limits, quirks};

use crate::support::{Surroundings, entries, root, run, run_in};

fn page(name: &str) -> String {
    std::fs::read_to_string(root().join(name)).unwrap_or_default()
}

#[test]
fn the_page_of_codes_is_current() {
    let mut text = String::from(
        "# Diagnostic codes\n\n\
         `rng2xsd --explain CODE` prints the same entries. This page is generated from `diagnostics/src/codes/`.\n",
    );
    for (topic, codes) in TOPICS {
        text += &format!("\n## {topic}\n");
        for code in *codes {
            text += &format!("\n### {}\n\n{}.\n\n{}\n", code.name, code.summary, code.explanation.trim());
        }
    }
    if std::env::var("INSTA_UPDATE").as_deref() == Ok("always") {
        std::fs::write(root().join("docs/diagnostics.md"), &text).unwrap();
    }
    assert!(page("docs/diagnostics.md") == text, "run `INSTA_UPDATE=always cargo test manual`");
}

/// `every_link_leads_somewhere` then finds the case of each quirk.
#[test]
fn the_avoided_faults_are_current() {
    let old = page("docs/validators.md");
    let (start, end) = (old.find("\n### XSD 1.0").unwrap(), old.find("\n## Faults that remain").unwrap());
    let mut text = old[..start].to_owned();
    for (version, is_1_0) in [("1.0", true), ("1.1", false)] {
        text += &format!("\n### XSD {version}\n\n| Fault | The output | See |\n|---|---|---|\n");
        for quirk in quirks::all().filter(|quirk| Target::XSD_1_0.serves(quirk.validators[0]) == is_1_0) {
            assert!(quirk.case.ends_with(".rnc") && !quirk.remedy.is_empty(), "incomplete: {}", quirk.fault);
            let [fault, remedy] = [quirk.fault.trim(), quirk.remedy].map(|cell| cell.replace('|', "\\|"));
            let report = quirk.report.map(|address| format!(", [report]({address})")).unwrap_or_default();
            text += &format!("| {fault} | {remedy} | [case](../tests/cases/{}){report} |\n", quirk.case);
        }
    }
    text += &old[end..];
    if std::env::var("INSTA_UPDATE").as_deref() == Ok("always") {
        return std::fs::write(root().join("docs/validators.md"), &text).unwrap();
    }
    assert!(old == text, "run `INSTA_UPDATE=always cargo test manual`");
}

#[test]
fn the_architecture_names_what_exists_and_every_folder() {
    let (text, passes) = (page("docs/architecture.md"), root().join("passes/src"));
    for quoted in text.split('`').skip(1).step_by(2).filter(|quoted| !quoted.contains('<')) {
        if quoted.ends_with('/') || quoted.ends_with(".rs") {
            assert!(root().join(quoted).exists() || passes.join(quoted).exists(), "there is no {quoted}");
        } else if quoted.contains('-') && !quoted.starts_with('-') {
            let mut names =
                pipeline::passes().map(|pass| pass.name).chain(codes::all().map(|code| code.name));
            assert!(names.any(|name| name == quoted), "there is no pass or code {quoted}");
        }
    }
    for folder in entries(&passes).iter().filter(|path| path.is_dir()) {
        let name = folder.file_name().unwrap().to_str().unwrap();
        assert!(text.contains(&format!("`{name}/`")), "{name}/ is missing");
    }
}

#[test]
fn every_approximation_is_explained() {
    let text = page("docs/approximations.md");
    for code in TOPICS.iter().find(|(topic, _)| *topic == "Approximations").unwrap().1 {
        assert!(text.contains(&format!("## {}\n", code.name)), "{} is missing", code.name);
    }
}

/// Each example there is a pattern and a comment, such as `element a { … }  # also accepts <a/>`.
#[test]
fn the_approximations_show_the_real_examples() {
    const DECLARATIONS: &str =
        r#"namespace p = "urn:p" namespace xsi = "http://www.w3.org/2001/XMLSchema-instance""#;
    let mut definitions =
        String::from("anyElement = element * { (attribute * { text } | text | anyElement)* }\n");
    for name in ["a", "b", "disk", "end", "label", "meaning", "term"] {
        definitions += &format!("{name} = element {name} {{ empty }}\n");
    }
    for name in ["cpus", "gpus", "nics", "tags"] {
        definitions += &format!("{name} = element {name} {{ a* }}\n");
    }
    let example = r"## (\S+)\n\n```rnc\n(.*)  # (?:with (\S+), )?(also accepts|rejects) (.*)\n```";
    let (text, example) = (page("docs/approximations.md"), Regex::new(example).unwrap());
    assert_eq!(example.find_iter(&text).count(), text.matches("```rnc").count());
    for found in example.captures_iter(&text) {
        let schema = format!("{DECLARATIONS}\nstart = {}\n{definitions}", &found[2]);
        let mut arguments = vec!["-", "--check", "--message-format=json"];
        arguments.extend(found.get(3).map(|flag| flag.as_str()));
        let input = Surroundings { stdin: schema.as_bytes(), ..Surroundings::default() };
        let messages = run_in(input, &root(), &arguments).stderr;
        let first: serde_json::Value = serde_json::from_str(messages.lines().next().unwrap()).unwrap();
        assert_eq!(first["code"], found[1], "{messages}");
        assert_eq!(first["example"]["rejected"], &found[4] == "rejects", "{messages}");
        assert_eq!(first["example"]["fragment"], found[5], "{messages}");
    }
}

#[test]
fn every_limit_is_stated() {
    let text = page("docs/limits.md").replace(',', "").to_lowercase();
    for limit in limits::ALL {
        let start = format!("| {} | {} ", limit.name, limit.maximum);
        assert!(text.contains(&start), "no row starts with `{start}`");
    }
}

#[test]
fn every_flag_is_documented() {
    let (text, help) = (page("docs/command-line.md"), run(&root(), &["--help"]).stdout);
    let flags = |text: &str, pattern: &str| -> BTreeSet<String> {
        Regex::new(pattern).unwrap().captures_iter(text).map(|found| found[1].to_owned()).collect()
    };
    let offered = flags(&help, r"(?m)(?:^ {2,6}|, )(--?\w[\w-]*)");
    assert_eq!(flags(&text, r"`(--?\w[\w-]*)").symmetric_difference(&offered).next(), None);
}

#[test]
fn every_link_leads_somewhere() {
    let link = Regex::new(r"\]\(([^):#]*)(?:#([^)]*))?\)").unwrap();
    let mut pages = entries(&root().join("docs"));
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.extend(["README.md", "CONTRIBUTING.md", "tests/judge/README.md"].map(|name| root().join(name)));
    for path in pages {
        for found in link.captures_iter(&std::fs::read_to_string(&path).unwrap()) {
            let target = if found[1].is_empty() { path.clone() } else { path.with_file_name(&found[1]) };
            let has_anchor = |wanted: &str| {
                let text = std::fs::read_to_string(&target).unwrap();
                text.lines().any(|line| line.starts_with('#') && anchor(line) == wanted)
            };
            let exists = target.exists() && found.get(2).is_none_or(|wanted| has_anchor(wanted.as_str()));
            assert!(exists, "{} has the broken link {}", path.display(), &found[0]);
        }
    }
}

/// The anchor that GitHub gives a heading: `outside-any-xsds-control` for `## Outside any XSD's control`.
fn anchor(heading: &str) -> String {
    let kept = heading.replace(|c: char| !c.is_alphanumeric() && !"-_ ".contains(c), "");
    kept.trim().to_lowercase().replace(' ', "-")
}

#[test]
fn the_readme_shows_the_real_warning() {
    let messages = run(&root(), &["examples/recipe.rnc", "-"]).stderr;
    let warning = messages.split("\n\n").next().unwrap();
    assert!(warning.starts_with("warning[") && page("README.md").contains(warning), "{warning}");
}
