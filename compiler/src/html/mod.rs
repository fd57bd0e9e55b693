//! The report: one page that needs no other file. Every string from a schema goes through [`markup`].

mod elements;
mod excerpts;
mod listing;
mod losses;
mod markup;
mod paths;
mod survey;

use rng2xsd_diagnostics::{Span, render};
use rng2xsd_passes::emit::Output;

use self::markup::{code, counted, text};
use self::survey::{Gain, Loss};
pub(crate) use self::survey::{Standing, Survey};

/// So many files are listed. The others are folded away.
const MOST_FILES: usize = 8;

pub(crate) struct Page<'a> {
    pub(crate) survey: &'a Survey,
    pub(crate) output: &'a Output,
}

impl Page<'_> {
    /// `files` are the other outputs, the entry file first, each with its size in bytes.
    pub(crate) fn render(&self, files: &[(String, usize)]) -> String {
        let title = text(self.output.files.first().map_or("", |file| &file.name));
        let version = self.survey.target.min_version().unwrap_or("1.0");
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; \
             style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n\
             <title>{title}: conversion report</title>\n<style>\n{}</style>\n</head>\n<body>\n<main>\n\
             <h1>{title} <small>XSD {version}, written by rng2xsd {}</small></h1>\n\
             {}{}{}{}{}</main>\n<script>\n{}</script>\n</body>\n</html>\n",
            include_str!("style.css"),
            env!("CARGO_PKG_VERSION"),
            self.summary(),
            file_list(files),
            self.losses(),
            self.other_messages(),
            self.elements(),
            include_str!("filter.js"),
        )
    }

    fn summary(&self) -> String {
        let (tally, losses) = (self.output.tally, &self.survey.losses);
        let count = |keep: fn(&&Loss) -> bool| losses.iter().filter(keep).count();
        let mut figures = vec![
            (
                format!("{} of {}", tally.exact, tally.types),
                "<a href=\"#elements\">element types</a> are exact",
            ),
            (losses.len().to_string(), if losses.len() == 1 { "loss" } else { "losses" }),
        ];
        if !losses.is_empty() {
            figures.extend([
                (count(|loss| loss.standing == Standing::Accepted).to_string(), "accepted in the schema"),
                (count(|loss| loss.by_xsd_1_1 == Gain::All).to_string(), "won back by XSD 1.1"),
                (count(|loss| loss.by_schematron == Gain::All).to_string(), "won back by Schematron"),
            ]);
        }
        let items: String =
            figures.iter().map(|(figure, what)| format!("<li><b>{figure}</b> {what}</li>")).collect();
        format!("<ul id=\"summary\">{items}</ul>\n")
    }

    fn other_messages(&self) -> String {
        let message = |(diagnostic, standing): &(_, Standing)| {
            let lines = render::human(diagnostic, &self.survey.sources, false, None);
            let lines: Vec<String> = lines.trim_end().lines().map(text).collect();
            let (headline, rest) = lines.split_first().map_or(("", &[][..]), |(first, rest)| (first, rest));
            format!(
                "<details><summary>{headline}{}</summary><pre>{}</pre></details>\n",
                losses::badge(*standing),
                rest.join("\n")
            )
        };
        let messages: String = self.survey.others.iter().map(message).collect();
        if messages.is_empty() {
            return messages;
        }
        format!("<section id=\"messages\"><h2>Other messages</h2>\n{messages}</section>\n")
    }

    /// `file:line`
    fn place(&self, span: Span) -> String {
        let sources = &self.survey.sources;
        format!("{}:{}", text(&sources.file(span.file).name), sources.line(span))
    }

    /// Those of one element type.
    fn names(&self, index: usize) -> String {
        self.survey.inventory.types[index].names.iter().map(|name| code(name)).collect::<Vec<_>>().join(" ")
    }
}

fn file_list(files: &[(String, usize)]) -> String {
    let entry = files.first().map_or("", |(name, _)| name);
    let list = |files: &[(String, usize)]| {
        let item = |(name, size): &(String, usize)| {
            format!(
                "<li>{} <small>{:.1} KiB</small></li>",
                code(&paths::relative(name, entry)),
                *size as f64 / 1024.0
            )
        };
        format!("<ul>{}</ul>", files.iter().map(item).collect::<String>())
    };
    let (first, rest) = files.split_at(files.len().min(MOST_FILES));
    let more = (!rest.is_empty()).then(|| {
        let summary = counted(rest.len(), "more file", "more files");
        format!("<details><summary>{summary}</summary>{}</details>", list(rest))
    });
    format!(
        "<section id=\"files\"><h2>Files written</h2>{}{}</section>\n",
        list(first),
        more.unwrap_or_default()
    )
}
