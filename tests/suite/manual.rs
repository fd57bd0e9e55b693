//! Keeps the pages that repeat the source in step with it.

use rng2xsd_diagnostics::codes::{self, TOPICS};
use rng2xsd_passes::pipeline::PASSES;
use rng2xsd_passes::support::{budgets, limits};

use crate::support::{entries, root, run};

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

#[test]
fn the_architecture_names_what_exists_and_every_folder() {
    let (text, passes) = (page("docs/architecture.md"), root().join("passes/src"));
    for quoted in text.split('`').skip(1).step_by(2).filter(|quoted| !quoted.contains('<')) {
        if quoted.ends_with('/') || quoted.ends_with(".rs") {
            assert!(root().join(quoted).exists() || passes.join(quoted).exists(), "there is no {quoted}");
        } else if quoted.contains('-') && !quoted.starts_with('-') {
            let mut names = PASSES.iter().map(|pass| pass.name).chain(codes::all().map(|code| code.name));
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

#[test]
fn every_limit_is_stated() {
    let text = page("docs/limits.md").replace(',', "").to_lowercase();
    for limit in limits::ALL {
        let start = format!("| {} | {} ", limit.name, limit.maximum);
        assert!(text.contains(&start), "no row starts with `{start}`");
    }
}

#[test]
fn the_budgets_are_stated_as_they_are() {
    const INTRODUCTION: &str = "`passes/src/support/budgets.rs`.\n";
    let old = page("docs/limits.md");
    let mut text = old.split_inclusive(INTRODUCTION).next().unwrap().to_owned();
    for topic in budgets::ALL.chunk_by(|a, b| a.topic == b.topic) {
        text += &format!("\n### {}\n\n| Budget | Value | What counts |\n|---|---|---|\n", topic[0].topic);
        for budget in topic {
            assert!(budget.name.starts_with("MAX_"), "{}", budget.name);
            text += &format!("| `{}` | {} | {} |\n", budget.name, budget.value, budget.meaning.trim());
        }
    }
    if std::env::var("INSTA_UPDATE").as_deref() == Ok("always") {
        return std::fs::write(root().join("docs/limits.md"), &text).unwrap();
    }
    assert!(old == text, "run `INSTA_UPDATE=always cargo test manual`");
}

#[test]
fn the_readme_shows_the_real_warning() {
    let messages = run(&root(), &["examples/recipe.rnc", "-"]).stderr;
    let warning = messages.split("\n\n").next().unwrap();
    assert!(warning.starts_with("warning[") && page("README.md").contains(warning), "{warning}");
}
