//! The flags that print a page and convert nothing.

use clap::CommandFactory;
use rng2xsd_passes::pipeline;

use super::arguments::Arguments;
use super::{Environment, convert};

pub(super) fn requested_page(arguments: &Arguments, environment: &Environment) -> Option<Vec<u8>> {
    let mut page = Vec::new();
    if let Some(code) = arguments.explain {
        page = format!("{}: {}\n\n{}\n", code.name, code.summary, wrapped(code.explanation)).into();
    } else if arguments.list_passes {
        let passes: Vec<_> = if arguments.describe_conversion() {
            convert::job(arguments, environment).0.enabled_passes()
        } else {
            pipeline::passes().collect()
        };
        let width = passes.iter().map(|pass| pass.name.len()).max().unwrap_or_default();
        page.extend(
            passes.iter().flat_map(|pass| format!("{:width$}  {}\n", pass.name, pass.summary).into_bytes()),
        );
    } else if let Some(shell) = arguments.completions {
        clap_complete::generate(shell, &mut Arguments::command(), "rng2xsd", &mut page);
    } else if arguments.man_page {
        clap_mangen::Man::new(Arguments::command()).render(&mut page).expect("a vector takes every write");
    } else {
        return None;
    }
    Some(page)
}

/// Markdown with its prose broken into lines that fit a terminal.
fn wrapped(markdown: &str) -> String {
    const WIDTH: usize = 80;
    let mut lines: Vec<String> = Vec::new();
    let mut in_code = false;
    for line in markdown.trim().lines() {
        in_code ^= line.starts_with("```");
        if in_code || line.starts_with(['|', ' ']) {
            lines.push(line.into());
            continue;
        }
        let mut current = String::new();
        for word in line.split_inclusive(' ') {
            if !current.is_empty() && current.chars().count() + word.trim_end().chars().count() > WIDTH {
                lines.push(std::mem::take(&mut current).trim_end().into());
            }
            current.push_str(word);
        }
        lines.push(current);
    }
    lines.join("\n")
}
